//! Lists every optimal realization, or every minimal one.
//!
//! Elimination's tables give the ties directly. Elsewhere each that is found gets a blocking clause,
//! and the search goes on.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::optimize::Optimum;
use super::solve::Which;
use super::{Outcome, Reasoner, Status};
use crate::engine::{Engine, Front, Proof, Stop, Values, Verdict, Why};
use crate::lower::{Linear, Lit};
use crate::model::{Mode, Realization};
use crate::number::Number;

/// The steps that the oracle gets to find one more tie, before optimizing again takes over.
const STEPS_PER_TIE: u64 = 2_000_000;

/// Why a list ended early.
enum Cut {
    Limit,
    Time,
}

impl From<Stop> for Cut {
    fn from(_: Stop) -> Self {
        Self::Time
    }
}

/// Takes each solution.
type Sink<'a> = &'a mut dyn FnMut(&Reasoner, &[Number]) -> Result<(), Cut>;

impl Reasoner<'_> {
    /// Gives each optimal realization to `show` as it is found. The outcome holds none of them.
    pub fn list(
        &mut self,
        which: Which,
        mut show: impl FnMut(Realization) -> ControlFlow<()>,
    ) -> Outcome {
        // Under `each`, one realization can belong to several optima.
        let may_repeat = self.setting.objective.mode == Mode::Each;
        let leaves = self.leaves();
        let mut seen = FxHashSet::default();
        let mut room = which.limit.unwrap_or(usize::MAX);
        let mut sink = |reasoner: &Reasoner, values: &[Number]| {
            if may_repeat && !seen.insert(other_states(&leaves, values)) {
                return Ok(());
            }
            room = room.checked_sub(1).ok_or(Cut::Limit)?;
            show(reasoner.realize(values)).continue_value().ok_or(Cut::Limit)
        };
        let mut outcome;
        let listed = if self.setting.objective.mode == Mode::Pareto {
            // What is minimal depends on the whole front.
            let front =
                self.front(&[], which.limit.filter(|_| !which.minimal).unwrap_or(usize::MAX));
            outcome = self.summarize_front(&front);
            self.list_front(&front, which, &mut sink)
        } else {
            let optima = self.optima();
            outcome = self.summarize(&optima);
            self.list_optima(optima.list, &outcome, which, &mut sink)
        };
        outcome.stopped |= matches!(listed, Err(Cut::Time));
        outcome.limited |= matches!(listed, Err(Cut::Limit));
        outcome
    }

    fn list_optima(
        &mut self,
        mut optima: Vec<Optimum>,
        outcome: &Outcome,
        which: Which,
        sink: Sink,
    ) -> Result<(), Cut> {
        if outcome.stopped || !matches!(outcome.status, Status::Optimal | Status::Realizable) {
            optima.iter_mut().try_for_each(|best_so_far| {
                self.present(best_so_far);
                sink(self, &best_so_far.solution.values)
            })
        } else if which.minimal {
            self.list_minimal(&optima, sink)
        } else {
            optima.iter().try_for_each(|optimum| self.list_ties(optimum, sink))
        }
    }

    /// Where ties, or minimal ones, cannot be told, it lists one for each point and counts as cut short.
    fn list_front(&mut self, front: &Front, which: Which, sink: Sink) -> Result<(), Cut> {
        if front.is_stopped || front.is_limited && which.minimal || front.points.is_empty() {
            for point in &front.points {
                sink(self, &self.lean_solution(front, point, &[]))?;
            }
            return if front.points.is_empty() { Ok(()) } else { Err(Cut::Time) };
        }
        if which.minimal {
            let optima =
                Vec::from_iter(front.points.iter().map(|point| self.optimum_at(front, point)));
            return self.list_minimal(&optima, sink);
        }
        // Under a limit each point keeps its row, and ties share those that are left.
        let mut spare_rows = which.limit.unwrap_or(usize::MAX).saturating_sub(front.points.len());
        let mut ending = Ok(());
        for point in &front.points {
            let mut rows = spare_rows + 1;
            let mut has_more = false;
            let mut within_rows = |reasoner: &Reasoner, values: &[Number]| {
                has_more = rows == 0;
                rows = rows.checked_sub(1).ok_or(Cut::Limit)?;
                sink(reasoner, values)
            };
            // The gates of one point would only slow down the next.
            let circuit = self.lowering.circuit.clone();
            let optimum = self.optimum_at(front, point);
            let listed = self.list_ties(&optimum, &mut within_rows);
            self.lowering.circuit = circuit;
            if has_more {
                ending = listed;
            } else {
                listed?;
            }
            spare_rows = rows;
        }
        ending
    }

    fn list_ties(&mut self, optimum: &Optimum, sink: Sink) -> Result<(), Cut> {
        if let Some(ties) = self.ties_of(optimum) {
            for mut values in ties.all() {
                self.solver.budget.check()?;
                self.problem().complete(&mut values);
                sink(self, &values)?;
            }
            return Ok(());
        }
        let leaves = self.leaves();
        sink(self, &optimum.solution.values)?;
        let mut blocking = vec![other_states(&leaves, &optimum.solution.values)];
        // What took floating point to find once would take an oracle too long to find again.
        if optimum.solution.proof == Proof::Exact
            && self.list_by_oracle(optimum, &mut blocking, sink)?
        {
            return Ok(());
        }
        let mut unlisted =
            Vec::from_iter(blocking.into_iter().map(|clause| self.lowering.circuit.or(clause)));
        while let Some(tie) = self.tie_with(optimum, &unlisted)? {
            sink(self, &tie.values)?;
            unlisted.push(self.lowering.circuit.or(other_states(&leaves, &tie.values)));
        }
        Ok(())
    }

    /// Lists ties for as long as an oracle finds them quickly, and says whether that was all.
    fn list_by_oracle(
        &mut self,
        optimum: &Optimum,
        blocking: &mut Vec<Vec<Lit>>,
        sink: Sink,
    ) -> Result<bool, Cut> {
        let leaves = self.leaves();
        let as_good = self.as_good_as(optimum);
        let required = self.rules_and(&as_good);
        let mut oracle = self.solver.oracle(self.query(&required, &[]));
        blocking.iter().for_each(|clause| oracle.add_clause(clause));
        let has_alternative = self.solver.engine == Engine::Auto && !optimum.items.is_empty();
        loop {
            let values: Values =
                match oracle.check_within(&[], has_alternative.then_some(STEPS_PER_TIE)) {
                    Ok(true) => oracle.solution_of(self.problem())?,
                    Ok(false) => return Ok(true),
                    Err(Stop::OutOfSteps) => return Ok(false),
                    Err(stop) => return Err(stop.into()),
                };
            sink(self, &values)?;
            let clause = other_states(&leaves, &values);
            oracle.add_clause(&clause);
            blocking.extend(has_alternative.then_some(clause));
        }
    }

    fn as_good_as(&mut self, optimum: &Optimum) -> Vec<Lit> {
        [self.scoring_as(optimum), optimum.within.clone()].concat()
    }

    /// The optimal realization with the fewest unrefined elements that contains none listed so far is minimal.
    fn list_minimal(&mut self, optima: &[Optimum], sink: Sink) -> Result<(), Cut> {
        let leaves = self.leaves();
        let mut required = Vec::new();
        // One optimum is kept by optimizing again, and several by a constraint.
        let mut objectives = Vec::new();
        let mut best = Vec::new();
        if let ([only], Mode::Lex) = (optima, self.setting.objective.mode) {
            objectives.clone_from(&self.objectives);
            best = self.scores_of(only);
        } else {
            required.push(self.as_good_as_any(optima));
        }
        objectives.push(Linear::count(leaves.iter().copied()));
        loop {
            let found = match self.best(&required, &objectives) {
                // What has no optimum is worse than the one that there is.
                Verdict::Feasible(_, open) if open.why != Why::Stopped => None,
                verdict => verdict.optimum()?,
            };
            let Some(found) = found.filter(|found| {
                self.query(&[], &objectives).scores(&found.values).starts_with(&best)
            }) else {
                return Ok(());
            };
            sink(self, &found.values)?;
            let satisfied = leaves.iter().copied().filter(|leaf| leaf.holds(&found.values));
            required.push(!self.lowering.circuit.and(satisfied));
        }
    }

    fn as_good_as_any(&mut self, optima: &[Optimum]) -> Lit {
        let mut classes = Vec::new();
        for optimum in optima {
            let as_good = self.as_good_as(optimum);
            classes.push(self.lowering.circuit.and(as_good));
        }
        self.lowering.circuit.or(classes)
    }
}

/// For each literal, the one that says that its state differs from that in these values.
fn other_states(lits: &[Lit], values: &[Number]) -> Vec<Lit> {
    lits.iter().map(|lit| lit.is(!lit.holds(values))).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::reason::testing::{ask, satisfied};

    #[test]
    fn all_has_the_supersets_and_minimal_does_not() {
        // The `var` takes the list from the tables to the oracle.
        for more in ["", "var x: bool;"] {
            let text =
                format!("task A; task B; task C; constraint A or B and C; minimize 0; {more}");
            let listed = |minimal| {
                ask(&text, |reasoner, model| {
                    let mut found = Vec::new();
                    reasoner.list(Which { all: true, minimal, ..Which::default() }, |one| {
                        found.push(one);
                        ControlFlow::Continue(())
                    });
                    let names = BTreeSet::from_iter(found.iter().map(|one| satisfied(model, one)));
                    assert_eq!(names.len(), found.len());
                    Vec::from_iter(names)
                })
            };
            assert_eq!(listed(false), ["A", "A B", "A B C", "A C", "B C"]);
            assert_eq!(listed(true), ["A", "B C"]);
        }
    }
}
