//! All that a report shows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binds, Front, LimitUse, Lineup, Plan, Solved};
use crate::diagnostic::Diagnostic;
use crate::model::tracks::Tracks;
use crate::model::{Claim, Model, NodeId, Role, Term, TermId};
use crate::reason::{Finding, Judgement, Purchase};
use crate::source::Provenance;
use crate::syntax::tree::Relation;

/// The scenarios of a report, and where it comes from.
pub struct Dossier<'m> {
    pub scenarios: Vec<Case<'m>>,
    /// The position of the scenario that was asked for.
    pub chosen: usize,
    pub lineup: Lineup,
    /// The warnings about the model.
    pub warnings: &'m [Diagnostic],
    pub provenance: Provenance,
    /// What was asked for outside the files, as on the command line.
    pub options: Vec<String>,
}

/// One scenario: solved, tested and explained.
pub struct Case<'m> {
    pub solved: Solved<'m>,
    /// A judgement for each of its expectations; `None` if the options leave no way to check it.
    pub judgements: Vec<Option<Judgement>>,
    /// Why nodes are left out of its one plan, as far as that was worked out.
    pub reasons: FxHashMap<NodeId, Finding>,
    pub purchases: Vec<Purchase>,
}

/// By node: the nodes that it requires in a plan.
pub struct Needs(FxHashMap<NodeId, Vec<NodeId>>);

impl Solved<'_> {
    /// Whether it has just one plan.
    pub fn has_one_plan(&self) -> bool {
        self.has_plans() && self.realizations.len() == 1
    }

    /// The limits that someone chose, and that have a verdict.
    pub fn chosen_limits(&self, verdict: Binds) -> Vec<LimitUse> {
        let mut limits = self.limits();
        limits.retain(|limit| !limit.is_routine && limit.binds == Some(verdict));
        limits
    }

    /// The position of the plan that a report opens on. An end of a front is seldom what anyone wants.
    pub fn opening(&self) -> usize {
        if !self.is_front() {
            return 0;
        }
        let points = &self.realizations;
        let size = |position: &usize| {
            self.model().elements().filter(|&it| points[*position].satisfies(it)).count()
        };
        let middle = [(points.len() - 1) / 2, points.len() / 2].into_iter().max_by_key(size);
        Front::new(self).knee().or(middle).unwrap_or(0)
    }
}

impl Plan<'_> {
    /// What a reader may miss: the requirements and tasks that it does not have, and the other ways
    /// to the goals that it reaches. A way of one source goes by that source.
    pub fn left_out(self, tracks: &Tracks) -> Vec<NodeId> {
        let nodes = &self.model.nodes;
        let is_other_way = |&way: &NodeId| self.satisfies(self.model.target(way));
        let is_missed = |&node: &NodeId| match nodes[node].role {
            Role::Requirement | Role::Task => true,
            Role::Refinement => nodes[node].below.len() > 1 && is_other_way(&node),
            Role::Intermediate | Role::Assumption => nodes[node]
                .above
                .iter()
                .any(|way| nodes[*way].below.len() == 1 && is_other_way(way)),
        };
        let denied = tracks.all.iter().map(|track| track.last()).filter(|&it| !self.satisfies(it));
        let mut missed = Vec::from_iter(denied.filter(is_missed));
        missed.sort_by_key(|&node| match nodes[node].role {
            Role::Requirement => 0,
            Role::Task => 2,
            _ => 1,
        });
        missed
    }

    /// The satisfied nodes that its `requires` name.
    pub fn needs(self) -> Needs {
        let mut needs = FxHashMap::<NodeId, Vec<NodeId>>::default();
        for rule in &self.setting.rules {
            let (node, needed) = match rule.claim {
                Claim::Relation(Relation::Requires, node, needed) => (node, vec![needed]),
                Claim::Prerequisite { node, when: true, formula } => {
                    (node, named_in(self.model, formula))
                }
                _ => continue,
            };
            needs
                .entry(node)
                .or_default()
                .extend(needed.into_iter().filter(|&it| self.satisfies(it)));
        }
        Needs(needs)
    }
}

impl Needs {
    /// Those of one node.
    pub fn of(&self, node: NodeId) -> &[NodeId] {
        self.0.get(&node).map_or(&[], Vec::as_slice)
    }
}

/// The nodes that a formula joins with `and` and `or` alone.
fn named_in(model: &Model, formula: TermId) -> Vec<NodeId> {
    let mut nodes = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![formula];
    while let Some(term) = pending.pop() {
        match &model.terms[term] {
            Term::Node(node) => nodes.push(model.declared(*node)),
            Term::And(parts) | Term::Or(parts) => {
                pending.extend(parts.iter().rev().filter(|&&part| seen.insert(part)))
            }
            _ => {}
        }
    }
    nodes
}
