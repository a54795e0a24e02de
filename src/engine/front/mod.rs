//! Trade-off fronts: one solution for each set of scores that no solution dominates.
//!
//! Labelling gives a narrow problem its whole front in one pass. Where that takes too many steps, or
//! the problem is wide, the space of the scores is searched zone by zone.

mod archive;
mod choice;
mod crossover;
mod effort;
mod goal;
mod point;
mod region;
mod search;
mod spread;
mod state;
mod task;
mod whole;

use std::sync::mpsc;
use std::time::Duration;

use self::goal::Goal;
pub use self::point::Point;
use self::point::spread_part;
pub use self::spread::spread;
use super::presolve::Split;
use super::query::Query;
use super::solver::{Engine, Solver};
use super::verdict::{Proof, Values, Verdict};
use crate::fault::joined;
use crate::limits;
use crate::lower::Problem;

/// The longest that labelling works alone. After that the search runs beside it, in case time runs out.
const HEAD_START: Duration = Duration::from_secs(1);

/// How many points are wanted.
#[derive(Clone, Copy)]
pub struct Size {
    /// If there are more, a spread part of so many is enough.
    pub limit: usize,
    /// The most that can be held.
    pub most: usize,
}

/// A front, or a spread part of it. If it is not stopped and has no point, there is no solution.
pub struct Front {
    /// In the order of the first objective.
    pub points: Vec<Point>,
    pub proof: Proof,
    /// Whether the work was cut short. Otherwise every point is proved.
    pub is_stopped: bool,
    /// Whether points were left out to keep to the [`Size`], and whether that was because of `most`.
    pub is_limited: bool,
    pub is_too_large: bool,
    /// `None` if there is no point.
    parts: Option<Parts>,
}

/// The part that the objectives read comes first. Each of the others has one solution for all points.
struct Parts {
    split: Split,
    of_unscored: Vec<Values>,
}

/// What a method found of a goal's front.
struct Found {
    points: Vec<Point>,
    proof: Proof,
    is_stopped: bool,
    /// Whether the front has more points than these.
    is_part: bool,
    is_too_large: bool,
}

impl Size {
    /// The most points to list of a front.
    fn listed(self, is_too_large: bool) -> usize {
        let most = if is_too_large { self.most.min(limits::SPREAD_POINTS) } else { self.most };
        self.limit.min(most)
    }
}

impl Front {
    fn empty(is_stopped: bool) -> Self {
        Self {
            points: Vec::new(),
            proof: Proof::Exact,
            is_stopped,
            is_limited: false,
            is_too_large: false,
            parts: None,
        }
    }

    /// Leaves a spread part of a front that is too large for its user.
    pub fn cut_to(&mut self, count: usize) {
        self.points = spread_part(&self.points, count);
        self.is_limited = true;
        self.is_too_large = true;
    }

    /// A solution of the query's problem that has a point's scores.
    pub fn solution(&self, point: &Point, problem: &Problem) -> Values {
        let Parts { split, of_unscored } = self.parts.as_ref().expect("there is a point");
        let own = point.witness.solution(&split.parts[0].problem);
        let mut values = split.lift([&own].into_iter().chain(of_unscored));
        problem.complete(&mut values);
        values
    }
}

impl Solver {
    /// The front of a query's objectives, each of which has a least value and reads no `var`.
    pub fn front(&self, query: Query, size: Size) -> Front {
        let split = match self.engine {
            Engine::Auto => Split::with_one_scored(query),
            Engine::Z3 => Some(Split::unsimplified(query)),
        };
        let Some(split) = split else { return Front::empty(false) };
        let mut of_unscored = Vec::new();
        for part in &split.parts[1..] {
            match self.solve(part.query()) {
                Verdict::Optimal(any) => of_unscored.push(any.values),
                verdict => return Front::empty(!verdict.is_proof()),
            }
        }

        let goal = Goal::new(&split.parts[0], size, self);
        let found = self.find(&goal);
        let count = size.listed(found.is_too_large);
        let mut points = spread_part(&found.points, count);
        for point in &mut points {
            point.scores = goal.unscaled(&point.scores, &split.constants);
        }
        Front {
            is_limited: found.is_part && !found.is_stopped || points.len() < found.points.len(),
            is_too_large: found.is_too_large && count < size.limit,
            points,
            proof: found.proof,
            is_stopped: found.is_stopped,
            parts: Some(Parts { split, of_unscored }),
        }
    }

    /// What labelling finds, if it ends within its steps; else what the search does. So the clock changes nothing.
    fn find(&self, goal: &Goal) -> Found {
        let searching = self.budget.branch();
        let head_start =
            self.budget.remaining().map_or(HEAD_START, |time| HEAD_START.min(time / 4));
        std::thread::scope(|scope| {
            let (labelling, ended) = mpsc::channel::<()>();
            let labeller = scope.spawn(|| {
                let found = whole::label(goal, self);
                if found.is_some() {
                    searching.cancel();
                }
                drop(labelling);
                found
            });
            _ = ended.recv_timeout(head_start);
            let searched = search::search(goal, self, &searching);
            joined(labeller).unwrap_or(searched)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Budget;
    use crate::engine::testing::{choices, weighted};

    /// The front of ten items that cost what they gain, so that each of the 1,024 choices is on it.
    fn of_powers(solver: &Solver, size: Size) -> Front {
        let costs = Vec::from_iter((0..10).map(|item| 1 << item));
        let mut part = choices(&costs);
        part.objectives.push(weighted(&Vec::from_iter(costs.iter().map(|cost| -3 * cost))));
        solver.front(part.query(), size)
    }

    #[test]
    fn a_front_that_cannot_be_held_ends_as_a_spread_part() {
        let auto = Solver::new(Engine::Auto, Budget::default());
        for solver in [auto.clone(), Solver { front_steps: 0, ..auto }] {
            let front = of_powers(&solver, Size { limit: usize::MAX, most: 100 });
            assert!(front.is_too_large && front.is_limited && !front.is_stopped);
            assert!(front.points.iter().all(|point| point.is_proved));
            let costs =
                Vec::from_iter(front.points.iter().map(|point| point.scores[0].to_i64().unwrap()));
            assert_eq!([costs[0], costs[costs.len() - 1]], [0, 1023]);
            assert!(
                costs.len() <= 100 && costs.windows(2).all(|pair| pair[1] - pair[0] <= 50),
                "{costs:?}"
            );

            let front = of_powers(&solver, Size { limit: 5, most: 100 });
            assert!(front.is_limited && !front.is_too_large && front.points.len() == 5);
        }
    }
}
