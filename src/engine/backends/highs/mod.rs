//! Branch and cut by HiGHS, in floating point. Its solutions are checked exactly; its "nothing is
//! better" is passed on as a numeric proof; and its "infeasible" is left for another method to prove.

mod call;
mod grids;
pub mod lp;
#[cfg(all(windows, target_env = "gnu"))]
mod mingw;
mod program;
mod safety;
mod search;
mod shape;
mod stages;
mod watch;

use highs::HighsModelStatus;

use self::call::{Presolve, Purpose};
use self::program::{HeavyRows, Program};
use self::safety::{DELICATE_FACTOR, is_safe, largest_factor};
use self::search::{End, LOST, Search, numeric, unproved};
use self::shape::Budgets;
use self::stages::{Stage, stages};
use self::watch::Goal;
use crate::engine::agenda::Attempt;
use crate::engine::improve::Reader;
use crate::engine::verdict::{Open, Solution, Stop, Values, Verdict};

/// The simplex iterations of a trial: about a second's work on a small kernel.
const TRIAL_ITERATIONS: i64 = 20_000;
/// The steps that the second core gets before HiGHS starts: for each variable, and at most.
const SHORT_HEAD_START: u64 = 500;
const LONG_HEAD_START: u64 = 6_000;
const LONGEST_HEAD_START: u64 = 12_000_000;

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
    search(attempt, Purpose::Alone, &|_| Goal::Proof)
}

/// Like [`solve`], for a small neighbourhood of a solution, where HiGHS's own heuristics do not pay.
pub fn improve(attempt: &Attempt) -> Result<Verdict, Stop> {
    search(attempt, Purpose::Neighbourhood, &|_| Goal::Proof)
}

fn solve_if_ahead_after(attempt: &Attempt, iterations: i64) -> Result<Verdict, Stop> {
    let Some(Open { level, bound: Some(bound), .. }) = attempt.known.open() else {
        return Ok(Verdict::Declined("there is no bound to compare with"));
    };
    search(attempt, Purpose::Alone, &|stage| {
        if stage.level == *level {
            Goal::ProofIfAhead { iterations, bound: stage.on_sum(bound) }
        } else {
            Goal::Proof
        }
    })
}

fn search(
    attempt: &Attempt,
    purpose: Purpose,
    goal: &dyn Fn(&Stage) -> Goal,
) -> Result<Verdict, Stop> {
    attempt.solver.budget.check()?;
    let mut known = attempt.known.clone();
    for heavy_rows in [HeavyRows::Rounded, HeavyRows::InDigits] {
        if known.is_proof() {
            return Ok(known);
        }
        match search_in_stages(attempt, heavy_rows, known, purpose, goal) {
            Ok(End::With(verdict)) => return Ok(verdict),
            Ok(End::Misled(verdict)) => known = verdict.concluded(attempt.part.query(), None),
            Err(why) => {
                attempt.solver.budget.check()?;
                return Ok(Verdict::Declined(why));
            }
        }
    }
    Ok(Verdict::Declined(LOST))
}

/// The error says why HiGHS declines.
fn search_in_stages(
    attempt: &Attempt,
    heavy_rows: HeavyRows,
    mut known: Verdict,
    mut purpose: Purpose,
    goal: &dyn Fn(&Stage) -> Goal,
) -> Result<End, &'static str> {
    let Attempt { part, brief, .. } = attempt;
    let query = part.query();
    let mut program = Program::new(part, heavy_rows)?;
    let first_open = known.open().map_or(0, |open| open.level);
    if let Some(best) = known.solution() {
        for proved in &part.objectives[..first_open] {
            program.hold(proved.over(&proved.value(&best.values)));
        }
    }
    let stages = stages(&mut program, first_open).ok_or(NO_BOUNDS)?;
    let milp = &program.milp;
    let sums = stages.iter().map(|stage| &stage.sum);
    if !milp.rows.iter().chain(sums).all(|sum| is_safe(milp, sum)) {
        return Err("its numbers are not safe in floating point");
    }
    let is_delicate = milp.rows.iter().any(|row| largest_factor(row) > DELICATE_FACTOR);
    let mut ways = vec![shape::presolve_for(&part.problem, milp)];
    ways.extend((is_delicate && !query.is_decision()).then_some(Presolve::Off));
    if let Some(found) = first_finding(attempt, program.budgets) {
        known = Verdict::found(found).with(&known, query);
        purpose = Purpose::Helped;
    }

    for stage in &stages {
        for &presolve in &ways {
            let goal = goal(stage);
            let search = Search { attempt, program: &program, stage, presolve, purpose, goal };
            let run = search.run(known.solution().map(|best| &best.values[..]));
            let is_misled = search.may_be_misled(run.status);
            let Some(best) = run.values else {
                let none = "it found no solution, which proves nothing";
                return if is_misled { Ok(End::Misled(known)) } else { Err(none) };
            };
            if query.is_decision() {
                return Ok(End::With(Verdict::Optimal(Solution::exact(best))));
            }
            // The sum is a whole number, so a bound within 1 of it is a proof.
            let gap = stage.sum.value(&program.carries.after(&best)).to_f64() - run.bound;
            let is_sound = gap > -0.999;
            let bound = if is_sound { run.bound } else { f64::NEG_INFINITY };
            known = unproved(best, stage, bound).with(&known, query);
            if run.status == HighsModelStatus::Optimal && is_sound && gap < 0.999 {
                continue;
            }
            return search.end_without_proof(run.status, known);
        }
        if !stage.is_whole_objective() && known.is_within(query, brief.tolerance) {
            return Ok(End::With(known));
        }
        let best = program.carries.after(&known.solution().expect("the stage is proved").values);
        if !stage.is_whole_objective() {
            // The next digit means nothing unless this one is held exactly.
            program.heavy_rows = HeavyRows::InDigits;
        }
        program.hold(stage.sum.over(&stage.sum.value(&best)));
    }
    let best = known.solution().expect("there is at least one stage");
    Ok(End::With(Verdict::Optimal(numeric(best.values.clone()))))
}

/// Waits for a solution from the second core. HiGHS gains most from one that it has before it branches.
fn first_finding(attempt: &Attempt, budgets: Budgets) -> Option<Values> {
    let per_variable = if matches!(budgets, Budgets::None | Budgets::One) {
        SHORT_HEAD_START
    } else {
        LONG_HEAD_START
    };
    let head_start = (per_variable * attempt.part.size() as u64).min(LONGEST_HEAD_START);
    let odometer = &attempt.solver.odometer;
    attempt.brief.findings.filter(|_| attempt.part.problem.is_boolean())?;
    odometer.add(head_start.saturating_sub(odometer.steps()));
    Reader::of(attempt)?.news(0)
}

const NO_BOUNDS: &str = "a `var` has no range that is sure to hold an optimum";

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
    fn numbers_that_a_float_would_round_are_taken_digit_by_digit() {
        let highs = solver_with(&["HiGHS"]);
        assert_eq!(optimum(&highs, &cycle_cover(&[(1 << 60) + 1, 1 << 60, 3])), [(1 << 60) + 3]);
        let weights = [(1 << 59) + 1, 1 << 59, (1 << 59) - 1];
        assert_eq!(optimum(&highs, &knapsack(&[9, 8, 2], &weights, 1 << 60)), [-11]);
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
