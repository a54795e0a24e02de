//! The syntax tree. Names, numbers and strings are spans into the text.

use std::ops::Index;

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::token::Token;
use super::trail::Trail;
use crate::source::Span;

/// What was understood of one file.
#[derive(Debug, Default)]
pub struct Tree {
    pub statements: Vec<Statement>,
    /// All expressions, each after its operands.
    pub exprs: Vec<Expr>,
    pub comments: Vec<Span>,
    /// The names that stand as contextual keywords, in order of place.
    pub contextual_keywords: Vec<Token>,
    /// The names in text that was skipped for a syntax error.
    pub skipped_names: Vec<Span>,
    /// Whether the end of the file was left unread.
    pub truncated: bool,
    /// How it was parsed, so that after an edit most of it can be kept.
    pub trail: Trail,
}

/// A statement at top level or in a scenario. Its span takes in the closing `;` or `}`.
#[derive(Debug)]
pub struct Statement {
    pub span: Span,
    pub kind: StatementKind,
}

/// What a statement says. Match it without `_`, so that the compiler shows where a new kind matters.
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
        sort: SortName,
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

/// The declaration of a requirement, a goal, a task or an assumption.
#[derive(Debug)]
pub struct Element {
    pub mandatory: Option<Span>,
    pub keyword: (Keyword, Span),
    pub name: Span,
    pub title: Option<Span>,
    pub body: Vec<Property>,
}

/// The word after the `:` of a `var`.
#[derive(Clone, Copy, Debug)]
pub struct SortName {
    pub span: Span,
    /// `None` if there is no such sort.
    pub sort: Option<Sort>,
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

/// A `scenario` block, whose statements declare nothing.
#[derive(Debug)]
pub struct Scenario {
    pub name: Span,
    pub parent: Option<Span>,
    pub title: Option<Span>,
    pub body: Vec<Statement>,
}

impl StatementKind {
    /// Whether it counts in an imported file too, and not only in the model's own.
    pub fn applies_when_imported(&self) -> bool {
        match self {
            Self::Scenario(_) | Self::Objective { .. } | Self::Expect(_) => false,
            Self::Element(_)
            | Self::Refines { .. }
            | Self::Attribute { .. }
            | Self::Let { .. }
            | Self::Var { .. }
            | Self::Import { .. }
            | Self::Relation { .. }
            | Self::Prefer { .. }
            | Self::Constraint(_)
            | Self::Sugar(_)
            | Self::Mark { .. } => true,
        }
    }

    /// How many elements and refinements it declares.
    pub fn node_count(&self) -> usize {
        match self {
            Self::Element(_) => 1,
            Self::Refines { ways, .. } => ways.len(),
            Self::Attribute { .. }
            | Self::Let { .. }
            | Self::Var { .. }
            | Self::Import { .. }
            | Self::Scenario(_)
            | Self::Relation { .. }
            | Self::Prefer { .. }
            | Self::Constraint(_)
            | Self::Sugar(_)
            | Self::Mark { .. }
            | Self::Objective { .. }
            | Self::Expect(_) => 0,
        }
    }
}

/// Names joined by dots; never empty.
#[derive(Debug)]
pub struct Path(pub SmallVec<[Span; 1]>);

impl Path {
    /// From the first name to the last.
    pub fn span(&self) -> Span {
        self.0[0].to(self.0[self.0.len() - 1])
    }
}

/// A position in [`Tree::exprs`].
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
    /// The expressions directly inside it, in written order.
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
    /// The same claim, of a converted formula.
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
            /// Every variant, in order.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// How it is written in a file.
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
spelt! {
    /// The state that a node is given: satisfied, denied, or left to the solver.
    Mark { Assert = "assert", Deny = "deny", Free = "free" }
}
spelt! {
    /// Which way is better for an objective.
    Sense { Minimize = "minimize", Maximize = "maximize" }
}
spelt! {
    /// The values that a variable ranges over.
    Sort { Bool = "bool", Int = "int", Real = "real" }
}
spelt! {
    /// How a statement ties two nodes. `Mutual` is `contributes` with `mutually`.
    Relation {
        Contributes = "contributes", Mutual = "contributes", Conflicts = "conflicts",
        Binds = "binds", Requires = "requires", Causes = "causes",
    }
}
spelt! {
    /// An infix operator that may form a chain.
    Operator {
        Iff = "iff", Implies = "implies", Or = "or", And = "and",
        Add = "+", Subtract = "-", Multiply = "*", Divide = "/",
    }
}
spelt! {
    /// An infix operator that compares two values, and forms no chain.
    Comparison { Equal = "==", Unequal = "!=", Less = "<", AtMost = "<=", Greater = ">", AtLeast = ">=" }
}

impl Relation {
    /// Whether its two sides may be swapped.
    pub fn is_symmetric(self) -> bool {
        matches!(self, Self::Mutual | Self::Conflicts | Self::Binds)
    }
}

impl Tree {
    /// A token of the lexer as the grammar read it: a name may be a contextual keyword.
    pub fn in_context(&self, token: Token) -> Token {
        let found = self.contextual_keywords.binary_search_by_key(&token.span, |word| word.span);
        found.map_or(token, |index| self.contextual_keywords[index])
    }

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
