//! The trade-off front, as realizations.

use std::collections::BTreeSet;

use super::lean::Keep;
use super::optimize::Optimum;
use super::{Outcome, Reasoner, Status};
use crate::engine::{Front, Point, Proof, Size, Solution, Stop, Values, spread};
use crate::fault::joined;
use crate::limits;
use crate::lower::Lit;
use crate::model::Realization;

/// The points, times the terms of the model, that are realized even after time has run out: about a second's work.
const SURE_VALUES: usize = 10_000_000;
/// The points whose realizations tell how much memory all would take.
const SAMPLES: usize = 16;

/// A solution that is on a front, or else the knowledge that there is none of its kind.
pub(super) struct OnFront {
    pub values: Option<Values>,
    pub proof: Proof,
}

impl Reasoner<'_> {
    /// The front of the solutions in which some more literals hold, or a spread part of so many points.
    pub(super) fn front(&self, more: &[Lit], limit: usize) -> Front {
        let terms = self.setting.model.terms.all().len().max(1);
        let most = (limits::FRONT_VALUES / terms).clamp(2, limits::FRONT_POINTS);
        // One point at least is needed to tell that there is a realization.
        let size = Size { limit: limit.max(1), most };
        self.solver.front(self.query(&self.rules_and(more), &self.objectives), size)
    }

    /// All of an outcome but its realizations.
    pub(super) fn summarize_front(&self, front: &Front) -> Outcome {
        let status = match &front.points[..] {
            [] if front.is_stopped => Status::Unknown,
            [] => Status::Unrealizable,
            _ if front.is_stopped => Status::Realizable,
            _ => Status::Optimal,
        };
        let positions = 0..front.points.len();
        Outcome {
            status,
            numeric: front.proof != Proof::Exact,
            stopped: front.is_stopped,
            limited: front.is_limited,
            is_too_large: front.is_too_large,
            unproved: positions.filter(|&position| !front.points[position].is_proved).collect(),
            conflict: (status == Status::Unrealizable).then(|| self.conflict(&[])),
            ..Outcome::default()
        }
    }

    /// The front, or a spread part of so many points, with a lean realization for each.
    pub(super) fn solve_front(&self, limit: usize) -> Outcome {
        let mut front = self.front(&[], limit);
        self.fit_in_memory(&mut front);
        let realizations = self.present_in_time(&front);
        if realizations.iter().any(Option::is_none) {
            let mut has_realization = realizations.iter().map(Option::is_some);
            front.points.retain(|_| has_realization.next() == Some(true));
            front.is_stopped = true;
        }
        Outcome {
            realizations: realizations.into_iter().flatten().collect(),
            ..self.summarize_front(&front)
        }
    }

    /// Cuts a front whose realizations, to judge by some, could not all be held.
    fn fit_in_memory(&self, front: &mut Front) {
        if front.points.len() <= SAMPLES * SAMPLES {
            return;
        }
        let samples = front.points.iter().step_by(front.points.len() / SAMPLES).take(SAMPLES);
        let sizes =
            samples.map(|point| self.realize(&front.solution(point, self.problem())).bytes());
        let fitting = limits::FRONT_BYTES / (sizes.sum::<usize>() / SAMPLES);
        if front.points.len() > fitting {
            front.cut_to(fitting.clamp(2, limits::SPREAD_POINTS));
        }
    }

    /// Each point's lean realization, on two cores. Once time is up, only a spread part is sure to get one.
    fn present_in_time(&self, front: &Front) -> Vec<Option<Realization>> {
        let terms = self.setting.model.terms.all().len().max(1);
        let scores = Vec::from_iter(front.points.iter().map(|point| &point.scores[..]));
        let sure = spread(&scores, (SURE_VALUES / terms).max(SAMPLES));
        let present = |first: usize, slots: &mut [Option<Realization>]| {
            for (position, slot) in (first..).zip(slots) {
                if !self.solver.budget.is_spent() || sure.binary_search(&position).is_ok() {
                    let values = self.lean_solution(front, &front.points[position], &[]);
                    *slot = Some(self.realize(&values));
                }
            }
        };
        let mut realizations = vec![None; front.points.len()];
        let middle = front.points.len() / 2;
        let (first, second) = realizations.split_at_mut(middle);
        std::thread::scope(|scope| {
            let earlier = scope.spawn(|| present(0, first));
            present(middle, second);
            joined(earlier);
        });
        realizations
    }

    /// A lean solution with a point's scores, in which the literals that the front was found under hold.
    pub(super) fn lean_solution(&self, front: &Front, point: &Point, kept: &[Lit]) -> Values {
        let mut values = front.solution(point, self.problem());
        let scores = self.query(&[], &self.objectives).scores(&values);
        assert!(
            scores[..] == point.scores[..],
            "a point of a front has other scores than its solution"
        );
        self.make_lean(&mut values, kept, Keep::Each(&self.objectives));
        values
    }

    /// A point, standing for all that score as it does. It adds gates to the circuit.
    pub(super) fn optimum_at(&mut self, front: &Front, point: &Point) -> Optimum {
        let solution = Solution {
            proof: front.proof,
            ..Solution::exact(front.solution(point, self.problem()))
        };
        let mut optimum = Optimum {
            within: Vec::new(),
            items: 0..self.objectives.len(),
            solution,
            open: None,
            later: Vec::new(),
        };
        optimum.within = self.scoring_as(&optimum);
        optimum
    }

    /// Looks for a solution on the front in which a literal holds.
    ///
    /// Such a solution is on the front of those with the literal too, so one more front is enough.
    pub(super) fn on_front_with(&self, front: &Front, lit: Lit) -> Result<OnFront, Stop> {
        let proved = || front.points.iter().filter(|point| point.is_proved);
        let has_it = |point: &&Point| lit.holds(&front.solution(point, self.problem()));
        if let Some(point) = proved().take_while(|_| !self.solver.budget.is_spent()).find(has_it) {
            return Ok(OnFront {
                values: Some(self.lean_solution(front, point, &[lit])),
                proof: front.proof,
            });
        }
        let scores = BTreeSet::from_iter(proved().map(|point| &point.scores));
        let other = self.front(&[lit], usize::MAX);
        let shared = other.points.iter().find(|point| scores.contains(&point.scores));
        let is_whole = |front: &Front| !front.is_stopped && !front.is_limited;
        if shared.is_none() && !(is_whole(&other) && (is_whole(front) || other.points.is_empty())) {
            return Err(Stop::GaveUp);
        }
        let values = shared.map(|point| self.lean_solution(&other, point, &[lit]));
        Ok(OnFront { values, proof: front.proof.max(other.proof) })
    }
}

#[cfg(test)]
mod tests {
    use crate::reason::testing::{ask, satisfied};

    #[test]
    fn a_point_that_no_weighted_sum_finds_is_on_the_front() {
        let text = "attribute cost; attribute time; oneof(A, B, C, D); minimize pareto(cost, time);
            task A { cost = 1; time = 9; } task B { cost = 6; time = 6; }
            task C { cost = 9; time = 1; } task D { cost = 7; time = 7; }";
        ask(text, |reasoner, model| {
            let front = reasoner.solve(usize::MAX).realizations;
            assert_eq!(
                Vec::from_iter(front.iter().map(|point| satisfied(model, point))),
                ["A", "B", "C"]
            );
            assert!(reasoner.solve(2).limited && !reasoner.solve(3).limited);
        });
    }
}
