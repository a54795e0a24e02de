//! Flips one input of a circuit and follows the effects, at a cost that depends only on them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use crate::lower::{Gate, Linear, Problem, Var};
use crate::number::Number;

/// A circuit's values, with running sums so that a long gate need not be read again.
pub struct Flips<'a> {
    problem: &'a Problem,
    pub values: &'a mut Vec<Number>,
    /// Two for each gate, then one for each objective.
    sums: Vec<Number>,
    /// For each variable, the sums that it is in, with its factor.
    feeds: Vec<SmallVec<[(usize, Number); 2]>>,
    /// What the current flip changed, with the old values.
    changes: Vec<(Var, Number)>,
    waiting: BinaryHeap<Reverse<usize>>,
}

impl<'a> Flips<'a> {
    pub fn new(problem: &'a Problem, values: &'a mut Vec<Number>, objectives: &[Linear]) -> Self {
        if values.len() < problem.sorts.len() {
            problem.complete(values);
        }
        let mut sums = vec![Number::ZERO; 2 * problem.gates.len() + objectives.len()];
        let mut feeds = vec![SmallVec::new(); values.len()];
        let mut track = |index: usize, sum: &Linear| {
            sums[index] = sum.value(values);
            sum.terms.iter().for_each(|(var, factor)| feeds[*var].push((index, factor.clone())));
        };
        for (index, gate) in problem.gates.iter().enumerate() {
            match gate {
                Gate::And { inputs, .. } => {
                    track(2 * index, &Linear::count(inputs.iter().map(|&lit| !lit)))
                }
                Gate::AtMost { row, .. } => track(2 * index, &row.linear()),
                Gate::Compare { sum, .. } => track(2 * index, sum),
                Gate::Choice { condition, branches, .. } => {
                    track(
                        2 * index,
                        &Linear {
                            constant: Number::ZERO,
                            terms: vec![(condition.var(), Number::ZERO)],
                        },
                    );
                    (0..2).for_each(|branch| track(2 * index + branch, &branches[branch]));
                }
            }
        }
        (2 * problem.gates.len()..).zip(objectives).for_each(|(index, sum)| track(index, sum));
        Self { problem, values, sums, feeds, changes: Vec::new(), waiting: BinaryHeap::new() }
    }

    /// The objectives' values now.
    pub fn scores(&self) -> &[Number] {
        &self.sums[2 * self.problem.gates.len()..]
    }

    /// Flips an input. It stops, and returns false, at the first change that `allows` refuses.
    pub fn flip(&mut self, input: Var, mut allows: impl FnMut(Var) -> bool) -> bool {
        self.changes.clear();
        self.waiting.clear();
        let mut next = Some((input, self.values[input].is_zero().into()));
        while let Some((var, value)) = next {
            if value != self.values[var] {
                if !allows(var) {
                    return false;
                }
                let old = self.set(var, value);
                self.changes.push((var, old));
                let gates = self.feeds[var]
                    .iter()
                    .map(|feed| feed.0 / 2)
                    .filter(|&gate| gate < self.problem.gates.len());
                self.waiting.extend(gates.map(Reverse));
            }
            next = self.waiting.pop().map(|Reverse(gate)| self.output(gate));
        }
        true
    }

    /// Takes back the last flip.
    pub fn undo(&mut self) {
        while let Some((var, old)) = self.changes.pop() {
            self.set(var, old);
        }
    }

    fn set(&mut self, var: Var, value: Number) -> Number {
        let change = &value - &self.values[var];
        self.feeds[var].iter().for_each(|(sum, factor)| self.sums[*sum] += &(factor * &change));
        std::mem::replace(&mut self.values[var], value)
    }

    fn output(&self, index: usize) -> (Var, Number) {
        let (gate, sum) = (&self.problem.gates[index], &self.sums[2 * index]);
        let value = match gate {
            Gate::Choice { condition, .. } => {
                self.sums[2 * index + usize::from(!condition.holds(self.values))].clone()
            }
            Gate::Compare { strict: true, .. } => sum.is_negative().into(),
            _ => (!sum.is_positive()).into(),
        };
        (gate.out().var(), value)
    }
}
