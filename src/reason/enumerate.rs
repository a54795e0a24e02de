//! Lists every optimal realization, or every minimal one.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::optimize::Optimum;
use super::{Outcome, Reasoner, Status, scores};
use crate::engine::Stopped;
use crate::lower::{Linear, Lit};
use crate::model::{Mode, Realization};
use crate::number::Number;

/// Which realizations to list.
#[derive(Clone, Copy)]
pub struct Listing {
    /// Only those whose satisfied set contains no other's.
    pub minimal: bool,
    pub limit: usize,
}

/// Why a list ended early.
enum Cut {
    Limit,
    Time,
}

impl From<Stopped> for Cut {
    fn from(_: Stopped) -> Self {
        Self::Time
    }
}

/// Takes each solution.
type Sink<'a> = &'a mut dyn FnMut(&Reasoner, &[Number]) -> Result<(), Cut>;

impl Reasoner<'_> {
    /// Gives each realization to `show` as it is found. The outcome holds none of them.
    pub fn list(
        &mut self,
        listing: Listing,
        mut show: impl FnMut(Realization) -> ControlFlow<()>,
    ) -> Outcome {
        let mut optima = self.optima(usize::MAX);
        let mut outcome = self.summarize(&optima);
        // Under `each`, one realization can belong to several optima.
        let may_repeat = optima.list.len() > 1;
        let (leaves, mut seen, mut count) = (self.leaves(), FxHashSet::default(), 0);
        let mut sink = |reasoner: &Reasoner, values: &[Number]| {
            if may_repeat
                && !seen.insert(leaves.iter().map(|leaf| leaf.holds(values)).collect::<Vec<_>>())
            {
                return Ok(());
            }
            count += 1;
            if count > listing.limit || show(reasoner.realize(values)).is_break() {
                Err(Cut::Limit)
            } else {
                Ok(())
            }
        };
        let is_proved =
            !outcome.stopped && matches!(outcome.status, Status::Optimal | Status::Realizable);
        let listed = match listing.minimal {
            _ if !is_proved => optima.list.iter_mut().try_for_each(|optimum| {
                self.present(optimum);
                sink(self, &optimum.solution.values)
            }),
            true => self.list_minimal(&optima.list, &mut sink),
            false => optima.list.iter().try_for_each(|optimum| self.list_ties(optimum, &mut sink)),
        };
        outcome.stopped |= matches!(listed, Err(Cut::Time));
        outcome.limited = matches!(listed, Err(Cut::Limit));
        outcome
    }

    fn list_ties(&mut self, optimum: &Optimum, sink: Sink) -> Result<(), Cut> {
        if let Some(tables) = optimum.tables.as_ref().filter(|_| self.setting.model.vars.is_empty())
        {
            for values in tables.solutions(&self.lowering.circuit.problem) {
                self.solver.budget.check()?;
                sink(self, &values)?;
            }
            return Ok(());
        }
        let leaves = self.leaves();
        let differs = |values: &[Number]| {
            leaves.iter().map(|leaf| leaf.is(!leaf.holds(values))).collect::<Vec<_>>()
        };
        let (mut next, mut earlier) = (Some(optimum.solution.values.clone()), Vec::new());
        if !optimum.solution.exact {
            // What took HiGHS to find once would take Z3 too long to find again.
            while let Some(values) = next {
                sink(self, &values)?;
                earlier.push(self.lowering.circuit.or(differs(&values)));
                next = self.tie_with(optimum, &earlier)?.map(|tie| tie.values);
            }
            return Ok(());
        }
        let as_good = self.as_good_as(optimum);
        let required = self.rules_and(&as_good);
        let mut oracle = self.solver.oracle(self.query(&required, &[]));
        while let Some(values) = next {
            sink(self, &values)?;
            oracle.add_clause(&differs(&values));
            next = if oracle.check(&[])? { Some(oracle.values()?) } else { None };
        }
        Ok(())
    }

    fn as_good_as(&mut self, optimum: &Optimum) -> Vec<Lit> {
        [self.scoring_as(optimum), optimum.within.clone()].concat()
    }

    /// The optimal realization with the fewest unrefined elements that contains none listed so far is minimal.
    fn list_minimal(&mut self, optima: &[Optimum], sink: Sink) -> Result<(), Cut> {
        let (leaves, mut required) = (self.leaves(), Vec::new());
        let (mut objectives, mut best) = (Vec::new(), Vec::new());
        match optima {
            [only] if self.setting.objective.mode == Mode::Lex => {
                (objectives, best) = (self.objectives.clone(), self.scores_of(only))
            }
            _ => {
                let classes: Vec<Vec<Lit>> =
                    optima.iter().map(|optimum| self.as_good_as(optimum)).collect();
                let classes: Vec<Lit> =
                    classes.into_iter().map(|class| self.lowering.circuit.and(class)).collect();
                required.push(self.lowering.circuit.or(classes));
            }
        }
        objectives.push(Linear::count(leaves.iter().copied()));
        while let Some(found) = self.best(&required, &objectives)? {
            if found.is_stopped() {
                return Err(Cut::Time);
            }
            if !scores(&objectives, &found.values).starts_with(&best) {
                break;
            }
            sink(self, &found.values)?;
            required.push(
                !self
                    .lowering
                    .circuit
                    .and(leaves.iter().copied().filter(|leaf| leaf.holds(&found.values))),
            );
        }
        Ok(())
    }
}
