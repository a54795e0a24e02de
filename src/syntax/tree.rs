//! The syntax tree. Names, numbers and strings are spans into the text.

use std::ops::Index;

use smallvec::SmallVec;

pub use super::spelt::{Comparison, Keyword, Mark, Operator, Relation, Sense, Sort};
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
        exclusively: Option<Span>,
        ways: Vec<Way>,
    },
    With {
        target: Names,
        body: Vec<Property>,
    },
    Attribute {
        name: Span,
        title: Option<Span>,
        total: Option<ExprId>,
    },
    TextAttribute {
        name: Span,
        title: Option<Span>,
    },
    Let {
        name: Span,
        value: ExprId,
    },
    Set {
        name: Path,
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
    Stages(Vec<Span>),
    Scenario(Scenario),
    For(Box<For>),
    Relation {
        left: Names,
        relation: Relation,
        right: Names,
    },
    Prefer {
        better: Names,
        worse: Names,
    },
    Constraint(ExprId),
    /// A call that stands alone, such as `oneof(A, B);`.
    Sugar(ExprId),
    Mark {
        mark: Mark,
        nodes: Vec<Names>,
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
    pub name: Given,
    pub title: Option<Given>,
    pub body: Vec<Property>,
}

/// A name or a title in a declaration.
#[derive(Debug)]
pub enum Given {
    Written(Span),
    /// `row.Column`, in a `for`.
    Cell(Box<Path>),
}

impl Given {
    /// A declared name has no dot, so a longer path is a cell.
    pub fn name(path: Path) -> Self {
        match path.0[..] {
            [only] => Self::Written(only),
            _ => Self::Cell(Box::new(path)),
        }
    }

    /// Where it stands in the statement.
    pub fn span(&self) -> Span {
        match self {
            Self::Written(span) => *span,
            Self::Cell(path) => path.span(),
        }
    }
}

/// The name of one node; or in a `for`, a cell that lists any number.
#[derive(Debug)]
pub enum Names {
    Path(Path),
    /// What should be `known(row.Column)`.
    Call(Span, ExprId),
}

impl Names {
    /// Where it stands in the statement.
    pub fn span(&self) -> Span {
        match self {
            Self::Path(path) => path.span(),
            Self::Call(span, _) => *span,
        }
    }
}

/// `for row in "path" where filter by Column { body }`.
#[derive(Debug)]
pub struct For {
    pub row: Span,
    pub path: Span,
    pub filter: Option<ExprId>,
    pub by: Option<Path>,
    pub body: Vec<Statement>,
}

/// What a subtotal adds up: `attribute under Goal where filter`.
#[derive(Debug)]
pub struct Selection {
    pub attribute: Path,
    pub under: Option<Path>,
    pub filter: Option<ExprId>,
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
    pub label: Option<Given>,
    pub sources: Vec<Names>,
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
            | Self::With { .. }
            | Self::TextAttribute { .. }
            | Self::Set { .. }
            | Self::Stages(_)
            | Self::For(_)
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

    /// How many elements and refinements it declares, not counting those of a table's rows.
    pub fn node_count(&self) -> usize {
        match self {
            Self::Element(_) => 1,
            Self::Refines { ways, .. } => ways.len(),
            Self::With { .. }
            | Self::Attribute { .. }
            | Self::TextAttribute { .. }
            | Self::Let { .. }
            | Self::Set { .. }
            | Self::Var { .. }
            | Self::Import { .. }
            | Self::Stages(_)
            | Self::Scenario(_)
            | Self::For(_)
            | Self::Relation { .. }
            | Self::Prefer { .. }
            | Self::Constraint(_)
            | Self::Sugar(_)
            | Self::Mark { .. }
            | Self::Objective { .. }
            | Self::Expect(_) => 0,
        }
    }

    /// The statements in the block of a scenario or a `for`.
    pub fn block(&self) -> &[Statement] {
        match self {
            Self::Scenario(scenario) => &scenario.body,
            Self::For(each) => &each.body,
            _ => &[],
        }
    }

    /// The lines of the bodies that it gives to nodes.
    pub fn properties(&self) -> impl Iterator<Item = &Property> {
        let (own, ways): (&[Property], &[Way]) = match self {
            Self::Element(Element { body, .. }) | Self::With { body, .. } => (body, &[]),
            Self::Refines { ways, .. } => (&[], ways),
            _ => (&[], &[]),
        };
        own.iter().chain(ways.iter().flat_map(|way| &way.body))
    }
}

/// Names joined by dots; never empty.
#[derive(Clone, Debug)]
pub struct Path(pub SmallVec<[Span; 1]>);

impl Path {
    /// From the first name to the last; of a cell with an attribute after it, the cell.
    pub fn span(&self) -> Span {
        let first = self.0[0];
        first.to(*self.0.iter().rfind(|last| last.file == first.file).unwrap_or(&first))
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
    /// An objective's item with its own direction.
    Directed(Sense, ExprId),
    /// The argument of a subtotal.
    Selection(Box<Selection>),
    /// An expression that was reported and dropped.
    Invalid,
}

impl ExprKind {
    /// The expressions directly inside it, in written order.
    pub fn operands(&self) -> impl Iterator<Item = ExprId> {
        let (first, rest): (&[ExprId], &[(Operator, ExprId)]) = match self {
            Self::Number | Self::Text | Self::Bool(_) | Self::Path(_) | Self::Invalid => (&[], &[]),
            Self::Selection(selection) => (selection.filter.as_slice(), &[]),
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

impl Tree {
    /// A token of the lexer as the grammar read it: a name may be a contextual keyword.
    pub fn in_context(&self, token: Token) -> Token {
        let found = self.contextual_keywords.binary_search_by_key(&token.span, |word| word.span);
        found.map_or(token, |index| self.contextual_keywords[index])
    }

    /// The top-level statement that a span starts in.
    pub fn statement_at(&self, span: Span) -> Option<&Statement> {
        let index = self.statements.partition_point(|statement| statement.span.end <= span.start);
        self.statements.get(index).filter(|statement| statement.span.start <= span.start)
    }

    /// The statement that a span starts in; in a scenario or a `for`, the statement of its block.
    pub fn innermost(&self, span: Span) -> Option<&Statement> {
        let outer = self.statement_at(span)?;
        let holds = |inner: &&Statement| (inner.span.start..inner.span.end).contains(&span.start);
        Some(outer.kind.block().iter().find(holds).unwrap_or(outer))
    }

    /// The expressions of one top-level statement.
    pub fn exprs_in(&self, statement: Span) -> &[Expr] {
        let index = |offset| self.exprs.partition_point(|expr| expr.span.start < offset);
        &self.exprs[index(statement.start)..index(statement.end)]
    }

    /// An expression without the brackets around it.
    pub fn ungrouped(&self, mut id: ExprId) -> &Expr {
        while let ExprKind::Group(inner) = self[id].kind {
            id = inner;
        }
        &self[id]
    }

    /// The `///` lines just before an offset, without their slashes.
    pub fn doc_before<'t>(&self, mut offset: u32, text: &'t str) -> Vec<&'t str> {
        let before = self.comments.partition_point(|comment| comment.end <= offset);
        let mut lines = Vec::new();
        for comment in self.comments[..before].iter().rev() {
            let is_adjacent = text[comment.end as usize..offset as usize].trim_start().is_empty();
            match text[comment.range()].strip_prefix("///") {
                Some(line) if is_adjacent => lines.push(line.trim()),
                _ => break,
            }
            offset = comment.start;
        }
        lines.reverse();
        lines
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
