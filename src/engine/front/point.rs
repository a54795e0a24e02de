//! A point of a front, with a solution that scores so, in little memory.

use std::sync::Arc;

use super::spread;
use crate::engine::sweep::Crop;
use crate::engine::verdict::Values;
use crate::lower::{Problem, Var};
use crate::number::Number;

/// A value for each objective.
pub type Scores = Arc<[Number]>;

/// Some scores that a solution has.
#[derive(Clone)]
pub struct Point {
    pub scores: Scores,
    /// Whether it is proved that no solution dominates it.
    pub is_proved: bool,
    pub(super) witness: Witness,
}

/// A solution, as a bit for each variable that is 1, and a list of those that are neither 0 nor 1.
#[derive(Clone)]
pub(super) struct Witness {
    ones: Vec<u64>,
    others: Vec<(Var, Number)>,
}

impl Point {
    /// At most so many of the points that a sweep found, spread over them all.
    pub(super) fn spread_from(crop: &Crop, count: usize) -> Vec<Self> {
        let scores = crop
            .harvest
            .scores
            .iter()
            .map(|amounts| amounts.iter().map(|&amount| amount.into()).collect());
        let scores: Vec<Scores> = scores.collect();
        let positions = spread(&Vec::from_iter(scores.iter().map(|one| &one[..])), count);
        let point = |position: usize| Self {
            scores: scores[position].clone(),
            is_proved: true,
            witness: Witness::of_states(crop.states(position).into_iter()),
        };
        positions.into_iter().map(point).collect()
    }
}

impl Witness {
    fn of_states(states: impl ExactSizeIterator<Item = bool>) -> Self {
        let mut ones = vec![0; states.len().div_ceil(64)];
        for (var, state) in states.enumerate() {
            ones[var / 64] |= u64::from(state) << (var % 64);
        }
        Self { ones, others: Vec::new() }
    }

    /// A packed form that keeps all that the values say.
    pub fn of(values: &[Number]) -> Self {
        let others = values.iter().cloned().enumerate();
        let others =
            others.filter(|(_, value)| !value.is_zero() && *value != Number::ONE).collect();
        Self { others, ..Self::of_states(values.iter().map(|value| *value == Number::ONE)) }
    }

    /// The solution, given the problem that it is of, or one that defines more variables.
    pub fn solution(&self, problem: &Problem) -> Values {
        let is_one =
            |var: Var| self.ones.get(var / 64).is_some_and(|bits| bits >> (var % 64) & 1 == 1);
        let mut values = Values::from_iter((0..problem.sorts.len()).map(|var| is_one(var).into()));
        for (var, value) in &self.others {
            values[*var] = value.clone();
        }
        problem.complete(&mut values);
        values
    }
}

/// So many of some points, spread over them all. They are in order, and none dominates another.
pub fn spread_part(points: &[Point], count: usize) -> Vec<Point> {
    let positions = spread(&Vec::from_iter(points.iter().map(|point| &point.scores[..])), count);
    positions.into_iter().map(|position| points[position].clone()).collect()
}
