//! Why a node is in or out: forced, a matter of cost, or a tie.

use super::{Conflict, Reasoner, scores};
use crate::engine::{Price, Stopped, Why};
use crate::lower::{Linear, Lit};
use crate::model::{Mode, NodeId, Realization};
use crate::number::Number;

#[derive(Debug)]
pub struct Explanation {
    pub reason: Reason,
    /// Whether "no other choice is better" rests on floating-point search.
    pub numeric: bool,
}

#[derive(Debug)]
pub enum Reason {
    /// These rules leave no other choice.
    Forced(Conflict),
    /// The best realization with the node flipped, as near to the first as it can be.
    Chosen {
        other: Realization,
        /// How much worse each item is there; all zero for a tie.
        price: Vec<Number>,
        /// Whether the other choice has no best realization, so that a cheaper one than this exists.
        open: bool,
    },
}

impl Reasoner<'_> {
    /// The items that make the first realization of an outcome the best.
    fn deciding(&self) -> &[Linear] {
        if self.setting.objective.mode == Mode::Each {
            &self.objectives[..1]
        } else {
            &self.objectives
        }
    }

    fn flipped(&self, shown: &Realization, node: NodeId) -> Lit {
        self.lowering.nodes[node].is(!shown.holds(node))
    }

    /// Explains a node of the first realization of an optimal outcome.
    pub fn explain(&self, shown: &Realization, node: NodeId) -> Result<Explanation, Stopped> {
        let flipped = [self.flipped(shown, node)];
        let distance = Linear::count(
            self.setting.model.elements().map(|element| self.flipped(shown, element)),
        );
        let Some(other) = self.best(&flipped, &[self.deciding(), &[distance]].concat())? else {
            return Ok(Explanation {
                reason: Reason::Forced(self.conflict(&flipped)),
                numeric: false,
            });
        };
        let open = other.open.as_ref().filter(|open| open.level < self.deciding().len());
        if open.is_some_and(|open| open.why == Why::Stopped) {
            return Err(Stopped);
        }
        let items = self.setting.objective.items.iter().zip(scores(self.deciding(), &other.values));
        let price =
            items.map(|(item, score)| &score - &item.signed(shown.value(item.term))).collect();
        let reason =
            Reason::Chosen { other: self.realize(&other.values), price, open: open.is_some() };
        Ok(Explanation { reason, numeric: !other.exact })
    }

    /// The price of flipping each node, all at once; `None` if the model is too wide for that.
    pub fn prices(&self, shown: &Realization) -> Result<Option<Vec<Price>>, Stopped> {
        let flipped: Vec<Lit> =
            (0..self.lowering.nodes.len()).map(|node| self.flipped(shown, node)).collect();
        self.solver.prices(self.query(&self.lowering.rules, self.deciding()), &flipped)
    }

    /// The rules that keep a node from being satisfied, which nothing can satisfy.
    pub fn why_dead(&self, node: NodeId) -> Conflict {
        self.conflict(&[self.lowering.nodes[node]])
    }
}
