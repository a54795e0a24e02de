//! The order of elimination, by the min-degree heuristic: always a variable with the fewest neighbours.
//!
//! Eliminating a variable makes its neighbours neighbours of one another, as its table joins them.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::lower::{Gate, Problem, Var};
use crate::model::Sort;

/// The most variables of a gate that is written out as a table.
const WIDEST_GATE: usize = 18;

/// The variables of a table.
pub type Scope = SmallVec<[Var; 8]>;

/// Whether a gate has only Booleans, and few enough.
pub fn fits_table(gate: &Gate) -> bool {
    match gate {
        Gate::And { inputs, .. } => inputs.len() < WIDEST_GATE,
        Gate::AtMost { row, .. } => row.terms.len() < WIDEST_GATE,
        Gate::Compare { .. } | Gate::Choice { .. } => false,
    }
}

/// Which variables are eliminated, and when.
#[derive(Clone)]
pub struct Order {
    /// Each step's variable, then its neighbours at that time.
    pub steps: Vec<Scope>,
    /// For each variable its step, or `STAYS`.
    positions: Vec<usize>,
}

const STAYS: usize = usize::MAX;

impl Order {
    /// Eliminates while a variable has at most `widest` neighbours and there are entries to spend.
    /// Numbers stay, and so do the variables of gates that fit no table.
    pub fn new(problem: &Problem, widest: usize, mut entries: usize) -> Self {
        let vars = problem.sorts.len();
        let mut graph = Graph::new(problem);
        let mut candidates = Candidates {
            by_degree: vec![VecDeque::new(); widest.min(vars) + 1],
            must_stay: problem.sorts.iter().map(|&sort| sort != Sort::Bool).collect(),
        };
        for gate in &problem.gates {
            if fits_table(gate) {
                graph.connect(&gate.scope());
            } else {
                gate.scope().into_iter().for_each(|var| candidates.must_stay[var] = true);
            }
        }
        (1..vars).for_each(|var| candidates.offer(var, graph.degrees[var]));

        let mut order = Self { steps: Vec::with_capacity(vars), positions: vec![STAYS; vars] };
        while let Some(Candidate { var, degree }) = candidates.take() {
            if !order.stays(var) || graph.degrees[var] != degree {
                continue;
            }
            let Some(left) = entries.checked_sub(2 << degree) else { break };
            entries = left;
            order.positions[var] = order.steps.len();
            let neighbours = graph.neighbours[var].iter().map(|&other| other as Var);
            let step: Scope =
                [var].into_iter().chain(neighbours.filter(|&other| order.stays(other))).collect();
            graph.connect(&step[1..]);
            for &neighbour in &step[1..] {
                graph.degrees[neighbour] -= 1;
                candidates.offer(neighbour, graph.degrees[neighbour]);
            }
            order.steps.push(step);
        }
        order
    }

    /// Whether a variable is not eliminated. One that was added later is not.
    pub fn stays(&self, var: Var) -> bool {
        self.positions.get(var).is_none_or(|&step| step == STAYS)
    }

    /// The step that first eliminates one of these variables.
    pub fn first_step(&self, scope: &[Var]) -> Option<usize> {
        scope.iter().map(|&var| self.positions[var]).min().filter(|&step| step != STAYS)
    }
}

/// A bucket queue. An entry is out of date if its variable's degree has changed since.
struct Candidates {
    by_degree: Vec<VecDeque<Var>>,
    must_stay: Vec<bool>,
}

struct Candidate {
    var: Var,
    degree: usize,
}

impl Candidates {
    fn offer(&mut self, var: Var, degree: usize) {
        if degree < self.by_degree.len() && !self.must_stay[var] {
            self.by_degree[degree].push_back(var);
        }
    }

    fn take(&mut self) -> Option<Candidate> {
        let mut queues = self.by_degree.iter_mut().enumerate();
        queues.find_map(|(degree, queue)| Some(Candidate { var: queue.pop_front()?, degree }))
    }
}

/// The primal graph: variables are neighbours if they share a gate or a table.
struct Graph {
    /// Eliminated neighbours are not taken out.
    neighbours: Vec<SmallVec<[u32; 6]>>,
    degrees: Vec<usize>,
    edges: FxHashSet<(u32, u32)>,
}

impl Graph {
    fn new(problem: &Problem) -> Self {
        let vars = problem.sorts.len();
        let mut edges = FxHashSet::default();
        edges.reserve(4 * problem.gates.len());
        Self { neighbours: vec![SmallVec::new(); vars], degrees: vec![0; vars], edges }
    }

    /// Makes all the variables neighbours of one another.
    fn connect(&mut self, vars: &[Var]) {
        for (index, &a) in vars.iter().enumerate() {
            for &b in &vars[..index] {
                if self.edges.insert((a.min(b) as u32, a.max(b) as u32)) {
                    for (from, to) in [(a, b), (b, a)] {
                        self.neighbours[from].push(to as u32);
                        self.degrees[from] += 1;
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{clique_cover, cycle_cover};

    #[test]
    fn a_cycle_has_width_two_and_a_clique_one_less_than_its_size() {
        let eliminated = |problem, widest| Order::new(problem, widest, usize::MAX).steps.len();
        let cycle = cycle_cover(&[1; 9]).problem;
        let clique = clique_cover(&[1; 5]).problem;
        assert_eq!([eliminated(&cycle, 1), eliminated(&cycle, 2)], [0, 9]);
        assert_eq!([eliminated(&clique, 3), eliminated(&clique, 4)], [0, 5]);
    }
}
