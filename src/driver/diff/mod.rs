//! `diff`: what a change means. The most wanted parts are answered first, in case time runs out.

mod baseline;
mod versions;

pub use versions::{Version, Versions};

use super::Driver;
use crate::answer::{Baseline, BrokenScenarios, Diffed, Refusal, Solved};
use crate::engine::{Solver, Stop};
use crate::model::{Mode, Request};
use crate::reason::diff::{self, Scored};
use crate::reason::{Reasoner, Status, Trend};
use crate::threads::side_by_side;
use crate::words::abridged;

/// Two larger versions are solved in turn, as at once they would take twice the memory.
const MOST_NODES_SIDE_BY_SIDE: usize = 30_000;
/// The steps of each method in the search for a realization that is lost or gained, or for one of a scenario.
const EXAMPLE_STEPS: u64 = 4_000_000;

impl Versions<'_> {
    /// Both versions must be free of errors. What is lost and gained can be far harder than both
    /// optima, so it gets a fixed effort, unless the diff is to be thorough.
    pub fn diff(
        &self,
        request: &Request,
        solver: &Solver,
        is_thorough: bool,
    ) -> Result<Diffed<'_>, Refusal> {
        let mut notes = self.notes.clone();

        let old_request = self.old.as_ref().map(|old| old.fitted(request, &self.new, &mut notes));
        let new_request = self.old.as_ref().map(|old| self.new.fitted(request, old, &mut notes));
        let old = self.old.as_ref().zip(old_request.as_ref());
        let old = old.map(|(version, request)| version.driver(request, solver)).transpose()?;
        let new = self.new.driver(new_request.as_ref().unwrap_or(request), solver)?;
        let baseline = match (&self.old, &old, &old_request) {
            (Some(version), Some(old), Some(request)) => baseline::of(version, old, &new, request),
            _ => Baseline::Same,
        };
        notes.extend(old.as_ref().and_then(|old| other_edits(old, &new)));
        let mut diffed = optima(old.as_ref(), &new, baseline);
        let solver = if is_thorough { solver.clone() } else { solver.capped(EXAMPLE_STEPS) };
        if let Some(old) = old {
            let [old, new] = [old, new].map(|driver| Driver { solver: solver.clone(), ..driver });
            if diffed.has_edits() {
                diffed.broken_scenarios = broken_scenarios(&old, &new);
            }
            diffed.lost = old.reasoner()?.unmatched(&new.setting);
            diffed.gained = new.reasoner()?.unmatched(&old.setting);
        }
        notes.extend(notes_on_open_losses(&diffed));
        Ok(Diffed { notes, ..diffed })
    }
}

/// All that rests on the best plans. Until more is known, nothing is lost, and the new best plan is gained.
fn optima<'m>(
    old: Option<&Driver<'m>>,
    new: &Driver<'m>,
    baseline: Baseline<Driver<'m>>,
) -> Diffed<'m> {
    let solve = |driver: &Driver<'m>| {
        driver.solved(Reasoner::new(&driver.setting, &driver.solver).solve(usize::MAX))
    };
    let solve_new = || {
        let mut reasoner = Reasoner::new(&new.setting, &new.solver);
        (reasoner.best_plans(usize::MAX), reasoner)
    };
    // Neither version may take all of a timeout.
    let (before, (mut best, mut reasoner)) = match old {
        Some(old) if old.setting.model.nodes.len() > MOST_NODES_SIDE_BY_SIDE => {
            let solver = old.solver.halved_if(true);
            (Some(solve(&Driver { solver, ..old.clone() })), solve_new())
        }
        _ => side_by_side(|| old.map(solve), solve_new),
    };
    let baseline = match baseline {
        Baseline::Same => Baseline::Same,
        Baseline::Rejudged(driver) => Baseline::Rejudged(solve(&driver)),
        Baseline::Inexpressible(reason) => Baseline::Inexpressible(reason),
    };
    let have_like_plans =
        match (old.map(|it| it.setting.objective.mode), new.setting.objective.mode) {
            (Some(Mode::Lex), Mode::Lex) => true,
            (Some(Mode::Each), Mode::Each) => matches!(baseline, Baseline::Same),
            _ => false,
        };
    let like = before.as_ref().filter(|_| have_like_plans);
    let is_other_tie = like.is_some_and(|old| reasoner.move_near(&mut best, old.model(), old));
    let may_be_nearer = have_like_plans && new.solver.budget.is_spent();
    let changes = diff::changes(old.map(|old| old.checked), new.checked);
    // The same model loses nothing, however hard it is.
    let edited = before.as_ref().filter(|_| changes.iter().any(|change| !change.is_rewording));
    let lost_requirements = edited.map(|old| reasoner.lost_requirements(&best, &old.setting, old));
    let after = new.solved(best.outcome);
    let is_late = after.stopped && after.realizations.is_empty();
    Diffed {
        trend: trend(before.as_ref(), &baseline, &after),
        lost: Ok(None),
        gained: if is_late {
            Err(Stop::OutOfTime)
        } else {
            Ok(after.realizations.first().cloned())
        },
        lost_requirements: lost_requirements.unwrap_or_default(),
        broken_scenarios: BrokenScenarios::default(),
        notes: Vec::new(),
        before,
        baseline,
        after,
        have_like_plans,
        is_other_tie,
        may_be_nearer,
        changes,
    }
}

