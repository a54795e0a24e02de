//! An incremental solver with assumptions: ask again and again whether some literals can hold together.

use super::verdict::{Stop, Values, check_exactly};
use crate::lower::{Lit, Problem};

/// A solver that holds one problem, and keeps what it learns from question to question.
pub trait Oracle {
    /// What a report of a fault calls it.
    fn name(&self) -> &'static str;

    /// Whether some solution has all the assumed literals. It gives up after about so many steps.
    fn check_within(&mut self, assumed: &[Lit], steps: Option<u64>) -> Result<bool, Stop>;

    /// After a check that failed: an unsatisfiable core of its literals, in their order. It may not be minimal.
    fn core(&self, assumed: &[Lit]) -> Vec<Lit>;

    /// After a check that succeeded: its values, which are not yet checked.
    fn values(&self) -> Result<Values, Stop>;

    /// From now on, one of the literals must hold.
    fn add_clause(&mut self, lits: &[Lit]);

    /// A new literal that, when it holds, makes all of these hold.
    fn all_of(&mut self, lits: &[Lit]) -> Lit;

    /// A literal that must hold if more than `count` of these do. There are more than `count` of them.
    fn more_than(&mut self, lits: &[Lit], count: usize) -> Lit;

    /// The work done so far, which is the same on every run.
    fn steps(&mut self) -> u64;

    /// Like `check_within`, for as long as the budget lasts.
    fn check(&mut self, assumed: &[Lit]) -> Result<bool, Stop> {
        self.check_within(assumed, None)
    }

    /// Like `values`, and it panics if they fail the exact check.
    fn solution_of(&self, problem: &Problem) -> Result<Values, Stop> {
        let values = self.values()?;
        check_exactly(problem, &values, self.name());
        Ok(values)
    }
}
