//! The range of one item over some realizations.

use crate::figures::{magnitude, power_of_ten};
use crate::model::{Item, Realization};
use crate::number::Number;

/// The most steps between the ticks of an axis.
const MOST_STEPS: i64 = 7;

/// An item, with the least and the greatest value that it takes.
pub struct Axis<'a> {
    pub item: &'a Item,
    pub least: Number,
    pub most: Number,
}

impl<'a> Axis<'a> {
    /// Without a realization, it runs from 0 to 0.
    pub fn new(item: &'a Item, points: &[Realization]) -> Self {
        let values = || points.iter().map(|point| point.value(item.term));
        Self {
            item,
            least: values().min().cloned().unwrap_or_default(),
            most: values().max().cloned().unwrap_or_default(),
        }
    }

    /// Whether any two of the realizations differ on it.
    pub fn varies(&self) -> bool {
        self.least != self.most
    }

    /// Where a realization lies, from 0 at the least value to 1 at the greatest.
    pub fn share(&self, point: &Realization) -> f64 {
        self.share_at(point.value(self.item.term))
    }

    /// Where a value lies, on the same scale.
    pub fn share_at(&self, value: &Number) -> f64 {
        (value - &self.least).share_of(&(&self.most - &self.least))
    }

    /// A few round values in the range, a step apart that is 1, 2 or 5 times a power of ten.
    pub fn ticks(&self) -> Vec<Number> {
        if !self.varies() {
            return vec![self.least.clone()];
        }
        let least_step = &(&self.most - &self.least) / &MOST_STEPS.into();
        let power = power_of_ten(magnitude(&least_step) - 1);
        let is_whole = self.least.is_integer() && self.most.is_integer();
        let mut steps = [1, 2, 5, 10, 20, 50, 100].into_iter().map(|times| &power * &times.into());
        let step = steps.find(|step| *step >= least_step).expect("the last is over the magnitude");
        let step = if is_whole { step.max(Number::ONE) } else { step };
        let first = &(&self.least / &step).ceil() * &step;
        let ticks = std::iter::successors(Some(first), |tick| Some(tick + &step));
        ticks.take_while(|tick| *tick <= self.most).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::TermId;
    use crate::syntax::tree::Sense;

    #[test]
    fn ticks_are_round() {
        let item = &Item { name: "cost".into(), sense: Sense::Minimize, term: TermId::new(0) };
        let ticks = |least: i64, most: &str| {
            let axis = Axis { item, least: least.into(), most: Number::parse(most).unwrap() };
            format!("{:?}", axis.ticks())
        };
        assert_eq!(ticks(-65, "25"), "[-60, -40, -20, 0, 20]");
        assert_eq!(ticks(2, "4"), "[2, 3, 4]");
        assert_eq!(ticks(0, "0.017"), "[0, 0.005, 0.01, 0.015]");
        assert_eq!(ticks(3, "3"), "[3]");
    }
}
