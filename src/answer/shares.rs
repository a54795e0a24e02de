//! What each node adds to a number in one realization.
//!
//! The number is multiplied out through its sums, and through the branch that each `if`, `min` and `max`
//! takes. The shares, what a constant cuts off, and the rest always add up to its value.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::model::tracks::Tracks;
use crate::model::{NodeId, Realization, Setting, Term, TermId};
use crate::number::Number;

/// A number, taken apart.
#[derive(Default)]
pub struct Shares {
    /// The largest first, whatever its sign. None is zero.
    pub nodes: Vec<Share>,
    /// What `min` and `max` add by taking a constant in place of what the nodes give.
    pub capped: Number,
    /// What constants and `var`s add.
    pub rest: Number,
}

/// What one node adds.
pub struct Share {
    pub node: NodeId,
    pub amount: Number,
}

/// Takes numbers apart in one realization.
pub struct Apportioner<'a> {
    setting: &'a Setting<'a>,
    realization: &'a Realization,
    /// The node of each term that stands for `node.attribute`.
    owners: FxHashMap<TermId, NodeId>,
    /// For a node with stages, its last copy.
    last_copies: FxHashMap<NodeId, NodeId>,
}

impl<'a> Apportioner<'a> {
    /// The stages of one node will be joined, since a stage's own spending is a difference of totals.
    pub fn new(setting: &'a Setting<'a>, realization: &'a Realization) -> Self {
        let mut owners = FxHashMap::default();
        for (id, node) in setting.model.nodes.iter_enumerated() {
            owners.extend(node.attributes.iter().map(|&(_, term)| (term, id)));
        }
        let mut last_copies = FxHashMap::default();
        for track in Tracks::new(setting.model).all.iter().filter(|track| track.nodes.len() > 1) {
            last_copies.extend(track.nodes.iter().map(|&node| (node, track.last())));
        }
        Self { setting, realization, owners, last_copies }
    }

    /// Each term is visited once, after all that use it.
    pub fn shares(&self, number: TermId) -> Shares {
        let terms = &self.setting.model.terms;
        let value = |term| self.realization.value(term);
        let mut shares = Shares::default();
        let mut amounts = BTreeMap::<NodeId, Number>::new();
        let mut pending = BTreeMap::from([(number, Number::ONE)]);
        while let Some((term, scale)) = pending.pop_last() {
            if let Some(node) = self.owner(term) {
                *amounts.entry(node).or_default() += &(&scale * value(term));
                continue;
            }
            let mut follow = |part, scale: &Number| *pending.entry(part).or_default() += scale;
            match &terms[term] {
                Term::Sum(parts) => {
                    for (factor, part) in parts {
                        follow(*part, &(factor * &scale));
                    }
                }
                Term::Count(formulas) => {
                    for &formula in formulas {
                        follow(formula, &scale);
                    }
                }
                &Term::If([condition, then, otherwise]) => {
                    follow(if self.realization.holds(condition) { then } else { otherwise }, &scale)
                }
                Term::Min(all) | Term::Max(all) => {
                    let varying = all.iter().filter(|&&part| terms.constant(part).is_none());
                    let nearest = varying.min_by_key(|&&part| (value(term) - value(part)).abs());
                    let part = *nearest.unwrap_or(&all[0]);
                    shares.capped += &(&scale * &(value(term) - value(part)));
                    follow(part, &scale);
                }
                counted @ (Term::Changed(nodes) | Term::Added(nodes)) => {
                    for &node in nodes.iter().filter(|&&node| self.is_counted(counted, node)) {
                        *amounts.entry(node).or_default() += &scale;
                    }
                }
                _ => shares.rest += &(&scale * value(term)),
            }
        }
        shares.nodes = self.joined(amounts);
        shares
    }

    /// The node whose attribute a term is, or whose state alone decides it.
    fn owner(&self, term: TermId) -> Option<NodeId> {
        let terms = &self.setting.model.terms;
        let is_constant = |term| terms.constant(term).is_some();
        let state = match terms[term] {
            _ if self.owners.contains_key(&term) => return Some(self.owners[&term]),
            Term::If([condition, a, b]) if is_constant(a) && is_constant(b) => condition,
            _ => term,
        };
        if let Term::Moved(states) = &terms[state] {
            return states.last().copied();
        }
        let state = if let Term::Not(formula) = terms[state] { formula } else { state };
        if let Term::Node(node) = terms[state] { Some(node) } else { None }
    }

    /// Whether `numChanged` or `numNewTasks` counts a node.
    fn is_counted(&self, count: &Term, node: NodeId) -> bool {
        let is_satisfied = self.realization.satisfies(node);
        is_satisfied != self.setting.was_satisfied(node)
            && (is_satisfied || matches!(count, Term::Changed(_)))
    }

    /// One share for all the stages of a node, under the latest that adds anything.
    fn joined(&self, amounts: BTreeMap<NodeId, Number>) -> Vec<Share> {
        let mut joined = BTreeMap::<NodeId, Share>::new();
        for (node, amount) in amounts.into_iter().filter(|(_, amount)| !amount.is_zero()) {
            let last = *self.last_copies.get(&node).unwrap_or(&node);
            let share = joined.entry(last).or_insert(Share { node, amount: Number::ZERO });
            share.node = node;
            share.amount += &amount;
        }
        let mut shares = Vec::from_iter(joined.into_values());
        shares.retain(|share| !share.amount.is_zero());
        shares.sort_by_cached_key(|share| -&share.amount.abs());
        shares
    }
}
