//! What the grammar's actions build expressions with.

use super::tree::{Expr, ExprId, ExprKind};
use crate::limits;
use crate::source::{FileId, Span};

/// Stores expressions, and cuts those that nest too deeply, so that later stages may recurse.
#[derive(Default)]
pub struct Builder {
    file: FileId,
    pub exprs: Vec<Expr>,
    depths: Vec<usize>,
    /// The first expression of the current statement that is past the limit.
    pub too_deep: Option<Span>,
}

impl Builder {
    pub fn new(file: FileId) -> Self {
        Self { file, ..Self::default() }
    }

    pub fn span(&self, start: u32, end: u32) -> Span {
        Span { file: self.file, start, end }
    }

    pub fn expr(&mut self, start: u32, end: u32, mut kind: ExprKind) -> ExprId {
        use ExprKind::{Call, Group, If, Negate, Not};
        let span = self.span(start, end);
        let nests = matches!(kind, Group(_) | Not(_) | Negate(_) | If(_) | Call(..));
        let below = kind.operands().map(|operand| self.depths[operand.0 as usize]).max();
        let depth = below.unwrap_or(0) + usize::from(nests);
        if depth > limits::NESTING {
            self.too_deep.get_or_insert(self.span(start, start + 1));
            kind = ExprKind::Invalid;
        }
        self.exprs.push(Expr { span, kind });
        self.depths.push(depth);
        ExprId(self.exprs.len() as u32 - 1)
    }

    /// Forgets what a failed attempt built.
    pub fn truncate(&mut self, len: usize) {
        self.exprs.truncate(len);
        self.depths.truncate(len);
        self.too_deep = None;
    }
}
