//! Unit propagation and equivalent-literal substitution on a circuit, then its cone of influence.
//!
//! A union-find forest holds what is known: a literal equals an earlier one, or a constant. Each merge
//! wakes the gates that it may simplify. The simplified problem has one solution for each of the
//! original's, so counts carry over.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::engine::query::Query;
use crate::lower::{Gate, Linear, Lit, Lits, Problem, Row, Var, tidy};

/// Gates with more inputs than this wait until the others have settled, since a visit costs more.
const LONG: usize = 32;

/// A problem with the same variables, and fewer of them in use.
pub struct Simplified {
    pub problem: Problem,
    pub objectives: Vec<Linear>,
    /// What stands for each variable: a constant, or a literal of the same or an earlier variable.
    pub stand_ins: Vec<Lit>,
    /// Whether each variable is still part of the problem.
    pub live: Vec<bool>,
}

/// Simplifies a query on a circuit, keeping a variable for each of `watched`. `None` if it has no solution.
pub fn simplify(query: Query, watched: &[Lit]) -> Option<Simplified> {
    simplify_traced(query, watched).map(|traced| traced.simplified)
}

/// A simplified problem that knows where its gates came from.
pub struct Traced {
    pub simplified: Simplified,
    /// For each gate, its position in the original problem.
    pub origins: Vec<usize>,
}

/// Like [`simplify`], for those who must tell the user about a gate.
pub fn simplify_traced(query: Query, watched: &[Lit]) -> Option<Traced> {
    let original = query.problem;
    let mut simplifier = Simplifier::new(original);
    for &lit in query.required {
        simplifier.merge(lit, Lit::TRUE).ok()?;
    }
    simplifier.settle().ok()?;
    let vars = 0..original.sorts.len();
    let stand_ins = Vec::from_iter(vars.map(|var| simplifier.find(Lit::of(var))));
    let objectives =
        Vec::from_iter(query.objectives.iter().map(|sum| sum.map(|var| stand_ins[var])));

    let mut live = vec![false; original.sorts.len()];
    let watched = watched.iter().map(|lit| lit.var());
    for var in inputs(original).chain(watched).chain(objectives.iter().flat_map(Linear::vars)) {
        live[stand_ins[var].var()] = true;
    }
    let mut origins = Vec::from_iter(0..original.gates.len());
    origins.retain(|&gate| simplifier.gates[gate].is_some());
    let gates = simplifier.gates.into_iter().flatten().collect();
    let mut problem = Problem { sorts: original.sorts.clone(), gates };
    let needed = needed_gates(&problem, &mut live);
    keep(&mut problem.gates, &needed);
    keep(&mut origins, &needed);
    live[0] = false;
    Some(Traced { simplified: Simplified { problem, objectives, stand_ins, live }, origins })
}

/// The variables that no gate defines.
fn inputs(circuit: &Problem) -> impl Iterator<Item = Var> {
    let mut is_input = vec![true; circuit.sorts.len()];
    for gate in &circuit.gates {
        is_input[gate.out().var()] = false;
    }
    (1..is_input.len()).filter(move |&var| is_input[var])
}

/// By gate: whether it is a constraint, or a definition that one or a live variable needs. It marks
/// their variables live.
fn needed_gates(problem: &Problem, live: &mut [bool]) -> Vec<bool> {
    let definitions = problem.definitions();
    let mut kept = vec![false; problem.gates.len()];
    for (index, gate) in problem.gates.iter().enumerate() {
        if definitions[gate.out().var()] != Some(index) {
            kept[index] = true;
            gate.scope().into_iter().for_each(|var| live[var] = true);
        }
    }
    for (var, definition) in definitions.into_iter().enumerate().rev() {
        if let Some(index) = definition.filter(|_| live[var]) {
            kept[index] = true;
            problem.gates[index].inputs().into_iter().for_each(|input| live[input] = true);
        }
    }
    kept
}

fn keep<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}

/// The required literals cannot all hold.
struct Contradiction;

struct Simplifier {
    /// A union-find forest over literals; a root is the earliest variable of its class.
    parents: Vec<Lit>,
    gates: Vec<Option<Gate>>,
    occurrences: Vec<SmallVec<[u32; 4]>>,
    /// The gates to visit: short ones, then long ones.
    queues: [VecDeque<u32>; 2],
    queued: Vec<bool>,
    long: Vec<bool>,
    /// Pairs of literals that cannot both hold.
    pairs: FxHashSet<[Lit; 2]>,
}

impl Simplifier {
    fn new(problem: &Problem) -> Self {
        Self {
            parents: (0..problem.sorts.len()).map(Lit::of).collect(),
            gates: problem.gates.iter().cloned().map(Some).collect(),
            occurrences: problem.occurrences(),
            queues: [(0..problem.gates.len() as u32).rev().collect(), VecDeque::new()],
            queued: vec![true; problem.gates.len()],
            long: problem.gates.iter().map(|gate| gate.inputs().len() > LONG).collect(),
            pairs: FxHashSet::default(),
        }
    }

