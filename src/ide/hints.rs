//! Inline results: a tick on each node, a value on each name, and the optimum on the objective.

use super::Analysis;
use super::results::Shown;
use crate::model::{InstanceId, Meaning, NamespaceId, NodeId, Request};
use crate::report::tick;
use crate::source::{FileId, Span};
use crate::syntax::spelling;
use crate::syntax::tree::{Mark, StatementKind};

#[derive(Debug)]
pub struct Hint {
    pub offset: u32,
    pub label: String,
}

impl Analysis {
    /// The hints within a part of the document, in order of place.
    pub fn hints(&self, shown: &Shown, wish: &Request, within: Span) -> Vec<Hint> {
        let model = self.model();
        let nodes = model
            .nodes_where(|node| node.instance == InstanceId::ROOT && node.span.touches(within));
        let mut hints: Vec<Hint> = nodes
            .filter_map(|node| {
                Some(Hint {
                    offset: model.nodes[node].span.end,
                    label: self.node_hint(shown, wish, node)?,
                })
            })
            .collect();
        for statement in self
            .tree(FileId::ROOT)
            .statements
            .iter()
            .filter(|statement| statement.span.touches(within))
        {
            if let StatementKind::Attribute { name, .. }
            | StatementKind::Let { name, .. }
            | StatementKind::Var { name, .. } = statement.kind
                && let Some(symbol) = model.namespaces[NamespaceId::ROOT]
                    .get(&spelling::name(self.sources().text(name)))
                && let Some(value) = model.symbols[symbol].term.and_then(|term| shown.value(term))
            {
                hints.push(Hint { offset: statement.span.end, label: format!("= {value}") });
            }
        }
        hints.extend(
            shown.objective.map(|span| Hint { offset: span.end, label: shown.summary.clone() }),
        );
        hints.retain(|hint| (within.start..=within.end).contains(&hint.offset));
        hints.sort_by_key(|hint| hint.offset);
        hints
    }

    fn node_hint(&self, shown: &Shown, wish: &Request, node: NodeId) -> Option<String> {
        let model = self.model();
        let varying = model.nodes[node].attributes.iter().filter_map(|&(attribute, term)| {
            Some(format!("{} {}", model.symbols[attribute].name, shown.value(term)?))
        });
        let trial = self.trial_mark(wish, node).map(|mark| format!("(trial: {})", mark.as_str()));
        let words: Vec<String> = shown
            .states
            .get(node)
            .map(|&state| tick(state).into())
            .into_iter()
            .chain(varying)
            .chain(trial)
            .collect();
        (!words.is_empty()).then(|| words.join(" "))
    }

    pub(super) fn trial_mark(&self, wish: &Request, node: NodeId) -> Option<Mark> {
        wish.marks
            .iter()
            .find(|(name, _)| self.model().find_node(name) == Some(node))
            .map(|entry| entry.1)
    }

    /// The node whose name is at an offset.
    pub fn node_at(&self, offset: u32) -> Option<NodeId> {
        let super::names::Target::Symbol(symbol) = self.target_at(offset)?.1 else { return None };
        if let Meaning::Node(node) = self.model().symbols[symbol].meaning {
            Some(node)
        } else {
            None
        }
    }
}
