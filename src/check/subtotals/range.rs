//! The nodes that a subtotal may add up, before its `where` selects among them.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Condition;
use crate::check::Checker;
use crate::model::{Model, NamespaceId, NodeId, Role, SymbolId, TextId};

/// The kind of node that a selection is among.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Among {
    /// The nodes that set an attribute.
    Setters(SymbolId),
    /// The nodes with a role, in a namespace and its copies.
    Role(Role, NamespaceId),
}

/// The nodes of one kind: all that a total counts, or those under one node.
#[derive(Default)]
pub struct Range {
    /// Their namespace, and the copies that it counts at any depth.
    pub namespaces: Rc<[NamespaceId]>,
    /// In order of node.
    summands: Vec<Summand>,
    /// For each text attribute that was asked about, the summands with each text.
    by_text: RefCell<FxHashMap<Arc<str>, ByText>>,
}

type ByText = FxHashMap<TextId, Vec<Summand>>;

/// A node, and where it sets the attribute, if there is one.
#[derive(Clone, Copy)]
pub struct Summand {
    pub node: NodeId,
    pub assignment: Option<usize>,
}

impl Range {
    /// In order of declaration.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.summands.iter().map(|summand| summand.node)
    }

    /// The nodes that may pass a condition: if it demands a text, only those that have it.
    pub fn candidates(&self, model: &Model, condition: &Condition) -> Vec<Summand> {
        let demanded = condition.conjuncts().into_iter().filter_map(|conjunct| match conjunct {
            Condition::Has(test) => Some(test),
            _ => None,
        });
        // A loop's value tends to pick fewer nodes than a text that is the same for all rounds.
        let Some(test) = demanded.max_by_key(|test| test.round.is_some()) else {
            return self.summands.clone();
        };
        let mut by_text = self.by_text.borrow_mut();
        let index = by_text
            .entry(test.attribute.clone())
            .or_insert_with(|| self.index(model, &test.attribute));
        index.get(&test.text).cloned().unwrap_or_default()
    }

    fn index(&self, model: &Model, attribute: &str) -> ByText {
        let mut index = ByText::default();
        for &summand in &self.summands {
            index.entry(model.text_of(summand.node, attribute).class).or_default().push(summand);
        }
        index
    }
}

impl Checker<'_> {
    /// The range of a kind of node, under a node if one is given.
    pub fn range(&mut self, among: Among, top: Option<NodeId>) -> Rc<Range> {
        if let Some(range) = self.subtotals.ranges.get(&(among, top)) {
            return range.clone();
        }
        let range = Rc::new(match top {
            Some(top) => self.range_under(among, top),
            None => self.whole_range(among),
        });
        self.subtotals.ranges.insert((among, top), range.clone());
        range
    }

    fn whole_range(&self, among: Among) -> Range {
        let mut namespaces = Vec::new();
        let mut summands = Vec::new();
        let own = match among {
            Among::Setters(attribute) => {
                self.model.instances[self.model.symbols[attribute].instance].namespace
            }
            Among::Role(_, namespace) => namespace,
        };
        let mut pending = vec![own];
        while let Some(namespace) = pending.pop() {
            namespaces.push(namespace);
            pending.extend(self.model.counted_copies(namespace));
            summands.extend(self.summands_in(namespace, among));
        }
        summands.sort_by_key(|summand| summand.node);
        Range { namespaces: namespaces.into(), summands, ..Range::default() }
    }

    fn summands_in(&self, namespace: NamespaceId, among: Among) -> Vec<Summand> {
        match among {
            Among::Setters(attribute) => {
                let namesake = self.namesake_in(namespace, attribute);
                let assignments = namesake.and_then(|id| self.definitions.assignments_of.get(&id));
                let summand = |&index: &usize| Summand {
                    node: self.definitions.assignments[index].node,
                    assignment: Some(index),
                };
                assignments.into_iter().flatten().map(summand).collect()
            }
            Among::Role(role, _) => {
                let nodes = self.model.namespaces[namespace].nodes.iter().copied();
                let nodes = nodes.filter(|&node| self.model.nodes[node].role == role);
                nodes.map(|node| Summand { node, assignment: None }).collect()
            }
        }
    }

    fn range_under(&mut self, among: Among, top: NodeId) -> Range {
        let whole = self.range(among, None);
        let mut seen = FxHashSet::from_iter([top]);
        let mut pending = vec![top];
        let mut summands = Vec::new();
        while let Some(node) = pending.pop() {
            let found = whole.summands.binary_search_by_key(&node, |summand| summand.node);
            summands.extend(found.map(|index| whole.summands[index]));
            let below = self.model.nodes[node].below.iter();
            pending.extend(below.filter(|&&below| seen.insert(below)));
        }
        self.subtotals.nodes_seen += seen.len();
        summands.sort_by_key(|summand| summand.node);
        Range { namespaces: whole.namespaces.clone(), summands, ..Range::default() }
    }
}
