//! Inline results: a tick on each node, a value on each name, a count on each `for`, and the optimum on the objective.

use super::Analysis;
use super::names::Target;
use super::results::Shown;
use crate::model::{Node, NodeId, Request, SymbolId};
use crate::render::tick;
use crate::source::{FileId, Span};
use crate::syntax::tree::{Mark, Statement, StatementKind};

/// What marks a hint while the search goes on.
const SO_FAR: &str = "(so far)";

/// A few words that the editor shows inside a line, without their being in the text.
#[derive(Debug)]
pub struct Hint {
    pub offset: u32,
    pub label: String,
}

impl Analysis {
    /// The hints within a part of the document, in order of place.
    pub fn hints(&self, shown: &Shown, choices: &Request, within: Span) -> Vec<Hint> {
        let model = self.model();
        // One line of a `for` stands for the nodes of all its rounds.
        let has_own_place = |node: &Node| node.round.is_none() && node.span.touches(within);
        let marked = |label| if shown.is_so_far { format!("{label} {SO_FAR}") } else { label };
        let mut hints = Vec::new();
        for node in model.declared_where(has_own_place) {
            if let Some(label) = self.node_hint(shown, choices, node) {
                hints.push(Hint { offset: model.nodes[node].span.end, label });
            }
        }
        for statement in &self.tree(FileId::ROOT).statements {
            if statement.span.touches(within)
                && let Some(value) = self.declared_value(shown, statement)
            {
                hints
                    .push(Hint { offset: statement.span.end, label: marked(format!("= {value}")) });
            }
        }
        for tally in self.tallies(within) {
            hints.push(Hint {
                offset: tally.line.end,
                label: marked(self.tally_text(&tally, Some(shown))),
            });
        }
        if let Some(objective) = shown.objective {
            let label = match &shown.plan {
                Some(plan) => format!("showing plan {}: {}", plan.number, plan.scores),
                None => shown.summary.clone(),
            };
            hints.push(Hint { offset: objective.end, label });
        }
        hints.retain(|hint| (within.start..=within.end).contains(&hint.offset));
        hints.sort_by_key(|hint| hint.offset);
        hints
    }

    /// The value of the attribute, `let` or `var` that a statement declares.
    fn declared_value<'s>(&self, shown: &'s Shown, statement: &Statement) -> Option<&'s str> {
        let (StatementKind::Attribute { name, .. }
        | StatementKind::Let { name, .. }
        | StatementKind::Var { name, .. }) = &statement.kind
        else {
            return None;
        };
        let (_, Target::Symbol(symbol)) = self.target_at(name[0].name.start)? else { return None };
        self.value_of(shown, symbol)
    }

    /// A symbol's value in the realization, whose terms are those of its scenario's constants.
    pub(super) fn value_of<'s>(&self, shown: &'s Shown, symbol: SymbolId) -> Option<&'s str> {
        shown.value(self.checked.model.under(shown.scenario).symbols[symbol].term?)
    }

    fn node_hint(&self, shown: &Shown, choices: &Request, node: NodeId) -> Option<String> {
        let model = self.checked.model.under(shown.scenario);
        let varying = model.nodes[node].attributes.iter().filter_map(|&(attribute, term)| {
            Some(format!("{} {}", model.symbols[attribute].name, shown.value(term)?))
        });
        let trials = self.trial_marks_on(choices, node);
        let trial = (!trials.is_empty()).then(|| format!("(trial: {})", trials.join(", ")));
        let state = shown.states.get(node).map(|&state| tick(state).words());
        let timing = shown.timings.get(&node).cloned();
        let doubt = shown.is_so_far.then(|| SO_FAR.into());
        let words: Vec<String> =
            state.into_iter().chain(timing).chain(varying).chain(doubt).chain(trial).collect();
        (!words.is_empty()).then(|| words.join(" "))
    }

    /// "deny", or "assert @Q2" for a mark on a stage.
    fn trial_marks_on(&self, choices: &Request, node: NodeId) -> Vec<String> {
        let model = self.model();
        let words = |(name, mark): &(String, Mark)| {
            let marked = model.find_node(name).filter(|&marked| model.declared(marked) == node)?;
            let stage =
                model.early_stage_name(marked).map_or(String::new(), |it| format!(" @{it}"));
            Some(format!("{}{stage}", mark.as_str()))
        };
        choices.marks.iter().filter_map(words).collect()
    }

    /// The node whose name is at an offset, if it stands for just one.
    pub fn node_at(&self, offset: u32) -> Option<NodeId> {
        let (word, Target::Symbol(symbol)) = self.target_at(offset)? else { return None };
        self.model().symbols[symbol].meaning.node().filter(|_| !self.stands_for_several(word))
    }
}
