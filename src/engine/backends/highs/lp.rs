//! Linear programs, by HiGHS's simplex method.

use std::ffi::{c_char, c_int, c_void};

use highs::{HighsModelStatus, Model, RowProblem, Sense, SolvedModel};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};

use super::program::{Form, HeavyRows, Program};
use super::safety::is_safe;
use super::shape::Pace;
use super::stages::stages;
use crate::engine::backends::{LinearProgram, Multipliers, Relaxed};
use crate::engine::budget::Budget;
use crate::engine::presolve::Part;
use crate::engine::verdict::Open;

/// The simplex iterations after which a program counts as too hard.
const MOST_ITERATIONS: u64 = 100_000;

/// `None` unless HiGHS found an optimum.
pub fn solve(program: &LinearProgram, iterations: u64, budget: &Budget) -> Option<Multipliers> {
    let mut problem = RowProblem::new();
    let mut columns = vec![problem.add_column(1.0, f64::NEG_INFINITY..)];
    columns.extend((1..program.columns).map(|_| problem.add_column(0.0, 0.0..=1.0)));
    for row in &program.rows {
        let factors = row.terms.iter().map(|&(column, factor)| (columns[column], factor));
        problem.add_row(..=row.bound, factors);
    }
    let mut model = problem.try_optimise(Sense::Minimise).ok()?;
    model.try_set_option("presolve", "off").ok()?;
    // The rows come scaled, and Devex pricing halves the time where some are long.
    _ = model.try_set_option("simplex_scale_strategy", 0);
    _ = model.try_set_option("simplex_dual_edge_weight_strategy", 1);
    let solved = optimum(model, iterations.min(MOST_ITERATIONS), budget)?;
    let solution = solved.get_solution();
    Some(Multipliers {
        optimum: solved.objective_value(),
        of_rows: solution.dual_rows().iter().map(|dual| (-dual).max(0.0)).collect(),
        iterations: solved.simplex_iteration_count() as u64,
    })
}

/// A part's linear relaxation, if HiGHS solves that within so many steps.
pub fn relax(part: &Part, steps: u64, budget: &Budget) -> Option<Relaxed> {
    let mut program = Program::new(part, HeavyRows::Rounded).ok()?;
    let stage = stages(&mut program, 0)?.into_iter().next()?;
    let milp = &program.milp;
    if !milp.rows.iter().chain([&stage.sum]).all(|sum| is_safe(milp, sum)) {
        return None;
    }
    let per_iteration = Pace::of(milp).per_plain_iteration;
    let problem = program.in_floats(&stage.sum, Form::Relaxed)?;
    let mut model = problem.try_optimise(Sense::Minimise).ok()?;
    model.try_set_option("presolve", "off").ok()?;
    let solved = optimum(model, steps / per_iteration, budget)?;
    let solution = solved.get_solution();
    // The simplex method ends within a tolerance for each column.
    let error = 1e-6 * milp.columns.len() as f64;
    Some(Relaxed {
        values: solution.columns().into(),
        reduced_costs: solution.dual_columns().into(),
        open: Open::stopped(stage.level, Some(stage.bound(solved.objective_value() - error))),
        steps: per_iteration * solved.simplex_iteration_count() as u64,
    })
}

fn optimum(mut model: Model, iterations: u64, budget: &Budget) -> Option<SolvedModel> {
    let time = budget.remaining().map_or(f64::INFINITY, |time| time.as_secs_f64());
    model.try_set_option("time_limit", time).ok()?;
    model.try_set_option("threads", 1).ok()?;
    model
        .try_set_option("simplex_iteration_limit", i32::try_from(iterations).unwrap_or(i32::MAX))
        .ok()?;
    // SAFETY: the budget outlives the solve, the only time at which HiGHS calls back.
    unsafe {
        let budget = std::ptr::from_ref(budget).cast_mut().cast();
        highs_sys::Highs_setCallback(model.as_mut_ptr(), Some(on_interrupt_check), budget);
        highs_sys::Highs_startCallback(
            model.as_mut_ptr(),
            highs_sys::kHighsCallbackSimplexInterrupt,
        );
    }
    model.try_solve().ok().filter(|solved| solved.status() == HighsModelStatus::Optimal)
}

/// HiGHS's own time limit knows nothing of Ctrl-C.
unsafe extern "C" fn on_interrupt_check(
    _: c_int,
    _: *const c_char,
    _: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    budget: *mut c_void,
) {
    // SAFETY: HiGHS passes a reply that is valid or null, and `budget` is the one that `solve` gave it.
    if let (Some(reply), Some(budget)) =
        unsafe { (reply.as_mut(), budget.cast::<Budget>().as_ref()) }
    {
        reply.user_interrupt = budget.is_spent().into();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::backends::Inequality;

    #[test]
    fn a_program_ends_when_its_budget_is_cancelled() {
        let rows = (1..20).map(|column| Inequality {
            terms: vec![(0, -1.0), (column, 1.0), (column % 19 + 1, -2.0)],
            bound: -(column as f64),
        });
        let program = LinearProgram { columns: 20, rows: rows.collect() };
        let budget = Budget::default();
        assert!(solve(&program, u64::MAX, &budget).is_some());
        budget.cancel();
        assert!(solve(&program, u64::MAX, &budget).is_none());
    }
}
