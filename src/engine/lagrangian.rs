//! Lagrangian relaxation, for a part that is narrow but for one long limit, such as a budget over all tasks.
//!
//! With a multiplier on the limit's excess in place of the limit, elimination gives an exact lower
//! bound, and for each variable its reduced cost: what its other state would add to that bound. Most
//! add too much, and reduced-cost fixing keeps them as they are. The few that are left go to the
//! other methods.

use super::agenda::Attempt;
use super::elimination::{Eliminated, Elimination, Packing, eliminate, values_of};
use super::presolve::components;
use super::query::Query;
use super::solver::{Effort, Method};
use super::verdict::{Open, Proof, Solution, Stop, Values, Verdict};
use super::wishes::Brief;
use crate::lower::{Gate, Linear, Lit, Problem};
use crate::number::Number;

/// Elimination runs many times here, so it must be quick.
const WIDEST: usize = 12;
/// The variables of each state that are left free in the search for a first good solution.
const FREE_AT_FIRST: usize = 60;

/// Solves a part with a long limit.
pub fn solve(attempt: &Attempt) -> Result<Verdict, Stop> {
    let Some(relaxed) = Relaxed::new(attempt, attempt.solver.long_limit) else {
        return Ok(Verdict::Declined("it has no long limit"));
    };
    let cost = Packing::sum_of(&attempt.part.objectives);
    let leanest = match relaxed.eliminate(&[relaxed.excess.clone(), cost.clone()], WIDEST)? {
        Ok(tables) => relaxed.best_of(&*tables),
        Err(_) => return Ok(Verdict::Declined(TOO_WIDE)),
    };
    let Some(best) = leanest.filter(|values| relaxed.fits(values)) else {
        return Ok(Verdict::Infeasible);
    };
    let mut search = Search { relaxed, cost, best, bound: None };
    Ok(match search.run() {
        Ok(Some(proof)) => Verdict::Optimal(Solution { proof, ..Solution::exact(search.best) }),
        Ok(None) => Verdict::Declined(TOO_WIDE),
        Err(_) => search.unproved(search.best.clone()),
    })
}

/// Proves that a limit is below the least that the rest allows, which Z3 is slow to do.
pub fn refute(attempt: &Attempt) -> Result<Verdict, Stop> {
    if attempt.known.solution().is_some() {
        return Ok(Verdict::Declined("a solution is known"));
    }
    let Some(relaxed) = Relaxed::new(attempt, 0) else {
        return Ok(Verdict::Declined("it has no limit"));
    };
    let excess = std::slice::from_ref(&relaxed.excess);
    let Ok(tables) = relaxed.eliminate(excess, attempt.solver.widest)? else {
        return Ok(Verdict::Declined(TOO_WIDE));
    };
    Ok(match relaxed.best_of(&*tables) {
        Some(leanest) if relaxed.fits(&leanest) => {
            Verdict::Declined("its longest limit can be kept")
        }
        _ => Verdict::Infeasible,
    })
}

const TOO_WIDE: &str = "it is wide even without its longest limit";

/// A part without its longest limit.
struct Relaxed<'a> {
    attempt: &'a Attempt<'a>,
    rest: Problem,
    /// The limit holds if this is at most zero.
    excess: Linear,
}

impl<'a> Relaxed<'a> {
    /// `None` if the part has no limit of so many terms.
    fn new(attempt: &'a Attempt<'a>, terms: usize) -> Option<Self> {
        let problem = &attempt.part.problem;
        let limits = problem.gates.iter().enumerate().filter_map(|(index, gate)| match gate {
            Gate::AtMost { out: Lit::TRUE, row } if row.terms.len() >= terms => Some((index, row)),
            _ => None,
        });
        let (index, row) = limits.max_by_key(|(_, row)| row.terms.len())?;
        let mut rest = problem.clone();
        rest.gates.remove(index);
        Some(Self { attempt, rest, excess: row.linear() })
    }

    fn eliminate(&self, objectives: &[Linear], widest: usize) -> Result<Elimination, Stop> {
        let budget = &self.attempt.solver.budget;
        budget.check()?;
        eliminate(&self.rest, objectives, widest, budget)
    }

    fn best_of(&self, tables: &dyn Eliminated) -> Option<Values> {
        tables.best().map(|states| values_of(&states[..self.rest.sorts.len()]))
    }

    fn fits(&self, values: &[Number]) -> bool {
        !self.excess.value(values).is_positive()
    }
}

