//! The questions that users ask of a model, one file each.

mod analyze;
mod backbone;
mod conflict;
mod diff;
mod enumerate;
mod expect;
mod explain;
mod facts;
mod flips;
mod lean;
mod nearby;
mod optimize;
mod outcome;
mod pareto;
mod repair;
mod unmatched;

pub use analyze::{Analysis, End};
pub use conflict::Conflict;
pub use diff::{Diff, Example};
pub use enumerate::Listing;
pub use expect::Verdict;
pub use explain::{Explanation, Reason};
pub use facts::Change;
pub use outcome::{Outcome, Status};
pub use repair::Repair;

use crate::engine::{Answer, Query, Solver};
use crate::ids::IndexVec;
use crate::lower::{Linear, Lit, Lowering};
use crate::model::{Realization, Setting, VarId};
use crate::number::Number;

/// A setting, lowered once, and the engines to ask about it.
pub struct Reasoner<'s> {
    setting: &'s Setting<'s>,
    solver: &'s Solver,
    lowering: Lowering<'s>,
    /// For each item of the objective, the sum to minimize.
    objectives: Vec<Linear>,
}

impl<'s> Reasoner<'s> {
    pub fn new(setting: &'s Setting<'s>, solver: &'s Solver) -> Self {
        let mut lowering = Lowering::new(setting);
        let objectives =
            setting.objective.items.iter().map(|item| lowering.objective(item)).collect();
        Self { setting, solver, lowering, objectives }
    }

    /// The rules' literals, and some more.
    fn rules_and(&self, more: &[Lit]) -> Vec<Lit> {
        [&self.lowering.rules, more].concat()
    }

    fn query<'q>(&'q self, required: &'q [Lit], objectives: &'q [Linear]) -> Query<'q> {
        Query { problem: &self.lowering.circuit.problem, required, objectives }
    }

    /// The best solution in which the rules and some more literals hold.
    fn best(&self, more: &[Lit], objectives: &[Linear]) -> Answer {
        self.solver.solve(self.query(&self.rules_and(more), objectives))
    }

    /// Checks an engine's solution on the model itself, and panics rather than pass on a wrong one.
    fn realize(&self, values: &[Number]) -> Realization {
        let Lowering { nodes, vars, .. } = &self.lowering;
        let vars: IndexVec<VarId, Number> = vars.iter().map(|var| var.value(values)).collect();
        let realization = self.setting.evaluate(|leaf| nodes[leaf].holds(values), &vars);
        let realization = realization.expect("an engine's solution is not a realization");
        for (item, sum) in self.setting.objective.items.iter().zip(&self.objectives) {
            assert_eq!(
                item.signed(&sum.value(values)),
                *realization.value(item.term),
                "an objective was lowered wrongly"
            );
        }
        realization
    }

    /// The literal for "the sum is at most, or below, the bound".
    fn at_most(&mut self, sum: &Linear, bound: &Number, strict: bool) -> Lit {
        self.lowering.circuit.at_most_zero(&sum.over(bound), strict)
    }

    /// The literal of each unrefined element. Together they determine every node.
    fn leaves(&self) -> Vec<Lit> {
        self.setting
            .model
            .nodes_where(|node| node.is_leaf())
            .map(|leaf| self.lowering.nodes[leaf])
            .collect()
    }
}

fn scores(objectives: &[Linear], values: &[Number]) -> Vec<Number> {
    objectives.iter().map(|sum| sum.value(values)).collect()
}
