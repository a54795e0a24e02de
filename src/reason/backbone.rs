//! The backbone: the elements that are in every realization, and those that are in none.
//!
//! An element is in it unless some solution differs from the first one there. Elimination's
//! min-marginals tell that for all at once. On a wide model, probing tells it for most, and the rest
//! go to an oracle in chunks (Janota, Lynce and Marques-Silva, *Algorithms for computing backbones of
//! propositional formulae*).

use super::Reasoner;
use crate::engine::{Probe, Prober, Solution, Stop, simplify};
use crate::lower::Lit;
use crate::model::NodeId;
use crate::number::Number;

/// The most elements that one check tries to flip together.
const CHUNK: usize = 256;

/// What is known of each element of a realizable model.
#[derive(Debug, Default)]
pub struct Backbone {
    /// The core elements, which every realization has.
    pub core: Vec<NodeId>,
    pub dead: Vec<NodeId>,
    /// The elements for which time ran out.
    pub unsettled: Vec<NodeId>,
}

/// By variable: whether it can differ from the first solution, if that is known.
type CanFlip = [Option<bool>];

impl Reasoner<'_> {
    /// Settles the elements, starting from one solution.
    pub(super) fn backbone(&self, first: &Solution) -> Backbone {
        let elements: Vec<NodeId> = self.setting.model.elements().collect();
        let lits = elements.iter().map(|&node| self.lowering.nodes[node]);
        let flips = Vec::from_iter(lits.map(|lit| lit.is(!lit.holds(&first.values))));
        let mut can_flip = vec![None; self.problem().sorts.len()];
        if self.settle_quickly(first, &flips, &mut can_flip).is_ok() {
            _ = self.ask_about_flips(&flips, &mut can_flip);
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

    /// Finds out, without a search, which of some literals can hold. The first solution has none of them.
    pub(super) fn settle_quickly(
        &self,
        first: &Solution,
        flips: &[Lit],
        can_flip: &mut CanFlip,
    ) -> Result<(), Stop> {
        let rules = self.query(&self.lowering.rules, &[]);
        let is_narrow = first.ties.is_some();
        if is_narrow && let Some(prices) = self.solver.prices(rules, flips)? {
            for (lit, price) in flips.iter().zip(prices) {
                can_flip[lit.var()] = Some(price.is_some());
            }
            return Ok(());
        }
        let stand_ins = simplify(rules, &[]).map_or(Vec::new(), |simplified| simplified.stand_ins);
        for (known, stand_in) in can_flip.iter_mut().zip(stand_ins) {
            if stand_in.var() == Lit::TRUE.var() {
                *known = Some(false);
            }
        }
        self.probe_flips(&first.values, flips, can_flip)
    }

    fn probe_flips(
        &self,
        first: &[Number],
        flips: &[Lit],
        can_flip: &mut CanFlip,
    ) -> Result<(), Stop> {
        let mut prober = Prober::new(self.problem(), first);
        for var in (0..can_flip.len()).filter(|&var| can_flip[var] == Some(false)) {
            prober.require(Lit::of(var).is(!first[var].is_zero()));
        }
        // One probe settles a stretch of a chain. In the chain's order, each would add one link to the last.
        let mut scattered = flips.to_vec();
        scattered.sort_by_key(|flip| flip.var().reverse_bits());
        for flip in scattered {
            if can_flip[flip.var()].is_some() {
                continue;
            }
            self.solver.budget.check()?;
            match prober.probe(flip) {
                Probe::Found(flipped) => {
                    flipped.into_iter().for_each(|var| can_flip[var] = Some(true))
                }
                Probe::Refuted => {
                    can_flip[flip.var()] = Some(false);
                    prober.require(!flip);
                }
                Probe::Unknown => {}
            }
        }
        Ok(())
    }

    /// Asks for many flips at once, and lets each solution settle all that it shows.
    fn ask_about_flips(&self, flips: &[Lit], can_flip: &mut CanFlip) -> Result<(), Stop> {
        let mut open =
            Vec::from_iter(flips.iter().copied().filter(|lit| can_flip[lit.var()].is_none()));
        open.sort_unstable();
        open.dedup();
        if open.is_empty() {
            return Ok(());
        }
        let mut oracle = self.solver.oracle(self.query(&self.lowering.rules, &[]));
        let mut size = 1;
        while !open.is_empty() {
            // Neighbours in the file often exclude one another, so the chunk is spread out.
            let chunk: Vec<Lit> = open.iter().copied().step_by(open.len().div_ceil(size)).collect();
            if oracle.check(&chunk)? {
                let values = oracle.solution_of(self.problem())?;
                for lit in open.iter().filter(|lit| lit.holds(&values)) {
                    can_flip[lit.var()] = Some(true);
                }
                size = CHUNK.min(2 * size);
            } else {
                let core = oracle.core(&chunk);
                assert!(!core.is_empty(), "two methods disagree on whether there is a realization");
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

#[cfg(test)]
mod tests {
    use crate::reason::testing::ask;

    #[test]
    fn what_only_a_case_split_shows_is_core_or_dead() {
        let text = "task A; task B; task Core; task Dead;
            constraint A or B; A requires Core; B requires Core; A conflicts Dead; B conflicts Dead;";
        // A number keeps elimination from the second model.
        for more in ["", "var x: real; constraint A implies x > 1; constraint B implies x < 1;"] {
            ask(&format!("{text} {more}"), |reasoner, model| {
                let backbone = reasoner.survey().backbone;
                assert_eq!(backbone.core, [model.find_node("Core").unwrap()]);
                assert_eq!(backbone.dead, [model.find_node("Dead").unwrap()]);
                assert!(backbone.unsettled.is_empty());
            });
        }
    }
}
