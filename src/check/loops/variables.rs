//! The variable of a loop at the start of a path: a row's cell, a number or a text.

use crate::check::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{RoundId, RoundValue};
use crate::source::Span;
use crate::syntax::mentions::{Mention, Mentions, Usage};
use crate::syntax::tree::{Domain, For, Segment, Statement, Tree, span_of};

/// A path that starts with a loop's variable.
pub struct Start<'a> {
    pub variable: Variable<'a>,
    /// The segments after the variable, or after its cell.
    pub rest: &'a [Segment],
}

/// What a loop's variable stands for in a round.
#[derive(Clone, Copy)]
pub enum Variable<'a> {
    Cell(CellPath<'a>),
    Number(i64),
    /// A string of the loop's list, or the name of a stage.
    Text(Span),
}

/// A `row.Column` or a `row[text]`, whose column is not looked up yet.
#[derive(Clone, Copy)]
pub struct CellPath<'a> {
    pub row: RoundId,
    /// The segment with the row's name.
    pub first: &'a Segment,
}

impl<'a> Checker<'a> {
    /// The round, of one and those around it, whose variable a word names.
    pub fn round_named(&self, within: Option<RoundId>, word: Span) -> Option<RoundId> {
        let loops = &self.model.loops;
        let within = within?;
        let name = self.name(word);
        loops.nest(within).find(|&round| *loops.of(round).variable == *name)
    }

    /// How a path starts, if it does with a variable. A row's name alone is a plain name.
    pub fn start_of(&self, within: Option<RoundId>, path: &'a [Segment]) -> Option<Start<'a>> {
        let (first, rest) = path.split_first()?;
        let round = self.round_named(within, first.name)?;
        let cell = Variable::Cell(CellPath { row: round, first });
        Some(match self.model.loops[round].value {
            RoundValue::Number(number) => Start { variable: Variable::Number(number), rest },
            RoundValue::Text(string) => Start { variable: Variable::Text(string), rest },
            RoundValue::Row(_) if first.indices.is_some() => Start { variable: cell, rest },
            RoundValue::Row(_) => Start { variable: cell, rest: rest.get(1..)? },
        })
    }

    /// The `for` around a word that has it as its variable. This needs no round.
    fn binder(&self, tree: &'a Tree, word: Span) -> Option<&'a For> {
        let mut loops = tree.around(word).filter_map(Statement::as_for);
        loops.find(|each| self.name(each.head.variable) == self.name(word))
    }

    /// Whether a word is the variable of a `for` around it.
    pub fn is_variable(&self, tree: &'a Tree, word: Span) -> bool {
        self.binder(tree, word).is_some()
    }

    /// What is wrong with the uses of a loop's variable, whatever its value. Those of a row are
    /// checked as its table is read.
    pub(super) fn misused_variable(&self, site: Site<'a>, each: &'a For) -> Vec<Diagnostic> {
        let tree = self.tree(site.instance);
        let head = &each.head;
        let name = self.name(head.variable);
        if let Some(outer) =
            self.binder(tree, head.variable).filter(|it| it.head.variable != head.variable)
        {
            let message = format!("`{name}` is the variable of a loop around this one");
            let error = Diagnostic::at(Code::DuplicateName, head.variable, message);
            return vec![error.label(outer.head.variable, "first declared here")];
        }
        let kind = match head.domain {
            Domain::Table(_) => return Vec::new(),
            Domain::Numbers(_) => "a number",
            Domain::Texts(..) => "a text",
            Domain::Stages(_) => "a stage",
        };
        let by = head.by.iter().map(|by| {
            Diagnostic::at(
                Code::BadLoop,
                by.span(),
                "`by` joins the rows of a table, and this loop has none",
            )
        });
        let misuse = |Mention { path, usage }: Mention| {
            let is_own = self.name(path[0].name) == name && usage != Usage::Setting;
            // A text may name a node, which has attributes.
            let may_go_on = head.domain.has_texts() && usage == Usage::Other;
            let message = match path {
                [_, _, ..] if usage == Usage::Declared && !self.is_variable(tree, path[0].name) => {
                    "a declared name has no dot, unless it is a cell".into()
                }
                _ if is_own && (path[0].indices.is_some() || path.len() > 1 && !may_go_on) => {
                    format!("`{name}` is {kind}, and not a row, so it has no cells")
                }
                _ => return None,
            };
            Some(Diagnostic::at(Code::WrongKind, span_of(path), message))
        };
        by.chain(Mentions::of(tree, site.statement).paths.into_iter().filter_map(misuse)).collect()
    }
}
