//! The syntax of a formula or a number.

use super::paths::Path;
use super::spelt::{Comparison, Operator, Sense};
use crate::source::Span;

/// A position in [`Tree::exprs`](super::tree::Tree::exprs).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExprId(pub u32);

/// A formula or a number: only the checker tells which.
#[derive(Debug)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

/// The outermost form of an expression. Brackets are kept, as a `Group`.
#[derive(Debug)]
pub enum ExprKind {
    Number,
    Text,
    Bool(bool),
    Path(Path),
    Group(ExprId),
    Not(ExprId),
    Negate(ExprId),
    /// Operands joined by operators of one precedence.
    Chain(ExprId, Vec<(Operator, ExprId)>),
    Compare(Comparison, [ExprId; 2]),
    If([ExprId; 3]),
    Call(Span, Vec<ExprId>),
    /// `X@Q2`: a value at the end of a stage.
    Dated(ExprId, Box<Path>),
    /// An objective's item with its own direction.
    Directed(Sense, ExprId),
    /// `*` as an index.
    Wildcard,
    Selection(Box<Selection>),
    /// An expression that was reported and dropped.
    Invalid,
}

impl ExprKind {
    /// The paths directly inside it.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let (own, selection) = match self {
            Self::Path(path) => (Some(path), None),
            Self::Dated(_, stage) => (Some(&**stage), None),
            Self::Selection(selection) => (None, Some(selection)),
            _ => (None, None),
        };
        own.into_iter().chain(selection.into_iter().flat_map(|selection| selection.paths()))
    }

    /// The expressions directly inside it, in written order, but for the indices of its paths.
    pub fn operands(&self) -> impl Iterator<Item = ExprId> {
        let (first, rest): (&[ExprId], &[(Operator, ExprId)]) = match self {
            Self::Number
            | Self::Text
            | Self::Bool(_)
            | Self::Path(_)
            | Self::Wildcard
            | Self::Invalid => (&[], &[]),
            Self::Selection(selection) => (selection.filter.as_slice(), &[]),
            Self::Group(one)
            | Self::Not(one)
            | Self::Negate(one)
            | Self::Directed(_, one)
            | Self::Dated(one, _) => (std::slice::from_ref(one), &[]),
            Self::Chain(first, rest) => (std::slice::from_ref(first), rest),
            Self::Compare(_, two) => (two, &[]),
            Self::If(three) => (three, &[]),
            Self::Call(_, arguments) => (arguments, &[]),
        };
        first.iter().copied().chain(rest.iter().map(|(_, operand)| *operand))
    }
}

/// The argument of `sum`, `min`, `max` or `count` that selects nodes: `cost in Q2 under Goal where filter`.
#[derive(Debug)]
pub struct Selection {
    pub of: Selected,
    pub stage: Option<Path>,
    pub under: Option<Path>,
    pub filter: Option<ExprId>,
}

/// The nodes that a selection is among.
#[derive(Debug)]
pub enum Selected {
    /// The nodes that set this attribute.
    Attribute(Path),
    Tasks,
    Requirements,
}

impl Selection {
    /// The attribute, the stage and the node after `under`, as far as it has them.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let attribute = match &self.of {
            Selected::Attribute(path) => Some(path),
            Selected::Tasks | Selected::Requirements => None,
        };
        attribute.into_iter().chain(&self.stage).chain(&self.under)
    }
}
