//! The answer to `diff`.

use super::{Answer, Plan, Solved, document};
use crate::engine::Stop;
use crate::model::Setting;
use crate::reason::diff::{Example, LostRequirements};
use crate::reason::{Change, Trend};

/// What a change means.
pub struct Diffed<'m> {
    /// The old version by its own objective, as `solve` gives it. `None` if the file is new.
    pub before: Option<Solved<'m>>,
    pub baseline: Baseline<Solved<'m>>,
    /// The new version. Of its ties, it has those nearest to the old plans.
    pub after: Solved<'m>,
    /// Whether each new plan has a counterpart: the one best plan, or under `each` that of its item.
    pub have_like_plans: bool,
    /// Whether `solve` would show another of the ties.
    pub is_other_tie: bool,
    /// Whether time ran out in the search for the nearest tie.
    pub may_be_nearer: bool,
    pub trend: Trend,
    pub changes: Vec<Change>,
    pub lost_requirements: LostRequirements,
    pub broken_scenarios: BrokenScenarios,
    pub lost: Example,
    pub gained: Example,
    /// What a reader must know of how the versions are compared.
    pub notes: Vec<String>,
}

/// What the new optimum is measured against.
pub enum Baseline<T> {
    /// The objective has not changed, so the old optimum serves.
    Same,
    /// The old version by the new objective.
    Rejudged(T),
    /// The old version cannot express the new objective, for this reason.
    Inexpressible(String),
}

/// The scenarios of both versions that a change makes unrealizable, by name.
#[derive(Debug, Default)]
pub struct BrokenScenarios {
    /// These scenarios had a realization, have none now, and do not expect that.
    pub names: Vec<String>,
    /// The scenarios for which a break was neither proved nor ruled out.
    pub open: Vec<String>,
    /// The scenarios whose rules need an earlier realization, where none is given.
    pub left_out: Vec<String>,
}

impl Diffed<'_> {
    /// Whether more than titles and doc comments differs.
    pub fn has_edits(&self) -> bool {
        self.changes.iter().any(|change| !change.is_rewording)
    }

    /// Whether a requirement is proved to be lost, or a scenario to be broken.
    pub fn has_losses(&self) -> bool {
        !self.lost_requirements.list.is_empty() || !self.broken_scenarios.names.is_empty()
    }

    /// Whether more may be lost or broken than was proved.
    pub fn has_open_losses(&self) -> bool {
        self.lost_requirements.is_open || !self.broken_scenarios.open.is_empty()
    }

    /// The old version by the new objective, if that is another.
    fn rejudged(&self) -> Option<&Solved<'_>> {
        if let Baseline::Rejudged(solved) = &self.baseline { Some(solved) } else { None }
    }

    /// Each version that was solved.
    pub fn versions(&self) -> impl Iterator<Item = &Solved<'_>> {
        self.before.iter().chain(self.rejudged()).chain([&self.after])
    }

    /// Whether a search was cut short, other than by the fixed effort for what is lost and gained.
    pub fn is_stopped(&self) -> bool {
        let is_late = |example: &Example| matches!(example, Err(Stop::OutOfTime));
        is_late(&self.lost) || is_late(&self.gained) || self.versions().any(|it| it.stopped)
    }

    /// Whether every question was settled.
    pub fn is_complete(&self) -> bool {
        self.lost.is_ok() && self.gained.is_ok() && !self.has_open_losses() && !self.is_stopped()
    }

    /// Whether all is proved to be as it was, but for titles and doc comments.
    pub fn is_unchanged(&self) -> bool {
        let has_status = self.before.as_ref().is_some_and(|it| it.status == self.after.status);
        !self.has_edits()
            && self.notes.is_empty()
            && matches!((&self.lost, &self.gained), (Ok(None), Ok(None)))
            && (self.trend == Trend::Same || self.trend == Trend::Unrealizable && has_status)
    }
}

impl Answer for Diffed<'_> {
    fn solved(&self) -> &Solved<'_> {
        &self.after
    }

    fn fill(&self, document: &mut document::Outcome) {
        let old = self.before.as_ref().unwrap_or(&self.after);
        let lost = self.lost_requirements.list.iter();
        let boxed = |solved: &Solved| Box::new(solved.document());
        self.after.fill(document);
        document.set_complete(self.is_complete() && !self.versions().any(|it| it.limited));
        document.diff = Some(document::Diff {
            verdict: self.trend,
            lost_requirements: lost.map(|lost| old.model().name(lost.node).into_owned()).collect(),
            broken_scenarios: self.broken_scenarios.names.clone(),
            before: self.before.as_ref().map(boxed),
            baseline: self.rejudged().map(boxed),
            changes: self.changes.clone(),
            lost: unmatched(&old.setting, &self.lost),
            gained: unmatched(&self.after.setting, &self.gained),
            notes: self.notes.clone(),
        });
    }
}

fn unmatched(setting: &Setting, example: &Example) -> document::Unmatched {
    let found = example.as_ref().ok().map(Option::as_ref);
    document::Unmatched {
        any: found.map(|example| example.is_some()),
        example: found.flatten().map(|example| Plan::new(setting, example).document()),
    }
}
