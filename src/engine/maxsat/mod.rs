//! Core-guided MaxSAT on the SAT solver: exact, and strong where a linear relaxation is weak, as it is
//! when goals share their subgoals.

mod oll;

pub use self::oll::Oll;
use super::agenda::Attempt;
use super::backends::sat::SatOracle;
use super::bounds::Bounds;
use super::improve::Reader;
use super::oracle::Oracle;
use super::verdict::{Solution, Stop, Verdict, Why};
use crate::lower::Linear;

/// The steps for each check that would make a core smaller or worth more: about 200 conflicts.
const POLISHING_STEPS: u64 = 40_000;
/// A longer check is made in slices of so many steps, between which the search can end.
const SLICE: u64 = 1_000_000;

/// Searches until it has a proof, or has taken its steps.
pub fn solve(attempt: &Attempt) -> Result<Verdict, Stop> {
    let mut oracle = match SatOracle::new(attempt.part.query(), &attempt.solver.budget) {
        Ok(oracle) => oracle,
        Err(why) => return Ok(Verdict::Declined(why)),
    };
    let verdict = minimize(attempt, &mut oracle);
    attempt.solver.odometer.add(oracle.steps());
    verdict
}

/// Minimizes the objectives one after another, on one solver.
fn minimize(attempt: &Attempt, oracle: &mut SatOracle) -> Result<Verdict, Stop> {
    let Attempt { part, brief, .. } = attempt;
    if !oracle.check_within(&[], attempt.steps())? {
        return Ok(Verdict::Infeasible);
    }
    let last_step = attempt.steps().unwrap_or(u64::MAX);
    let mut reporter = brief.reporter();
    // A good solution seldom speeds up a proof, but a gap needs one.
    let mut reader = brief.tolerance.and(Reader::of(attempt));
    let mut best = oracle.values()?;
    for (level, objective) in part.objectives.iter().enumerate() {
        let mut bounds = Bounds::new(level, objective, best);
        let mut cores = Oll::new(&mut bounds, Some(POLISHING_STEPS));
        while !objective.terms.is_empty() && !cores.is_done() {
            if oracle.steps() > last_step
                || cores.step(oracle, &mut bounds, Some(SLICE)) == Err(Stop::OutOfTime)
            {
                return Ok(bounds.left_open(Why::Stopped));
            }
            if let Some(found) = reader.as_mut().and_then(|reader| reader.news(oracle.steps())) {
                let is_as_good =
                    |earlier: &Linear| earlier.value(&found) == earlier.value(&bounds.best);
                if part.objectives[..level].iter().all(is_as_good) {
                    bounds.offer(found);
                }
            }
            if bounds.is_within(brief.tolerance) {
                return Ok(bounds.left_open(Why::WithinGap));
            }
            reporter.report(|| bounds.left_open(Why::Stopped));
        }
        best = bounds.best;
    }
    Ok(Verdict::Optimal(Solution::exact(best)))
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
