//! What a scope says about realizations: rules, preferences, an objective and expectations.

use super::{InstanceId, Model, NodeId, RoundId, ScenarioId, TermId, text_around};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::{Expectation, Mark, Relation, Sense};

/// The top level of the model, or a named scenario, without what it inherits.
#[derive(Debug, Default)]
pub struct Scenario {
    /// Empty for the top level.
    pub name: String,
    pub span: Option<Span>,
    pub title: Option<String>,
    /// The scenario that it extends, which may be the top level.
    pub parent: Option<ScenarioId>,
    /// The nearest that has a `set`, of itself and those that it extends; else the top level.
    pub constants: ScenarioId,
    /// At most one mark for each node, among the other rules.
    pub rules: Vec<Rule>,
    pub preferences: Vec<Preference>,
    pub objective: Option<Objective>,
    pub expectations: Vec<Expect>,
}

/// A mark, relation, prerequisite or constraint: what a conflict is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    pub claim: Claim,
    /// The statement, or the name in a mark. `None` for a mark from outside the text.
    pub span: Option<Span>,
    pub instance: InstanceId,
    /// The round that the statement was written out for.
    pub round: Option<RoundId>,
    /// If the claim is made of each of the own stages: the formula that it holds in all of them.
    pub throughout: Option<TermId>,
}

/// What a rule demands of a realization.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    Mark(NodeId, Mark),
    Mandatory(NodeId),
    Relation(Relation, NodeId, NodeId),
    Prerequisite {
        node: NodeId,
        when: bool,
        formula: TermId,
    },
    Constraint(TermId),
    /// `refines ... exclusively`: the formula says that at most one of the node's refinements holds.
    Exclusive {
        node: NodeId,
        formula: TermId,
    },
}

impl Scenario {
    /// Whether it says `expect unrealizable`.
    pub fn expects_unrealizable(&self) -> bool {
        self.expectations.iter().any(|expect| expect.claim == Expectation::Unrealizable)
    }
}

impl Rule {
    /// The node and its mark, if the rule is one. `mandatory` counts as `assert`.
    pub fn mark(&self) -> Option<(NodeId, Mark)> {
        match self.claim {
            Claim::Mark(node, mark) => Some((node, mark)),
            Claim::Mandatory(node) => Some((node, Mark::Assert)),
            _ => None,
        }
    }

    /// What must hold, if the rule is no mark and no relation.
    pub fn formula(&self) -> Option<TermId> {
        match self.claim {
            Claim::Prerequisite { formula, .. }
            | Claim::Constraint(formula)
            | Claim::Exclusive { formula, .. } => Some(formula),
            _ => None,
        }
    }

    /// The formula that decides whether the rule holds, in all stages.
    pub fn deciding_formula(&self) -> Option<TermId> {
        self.throughout.or(self.formula())
    }
}

impl Model {
    /// A scenario, and then each that it extends, up to the top level.
    pub fn lineage(&self, scenario: ScenarioId) -> impl Iterator<Item = ScenarioId> {
        std::iter::successors(Some(scenario), |&id| self.scenarios[id].parent)
    }

    /// The doc comment before the rule or the expectation at a span, on one line.
    pub fn rule_title(&self, span: Span) -> Option<&str> {
        text_around(&self.rule_titles, span)
    }
}

/// A soft rule, which is unmet when `worse` is satisfied and `better` denied.
#[derive(Clone, Copy, Debug)]
pub struct Preference {
    pub better: NodeId,
    pub worse: NodeId,
    pub instance: InstanceId,
}

/// What makes one realization better than another.
#[derive(Clone, Debug)]
pub struct Objective {
    pub mode: Mode,
    pub items: Vec<Item>,
    /// The statement; `None` for the default objective.
    pub span: Option<Span>,
}

/// How the items of an objective combine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Lex,
    Pareto,
    Each,
}

/// One number to make small or large.
#[derive(Clone, Debug)]
pub struct Item {
    pub name: String,
    pub sense: Sense,
    pub term: TermId,
}

/// A claim for `cgm test` to check. It never constrains.
#[derive(Clone, Copy, Debug)]
pub struct Expect {
    pub claim: Expectation<TermId>,
    pub span: Span,
    /// The round that the statement was written out for.
    pub round: Option<RoundId>,
}

impl Item {
    /// Its name for people to read: it has no backticks.
    pub fn label(&self) -> String {
        unquoted(&self.name)
    }

    /// Converts between the item's own value and the one that is minimized.
    pub fn signed(&self, value: &Number) -> Number {
        if self.sense == Sense::Maximize { -value } else { value.clone() }
    }
}
