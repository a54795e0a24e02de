//! The refinement tree with a realization marked on it.

use super::Subject;
use super::style::{DIM, PLAIN, Page};
use crate::model::{NodeId, Realization, Role};

/// Deeper than this, a branch starts again at the margin, so that a long chain stays short to print.
const DEEPEST: usize = 24;

impl Subject<'_> {
    /// Each root with all below it, depth first. A node that is shared is expanded only once.
    pub fn tree(&self, page: &mut Page, realization: &Realization) {
        let model = self.setting.model;
        let mut roots: std::collections::VecDeque<NodeId> =
            model.nodes_where(|node| node.above.is_empty()).collect();
        let mut expanded = model.per_node(false);
        while let Some(root) = roots.pop_front() {
            page.end();
            // Each entry: a node, and for each level above it whether more siblings follow.
            let mut stack = vec![(root, Vec::<bool>::new())];
            while let Some((id, levels)) = stack.pop() {
                let node = &model.nodes[id];
                page.put(DIM, guides(&levels));
                self.tree_line(page, realization, id);
                if node.is_leaf() {
                    page.end();
                } else if expanded[id] {
                    page.put(DIM, "  (see above)").end();
                } else if levels.len() >= DEEPEST && node.is_element() {
                    roots.push_front(id);
                    page.put(DIM, "  (see below)").end();
                } else {
                    expanded[id] = true;
                    let children = node.below.iter().rev().enumerate();
                    stack.extend(children.map(|(from_last, &child)| {
                        (child, [&levels[..], &[from_last > 0]].concat())
                    }));
                    page.end();
                }
            }
        }
    }

    fn tree_line(&self, page: &mut Page, realization: &Realization, id: NodeId) {
        let model = self.setting.model;
        let satisfied = realization.satisfies(id);
        let name =
            if model.nodes[id].symbol.is_some() { model.label(id) } else { "(refinement)".into() };
        page.tick(satisfied).put(if satisfied { PLAIN } else { DIM }, format!(" {name}"));
        if let Some(title) = self.short_title(id) {
            page.put(DIM, format!(" \"{title}\""));
        }
        if model.nodes[id].role == Role::Assumption {
            page.put(DIM, "  (assumption)");
        }
        for (attribute, value) in self.attributes(realization, id) {
            page.put(DIM, format!("  {attribute} {value}"));
        }
    }
}

fn guides(levels: &[bool]) -> String {
    let Some((last, above)) = levels.split_last() else { return String::new() };
    let above = above.iter().map(|&more| if more { "│  " } else { "   " });
    above.chain([if *last { "├─ " } else { "└─ " }]).collect()
}
