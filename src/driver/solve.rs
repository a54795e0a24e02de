//! `solve` and `check`: the best realizations with the limits that bind, or a conflict with its repairs.

use std::ops::ControlFlow;

use super::Driver;
use crate::answer::{Plan, Refusal, Solved};
use crate::number::Number;
use crate::reason::{Reasoner, Status, Steering, Which};

/// The steps of each method in a solve for the repairs of a comparison or a report.
const REPAIR_STEPS: u64 = 500_000;

/// What comes up during a solve. Whoever is told of it may break off the rest.
pub enum Event<'a> {
    /// A realization of a list. The answer will not hold it, so that a long list takes no memory.
    Listed(Plan<'a>),
    /// The answer, before the binding limits and the repairs are looked for.
    Found(&'a Solved<'a>),
}

/// What an answer gets beyond its realizations or its conflict.
#[derive(Clone, Copy, PartialEq)]
pub enum Extras {
    None,
    /// The limits that bind.
    Limits,
    /// The limits, and repairs with a fixed effort: a repair's optimum may be far harder than the conflict.
    LimitsAndQuickRepairs,
    LimitsAndRepairs,
}

impl<'m> Driver<'m> {
    /// The whole answer, with all its realizations.
    pub fn solve(&self, which: Which) -> Result<Solved<'m>, Refusal> {
        self.solve_with(which, Extras::LimitsAndRepairs)
    }

    /// Like [`Self::solve`], for an output that shows only some of the extras.
    pub(super) fn solve_with(&self, which: Which, extras: Extras) -> Result<Solved<'m>, Refusal> {
        let mut listed = Vec::new();
        let mut solved = self.stream(which, |event| {
            let goes_on = match event {
                Event::Listed(plan) => {
                    listed.push(plan.realization.clone());
                    true
                }
                Event::Found(it) if it.conflict.is_some() => extras == Extras::LimitsAndRepairs,
                Event::Found(_) => extras != Extras::None,
            };
            if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        solved.outcome.realizations.append(&mut listed);
        if extras == Extras::LimitsAndQuickRepairs
            && let Some(conflict) = &solved.outcome.conflict
        {
            let solver = self.solver.capped(REPAIR_STEPS);
            solved.outcome.repairs = Reasoner::new(&solved.setting, &solver).repairs(conflict);
        }
        Ok(solved)
    }

    /// Like [`Self::solve`], but it tells of each part as soon as that is known.
    pub fn stream(
        &self,
        which: Which,
        tell: impl FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Solved<'m>, Refusal> {
        self.watch(which, None, tell)
    }

    /// Like [`Self::stream`]. During a long search, the watcher gets the best so far, on any thread.
    pub fn watch(
        &self,
        which: Which,
        watcher: Option<&(dyn Fn(&Solved) + Sync)>,
        mut tell: impl FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Solved<'m>, Refusal> {
        let driver = self.about(self.setting_for(which));
        let as_solved = |so_far| _ = watcher.inspect(|watcher| watcher(&driver.solved(so_far)));
        let steering = Steering {
            // A list has only what is proved optimal.
            gap: driver.gap.as_ref().filter(|_| !which.all),
            watcher: watcher.and(Some(&as_solved)),
            ..driver.steering()
        };
        let mut reasoner = driver.reasoner()?.steered(steering);
        let outcome = if which.all {
            reasoner.list(which, |found| tell(Event::Listed(Plan::new(&driver.setting, &found))))
        } else {
            let limit = which.limit.unwrap_or(usize::MAX);
            let mut outcome = reasoner.solve(limit);
            outcome.limited |= outcome.realizations.len() > limit;
            outcome.realizations.truncate(limit);
            outcome
        };
        let mut solved = Solved { which, ..driver.solved(outcome) };
        if tell(Event::Found(&solved)).is_continue() {
            reasoner.find_binding(&mut solved.outcome);
            solved.outcome.repairs =
                solved.conflict.iter().flat_map(|it| reasoner.repairs(it)).collect();
        }
        Ok(solved)
    }

    /// Any one realization, or a conflict.
    pub fn check(&self) -> Result<Solved<'m>, Refusal> {
        self.solve_with(Which { any: true, ..Which::default() }, Extras::None)
    }

    /// Whether there is any realization. That is unknown if the rules lack an earlier realization.
    pub fn realizability(&self) -> Status {
        let driver = self.without_objective();
        driver.reasoner().map_or(Status::Unknown, |reasoner| reasoner.realizability())
    }
}

/// Reads a gap such as `1%`. A bare number could be a share or a percentage, so it is refused.
pub fn gap(percentage: &str) -> Result<Number, &'static str> {
    let share = Number::parse_percentage(percentage).filter(|share| !share.is_negative());
    share.ok_or("give the gap as a percentage, such as `1%`")
}
