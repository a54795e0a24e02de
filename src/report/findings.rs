//! What the solver found wrong, as diagnostics on the user's own lines.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Subject;
use super::front::Front;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Why;
use crate::model::tracks::Tracks;
use crate::model::{Expect, Mode, Objective, Realization, ScenarioId, SymbolId, Term, TermId};
use crate::reason::{Judgement, Outcome, Repair, Status};
use crate::syntax::tree::{Expectation, Sense};
use crate::words::{abridged, listed};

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

    /// An outcome in a few words: "Weight -65, cost 0", or "cost is unbounded".
    pub fn gist(&self, outcome: &Outcome) -> String {
        self.gist_within(outcome, 4)
    }

    /// The same, with so many realizations. A longer front, or a part of one, is given by its ranges.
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
                if self.setting.objective.mode == Mode::Pareto {
                    let front = Front::new(*self, outcome);
                    if several.len() > most || !front.is_whole() {
                        return front.gist();
                    }
                }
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
            let title = self.setting.model.rule_title(expect.span);
            let title = title.map_or(String::new(), |title| format!(": {title}"));
            let message = format!("this expectation fails{scope}{title}");
            let error = Diagnostic::new(Code::ExpectationFailed, message).label(expect.span, why);
            let Some(row) = expect.row else { return error };
            let cells = self.cells_in_words(row, expect.span);
            let cells = cells.map_or(String::new(), |cells| format!(" ({cells})"));
            error.label(
                self.cell_span(self.origin(row, expect.span)),
                format!("for this row{cells}"),
            )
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
    pub(super) fn named_values(&self, realization: &Realization, formula: TermId) -> Vec<String> {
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
        if names.is_empty() { "one with nothing satisfied".into() } else { names }
    }
}

/// "satisfied" or "denied".
pub fn state(satisfied: bool) -> &'static str {
    if satisfied { "satisfied" } else { "denied" }
}
