//! `solve`: the best realization, or a list of them; and which limits bind.

mod binding;
mod neighbours;

use super::lean::Keep;
use super::optimize::Optimum;
use super::{Outcome, Reasoner, Status};
use crate::model::{Mode, Realization};

/// Which realizations are wanted.
#[derive(Clone, Copy, Debug, Default)]
pub struct Which {
    /// Whether the objective is ignored.
    pub any: bool,
    /// Every optimal one, where otherwise one stands for each item or point of a front.
    pub all: bool,
    /// With `all`: only those whose satisfied set contains no other's.
    pub minimal: bool,
    pub limit: Option<usize>,
}

/// An outcome, with the solution behind each realization unless it is a front.
pub struct BestPlans {
    pub outcome: Outcome,
    pub(super) optima: Vec<Optimum>,
}

impl Reasoner<'_> {
    /// Solves, with at most `limit` points of a front. If there is no realization, the conflict says why.
    pub fn solve(&mut self, limit: usize) -> Outcome {
        self.best_plans(limit).outcome
    }

    /// Like [`Self::solve`], for whoever goes on from the solutions.
    pub fn best_plans(&mut self, limit: usize) -> BestPlans {
        if self.setting.objective.mode == Mode::Pareto {
            return BestPlans { outcome: self.solve_front(limit), optima: Vec::new() };
        }
        let mut optima = self.optima();
        let mut outcome = self.summarize(&optima);
        outcome.realizations = optima.list.iter_mut().map(|best| self.present(best)).collect();
        outcome.conclude(&self.setting.objective);
        BestPlans { outcome, optima: optima.list }
    }

    /// Whether there is any realization, with no search for a conflict.
    pub fn realizability(&self) -> Status {
        match self.any(&[]) {
            Ok(Some(any)) => {
                self.realize(&any.values);
                Status::Realizable
            }
            Ok(None) => Status::Unrealizable,
            Err(_) => Status::Unknown,
        }
    }

    /// A realization without the choices that it does not need, and no worse in any item.
    pub fn made_lean(&self, plan: &Realization) -> Realization {
        let mut values = self.values_of(plan);
        self.make_lean(&mut values, &[], Keep::All(&self.objectives));
        self.realize(&values)
    }
}
