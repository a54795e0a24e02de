//! Z3, the reference: it can answer everything alone.
//!
//! Z3's own `Optimize` has given wrong answers, so every claim here rests on its plain solver. Two
//! searches take turns on each objective: core-guided search raises the lower bound, and descent asks
//! for better solutions. Each is fast where the other is slow.

mod descent;
mod encode;
mod oracle;
mod polyhedron;

use self::descent::{Descent, Step};
pub use self::oracle::Z3Oracle;
use crate::engine::agenda::Attempt;
use crate::engine::bounds::Bounds;
use crate::engine::maxsat::Oll;
use crate::engine::oracle::Oracle;
use crate::engine::solver::Effort;
use crate::engine::verdict::{Solution, Stop, Verdict, Why};
use crate::engine::wishes::Brief;
use crate::lower::Linear;

/// The steps of the first turn; each round doubles them.
const FIRST_TURN: u64 = 50_000;
/// One of Z3's steps takes as long as so many of another method's.
const COMMON_STEPS_PER_STEP: u64 = 16;
/// The most variables of a part whose optimum Z3 may well prove in a short try.
const SMALL_PART: usize = 150;
/// The same for a part without numbers to choose, on which the sweep or MaxSAT has failed already.
const SMALL_BOOLEAN_PART: usize = 60;

/// The version of the library that this process has loaded.
pub fn version() -> String {
    let version = z3::full_version();
    format!("Z3 {}", version.trim_start_matches("Z3 "))
}

/// Like [`solve`], for a part that is small or has no objective.
pub fn solve_if_small(attempt: &Attempt) -> Result<Verdict, Stop> {
    let part = attempt.part;
    let largest = if part.problem.is_boolean() { SMALL_BOOLEAN_PART } else { SMALL_PART };
    if part.size() >= largest && !part.query().is_decision() {
        return Ok(Verdict::Declined("it is too large"));
    }
    solve(attempt)
}

/// Like [`solve_if_small`], for a part that only Z3 can solve exactly, so that its start is worth the time.
pub fn solve_if_small_with_numbers(attempt: &Attempt) -> Result<Verdict, Stop> {
    if attempt.part.problem.is_boolean() {
        return Ok(Verdict::Declined("it has no numbers to choose"));
    }
    solve_if_small(attempt)
}

/// Minimizes the objectives one after another. A limit on the steps is for each of them.
pub fn solve(attempt: &Attempt) -> Result<Verdict, Stop> {
    attempt.solver.budget.check()?;
    let steps = match attempt.method.effort {
        Effort::Steps(own) => Some(own),
        _ => attempt.steps().map(|common| common / COMMON_STEPS_PER_STEP),
    };
    let mut oracle = Z3Oracle::new(attempt.part.query(), &attempt.solver.budget);
    if !oracle.check_within(&[], steps)? {
        return Ok(Verdict::Infeasible);
    }
    let mut best = oracle.values()?;
    let mut held = Vec::new();
    for (level, objective) in attempt.part.objectives.iter().enumerate() {
        if objective.terms.is_empty() {
            continue;
        }
        let mut bounds = Bounds::new(level, objective, best);
        if let Err(why) = minimize(&mut oracle, &mut bounds, &held, steps, attempt.brief) {
            return Ok(bounds.left_open(why));
        }
        held.push(objective.over(&bounds.upper));
        best = bounds.best;
    }
    Ok(Verdict::Optimal(Solution::exact(best)))
}

/// Finds the optimum and holds the oracle to it, or says why there is none.
///
/// Each of `held` is at most zero while an earlier objective keeps its optimum.
fn minimize(
    oracle: &mut Z3Oracle,
    bounds: &mut Bounds,
    held: &[Linear],
    limit: Option<u64>,
    brief: Brief,
) -> Result<(), Why> {
    let mut reporter = brief.reporter();
    let mut cores = oracle.is_boolean(bounds.objective).then(|| Oll::new(bounds, None));
    let mut descent = Descent::new(held);
    let mut steps = limit.unwrap_or(FIRST_TURN);
    loop {
        if let Some(cores) = &mut cores {
            let last_step = oracle.steps() + steps / 2;
            while oracle.steps() < last_step && cores.step(oracle, bounds, Some(steps)).is_ok() {
                if cores.is_done() {
                    return Ok(());
                }
            }
        }
        let last_step = oracle.steps() + steps / 2;
        while oracle.steps() < last_step {
            match descent.step(oracle, bounds, steps) {
                Ok(Step::Continues) => {}
                Ok(Step::Optimal) => return Ok(()),
                Ok(Step::NoOptimum(why)) => return Err(why),
                Err(_) => break,
            }
        }
        if bounds.is_within(brief.tolerance) {
            return Err(Why::WithinGap);
        }
        // Past what Z3 can count, a turn had no limit, and so Z3 gave up.
        if limit.is_some() || steps > u32::MAX.into() || oracle.budget.is_spent() {
            return Err(Why::Stopped);
        }
        reporter.report(|| bounds.left_open(Why::Stopped));
        steps *= 2;
    }
}

#[cfg(test)]
mod tests {
    use crate::engine::presolve::Part;
    use crate::engine::testing::*;
    use crate::engine::{Open, Why};
    use crate::lower::{Gate, Linear, Lit};
    use crate::model::Sort;
    use crate::number::Number;

    /// Minimizes a real `x` times a sign, where `x` is at least, or above, 3.
    fn from_three(sign: i64, strict: bool) -> Part {
        let mut part = choices(&[sign]);
        part.problem.sorts[1] = Sort::Real;
        let sum = Box::new(Linear::new(number(3), [(Lit::of(1), Number::from(-1))]));
        part.problem.gates.push(Gate::Compare { out: Lit::TRUE, sum, strict });
        part
    }

    #[test]
    fn sums_of_booleans_reach_their_optima() {
        let z3 = solver_with(&["Z3"]);
        assert_eq!(optimum(&z3, &clique_cover(&[3, 9, 4, 1, 5, 8])), [21]);
        assert_eq!(optimum(&z3, &knapsack(&[60, 100, 120], &[10, 20, 30], 50)), [-220]);
    }

    #[test]
    fn a_real_is_optimal_unattained_or_unbounded() {
        let z3 = solver_with(&["Z3"]);
        let open = |part: Part| z3.solve(part.query()).open().cloned();
        assert_eq!(optimum(&z3, &from_three(1, false)), [3]);
        let unattained = Open { level: 0, why: Why::Unattained, bound: Some(number(3)) };
        assert_eq!(open(from_three(1, true)), Some(unattained));
        let unbounded = Open { level: 0, why: Why::Unbounded, bound: None };
        assert_eq!(open(from_three(-1, false)), Some(unbounded));
    }
}
