//! The answer to `explain`.

use super::{Answer, Plan, Solved, document, prerequisites};
use crate::model::{Node, NodeId, Realization};
use crate::number::Number;
use crate::reason::{Alternative, Reason};

/// Why a node has its state in the first realization.
pub struct Explained<'m> {
    /// Its proof and its `stopped` cover the reason too.
    pub solved: Solved<'m>,
    pub node: NodeId,
    /// `None` without a plan, or if time ran out before one with the other state was found.
    pub reason: Option<Reason>,
}

impl Answer for Explained<'_> {
    fn solved(&self) -> &Solved<'_> {
        &self.solved
    }

    fn fill(&self, document: &mut document::Outcome) {
        self.solved.fill(document);
        document.explanation = self.reason.as_ref().map(|reason| self.explanation(reason));
    }
}

impl Explained<'_> {
    fn explanation(&self, reason: &Reason) -> document::Explanation {
        let plan = self.solved.plan(0);
        let comparisons = prerequisites::of(plan, self.node, usize::MAX).listed;
        let mut field = document::Explanation {
            name: plan.model.name(self.node).into_owned(),
            satisfied: plan.satisfies(self.node),
            reason: document::Reason::Forced,
            rules: None,
            price: None,
            price_is_least: None,
            changes: None,
            alternative: None,
            prerequisites: comparisons.into_iter().map(|it| it.document(plan)).collect(),
        };
        match reason {
            Reason::Forced(conflict) => field.rules = Some(plan.model.members(&conflict.rules)),
            Reason::Chosen(Alternative { other, price, is_trade_off, has_no_best, doubt }) => {
                let is_tie = *is_trade_off || price.iter().all(Number::is_zero);
                field.reason = if is_tie { document::Reason::Tie } else { document::Reason::Cost };
                field.price = Some(price.iter().map(Number::to_string).collect());
                field.price_is_least = Some(!has_no_best && doubt.is_none());
                field.changes = Some(self.changes(plan, other));
                field.alternative = Some(Plan::new(plan.setting, other).document());
            }
        }
        field
    }

    /// "+A" for each further element that only the other realization has, and "-A" for one that it lacks.
    fn changes(&self, plan: Plan, other: &Realization) -> Vec<String> {
        let differs =
            |&node: &NodeId| node != self.node && plan.satisfies(node) != other.satisfies(node);
        // An earlier state is news only where the end is the same.
        let is_news = |node: &NodeId| {
            let declared = plan.model.declared(*node);
            differs(node)
                && (declared == *node || plan.satisfies(declared) == other.satisfies(declared))
        };
        let change = |node| {
            let sign = if other.satisfies(node) { '+' } else { '-' };
            format!("{sign}{}", plan.model.name(node))
        };
        plan.model.nodes_where(Node::is_element).filter(is_news).map(change).collect()
    }
}
