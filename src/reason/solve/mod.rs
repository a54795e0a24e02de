//! `solve`: the best realization, or a list of them; and which limits bind.

mod binding;
mod neighbours;

use std::ops::ControlFlow;

use super::{Outcome, Reasoner, Status};
use crate::engine::Solver;
use crate::model::{Mode, Realization, Setting};

/// Which realizations are wanted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Which {
    /// Every optimal one, where otherwise one stands for each item or point of a front.
    pub all: bool,
    /// With `all`: only those whose satisfied set contains no other's.
    pub minimal: bool,
    pub limit: Option<usize>,
}

impl Reasoner<'_> {
    /// Solves, with at most `limit` points of a front. If there is no realization, the conflict says why.
    pub fn solve(&mut self, limit: usize) -> Outcome {
        if self.setting.objective.mode == Mode::Pareto {
            return self.solve_front(limit);
        }
        let mut optima = self.optima();
        let mut outcome = self.summarize(&optima);
        outcome.realizations = optima.list.iter_mut().map(|best| self.present(best)).collect();
        outcome
    }

    /// Like `solve` or `list`, with all the realizations in the outcome.
    pub fn find(&mut self, which: Which) -> Outcome {
        if !which.all {
            let limit = which.limit.unwrap_or(usize::MAX);
            let mut outcome = self.solve(limit);
            outcome.limited |= outcome.realizations.len() > limit;
            outcome.realizations.truncate(limit);
            return outcome;
        }
        let mut realizations = Vec::new();
        let outcome = self.list(which, |realization: Realization| {
            realizations.push(realization);
            ControlFlow::Continue(())
        });
        Outcome { realizations, ..outcome }
    }
}

/// Whether a setting has any realization, with no search for a conflict. It is unknown if the rules
/// need an earlier realization, and there is none.
pub fn realizability(setting: &Setting, solver: &Solver) -> Status {
    let setting = setting.without_objective();
    if setting.ensure_solvable().is_err() {
        return Status::Unknown;
    }
    let reasoner = Reasoner::new(&setting, solver);
    match reasoner.any(&[]) {
        Ok(Some(any)) => {
            reasoner.realize(&any.values);
            Status::Realizable
        }
        Ok(None) => Status::Unrealizable,
        Err(_) => Status::Unknown,
    }
}
