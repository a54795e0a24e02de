//! `solve`: the best realization, or a list of them; and which limits bind.

mod binding;
mod neighbours;

use std::ops::ControlFlow;

use super::optimize::Optimum;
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

/// An outcome, with the solution behind each realization unless it is a front.
pub(super) struct BestPlans {
    pub outcome: Outcome,
    pub optima: Vec<Optimum>,
}

impl Reasoner<'_> {
    /// Solves, with at most `limit` points of a front. If there is no realization, the conflict says why.
    pub fn solve(&mut self, limit: usize) -> Outcome {
        self.best_plans(limit).outcome
    }

    /// The same, for whoever goes on from its solutions.
    pub(super) fn best_plans(&mut self, limit: usize) -> BestPlans {
        if self.setting.objective.mode == Mode::Pareto {
            return BestPlans { outcome: self.solve_front(limit), optima: Vec::new() };
        }
        let mut optima = self.optima();
        let mut outcome = self.summarize(&optima);
        outcome.realizations = optima.list.iter_mut().map(|best| self.present(best)).collect();
        BestPlans { outcome, optima: optima.list }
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
