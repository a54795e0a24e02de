//! Packs consecutive objectives into weighted sums, so that a `lex` takes few calls of HiGHS.

use super::program::{Digits, Program};
use super::safety::{is_safe, largest_factor};
use crate::lower::Linear;
use crate::number::Number;

/// The largest factor that packing objectives together may make.
const LARGEST_PACKED: f64 = 1e7;

/// Consecutive objectives as one whole number, in which each outweighs all that follow; or one digit of a heavy one.
#[derive(Clone)]
pub struct Stage {
    /// The position of the first.
    pub level: usize,
    pub sum: Linear,
    /// The first objective is at least `least + step * floor(sum / place)`, and at most `blur` above that.
    least: Number,
    step: Number,
    place: Number,
    blur: Number,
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

    /// The most that the first objective can be, given the sum.
    pub fn most(&self, on_sum: f64) -> Number {
        &self.bound(on_sum.round()) + &self.blur
    }

    /// False for one digit of a heavy objective.
    pub fn is_whole_objective(&self) -> bool {
        self.blur.is_zero()
    }

    /// An objective's only stage, or the first of several.
    fn new(level: usize, sum: Linear, least: Number, step: Number) -> Self {
        Self { level, sum, least, step, place: Number::ONE, blur: Number::ZERO }
    }
}

/// At least one stage for the objectives from `first` on; `None` if an objective has no bounds or no step.
pub fn stages(program: &mut Program, first: usize) -> Option<Vec<Stage>> {
    let objectives = &program.part.objectives;
    let mut stages: Vec<Stage> = Vec::new();
    for (level, objective) in objectives.iter().enumerate().skip(first) {
        let milp = &program.milp;
        let least = milp.least(objective)?;
        let step = milp.step(objective)?;
        if step.is_zero() {
            continue;
        }
        let sum = objective.over(&least).times(&(&Number::ONE / &step));
        let base = &milp.most(&sum)?.ceil() + &Number::ONE;
        if let Some(last) = stages.last_mut().filter(|last| last.is_whole_objective()) {
            let packed = sum.plus(&base, &last.sum);
            if largest_factor(&packed) <= LARGEST_PACKED && is_safe(milp, &packed) {
                last.sum = packed;
                last.place = &last.place * &base;
                continue;
            }
        }
        let Digits { top, place, lower } = program.objective_digits(sum);
        let blur = &(&place - &Number::ONE) * &step;
        stages.push(Stage {
            blur: blur.clone(),
            ..Stage::new(level, top, &least - &blur, &step * &place)
        });
        // A lower digit bounds the objective only together with those above it, so it claims the least.
        for digit in lower.into_iter().rev() {
            let sum = digit.over(&program.milp.least(&digit)?);
            let place = &program.milp.most(&sum)? + &Number::ONE;
            let blur = &base * &step;
            stages.push(Stage {
                place,
                blur,
                ..Stage::new(level, sum, least.clone(), step.clone())
            });
        }
    }
    if stages.is_empty() {
        let least =
            objectives.get(first).map_or(Some(Number::ZERO), |sum| program.milp.least(sum))?;
        stages.push(Stage::new(first, Linear::default(), least, Number::ONE));
    }
    Some(stages)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::backends::highs::program::HeavyRows;
    use crate::engine::presolve::Part;
    use crate::engine::testing::{choices, number, weighted};

    #[test]
    fn objectives_share_a_stage_while_the_factors_stay_small() {
        let objectives = [[10, 20], [1, 2], [9_000_000, 1]].map(|factors| weighted(&factors));
        let part = Part { objectives: objectives.into(), ..choices(&[0, 0]) };
        let stages = stages(&mut Program::new(&part, HeavyRows::Rounded).unwrap(), 0).unwrap();
        assert_eq!(Vec::from_iter(stages.iter().map(|stage| stage.level)), [0, 2]);
        assert_eq!(stages[0].sum, weighted(&[5, 10]));
        assert_eq!(stages[0].bound(7.5), number(20));
    }
}
