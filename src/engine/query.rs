//! What the engine is asked.

use crate::lower::{Linear, Lit, Problem};
use crate::number::Number;

/// Find a solution in which the required literals hold, and minimize the objectives in order.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub problem: &'a Problem,
    pub required: &'a [Lit],
    pub objectives: &'a [Linear],
}

impl Query<'_> {
    /// Whether any solution is as good as any other.
    pub fn is_decision(&self) -> bool {
        self.objectives.iter().all(|sum| sum.terms.is_empty())
    }

    /// The value of each objective. Of two solutions, the one with the lesser list is better.
    pub fn scores(&self, values: &[Number]) -> Vec<Number> {
        self.objectives.iter().map(|sum| sum.value(values)).collect()
    }
}
