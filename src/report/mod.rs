//! Results as people and programs read them: text, JSON, diagrams and HTML.

pub mod analysis;
pub mod comparison;
mod conflict;
pub mod diagram;
pub mod diff;
pub mod document;
mod elements;
pub mod expectations;
pub mod explanation;
mod filling;
pub mod findings;
pub mod front;
pub mod github;
pub mod groups;
pub mod html;
pub mod json;
pub mod junit;
pub mod limits;
pub mod listing;
pub mod markup;
pub mod picker;
mod plan;
mod prerequisites;
mod rows;
mod rules;
pub mod saved;
mod shares;
pub mod sheet;
pub mod solution;
mod steps;
mod stress;
pub mod style;
pub mod terminal;
mod titles;
pub mod tree;

use crate::diagnostic::Diagnostic;
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::model::{Item, NodeId, Realization, ScenarioId, Setting, Term, TermId};
use crate::number::Number;
use crate::reason::{Outcome, Status};
use crate::source::Sources;
use crate::syntax::tree::Sense;

/// What people read in place of "optimal" where there was nothing to choose.
pub const NOTHING_TO_SOLVE: &str = "nothing to solve";

/// The line under a numeric proof.
pub const NUMERIC_PROOF: &str =
    "The proof uses floating point. Plans and values are exact; --engine z3 gives an exact proof.";

/// What every report is about: a setting, and the files that it came from.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub sources: &'a Sources,
    pub setting: &'a Setting<'a>,
}

impl<'a> Subject<'a> {
    /// The name of the model's file, without its folder and ending.
    pub fn model_name(&self) -> String {
        std::path::Path::new(&self.sources.root().name)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into()
    }

    /// Whether an outcome is a success only because the model is empty.
    pub fn is_vacuous(&self, outcome: &Outcome) -> bool {
        self.setting.model.is_empty()
            && matches!(outcome.status, Status::Optimal | Status::Realizable)
    }

    /// "meeting, scenario Broke: unrealizable".
    pub fn headline(&self, outcome: &Outcome) -> String {
        let scenario = match self.setting.scenario {
            ScenarioId::TOP_LEVEL => String::new(),
            index => format!(", scenario {}", self.setting.model.scenarios[index].name),
        };
        let caveat = match outcome.realizations.len() {
            _ if outcome.stopped => " (stopped before a proof)",
            count if count > 1 || outcome.limited => " (one of several)",
            _ => "",
        };
        let status =
            if self.is_vacuous(outcome) { NOTHING_TO_SOLVE } else { outcome.status.as_str() };
        format!("{}{scenario}: {status}{caveat}", self.model_name())
    }

    /// What a node's attribute is set to, if that is constant: "80", or "40 otherwise 500".
    pub fn stated_value(&self, term: TermId) -> Option<String> {
        let terms = &self.setting.model.terms;
        let Term::If([_, satisfied, denied]) = terms[term] else { return None };
        match (&terms[satisfied], &terms[denied]) {
            (Term::Number(satisfied), Term::Number(denied)) if denied.is_zero() => {
                Some(satisfied.to_string())
            }
            (Term::Number(satisfied), Term::Number(denied)) => {
                Some(format!("{satisfied} otherwise {denied}"))
            }
            _ => None,
        }
    }

    /// "Weight -65, cost 0".
    pub fn scores(&self, realization: &Realization) -> String {
        let items = self.setting.objective.items.iter();
        items
            .map(|item| format!("{} {}", item.label(), realization.value(item.term)))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The value of a number or a formula.
    pub fn value(&self, realization: &Realization, term: TermId) -> String {
        if self.setting.model.terms.facts(term).is_bool {
            realization.holds(term).to_string()
        } else {
            realization.value(term).to_string()
        }
    }

    /// What a node adds to each attribute that it sets, where that is not zero.
    pub fn attributes<'r>(
        &self,
        realization: &'r Realization,
        node: NodeId,
    ) -> Vec<(&'a str, &'r Number)> {
        let model = self.setting.model;
        let set =
            model.nodes[node].attributes.iter().filter(|(_, term)| self.setting.defines(*term));
        let values = set
            .map(|(attribute, term)| (&*model.symbols[*attribute].name, realization.value(*term)));
        values.filter(|(_, value)| !value.is_zero()).collect()
    }
}

/// ✓ or ✗.
pub fn tick(satisfied: bool) -> &'static str {
    if satisfied { "✓" } else { "✗" }
}

/// "at least" for an item that is minimized, "at most" for one that is maximized.
pub fn bound_words(item: &Item) -> &'static str {
    if item.sense == Sense::Minimize { "at least" } else { "at most" }
}

/// "less is better" for an item that is minimized, "more is better" for one that is maximized.
pub fn aim(item: &Item) -> &'static str {
    if item.sense == Sense::Minimize { "less is better" } else { "more is better" }
}

/// The diagnostics to show, in their order, and how many are left out. Errors take the places first.
pub fn shown(diagnostics: &[Diagnostic]) -> (Vec<&Diagnostic>, usize) {
    let mut ranked: Vec<(usize, &Diagnostic)> = diagnostics.iter().enumerate().collect();
    ranked.sort_by_key(|(_, diagnostic)| !diagnostic.is_error());
    let mut counts = rustc_hash::FxHashMap::default();
    ranked.retain(|(_, diagnostic)| {
        let count = counts.entry(diagnostic.span().map(|span| span.file)).or_insert(0);
        *count += 1;
        *count <= DIAGNOSTICS_SHOWN
    });
    ranked.sort_by_key(|&(position, _)| position);
    let left_out = diagnostics.len() - ranked.len();
    (ranked.into_iter().map(|(_, diagnostic)| diagnostic).collect(), left_out)
}
