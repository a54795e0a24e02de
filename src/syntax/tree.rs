//! The syntax tree. Names, numbers and strings are spans into the text.

use std::ops::Index;

pub use super::expr::{Expr, ExprId, ExprKind, Selected, Selection};
pub use super::paths::{Indices, Path, Segment, span_of};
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
        name: Path,
        title: Option<ExprId>,
        total: Option<ExprId>,
    },
    TextAttribute {
        name: Path,
        title: Option<ExprId>,
    },
    Let {
        name: Path,
        value: ExprId,
    },
    Set {
        name: Path,
        value: ExprId,
    },
    Var {
        name: Path,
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
    pub name: Path,
    pub title: Option<ExprId>,
    pub body: Vec<Property>,
}

/// The name of one node; or a pattern or a cell, which list any number.
#[derive(Debug)]
pub enum Names {
    Path(Path),
    /// What should be `known(row.Column)`.
    Call(Span, ExprId),
    /// Names and the stage after their `@`. Only a mark has this.
    Dated(Box<Names>, Box<Path>),
}

impl Names {
    /// Where it stands in the statement.
    pub fn span(&self) -> Span {
        match self {
            Self::Path(path) => path.span(),
            Self::Call(span, _) => *span,
            Self::Dated(names, stage) => names.span().to(stage.span()),
        }
    }

    /// The names without their stage.
    pub fn undated(&self) -> &Self {
        if let Self::Dated(names, _) = self { names } else { self }
    }

    /// What stands after the `@`.
    pub fn stage(&self) -> Option<&Path> {
        if let Self::Dated(_, stage) = self { Some(stage) } else { None }
    }
}

/// A `for`.
#[derive(Debug)]
pub struct For {
    pub head: Head,
    pub body: Vec<Statement>,
    /// How many `for`s nest here, this one included.
    pub depth: usize,
}

/// `for variable in domain where filter by Column`.
#[derive(Debug)]
pub struct Head {
    pub variable: Span,
    pub domain: Domain,
    pub filter: Option<ExprId>,
    pub by: Option<Path>,
}

/// What a `for` goes through.
#[derive(Debug)]
pub enum Domain {
    /// The string that names a file.
    Table(Span),
    /// The two ends of a range, each with its sign.
    Numbers([Span; 2]),
    /// A list with its brackets, and the strings in it.
    Texts(Span, Vec<Span>),
    /// The word `stages`.
    Stages(Span),
}

impl Domain {
    /// Where the domain stands in the statement.
    pub fn span(&self) -> Span {
        match *self {
            Self::Table(span) | Self::Texts(span, _) | Self::Stages(span) => span,
            Self::Numbers([first, last]) => first.to(last),
        }
    }

    /// The string that names the table, if the domain is one.
    pub fn table(&self) -> Option<Span> {
        match *self {
            Self::Table(path) => Some(path),
            Self::Numbers(_) | Self::Texts(..) | Self::Stages(_) => None,
        }
    }

    /// Whether the loop's variable is a text.
    pub fn has_texts(&self) -> bool {
        matches!(self, Self::Texts(..) | Self::Stages(_))
    }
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
    pub label: Option<Path>,
    pub sources: Vec<Names>,
    pub body: Vec<Property>,
}

/// A line in the body of a node.
#[derive(Debug)]
pub enum Property {
    Set {
        attribute: Segment,
        satisfied: ExprId,
        denied: Option<ExprId>,
    },
    /// The formula must hold when the node's state is `when`.
    Prerequisite {
        span: Span,
        when: bool,
        formula: ExprId,
    },
    /// How many stages a task takes.
    Takes {
        span: Span,
        stages: ExprId,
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

    /// How many elements and refinements it declares, not counting those in a `for`.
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

    /// The names that it declares, but for the alias of an import.
    pub fn declared(&self) -> impl Iterator<Item = &Path> {
        let (own, ways): (Option<&Path>, &[Way]) = match self {
            Self::Element(Element { name, .. })
            | Self::Attribute { name, .. }
            | Self::TextAttribute { name, .. }
            | Self::Let { name, .. }
            | Self::Var { name, .. } => (Some(name), &[]),
            Self::Refines { ways, .. } => (None, ways),
            _ => (None, &[]),
        };
        own.into_iter().chain(ways.iter().flat_map(|way| &way.label))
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

/// Some statements, each followed by those in its block, at any depth.
pub fn nested(statements: &[Statement]) -> impl Iterator<Item = &Statement> {
    let mut open = vec![statements.iter()];
    std::iter::from_fn(move || {
        loop {
            let Some(statement) = open.last_mut()?.next() else {
                open.pop();
                continue;
            };
            let block = statement.kind.block();
            open.extend((!block.is_empty()).then(|| block.iter()));
            return Some(statement);
        }
    })
}

impl Statement {
    /// The `for` that it is, if it is one.
    pub fn as_for(&self) -> Option<&For> {
        match &self.kind {
            StatementKind::For(each) => Some(each),
            _ => None,
        }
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

/// The one of some statements that a span starts in.
fn holder(statements: &[Statement], span: Span) -> Option<&Statement> {
    let index = statements.partition_point(|statement| statement.span.end <= span.start);
    statements.get(index).filter(|statement| statement.span.start <= span.start)
}

impl Tree {
    /// A token of the lexer as the grammar read it: a name may be a contextual keyword.
    pub fn in_context(&self, token: Token) -> Token {
        let found = self.contextual_keywords.binary_search_by_key(&token.span, |word| word.span);
        found.map_or(token, |index| self.contextual_keywords[index])
    }

    /// The top-level statement that a span starts in.
    pub fn statement_at(&self, span: Span) -> Option<&Statement> {
        holder(&self.statements, span)
    }

    /// The statement that a span starts in; in a scenario or a `for`, the statement of its block.
    pub fn innermost(&self, span: Span) -> Option<&Statement> {
        self.around(span).last()
    }

    /// The statements that a span starts in, from the outermost in.
    pub fn around(&self, span: Span) -> impl Iterator<Item = &Statement> {
        std::iter::successors(self.statement_at(span), move |outer| {
            holder(outer.kind.block(), span)
        })
    }

    /// The expressions of one statement.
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

    /// Whether a name with indices, or a `row[text]`, stands anywhere in an expression.
    pub fn has_indices(&self, id: ExprId) -> bool {
        let kind = &self[id].kind;
        kind.paths().any(Path::has_indices) || kind.operands().any(|it| self.has_indices(it))
    }

    /// Whether a path has `*` as an index.
    pub fn is_pattern(&self, path: &[Segment]) -> bool {
        let mut indices = path.iter().flat_map(Segment::indices);
        indices.any(|&index| matches!(self[index].kind, ExprKind::Wildcard))
    }

    /// The `//!` lines at the top of the file, without their signs.
    pub fn heading<'t>(&self, text: &'t str) -> Vec<&'t str> {
        let end = self.statements.first().map_or(u32::MAX, |first| first.span.start);
        let comments = self.comments.iter().take_while(|comment| comment.end <= end);
        comments
            .filter_map(|comment| text[comment.range()].strip_prefix("//!"))
            .map(str::trim)
            .collect()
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
