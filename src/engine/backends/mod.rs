//! The solvers that cgm stands on. This is the only code that names their libraries.

#[cfg(feature = "highs")]
pub mod highs;
pub mod sat;
pub mod z3;

use super::budget::Budget;
use super::presolve::Part;
use super::verdict::Open;

/// The names and versions of the solvers that may differ from build to build.
pub fn versions() -> String {
    #[cfg(feature = "highs")]
    let highs = highs::version();
    #[cfg(not(feature = "highs"))]
    let highs = "no HiGHS";
    format!("{}, {highs}", z3::version())
}

/// A linear program that minimizes column 0, which is free. The others lie between 0 and 1.
pub struct LinearProgram {
    pub columns: usize,
    pub rows: Vec<Inequality>,
}

/// The columns times their factors add up to at most the bound.
pub struct Inequality {
    pub terms: Vec<(usize, f64)>,
    pub bound: f64,
}

/// The dual solution of a linear program. It is a guess in floating point, and proves nothing.
pub struct Multipliers {
    pub optimum: f64,
    /// None is negative.
    pub of_rows: Vec<f64>,
    pub iterations: u64,
}

impl LinearProgram {
    /// `None` if no optimum was found within so many simplex iterations, as always in a build without HiGHS.
    #[cfg_attr(not(feature = "highs"), expect(unused_variables))]
    pub fn solve(&self, iterations: u64, budget: &Budget) -> Option<Multipliers> {
        #[cfg(feature = "highs")]
        return highs::lp::solve(self, iterations, budget);
        #[cfg(not(feature = "highs"))]
        None
    }
}

/// The optimum of a part's linear relaxation, on its first objective that varies.
pub struct Relaxed {
    /// By variable, as are the reduced costs.
    pub values: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    /// That objective, with the bound that this gives. It rests on floating point.
    pub open: Open,
    pub steps: u64,
}

/// `None` if no optimum was found within so many steps, as always in a build without HiGHS.
#[cfg_attr(not(feature = "highs"), expect(unused_variables))]
pub fn relax(part: &Part, steps: u64, budget: &Budget) -> Option<Relaxed> {
    #[cfg(feature = "highs")]
    return highs::lp::relax(part, steps, budget);
    #[cfg(not(feature = "highs"))]
    None
}
