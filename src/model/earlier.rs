//! The earlier realization, which `numChanged`, `numNewTasks` and `numMoved` compare with.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Model, NodeId, Role};
use crate::ids::IndexVec;

/// A realization by its names, as `solve --json` saves it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Earlier {
    pub satisfied: Vec<String>,
    /// The stage from which each task and requirement stays satisfied.
    #[serde(default)]
    pub stage: BTreeMap<String, String>,
}

impl Earlier {
    /// Each node's state. A name that is gone is passed over, and a task without a known stage is done in the last.
    pub fn states(&self, model: &Model) -> IndexVec<NodeId, bool> {
        let mut states = model.per_node(false);
        for node in self.satisfied.iter().filter_map(|name| model.find_node(name)) {
            states[node] = true;
        }
        let Some(stages) = &model.own_stages else { return states };
        for (name, stage) in &self.stage {
            let Some(node) = model.find_node(name) else { continue };
            for state in stages.states(node).skip(stages.named(stage).unwrap_or(stages.last())) {
                states[state] = true;
            }
        }
        // Of the other nodes, only the last state is saved.
        for &id in model.bottom_up.iter().filter(|&&id| model.early_state(id).is_some()) {
            let node = &model.nodes[id];
            if !node.is_leaf() && node.role != Role::Requirement {
                states[id] = node.follows_from(&states);
            }
        }
        states
    }
}
