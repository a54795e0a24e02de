//! Core-guided MaxSAT on the SAT solver: exact, and strong where a linear relaxation is weak, as it is
//! when goals share their subgoals.

mod oll;

use std::sync::atomic::{AtomicU64, Ordering};

pub use self::oll::{Oll, Tactics};
use super::backends::sat::SatOracle;
use super::bounds::Bounds;
use super::oracle::Oracle;
use super::solver::Attempt;
use super::verdict::{Solution, Stop, Verdict, Why};
use crate::fault::joined;

/// The steps for each check that would make a core smaller or worth more: about 200 conflicts.
const POLISHING_STEPS: u64 = 40_000;
/// A longer check is made in slices of so many steps, between which the search can end.
const SLICE: u64 = 1_000_000;

/// One search.
pub fn solve(attempt: &Attempt) -> Result<Verdict, Stop> {
    let last_step = AtomicU64::new(attempt.steps().unwrap_or(u64::MAX));
    Ok(Search { attempt, last_step: &last_step, later_first: false }.run().verdict)
}

/// A portfolio of two searches. The luck of the first few cores can make one many times slower.
///
/// The proof with fewer steps wins, whichever ends first on the clock, so every run has the same answer.
pub fn solve_on_two_cores(attempt: &Attempt) -> Result<Verdict, Stop> {
    if attempt.part.query().is_decision() {
        return solve(attempt);
    }
    let last_step = AtomicU64::new(attempt.steps().unwrap_or(u64::MAX));
    let search = |later_first| Search { attempt, last_step: &last_step, later_first }.run();
    let mut ends = std::thread::scope(|scope| {
        let second = scope.spawn(|| search(true));
        [search(false), joined(second)]
    });
    ends.sort_by_key(|end| (!end.verdict.is_proof(), end.steps));
    let [winner, other] = ends;
    Ok(winner.verdict.with(&other.verdict, attempt.part.query()))
}

struct Search<'a> {
    attempt: &'a Attempt<'a>,
    /// The steps after which to give up. A proof lowers it to its own.
    last_step: &'a AtomicU64,
    later_first: bool,
}

struct End {
    verdict: Verdict,
    steps: u64,
}

impl Search<'_> {
    fn run(&self) -> End {
        let mut oracle =
            match SatOracle::new(self.attempt.part.query(), &self.attempt.solver.budget) {
                Ok(oracle) => oracle,
                Err(why) => return End { verdict: Verdict::Declined(why), steps: 0 },
            };
        let verdict = self.minimize(&mut oracle).unwrap_or_else(Verdict::Stopped);
        let steps = oracle.steps();
        if verdict.is_proof() {
            self.last_step.fetch_min(steps, Ordering::Relaxed);
        }
        End { verdict, steps }
    }

    /// Minimizes the objectives one after another, on one solver.
    fn minimize(&self, oracle: &mut SatOracle) -> Result<Verdict, Stop> {
        let budget = &self.attempt.solver.budget;
        if !oracle.check_within(&[], self.attempt.steps())? {
            return Ok(Verdict::Infeasible);
        }
        let tactics = Tactics { polishing: Some(POLISHING_STEPS), later_first: self.later_first };
        let mut best = oracle.values()?;
        for (level, objective) in self.attempt.part.objectives.iter().enumerate() {
            let mut bounds = Bounds::new(level, objective, best);
            let mut cores = Oll::new(&mut bounds, tactics);
            while !objective.terms.is_empty() && !cores.is_done() {
                if oracle.steps() > self.last_step.load(Ordering::Relaxed)
                    || cores.step(oracle, &mut bounds, Some(SLICE)) == Err(Stop::OutOfTime)
                {
                    return Ok(bounds.left_open(Why::Stopped));
                }
                budget.report(bounds.progress());
            }
            best = bounds.best;
        }
        Ok(Verdict::Optimal(Solution::exact(best)))
    }
}

#[cfg(test)]
mod tests {
    use crate::engine::testing::*;
    use crate::engine::{Effort, Method, Solver, Verdict, Why};

    #[test]
    fn a_clique_is_covered_by_all_but_its_dearest_corner() {
        assert_eq!(optimum(&solver_with(&["MaxSAT"]), &clique_cover(&[3, 9, 4, 1, 5, 8])), [21]);
    }

    #[test]
    fn a_later_objective_chooses_among_all_the_optima_of_an_earlier_one() {
        for (second, least) in [([1, 2, 1, 2], 2), ([2, 1, 2, 1], 2), ([-5, 1, 9, 1], 2)] {
            let mut part = cycle_cover(&[1; 4]);
            part.objectives.push(weighted(&second));
            assert_eq!(optimum(&solver_with(&["MaxSAT"]), &part), [2, least]);
        }
    }

    #[test]
    fn with_few_steps_the_optimum_lies_between_the_bound_and_the_best() {
        let part = clique_cover(&Vec::from_iter(1..=30));
        let method = Method::new("hurried", Effort::Steps(1000), super::solve);
        let verdict = Solver { methods: [method].into(), ..solver_with(&[]) }.solve(part.query());
        let Verdict::Feasible(best, open) = verdict else { panic!("{verdict}") };
        assert_eq!(open.why, Why::Stopped);
        let range = open.bound.unwrap()..=part.objectives[0].value(&best.values);
        assert!(range.start().is_positive() && range.contains(&number(435)), "{range:?}");
    }
}
