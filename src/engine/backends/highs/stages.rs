//! Packs consecutive objectives into weighted sums, so that a `lex` takes few calls of HiGHS.

use super::safety::{is_safe, largest_factor};
use crate::lower::{Linear, Milp};
use crate::number::Number;

/// The largest factor that packing objectives together may make.
const LARGEST_PACKED: f64 = 1e7;

/// Consecutive objectives as one whole number, in which each outweighs all that follow.
pub struct Stage {
    /// The position of the first.
    pub level: usize,
    pub sum: Linear,
    /// The first objective is `least + step * floor(sum / place)`.
    least: Number,
    step: Number,
    place: Number,
}

impl Stage {
    /// A bound on the first objective from one on the sum, with room for rounding.
    pub fn bound(&self, on_sum: f64) -> Number {
        let lowered = on_sum - 1e-6 - 1e-9 * on_sum.abs();
        let on_sum = Number::from((lowered.ceil() as i64).max(0));
        &self.least + &(&self.step * &on_sum.div_floor(&self.place))
    }

    /// A bound on the sum that is below this one is a whole step short of that on the first objective.
    pub fn on_sum(&self, bound: &Number) -> f64 {
        let steps = (&(bound - &self.least) / &self.step).ceil();
        (&(&steps - &Number::ONE) * &self.place).to_f64() + 1e-6
    }

    /// What 1 of the sum is in the first objective's units.
    pub fn scale(&self) -> f64 {
        (&self.step / &self.place).to_f64()
    }
}

/// At least one stage for the objectives from `first` on; `None` if an objective has no bounds or no step.
pub fn stages(milp: &Milp, objectives: &[Linear], first: usize) -> Option<Vec<Stage>> {
    let mut stages: Vec<Stage> = Vec::new();
    for (level, objective) in objectives.iter().enumerate().skip(first) {
        let least = milp.least(objective)?;
        let step = milp.step(objective)?;
        if step.is_zero() {
            continue;
        }
        let sum = objective.over(&least).times(&(&Number::ONE / &step));
        let base = &milp.most(&sum)?.ceil() + &Number::ONE;
        if let Some(last) = stages.last_mut() {
            let packed = sum.plus(&base, &last.sum);
            if largest_factor(&packed) <= LARGEST_PACKED && is_safe(milp, &packed) {
                last.sum = packed;
                last.place = &last.place * &base;
                continue;
            }
        }
        stages.push(Stage { level, sum, least, step, place: Number::ONE });
    }
    if stages.is_empty() {
        let least = objectives.get(first).map_or(Some(Number::ZERO), |sum| milp.least(sum))?;
        stages.push(Stage {
            level: first,
            sum: Linear::default(),
            least,
            step: Number::ONE,
            place: Number::ONE,
        });
    }
    Some(stages)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{choices, number, weighted};

    #[test]
    fn objectives_share_a_stage_while_the_factors_stay_small() {
        let objectives = [[10, 20], [1, 2], [9_000_000, 1]].map(|factors| weighted(&factors));
        let milp = Milp::new(&choices(&[0, 0]).problem, &objectives, &Default::default()).unwrap();
        let stages = stages(&milp, &objectives, 0).unwrap();
        assert_eq!(Vec::from_iter(stages.iter().map(|stage| stage.level)), [0, 2]);
        assert_eq!(stages[0].sum, weighted(&[5, 10]));
        assert_eq!(stages[0].bound(7.5), number(20));
    }
}
