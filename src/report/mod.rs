//! Results as people and programs read them: text, JSON, diagrams and HTML.

pub mod analysis;
pub mod diagram;
pub mod diff;
pub mod document;
pub mod expectations;
pub mod explanation;
mod filling;
pub mod findings;
pub mod github;
pub mod groups;
pub mod html;
pub mod json;
pub mod junit;
pub mod listing;
pub mod markup;
mod plan;
mod plot;
pub mod saved;
pub mod solution;
pub mod style;
pub mod terminal;
pub mod tracks;
pub mod tree;

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::{Claim, Item, NodeId, Realization, Rule, ScenarioId, Setting, Term, TermId};
use crate::number::Number;
use crate::reason::{Outcome, Status};
use crate::source::Sources;
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::Sense;

/// What people read in place of "optimal" where there was nothing to choose.
pub const NOTHING_TO_SOLVE: &str = "nothing to solve";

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

    /// A rule for a reader who does not see the file.
    pub fn rule_in_words(&self, rule: &Rule) -> String {
        unquoted(&match rule.claim {
            Claim::Constraint(_) => self.rule_text(rule),
            Claim::Prerequisite { node, .. } => {
                format!("{} {}", self.setting.model.label(node), self.rule_text(rule))
            }
            _ => self.rule_meaning(rule),
        })
    }

    /// A rule as the user wrote it, on one line. Each name of a mark stands alone.
    pub fn rule_text(&self, rule: &Rule) -> String {
        let written = rule.span.map(|span| one_line(self.sources.text(span)));
        match (rule.claim, written) {
            (Claim::Mark(node, mark), name) => {
                let name = name.unwrap_or_else(|| self.setting.model.name(node).into());
                format!("{} {name}", mark.as_str())
            }
            (_, written) => written.unwrap_or_default().trim_end_matches([';', ' ']).to_owned(),
        }
    }

    /// The copy that a rule belongs to, if any.
    pub fn copy_of(&self, rule: &Rule) -> Option<&str> {
        self.setting.model.namespace_of(rule.instance).prefix.strip_suffix('.')
    }

    /// A rule in backticks, with where it stands.
    pub fn rule_with_place(&self, rule: &Rule) -> String {
        let place =
            rule.span.map_or("given outside the file".into(), |span| self.sources.place(span));
        let copy = self.copy_of(rule).map_or(String::new(), |copy| format!(", in {copy}"));
        format!("`{}` ({place}{copy})", crate::words::clipped(&unquoted(&self.rule_text(rule)), 80))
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
        *count <= limits::DIAGNOSTICS_SHOWN
    });
    ranked.sort_by_key(|&(position, _)| position);
    let left_out = diagnostics.len() - ranked.len();
    (ranked.into_iter().map(|(_, diagnostic)| diagnostic).collect(), left_out)
}
