//! Branch and cut by HiGHS, in floating point. Its solutions are checked exactly; its "nothing is
//! better" is passed on as a numeric proof; and its "infeasible" is left for another method to prove.

mod call;
mod grids;
mod lns;
pub mod lp;
#[cfg(all(windows, target_env = "gnu"))]
mod mingw;
mod safety;
mod search;
mod shape;
mod stages;

use highs::HighsModelStatus;

use self::call::{Goal, Presolve};
use self::safety::{DELICATE_FACTOR, is_safe, largest_factor};
use self::search::Search;
use self::stages::{Stage, stages};
use crate::engine::presolve::Part;
use crate::engine::solver::Attempt;
use crate::engine::verdict::{Open, Proof, Solution, Stop, Values, Verdict};
use crate::lower::Milp;

/// The simplex iterations of a trial: about a second's work on a small kernel.
const TRIAL_ITERATIONS: i64 = 20_000;
/// The steps that take as long as one simplex iteration.
const STEPS_PER_ITERATION: u64 = 800;

/// The version of the library that is linked in.
pub fn version() -> String {
    // SAFETY: these take no argument, and return constants.
    let [major, minor, patch] = unsafe {
        [
            highs_sys::Highs_versionMajor(),
            highs_sys::Highs_versionMinor(),
            highs_sys::Highs_versionPatch(),
        ]
    };
    format!("HiGHS {major}.{minor}.{patch}")
}

/// Like [`solve`], if the first linear relaxation, after HiGHS's presolve, is as strong as the known bound.
///
/// Where it is weaker, branching has far to go, and core-guided search tends to do better.
pub fn solve_if_tight(attempt: &Attempt) -> Result<Verdict, Stop> {
    solve_if_ahead_after(attempt, 1)
}

/// Like [`solve`], if it reaches the known bound with its cuts and a little branching.
pub fn solve_if_ahead(attempt: &Attempt) -> Result<Verdict, Stop> {
    solve_if_ahead_after(attempt, TRIAL_ITERATIONS)
}

/// Minimizes the objectives in as few stages as floating point allows, from the best known solution.
pub fn solve(attempt: &Attempt) -> Result<Verdict, Stop> {
    search(attempt, |_| Goal::Proof)
}

fn solve_if_ahead_after(attempt: &Attempt, iterations: i64) -> Result<Verdict, Stop> {
    let Some(Open { level, bound: Some(bound), .. }) = attempt.known.open() else {
        return Ok(Verdict::Declined("there is no bound to compare with"));
    };
    search(attempt, |stage| {
        if stage.level == *level {
            Goal::ProofIfAhead { iterations, bound: stage.on_sum(bound) }
        } else {
            Goal::Proof
        }
    })
}

fn search(attempt: &Attempt, goal: impl Fn(&Stage) -> Goal) -> Result<Verdict, Stop> {
    let part = attempt.part;
    let budget = &attempt.solver.budget;
    let mut milp = match linear_form(part) {
        Ok(milp) => milp,
        Err(why) => return Ok(Verdict::Declined(why)),
    };
    let mut best: Option<Values> = attempt.known.solution().map(|known| known.values.clone());
    let first_open = attempt.known.open().map_or(0, |open| open.level);
    for proved in &part.objectives[..first_open] {
        milp.rows.extend(best.iter().map(|values| proved.over(&proved.value(values))));
    }
    let Some(stages) = stages(&milp, &part.objectives, first_open) else {
        return Ok(Verdict::Declined(NO_BOUNDS));
    };
    let sums = stages.iter().map(|stage| &stage.sum);
    if !milp.rows.iter().chain(sums).all(|sum| is_safe(&milp, sum)) {
        return Ok(Verdict::Declined(TOO_LARGE));
    }
    let is_decision = part.query().is_decision();
    let is_delicate =
        !is_decision && milp.rows.iter().any(|row| largest_factor(row) > DELICATE_FACTOR);
    let mut ways = vec![shape::presolve_for(&part.problem, &milp)];
    if is_delicate {
        ways.push(Presolve::Off);
    }

    let most_iterations = attempt.steps().map(|steps| (steps / STEPS_PER_ITERATION) as i64);
    for stage in &stages {
        for &presolve in &ways {
            let search =
                Search { part, milp: &milp, stage, presolve, goal: goal(stage), most_iterations };
            let run = lns::beside(search, best.as_deref(), budget);
            best = run
                .values
                .iter()
                .cloned()
                .chain(best)
                .min_by_key(|found| part.query().scores(found));
            let Some(values) = &best else {
                budget.check()?;
                return Ok(Verdict::Declined("it found no solution, which proves nothing"));
            };
            if is_decision {
                return Ok(Verdict::Optimal(Solution::exact(values.clone())));
            }
            // The sum is a whole number, so a bound within 1 of it is a proof.
            let gap = (stage.sum.value(values).to_f64() - run.bound).abs();
            if run.status == HighsModelStatus::Optimal && gap < 0.999 {
                continue;
            }
            let is_out_of_steps =
                run.status == HighsModelStatus::ReachedInterrupt && search.goal == Goal::Proof;
            if run.status == HighsModelStatus::ReachedTimeLimit
                || is_out_of_steps
                || budget.is_spent()
            {
                return Ok(unproved(values.clone(), stage, run.bound));
            }
            return Ok(Verdict::Declined(match run.status {
                HighsModelStatus::ReachedInterrupt => "its bound is below that of the cores",
                _ => "its optimum is lost in rounding",
            }));
        }
        milp.rows.extend(best.iter().map(|values| stage.sum.over(&stage.sum.value(values))));
    }
    Ok(Verdict::Optimal(numeric(best.expect("there is at least one stage"))))
}

