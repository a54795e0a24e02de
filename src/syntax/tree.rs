//! The syntax tree. Names, numbers and strings are spans into the text.

use std::ops::Index;

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::source::Span;

/// What was understood of one file.
#[derive(Debug, Default)]
pub struct Tree {
    pub statements: Vec<Statement>,
    /// All expressions, each after its operands.
    pub exprs: Vec<Expr>,
    pub comments: Vec<Span>,
    /// The names in text that was skipped for a syntax error.
    pub skipped_names: Vec<Span>,
    /// Whether the end of the file was left unread.
    pub truncated: bool,
}

#[derive(Debug)]
pub struct Statement {
    pub span: Span,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub enum StatementKind {
    Element(Element),
    Refines {
        target: Path,
        ways: Vec<Way>,
    },
    Attribute {
        name: Span,
        title: Option<Span>,
        total: Option<ExprId>,
    },
    Let {
        name: Span,
        value: ExprId,
    },
    Var {
        name: Span,
        sort: Span,
    },
    Import {
        path: Span,
        alias: Option<Span>,
    },
    Scenario(Scenario),
    Relation {
        left: Path,
        relation: Relation,
        right: Path,
    },
    Prefer {
        better: Path,
        worse: Path,
    },
    Constraint(ExprId),
    /// A call that stands alone, such as `oneof(A, B);`.
    Sugar(ExprId),
    Mark {
        mark: Mark,
        nodes: Vec<Path>,
    },
    Objective {
        sense: Sense,
        value: ExprId,
    },
    Expect(Expectation<ExprId>),
}

#[derive(Debug)]
pub struct Element {
    pub mandatory: Option<Span>,
    pub keyword: (Keyword, Span),
    pub name: Span,
    pub title: Option<Span>,
    pub body: Vec<Property>,
}

/// One line of a `refines` block.
#[derive(Debug)]
pub struct Way {
    pub span: Span,
    pub label: Option<Span>,
    pub sources: Vec<Path>,
    pub body: Vec<Property>,
}

/// A line in the body of a node.
#[derive(Debug)]
pub enum Property {
    Set {
        attribute: Span,
        satisfied: ExprId,
        denied: Option<ExprId>,
    },
    /// The formula must hold when the node's state is `when`.
    Prerequisite {
        span: Span,
        when: bool,
        formula: ExprId,
    },
}

#[derive(Debug)]
pub struct Scenario {
    pub name: Span,
    pub parent: Option<Span>,
    pub title: Option<Span>,
    pub body: Vec<Statement>,
}

impl StatementKind {
    pub fn applies_when_imported(&self) -> bool {
        !matches!(self, Self::Scenario(_) | Self::Objective { .. } | Self::Expect(_))
    }
}

/// Names joined by dots; never empty.
#[derive(Debug)]
pub struct Path(pub SmallVec<[Span; 1]>);

impl Path {
    pub fn span(&self) -> Span {
        self.0[0].to(self.0[self.0.len() - 1])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExprId(pub u32);

#[derive(Debug)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Debug)]
pub enum ExprKind {
    Number,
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
    /// An objective's item with its own direction.
    Directed(Sense, ExprId),
    /// An expression that was reported and dropped.
    Invalid,
}

impl ExprKind {
    pub fn operands(&self) -> impl Iterator<Item = ExprId> {
        let (first, rest): (&[ExprId], &[(Operator, ExprId)]) = match self {
            Self::Number | Self::Bool(_) | Self::Path(_) | Self::Invalid => (&[], &[]),
            Self::Group(one) | Self::Not(one) | Self::Negate(one) | Self::Directed(_, one) => {
                (std::slice::from_ref(one), &[])
            }
            Self::Chain(first, rest) => (std::slice::from_ref(first), rest),
            Self::Compare(_, two) => (two, &[]),
            Self::If(three) => (three, &[]),
            Self::Call(_, arguments) => (arguments, &[]),
        };
        first.iter().copied().chain(rest.iter().map(|(_, operand)| *operand))
    }
}

impl Index<ExprId> for Tree {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize]
    }
}

/// What an `expect` claims, of a formula `F`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expectation<F> {
    Optimal(F),
    Always(F),
    Possible(F),
    Realizable,
    Unrealizable,
}

impl<F> Expectation<F> {
    pub fn map<G>(self, convert: impl FnOnce(F) -> G) -> Expectation<G> {
        match self {
            Self::Optimal(formula) => Expectation::Optimal(convert(formula)),
            Self::Always(formula) => Expectation::Always(convert(formula)),
            Self::Possible(formula) => Expectation::Possible(convert(formula)),
            Self::Realizable => Expectation::Realizable,
            Self::Unrealizable => Expectation::Unrealizable,
        }
    }
}

/// Declares an enum whose variants are words or signs of the language.
macro_rules! spelt {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $text:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[serde(rename_all = "lowercase")]
        pub enum $name { $($variant),* }

        impl $name {
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $text),* }
            }
        }
    };
}

spelt! {
    /// The word that declares an element.
    Keyword { Requirement = "requirement", Goal = "goal", Task = "task", Assumption = "assumption" }
}
spelt! { Mark { Assert = "assert", Deny = "deny", Free = "free" } }
spelt! { Sense { Minimize = "minimize", Maximize = "maximize" } }
spelt! {
    Relation {
        Contributes = "contributes", Mutual = "contributes", Conflicts = "conflicts",
        Binds = "binds", Requires = "requires", Causes = "causes",
    }
}
spelt! {
    Operator {
        Iff = "iff", Implies = "implies", Or = "or", And = "and",
        Add = "+", Subtract = "-", Multiply = "*", Divide = "/",
    }
}
spelt! {
    Comparison { Equal = "==", Unequal = "!=", Less = "<", AtMost = "<=", Greater = ">", AtLeast = ">=" }
}

impl Relation {
    /// Whether its two sides may be swapped.
    pub fn is_symmetric(self) -> bool {
        matches!(self, Self::Mutual | Self::Conflicts | Self::Binds)
    }
}

impl Tree {
    /// What to leave in place of a span that is removed: its comments, each with the space after it.
    pub fn comments_in(&self, span: Span, text: &str) -> String {
        let first = self.comments.partition_point(|comment| comment.start < span.start);
        let inside = self.comments[first..].iter().take_while(|comment| comment.end <= span.end);
        let kept = inside.map(|comment| {
            let after = text[comment.range().end..span.range().end].trim_start();
            &text[comment.range().start..span.range().end - after.len()]
        });
        let kept = String::from_iter(kept);
        let needs_space =
            !kept.is_empty() && !text[..span.range().start].ends_with(char::is_whitespace);
        if needs_space { format!(" {kept}") } else { kept }
    }
}
