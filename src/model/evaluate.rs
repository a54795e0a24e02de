//! The exact evaluator. No engine is trusted: a [`Realization`] exists only if it passed here.

use std::sync::Arc;

use super::term::ZERO;
use super::values::Values;
use super::{Claim, Model, Node, NodeId, Rule, Setting, Sort, Term, TermId, VarId};
use crate::ids::{IndexSlice, IndexVec};
use crate::number::Number;
use crate::syntax::tree::{Mark, Relation};

/// A state for every node and a value for every term, such that every rule holds.
#[derive(Clone, Debug)]
pub struct Realization {
    /// A formula's value is 0 or 1. The numbers that are written in the model count as zero here.
    own: Values,
    /// The constant numbers, which all realizations share.
    numbers: Arc<Values>,
}

impl Realization {
    /// Whether a node is satisfied.
    pub fn satisfies(&self, node: NodeId) -> bool {
        self.holds(node.term())
    }

    /// Whether a formula is true.
    pub fn holds(&self, term: TermId) -> bool {
        !self.value(term).is_zero()
    }

    /// A term's exact value; 0 or 1 for a formula.
    pub fn value(&self, term: TermId) -> &Number {
        self.own.get(term).or_else(|| self.numbers.get(term)).unwrap_or(&ZERO)
    }

    /// The value of each `var`. Their terms follow the nodes', in every variant of a model.
    pub fn vars(&self, model: &Model) -> IndexVec<VarId, Number> {
        let term = |var: VarId| TermId::new(model.nodes.len() + var.index());
        model.vars.indices().map(|var| self.value(term(var)).clone()).collect()
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        self.own.bytes()
    }

    fn obeys(&self, setting: &Setting, rule: &Rule) -> bool {
        if let Some(formula) = rule.throughout {
            return self.holds(formula);
        }
        let holds = |node| self.satisfies(node);
        match rule.claim {
            Claim::Mark(node, mark) => mark == Mark::Free || holds(node) == (mark == Mark::Assert),
            Claim::Mandatory(node) => holds(node),
            Claim::Relation(Relation::Mutual, a, b) => holds(a) == holds(b),
            Claim::Relation(Relation::Conflicts, a, b) => !(holds(a) && holds(b)),
            Claim::Relation(Relation::Binds, a, b) => {
                !(holds(setting.model.target(a)) && holds(setting.model.target(b)))
                    || holds(a) == holds(b)
            }
            Claim::Relation(
                Relation::Contributes | Relation::Requires | Relation::Causes,
                a,
                b,
            ) => !holds(a) || holds(b),
            Claim::Prerequisite { node, when, formula } => {
                holds(node) != when || self.holds(formula)
            }
            Claim::Constraint(formula) | Claim::Exclusive { formula, .. } => self.holds(formula),
        }
    }
}

impl Setting<'_> {
    /// The realization with these unrefined elements and `var`s, if it is one.
    pub fn evaluate(
        &self,
        leaf: impl Fn(NodeId) -> bool,
        vars: &IndexSlice<VarId, [Number]>,
    ) -> Option<Realization> {
        self.evaluate_adjusted(leaf, vars, |_, value| value)
    }

    /// Evaluates in a world where some values are not as written: `adjust` gives each term's own.
    pub fn evaluate_adjusted(
        &self,
        leaf: impl Fn(NodeId) -> bool,
        vars: &IndexSlice<VarId, [Number]>,
        adjust: impl Fn(TermId, Number) -> Number,
    ) -> Option<Realization> {
        let model = self.model;
        let in_range = |(value, sort): (&Number, &Sort)| match sort {
            Sort::Bool => value.is_zero() || *value == Number::ONE,
            Sort::Int => value.is_integer(),
            Sort::Real => true,
        };
        if !vars.iter().zip(&model.vars).all(in_range) {
            return None;
        }
        let states = node_states(model, leaf);
        if model.lasting.iter().any(|task| states[task.earlier] && !states[task.later]) {
            return None;
        }
        if model.never_satisfied().any(|node| states[node]) {
            return None;
        }
        let mut result = Realization { own: Values::default(), numbers: model.terms.numbers() };
        for (id, term) in model.terms.all().iter_enumerated() {
            let changed = |&node: &NodeId| states[node] != self.was_satisfied(node);
            let value = match term {
                Term::Node(node) => states[*node].into(),
                Term::Number(_) => Number::ZERO,
                Term::Var(var, _) => vars[*var].clone(),
                Term::InScenario(scenario) => self.inherits[*scenario].into(),
                Term::Changed(nodes) => nodes.iter().map(|node| changed(node).into()).sum(),
                Term::Moved(nodes) => nodes.iter().any(changed).into(),
                Term::Added(nodes) => {
                    nodes.iter().map(|node| (changed(node) && states[*node]).into()).sum()
                }
                _ => term.apply(|operand| result.value(operand))?,
            };
            result.own.push(adjust(id, value));
        }
        result.own.shrink_to_fit();
        self.rules.iter().all(|rule| result.obeys(self, rule)).then_some(result)
    }
}

/// Each node's state, from those of the unrefined elements.
fn node_states(model: &Model, leaf: impl Fn(NodeId) -> bool) -> IndexVec<NodeId, bool> {
    let mut states = model.per_node(false);
    for &id in &model.bottom_up {
        let node = &model.nodes[id];
        states[id] = if node.is_leaf() { leaf(id) } else { node.follows_from(&states) };
    }
    states
}

impl Node {
    /// The state of a node that is no leaf, from the states of those below it.
    pub fn follows_from(&self, states: &IndexVec<NodeId, bool>) -> bool {
        let mut below = self.below.iter();
        if self.is_element() {
            below.any(|&way| states[way])
        } else {
            below.all(|&source| states[source])
        }
    }
}
