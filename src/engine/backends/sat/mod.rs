//! The SAT solver BatSat as an oracle, for problems that can be put as plain clauses.
//!
//! Gates get the Tseitin encoding, limits a decision diagram, and counters rustsat's totalizer.

mod diagram;

use batsat::{Callbacks, ClauseKind, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;
use rustsat::encodings::card::{BoundUpper, BoundUpperIncremental, Totalizer};
use rustsat::instances::{BasicVarManager, Cnf, ManageVars};

use self::diagram::decision_diagram;
use crate::engine::budget::Budget;
use crate::engine::oracle::Oracle;
use crate::engine::query::Query;
use crate::engine::verdict::{Stop, Values};
use crate::lower::{Circuit, Gate, Lit, Problem, Var};

/// A step is one propagation. A conflict takes about as long as this many.
const STEPS_PER_CONFLICT: u64 = 200;
/// BatSat's own limit is a third of the problem's clauses, which on a small, hard problem is too few.
const FEWEST_LEARNT_CLAUSES: i32 = 2000;

/// A problem in the SAT solver. Variables keep their numbers, and new ones follow them.
pub struct SatOracle {
    solver: batsat::Solver<Watch>,
    /// How many of the variables are the problem's.
    own_vars: usize,
    totalizers: FxHashMap<Vec<Lit>, Totalizer>,
}

/// Tells the solver when to stop.
struct Watch {
    budget: Budget,
    conflicts_left: u64,
}

impl Callbacks for Watch {
    fn on_new_clause(&mut self, _: &[batsat::Lit], _: ClauseKind) {
        self.conflicts_left = self.conflicts_left.saturating_sub(1);
    }

    fn stop(&self) -> bool {
        // This is asked at each decision, and reading the clock costs as much as one.
        self.conflicts_left == 0 || self.conflicts_left.is_multiple_of(64) && self.budget.is_spent()
    }
}

impl SatOracle {
    /// An oracle in which the required literals hold, or why the problem is not plain clauses.
    pub fn new(query: Query, budget: &Budget) -> Result<Self, &'static str> {
        let problem = query.problem;
        if !problem.is_boolean() {
            return Err("it has numbers to choose");
        }
        let mut limits = Circuit::from(Problem { sorts: problem.sorts.clone(), gates: Vec::new() });
        for gate in &problem.gates {
            if let Gate::AtMost { out, row } = gate {
                let holds =
                    decision_diagram(&mut limits, row).ok_or("a limit takes too many clauses")?;
                limits.problem.gates.push(Gate::And { out: *out, inputs: [holds][..].into() });
            }
        }
        let options =
            SolverOpts { min_learnts_lim: FEWEST_LEARNT_CLAUSES, ..SolverOpts::default() };
        let mut oracle = Self {
            solver: batsat::Solver::new(
                options,
                Watch { budget: budget.clone(), conflicts_left: 0 },
            ),
            own_vars: problem.sorts.len(),
            totalizers: FxHashMap::default(),
        };
        oracle.reserve(limits.problem.sorts.len());
        for &lit in query.required.iter().chain([&Lit::TRUE]) {
            oracle.add([lit]);
        }
        for gate in problem.gates.iter().chain(&limits.problem.gates) {
            if let Gate::And { out, inputs } = gate {
                oracle.add_conjunction(*out, inputs);
            }
        }
        Ok(oracle)
    }

    fn add_conjunction(&mut self, out: Lit, inputs: &[Lit]) {
        if self.solver.value_lvl_0(to_batsat(out)) != lbool::FALSE {
            inputs.iter().for_each(|&input| self.add([!out, input]));
        }
        self.add(inputs.iter().map(|&input| !input).chain([out]));
    }

    fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut clause.into_iter().map(to_batsat).collect());
    }

    /// Makes sure that the solver has so many variables.
    fn reserve(&mut self, vars: usize) {
        self.solver.var_of_int(vars as u32 - 1);
    }
}

impl Oracle for SatOracle {
    fn name(&self) -> &'static str {
        "the SAT solver"
    }

    fn check_within(&mut self, assumed: &[Lit], steps: Option<u64>) -> Result<bool, Stop> {
        let watch = self.solver.cb_mut();
        watch.budget.check()?;
        // An odd count keeps a search without conflicts from reading the clock at each decision.
        watch.conflicts_left = steps.map_or(u64::MAX, |steps| (steps / STEPS_PER_CONFLICT) | 1);
        let assumed = Vec::from_iter(assumed.iter().copied().map(to_batsat));
        let answer = self.solver.solve_limited(&assumed);
        if answer == lbool::UNDEF {
            self.solver.cb().budget.check()?;
            return Err(Stop::OutOfSteps);
        }
        Ok(answer == lbool::TRUE)
    }

    fn core(&self, assumed: &[Lit]) -> Vec<Lit> {
        let mut core = Vec::new();
        for &lit in assumed {
            if self.solver.unsat_core_contains_lit(to_batsat(!lit)) {
                core.push(lit);
            }
        }
        core
    }

    fn values(&self) -> Result<Values, Stop> {
        let model = &self.solver.get_model()[..self.own_vars];
        Ok(model.iter().map(|&value| (value == lbool::TRUE).into()).collect())
    }

    fn add_clause(&mut self, lits: &[Lit]) {
        self.add(lits.iter().copied());
    }

    fn all_of(&mut self, lits: &[Lit]) -> Lit {
        let guard = Lit::of(self.solver.new_var_default().idx() as Var);
        lits.iter().for_each(|&lit| self.add([!guard, lit]));
        guard
    }

    /// The incremental totalizer encodes only as much as the highest count so far needs.
    fn more_than(&mut self, lits: &[Lit], count: usize) -> Lit {
        let totalizer = self.totalizers.entry(lits.to_vec());
        let totalizer = totalizer.or_insert_with(|| lits.iter().copied().map(to_rustsat).collect());
        let mut clauses = Cnf::new();
        let first_free = rustsat::types::Var::new(self.solver.num_vars());
        let mut vars = BasicVarManager::from_next_free(first_free);
        let encoded = totalizer.encode_ub_change(count..=count, &mut clauses, &mut vars);
        encoded.expect("there is memory for a counter");
        let at_most = totalizer.enforce_ub(count).expect("the count is encoded")[0];
        self.reserve(vars.n_used() as usize);
        for clause in clauses {
            self.add(clause.into_iter().map(from_rustsat));
        }
        !from_rustsat(at_most)
    }

    fn steps(&mut self) -> u64 {
        STEPS_PER_CONFLICT * self.solver.num_conflicts() + self.solver.num_propagations()
    }
}

fn to_batsat(lit: Lit) -> batsat::Lit {
    batsat::Lit::new(batsat::Var::unsafe_from_idx(lit.var() as u32), lit.is_positive())
}

fn to_rustsat(lit: Lit) -> rustsat::types::Lit {
    rustsat::types::Lit::new(lit.var() as u32, !lit.is_positive())
}

fn from_rustsat(lit: rustsat::types::Lit) -> Lit {
    Lit::of(lit.vidx()).is(lit.is_pos())
}