const NO_BOUNDS: &str = "a `var` has no range that is sure to hold an optimum";
const TOO_LARGE: &str = "its numbers are not safe in floating point";

/// The part as inequalities, or why it has none.
fn linear_form(part: &Part) -> Result<Milp, &'static str> {
    let grids = grids::grids(part).ok_or(NO_BOUNDS)?;
    Milp::new(&part.problem, &part.objectives, &grids)
        .map_err(|_| "a comparison is strict or has no bounds")
}

fn numeric(values: Values) -> Solution {
    Solution { proof: Proof::Numeric, ..Solution::exact(values) }
}

fn unproved(values: Values, stage: &Stage, bound: f64) -> Verdict {
    Verdict::Feasible(numeric(values), Open::stopped(stage.level, Some(stage.bound(bound))))
}

#[cfg(test)]
mod tests {
    use crate::engine::testing::*;
    use crate::engine::{Attempt, Effort, Method, Open, Proof, Solution, Solver, Stop, Verdict};
    use crate::lower::Lit;

    #[test]
    fn its_optimum_has_a_numeric_proof() {
        let part = knapsack(&[60, 100, 120, 50], &[10, 20, 30, 25], 50);
        let verdict = solver_with(&["HiGHS"]).solve(part.query());
        assert_eq!(verdict.solution().unwrap().proof, Proof::Numeric);
        assert_eq!(optimum(&solver_with(&["HiGHS"]), &part), [-220]);
    }

    #[test]
    fn it_takes_no_number_that_a_float_would_round() {
        let part = cycle_cover(&[1 << 60, (1 << 60) + 1, 3]);
        assert!(solver_with(&["HiGHS"]).solve(part.query()).solution().is_none());
    }

    #[test]
    fn it_leaves_a_weak_relaxation_to_the_cores() {
        fn all_corners<const BOUND: i64>(attempt: &Attempt) -> Result<Verdict, Stop> {
            let values = vec![number(1); attempt.part.problem.sorts.len()];
            Ok(Verdict::Feasible(Solution::exact(values), Open::stopped(0, Some(number(BOUND)))))
        }
        // Half of each corner covers the Petersen graph, and six of its ten are needed.
        let mut part = choices(&[10, 10, 10, 10, 10, 10, 10, 10, 10, 11]);
        for corner in 0..5 {
            for ends in [
                [corner, (corner + 1) % 5],
                [corner, corner + 5],
                [corner + 5, (corner + 2) % 5 + 5],
            ] {
                part.problem.gates.push(clause(&ends.map(|end| Lit::of(end + 1))));
            }
        }
        let is_proved_after = |run| {
            let methods = [
                Method::new("cores", Effort::Steps(1), run),
                Method::new("HiGHS", Effort::Unlimited, super::solve_if_tight),
            ];
            Solver { methods: methods.into(), ..solver_with(&[]) }.solve(part.query()).is_proof()
        };
        assert!(is_proved_after(all_corners::<50>));
        assert!(!is_proved_after(all_corners::<60>));
    }
}
