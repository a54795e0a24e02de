//! Z3 as an [`Oracle`](crate::engine::Oracle), with what its searches need besides.

use std::sync::Once;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use rustc_hash::FxHashSet;
use z3::ast::Bool;
use z3::{Context, Params, SatResult, Solver, StatisticsValue};

use super::encode::{Term, Terms, fits_machine_row, number};
use crate::engine::{Budget, Query, Stopped};
use crate::lower::{Gate, Linear, Lit, Problem, Row};
use crate::model::Sort;
use crate::number::Number;

pub struct Oracle<'p> {
    pub(super) problem: &'p Problem,
    pub(super) budget: Budget,
    pub(super) terms: Terms,
    solver: Solver,
    step_limit: Option<u32>,
}

impl<'p> Oracle<'p> {
    /// An oracle in which the required literals hold, and that can be asked about the objectives.
    pub fn new(query: Query<'p>, budget: &Budget) -> Self {
        let problem = query.problem;
        let is_light =
            |gate: &Gate| !matches!(gate, Gate::AtMost { row, .. } if !fits_machine_row(row));
        let needs_no_arithmetic = problem.is_boolean()
            && problem.gates.iter().all(is_light)
            && query.objectives.iter().all(|sum| fits_machine_row(&Row::new(sum, false)));
        let solver = solver(if needs_no_arithmetic { "QF_FD" } else { "ALL" });
        let terms = Terms::new(problem, !needs_no_arithmetic);
        problem.gates.iter().for_each(|gate| solver.assert(terms.gate(gate)));
        query.required.iter().for_each(|&lit| solver.assert(terms.lit(lit)));
        Self { problem, budget: budget.clone(), terms, solver, step_limit: None }
    }

    pub fn check_within(&mut self, assumed: &[Lit], steps: Option<u32>) -> Result<bool, Stopped> {
        if std::mem::replace(&mut self.step_limit, steps) != steps {
            configure(&self.solver, steps);
        }
        let assumed: Vec<Bool> = assumed
            .iter()
            .filter(|&&lit| lit != Lit::TRUE)
            .map(|&lit| self.terms.lit(lit).clone())
            .collect();
        run(&self.solver, &assumed, &self.budget)
    }

    pub fn core(&self, assumed: &[Lit]) -> Vec<Lit> {
        if assumed.contains(&Lit::FALSE) {
            return vec![Lit::FALSE];
        }
        let mut core: FxHashSet<Bool> = self.solver.get_unsat_core().into_iter().collect();
        assumed.iter().copied().filter(|&lit| core.remove(self.terms.lit(lit))).collect()
    }

    pub fn values(&self) -> Result<Vec<Number>, Stopped> {
        let model = self.solver.get_model().ok_or(Stopped)?;
        let values =
            self.terms.of_vars[1..self.problem.sorts.len()].iter().map(|term| match term {
                Term::Bool([_, var]) => Some(model.eval(var, true)?.as_bool()?.into()),
                Term::Number(var) => number(&model.eval(var, true)?),
            });
        let values = [Some(Number::ONE)].into_iter().chain(values).collect::<Option<Vec<_>>>();
        values.filter(|values| self.problem.is_solved_by(values)).ok_or(Stopped)
    }

    pub fn add_clause(&mut self, lits: &[Lit]) {
        self.solver.assert(self.terms.clause(lits.iter().copied()));
    }

    pub fn all_of(&mut self, lits: &[Lit]) -> Lit {
        self.guard(&self.terms.clause(lits.iter().map(|&lit| !lit)).not())
    }

    pub(super) fn guard(&mut self, formula: &Bool) -> Lit {
        let guard = self.terms.add(Sort::Bool);
        self.solver.assert(self.terms.lit(guard).implies(formula));
        guard
    }

    pub(super) fn is_boolean(&self, sum: &Linear) -> bool {
        sum.vars().all(|var| self.problem.sorts[var] == Sort::Bool)
    }

    /// Z3's own count of its work, which is the same on every run. It wraps around.
    pub(super) fn steps(&self) -> u32 {
        match self.solver.get_statistics().value("rlimit count") {
            Some(StatisticsValue::UInt(steps)) => steps,
            Some(StatisticsValue::Double(steps)) => steps as u64 as u32,
            None => 0,
        }
    }
}

/// Z3 takes these for the whole process: a solver refuses those that its logic has no use for.
const SETTINGS: [(&str, &str); 4] = [
    // When Z3 4.8.12 simplifies during a search, it can lose solutions of pseudo-Boolean rows.
    ("sat.simplify.delay", "4294967295"),
    // Only the incremental solver answers, so the tactics, 17 ms to set up in 4.8.12, are not needed.
    ("combined_solver.ignore_solver1", "true"),
    ("tactic.default_tactic", "smt"),
    // Compacting a model takes longer with each problem that the thread has solved.
    ("model.compact", "false"),
];

/// An empty solver for a logic.
pub fn solver(logic: &str) -> Solver {
    static SET: Once = Once::new();
    SET.call_once(|| SETTINGS.iter().for_each(|(name, value)| z3::set_global_param(name, value)));
    let solver = Solver::new_for_logic(logic).unwrap_or_default();
    configure(&solver, None);
    // After an interrupt that came too late, Z3 drops what is asserted until its next check.
    solver.check();
    solver
}

fn configure(solver: &Solver, steps: Option<u32>) {
    let mut params = Params::new();
    params.set_bool("ctrl_c", false);
    params.set_u32("rlimit", steps.filter(|&steps| steps < u32::MAX).unwrap_or(0));
    solver.set_params(&params);
}

/// Checks, and interrupts Z3 when the budget is spent.
pub fn run(solver: &Solver, assumed: &[Bool], budget: &Budget) -> Result<bool, Stopped> {
    budget.check()?;
    let context = Context::thread_local();
    let handle = context.handle();
    let result = std::thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        // An interrupt sent before the check begins is lost, so it is sent again and again.
        scope.spawn(move || {
            while ended.recv_timeout(Duration::from_millis(20)) == Err(RecvTimeoutError::Timeout) {
                if budget.is_spent() {
                    handle.interrupt();
                }
            }
        });
        solver.check_assumptions(assumed)
    });
    // After an interrupt, neither a model nor a core can be relied on.
    budget.check()?;
    if result == SatResult::Unknown { Err(Stopped) } else { Ok(result == SatResult::Sat) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_interrupt_costs_no_assertion() {
        for logic in ["ALL", "QF_FD", "QF_LRA"] {
            Context::thread_local().handle().interrupt();
            let (solver, var) = (solver(logic), Bool::new_const("x"));
            solver.assert(var.not());
            solver.assert(var);
            assert_eq!(run(&solver, &[], &Budget::default()), Ok(false));
        }
    }
}
