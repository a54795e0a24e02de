//! Why a node is in or out: forced, a matter of cost, or a tie.

use super::{Conflict, Reasoner, scores};
use crate::engine::{Price, Stopped, Why};
use crate::ids::IndexVec;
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
        /// Whether it is optimal too, though it scores otherwise, as under `pareto` and `each`.
        is_trade_off: bool,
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
        self.lowering.nodes[node].is(!shown.satisfies(node))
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
        let reason = Reason::Chosen {
            other: self.realize(&other.values),
            price,
            open: open.is_some(),
            is_trade_off: false,
        };
        Ok(Explanation { reason, numeric: !other.exact })
    }

    /// Under `pareto` and `each`: another optimal realization, in which the node has the other state.
    pub fn trade_off(
        &mut self,
        shown: &Realization,
        node: NodeId,
    ) -> Result<Option<Explanation>, Stopped> {
        if self.setting.objective.mode == Mode::Lex {
            return Ok(None);
        }
        let (optima, flipped) = (self.optima(usize::MAX), [self.flipped(shown, node)]);
        for optimum in optima.list.iter().filter(|optimum| optimum.solution.open.is_none()) {
            if let Some(found) = self.tie_with(optimum, &flipped)? {
                let other = self.realize(&found.values);
                let items = self.setting.objective.items.iter();
                let price = items
                    .map(|item| item.signed(&(other.value(item.term) - shown.value(item.term))))
                    .collect();
                let reason = Reason::Chosen { other, price, open: false, is_trade_off: true };
                return Ok(Some(Explanation { reason, numeric: !optimum.solution.exact }));
            }
        }
        if optima.stopped { Err(Stopped) } else { Ok(None) }
    }

    /// The price of flipping each node, all at once; `None` if the model is too wide for that.
    pub fn prices(&self, shown: &Realization) -> Result<Option<IndexVec<NodeId, Price>>, Stopped> {
        let flipped: Vec<Lit> =
            self.lowering.nodes.indices().map(|node| self.flipped(shown, node)).collect();
        let prices =
            self.solver.prices(self.query(&self.lowering.rules, self.deciding()), &flipped)?;
        Ok(prices.map(IndexVec::from))
    }

    /// The rules that keep a node from being satisfied, which nothing can satisfy.
    pub fn why_dead(&self, node: NodeId) -> Conflict {
        self.conflict(&[self.lowering.nodes[node]])
    }
}
