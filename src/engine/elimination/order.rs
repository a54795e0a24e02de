//! Chooses the order of elimination: always a variable with the fewest neighbours.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::lower::{Gate, Problem, Var};
use crate::model::Sort;

/// The most variables of a gate that is written out as a table.
const WIDEST_GATE: usize = 18;

pub type Scope = SmallVec<[Var; 8]>;

pub fn fits_table(gate: &Gate) -> bool {
    match gate {
        Gate::And { inputs, .. } => inputs.len() < WIDEST_GATE,
        Gate::AtMost { row, .. } => row.terms.len() < WIDEST_GATE,
        Gate::Compare { .. } | Gate::Choice { .. } => false,
    }
}

pub struct Order {
    /// Each step's variable, then its neighbours at that time.
    pub steps: Vec<Scope>,
    /// For each variable its step, or `usize::MAX` if it stays.
    pub positions: Vec<usize>,
}

impl Order {
    /// Eliminates while a variable has at most `widest` neighbours and there are entries to spend.
    /// Numbers stay, and so do the variables of gates that fit no table.
    pub fn new(problem: &Problem, widest: usize, mut entries: usize) -> Self {
        let mut stays: Vec<bool> = problem.sorts.iter().map(|&sort| sort != Sort::Bool).collect();
        let mut graph = Graph::new(problem);
        for gate in &problem.gates {
            match fits_table(gate) {
                true => graph.connect(&gate.scope()),
                false => gate.scope().into_iter().for_each(|var| stays[var] = true),
            }
        }
        // Candidates by degree. An entry is out of date if its variable's degree has changed since.
        let mut waiting = vec![VecDeque::new(); widest.min(stays.len()) + 1];
        let offer = |waiting: &mut Vec<VecDeque<Var>>, var: Var, degree: usize| {
            if let Some(queue) = waiting.get_mut(degree).filter(|_| !stays[var]) {
                queue.push_back(var);
            }
        };
        (1..stays.len()).for_each(|var| offer(&mut waiting, var, graph.degrees[var]));

        let mut order = Self {
            steps: Vec::with_capacity(stays.len()),
            positions: vec![usize::MAX; stays.len()],
        };
        while let Some((degree, var)) = waiting
            .iter_mut()
            .enumerate()
            .find_map(|(degree, queue)| Some((degree, queue.pop_front()?)))
        {
            if order.positions[var] != usize::MAX || graph.degrees[var] != degree {
                continue;
            }
            let Some(left) = entries.checked_sub(2 << degree) else { break };
            entries = left;
            order.positions[var] = order.steps.len();
            let neighbours = graph.neighbours[var].iter().map(|&other| other as Var);
            let step: Scope = [var]
                .into_iter()
                .chain(neighbours.filter(|&other| order.positions[other] == usize::MAX))
                .collect();
            graph.connect(&step[1..]);
            for &neighbour in &step[1..] {
                graph.degrees[neighbour] -= 1;
                offer(&mut waiting, neighbour, graph.degrees[neighbour]);
            }
            order.steps.push(step);
        }
        order
    }

    /// The step that first eliminates one of these variables.
    pub fn first_step(&self, scope: &[Var]) -> Option<usize> {
        scope.iter().map(|&var| self.positions[var]).min().filter(|&step| step != usize::MAX)
    }
}

struct Graph {
    /// Eliminated neighbours are not taken out.
    neighbours: Vec<SmallVec<[u32; 6]>>,
    degrees: Vec<usize>,
    edges: FxHashSet<(u32, u32)>,
}

impl Graph {
    fn new(problem: &Problem) -> Self {
        let (vars, mut edges) = (problem.sorts.len(), FxHashSet::default());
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
