//! What the solver found wrong, as diagnostics on the user's own lines.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Subject;
use super::tracks::Tracks;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Why;
use crate::model::{
    Claim, Expect, Mode, NodeId, Objective, Realization, Rule, ScenarioId, SymbolId, Term, TermId,
};
use crate::reason::{Conflict, Judgement, Outcome, Repair, Status};
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::{Expectation, Mark, Relation, Sense};
use crate::words::{abridged, counted, listed};

/// The most linking refinements shown with a conflict.
const MOST_LINKS: usize = 12;
/// The most names whose values are given with a counterexample.
const MOST_VALUES: usize = 8;

impl Subject<'_> {
    /// "the model", or "scenario `X`".
    pub fn title(&self) -> String {
        match self.setting.scenario {
            ScenarioId::TOP_LEVEL => "the model".into(),
            index => format!("scenario `{}`", self.setting.model.scenarios[index].name),
        }
    }

    /// The error for a setting without a realization, on the rules of its conflict.
    pub fn unrealizable(&self, conflict: &Conflict) -> Diagnostic {
        let reason = match conflict.rules.len() {
            1 => "this rule can never hold".into(),
            count => format!("these {} cannot all hold", counted(count, "rule")),
        };
        let message = format!("{} is unrealizable: {reason}", self.title());
        self.with_conflict(Diagnostic::new(Code::Unrealizable, message), conflict, None)
    }

    /// Adds a label for each rule of a conflict, and for the refinements that link them.
    pub fn with_conflict(
        &self,
        mut diagnostic: Diagnostic,
        conflict: &Conflict,
        also: Option<NodeId>,
    ) -> Diagnostic {
        let model = self.setting.model;
        // The rule written last is the likeliest to be the new one, so it is the main place.
        let mut rules: Vec<&Rule> = conflict.rules.iter().collect();
        rules.sort_by_key(|rule| (rule.instance, std::cmp::Reverse(rule.span)));
        for rule in rules {
            diagnostic = match rule.span {
                Some(span) => diagnostic.label(span, self.rule_meaning(rule)),
                None => diagnostic.note(format!(
                    "`{}` was given outside the file",
                    unquoted(&self.rule_text(rule))
                )),
            };
        }
        let links = conflict.links(model, also);
        for &way in links.iter().take(MOST_LINKS) {
            diagnostic = diagnostic.label(
                model.nodes[way].span,
                format!("a way to satisfy `{}`", model.label(model.target(way))),
            );
        }
        if links.len() > MOST_LINKS {
            diagnostic = diagnostic.note(format!(
                "{} link these rules too",
                counted(links.len() - MOST_LINKS, "more refinement")
            ));
        }
        if conflict.minimal {
            diagnostic
        } else {
            diagnostic
                .note("time ran out before this set was minimal: some rules may not be needed")
        }
    }

    /// What a rule demands, as a label on its line: "`A` excludes `B`".
    pub fn rule_meaning(&self, rule: &Rule) -> String {
        let name = |node| format!("`{}`", self.setting.model.label(node));
        match rule.claim {
            Claim::Mandatory(node) => format!("{} is mandatory", name(node)),
            Claim::Mark(node, Mark::Assert) => format!("{} is asserted", name(node)),
            Claim::Mark(node, _) => format!("{} is denied", name(node)),
            Claim::Relation(Relation::Conflicts, a, b) => {
                format!("{} excludes {}", name(a), name(b))
            }
            Claim::Relation(Relation::Mutual | Relation::Binds, a, b) => {
                format!("{} goes with {}", name(a), name(b))
            }
            Claim::Relation(_, a, b) => format!("{} brings {} with it", name(a), name(b)),
            Claim::Prerequisite { node, when: true, .. } => format!("{} needs this", name(node)),
            Claim::Prerequisite { node, .. } => format!("doing without {} needs this", name(node)),
            Claim::Exclusive { node, .. } => {
                format!("at most one way to satisfy {} may hold", name(node))
            }
            Claim::Constraint(_) => self
                .copy_of(rule)
                .map_or("this must hold".into(), |copy| format!("this must hold in `{copy}`")),
        }
    }

    /// An outcome in a few words: "Weight -65, cost 0", or "cost is unbounded".
    pub fn gist(&self, outcome: &Outcome) -> String {
        self.gist_within(outcome, 4)
    }

    /// The same, with so many points of a front.
    pub fn gist_within(&self, outcome: &Outcome, most: usize) -> String {
        let items = &self.setting.objective.items;
        match (outcome.status, &outcome.realizations[..]) {
            (Status::Unbounded | Status::Unattained, _) => self.without_optimum(outcome),
            (Status::Unknown, _) => "out of time".into(),
            (status, []) => status.as_str().into(),
            (status, _) if items.is_empty() => status.as_str().into(),
            (Status::Optimal, [only]) => self.scores(only),
            (_, [only]) => format!("{} (the best so far)", self.scores(only)),
            (_, several) => {
                let points = several.iter().map(|point| format!("({})", self.scores(point)));
                let caveat = if outcome.stopped { " (so far)" } else { "" };
                format!("{}{caveat}", abridged(points, most))
            }
        }
    }

    /// What is settled of each item: "cost 0, x is unbounded". A `lex` ends at the first without an optimum.
    fn without_optimum(&self, outcome: &Outcome) -> String {
        let Objective { items, mode, .. } = &self.setting.objective;
        let last = outcome
            .open
            .first()
            .filter(|_| *mode == Mode::Lex)
            .map_or(items.len(), |open| open.level + 1);
        let parts = items[..last].iter().enumerate().filter_map(|(index, item)| {
            let name = item.label();
            Some(match outcome.open_at(index).map(|open| (open.why, &open.bound)) {
                Some((Why::Stopped, _)) => return None,
                Some((_, Some(bound))) => {
                    format!("{name} approaches {bound}, and never reaches it")
                }
                Some((_, None)) => format!("{name} is unbounded"),
                None => {
                    let best =
                        outcome.realizations.get(if *mode == Mode::Each { index } else { 0 })?;
                    format!("{name} {}", best.value(item.term))
                }
            })
        });
        Vec::from_iter(parts).join(", ")
    }

    /// "drop `assert A` (file:3)".
    pub fn repair_text(&self, repair: &Repair) -> String {
        format!("drop {}", abridged(repair.rules.iter().map(|rule| self.rule_with_place(rule)), 6))
    }

    /// A warning on the objective, if it has no optimum.
    pub fn no_optimum(&self, outcome: &Outcome) -> Option<Diagnostic> {
        let open = outcome.open.iter().find(|open| open.why != Why::Stopped)?;
        let side = if self.setting.objective.items[open.level].sense == Sense::Minimize {
            "lower"
        } else {
            "upper"
        };
        let help = if open.why == Why::Unbounded {
            format!("give its `var`s a {side} bound")
        } else {
            "use `<=` or `>=` for `<` or `>`".into()
        };
        let message = format!("there is no optimum: {}", self.gist(outcome));
        let warning = Diagnostic::new(Code::NoOptimum, message).help(help);
        Some(match self.setting.objective.span {
            Some(span) => warning.label(span, ""),
            None => warning,
        })
    }

    /// The error for an expectation that fails.
    pub fn failure(&self, expect: &Expect, judgement: &Judgement) -> Option<Diagnostic> {
        let failed = |why: &str| {
            let scope = if self.setting.scenario == ScenarioId::TOP_LEVEL {
                String::new()
            } else {
                format!(" in {}", self.title())
            };
            Diagnostic::new(Code::ExpectationFailed, format!("this expectation fails{scope}"))
                .label(expect.span, why)
        };
        Some(match judgement {
            Judgement::Holds | Judgement::Unknown => return None,
            Judgement::NoOptimum(status) => failed(&format!(
                "there is no optimal realization: the objective is {}",
                status.as_str()
            )),
            Judgement::Unrealizable(conflict) => {
                self.with_conflict(failed("there is no realization"), conflict, None)
            }
            Judgement::Impossible(conflict) => {
                self.with_conflict(failed("no realization has this"), conflict, None)
            }
            Judgement::Counterexample(example) => {
                let (why, formula) = match expect.claim {
                    Expectation::Optimal(formula) => {
                        ("an optimal realization breaks this", Some(formula))
                    }
                    Expectation::Always(formula) => ("a realization breaks this", Some(formula)),
                    _ => ("there is a realization", None),
                };
                let values =
                    formula.map_or(Vec::new(), |formula| self.named_values(example, formula));
                let mut error = failed(why);
                if !values.is_empty() {
                    error = error.note(format!("there, {}", listed(&values, "and")));
                }
                error.note(format!("the counterexample: {}", self.sketch(example)))
            }
        })
    }

    /// The values of the names that a formula uses.
    fn named_values(&self, realization: &Realization, formula: TermId) -> Vec<String> {
        let model = self.setting.model;
        let named =
            model.symbols.iter_enumerated().filter_map(|(id, symbol)| Some((symbol.term?, id)));
        let names: FxHashMap<TermId, SymbolId> = named.collect();
        let mut values = Vec::new();
        let mut stack = vec![formula];
        let mut seen = FxHashSet::default();
        while values.len() < MOST_VALUES
            && let Some(term) = stack.pop()
        {
            if !seen.insert(term) {
                continue;
            }
            if let Some(&symbol) = names.get(&term) {
                let value = match model.terms[term] {
                    Term::Node(_) => state(realization.holds(term)).into(),
                    _ => self.value(realization, term),
                };
                values.push(format!("`{}` is {value}", model.symbol_label(symbol)));
            } else {
                let operands: Vec<TermId> = model.terms[term].operands().collect();
                stack.extend(operands.into_iter().rev());
            }
        }
        values
    }

    /// A realization in one line: its tasks and assumptions.
    pub fn sketch(&self, realization: &Realization) -> String {
        let tracks = Tracks::new(self.setting.model);
        let is_satisfied = |node| realization.satisfies(node);
        let chosen = tracks.telling().filter_map(|track| tracks.dated(track, is_satisfied));
        let names = abridged(chosen, 30);
        if names.is_empty() { "nothing is satisfied".into() } else { names }
    }
}

/// "satisfied" or "denied".
pub fn state(satisfied: bool) -> &'static str {
    if satisfied { "satisfied" } else { "denied" }
}
