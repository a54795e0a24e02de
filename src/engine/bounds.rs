//! The two ends between which a search closes in on one objective's optimum.

use super::verdict::{Open, Solution, Values, Verdict, Why};
use super::wishes::Tolerance;
use crate::lower::Linear;
use crate::number::Number;

/// The incumbent, which is the best solution so far, and a lower bound.
pub struct Bounds<'a> {
    /// The objective's position among the query's.
    level: usize,
    pub objective: &'a Linear,
    pub best: Values,
    /// The value of `best`.
    pub upper: Number,
    /// No solution is below this.
    pub lower: Option<Number>,
}

impl<'a> Bounds<'a> {
    /// Starts from a solution that is optimal in the earlier objectives.
    pub fn new(level: usize, objective: &'a Linear, best: Values) -> Self {
        Self { level, objective, upper: objective.value(&best), best, lower: None }
    }

    /// Keeps a solution if it is no worse than the best.
    pub fn offer(&mut self, values: Values) {
        let value = self.objective.value(&values);
        if value <= self.upper {
            self.upper = value;
            self.best = values;
        }
    }

    /// Notes that no solution is below this.
    pub fn raise(&mut self, lower: Number) {
        self.lower = self.lower.take().max(Some(lower));
    }

    /// Whether the best is short of a proof, but as near to one as was asked for.
    pub fn is_within(&self, tolerance: Option<&Tolerance>) -> bool {
        let lower = self.lower.as_ref().filter(|lower| **lower < self.upper);
        tolerance.zip(lower).is_some_and(|(it, lower)| it.allows(self.level, &self.upper, lower))
    }

    /// The verdict of a search that has no optimum, or none yet.
    pub fn left_open(&self, why: Why) -> Verdict {
        let open = Open { level: self.level, why, bound: self.lower.clone() };
        Verdict::Feasible(Solution::exact(self.best.clone()), open)
    }
}
