//! How large a model is once its copies are made and its loops are written out.

use super::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;
use crate::words::grouped;

/// What has made a model too large, if it was its loops.
pub const WITH_LOOPS: &str = "with its loops written out";

/// What counts against [`limits::EXPANSIONS`].
#[derive(Default)]
pub struct Expansions {
    count: usize,
    /// The error for too many. It waits here, since an attempt at a definition may be undone.
    pub past_limit: Option<Diagnostic>,
}

/// What counts against the limits. Sums and products stop at the largest number.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    pub nodes: usize,
    /// The statements that come from loops.
    pub statements: usize,
    pub copies: usize,
    pub bytes: usize,
}

impl Size {
    /// The size of both together.
    pub fn plus(self, other: Self) -> Self {
        Self {
            nodes: self.nodes.saturating_add(other.nodes),
            statements: self.statements.saturating_add(other.statements),
            copies: self.copies.saturating_add(other.copies),
            bytes: self.bytes.saturating_add(other.bytes),
        }
    }

    /// What it has more than an earlier size.
    pub fn minus(self, earlier: Self) -> Self {
        Self {
            nodes: self.nodes - earlier.nodes,
            statements: self.statements - earlier.statements,
            copies: self.copies - earlier.copies,
            bytes: self.bytes - earlier.bytes,
        }
    }

    /// The size of so many of it.
    pub fn times(self, count: usize) -> Self {
        Self {
            nodes: self.nodes.saturating_mul(count),
            statements: self.statements.saturating_mul(count),
            copies: self.copies.saturating_mul(count),
            bytes: self.bytes.saturating_mul(count),
        }
    }

    /// Fails if it is past a limit. `cause` says what has made it so large: "with its copies".
    pub fn ensure_within_limits(self, span: Span, cause: &str) -> Result<(), Diagnostic> {
        let limits = [
            (self.nodes, limits::NODES, "nodes"),
            (self.statements, limits::STATEMENTS, "statements"),
            (self.copies, limits::COPIES, "copies"),
            (self.bytes, limits::COPIED_BYTES, "bytes of text"),
        ];
        let Some((_, limit, what)) = limits.into_iter().find(|(size, limit, _)| size > limit)
        else {
            return Ok(());
        };
        let message = format!("{cause}, the model is over the limit of {} {what}", grouped(limit));
        Err(Diagnostic::at(Code::ModelTooLarge, span, message))
    }
}

impl Checker<'_> {
    /// Counts what a loop or a list is about to add. False if that passes a limit, which is reported once.
    pub(super) fn grow(&mut self, added: Size, span: Span) -> bool {
        let was_within = self.size.ensure_within_limits(span, WITH_LOOPS).is_ok();
        self.size = self.size.plus(added);
        let Err(error) = self.size.ensure_within_limits(span, WITH_LOOPS) else { return true };
        if was_within {
            self.report(error);
        }
        self.doubts.any_name = true;
        false
    }

    /// Counts the names of a pattern, or the terms of a product or a stage. `None` past the limit.
    pub(super) fn count_expansions(&mut self, more: usize, span: Span) -> Option<()> {
        let Expansions { count, past_limit } = &mut self.expansions;
        *count = count.saturating_add(more);
        if *count <= limits::EXPANSIONS {
            return Some(());
        }
        let limit = grouped(limits::EXPANSIONS);
        let message =
            format!("patterns, products and stages come to more than the limit of {limit} terms");
        let help = "give a part that is repeated a name, with `let`";
        past_limit.get_or_insert(Diagnostic::at(Code::ModelTooLarge, span, message).help(help));
        self.doubts.any_name = true;
        None
    }
}
