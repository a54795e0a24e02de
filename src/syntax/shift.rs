//! Moves a piece of a tree to another place in its file, for `reparse.rs`.

use super::token::Token;
use super::trail::Step;
use super::tree::{
    Element, Expectation, Expr, ExprId, ExprKind, For, Given, Names, Path, Property, Scenario,
    Selection, SortName, Statement, StatementKind, Way,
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

impl Shift for Step {
    fn shift(&mut self, by: Distance) {
        let Self { end, seen, statements: _, exprs: _, skipped_names: _, errors: _, work: _ } =
            self;
        *end = end.strict_add_signed(by.bytes);
        *seen = seen.strict_add_signed(by.bytes);
    }
}

impl Shift for Token {
    fn shift(&mut self, by: Distance) {
        let Self { kind: _, span } = self;
        span.shift(by);
    }
}

impl Shift for Path {
    fn shift(&mut self, by: Distance) {
        let Self(names) = self;
        names.shift(by);
    }
}

impl Shift for Statement {
    fn shift(&mut self, by: Distance) {
        let Self { span, kind } = self;
        span.shift(by);
        kind.shift(by);
    }
}

impl Shift for StatementKind {
    fn shift(&mut self, by: Distance) {
        match self {
            Self::Element(Element { mandatory, keyword: (_, keyword), name, title, body }) => {
                mandatory.shift(by);
                keyword.shift(by);
                name.shift(by);
                title.shift(by);
                body.shift(by);
            }
            Self::Refines { target, exclusively, ways } => {
                target.shift(by);
                exclusively.shift(by);
                ways.shift(by);
            }
            Self::With { target, body } => {
                target.shift(by);
                body.shift(by);
            }
            Self::TextAttribute { name, title } => {
                name.shift(by);
                title.shift(by);
            }
            Self::Set { name, value } => {
                name.shift(by);
                value.shift(by);
            }
            Self::Stages(copies) => copies.shift(by),
            Self::For(each) => each.shift(by),
            Self::Attribute { name, title, total } => {
                name.shift(by);
                title.shift(by);
                total.shift(by);
            }
            Self::Let { name, value } => {
                name.shift(by);
                value.shift(by);
            }
            Self::Var { name, sort: SortName { span, sort: _ } } => {
                name.shift(by);
                span.shift(by);
            }
            Self::Import { path, alias } => {
                path.shift(by);
                alias.shift(by);
            }
            Self::Scenario(Scenario { name, parent, title, body }) => {
                name.shift(by);
                parent.shift(by);
                title.shift(by);
                body.shift(by);
            }
            Self::Relation { left, relation: _, right } => {
                left.shift(by);
                right.shift(by);
            }
            Self::Prefer { better, worse } => {
                better.shift(by);
                worse.shift(by);
            }
            Self::Mark { mark: _, nodes } => nodes.shift(by),
            Self::Constraint(value) | Self::Sugar(value) | Self::Objective { sense: _, value } => {
                value.shift(by);
            }
            Self::Expect(expectation) => expectation.shift(by),
        }
    }
}

impl Shift for For {
    fn shift(&mut self, by: Distance) {
        let Self { row, path, filter, by: column, body } = self;
        row.shift(by);
        path.shift(by);
        filter.shift(by);
        column.shift(by);
        body.shift(by);
    }
}

impl Shift for Given {
    fn shift(&mut self, by: Distance) {
        match self {
            Self::Written(span) => span.shift(by),
            Self::Cell(path) => path.shift(by),
        }
    }
}

impl Shift for Names {
    fn shift(&mut self, by: Distance) {
        match self {
            Self::Path(path) => path.shift(by),
            Self::Call(span, call) => {
                span.shift(by);
                call.shift(by);
            }
        }
    }
}

impl Shift for Selection {
    fn shift(&mut self, by: Distance) {
        let Self { attribute, under, filter } = self;
        attribute.shift(by);
        under.shift(by);
        filter.shift(by);
    }
}

impl Shift for Expectation<ExprId> {
    fn shift(&mut self, by: Distance) {
        match self {
            Self::Optimal(formula) | Self::Always(formula) | Self::Possible(formula) => {
                formula.shift(by);
            }
            Self::Realizable | Self::Unrealizable => {}
        }
    }
}

impl Shift for Way {
    fn shift(&mut self, by: Distance) {
        let Self { span, label, sources, body } = self;
        span.shift(by);
        label.shift(by);
        sources.shift(by);
        body.shift(by);
    }
}

impl Shift for Property {
    fn shift(&mut self, by: Distance) {
        match self {
            Self::Set { attribute, satisfied, denied } => {
                attribute.shift(by);
                satisfied.shift(by);
                denied.shift(by);
            }
            Self::Prerequisite { span, when: _, formula } => {
                span.shift(by);
                formula.shift(by);
            }
        }
    }
}

impl Shift for Expr {
    fn shift(&mut self, by: Distance) {
        let Self { span, kind } = self;
        span.shift(by);
        kind.shift(by);
    }
}

impl Shift for ExprKind {
    fn shift(&mut self, by: Distance) {
        match self {
            Self::Number | Self::Text | Self::Bool(_) | Self::Invalid => {}
            Self::Selection(selection) => selection.shift(by),
            Self::Path(path) => path.shift(by),
            Self::Group(one) | Self::Not(one) | Self::Negate(one) | Self::Directed(_, one) => {
                one.shift(by);
            }
            Self::Chain(first, rest) => {
                first.shift(by);
                for (_, operand) in rest {
                    operand.shift(by);
                }
            }
            Self::Compare(_, two) => two.shift(by),
            Self::If(three) => three.shift(by),
            Self::Call(function, arguments) => {
                function.shift(by);
                arguments.shift(by);
            }
        }
    }
}

impl Shift for Diagnostic {
    fn shift(&mut self, by: Distance) {
        let Self { code: _, message: _, labels, notes: _, fixes } = self;
        for Label { span, message: _, is_repeat: _ } in labels {
            span.shift(by);
        }
        for Fix { kind: _, title: _, edits } in fixes {
            for Edit { span, text: _ } in edits {
                span.shift(by);
            }
        }
    }
}
