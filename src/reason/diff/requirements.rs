//! The requirements that a change gives up: those no longer mandatory, and those no longer met.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::Stop;
use crate::lower::{Linear, Lit};
use crate::model::tracks::{Track, Tracks};
use crate::model::{Mode, Node, NodeId, Realization, Role, Setting};
use crate::reason::solve::BestPlans;
use crate::reason::{Outcome, Reasoner, Status};
use crate::syntax::tree::{Keyword, Mark};

/// The requirements that are proved to be lost.
#[derive(Debug, Default)]
pub struct LostRequirements {
    pub list: Vec<LostRequirement>,
    /// Whether more may be no longer met, since an optimum or its ties were not settled.
    pub is_open: bool,
}

/// A requirement of the old version, and what has become of it.
#[derive(Debug)]
pub struct LostRequirement {
    /// The requirement; with stages, its copy in the last.
    pub node: NodeId,
    /// Without its stage.
    pub label: String,
    /// Its node in the new version; `None` if it is deleted.
    pub twin: Option<NodeId>,
    pub is_no_longer_mandatory: bool,
    pub is_no_longer_met: bool,
}

impl Reasoner<'_> {
    /// Compares this version's best plans with those of an old one.
    pub fn lost_requirements(
        &self,
        best: &BestPlans,
        old: &Setting,
        before: &Outcome,
    ) -> LostRequirements {
        let (mut list, still_mandatory) = paired(old, self.setting);
        let is_at_risk = |lost: &LostRequirement| !still_mandatory.contains(&lost.node);
        let is_open = if before.stopped {
            list.iter().any(is_at_risk)
        } else {
            let is_like = old.objective.mode == self.setting.objective.mode;
            let mut met =
                Vec::from_iter(list.iter_mut().filter(|it| was_met(it.node, before, is_like)));
            if best.outcome.status != Status::Unrealizable {
                met.retain(|lost| is_at_risk(lost));
            }
            self.mark_unmet(best, met).is_err()
        };
        list.retain(|lost| lost.is_no_longer_mandatory || lost.is_no_longer_met);
        LostRequirements { list, is_open }
    }

    fn mark_unmet(&self, best: &BestPlans, met: Vec<&mut LostRequirement>) -> Result<(), Stop> {
        let mut kept = Vec::new();
        let mut wanted = Vec::new();
        for lost in met {
            match lost.twin.filter(|_| best.outcome.status != Status::Unrealizable) {
                Some(twin) => {
                    kept.push(lost);
                    wanted.push(twin);
                }
                None => lost.is_no_longer_met = true,
            }
        }
        if wanted.is_empty() {
            return Ok(());
        }
        if best.outcome.status != Status::Optimal {
            return Err(Stop::GaveUp);
        }
        let are_met = match self.setting.objective.mode {
            Mode::Lex => self.met_by_fullest_tie(&best.outcome, &wanted)?,
            Mode::Each | Mode::Pareto => self.met_by_some_optimum(best, &wanted)?,
        };
        for (lost, is_met) in kept.into_iter().zip(are_met) {
            lost.is_no_longer_met = !is_met;
        }
        Ok(())
    }

    /// For each of some requirements, whether the optimum that meets most of them has it.
    fn met_by_fullest_tie(&self, after: &Outcome, wanted: &[NodeId]) -> Result<Vec<bool>, Stop> {
        let states =
            |plan: &Realization| Vec::from_iter(wanted.iter().map(|&node| plan.satisfies(node)));
        let unmet = |states: &[bool]| states.iter().filter(|is_met| !**is_met).count();
        let shown = states(&after.realizations[0]);
        if unmet(&shown) == 0 || after.ties.as_ref().is_some_and(|ties| ties.is_one()) {
            return Ok(shown);
        }
        let mut objectives = self.objectives.clone();
        objectives.push(Linear::count(wanted.iter().map(|&node| !self.lowering.nodes[node])));
        let fullest = self.best(&[], &objectives).optimum()?.ok_or(Stop::GaveUp)?;
        let fullest = states(&self.realize(&fullest.values));
        Ok(if unmet(&fullest) < unmet(&shown) { fullest } else { shown })
    }

    /// Under `pareto` and `each`: for each of some requirements, whether any optimum has it.
    fn met_by_some_optimum(&self, best: &BestPlans, wanted: &[NodeId]) -> Result<Vec<bool>, Stop> {
        let mut front = None;
        let mut is_in_a_tie = |lit: Lit| {
            self.solver.budget.check()?;
            if self.setting.objective.mode == Mode::Pareto {
                let front = front.get_or_insert_with(|| self.front(&[], usize::MAX));
                return Ok(self.on_front_with(front, lit)?.values.is_some());
            }
            for optimum in &best.optima {
                if self.tie_with(optimum, &[lit])?.is_some() {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        let is_shown = |node| best.outcome.realizations.iter().any(|plan| plan.satisfies(node));
        wanted
            .iter()
            .map(|&node| Ok(is_shown(node) || is_in_a_tie(self.lowering.nodes[node])?))
            .collect()
    }
}

/// Each old requirement with its twin, and those whose twin is mandatory. They are known by name, whatever their stage.
fn paired(old: &Setting, new: &Setting) -> (Vec<LostRequirement>, FxHashSet<NodeId>) {
    let [old_tracks, new_tracks] = [old, new].map(|setting| Tracks::new(setting.model));
    let [old_marks, new_marks] = [old, new].map(Setting::marks);
    let twins: FxHashMap<Cow<str>, &Track> =
        new_tracks.elements().map(|track| (new_tracks.name(track), track)).collect();
    let mut requirements = Vec::new();
    let mut still_mandatory = FxHashSet::default();
    for track in old_tracks.elements() {
        let node = track.last();
        let was_mandatory = track.nodes.iter().any(|&node| old_marks[node] == Mark::Assert);
        // What may be declared `mandatory` counts while it is so, even as a source.
        let Node { role, keyword, .. } = old.model.nodes[node];
        let is_goal = matches!(keyword, Some(Keyword::Requirement | Keyword::Goal));
        if role != Role::Requirement && !(is_goal && was_mandatory) {
            continue;
        }
        let twin = twins.get(&old_tracks.name(track));
        let is_mandatory =
            twin.is_some_and(|twin| twin.nodes.iter().any(|&node| new_marks[node] == Mark::Assert));
        if twin.is_some_and(|twin| new_marks[twin.last()] == Mark::Assert) {
            still_mandatory.insert(node);
        }
        requirements.push(LostRequirement {
            node,
            label: old_tracks.label(track),
            twin: twin.map(|twin| twin.last()),
            is_no_longer_mandatory: was_mandatory && !is_mandatory,
            is_no_longer_met: false,
        });
    }
    (requirements, still_mandatory)
}

/// Of several best plans, one is enough if the new version has as many kinds of them. Else it takes all.
fn was_met(node: NodeId, before: &Outcome, is_like: bool) -> bool {
    let mut states = before.realizations.iter().map(|plan| plan.satisfies(node));
    before.status == Status::Optimal
        && if is_like { states.any(|is_met| is_met) } else { states.all(|is_met| is_met) }
}
