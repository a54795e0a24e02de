//! One call of HiGHS.

use std::ffi::{c_char, c_int, c_void};

use highs::{HighsModelStatus, HighsSolutionStatus, Model, RowProblem, Sense};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};

use super::{Stage, largest};
use crate::engine::parts::Part;
use crate::engine::{Budget, Progress};
use crate::lower::{Column, Lit, Milp};
use crate::model::Sort;
use crate::number::Number;

/// On goal models these cost more than they gain: the rows are many and short, and the relaxation is tight.
const TURNED_OFF: [&str; 3] =
    ["mip_heuristic_run_feasibility_jump", "mip_heuristic_run_rins", "mip_allow_restart"];
const COUNTS: [(&str, i32); 2] = [("mip_pool_soft_limit", 1), ("mip_pscost_minreliable", 2)];

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub part: &'a Part,
    pub milp: &'a Milp,
    pub stage: &'a Stage,
}

pub struct Run {
    pub status: HighsModelStatus,
    /// The best solution, checked exactly.
    pub values: Option<Vec<Number>>,
    pub bound: f64,
}

impl Search<'_> {
    /// Minimizes the stage's sum while some literals are kept.
    pub fn run(self, start: Option<&[Number]>, kept: &[Lit], budget: &Budget) -> Run {
        let failed =
            Run { status: HighsModelStatus::SolveError, values: None, bound: f64::NEG_INFINITY };
        let Some(mut model) = self.model(kept).and_then(|model| self.configured(model, budget))
        else {
            return failed;
        };
        if let Some(start) = start {
            _ = model.try_set_solution(
                Some(&Vec::from_iter(start.iter().map(Number::to_f64))),
                None,
                None,
                None,
            );
        }
        let watch = Watch {
            budget,
            level: self.stage.level,
            scale: (&self.stage.step / &self.stage.place).to_f64(),
        };
        // SAFETY: `watch` outlives the solve, the only time at which HiGHS calls back.
        unsafe {
            highs_sys::Highs_setCallback(
                model.as_mut_ptr(),
                Some(on_interrupt_check),
                (&raw const watch).cast_mut().cast(),
            );
            highs_sys::Highs_startCallback(
                model.as_mut_ptr(),
                highs_sys::kHighsCallbackMipInterrupt,
            );
        }
        let Ok(solved) = model.try_solve() else { return failed };
        let has_solution = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
        Run {
            status: solved.status(),
            values: has_solution.then(|| self.exactly(solved.get_solution().columns())).flatten(),
            bound: solved.double_info_value(c"mip_dual_bound").unwrap_or(f64::NEG_INFINITY),
        }
    }

    /// The solution that floats round to, if it is one.
    fn exactly(self, floats: &[f64]) -> Option<Vec<Number>> {
        let on_grid = |(value, column): (&f64, &Column)| {
            let step = column.step.clone().filter(Number::is_positive).unwrap_or(Number::ONE);
            &step * &Number::from((value / step.to_f64()).round() as i64)
        };
        let mut values = floats.iter().zip(&self.milp.columns).map(on_grid).collect();
        self.part.problem.complete(&mut values);
        self.part.problem.is_solved_by(&values).then_some(values)
    }

    fn configured(self, mut model: Model, budget: &Budget) -> Option<Model> {
        let heaviest =
            self.milp.rows.iter().chain([&self.stage.sum]).map(largest).fold(1.0, f64::max);
        let amounts = [
            ("mip_rel_gap", 0.0),
            ("mip_abs_gap", 0.99),
            ("mip_feasibility_tolerance", (0.1 / heaviest).min(1e-6)),
            ("time_limit", budget.remaining().map_or(f64::INFINITY, |left| left.as_secs_f64())),
        ];
        amounts.into_iter().try_for_each(|(name, value)| model.try_set_option(name, value)).ok()?;
        // With more, the choice among ties would depend on the machine's cores.
        model.try_set_option("threads", 1).ok()?;
        // These only tune, so a HiGHS that lacks one is as right without it.
        TURNED_OFF.into_iter().for_each(|name| _ = model.try_set_option(name, false));
        COUNTS.into_iter().for_each(|(name, value)| _ = model.try_set_option(name, value));
        Some(model)
    }

    fn model(self, kept: &[Lit]) -> Option<Model> {
        let mut costs = vec![0.0; self.milp.columns.len()];
        self.stage
            .sum
            .lits(&Number::ONE)
            .for_each(|(lit, factor)| costs[lit.var()] = factor.to_f64());
        let range = |column: &Column| {
            Some(column.lower.as_ref()?.to_f64()..=column.upper.as_ref()?.to_f64())
        };
        let mut ranges: Vec<_> = self.milp.columns.iter().map(range).collect::<Option<_>>()?;
        for lit in kept.iter().chain([&Lit::TRUE]) {
            ranges[lit.var()] = f64::from(lit.is_positive())..=f64::from(lit.is_positive());
        }
        let mut problem = RowProblem::new();
        let columns = ranges.into_iter().zip(costs).zip(&self.part.problem.sorts);
        let columns: Vec<_> = columns
            .map(|((range, cost), &sort)| {
                problem.add_column_with_integrality(cost, range, sort != Sort::Real)
            })
            .collect();
        for row in &self.milp.rows {
            problem.add_row(
                ..=-row.constant.to_f64(),
                row.terms.iter().map(|(var, factor)| (columns[*var], factor.to_f64())),
            );
        }
        problem.try_optimise(Sense::Minimise).ok()
    }
}

struct Watch<'a> {
    budget: &'a Budget,
    level: usize,
    /// What 1 of HiGHS's objective is in the user's units.
    scale: f64,
}

unsafe extern "C" fn on_interrupt_check(
    _: c_int,
    _: *const c_char,
    state: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    watch: *mut c_void,
) {
    // SAFETY: HiGHS passes pointers that are valid or null, and `watch` is the one that `run` gave it.
    if let (Some(state), Some(reply), Some(watch)) =
        unsafe { (state.as_ref(), reply.as_mut(), watch.cast::<Watch>().as_ref()) }
    {
        watch.budget.report(Progress {
            level: watch.level,
            gap: (state.mip_primal_bound - state.mip_dual_bound) * watch.scale,
        });
        reply.user_interrupt = watch.budget.is_spent().into();
    }
}
