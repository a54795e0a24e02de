//! What the solver has found about one version of a document. It arrives piece by piece.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::job::Plans;
use crate::diagnostic::Diagnostic;
use crate::ids::IndexVec;
use crate::model::{Earlier, NodeId, ScenarioId, TermId};
use crate::reason::Status;
use crate::source::Span;

/// All the pieces so far.
#[derive(Default)]
pub struct Results {
    pub shown: Option<Shown>,
    /// By scenario: its outcome in a few words.
    pub summaries: BTreeMap<ScenarioId, String>,
    pub findings: BTreeMap<Topic, Vec<Diagnostic>>,
    /// By node, where elimination can tell them all at once.
    pub prices: IndexVec<NodeId, Flip>,
    /// For the nodes that were asked about, or found dead.
    pub explained: BTreeMap<NodeId, Flip>,
    /// The plans of the last diagram.
    pub plans: Plans,
}

/// The outcome of the chosen scenario, with the trial marks.
#[derive(Clone, Serialize, Deserialize)]
pub struct Shown {
    pub scenario: ScenarioId,
    pub status: Status,
    pub summary: String,
    /// Whether the search goes on, so that this will be replaced.
    pub is_so_far: bool,
    pub objective: Option<Span>,
    /// The nodes whose trial marks are in its conflict.
    pub clashing_trials: Vec<NodeId>,
    /// Set if the states and values are those of a plan that was chosen in the diagram.
    pub plan: Option<ChosenPlan>,
    /// By node; empty without a realization.
    pub states: IndexVec<NodeId, bool>,
    /// With own stages: when each element is satisfied, and what has moved.
    pub timings: BTreeMap<NodeId, String>,
    /// The value of each name, and of each attribute of a node that is not constant. The terms
    /// are those of the model with the scenario's constants.
    pub values: Vec<(TermId, String)>,
}

/// One of several best plans.
#[derive(Clone, Serialize, Deserialize)]
pub struct ChosenPlan {
    /// As the diagram counts, from 1.
    pub number: usize,
    pub scores: String,
}

/// A diagram, and the nodes in it.
#[derive(Serialize, Deserialize)]
pub struct Drawing {
    pub svg: String,
    /// The first part of the report, as HTML.
    pub decision: String,
    pub nodes: Vec<NodeId>,
    /// The realizations that it can show, or `null` if there are not several.
    pub choices: serde_json::Value,
    /// The same realizations, for the hints.
    pub plans: Plans,
}

/// What it would take to give a node the other state.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Flip {
    /// With the rules, if they are known.
    Forced(Vec<String>),
    Tie,
    Costs(String),
    /// With the other state, a realization is optimal too, and differs by this.
    TradeOff(String),
    Unknown,
}

/// Findings on one topic replace the earlier ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Topic {
    /// The earlier realization.
    Since,
    Outcome(ScenarioId),
    Expectations(ScenarioId),
    Dead,
}

/// One piece, as the solving process sends it.
#[derive(Serialize, Deserialize)]
pub enum Update {
    Shown(Shown),
    /// The best plan of a long search, for the next version's to start from.
    LastPlan(Earlier),
    Summary(ScenarioId, String),
    Findings(Topic, Vec<Diagnostic>),
    Prices(IndexVec<NodeId, Flip>),
    Explained(NodeId, Flip),
    Diagram(Drawing),
    /// The scenarios side by side, as HTML.
    Comparison(String),
    /// Lines for the server's log.
    Log(String),
    /// The job has ended with a fault of cgm's own.
    Fault(String),
    /// Nothing new, but the work goes on.
    Busy,
    Done,
}

impl Shown {
    /// The text of a term's value, if it was sent.
    pub fn value(&self, term: TermId) -> Option<&str> {
        self.values
            .binary_search_by_key(&term, |(term, _)| *term)
            .ok()
            .map(|index| &*self.values[index].1)
    }
}

impl Results {
    /// The most that is known of a node's other state.
    pub fn flip(&self, node: NodeId) -> Option<&Flip> {
        self.explained.get(&node).or(self.prices.get(node))
    }

    /// Whether solving for this node alone would tell more than is known.
    pub fn lacks_reason(&self, node: NodeId) -> bool {
        let is_bare = !matches!(self.prices.get(node), Some(Flip::Tie | Flip::Costs(_)));
        is_bare
            && !self.explained.contains_key(&node)
            && self.shown.as_ref().is_some_and(|shown| shown.status == Status::Optimal)
    }
}
