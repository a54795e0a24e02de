//! A set of the user's own rules that cannot hold together, and the part of the graph that it involves.

use crate::ids::IndexVec;
use crate::model::{Claim, Model, NodeId, Rule};

/// Rules that cannot hold together, given the refinements and the stages.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub rules: Vec<Rule>,
    /// False if time ran out before every rule was shown to be needed.
    pub minimal: bool,
}

impl Conflict {
    /// For each node, whether a rule speaks of it, by name or through a total.
    pub fn mentioned(&self, model: &Model) -> IndexVec<NodeId, bool> {
        let mut mentioned = model.per_term(false);
        for rule in &self.rules {
            let terms = match rule.claim {
                Claim::Mark(node, _) | Claim::Mandatory(node) => [node.term(); 2],
                Claim::Relation(_, a, b) => [a.term(), b.term()],
                Claim::Prerequisite { node, formula, .. } => [node.term(), formula],
                Claim::Constraint(formula) | Claim::Exclusive { formula, .. } => [formula; 2],
            };
            for term in terms {
                mentioned[term] = true;
            }
        }
        for (id, term) in model.terms.all().iter_enumerated().rev() {
            if mentioned[id] {
                term.operands().for_each(|operand| mentioned[operand] = true);
            }
        }
        model.nodes.indices().map(|node| mentioned[node.term()]).collect()
    }

    /// The refinements on a path between two nodes that the rules, or `also`, speak of.
    pub fn links(&self, model: &Model, also: Option<NodeId>) -> Vec<NodeId> {
        let mut over = self.mentioned(model);
        if let Some(node) = also {
            over[node] = true;
        }
        let mut under = over.clone();
        for &node in &model.bottom_up {
            over[node] |= model.nodes[node].below.iter().any(|&below| over[below]);
        }
        for &node in model.bottom_up.iter().rev() {
            under[node] |= model.nodes[node].above.iter().any(|&above| under[above]);
        }
        model
            .nodes_where(|node| !node.is_element())
            .filter(|&way| over[way] && under[way])
            .collect()
    }
}
