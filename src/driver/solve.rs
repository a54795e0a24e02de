//! `solve` and `check`: the best realizations with the limits that bind, or a conflict with its repairs.

use std::ops::ControlFlow;

use super::Driver;
use crate::answer::{Plan, Refusal, Solved};
use crate::reason::{Status, Which};

/// What comes up during a solve. Whoever is told of it may break off the rest.
pub enum Event<'a> {
    /// A realization of a list. The answer will not hold it, so that a long list takes no memory.
    Listed(Plan<'a>),
    /// The answer, before the binding limits and the repairs are looked for.
    Found(&'a Solved<'a>),
}

impl<'m> Driver<'m> {
    /// The whole answer, with all its realizations.
    pub fn solve(&self, which: Which) -> Result<Solved<'m>, Refusal> {
        let mut listed = Vec::new();
        let mut solved = self.stream(which, |event| {
            if let Event::Listed(plan) = event {
                listed.push(plan.realization.clone());
            }
            ControlFlow::Continue(())
        })?;
        solved.outcome.realizations.append(&mut listed);
        Ok(solved)
    }

    /// Like [`Self::solve`], but it tells of each part as soon as that is known.
    pub fn stream(
        &self,
        which: Which,
        mut tell: impl FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Solved<'m>, Refusal> {
        let driver = self.about(self.setting_for(which));
        let mut reasoner = driver.reasoner()?;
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
        self.stream(Which { any: true, ..Which::default() }, |_| ControlFlow::Break(()))
    }

    /// Whether there is any realization. That is unknown if the rules lack an earlier realization.
    pub fn realizability(&self) -> Status {
        let driver = self.without_objective();
        driver.reasoner().map_or(Status::Unknown, |reasoner| reasoner.realizability())
    }
}
