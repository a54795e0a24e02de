//! A core that is narrow but for one long limit, such as a budget over all tasks.
//!
//! With a price on the limit in place of the limit, elimination gives an exact bound, and for each
//! variable what its other state would add to that. Most add too much, and are fixed. The few that
//! are left go to the other engines.

use super::elimination::{Eliminated, Packing};
use super::parts::{Part, leaders};
use super::{Answer, Open, Query, Solution, Solver, Stopped, Why};
use crate::lower::{Gate, Linear, Lit, Problem};
use crate::number::Number;

/// Elimination runs many times here, so it must be quick.
const WIDEST: usize = 12;
/// The variables of each state that are left free in the search for a first good solution.
const FREE_AT_FIRST: usize = 60;

/// A core without its longest limit.
pub struct Relaxed<'a> {
    solver: Solver,
    core: &'a Part,
    rest: Problem,
    /// The limit holds if this is at most zero.
    excess: Linear,
}

type Values = Vec<Number>;

impl<'a> Relaxed<'a> {
    /// `None` if the core has no limit of so many terms.
    pub fn new(solver: &Solver, core: &'a Part, terms: usize) -> Option<Self> {
        let limits = core.problem.gates.iter().enumerate().filter_map(|(index, gate)| match gate {
            Gate::AtMost { out: Lit::TRUE, row } if row.terms.len() >= terms => Some((index, row)),
            _ => None,
        });
        let ((index, row), mut rest) =
            (limits.max_by_key(|(_, row)| row.terms.len())?, core.problem.clone());
        rest.gates.remove(index);
        Some(Self {
            solver: Solver { long_limit: usize::MAX, ..solver.clone() },
            core,
            rest,
            excess: row.linear(),
        })
    }

    /// Whether the limit is below the least that the rest allows, which Z3 is slow to prove.
    pub fn is_unreachable(&self) -> Result<bool, Stopped> {
        let tables = self.eliminate(vec![self.excess.clone()], self.solver.widest)?;
        Ok(tables
            .is_some_and(|tables| self.best_of(&*tables).is_none_or(|values| !self.fits(&values))))
    }

    fn eliminate(
        &self,
        objectives: Vec<Linear>,
        widest: usize,
    ) -> Result<Option<Box<dyn Eliminated>>, Stopped> {
        self.solver.budget.check()?;
        Solver { widest, ..self.solver.clone() }.eliminate(&Part {
            problem: self.rest.clone(),
            objectives,
            vars: Vec::new(),
        })
    }

    /// Without the variables that elimination adds.
    fn best_of(&self, tables: &dyn Eliminated) -> Option<Values> {
        tables.best().map(|states| Solution::of_states(&states[..self.rest.sorts.len()]).values)
    }

    fn fits(&self, values: &[Number]) -> bool {
        !self.excess.value(values).is_positive()
    }

    /// The core's answer; `None` if the rest is not narrow.
    pub fn solve(&self) -> Option<Answer> {
        let cost = Packing::sum_of(&self.core.objectives);
        let least = |objectives| {
            self.eliminate(objectives, WIDEST)
                .transpose()
                .map(|tables| tables.map(|tables| self.best_of(&*tables)))
        };
        Some(match least(vec![self.excess.clone(), cost.clone()])? {
            Ok(Some(within)) if self.fits(&within) => {
                match least(vec![cost.clone(), self.excess.clone()])? {
                    Ok(Some(cheapest)) if self.fits(&cheapest) => {
                        Ok(Some(Solution { values: cheapest, exact: true, open: None }))
                    }
                    Ok(beyond) => Ok(Some(self.between(&cost, within, beyond?)?)),
                    Err(Stopped) => Ok(Some(self.unproved(within, None))),
                }
            }
            other => other.map(|_| None),
        })
    }

