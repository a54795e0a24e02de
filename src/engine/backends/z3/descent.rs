//! Solution-improving search, with galloping: it asks for better solutions, in leaps that double.
//!
//! Over real numbers "ask for a better one" never ends, so each solution is first taken to the
//! infimum of its polyhedron. There are only so many polyhedra.

use super::oracle::Z3Oracle;
use super::polyhedron::Polyhedron;
use crate::engine::bounds::Bounds;
use crate::engine::oracle::Oracle;
use crate::engine::verdict::{Stop, Why};
use crate::lower::Linear;
use crate::number::Number;

/// The state of the search on one objective.
pub struct Descent<'a> {
    held: &'a [Linear],
    /// A value that solutions reach, or come as near to as one likes.
    infimum: Option<Number>,
    /// How far below it to ask next.
    leap: Number,
}

/// Where one step leaves the search.
pub enum Step {
    Continues,
    /// The best solution is optimal, and the oracle is held to its value.
    Optimal,
    NoOptimum(Why),
}

impl<'a> Descent<'a> {
    /// Each of `held` is at most zero in all the oracle's solutions.
    pub fn new(held: &'a [Linear]) -> Self {
        Self { held, infimum: None, leap: Number::ZERO }
    }

    /// Asks for one better solution.
    pub fn step(
        &mut self,
        oracle: &mut Z3Oracle,
        bounds: &mut Bounds,
        steps: u64,
    ) -> Result<Step, Stop> {
        if self.infimum.as_ref().is_none_or(|known| *known > bounds.upper) {
            let polyhedron = Polyhedron { oracle, held: self.held, point: &bounds.best };
            self.infimum = polyhedron.infimum(bounds.objective)?;
        }
        let Some(infimum) = self.infimum.clone() else {
            return Ok(Step::NoOptimum(Why::Unbounded));
        };
        let two = Number::from(2);
        let leap = match &bounds.lower {
            Some(lower) => self.leap.clone().min(&(&infimum - lower) / &two),
            None => self.leap.clone(),
        };
        let target = &infimum - &leap;
        if ask(oracle, bounds, &target, true, steps)? {
            self.infimum = None;
            self.leap = if leap.is_zero() { bounds.objective.unit() } else { &leap * &two };
            return Ok(Step::Continues);
        }
        bounds.raise(target);
        self.leap = Number::ZERO;
        if !leap.is_zero() {
            return Ok(Step::Continues);
        }
        if bounds.upper > infimum && !ask(oracle, bounds, &infimum, false, steps)? {
            return Ok(Step::NoOptimum(Why::Unattained));
        }
        let optimal = oracle.at_most_zero(&bounds.objective.over(&infimum), false);
        oracle.add_clause(&[optimal]);
        Ok(Step::Optimal)
    }
}

/// Whether some solution is below, or at most, the target; if so, it becomes the best.
fn ask(
    oracle: &mut Z3Oracle,
    bounds: &mut Bounds,
    target: &Number,
    strict: bool,
    steps: u64,
) -> Result<bool, Stop> {
    let guard = oracle.at_most_zero(&bounds.objective.over(target), strict);
    let found = oracle.check_within(&[guard], Some(steps));
    if found == Ok(true) {
        bounds.offer(oracle.solution_of(oracle.problem)?);
    }
    oracle.budget.check()?;
    oracle.add_clause(&[!guard]);
    found
}
