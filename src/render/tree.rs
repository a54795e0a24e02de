//! The refinement tree with a realization marked on it.

use std::collections::VecDeque;

use super::titles::quoted_title;
use super::{Block, Text, Tone, changes, faint, tick};
use crate::answer::Plan;
use crate::figures::amount;
use crate::model::{NodeId, Role};

/// Deeper than this, a branch starts again at the margin, so that a long chain stays short to print.
const DEEPEST: usize = 24;

/// Each root with all below it, depth first. A node that is shared is expanded only once.
pub fn figure(plan: Plan) -> Block {
    let model = plan.model;
    let mut roots = VecDeque::from_iter(model.declared_where(|node| node.above.is_empty()));
    let timings = changes::timings(plan);
    let mut expanded = model.per_node(false);
    let mut lines = Vec::new();
    while let Some(root) = roots.pop_front() {
        lines.push(Text::default());
        // Each entry: a node, and for each level above it whether more siblings follow.
        let mut stack = vec![(root, Vec::<bool>::new())];
        while let Some((id, levels)) = stack.pop() {
            let node = &model.nodes[id];
            let reference = if node.is_leaf() {
                ""
            } else if expanded[id] {
                "  (see above)"
            } else if levels.len() >= DEEPEST && node.is_element() {
                roots.push_front(id);
                "  (see below)"
            } else {
                expanded[id] = true;
                for (from_last, &child) in node.below.iter().rev().enumerate() {
                    stack.push((child, [&levels[..], &[from_last > 0]].concat()));
                }
                ""
            };
            let timing = timings.get(&id).map_or(String::new(), |timing| format!("  ({timing})"));
            lines.push(faint(guides(&levels)) + line(plan, id) + faint(timing) + faint(reference));
        }
    }
    Block::Figure(lines)
}

fn line(plan: Plan, id: NodeId) -> Text {
    let node = &plan.model.nodes[id];
    let name = if node.symbol.is_some() { plan.model.label(id) } else { "(refinement)".into() };
    let tone = if plan.satisfies(id) { Tone::Plain } else { Tone::Faint };
    let mut details =
        String::from(if node.role == Role::Assumption { "  (assumption)" } else { "" });
    details.extend(plan.attributes(id).map(|(name, value)| format!("  {name} {}", amount(value))));
    tick(plan.satisfies(id)) + " " + tone.text(name) + quoted_title(plan.model, id) + faint(details)
}

fn guides(levels: &[bool]) -> String {
    let Some((last, above)) = levels.split_last() else { return String::new() };
    let above = above.iter().map(|&more| if more { "│  " } else { "   " });
    above.chain([if *last { "├─ " } else { "└─ " }]).collect()
}