    /// The optimum, from a solution within the limit and a cheaper one beyond it.
    fn between(&self, cost: &Linear, mut within: Values, mut beyond: Values) -> Option<Solution> {
        // The price at which the two cost the same is the best one, once nothing costs less at it.
        let (bound, tables) = loop {
            let price = &(&cost.value(&within) - &cost.value(&beyond))
                / &(&self.excess.value(&beyond) - &self.excess.value(&within));
            let priced = cost.plus(&price, &self.excess);
            let Ok(tables) = self.eliminate(vec![priced.clone()], WIDEST).transpose()? else {
                return Some(self.unproved(within, None));
            };
            match self.best_of(&*tables)? {
                found if priced.value(&found) == priced.value(&within) => {
                    break (priced.value(&found), tables);
                }
                found if self.fits(&found) => within = found,
                found => beyond = found,
            }
        };
        let mut best = self.filled(within, &beyond);
        let Ok(prices) = tables.prices(&self.solver.budget) else {
            return Some(self.unproved(best, Some(bound)));
        };
        // Each variable's state in `best`, which is as cheap as any at this price, by what leaving it adds.
        let leaving = |var: usize| {
            prices[var][usize::from(best[var].is_zero())].as_ref().map(|amounts| amounts[0].clone())
        };
        let mut states: Vec<(Option<Number>, Lit)> = (1..best.len())
            .map(|var| (leaving(var), Lit::of(var).is(!best[var].is_zero())))
            .collect();
        states.sort_by(|a, b| (a.0.is_none(), a).cmp(&(b.0.is_none(), b)));
        let mut passed = [0, 0];
        let far = states.iter().map(|state| state.1).filter(|lit| {
            passed[usize::from(lit.is_positive())] += 1;
            passed[usize::from(lit.is_positive())] > FREE_AT_FIRST.min(best.len() / 4)
        });
        let (mut kept, mut exact) = (Vec::from_iter(far), true);
        for is_proof in [false, true] {
            let room = &(&cost.value(&best) - &cost.unit()) - &bound;
            if room.is_negative() {
                break;
            }
            if is_proof {
                kept = states
                    .iter()
                    .filter(|state| state.0.as_ref().is_none_or(|adds| *adds > room))
                    .map(|state| state.1)
                    .collect();
            }
            let answer = self.solver.solve(Query { required: &kept, ..self.core.query() });
            let is_stopped = answer
                .as_ref()
                .map_or(true, |found| found.as_ref().is_some_and(Solution::is_stopped));
            if let Ok(Some(found)) = answer {
                self.core.problem.is_solved_by(&found.values).then_some(())?;
                exact = found.exact || !is_proof;
                best = std::cmp::min_by_key(best, found.values, |values| cost.value(values));
            }
            if is_stopped {
                return Some(self.unproved(best, Some(bound)));
            }
        }
        Some(Solution { values: best, exact, open: None })
    }

    /// `within`, with as much of `beyond` as fits. Where they differ in places that share no gate, each may come from either.
    fn filled(&self, mut within: Values, beyond: &[Number]) -> Values {
        let leaders = leaders(&self.rest, |var| within[var] != beyond[var]);
        let (mut adds, mut excess) = (vec![Number::ZERO; within.len()], self.excess.value(&within));
        self.excess.terms.iter().for_each(|(var, factor)| {
            adds[leaders[*var]] += &(factor * &(&beyond[*var] - &within[*var]))
        });
        let taken = Vec::from_iter(adds.iter().map(|adds| {
            Some(&excess + adds).filter(|sum| !sum.is_positive()).map(|sum| excess = sum).is_some()
        }));
        (0..within.len())
            .filter(|&var| taken[leaders[var]])
            .for_each(|var| within[var] = beyond[var].clone());
        within
    }

    /// A bound on several objectives together says nothing simple of the first.
    fn unproved(&self, values: Values, bound: Option<Number>) -> Solution {
        let open = self.core.objectives.iter().position(|sum| !sum.terms.is_empty()).map(|level| {
            let (sum, is_alone) = (
                &self.core.objectives[level],
                self.core.objectives[level + 1..].iter().all(|later| later.terms.is_empty()),
            );
            Open {
                level,
                why: Why::Stopped,
                bound: bound
                    .filter(|_| is_alone)
                    .map(|steps| &(&steps.ceil() * &sum.unit()) + &sum.constant),
            }
        });
        Solution { values, exact: true, open }
    }
}
