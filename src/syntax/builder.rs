//! What the grammar's actions build with.

use super::token::{Kind, Token};
use super::tree::{Expr, ExprId, ExprKind, For, Head, Segment, Statement, StatementKind};
use crate::diagnostic::{Code, Diagnostic};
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
    /// The contextual keywords of the current statement.
    pub contextual_keywords: Vec<Token>,
}

impl Builder {
    /// A builder whose spans lie in this file.
    pub fn new(file: FileId) -> Self {
        Self { file, ..Self::default() }
    }

    /// The span between two of the grammar's locations.
    pub fn span(&self, start: u32, end: u32) -> Span {
        Span { file: self.file, start, end }
    }

    /// Stores an expression; one that nests past the limit is stored as `Invalid`.
    pub fn expr(&mut self, start: u32, end: u32, mut kind: ExprKind) -> ExprId {
        use ExprKind::{Call, Group, If, Negate, Not};
        let span = self.span(start, end);
        let nests = matches!(kind, Group(_) | Not(_) | Negate(_) | If(_) | Call(..));
        let below = kind.operands().map(|operand| self.depths[operand.0 as usize]).max();
        let mut depth = below.unwrap_or(0) + usize::from(nests);
        for segment in kind.paths().flat_map(|path| path.iter()) {
            depth = depth.max(self.depth_of(segment));
        }
        if depth > limits::NESTING {
            self.too_deep.get_or_insert(self.span(start, start + 1));
            kind = ExprKind::Invalid;
        }
        self.exprs.push(Expr { span, kind });
        self.depths.push(depth);
        ExprId(self.exprs.len() as u32 - 1)
    }

    fn depth_of(&self, segment: &Segment) -> usize {
        let depths = segment.indices().iter().map(|index| 1 + self.depths[index.0 as usize]);
        depths.max().unwrap_or(0)
    }

    /// Makes a `for`; one that nests past the limit loses its block.
    pub fn loop_of(&mut self, head: Head, mut body: Vec<Statement>) -> StatementKind {
        let inner = body.iter().filter_map(Statement::as_for).map(|each| each.depth);
        let depth = 1 + inner.max().unwrap_or(0);
        if depth > limits::NESTING {
            self.too_deep.get_or_insert(head.variable);
            body.clear();
        }
        StatementKind::For(Box::new(For { head, body, depth }))
    }

    /// Notes that a name stands as a keyword.
    pub fn contextual_keyword(&mut self, start: u32, end: u32, kind: Kind) -> Span {
        let span = self.span(start, end);
        self.contextual_keywords.push(Token { kind, span });
        span
    }

    /// Forgets what a failed attempt built.
    pub fn truncate(&mut self, len: usize) {
        self.exprs.truncate(len);
        self.depths.truncate(len);
        self.too_deep = None;
        self.contextual_keywords.clear();
    }
}

/// The error for nesting past the limit.
pub fn too_deep(span: Span) -> Diagnostic {
    let message = format!("this is nested deeper than the limit of {}", limits::NESTING);
    Diagnostic::at(Code::TooDeep, span, message).help("give its inner parts names with `let`")
}
