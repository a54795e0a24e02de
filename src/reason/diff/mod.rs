//! What a change means: what it loses, the optimum and the plan, the statements that differ, and the
//! realizations lost and gained.

mod baseline;
mod changed_rows;
mod changes;
mod edited_limits;
mod nearest;
mod pairing;
mod requirements;
mod scenarios;
mod statements;
mod unmatched;
mod verdict;
mod views;

pub use baseline::Baseline;
pub use changes::Change;
pub use requirements::{LostRequirement, LostRequirements};
pub use scenarios::BrokenScenarios;
pub use statements::edited_scenarios;
pub use verdict::Trend;

use self::verdict::Solved;
use super::{Outcome, Reasoner, Status};
use crate::check::Checked;
use crate::engine::{Solver, Stop};
use crate::model::{Mode, Realization, Setting};
use crate::threads::side_by_side;

/// Two larger versions are solved in turn, as at once they would take twice the memory.
const MOST_NODES_SIDE_BY_SIDE: usize = 30_000;
/// The steps of each method in the search for a realization that is lost or gained, or for one of a scenario.
const EXAMPLE_STEPS: u64 = 4_000_000;

/// A realization of one version that the other has no match for; `Ok(None)` if all have one.
pub type Example = Result<Option<Realization>, Stop>;

/// One of the two models, as it is to be solved.
#[derive(Clone, Copy)]
pub struct Version<'a> {
    pub checked: &'a Checked,
    pub setting: &'a Setting<'a>,
}

/// What is to be compared.
#[derive(Clone, Copy)]
pub struct Versions<'a> {
    /// `None` if the file is new.
    pub old: Option<Version<'a>>,
    pub new: Version<'a>,
    pub baseline: &'a Baseline<'a>,
}

/// The answer to `diff`.
#[derive(Debug)]
pub struct Diff {
    /// The old version by its own objective, as `solve` gives it.
    pub before: Option<Outcome>,
    /// The old version by the new objective, if that is another.
    pub baseline: Option<Outcome>,
    /// The new version. Of its ties, it has those nearest to the old plans.
    pub after: Outcome,
    /// Whether `solve` would show another of those ties.
    pub is_other_tie: bool,
    /// Whether time ran out in the search for the nearest tie.
    pub may_be_nearer: bool,
    pub trend: Trend,
    pub changes: Vec<Change>,
    pub lost_requirements: LostRequirements,
    pub broken_scenarios: BrokenScenarios,
    pub lost: Example,
    pub gained: Example,
}

impl Versions<'_> {
    /// Whether each realization of the new outcome has a counterpart in the old: the one best plan,
    /// or under `each` that of the same item.
    pub fn have_like_plans(&self) -> bool {
        let Some(old) = self.old else { return false };
        match (old.setting.objective.mode, self.new.setting.objective.mode) {
            (Mode::Lex, Mode::Lex) => true,
            (Mode::Each, Mode::Each) => matches!(self.baseline, Baseline::Same),
            _ => false,
        }
    }
}

impl Diff {
    /// Answers the most wanted questions first, in case time runs out. What is lost and gained can be far
    /// harder than both optima, so it gets a fixed effort, unless the diff is to be thorough.
    pub fn new(versions: Versions, solver: &Solver, is_thorough: bool) -> Self {
        let Versions { old, new, .. } = versions;
        let named = |name| Solver { trace: solver.trace.about(name), ..solver.clone() };
        let old_solver = named("old");
        let new_solver = named("new");
        let solve = |setting| Reasoner::new(setting, &old_solver).solve(usize::MAX);
        let solve_new = || {
            let mut reasoner = Reasoner::new(new.setting, &new_solver);
            let best = reasoner.best_plans(usize::MAX);
            (reasoner, best)
        };
        // Neither may take all of a timeout.
        let (before, (mut reasoner, mut best)) = match old {
            Some(old) if old.setting.model.nodes.len() > MOST_NODES_SIDE_BY_SIDE => {
                let half = old_solver.within(solver.budget.remaining().map(|time| time / 2));
                (Some(Reasoner::new(old.setting, &half).solve(usize::MAX)), solve_new())
            }
            _ => side_by_side(|| old.map(|old| solve(old.setting)), solve_new),
        };
        let baseline = versions.baseline.setting().map(solve);

        let mut is_other_tie = false;
        let mut may_be_nearer = false;
        if let Some((old, before)) = old.zip(before.as_ref()).filter(|_| versions.have_like_plans())
        {
            is_other_tie = reasoner.move_near(&mut best, old.setting.model, before);
            may_be_nearer = solver.budget.is_spent();
        }
        let changes = changes::changes(old.map(|old| old.checked), new.checked);
        // The same model loses nothing, however hard it is.
        let edited = old.filter(|_| changes.iter().any(|change| !change.is_rewording));
        let lost_requirements = edited
            .zip(before.as_ref())
            .map(|(old, before)| reasoner.lost_requirements(&best, old.setting, before))
            .unwrap_or_default();
        drop(reasoner);
        let after = best.outcome;

        let judged = match versions.baseline {
            Baseline::Same => old.map(|old| old.setting).zip(before.as_ref()),
            Baseline::Rejudged(setting) => baseline.as_ref().map(|outcome| (setting, outcome)),
            Baseline::Inexpressible(_) => None,
        };
        let judged = judged.map(|(setting, outcome)| Solved { setting, outcome });
        let unjudged = match &before {
            None => Trend::New,
            Some(before) if before.status == Status::Unrealizable => Trend::Better,
            Some(_) => Trend::Incomparable,
        };
        let trend = Solved { setting: new.setting, outcome: &after }.trend(judged, unjudged);

        let solver = if is_thorough { solver.clone() } else { solver.capped(EXAMPLE_STEPS) };
        let broken_scenarios = edited
            .map(|old| BrokenScenarios::new(old.setting, new.setting, &solver))
            .unwrap_or_default();
        let unmatched = |own, other| Reasoner::new(own, &solver).unmatched(other);
        let lost = old.map_or(Ok(None), |old| unmatched(old.setting, new.setting));
        let gained = match old {
            Some(old) => unmatched(new.setting, old.setting),
            None if after.stopped && after.realizations.is_empty() => Err(Stop::OutOfTime),
            None => Ok(after.realizations.first().cloned()),
        };
        Self {
            before,
            baseline,
            after,
            is_other_tie,
            may_be_nearer,
            trend,
            changes,
            lost_requirements,
            broken_scenarios,
            lost,
            gained,
        }
    }

    /// Whether a requirement is proved to be lost, or a scenario to be broken.
    pub fn has_losses(&self) -> bool {
        !self.lost_requirements.list.is_empty() || !self.broken_scenarios.names.is_empty()
    }

    /// Whether more of those may be than were proved.
    pub fn has_open_losses(&self) -> bool {
        self.lost_requirements.is_open || !self.broken_scenarios.open.is_empty()
    }

    /// Each outcome that there is.
    pub fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        self.before.iter().chain(&self.baseline).chain([&self.after])
    }

    /// Whether every question was settled.
    pub fn is_complete(&self) -> bool {
        self.lost.is_ok() && self.gained.is_ok() && !self.has_open_losses() && !self.is_stopped()
    }

    /// Whether a search was cut short, other than by the fixed effort for what is lost and gained.
    pub fn is_stopped(&self) -> bool {
        let is_late = |example: &Example| matches!(example, Err(Stop::OutOfTime));
        is_late(&self.lost) || is_late(&self.gained) || self.outcomes().any(|it| it.stopped)
    }
}
