//! A point of a front, with a solution that scores so, in little memory.

use std::sync::Arc;

use super::spread;
use crate::engine::sweep::Crop;
use crate::engine::verdict::Values;
use crate::lower::Var;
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

    /// It keeps all that the values say.
    pub fn of(values: &[Number]) -> Self {
        let others = values.iter().cloned().enumerate();
        let others =
            others.filter(|(_, value)| !value.is_zero() && *value != Number::ONE).collect();
        Self { others, ..Self::of_states(values.iter().map(|value| *value == Number::ONE)) }
    }

    /// The values of the first so many variables.
    pub fn values(&self, vars: usize) -> Values {
        let mut values = Values::from_iter(
            (0..vars).map(|var| (self.ones[var / 64] >> (var % 64) & 1 == 1).into()),
        );
        for (var, value) in &self.others {
            values[*var] = value.clone();
        }
        values
    }
}
