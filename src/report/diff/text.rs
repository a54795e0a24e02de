//! A diff for a terminal.

use std::cmp::Ordering;

use super::optimum::Score;
use super::plan::{Move, Way};
use super::{Piece, Report, UNCHANGED};
use crate::reason::Change;
use crate::report::style::{BAD, BOLD, DIM, DOUBT, GOOD, Page};

impl Report<'_> {
    /// The notes, and then each section.
    pub fn text(&self, page: &mut Page) {
        let is_unchanged = self.is_unchanged();
        if is_unchanged {
            page.line(UNCHANGED);
        }
        for note in &self.notes {
            page.put(DOUBT, note).end();
        }
        let sections =
            if is_unchanged { Vec::from_iter(self.rewordings()) } else { self.sections() };
        for (position, section) in sections.iter().enumerate() {
            if position > 0 || is_unchanged || !self.notes.is_empty() {
                page.end();
            }
            page.put(BOLD, &section.heading).end();
            for piece in &section.pieces {
                write(page, piece);
            }
        }
    }
}

fn write(page: &mut Page, piece: &Piece) {
    match piece {
        Piece::Line(line) => _ = page.line(format!("  {line}")),
        Piece::Remark(line) => _ = page.put(DIM, format!("  {line}")).end(),
        Piece::Series(line, items) => _ = page.line(format!("  {line}")).flow(items),
        Piece::List(lines) => {
            for line in lines {
                page.line(format!("  {line}"));
            }
        }
        Piece::Scores(scores) => write_scores(page, scores),
        Piece::Moves(moves) => write_moves(page, moves),
        Piece::Changes(changes) => write_changes(page, changes),
    }
}

fn write_scores(page: &mut Page, scores: &[Score]) {
    for score in scores {
        page.text(format!("  {} {}", score.name, score.before));
        let style = match score.order {
            Ordering::Less => GOOD,
            Ordering::Equal => DIM,
            Ordering::Greater => BAD,
        };
        if score.order != Ordering::Equal {
            page.text(format!(" → {}", score.after));
        }
        page.put(style, format!(" ({})", score.change())).end();
    }
}

fn write_moves(page: &mut Page, moves: &[Move]) {
    for Move { way, text } in moves {
        let (style, sign) = match way {
            Way::Enters => (GOOD, '+'),
            Way::Leaves => (BAD, '-'),
            Way::Moves => (DOUBT, '~'),
        };
        page.put(style, format!("  {sign} {text}")).end();
    }
}

fn write_changes(page: &mut Page, changes: &[Change]) {
    for Change { old, new, .. } in changes {
        if let Some(old) = old {
            page.put(BAD, format!("  - {old}")).end();
        }
        if let Some(new) = new {
            page.put(GOOD, format!("  + {new}")).end();
        }
    }
}