/// The search for the optimum, once a solution within the limit is known.
struct Search<'a> {
    relaxed: Relaxed<'a>,
    /// The objectives as one sum.
    cost: Linear,
    /// The best solution within the limit.
    best: Values,
    /// No solution within the limit has a lower `cost`.
    bound: Option<Number>,
}

/// What it adds to the bound to leave a literal; `None` if it cannot be left.
struct ReducedCost {
    lit: Lit,
    adds: Option<Number>,
}

impl Search<'_> {
    /// Makes `best` optimal; `None` if the tables turn out too large.
    fn run(&mut self) -> Result<Option<Proof>, Stop> {
        let cheapest_first = [self.cost.clone(), self.relaxed.excess.clone()];
        let Ok(tables) = self.relaxed.eliminate(&cheapest_first, WIDEST)? else { return Ok(None) };
        let mut beyond = self.solution_in(&*tables);
        if self.relaxed.fits(&beyond) {
            self.best = beyond;
            return Ok(Some(Proof::Exact));
        }
        let Some(tables) = self.solve_dual(&mut beyond)? else { return Ok(None) };
        self.fill_from(&beyond);
        let reduced_costs = self.reduced_costs(&*tables)?;

        // A better solution leaves less room, so a small search for one makes the proof's search smaller.
        if !self.room().is_negative() {
            // Its proof is not used, so the tries for an exact one are left out.
            let is_no_try = |method: &Method| !matches!(method.effort, Effort::Steps(_));
            self.improve(&all_but_nearest(&reduced_costs), is_no_try)?;
        }
        let room = self.room();
        if room.is_negative() {
            return Ok(Some(Proof::Exact));
        }
        let Attempt { part, brief, .. } = self.relaxed.attempt;
        if self.unproved(self.best.clone()).is_within(part.query(), brief.tolerance) {
            return Err(Stop::OutOfSteps);
        }
        let fixed =
            reduced_costs.iter().filter(|cost| cost.adds.as_ref().is_none_or(|adds| *adds > room));
        self.improve(&Vec::from_iter(fixed.map(|cost| cost.lit)), |_| true).map(Some)
    }

    /// Finds the multiplier with the highest bound, by cutting planes, and gives its tables.
    ///
    /// `best` and `beyond` lie on either side of the limit. The multiplier at which they cost the same
    /// is the one, once nothing costs less at it.
    fn solve_dual(&mut self, beyond: &mut Values) -> Result<Option<Box<dyn Eliminated>>, Stop> {
        let excess = &self.relaxed.excess;
        loop {
            let saving = &self.cost.value(&self.best) - &self.cost.value(beyond);
            let overrun = &excess.value(beyond) - &excess.value(&self.best);
            let lagrangian = self.cost.plus(&(&saving / &overrun), excess);
            let Ok(tables) = self.relaxed.eliminate(std::slice::from_ref(&lagrangian), WIDEST)?
            else {
                return Ok(None);
            };
            let found = self.solution_in(&*tables);
            let least = lagrangian.value(&found);
            if least == lagrangian.value(&self.best) {
                self.bound = Some(least);
                return Ok(Some(tables));
            }
            if self.relaxed.fits(&found) { self.best = found } else { *beyond = found }
        }
    }

    fn solution_in(&self, tables: &dyn Eliminated) -> Values {
        self.relaxed.best_of(tables).expect("the best so far is a solution")
    }

    /// Takes as much of `beyond` as fits. Where the two differ in places that share no gate, each place
    /// may come from either, and the result is still optimal at the multiplier.
    fn fill_from(&mut self, beyond: &[Number]) {
        let Relaxed { rest, excess, .. } = &self.relaxed;
        let places = components(rest, |var| self.best[var] != beyond[var]);
        let mut adds = vec![Number::ZERO; places.len()];
        for (var, factor) in &excess.terms {
            adds[places[*var]] += &(factor * &(&beyond[*var] - &self.best[*var]));
        }
        let mut total = excess.value(&self.best);
        let mut is_taken = vec![false; places.len()];
        for (place, adds) in adds.iter().enumerate() {
            if !(&total + adds).is_positive() {
                total += adds;
                is_taken[place] = true;
            }
        }
        for var in (0..places.len()).filter(|&var| is_taken[places[var]]) {
            self.best[var] = beyond[var].clone();
        }
    }

    /// The reduced costs of the states in `best`, least first.
    fn reduced_costs(&self, tables: &dyn Eliminated) -> Result<Vec<ReducedCost>, Stop> {
        let prices = tables.prices(&self.relaxed.attempt.solver.budget)?;
        let mut costs = Vec::new();
        for (var, value) in self.best.iter().enumerate().skip(1) {
            let state = !value.is_zero();
            let adds = prices[var][usize::from(!state)].as_ref().map(|amounts| amounts[0].clone());
            costs.push(ReducedCost { lit: Lit::of(var).is(state), adds });
        }
        costs.sort_by_key(|cost| (cost.adds.is_none(), cost.adds.clone()));
        Ok(costs)
    }

    /// The most that a better solution than `best` can be above the bound.
    fn room(&self) -> Number {
        let bound = self.bound.as_ref().expect("the dual is solved");
        &(&self.cost.value(&self.best) - &self.cost.unit()) - bound
    }

    /// Solves the part with some literals kept, and says what "nothing there is better" rests on.
    fn improve(&mut self, kept: &[Lit], methods: fn(&Method) -> bool) -> Result<Proof, Stop> {
        let attempt = self.relaxed.attempt;
        // A bound on what is left says nothing of the solutions that the kept literals rule out.
        let listener = |news: Verdict| {
            if let Some((listener, found)) = attempt.brief.listener.zip(news.solution()) {
                listener(self.unproved(found.values.clone()));
            }
        };
        let brief =
            Brief { listener: attempt.brief.listener.and(Some(&listener)), ..Brief::default() };
        let query = Query { required: kept, ..attempt.part.query() };
        let verdict = attempt.solve_afresh(query, brief, methods);
        if let Some(found) = verdict.solution()
            && self.cost.value(&found.values) < self.cost.value(&self.best)
        {
            self.best.clone_from(&found.values);
        }
        Ok(verdict.optimum()?.map_or(Proof::Exact, |found| found.proof))
    }

    /// A solution, with the bound.
    fn unproved(&self, best: Values) -> Verdict {
        let objectives = &self.relaxed.attempt.part.objectives;
        let best = Solution::exact(best);
        let mut levels = (0..objectives.len()).filter(|&level| !objectives[level].terms.is_empty());
        let Some(level) = levels.next() else { return Verdict::Optimal(best) };
        // A bound on several objectives together says nothing simple of the first.
        let steps = self.bound.as_ref().filter(|_| levels.next().is_none());
        let first = &objectives[level];
        let bound = steps.map(|steps| &(&steps.ceil() * &first.unit()) + &first.constant);
        Verdict::Feasible(best, Open::stopped(level, bound))
    }
}

