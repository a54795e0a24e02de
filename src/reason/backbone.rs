//! Which elements are in every realization, and which in none.

use super::Reasoner;
use crate::engine::{Oracle, Stopped};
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
            _ => _ = self.try_flips(&flips, &mut can_flip),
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

    /// Asks for many flips at once, and lets each solution settle all that it shows.
    fn try_flips(&self, flips: &[Lit], can_flip: &mut [Option<bool>]) -> Result<(), Stopped> {
        let mut oracle = Oracle::new(self.query(&self.lowering.rules, &[]), &self.solver.budget);
        let mut open = flips.to_vec();
        open.sort_unstable();
        open.dedup();
        while !open.is_empty() {
            // Neighbours in the file often exclude one another, so the batch is spread out.
            let mut batch: Vec<Lit> =
                open.iter().copied().step_by(open.len().div_ceil(BATCH)).collect();
            while !batch.is_empty() && !oracle.check(&batch)? {
                let core = oracle.core(&batch);
                let dropped =
                    *core.last().expect("two engines disagree on whether there is a realization");
                if core.len() == 1 {
                    can_flip[dropped.var()] = Some(false);
                    oracle.add_clause(&[!dropped]);
                }
                batch.retain(|&lit| lit != dropped);
            }
            if !batch.is_empty() {
                let values = oracle.values()?;
                open.iter()
                    .filter(|lit| lit.holds(&values))
                    .for_each(|lit| can_flip[lit.var()] = Some(true));
            }
            open.retain(|lit| can_flip[lit.var()].is_none());
        }
        Ok(())
    }
}
