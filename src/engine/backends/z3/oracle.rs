//! Z3 as an oracle, with what its searches need besides.

use std::sync::Once;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};
use z3::ast::Bool;
use z3::{Context, Params, SatResult, Solver, StatisticsValue};

use super::encode::{Term, Terms, fits_machine_row, number};
use crate::engine::budget::Budget;
use crate::engine::oracle::Oracle;
use crate::engine::query::Query;
use crate::engine::verdict::{Stop, Values};
use crate::lower::{Gate, Linear, Lit, Problem, Row};
use crate::model::Sort;
use crate::number::Number;

/// A problem in one of Z3's plain solvers.
pub struct Z3Oracle<'p> {
    pub(super) problem: &'p Problem,
    pub(super) budget: Budget,
    terms: Terms,
    solver: Solver,
    step_limit: Option<u64>,
    /// The steps so far, whose low bits are Z3's own count when it was last read.
    steps: u64,
    /// For each row that `more_than` has made, the literal that holds if the row does not.
    counters: FxHashMap<Row, Lit>,
}

impl<'p> Z3Oracle<'p> {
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
        for gate in &problem.gates {
            match gate {
                Gate::And { out: Lit::TRUE, inputs } => {
                    inputs.iter().for_each(|&lit| solver.assert(terms.lit(lit)));
                }
                _ => solver.assert(terms.gate(gate)),
            }
        }
        query.required.iter().for_each(|&lit| solver.assert(terms.lit(lit)));
        let budget = budget.clone();
        Self {
            problem,
            budget,
            terms,
            solver,
            step_limit: None,
            steps: 0,
            counters: FxHashMap::default(),
        }
    }

    /// A new literal that, when it holds, keeps a sum at most, or below, zero.
    pub(super) fn at_most_zero(&mut self, sum: &Linear, strict: bool) -> Lit {
        self.guard(&self.terms.at_most_zero(sum, strict))
    }

    pub(super) fn is_boolean(&self, sum: &Linear) -> bool {
        sum.vars().all(|var| self.problem.sorts[var] == Sort::Bool)
    }

    fn guard(&mut self, formula: &Bool) -> Lit {
        let guard = self.terms.add(Sort::Bool);
        self.solver.assert(self.terms.lit(guard).implies(formula));
        guard
    }
}

impl Oracle for Z3Oracle<'_> {
    fn name(&self) -> &'static str {
        "Z3"
    }

    fn check_within(&mut self, assumed: &[Lit], steps: Option<u64>) -> Result<bool, Stop> {
        if std::mem::replace(&mut self.step_limit, steps) != steps {
            configure(&self.solver, steps);
        }
        let assumed = assumed.iter().filter(|&&lit| lit != Lit::TRUE);
        let assumed = Vec::from_iter(assumed.map(|&lit| self.terms.lit(lit).clone()));
        match run(&self.solver, &assumed, &self.budget) {
            Err(Stop::GaveUp) if steps.is_some() => Err(Stop::OutOfSteps),
            answer => answer,
        }
    }

    fn core(&self, assumed: &[Lit]) -> Vec<Lit> {
        if assumed.contains(&Lit::FALSE) {
            return vec![Lit::FALSE];
        }
        let core: FxHashSet<Bool> = self.solver.get_unsat_core().into_iter().collect();
        assumed.iter().copied().filter(|&lit| core.contains(self.terms.lit(lit))).collect()
    }

    fn values(&self) -> Result<Values, Stop> {
        let model = self.solver.get_model().ok_or(Stop::GaveUp)?;
        let mut values = vec![Number::ONE];
        for term in &self.terms.of_vars[1..self.problem.sorts.len()] {
            let value = match term {
                Term::Bool([_, var]) => {
                    model.eval(var, true).and_then(|state| state.as_bool()).map(Number::from)
                }
                Term::Number(var) => model.eval(var, true).and_then(|numeral| number(&numeral)),
            };
            values.push(value.ok_or(Stop::GaveUp)?);
        }
        Ok(values)
    }

    fn add_clause(&mut self, lits: &[Lit]) {
        self.solver.assert(self.terms.clause(lits.iter().copied()));
    }

    fn all_of(&mut self, lits: &[Lit]) -> Lit {
        self.guard(&self.terms.clause(lits.iter().map(|&lit| !lit)).not())
    }

    fn more_than(&mut self, lits: &[Lit], count: usize) -> Lit {
        let terms = lits.iter().map(|&lit| (lit, Number::ONE)).collect();
        let row = Row { terms, bound: Number::from(count as i64) };
        if let Some(&known) = self.counters.get(&row) {
            return known;
        }
        let lit = !self.guard(&self.terms.row(&row));
        self.counters.insert(row, lit);
        lit
    }

    fn steps(&mut self) -> u64 {
        let count = match self.solver.get_statistics().value("rlimit count") {
            Some(StatisticsValue::UInt(steps)) => steps,
            Some(StatisticsValue::Double(steps)) => steps as u64 as u32,
            None => 0,
        };
        // Z3's count wraps around.
        self.steps += u64::from(count.wrapping_sub(self.steps as u32));
        self.steps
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

fn configure(solver: &Solver, steps: Option<u64>) {
    let mut params = Params::new();
    params.set_bool("ctrl_c", false);
    params.set_u32("rlimit", steps.and_then(|steps| steps.try_into().ok()).unwrap_or(0));
    solver.set_params(&params);
}

/// Checks, and interrupts Z3 when the budget is spent.
pub fn run(solver: &Solver, assumed: &[Bool], budget: &Budget) -> Result<bool, Stop> {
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
    if result == SatResult::Unknown { Err(Stop::GaveUp) } else { Ok(result == SatResult::Sat) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_interrupt_costs_no_assertion() {
        for logic in ["ALL", "QF_FD", "QF_LRA"] {
            Context::thread_local().handle().interrupt();
            let solver = solver(logic);
            let var = Bool::new_const("x");
            solver.assert(var.not());
            solver.assert(var);
            assert_eq!(run(&solver, &[], &Budget::default()), Ok(false));
        }
    }
}