/// All the literals but the first few of each sign.
fn all_but_nearest(reduced_costs: &[ReducedCost]) -> Vec<Lit> {
    let free = FREE_AT_FIRST.min((reduced_costs.len() + 1) / 4);
    let lits = || reduced_costs.iter().map(|cost| cost.lit);
    let positive = lits().filter(|lit| lit.is_positive()).skip(free);
    let negative = lits().filter(|lit| !lit.is_positive()).skip(free);
    positive.chain(negative).collect()
}

#[cfg(test)]
mod tests {
    use crate::engine::testing::*;
    use crate::engine::{Open, Solver, Verdict};
    use crate::lower::{Gate, Lit, Row};

    const GAINS: [i64; 6] = [60, 100, 120, 8, 9, 5];
    const WEIGHTS: [i64; 6] = [10, 20, 30, 11, 12, 13];

    #[test]
    fn the_best_ratios_do_not_make_the_best_knapsack() {
        let solver = Solver { long_limit: 0, ..solver_with(&["Lagrangian relaxation", "Z3"]) };
        assert_eq!(optimum(&solver, &knapsack(&GAINS, &WEIGHTS, 50)), [-220]);
    }

    #[test]
    fn alone_it_has_the_bound_of_the_fractional_knapsack() {
        let solver = Solver { long_limit: 0, ..solver_with(&["Lagrangian relaxation"]) };
        let verdict = solver.solve(knapsack(&GAINS, &WEIGHTS, 50).query());
        assert_eq!(verdict.open(), Some(&Open::stopped(0, Some(number(-240)))));
    }

    #[test]
    fn no_cover_of_nine_corners_has_four() {
        let mut part = cycle_cover(&[1; 9]);
        let row = Box::new(Row::new(&weighted(&[1; 9]).over(&number(4)), false));
        part.problem.gates.push(Gate::AtMost { out: Lit::TRUE, row });
        assert!(matches!(
            solver_with(&["limit bounding"]).solve(part.query()),
            Verdict::Infeasible
        ));
    }
}
