//! How large a model is once its copies are made and its tables are written out.

use super::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;
use crate::words::grouped;

/// What counts against the limits. Sums and products stop at the largest number.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    pub nodes: usize,
    /// The statements that come from tables.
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
    /// Counts what a table is about to add. False if that passes a limit, which is reported once.
    pub(super) fn grow(&mut self, added: Size, span: Span) -> bool {
        const CAUSE: &str = "with its tables written out";
        let was_within = self.size.ensure_within_limits(span, CAUSE).is_ok();
        self.size = self.size.plus(added);
        let Err(error) = self.size.ensure_within_limits(span, CAUSE) else { return true };
        if was_within {
            self.report(error);
        }
        self.doubts.any_name = true;
        false
    }
}
