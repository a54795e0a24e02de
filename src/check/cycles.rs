//! Orders the goal graph from the bottom up, and refuses cycles.
//!
//! This is a topological sort by depth-first search, with a stack of its own. A node joins the order
//! once all below it have. An edge back to a node on the path closes a cycle.

use rustc_hash::FxHashMap;

use super::{Checker, Refinement};
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::IndexVec;
use crate::model::NodeId;

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    /// At this position on the path.
    Open(usize),
    Done,
}

struct Sorted {
    bottom_up: Vec<NodeId>,
    /// Cycles that share no node, so that one mistake gives one error.
    cycles: Vec<Vec<NodeId>>,
}

fn topological_sort<'a>(count: usize, below: impl Fn(NodeId) -> &'a [NodeId]) -> Sorted {
    let mut sorted = Sorted { bottom_up: Vec::with_capacity(count), cycles: Vec::new() };
    let mut visits = IndexVec::<NodeId, _>::from(vec![Visit::New; count]);
    // Each node with the children that it has yet to visit.
    let mut path = Vec::new();
    // Nodes before this position on the path may be in a cycle that was found.
    let mut found_up_to = 0;
    for root in visits.indices() {
        if visits[root] == Visit::New {
            visits[root] = Visit::Open(0);
            path.push((root, below(root).iter()));
        }
        while let Some((node, children)) = path.last_mut() {
            let Some(&child) = children.next() else {
                visits[*node] = Visit::Done;
                sorted.bottom_up.push(*node);
                path.pop();
                found_up_to = found_up_to.min(path.len());
                continue;
            };
            match visits[child] {
                Visit::New => {
                    visits[child] = Visit::Open(path.len());
                    path.push((child, below(child).iter()));
                }
                Visit::Open(start) if start >= found_up_to => {
                    sorted.cycles.push(path[start..].iter().map(|(node, _)| *node).collect());
                    found_up_to = path.len();
                }
                Visit::Open(_) | Visit::Done => {}
            }
        }
    }
    sorted
}

impl Checker<'_> {
    /// Sets the model's `bottom_up`, and reports the cycles.
    pub(super) fn order_bottom_up(&mut self) {
        let nodes = &self.model.nodes;
        let Sorted { bottom_up, cycles } = topological_sort(nodes.len(), |node| &nodes[node].below);
        self.model.bottom_up = bottom_up;
        if cycles.is_empty() {
            return;
        }
        let blocks = std::mem::take(&mut self.blocks);
        let refinements = blocks.iter().flat_map(|block| &block.refinements);
        let ways = refinements.map(|refinement| (refinement.node, refinement)).collect();
        for mut cycle in cycles {
            // The step written last is the likeliest mistake, so it ends the cycle.
            let steps =
                (0..cycle.len()).filter(|&index| !self.model.nodes[cycle[index]].is_element());
            let last = steps.max_by_key(|&index| cycle[index]).unwrap_or(0);
            let site = self.sites[cycle[last]];
            cycle.rotate_left(last + 1);
            self.report_at(site, self.cycle_error(&cycle, &ways));
        }
        self.blocks = blocks;
    }

    /// In a cycle, elements and refinements take turns.
    fn cycle_error(&self, cycle: &[NodeId], ways: &FxHashMap<NodeId, &Refinement>) -> Diagnostic {
        let first = self.local_name(cycle[0]);
        let mut error =
            Diagnostic::new(Code::RefinementCycle, format!("`{first}` is refined into itself"));
        let mut steps = Vec::new();
        for index in (0..cycle.len()).step_by(2) {
            let target = self.local_name(cycle[index]);
            let source = cycle[(index + 2) % cycle.len()];
            let span = self.source_span(ways[&cycle[index + 1]], source);
            steps.push((cycle[index + 1], span));
            let source = self.local_name(source);
            let joint = if index == 0 { "" } else { "and " };
            error = error.label(span, format!("{joint}`{target}` needs `{source}`"));
        }
        error.labels.rotate_right(1);
        let is_mutual = steps.len() > 1;
        for (way, source) in steps.into_iter().rev() {
            if let Some(removal) = self.source_removal(way, source) {
                let as_requires = self.source_as_requires(way, source).filter(|_| is_mutual);
                return error.with_fixes([removal]).with_fixes(as_requires);
            }
        }
        let [_, _, .., last, _] = cycle[..] else { return error };
        let last = self.local_name(last);
        error.help(format!("for a dependency that may be mutual, write `{last} requires {first};`"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ids(indices: &[usize]) -> Vec<NodeId> {
        indices.iter().copied().map(NodeId::new).collect()
    }

    fn sorted(below: &[&[usize]]) -> Sorted {
        let below: IndexVec<NodeId, _> = below.iter().map(|children| ids(children)).collect();
        topological_sort(below.len(), |node| &below[node])
    }

    #[test]
    fn a_shared_node_comes_once_and_first() {
        let diamond = sorted(&[&[1, 2], &[3], &[3], &[]]);
        assert_eq!(diamond.bottom_up, ids(&[3, 1, 2, 0]));
        assert!(diamond.cycles.is_empty());
    }

    #[test]
    fn cycles_share_no_node() {
        let knots = sorted(&[&[1], &[0, 2], &[1], &[4], &[3]]);
        assert_eq!(knots.cycles, [ids(&[0, 1]), ids(&[3, 4])]);
    }
}
