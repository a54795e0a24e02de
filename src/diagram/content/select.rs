//! Chooses the nodes to draw: those asked for, and no more than a picture can hold.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::merged::Merged;
use crate::answer::Grouping;
use crate::ids::IndexVec;
use crate::model::{NodeId, Realization, Setting};
use crate::reason::Outcome;

/// Up to so many trees are walked level by level together. Of more, a part is whole trees.
const MOST_TOGETHER: usize = 40;

/// The part of a model that the user asks to see, and how.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub focus: Option<NodeId>,
    /// Levels of refinement below the roots, or on each side of the focus.
    pub depth: Option<usize>,
    /// Whether to leave out what is denied.
    pub is_plan: bool,
    pub by: Option<&'a Grouping>,
    pub most_nodes: usize,
    /// The position of the realization that is drawn.
    pub shown: usize,
}

impl View<'_> {
    /// The whole model, as a picture file holds it.
    pub const FILE: Self =
        Self { focus: None, depth: None, is_plan: false, by: None, most_nodes: 2_000, shown: 0 };
    /// The whole model for a page, which lays out several arrangements and draws again after each edit.
    pub const PAGE: Self = Self { most_nodes: 1_000, ..Self::FILE };
}

/// The nodes that get a shape.
pub struct Selection {
    /// In order of declaration.
    pub nodes: Vec<NodeId>,
    /// Whether a node passes `--plan` and `--where`.
    pub passes: IndexVec<NodeId, bool>,
    /// Whether the size left out something that was asked for.
    pub is_cut: bool,
}

struct Selector<'a> {
    setting: &'a Setting<'a>,
    merged: &'a Merged<'a>,
    plans: &'a [Realization],
    passes: IndexVec<NodeId, bool>,
    most: usize,
}

/// If not all fits, or there is no plan to draw, a conflict is drawn alone.
pub fn select(
    setting: &Setting,
    merged: &Merged,
    outcome: &Outcome,
    view: View,
    in_conflict: &[NodeId],
) -> Selection {
    let passes = passing(setting, merged, outcome, view);
    let selector =
        Selector { setting, merged, plans: &outcome.realizations, passes, most: view.most_nodes };
    let steps = view.depth.map_or(usize::MAX, |depth| depth.saturating_mul(2));
    let mut nodes = match view.focus {
        Some(focus) => selector.around(merged.shown(focus), steps),
        None => selector.downwards(steps),
    };
    let mut seen = FxHashSet::default();
    nodes.retain(|&node| seen.insert(node));
    let is_cut = nodes.len() > selector.most;
    if !in_conflict.is_empty() && view.focus.is_none() && (is_cut || view.is_plan) {
        nodes = selector.with_ends(in_conflict, view.is_plan);
    }
    nodes.truncate(selector.most);
    nodes.sort_unstable();
    nodes.dedup();
    Selection { nodes, passes: selector.passes, is_cut }
}

/// A filter keeps the goals that its elements serve, so that the trees stay whole.
fn passing(
    setting: &Setting,
    merged: &Merged,
    outcome: &Outcome,
    view: View,
) -> IndexVec<NodeId, bool> {
    let model = setting.model;
    let has_plan = view.is_plan && !outcome.realizations.is_empty();
    let is_planned = |node: &NodeId| !has_plan || merged.is_used(*node, &outcome.realizations);
    let mut pending = match &model.requested_elements {
        Some(elements) => Vec::from_iter(elements.iter().map(|&node| merged.shown(node))),
        None => Vec::from_iter(merged.nodes()),
    };
    let mut passes = model.per_node(false);
    while let Some(node) = pending.pop() {
        if !passes[node] && is_planned(&node) {
            passes[node] = true;
            pending.extend(model.requested_elements.iter().flat_map(|_| merged.above(node)));
        }
    }
    passes
}

impl Selector<'_> {
    fn downwards(&self, steps: usize) -> Vec<NodeId> {
        let is_root = |&node: &NodeId| {
            self.passes[node] && !self.merged.above(node).iter().any(|&upper| self.passes[upper])
        };
        let mut roots = Vec::from_iter(self.merged.nodes().filter(is_root));
        // If not all have room, those of the plan come first.
        roots.sort_by_cached_key(|&root| !self.merged.is_used(root, self.plans));
        self.breadth_first(roots, steps, Merged::below)
    }

    /// The focus, what it serves, what it is refined into, and what it is related to.
    fn around(&self, focus: NodeId, steps: usize) -> Vec<NodeId> {
        let is_refinement = !self.setting.model.nodes[focus].is_element();
        let steps = steps.saturating_add(usize::from(is_refinement));
        let mut nodes = self.breadth_first(vec![focus], steps, Merged::above);
        let far_above = nodes.split_off(nodes.len().min(self.most / 4));
        nodes.extend(self.breadth_first(vec![focus], steps, Merged::below));
        nodes.extend(self.related(focus));
        nodes.extend(far_above);
        nodes
    }

    fn related(&self, focus: NodeId) -> Vec<NodeId> {
        let connections = super::links::connections(self.setting).into_iter();
        let pairs = connections.map(|it| it.nodes.map(|node| self.merged.shown(node)));
        let ends = pairs.filter(|pair| pair.contains(&focus)).flatten();
        ends.filter(|&node| self.passes[node]).collect()
    }

    /// Some nodes, with the target of each refinement among them, and perhaps its sources.
    fn with_ends(&self, nodes: &[NodeId], has_sources: bool) -> Vec<NodeId> {
        let mut all = Vec::new();
        for &node in nodes {
            all.push(node);
            if !self.setting.model.nodes[node].is_element() {
                all.extend(self.merged.above(node));
                all.extend(self.merged.below(node).into_iter().filter(|_| has_sources));
            }
        }
        all
    }

    /// Breadth-first search: the nodes within so many steps, nearest first. It stops one past the limit.
    fn breadth_first<'m>(
        &'m self,
        starts: Vec<NodeId>,
        steps: usize,
        next: impl Fn(&Merged<'m>, NodeId) -> Vec<NodeId>,
    ) -> Vec<NodeId> {
        let together = if starts.len() > MOST_TOGETHER { 1 } else { MOST_TOGETHER };
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        for starts in starts.chunks(together) {
            let mut queue = VecDeque::from_iter(starts.iter().map(|&node| (node, 0)));
            let mut met = FxHashSet::default();
            while let Some((node, distance)) = queue.pop_front() {
                if seen.insert(node) {
                    found.push(node);
                } else if steps == usize::MAX {
                    continue;
                }
                if found.len() > self.most {
                    return found;
                }
                if distance < steps {
                    let others = next(self.merged, node).into_iter();
                    let new = others.filter(|&other| self.passes[other] && met.insert(other));
                    queue.extend(new.map(|other| (other, distance + 1)));
                }
            }
        }
        found
    }
}
