//! Moves a piece of a tree to another place in its file, for `reparse.rs`.

use super::token::Token;
use super::trail::Step;
use super::tree::{
    Domain, Element, Expectation, Expr, ExprId, ExprKind, For, Head, Indices, Names, Operator,
    Path, Property, Scenario, Segment, Selected, Selection, SortName, Statement, StatementKind,
    Way,
};
use crate::diagnostic::{Diagnostic, Edit, Fix, Label};
use crate::source::Span;

/// How far something moves in the text, and in [`Tree::exprs`].
#[derive(Clone, Copy)]
pub struct Distance {
    pub bytes: i32,
    pub exprs: i32,
}

/// Moves every offset and [`ExprId`] in a value. No pattern here has `..`, so that the compiler
/// points at a new field.
pub trait Shift {
    fn shift(&mut self, by: Distance);
}

impl Shift for Span {
    fn shift(&mut self, by: Distance) {
        let Self { file: _, start, end } = self;
        *start = start.strict_add_signed(by.bytes);
        *end = end.strict_add_signed(by.bytes);
    }
}

impl Shift for ExprId {
    fn shift(&mut self, by: Distance) {
        self.0 = self.0.strict_add_signed(by.exprs);
    }
}

impl<T: Shift> Shift for [T] {
    fn shift(&mut self, by: Distance) {
        for item in self {
            item.shift(by);
        }
    }
}

impl<T: Shift> Shift for Option<T> {
    fn shift(&mut self, by: Distance) {
        self.as_mut_slice().shift(by);
    }
}

impl<T: Shift> Shift for Box<T> {
    fn shift(&mut self, by: Distance) {
        T::shift(self, by);
    }
}

impl Shift for Step {
    fn shift(&mut self, by: Distance) {
        let Self { end, seen, statements: _, exprs: _, skipped_names: _, errors: _, work: _ } =
            self;
        *end = end.strict_add_signed(by.bytes);
        *seen = seen.strict_add_signed(by.bytes);
    }
}

/// Implements [`Shift`] for some types, from a pattern for each of their forms and the parts that move.
macro_rules! shift_parts {
    ($($type:ty { $($form:pat => [$($part:ident),*],)* })*) => {$(
        impl Shift for $type {
            fn shift(&mut self, by: Distance) {
                match self { $($form => { $($part.shift(by);)* })* }
            }
        }
    )*};
}

shift_parts! {
    Token { Self { kind: _, span } => [span], }
    Path { Self(segments) => [segments], }
    Segment { Self { name, indices } => [name, indices], }
    Indices { Self { span, items } => [span, items], }
    Statement { Self { span, kind } => [span, kind], }
    StatementKind {
        Self::Element(Element { mandatory, keyword: (_, keyword), name, title, body })
            => [mandatory, keyword, name, title, body],
        Self::Refines { target, exclusively, ways } => [target, exclusively, ways],
        Self::With { target, body } => [target, body],
        Self::TextAttribute { name, title } => [name, title],
        Self::Set { name, value } => [name, value],
        Self::Let { name, value } => [name, value],
        Self::Stages(names) => [names],
        Self::For(each) => [each],
        Self::Attribute { name, title, total } => [name, title, total],
        Self::Var { name, sort: SortName { span, sort: _ } } => [name, span],
        Self::Import { path, alias } => [path, alias],
        Self::Scenario(Scenario { name, parent, title, body }) => [name, parent, title, body],
        Self::Relation { left, relation: _, right } => [left, right],
        Self::Prefer { better, worse } => [better, worse],
        Self::Mark { mark: _, nodes } => [nodes],
        Self::Constraint(value) | Self::Sugar(value) => [value],
        Self::Objective { sense: _, value } => [value],
        Self::Expect(expectation) => [expectation],
    }
    For { Self { head, body, depth: _ } => [head, body], }
    Head { Self { variable, domain, filter, by: column } => [variable, domain, filter, column], }
    Domain {
        Self::Table(span) | Self::Stages(span) => [span],
        Self::Numbers(ends) => [ends],
        Self::Texts(span, texts) => [span, texts],
    }
    Names {
        Self::Path(path) => [path],
        Self::Call(span, call) => [span, call],
        Self::Dated(names, stage) => [names, stage],
    }
    Selection { Self { of, stage, under, filter } => [of, stage, under, filter], }
    Selected {
        Self::Attribute(path) => [path],
        Self::Tasks | Self::Requirements => [],
    }
    Expectation<ExprId> {
        Self::Optimal(formula) | Self::Always(formula) | Self::Possible(formula) => [formula],
        Self::Realizable | Self::Unrealizable => [],
    }
    Way { Self { span, label, sources, body } => [span, label, sources, body], }
    Property {
        Self::Set { attribute, satisfied, denied } => [attribute, satisfied, denied],
        Self::Prerequisite { span, when: _, formula } => [span, formula],
        Self::Takes { span, stages } => [span, stages],
    }
    Expr { Self { span, kind } => [span, kind], }
    ExprKind {
        Self::Number | Self::Text | Self::Bool(_) | Self::Wildcard | Self::Invalid => [],
        Self::Selection(selection) => [selection],
        Self::Path(path) => [path],
        Self::Group(one) | Self::Not(one) | Self::Negate(one) | Self::Directed(_, one) => [one],
        Self::Chain(first, rest) => [first, rest],
        Self::Compare(_, two) => [two],
        Self::Dated(value, stage) => [value, stage],
        Self::If(three) => [three],
        Self::Call(function, arguments) => [function, arguments],
    }
    (Operator, ExprId) { (_, operand) => [operand], }
    Diagnostic { Self { code: _, message: _, labels, notes: _, fixes } => [labels, fixes], }
    Label { Self { span, message: _, is_repeat: _ } => [span], }
    Fix { Self { kind: _, title: _, edits } => [edits], }
    Edit { Self { span, text: _ } => [span], }
}