    /// The root of a literal's class, with path halving.
    fn find(&mut self, mut lit: Lit) -> Lit {
        while self.parents[lit.var()].var() != lit.var() {
            let grandparent = self.parents[lit.var()].map(|parent| self.parents[parent]);
            self.parents[lit.var()] = grandparent;
            lit = grandparent.is(lit.is_positive());
        }
        lit
    }

    fn merge(&mut self, a: Lit, b: Lit) -> Result<(), Contradiction> {
        let a = self.find(a);
        let b = self.find(b);
        if a.var() == b.var() {
            return if a == b { Ok(()) } else { Err(Contradiction) };
        }
        let root = a.min(b);
        let other = a.max(b);
        self.parents[other.var()] = root.is(other.is_positive());
        // Only a gate with both can change, so the shorter list is enough to wake.
        let mut woken = std::mem::take(&mut self.occurrences[other.var()]);
        if root.var() != 0 {
            let kept = &mut self.occurrences[root.var()];
            if kept.len() < woken.len() {
                std::mem::swap(kept, &mut woken);
            }
            kept.extend_from_slice(&woken);
        }
        for index in woken {
            if !std::mem::replace(&mut self.queued[index as usize], true) {
                self.queues[usize::from(self.long[index as usize])].push_back(index);
            }
        }
        Ok(())
    }

    fn root(&self, var: Var) -> Lit {
        let mut lit = Lit::of(var);
        while self.parents[lit.var()].var() != lit.var() {
            lit = lit.map(|var| self.parents[var]);
        }
        lit
    }

    /// The gate in terms of the roots of its variables.
    fn renamed(&mut self, gate: &Gate) -> Gate {
        // Finding shortens the paths that `root` then walks.
        for var in gate.inputs().into_iter().chain([gate.out().var()]) {
            self.find(Lit::of(var));
        }
        gate.map(|var| self.root(var))
    }

    /// Visits gates until none has a conclusion left to draw.
    fn settle(&mut self) -> Result<(), Contradiction> {
        while let Some(index) = self.queues.iter_mut().find_map(VecDeque::pop_front) {
            self.visit(index as usize)?;
        }
        // A merge wakes only some of the gates that it renames.
        for index in 0..self.gates.len() {
            let is_stale =
                |gate: &Gate| gate.scope().iter().any(|&var| self.parents[var].var() != var);
            if let Some(gate) = self.gates[index].take_if(|gate| is_stale(gate)) {
                self.gates[index] = Some(self.renamed(&gate));
            }
        }
        Ok(())
    }

    fn visit(&mut self, index: usize) -> Result<(), Contradiction> {
        self.queued[index] = false;
        self.gates[index] = match self.gates[index].take().map(|gate| self.renamed(&gate)) {
            Some(Gate::And { out, inputs }) => self.and(out, inputs)?,
            Some(Gate::AtMost { out, row }) => self.at_most(out, row)?,
            other => other,
        };
        Ok(())
    }

    /// What is left of a conjunction after drawing its conclusions.
    fn and(&mut self, out: Lit, mut inputs: Lits) -> Result<Option<Gate>, Contradiction> {
        let possible = tidy(&mut inputs);
        match inputs[..] {
            _ if !possible => self.merge(out, Lit::FALSE)?,
            _ if out == Lit::TRUE => {
                inputs.iter().try_for_each(|&input| self.merge(input, Lit::TRUE))?
            }
            [] => self.merge(out, Lit::TRUE)?,
            [only] => self.merge(out, only)?,
            [a, b] if out == Lit::FALSE && self.pairs.contains(&[!a, !b]) => self.merge(a, !b)?,
            [a, b] if out == Lit::FALSE => {
                self.pairs.insert([a, b]);
                return Ok(Some(Gate::And { out, inputs }));
            }
            _ => return Ok(Some(Gate::And { out, inputs })),
        }
        Ok(None)
    }

    fn at_most(&mut self, mut out: Lit, mut row: Box<Row>) -> Result<Option<Gate>, Contradiction> {
        if out == Lit::FALSE {
            out = Lit::TRUE;
            *row = row.negated();
        }
        if out == Lit::TRUE {
            row.take_forced().into_iter().try_for_each(|lit| self.merge(lit, Lit::TRUE))?;
        }
        row.saturate();
        match row.as_conjunction() {
            Some((state, inputs)) => self.and(out.is(state), inputs),
            None => Ok(Some(Gate::AtMost { out, row })),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{choices, clause};

    #[test]
    fn units_propagate_and_equivalent_literals_merge() {
        let [a, b, c, d] = [1, 2, 3, 4].map(Lit::of);
        let mut part = choices(&[0; 4]);
        part.problem.gates = vec![clause(&[!a, b]), clause(&[!b, c, d]), clause(&[!c, !d])];
        let simplified = simplify(Query { required: &[a], ..part.query() }, &[]).unwrap();
        assert_eq!(simplified.stand_ins[1..], [Lit::TRUE, Lit::TRUE, c, !c]);
        assert_eq!(simplified.live, [false, false, false, true, false]);
        assert!(simplify(Query { required: &[a, !c, !d], ..part.query() }, &[]).is_none());
    }
}
