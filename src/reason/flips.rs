//! Incremental evaluation of a circuit: flips one input and follows the effects, at a cost that
//! depends only on them. Gates are visited in the order of their definition, so each at most once.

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
    /// For each variable, the sums that it is in.
    feeds: Vec<SmallVec<[Feed; 2]>>,
    /// What the current flip changed, with the old values.
    changes: Vec<Assignment>,
    waiting: BinaryHeap<Reverse<usize>>,
    /// The work so far: each change of a variable or a sum is a step.
    pub steps: usize,
}

#[derive(Clone)]
struct Feed {
    sum: usize,
    factor: Number,
}

struct Assignment {
    var: Var,
    value: Number,
}

impl<'a> Flips<'a> {
    /// Values from before the circuit grew are completed.
    pub fn new(problem: &'a Problem, values: &'a mut Vec<Number>, objectives: &[Linear]) -> Self {
        if values.len() < problem.sorts.len() {
            problem.complete(values);
        }
        let mut flips = Self {
            problem,
            sums: vec![Number::ZERO; 2 * problem.gates.len() + objectives.len()],
            feeds: vec![SmallVec::new(); values.len()],
            values,
            changes: Vec::new(),
            waiting: BinaryHeap::new(),
            steps: 0,
        };
        for (index, gate) in problem.gates.iter().enumerate() {
            let sum = 2 * index;
            match gate {
                // The sum counts the inputs that fail.
                Gate::And { inputs, .. } => {
                    for input in inputs {
                        flips.sums[sum] += &Number::from(!input.holds(flips.values));
                        let factor = Number::from(if input.is_positive() { -1 } else { 1 });
                        flips.feeds[input.var()].push(Feed { sum, factor });
                    }
                }
                Gate::AtMost { row, .. } => flips.track(sum, &row.linear()),
                Gate::Compare { sum: compared, .. } => flips.track(sum, compared),
                Gate::Choice { condition, branches, .. } => {
                    flips.feeds[condition.var()].push(Feed { sum, factor: Number::ZERO });
                    flips.track(sum, &branches[0]);
                    flips.track(sum + 1, &branches[1]);
                }
            }
        }
        for (sum, objective) in (2 * problem.gates.len()..).zip(objectives) {
            flips.track(sum, objective);
        }
        flips
    }

    /// The objectives' values now.
    pub fn scores(&self) -> &[Number] {
        &self.sums[2 * self.problem.gates.len()..]
    }

    /// Flips an input. It stops, and returns false, at the first change that `allows` refuses.
    pub fn flip(&mut self, input: Var, allows: impl Fn(Var) -> bool) -> bool {
        self.flip_together(&[input], allows)
    }

    /// Flips several inputs as one change, which is taken back as one.
    pub fn flip_together(&mut self, inputs: &[Var], allows: impl Fn(Var) -> bool) -> bool {
        self.changes.clear();
        self.waiting.clear();
        let mut inputs = inputs.iter();
        loop {
            let Assignment { var, value } = match inputs.next() {
                Some(&var) => Assignment { var, value: self.values[var].is_zero().into() },
                None => match self.waiting.pop() {
                    Some(Reverse(gate)) => self.output(gate),
                    None => return true,
                },
            };
            if value != self.values[var] {
                if !allows(var) {
                    return false;
                }
                let old = self.set(var, value);
                self.changes.push(Assignment { var, value: old });
                let gates = self.feeds[var].iter().map(|feed| feed.sum / 2);
                self.waiting
                    .extend(gates.filter(|&gate| gate < self.problem.gates.len()).map(Reverse));
            }
        }
    }

    /// Takes back the last flip.
    pub fn undo(&mut self) {
        while let Some(Assignment { var, value }) = self.changes.pop() {
            self.set(var, value);
        }
    }

    fn track(&mut self, sum: usize, linear: &Linear) {
        self.sums[sum] = linear.value(self.values);
        for (var, factor) in &linear.terms {
            self.feeds[*var].push(Feed { sum, factor: factor.clone() });
        }
    }

    fn set(&mut self, var: Var, value: Number) -> Number {
        self.steps += 1 + self.feeds[var].len();
        let change = &value - &self.values[var];
        for feed in &self.feeds[var] {
            self.sums[feed.sum] += &(&feed.factor * &change);
        }
        std::mem::replace(&mut self.values[var], value)
    }

    fn output(&self, index: usize) -> Assignment {
        let gate = &self.problem.gates[index];
        let sum = &self.sums[2 * index];
        let value = match gate {
            Gate::Choice { condition, .. } => {
                self.sums[2 * index + usize::from(!condition.holds(self.values))].clone()
            }
            Gate::Compare { strict: true, .. } => sum.is_negative().into(),
            Gate::Compare { .. } | Gate::And { .. } | Gate::AtMost { .. } => {
                (!sum.is_positive()).into()
            }
        };
        Assignment { var: gate.out().var(), value }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower::Circuit;
    use crate::model::Sort;

    #[test]
    fn a_flip_reaches_the_score_and_can_be_taken_back() {
        let mut circuit = Circuit::default();
        let [a, b] = [Sort::Bool; 2].map(|sort| circuit.problem.add_var(sort));
        let only_a = circuit.and([a, !b]);
        let mut values = vec![Number::ONE];
        let mut flips = Flips::new(&circuit.problem, &mut values, &[only_a.into()]);
        assert!(flips.flip(a.var(), |_| true));
        assert_eq!(flips.scores(), [Number::ONE]);
        assert!(!flips.flip(b.var(), |var| var != only_a.var()));
        flips.undo();
        assert!(only_a.holds(flips.values) && !b.holds(flips.values));
    }
}
