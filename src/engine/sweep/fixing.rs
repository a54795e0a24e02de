//! Reduced-cost fixing, which leaves little of a wide problem, and often something narrow.
//!
//! A weighted sum is a bound, plus a cost for each literal that holds, plus a multiplier for each step
//! by which an inequality is not tight. None of these is negative, so none may pass the slack. The
//! multipliers are rounded first, and all that follows is exact.

use super::multipliers::Dual;
use super::relaxation::{LARGEST_SUM, Relaxation};
use crate::engine::presolve::Split;
use crate::lower::{Linear, Lit};
use crate::number::Number;

/// What leaving the optimum of the linear relaxation adds to a weighted sum.
pub struct ReducedCosts {
    /// No solution's weighted sum is below this.
    pub bound: i64,
    of_literals: Vec<ReducedCost>,
    of_inequalities: Vec<i64>,
}

struct ReducedCost {
    lit: Lit,
    adds: i64,
}

impl ReducedCosts {
    /// `None` if the bound is too far out to be of use.
    pub fn new(relaxation: &Relaxation, dual: Dual) -> Option<Self> {
        let sums = relaxation.dimensions.iter().chain(relaxation.inequalities());
        let mut terms = Vec::new();
        for (sum, &multiplier) in sums.zip(dual.weights.iter().chain(&dual.of_inequalities)) {
            if multiplier > 0 {
                terms.extend(sum.lits(&multiplier.into()));
            }
        }
        let lagrangian = Linear::new(Number::ZERO, terms);
        let (bound, costs) = lagrangian.costs();
        let of_literals =
            costs.map(|(lit, adds)| ReducedCost { lit, adds: adds.to_i64().unwrap_or(i64::MAX) });
        Some(Self {
            bound: bound.to_i64().filter(|bound| bound.unsigned_abs() <= LARGEST_SUM as u64)?,
            of_literals: of_literals.collect(),
            of_inequalities: dual.of_inequalities,
        })
    }

    /// What each literal and each inequality can add.
    pub fn prices(&self) -> impl Iterator<Item = i64> {
        self.of_literals.iter().map(|cost| cost.adds).chain(self.of_inequalities.iter().copied())
    }

    /// What is still open within so much of the bound, as one part; `None` if there is no solution.
    pub fn left_within(&self, slack: i64, relaxation: &Relaxation) -> Option<Split> {
        let multipliers = relaxation.inequalities().iter().zip(&self.of_inequalities);
        let tight = multipliers.filter(|&(_, &multiplier)| multiplier > slack).map(|(sum, _)| sum);
        let too_dear = self.of_literals.iter().filter(|cost| cost.adds > slack);
        let required = Vec::from_iter(too_dear.map(|cost| !cost.lit));
        relaxation.left_under(&required, tight)
    }
}
