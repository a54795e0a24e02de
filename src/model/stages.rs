//! Copies of one file as the states of one thing over time.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Model, NamespaceId, NodeId};
use crate::source::Span;

/// One `stages` statement, in one copy of its file.
#[derive(Debug)]
pub struct Stages {
    pub span: Span,
    /// From the first to the last.
    pub copies: Vec<NamespaceId>,
}

/// A task in one stage and the next: if the earlier is satisfied, so is the later.
#[derive(Clone, Copy, Debug)]
pub struct Lasting {
    pub earlier: NodeId,
    pub later: NodeId,
}

impl Model {
    /// Whether it has stages of either kind.
    pub fn has_stages(&self) -> bool {
        self.own_stages.is_some() || !self.stages.is_empty()
    }

    /// The direct copies whose totals a namespace adds to its own: of stages, the last alone.
    pub fn counted_copies(&self, namespace: NamespaceId) -> impl Iterator<Item = NamespaceId> {
        let copies = self.namespaces[namespace].copies.iter().copied();
        copies.filter(|&copy| !self.namespaces[copy].is_early_stage)
    }

    /// Whether the totals of the whole model count a namespace.
    pub fn is_counted(&self, namespace: NamespaceId) -> bool {
        let mut holders = std::iter::successors(Some(namespace), |&id| self.namespaces[id].holder);
        holders.all(|id| !self.namespaces[id].is_early_stage)
    }

    /// For each counted node that has stages, its states in the earlier ones.
    pub fn early_copies(&self) -> FxHashMap<NodeId, SmallVec<[NodeId; 2]>> {
        let mut in_last_stage = FxHashMap::default();
        for stages in &self.stages {
            let Some((&last, early)) = stages.copies.split_last() else { continue };
            let last = self.nodes_within(last);
            for &copy in early {
                in_last_stage.extend(self.nodes_within(copy).into_iter().zip(last.iter().copied()));
            }
        }
        let mut copies = FxHashMap::<NodeId, SmallVec<[NodeId; 2]>>::default();
        for &node in in_last_stage.keys() {
            let later = std::iter::successors(Some(node), |node| in_last_stage.get(node).copied());
            copies.entry(later.last().unwrap_or(node)).or_default().push(node);
        }
        if let Some(stages) = &self.own_stages {
            let earlier = |node| stages.states(node).take(stages.last()).collect();
            copies.extend(stages.staged.iter().map(|&node| (node, earlier(node))));
        }
        copies
    }

    /// The nodes of a copy, and of those within it. All copies of one file list theirs in the same order.
    pub fn nodes_within(&self, copy: NamespaceId) -> Vec<NodeId> {
        let mut nodes = Vec::new();
        let mut pending = vec![copy];
        while let Some(namespace) = pending.pop() {
            nodes.extend(&self.namespaces[namespace].nodes);
            pending.extend(&self.namespaces[namespace].copies);
        }
        nodes.sort_unstable();
        nodes
    }
}