fn trend(before: Option<&Solved>, baseline: &Baseline<Solved>, after: &Solved) -> Trend {
    let judged = match baseline {
        Baseline::Same => before,
        Baseline::Rejudged(solved) => Some(solved),
        Baseline::Inexpressible(_) => None,
    };
    let unjudged = match before {
        None => Trend::New,
        Some(before) if before.status == Status::Unrealizable => Trend::Better,
        Some(_) => Trend::Incomparable,
    };
    let judged = judged.map(|old| Scored { setting: &old.setting, outcome: old });
    Scored { setting: &after.setting, outcome: after }.trend(judged, unjudged)
}

/// The new version is tried first, as a scenario that it can realize needs no more.
fn broken_scenarios(old: &Driver, new: &Driver) -> BrokenScenarios {
    let status = |driver: &Driver| {
        if driver.solver.budget.is_spent() { Status::Unknown } else { driver.realizability() }
    };
    let mut broken = BrokenScenarios::default();
    for (id, scenario) in new.setting.model.scenarios.iter_enumerated().skip(1) {
        let twin = old.setting.model.scenarios.position(|other| other.name == scenario.name);
        let Some(twin) = twin.filter(|_| !scenario.expects_unrealizable()) else { continue };
        let old = old.about(old.setting.as_written(twin).without_objective());
        let new = new.about(new.setting.as_written(id).without_objective());
        if old.ensure_solvable().and(new.ensure_solvable()).is_err() {
            broken.left_out.push(scenario.name.clone());
            continue;
        }
        let after = status(&new);
        if after == Status::Realizable {
            continue;
        }
        match (status(&old), after) {
            (Status::Unrealizable, _) => {}
            (Status::Realizable, Status::Unrealizable) => broken.names.push(scenario.name.clone()),
            _ => broken.open.push(scenario.name.clone()),
        }
    }
    broken
}

/// The verdict says nothing of the other scenarios that were edited, and must not seem to.
fn other_edits(old: &Driver, new: &Driver) -> Option<String> {
    let model = new.setting.model;
    let mut names = diff::edited_scenarios(old.checked, new.checked);
    names.retain(|name| {
        model.lineage(new.setting.scenario).all(|id| model.scenarios[id].name != *name)
    });
    let list = abridged(&names, 10);
    (!names.is_empty()).then(|| format!("Edited too, and compared only with --scenario: {list}."))
}

/// The notes on losses that were neither proved nor ruled out.
fn notes_on_open_losses(diffed: &Diffed) -> Vec<String> {
    let BrokenScenarios { open, left_out, .. } = &diffed.broken_scenarios;
    let mut notes = Vec::new();
    if diffed.lost_requirements.is_open {
        notes.push(
            "Without proved optima, it is not known whether every requirement is still met.".into(),
        );
    }
    if !open.is_empty() {
        let names = abridged(open, 10);
        notes.push(format!(
            "Not settled, and so perhaps unrealizable now: {names}. --full keeps trying."
        ));
    }
    if !left_out.is_empty() {
        notes.push(format!("Not checked without --since: {}.", abridged(left_out, 10)));
    }
    notes
}
