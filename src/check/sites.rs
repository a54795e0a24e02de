//! What the first pass sorts the statements into, for the later ones to read.

use super::names::NamePaths;
use crate::model::{Claim, InstanceId, NodeId, RoundId, Rule, ScenarioId};
use crate::source::Span;
use crate::syntax::tree::{Path, Property, Statement, Way};

/// A statement as it counts once: in one copy of its file and, in a `for`, in one round.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub instance: InstanceId,
    pub scenario: ScenarioId,
    pub round: Option<RoundId>,
    pub statement: &'a Statement,
}

/// What has one mark for each node, and one objective.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scope {
    pub instance: InstanceId,
    pub scenario: ScenarioId,
}

impl<'a> Site<'a> {
    /// A statement outside any scenario and any `for`.
    pub fn top_level(instance: InstanceId, statement: &'a Statement) -> Self {
        Self { instance, scenario: ScenarioId::TOP_LEVEL, round: None, statement }
    }

    /// The scope that it speaks in.
    pub fn scope(self) -> Scope {
        Scope { instance: self.instance, scenario: self.scenario }
    }

    /// A rule that a part of it states.
    pub fn rule(self, span: Span, claim: Claim) -> Rule {
        Rule {
            claim,
            span: Some(span),
            instance: self.instance,
            round: self.round,
            throughout: None,
        }
    }
}

/// What a declaration or a `with` says of a node.
#[derive(Clone, Copy)]
pub struct Body<'a> {
    pub node: NodeId,
    pub site: Site<'a>,
    pub properties: &'a [Property],
}

/// A `refines` block.
pub struct Block<'a> {
    pub site: Site<'a>,
    pub target: &'a Path,
    /// What the target turns out to be.
    pub element: Option<NodeId>,
    pub refinements: Vec<Refinement<'a>>,
}

/// A line of a `refines` block.
pub struct Refinement<'a> {
    pub node: NodeId,
    pub way: &'a Way,
    /// With the names that cells and patterns list in their place.
    pub sources: NamePaths<'a>,
}
