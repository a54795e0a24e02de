//! `explain`: why a node is in or out.

use super::Driver;
use crate::answer::{Explained, Plan, Refusal};
use crate::engine::Price;
use crate::ids::IndexVec;
use crate::model::{Mode, NodeId};
use crate::reason::Explanation;

impl<'m> Driver<'m> {
    /// Solves, and explains a node of the first realization.
    pub fn explain(&self, node: NodeId) -> Result<Explained<'m>, Refusal> {
        // Half of the time is kept for the other state. A front is worth nothing here until it is proved.
        let hurried = self.solver.halved_if(self.setting.objective.mode == Mode::Lex);
        let mut reasoner = self.reasoner()?.steered(self.steering()).with_solver(&hurried);
        let outcome = reasoner.solve(1);
        let Explanation { outcome, reason } =
            reasoner.with_solver(&self.solver).explain(outcome, node);
        Ok(Explained { solved: self.solved(outcome), node, reason })
    }

    /// For every node at once, the price that [`Self::explain`] would give it, where that is quick.
    pub fn prices(&self, best: Plan) -> Option<IndexVec<NodeId, Price>> {
        self.reasoner().ok()?.prices(&best).ok()?
    }
}
