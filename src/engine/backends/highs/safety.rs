//! Which sums a float holds so well that a numeric proof means something.

use crate::lower::{Linear, Milp, Var};
use crate::number::Number;

/// The largest factor given to HiGHS: times its tightest tolerance, it is still well below 1.
pub const LARGEST_FACTOR: f64 = 1e8;
const SMALLEST_FACTOR: f64 = 1e-4;
/// With a factor above this in a row, HiGHS has missed optima, so such a row is made lighter.
/// If it has a real number, HiGHS must find each optimum in two ways.
pub const DELICATE_FACTOR: f64 = 1e5;
/// The largest value of any sum, far inside the integers that a float holds.
const LARGEST_SUM: f64 = 1e13;

/// Its size, whatever its sign, and at least 1.
pub fn largest_factor(sum: &Linear) -> f64 {
    sum.terms.iter().map(|(_, factor)| factor.to_f64().abs()).fold(1.0, f64::max)
}

/// Whether the factors, the ranges of the variables and the range of the sum are all moderate.
pub fn is_safe(milp: &Milp, sum: &Linear) -> bool {
    let is_moderate = |(var, factor): &(Var, Number)| {
        let column = &milp.columns[*var];
        (SMALLEST_FACTOR..=LARGEST_FACTOR).contains(&factor.to_f64().abs())
            && is_within(column.lower.as_ref(), LARGEST_FACTOR)
            && is_within(column.upper.as_ref(), LARGEST_FACTOR)
    };
    sum.terms.iter().all(is_moderate)
        && is_within(milp.most(sum).as_ref(), LARGEST_SUM)
        && is_within(milp.least(sum).as_ref(), LARGEST_SUM)
}

fn is_within(end: Option<&Number>, size: f64) -> bool {
    end.is_some_and(|end| end.to_f64().abs() <= size)
}
