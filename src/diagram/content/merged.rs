//! A model's graph with each node once. Of a node with stages, the last copy stands for all.

use rustc_hash::FxHashSet;

use crate::ids::IndexVec;
use crate::model::tracks::{Track, Tracks};
use crate::model::{Model, Node, NodeId, Realization};

pub struct Merged<'m> {
    model: &'m Model,
    pub tracks: Tracks<'m>,
    /// Each node's position among the tracks.
    track_of: IndexVec<NodeId, usize>,
}

impl<'m> Merged<'m> {
    pub fn new(model: &'m Model) -> Self {
        let tracks = Tracks::new(model);
        let mut track_of = model.per_node(0);
        for (position, track) in tracks.all.iter().enumerate() {
            for &node in &track.nodes {
                track_of[node] = position;
            }
        }
        Self { model, tracks, track_of }
    }

    pub fn track(&self, node: NodeId) -> &Track {
        &self.tracks.all[self.track_of[node]]
    }

    /// The copy that stands for a node.
    pub fn shown(&self, node: NodeId) -> NodeId {
        self.track(node).last()
    }

    /// The position of a copy's stage in its timeline.
    pub fn stage(&self, node: NodeId) -> Option<usize> {
        let track = self.track(node);
        track.timeline.and(track.nodes.iter().position(|&copy| copy == node))
    }

    /// The copies that stand for the nodes, in order of declaration.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.tracks.all.iter().map(Track::last)
    }

    /// Whether any of some realizations satisfies a node in any stage.
    pub fn is_used(&self, node: NodeId, realizations: &[Realization]) -> bool {
        let copies = &self.track(node).nodes;
        realizations.iter().any(|plan| copies.iter().any(|&copy| plan.satisfies(copy)))
    }

    pub fn below(&self, node: NodeId) -> Vec<NodeId> {
        self.neighbours(node, |copy| &copy.below)
    }

    pub fn above(&self, node: NodeId) -> Vec<NodeId> {
        self.neighbours(node, |copy| &copy.above)
    }

    fn neighbours(&self, node: NodeId, of: impl Fn(&Node) -> &[NodeId]) -> Vec<NodeId> {
        let copies = &self.track(node).nodes;
        let all = copies.iter().flat_map(|&copy| of(&self.model.nodes[copy]));
        let mut all = Vec::from_iter(all.map(|&other| self.shown(other)));
        if !self.tracks.timelines.is_empty() {
            let mut seen = FxHashSet::default();
            all.retain(|&other| seen.insert(other));
        }
        all
    }
}
