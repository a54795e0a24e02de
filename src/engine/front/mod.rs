//! Trade-off fronts: one solution for each set of scores that no solution dominates.
//!
//! Labelling gives a narrow problem its whole front in one pass. Where that takes too many steps, or
//! the problem is wide, the space of the scores is searched zone by zone.

mod archive;
mod effort;
mod point;
mod region;
mod search;
mod spread;
mod task;

use std::sync::mpsc;
use std::time::{Duration, Instant};

pub use self::point::Point;
use self::search::Search;
pub use self::spread::spread;
use super::budget::Meter;
use super::presolve::Split;
use super::query::Query;
use super::solver::{Engine, Solver};
use super::sweep::{Relaxation, Sweep, Whole};
use super::trace::Entry;
use super::verdict::{Proof, Stop, Values, Verdict};
use crate::limits;
use crate::lower::{Linear, Problem};
use crate::number::Number;
use crate::words::counted;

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

/// The problem whose front is sought.
struct Goal<'a> {
    problem: &'a Problem,
    objectives: Vec<Linear>,
    /// Whether the objectives are in whole steps from zero.
    is_whole: bool,
    relaxation: Result<Relaxation, &'static str>,
    size: Size,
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
    /// How many points stand for a front that cannot be held.
    fn listed_if_too_large(self) -> usize {
        self.limit.min(self.most).min(limits::SPREAD_POINTS)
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

    /// A solution of the query's problem that has a point's scores.
    pub fn solution(&self, point: &Point, problem: &Problem) -> Values {
        let Parts { split, of_unscored } = self.parts.as_ref().expect("there is a point");
        let scored = &split.parts[0].problem;
        let mut own = point.witness.values(scored.sorts.len());
        scored.complete(&mut own);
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

        let scored = &split.parts[0];
        let is_whole = scored
            .objectives
            .iter()
            .flat_map(Linear::vars)
            .all(|var| scored.problem.sorts[var] == crate::model::Sort::Bool);
        let scale = |sum: &Linear| {
            if is_whole {
                Whole::new(sum)
            } else {
                Whole { steps: sum.clone(), least: Number::ZERO, unit: Number::ONE }
            }
        };
        let scales = Vec::from_iter(scored.objectives.iter().map(scale));
        let objectives = Vec::from_iter(scales.iter().map(|whole| whole.steps.clone()));
        let relaxation = match self.engine {
            Engine::Auto => Relaxation::new(&scored.problem, &objectives, self),
            Engine::Z3 => Err("Z3 is to prove everything"),
        };
        let found =
            self.find(&Goal { problem: &scored.problem, objectives, is_whole, relaxation, size });

        let count =
            if found.is_too_large { size.listed_if_too_large() } else { size.limit.min(size.most) };
        let positions =
            spread(&Vec::from_iter(found.points.iter().map(|point| &point.scores[..])), count);
        let mut points =
            Vec::from_iter(positions.into_iter().map(|position| found.points[position].clone()));
        for point in &mut points {
            let scores = point.scores.iter().zip(&scales).zip(&split.constants);
            point.scores = scores
                .map(|((steps, whole), constant)| {
                    &(&(steps * &whole.unit) + &whole.least) + constant
                })
                .collect();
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
                let found = self.label(goal);
                if found.is_some() {
                    searching.cancel();
                }
                drop(labelling);
                found
            });
            _ = ended.recv_timeout(head_start);
            let searched = Search::new(goal, self).run(&searching);
            labeller
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                .unwrap_or(searched)
        })
    }

    /// The whole front in one pass, with a line in the trace.
    fn label(&self, goal: &Goal) -> Option<Found> {
        let start = Instant::now();
        let found = self.try_to_label(goal);
        self.trace.record(|| Entry {
            depth: 0,
            subject: format!("the front of {}", counted(goal.problem.sorts.len() - 1, "variable")),
            method: "labelling",
            result: match &found {
                Ok(Ok(_)) => "solved".into(),
                Ok(Err(why)) => Verdict::Declined(why).to_string(),
                Err(stop) => Verdict::Stopped(*stop).to_string(),
            },
            is_proof: matches!(found, Ok(Ok(_))),
            time: start.elapsed(),
        });
        found.ok()?.ok()
    }

    fn try_to_label(&self, goal: &Goal) -> Result<Result<Found, &'static str>, Stop> {
        let relaxation = match &goal.relaxation {
            Ok(relaxation) => relaxation,
            Err(why) => return Ok(Err(why)),
        };
        // Sweeps do better the fewer the objectives, and the more of the labels a limit rules out.
        let steps = match goal.objectives.len() {
            ..=2 if cfg!(feature = "highs") && !relaxation.limits.is_empty() => {
                self.front_steps / 40
            }
            ..=2 if cfg!(feature = "highs") => self.front_steps,
            _ => self.front_steps * 20,
        };
        let mut meter = Meter::new(&self.budget, steps);
        let Some(mut sweep) = Sweep::of_everything(relaxation, &mut meter)? else {
            return Ok(Err("it is too wide"));
        };
        let crop = sweep.pass(None, &mut meter)?;
        let count = crop.harvest.scores.len();
        let is_too_large = count > goal.size.most;
        let points = Point::spread_from(
            &crop,
            if is_too_large { goal.size.listed_if_too_large() } else { goal.size.limit },
        );
        Ok(Ok(Found {
            is_part: points.len() < count,
            points,
            proof: Proof::Exact,
            is_stopped: false,
            is_too_large,
        }))
    }
}
