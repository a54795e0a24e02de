//! Branch and cut by HiGHS, in floating point. Its solutions are checked exactly; its "nothing is
//! better" is passed on as a numeric proof; and its "infeasible" is left for another method to prove.

mod call;
mod grids;
mod lns;
mod safety;
mod search;
mod stages;

use highs::HighsModelStatus;

use self::safety::{DELICATE_FACTOR, is_safe, largest_factor};
use self::search::{Goal, Search};
use self::stages::{Stage, stages};
use crate::engine::presolve::Part;
use crate::engine::solver::Attempt;
use crate::engine::verdict::{Open, Proof, Solution, Stop, Values, Verdict};
use crate::lower::Milp;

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

/// Like [`solve`], if the linear relaxation alone gives as high a bound as the earlier methods found.
///
/// Where it gives less, branching has far to go, and core-guided search does better.
pub fn solve_if_tight(attempt: &Attempt) -> Result<Verdict, Stop> {
    let Verdict::Feasible(known, Open { level, bound: Some(bound), .. }) = attempt.known else {
        return Ok(Verdict::Declined("there is no bound to compare with"));
    };
    let part = attempt.part;
    let mut milp = match linear_form(part) {
        Ok(milp) => milp,
        Err(why) => return Ok(Verdict::Declined(why)),
    };
    for proved in &part.objectives[..*level] {
        milp.rows.push(proved.over(&proved.value(&known.values)));
    }
    let stages = stages(&milp, &part.objectives[*level..=*level]);
    let Some([stage]) = stages.as_deref() else {
        return Ok(Verdict::Declined(NO_BOUNDS));
    };
    let search = Search { part, milp: &milp, stage, presolves: true, goal: Goal::Relaxation };
    let relaxation = search.run(None, &[], &attempt.solver.budget);
    if stage.bound(relaxation.bound) < *bound {
        return Ok(Verdict::Declined("the relaxation's bound is below that of the cores"));
    }
    solve(attempt)
}

/// Minimizes the objectives in as few stages as floating point allows, from the best known solution.
pub fn solve(attempt: &Attempt) -> Result<Verdict, Stop> {
    let part = attempt.part;
    let budget = &attempt.solver.budget;
    let mut milp = match linear_form(part) {
        Ok(milp) => milp,
        Err(why) => return Ok(Verdict::Declined(why)),
    };
    let Some(stages) = stages(&milp, &part.objectives) else {
        return Ok(Verdict::Declined(NO_BOUNDS));
    };
    if !stages.iter().all(|stage| is_safe(&milp, &stage.sum)) {
        return Ok(Verdict::Declined(TOO_LARGE));
    }
    let is_decision = part.query().is_decision();
    let is_delicate =
        !is_decision && milp.rows.iter().any(|row| largest_factor(row) > DELICATE_FACTOR);
    let ways: &[bool] = if is_delicate { &[true, false] } else { &[true] };

    let mut best: Option<Values> = attempt.known.solution().map(|known| known.values.clone());
    for stage in &stages {
        for &presolves in ways {
            let search = Search { part, milp: &milp, stage, presolves, goal: Goal::Proof };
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
            if run.status == HighsModelStatus::ReachedTimeLimit || budget.is_spent() {
                return Ok(unproved(values.clone(), stage, run.bound));
            }
            return Ok(Verdict::Declined("its optimum is lost in rounding"));
        }
        milp.rows.extend(best.iter().map(|values| stage.sum.over(&stage.sum.value(values))));
    }
    Ok(Verdict::Optimal(numeric(best.expect("there is at least one stage"))))
}

const NO_BOUNDS: &str = "a `var` has no range that is sure to hold an optimum";
const TOO_LARGE: &str = "its numbers are not safe in floating point";

/// The part as inequalities that a float holds safely, or why it has none.
fn linear_form(part: &Part) -> Result<Milp, &'static str> {
    let grids = grids::grids(part).ok_or(NO_BOUNDS)?;
    let milp = Milp::new(&part.problem, &part.objectives, &grids);
    let milp = milp.map_err(|_| "a comparison is strict or has no bounds")?;
    if milp.rows.iter().all(|row| is_safe(&milp, row)) { Ok(milp) } else { Err(TOO_LARGE) }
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
        fn all_corners<const BOUND: i64>(_: &Attempt) -> Result<Verdict, Stop> {
            let open = Open::stopped(0, Some(number(BOUND)));
            Ok(Verdict::Feasible(Solution::exact(vec![number(1); 7]), open))
        }
        // Half of each of six corners covers the clique, and five whole ones are needed.
        let is_proved_after = |run| {
            let methods = [
                Method::new("cores", Effort::Steps(1), run),
                Method::new("HiGHS", Effort::Unlimited, super::solve_if_tight),
            ];
            let solver = Solver { methods: methods.into(), ..solver_with(&[]) };
            solver.solve(clique_cover(&[1; 6]).query()).is_proof()
        };
        assert!(is_proved_after(all_corners::<3>));
        assert!(!is_proved_after(all_corners::<4>));
    }
}
