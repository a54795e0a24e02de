//! The questions that users ask of a model, one file each.
//!
//! A [`Reasoner`] answers them for one setting. Only the driver makes one.

mod allowance;
mod among_optima;
mod analyze;
mod backbone;
mod conflict;
pub mod diff;
mod enumerate;
mod expect;
mod explain;
mod flips;
mod implications;
mod lean;
mod loosening;
mod mus;
mod optimize;
mod outcome;
mod pareto;
mod ranges;
mod reasons;
mod redundancy;
mod repair;
mod solve;
mod steering;
pub mod stress;
#[cfg(test)]
mod testing;

pub use allowance::Allowance;
pub use analyze::Analysis;
pub use conflict::Conflict;
pub use diff::{Change, Trend};
pub use expect::Judgement;
pub use explain::{Alternative, Explanation, Finding, Reason};
pub use loosening::{Enough, Purchase};
pub use outcome::{Outcome, Repair, Status};
pub use ranges::{End, Range};
pub use solve::Which;
pub use steering::Steering;

use crate::engine::{Query, Solution, Solver, Stop, Verdict};
use crate::ids::IndexVec;
use crate::lower::{Linear, Lit, Lowering, Problem};
use crate::model::{NodeId, Realization, Setting, VarId};
use crate::number::Number;

/// A setting, lowered once, and the solver to ask about it.
pub struct Reasoner<'s> {
    setting: &'s Setting<'s>,
    solver: &'s Solver,
    lowering: Lowering<'s>,
    /// For each item of the objective, the sum to minimize.
    objectives: Vec<Linear>,
    steering: Steering<'s>,
}

impl<'s> Reasoner<'s> {
    /// The setting must have passed `ensure_solvable`.
    pub fn new(setting: &'s Setting<'s>, solver: &'s Solver) -> Self {
        let mut lowering = Lowering::new(setting);
        let objectives =
            setting.objective.items.iter().map(|item| lowering.objective(item)).collect();
        Self { setting, solver, lowering, objectives, steering: Steering::default() }
    }

    /// The same reasoner, with another solver or other time.
    pub fn with_solver(self, solver: &'s Solver) -> Self {
        Self { solver, ..self }
    }

    /// A reasoner for a setting that a question about this one leads to.
    fn about<'o>(&self, other: &'o Setting) -> Reasoner<'o>
    where
        's: 'o,
    {
        Reasoner::<'o>::new(other, self.solver)
    }

    /// Asks about the rules alone. An objective's arithmetic would slow each of Z3's checks.
    fn about_rules<T>(&self, ask: impl FnOnce(&Reasoner) -> T) -> T {
        if self.problem().is_boolean() {
            return ask(self);
        }
        ask(&self.about(&self.setting.without_objective()))
    }

    fn problem(&self) -> &Problem {
        &self.lowering.circuit.problem
    }

    /// The rules' literals, and some more.
    fn rules_and(&self, more: &[Lit]) -> Vec<Lit> {
        [&self.lowering.rules, more].concat()
    }

    fn query<'q>(&'q self, required: &'q [Lit], objectives: &'q [Linear]) -> Query<'q> {
        Query { problem: self.problem(), required, objectives }
    }

    /// The best solution in which the rules and some more literals hold.
    fn best(&self, more: &[Lit], objectives: &[Linear]) -> Verdict {
        self.solver.solve(self.query(&self.rules_and(more), objectives))
    }

    /// Any solution in which the rules and some more literals hold, if there is one.
    fn any(&self, more: &[Lit]) -> Result<Option<Solution>, Stop> {
        self.best(more, &[]).optimum()
    }

    /// Checks a solution on the model itself, and panics rather than pass on a wrong one.
    fn realize(&self, values: &[Number]) -> Realization {
        let Lowering { nodes, vars, .. } = &self.lowering;
        let vars: IndexVec<VarId, Number> = vars.iter().map(|var| var.value(values)).collect();
        let realization = self.setting.evaluate(|leaf| nodes[leaf].holds(values), &vars);
        let realization =
            realization.expect("lowering or presolve let through what is not a realization");
        for (item, sum) in self.setting.objective.items.iter().zip(&self.objectives) {
            let lowered = item.signed(&sum.value(values));
            assert!(lowered == *realization.value(item.term), "an objective was lowered wrongly");
        }
        realization
    }

    /// The solution that a realization is.
    fn values_of(&self, realization: &Realization) -> Vec<Number> {
        self.values_with(|leaf| realization.satisfies(leaf), realization.vars(self.setting.model))
    }

    /// Values with these states of the unrefined elements, and these `var`s. They need not keep the rules.
    fn values_with(
        &self,
        is_satisfied: impl Fn(NodeId) -> bool,
        vars: impl IntoIterator<Item = Number>,
    ) -> Vec<Number> {
        let mut values = self.problem().zeros();
        for leaf in self.setting.model.nodes_where(|node| node.is_leaf()) {
            values[self.lowering.nodes[leaf].var()] = is_satisfied(leaf).into();
        }
        for (var, value) in self.lowering.vars.iter().zip(vars) {
            values[var.terms[0].0] = value;
        }
        self.problem().complete(&mut values);
        values
    }

    /// The literal for "this item's sum is at most, or below, the bound".
    fn item_at_most(&mut self, item: usize, bound: &Number, strict: bool) -> Lit {
        self.lowering.circuit.at_most_zero(&self.objectives[item].over(bound), strict)
    }

    /// The literal of each unrefined element. Together they determine every node.
    fn leaves(&self) -> Vec<Lit> {
        let leaves = self.setting.model.nodes_where(|node| node.is_leaf());
        leaves.map(|leaf| self.lowering.nodes[leaf]).collect()
    }
}
