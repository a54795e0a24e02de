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
    let mut wanted = match view.focus {
        Some(focus) => around(setting, focus, steps),
        None => walk(model.nodes_where(|node| node.above.is_empty()), steps, |node| {
            &model.nodes[node].below
        }),
    };
    if wanted.len() > MOST_NODES && view.focus.is_none() && !urgent.is_empty() {
        let ends = |&node: &NodeId| {
            [node].into_iter().chain((!model.nodes[node].is_element()).then(|| model.target(node)))
        };
        wanted = urgent.iter().flat_map(ends).collect();
        return Selection { is_cut: true, ..fit(model, wanted) };
    }
    fit(model, wanted)
}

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
    let mut above = walk([focus].into_iter(), steps, |node| &nodes[node].above);
    let far_above = above.split_off(above.len().min(MOST_NODES / 4));
    let related = setting.rules.iter().filter_map(|rule| match rule.claim {
        Claim::Relation(_, a, b) if a == focus || b == focus => {
            Some(if a == focus { b } else { a })
        }
        _ => None,
    });
    above
        .into_iter()
        .chain(walk([focus].into_iter(), steps, |node| &nodes[node].below))
        .chain(related)
        .chain(far_above)
        .collect()
}

/// The nodes within so many steps, nearest first.
fn walk<'m>(
    starts: impl Iterator<Item = NodeId>,
    steps: usize,
    next: impl Fn(NodeId) -> &'m [NodeId],
) -> Vec<NodeId> {
    // Each start is walked before the next once they are many, so that a part of a forest is whole trees.
    let mut starts: VecDeque<NodeId> = starts.collect();
    let together = if starts.len() > MOST_NODES / 8 { 1 } else { starts.len() };
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    while !starts.is_empty() {
        let mut queue: VecDeque<(NodeId, usize)> =
            starts.drain(..together).map(|node| (node, 0)).collect();
        let mut met = FxHashSet::default();
        while let Some((node, distance)) = queue.pop_front() {
            found.extend(seen.insert(node).then_some(node));
            if seen.len() > MOST_NODES {
                return found;
            }
            if distance < steps {
                queue.extend(
                    next(node)
                        .iter()
                        .filter(|&&other| met.insert(other))
                        .map(|&other| (other, distance + 1)),
                );
            }
        }
    }
    found
}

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
