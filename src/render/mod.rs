//! Answers as people and programs read them.
//!
//! The files here word an answer as [`Blocks`], whatever it is then written in. Each file of
//! `formats` writes one format.

mod analysis;
mod blocks;
pub mod changes;
pub mod comparison;
mod diff;
pub mod expectations;
mod explanation;
mod formats;
mod front;
pub mod grids;
pub mod limits;
mod listing;
mod plan;
mod prerequisites;
pub mod report;
pub mod sheet;
mod solution;
pub mod status;
mod stress;
mod titles;
mod tree;
pub mod workbook;

pub use blocks::{
    Align, Block, Blocks, Follows, Form, Look, Series, Table, TableRow, Text, Tone, bold, faint,
    tick,
};
pub use formats::{csv, diagnostics, github, html, json, junit, markdown, terminal, xlsx};
pub use listing::Listing;

use crate::answer::Grouping;

/// An answer that can be put into words.
pub trait Render {
    /// The answer, the most wanted part first.
    fn blocks(&self, layout: Layout) -> Blocks;
}

/// How much of an answer to show, and how.
#[derive(Clone, Copy)]
pub struct Layout<'a> {
    /// How many lines a long list is cut to.
    pub most: usize,
    /// Whether lines must be short, and signs may stand for words.
    pub is_terminal: bool,
    /// The groups that tasks are listed in.
    pub by: Option<&'a Grouping>,
    /// Whether a plan is shown as its refinement tree.
    pub has_trees: bool,
}

impl Layout<'_> {
    /// For a terminal, with each list cut to what fits a screen.
    pub const SCREEN: Self = Self { most: 12, is_terminal: true, by: None, has_trees: false };
    /// For a web page.
    pub const PAGE: Self = Self { most: 100, is_terminal: false, ..Self::SCREEN };

    /// Whether nothing is cut.
    fn is_full(self) -> bool {
        self.most == usize::MAX
    }

    /// The lines of one of two lists that share the room of one, if the other has so many items.
    fn beside(self, others: usize) -> usize {
        (self.most / 2).max(self.most.saturating_sub(others))
    }

    /// The lines of a list that may be so many times as long as the usual one.
    fn times(self, factor: usize) -> usize {
        self.most.saturating_mul(factor)
    }
}
