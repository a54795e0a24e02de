//! A circuit as linear rows over flips: how far each gate is from breaking, seen from one solution.

use crate::lower::{Gate, Lit, Problem, Row, Var};
use crate::model::Sort;
use crate::number::Number;

/// The heaviest row whose slack is sure to fit 64 bits.
const HEAVIEST: i64 = 1 << 60;

/// A condition that holds while its slack is not negative.
pub struct Slack {
    /// With nothing flipped; never negative.
    pub at_start: i64,
    /// The flips that add to it.
    pub gains: Vec<Term>,
    /// The flips that take from it.
    pub losses: Vec<Term>,
    /// False if it asks for more than its gate does, so that breaking it proves nothing.
    pub is_faithful: bool,
}

/// What flipping one variable adds to a slack, or takes from it.
#[derive(Clone, Copy)]
pub struct Term {
    pub var: Var,
    pub amount: i64,
}

/// Rows that together say what the gates do. Numbers keep their values in the solution.
pub fn slacks(problem: &Problem, solution: &[Number]) -> Vec<Slack> {
    let is_number = |var: Var| problem.sorts[var] != Sort::Bool;
    let mut slacks = Vec::new();
    for gate in &problem.gates {
        let limit = match gate {
            Gate::And { inputs, .. } => {
                Some(MachineRow { terms: inputs.iter().map(|&lit| (!lit, 1)).collect(), bound: 0 })
            }
            Gate::AtMost { row, .. } => MachineRow::of(row),
            Gate::Compare { sum, strict, .. } => {
                MachineRow::of(&Row::new(&sum.with_fixed(is_number, solution), *strict))
            }
            Gate::Choice { .. } => None,
        };
        match limit {
            Some(limit) => {
                let is_faithful = !matches!(gate, Gate::Compare { .. });
                slacks.push(limit.slack_if(gate.out(), solution, is_faithful));
                slacks.push(limit.negated().slack_if(!gate.out(), solution, is_faithful));
            }
            None => {
                let losses = gate.scope().iter().map(|&var| Term { var, amount: 1 }).collect();
                slacks.push(Slack { at_start: 0, gains: Vec::new(), losses, is_faithful: false });
            }
        }
    }
    slacks
}

/// A [`Row`] in machine integers.
struct MachineRow {
    terms: Vec<(Lit, i64)>,
    bound: i64,
}

impl MachineRow {
    fn of(row: &Row) -> Option<Self> {
        let total = row.total().to_i64().filter(|total| *total <= HEAVIEST)?;
        let terms = row.terms.iter().map(|(lit, weight)| Some((*lit, weight.to_i64()?)));
        Some(Self {
            terms: terms.collect::<Option<_>>()?,
            bound: row.bound.to_i64()?.clamp(-1, total),
        })
    }

    fn total(&self) -> i64 {
        self.terms.iter().map(|(_, weight)| weight).sum()
    }

    fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|&(lit, weight)| (!lit, weight)).collect();
        Self { terms, bound: self.total() - self.bound - 1 }
    }

    /// "If the premise holds, so does the limit": the premise weighs as much as the limit can be passed by.
    fn slack_if(&self, premise: Lit, solution: &[Number], is_faithful: bool) -> Slack {
        let total = self.total();
        let mut slack =
            Slack { at_start: total, gains: Vec::new(), losses: Vec::new(), is_faithful };
        for &(lit, amount) in [(premise, total - self.bound)].iter().chain(&self.terms) {
            let term = Term { var: lit.var(), amount };
            if lit.holds(solution) {
                slack.at_start -= amount;
                slack.gains.push(term);
            } else {
                slack.losses.push(term);
            }
        }
        slack
    }
}
