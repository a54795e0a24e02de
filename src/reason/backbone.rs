//! Which elements are in every realization, and which in none.

use super::Reasoner;
use super::nearby::Nearby;
use crate::engine::{Stopped, simplify};
use crate::lower::Lit;
use crate::model::NodeId;
use crate::number::Number;

/// The most elements that one check tries to flip together.
const BATCH: usize = 256;

/// What is known of each element of a realizable model.
#[derive(Debug, Default)]
pub struct Backbone {
    pub core: Vec<NodeId>,
    pub dead: Vec<NodeId>,
    /// Those for which time ran out.
    pub unsettled: Vec<NodeId>,
}

impl Reasoner<'_> {
    /// Settles the elements, starting from one solution.
    pub(super) fn backbone(&self, first: &[Number]) -> Backbone {
        let elements: Vec<NodeId> = self.setting.model.elements().collect();
        let flips: Vec<Lit> = elements
            .iter()
            .map(|&node| self.lowering.nodes[node])
            .map(|lit| lit.is(!lit.holds(first)))
            .collect();
        // By variable: whether it can differ from the first solution.
        let mut can_flip = vec![None; self.lowering.circuit.problem.sorts.len()];
        match self.solver.prices(self.query(&self.lowering.rules, &[]), &flips) {
            Ok(Some(prices)) => flips
                .iter()
                .zip(prices)
                .for_each(|(lit, price)| can_flip[lit.var()] = Some(price.is_some())),
            _ => {
                self.try_nearby(first, &flips, &mut can_flip);
                _ = self.try_flips(&flips, &mut can_flip);
            }
        }
        let mut backbone = Backbone::default();
        for (node, flip) in elements.into_iter().zip(flips) {
            match can_flip[flip.var()] {
                Some(false) if flip == self.lowering.nodes[node] => backbone.dead.push(node),
                Some(false) => backbone.core.push(node),
                Some(true) => {}
                None => backbone.unsettled.push(node),
            }
        }
        backbone
    }

    /// Settles what propagation fixes, and what a few flips reach.
    fn try_nearby(&self, first: &[Number], flips: &[Lit], can_flip: &mut [Option<bool>]) {
        let stand_ins = simplify(self.query(&self.lowering.rules, &[]), &[])
            .map_or(Vec::new(), |simplified| simplified.stand_ins);
        can_flip
            .iter_mut()
            .zip(stand_ins)
            .filter(|(_, lit)| lit.var() == 0)
            .for_each(|(known, _)| *known = Some(false));
        let mut values = first.to_vec();
        let mut nearby =
            Nearby::new(&self.lowering.circuit.problem, &self.lowering.rules, &mut values);
        for &flip in flips.iter().rev().take_while(|_| !self.solver.budget.is_spent()) {
            if can_flip[flip.var()].is_none() {
                nearby.find(flip).into_iter().flatten().for_each(|var| can_flip[var] = Some(true));
            }
        }
    }

    /// Asks for many flips at once, and lets each solution settle all that it shows.
    fn try_flips(&self, flips: &[Lit], can_flip: &mut [Option<bool>]) -> Result<(), Stopped> {
        let mut open: Vec<Lit> =
            flips.iter().copied().filter(|lit| can_flip[lit.var()].is_none()).collect();
        open.sort_unstable();
        open.dedup();
        if open.is_empty() {
            return Ok(());
        }
        let mut oracle = self.solver.oracle(self.query(&self.lowering.rules, &[]));
        let mut size = 1;
        while !open.is_empty() {
            // Neighbours in the file often exclude one another, so the batch is spread out.
            let batch: Vec<Lit> = open.iter().copied().step_by(open.len().div_ceil(size)).collect();
            if oracle.check(&batch)? {
                let values = oracle.values()?;
                open.iter()
                    .filter(|lit| lit.holds(&values))
                    .for_each(|lit| can_flip[lit.var()] = Some(true));
                size = BATCH.min(2 * size);
            } else {
                let core = oracle.core(&batch);
                assert!(!core.is_empty(), "two engines disagree on whether there is a realization");
                if let [fixed] = core[..] {
                    can_flip[fixed.var()] = Some(false);
                    oracle.add_clause(&[!fixed]);
                }
                size = size.div_ceil(2);
            }
            open.retain(|lit| can_flip[lit.var()].is_none());
        }
        Ok(())
    }
}
