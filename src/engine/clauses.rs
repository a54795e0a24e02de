//! A SAT solver for problems that are plain clauses. Its cost for one question is a fraction of Z3's,
//! which counts when a conflict or an analysis asks thousands.

use std::collections::{BTreeMap, BTreeSet};

use batsat::{Callbacks, ClauseKind, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashSet;

use super::{Budget, Query, Stopped};
use crate::lower::{Circuit, Gate, Lit, Problem, Row};
use crate::number::Number;

/// The gates that a row may take: this many, and `GATES_PER_TERM` for each of its terms.
const GATES: usize = 500;
const GATES_PER_TERM: usize = 8;
/// About as much work as so many of Z3's steps.
const STEPS_PER_CONFLICT: u32 = 200;

pub struct Clauses<'p> {
    problem: &'p Problem,
    solver: batsat::Solver<Watch>,
}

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

impl<'p> Clauses<'p> {
    /// `None` if the problem has numbers, or a row with no short form.
    pub fn new(query: Query<'p>, budget: &Budget) -> Option<Self> {
        let problem = Some(query.problem).filter(|problem| problem.is_boolean())?;
        let mut circuit =
            Circuit::from(Problem { sorts: problem.sorts.clone(), gates: Vec::new() });
        for gate in &problem.gates {
            if let Gate::AtMost { out, row } = gate {
                let inputs = [decision_diagram(&mut circuit, row)?].into_iter().collect();
                circuit.problem.gates.push(Gate::And { out: *out, inputs });
            }
        }
        let watch = Watch { budget: budget.clone(), conflicts_left: 0 };
        let mut clauses =
            Self { problem, solver: batsat::Solver::new(SolverOpts::default(), watch) };
        clauses.solver.var_of_int(circuit.problem.sorts.len() as u32 - 1);
        query.required.iter().chain([&Lit::TRUE]).for_each(|&lit| clauses.add([lit]));
        for gate in problem.gates.iter().chain(&circuit.problem.gates) {
            if let Gate::And { out, inputs } = gate {
                inputs.iter().for_each(|&input| clauses.add([!*out, input]));
                clauses.add(inputs.iter().map(|&input| !input).chain([*out]));
            }
        }
        Some(clauses)
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut clause.into_iter().map(convert).collect());
    }

    pub fn all_of(&mut self, lits: &[Lit]) -> Lit {
        let guard = Lit::of(self.solver.new_var_default().idx() as usize);
        lits.iter().for_each(|&lit| self.add([!guard, lit]));
        guard
    }

    pub fn check_within(&mut self, assumed: &[Lit], steps: Option<u32>) -> Result<bool, Stopped> {
        let watch = self.solver.cb_mut();
        watch.budget.check()?;
        watch.conflicts_left =
            steps.map_or(u64::MAX, |steps| u64::from(steps / STEPS_PER_CONFLICT) | 1);
        let answer =
            self.solver.solve_limited(&Vec::from_iter(assumed.iter().copied().map(convert)));
        if answer == lbool::UNDEF { Err(Stopped) } else { Ok(answer == lbool::TRUE) }
    }

    pub fn core(&self, assumed: &[Lit]) -> Vec<Lit> {
        let mut core: FxHashSet<batsat::Lit> = self.solver.unsat_core().iter().copied().collect();
        assumed.iter().copied().filter(|&lit| core.remove(&convert(!lit))).collect()
    }

    pub fn values(&self) -> Result<Vec<Number>, Stopped> {
        let model = self.solver.get_model().iter().take(self.problem.sorts.len());
        let values: Vec<Number> = model.map(|&value| (value == lbool::TRUE).into()).collect();
        self.problem.is_solved_by(&values).then_some(values).ok_or(Stopped)
    }
}

fn convert(lit: Lit) -> batsat::Lit {
    batsat::Lit::new(batsat::Var::unsafe_from_idx(lit.var() as u32), lit.is_positive())
}

/// Whether a row holds, with a gate for each term and each room that may be left before it.
fn decision_diagram(circuit: &mut Circuit, row: &Row) -> Option<Lit> {
    let (mut rest, mut allowed) = (row.total(), GATES + GATES_PER_TERM * row.terms.len());
    let (mut layers, mut rooms) = (Vec::new(), BTreeSet::from([row.bound.clone()]));
    for (_, weight) in &row.terms {
        rooms.retain(|room| !room.is_negative() && *room < rest);
        allowed = allowed.checked_sub(rooms.len())?;
        let next = rooms.iter().flat_map(|room| [room.clone(), room - weight]).collect();
        layers.push(std::mem::replace(&mut rooms, next));
        rest = &rest - weight;
    }
    // A room without a gate is below zero, or enough for all that follows.
    let fits = |gates: &BTreeMap<Number, Lit>, room: &Number| {
        gates.get(room).copied().unwrap_or(Lit::TRUE.is(!room.is_negative()))
    };
    let mut gates = BTreeMap::new();
    for ((lit, weight), rooms) in row.terms.iter().zip(layers).rev() {
        let layer = rooms.into_iter().map(|room| {
            let if_taken = circuit.implies(*lit, fits(&gates, &(&room - weight)));
            (room.clone(), circuit.and([fits(&gates, &room), if_taken]))
        });
        gates = layer.collect();
    }
    Some(fits(&gates, &row.bound))
}
