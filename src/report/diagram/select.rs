//! Chooses the nodes to draw: those asked for, and no more than can be laid out quickly.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Claim, Model, NodeId, Setting};

const MOST_NODES: usize = 300;
/// The most rows that the edges may cross in all. The layout's time grows with this.
const MOST_CROSSINGS: usize = 1500;

/// The part of a model that the user asks to see.
#[derive(Clone, Copy, Default)]
pub struct View {
    pub focus: Option<NodeId>,
    /// Levels of refinement below the roots, or on each side of the focus.
    pub depth: Option<usize>,
}

/// The nodes that get a shape.
pub struct Selection {
    /// In order of declaration.
    pub nodes: Vec<NodeId>,
    /// Whether the size left out something that was asked for.
    pub is_cut: bool,
}

/// If not all fits, the `urgent` nodes come first.
pub fn select(setting: &Setting, view: View, urgent: &[NodeId]) -> Selection {
    let model = setting.model;
    let steps = view.depth.map_or(usize::MAX, |depth| depth.saturating_mul(2));
    if let Some(focus) = view.focus {
        return fit(model, around(setting, focus, steps));
    }
    let roots = model.nodes_where(|node| node.above.is_empty());
    let wanted = breadth_first(roots, steps, |node| &model.nodes[node].below);
    if wanted.len() <= MOST_NODES || urgent.is_empty() {
        return fit(model, wanted);
    }
    let mut with_targets = Vec::new();
    for &node in urgent {
        with_targets.push(node);
        if !model.nodes[node].is_element() {
            with_targets.push(model.target(node));
        }
    }
    Selection { is_cut: true, ..fit(model, with_targets) }
}

/// Keeps the first of the nodes, each once, within both limits.
fn fit(model: &Model, mut nodes: Vec<NodeId>) -> Selection {
    let mut seen = FxHashSet::default();
    nodes.retain(|&node| seen.insert(node));
    nodes.truncate(MOST_NODES);
    while crossings(model, &nodes) > MOST_CROSSINGS {
        nodes.truncate(nodes.len() * 3 / 4);
    }
    nodes.sort_unstable();
    Selection { is_cut: nodes.len() < seen.len(), nodes }
}

/// The focus, what it serves, what it is related to, and what it is refined into.
fn around(setting: &Setting, focus: NodeId, steps: usize) -> Vec<NodeId> {
    let nodes = &setting.model.nodes;
    let steps = steps.saturating_add(usize::from(!nodes[focus].is_element()));
    let mut above = breadth_first([focus].into_iter(), steps, |node| &nodes[node].above);
    let far_above = above.split_off(above.len().min(MOST_NODES / 4));
    let related = setting.rules.iter().filter_map(|rule| match rule.claim {
        Claim::Relation(_, a, b) if a == focus => Some(b),
        Claim::Relation(_, a, b) if b == focus => Some(a),
        _ => None,
    });
    let below = breadth_first([focus].into_iter(), steps, |node| &nodes[node].below);
    above.into_iter().chain(below).chain(related).chain(far_above).collect()
}

/// Breadth-first search: the nodes within so many steps, nearest first. It stops one past the limit.
fn breadth_first<'m>(
    starts: impl Iterator<Item = NodeId>,
    steps: usize,
    next: impl Fn(NodeId) -> &'m [NodeId],
) -> Vec<NodeId> {
    // Each start is walked before the next once they are many, so that a part of a forest is whole trees.
    let mut starts: VecDeque<NodeId> = starts.collect();
    let together = if starts.len() > MOST_NODES / 8 { 1 } else { starts.len() };
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    while !starts.is_empty() {
        let mut queue: VecDeque<(NodeId, usize)> =
            starts.drain(..together).map(|node| (node, 0)).collect();
        let mut met = FxHashSet::default();
        while let Some((node, distance)) = queue.pop_front() {
            if seen.insert(node) {
                found.push(node);
            }
            if seen.len() > MOST_NODES {
                return found;
            }
            if distance < steps {
                let new = next(node).iter().filter(|&&other| met.insert(other));
                queue.extend(new.map(|&other| (other, distance + 1)));
            }
        }
    }
    found
}

/// The rows that the edges span in all, by longest-path layering: a node is one row under the lowest above it.
fn crossings(model: &Model, nodes: &[NodeId]) -> usize {
    let mut rows: FxHashMap<NodeId, usize> = nodes.iter().map(|&node| (node, 0)).collect();
    let mut total = 0;
    for node in model.bottom_up.iter().rev() {
        if rows.contains_key(node) {
            let above: Vec<usize> = model.nodes[*node]
                .above
                .iter()
                .filter_map(|upper| rows.get(upper).copied())
                .collect();
            let row = above.iter().max().map_or(0, |row| row + 1);
            total += above.iter().map(|upper| row - upper).sum::<usize>();
            rows.insert(*node, row);
        }
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Searches a graph in which 0 leads to 1 and 2, which both lead to 3.
    fn search_diamond(steps: usize) -> Vec<usize> {
        let below = [vec![1, 2], vec![3], vec![3], vec![]];
        let below = below.map(|nodes| Vec::from_iter(nodes.into_iter().map(NodeId::new)));
        let found = breadth_first([NodeId::new(0)].into_iter(), steps, |node| &below[node.index()]);
        found.into_iter().map(NodeId::index).collect()
    }

    #[test]
    fn the_search_finds_each_node_once_and_the_nearest_first() {
        assert_eq!(search_diamond(1), [0, 1, 2]);
        assert_eq!(search_diamond(usize::MAX), [0, 1, 2, 3]);
    }
}
