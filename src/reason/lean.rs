//! Makes a solution lean: no task or assumption that it can do without, and no free requirement denied.
//!
//! This is local search over single flips. No objective gets worse, so an optimum stays one. With own
//! stages, a task is dropped from all at once, and one that stays is done as early as it can be.

use smallvec::SmallVec;

use super::Reasoner;
use super::flips::Flips;
use crate::lower::{Linear, Lit, Var};
use crate::model::{NodeId, Role};
use crate::number::Number;

/// Passes that are made even when time has run out, since one takes no longer than reading the model.
const SURE_PASSES: usize = 4;

/// What a flip must not make worse.
#[derive(Clone, Copy)]
pub(super) enum Keep<'a> {
    /// Some objectives, in their order.
    Lex(&'a [Linear]),
    /// Any one of some objectives.
    All(&'a [Linear]),
    /// The score of each, which must stay as it is.
    Each(&'a [Linear]),
}

/// An unrefined element in the state that it should leave.
struct Waste {
    node: NodeId,
    lit: Lit,
}

impl Reasoner<'_> {
    /// Flips unrefined elements for as long as the rules and `kept` hold and nothing gets worse.
    pub(super) fn make_lean(&self, values: &mut Vec<Number>, kept: &[Lit], keep: Keep) {
        let (Keep::Lex(objectives) | Keep::All(objectives) | Keep::Each(objectives)) = keep;
        let is_as_good = |after: &[Number], before: &[Number]| match keep {
            Keep::Lex(_) => after <= before,
            Keep::All(_) => after.iter().zip(before).all(|(after, before)| after <= before),
            Keep::Each(_) => after == before,
        };
        let mut flips = Flips::new(self.problem(), values, objectives);
        let pinned = self.pinned(flips.values, kept);
        let mut wasteful = self.wastes();
        for pass in 0.. {
            wasteful.retain(|waste| waste.lit.holds(flips.values) && !pinned[waste.lit.var()]);
            let mut scores = flips.scores().to_vec();
            let mut flipped = false;
            for waste in &wasteful {
                let inputs = self.inputs_to_flip(waste, flips.values);
                if flips.flip_together(&inputs, |var| !pinned[var])
                    && is_as_good(flips.scores(), &scores)
                {
                    scores.clone_from_slice(flips.scores());
                    flipped = true;
                } else {
                    flips.undo();
                }
            }
            if !flipped || pass >= SURE_PASSES && self.solver.budget.is_spent() {
                break;
            }
            // A chain of prerequisites unravels in one pass if it is walked from the right end.
            wasteful.reverse();
        }
    }

    /// The declared elements, and then the earlier states of each from the latest back.
    fn wastes(&self) -> Vec<Waste> {
        let model = self.setting.model;
        let leaves = model.nodes_where(|node| node.is_leaf() && node.role != Role::Intermediate);
        let waste = |node: NodeId| {
            let is_wanted =
                model.nodes[node].role == Role::Requirement || model.early_state(node).is_some();
            Waste { node, lit: self.lowering.nodes[node].is(!is_wanted) }
        };
        let mut wastes = Vec::from_iter(leaves.map(waste));
        let declared = wastes.partition_point(|waste| model.early_state(waste.node).is_none());
        wastes[declared..].reverse();
        wastes
    }

    fn inputs_to_flip(&self, waste: &Waste, values: &[Number]) -> SmallVec<[Var; 4]> {
        let model = self.setting.model;
        match model.stages_of(waste.node).filter(|_| model.nodes[waste.node].role == Role::Task) {
            Some(stages) => {
                let lits = stages.states(waste.node).map(|state| self.lowering.nodes[state]);
                lits.filter(|lit| lit.holds(values)).map(Lit::var).collect()
            }
            None => [waste.lit.var()].into_iter().collect(),
        }
    }

    /// The variables that must not change: the rules, the satisfied requirements, and all that
    /// those plainly rest on, so that a flip need not climb a long chain to fail.
    fn pinned(&self, values: &[Number], kept: &[Lit]) -> Vec<bool> {
        let model = self.setting.model;
        let lits = &self.lowering.nodes;
        let mut pinned = vec![false; values.len()];
        self.lowering.rules.iter().chain(kept).for_each(|lit| pinned[lit.var()] = true);
        for &id in model.bottom_up.iter().rev().filter(|&&id| lits[id].holds(values)) {
            let node = &model.nodes[id];
            pinned[lits[id].var()] |=
                node.role == Role::Requirement && model.early_state(id).is_none();
            let support =
                || node.below.iter().map(|&below| lits[below]).filter(|lit| lit.holds(values));
            if pinned[lits[id].var()] && (!node.is_element() || support().count() == 1) {
                support().for_each(|lit| pinned[lit.var()] = true);
            }
        }
        pinned
    }
}

#[cfg(test)]
mod tests {
    use crate::reason::testing::{ask, satisfied};

    #[test]
    fn a_chain_of_needless_tasks_unravels() {
        let text = "requirement R; refines R { A; } task A; task B; task C; task D;
            A requires B; D requires C; minimize 0;";
        ask(text, |reasoner, model| {
            let mut values = reasoner.any(&reasoner.leaves()).unwrap().unwrap().values;
            reasoner.make_lean(&mut values, &[], super::Keep::Lex(&[]));
            assert_eq!(satisfied(model, &reasoner.realize(&values)), "R A B");
        });
    }
}
