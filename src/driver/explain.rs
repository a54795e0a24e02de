//! `explain`: why a node is in or out.

use super::Driver;
use crate::answer::{Explained, Plan, Refusal};
use crate::engine::Price;
use crate::ids::IndexVec;
use crate::model::NodeId;
use crate::reason::Explanation;

impl<'m> Driver<'m> {
    /// Solves, and explains a node of the first realization.
    pub fn explain(&self, node: NodeId) -> Result<Explained<'m>, Refusal> {
        let Explanation { outcome, reason } = self.reasoner()?.explain(node);
        Ok(Explained { solved: self.solved(outcome), node, reason })
    }

    /// For every node at once, the price that [`Self::explain`] would give it, where that is quick.
    pub fn prices(&self, best: Plan) -> Option<IndexVec<NodeId, Price>> {
        self.reasoner().ok()?.prices(&best).ok()?
    }
}
