//! A linear program by HiGHS's simplex method, for its multipliers alone.

use std::ffi::{c_char, c_int, c_void};

use highs::{HighsModelStatus, RowProblem, Sense};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};

use crate::engine::backends::{LinearProgram, Multipliers};
use crate::engine::budget::Budget;

/// The simplex iterations after which a program counts as too hard.
const MOST_ITERATIONS: i32 = 100_000;

/// `None` unless HiGHS found an optimum.
pub fn solve(program: &LinearProgram, budget: &Budget) -> Option<Multipliers> {
    let mut problem = RowProblem::new();
    let mut columns = vec![problem.add_column(1.0, f64::NEG_INFINITY..)];
    columns.extend((1..program.columns).map(|_| problem.add_column(0.0, 0.0..=1.0)));
    for row in &program.rows {
        let factors = row.terms.iter().map(|&(column, factor)| (columns[column], factor));
        problem.add_row(..=row.bound, factors);
    }
    let mut model = problem.try_optimise(Sense::Minimise).ok()?;
    let time = budget.remaining().map_or(f64::INFINITY, |time| time.as_secs_f64());
    model.try_set_option("time_limit", time).ok()?;
    model.try_set_option("threads", 1).ok()?;
    model.try_set_option("presolve", "off").ok()?;
    model.try_set_option("simplex_iteration_limit", MOST_ITERATIONS).ok()?;
    // The rows come scaled, and Devex pricing halves the time where some are long.
    _ = model.try_set_option("simplex_scale_strategy", 0);
    _ = model.try_set_option("simplex_dual_edge_weight_strategy", 1);
    // SAFETY: the budget outlives the solve, the only time at which HiGHS calls back.
    unsafe {
        let budget = std::ptr::from_ref(budget).cast_mut().cast();
        highs_sys::Highs_setCallback(model.as_mut_ptr(), Some(on_interrupt_check), budget);
        highs_sys::Highs_startCallback(
            model.as_mut_ptr(),
            highs_sys::kHighsCallbackSimplexInterrupt,
        );
    }
    let solved = model.try_solve().ok()?;
    if solved.status() != HighsModelStatus::Optimal {
        return None;
    }
    let solution = solved.get_solution();
    Some(Multipliers {
        optimum: solved.objective_value(),
        of_rows: solution.dual_rows().iter().map(|dual| (-dual).max(0.0)).collect(),
        iterations: solved.simplex_iteration_count() as u64,
    })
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
        assert!(solve(&program, &budget).is_some());
        budget.cancel();
        assert!(solve(&program, &budget).is_none());
    }
}
