//! Lowers the best value by asking for better solutions, in leaps that double.
//!
//! Over real numbers "ask for a better one" never ends, so each solution is first taken to the
//! infimum of its polyhedron. There are only so many polyhedra.

use super::{Search, polyhedron};
use crate::engine::{Stopped, Why};
use crate::number::Number;

#[derive(Default)]
pub struct Descent {
    /// A value that solutions reach, or come as near to as one likes.
    infimum: Option<Number>,
    /// How far below it to ask next.
    leap: Number,
}

impl Descent {
    /// Makes one check; `Some` when the search is over, with the reason if there is no optimum.
    pub fn step(
        &mut self,
        search: &mut Search,
        steps: u32,
    ) -> Result<Option<Option<Why>>, Stopped> {
        let infimum = match self.infimum.clone().filter(|known| *known <= search.upper()) {
            Some(known) => known,
            None => match polyhedron::infimum(search)? {
                Some(found) => self.infimum.insert(found).clone(),
                None => return Ok(Some(Some(Why::Unbounded))),
            },
        };
        let halfway = search.lower.as_ref().map(|lower| &(&infimum - lower) / &Number::from(2));
        let leap = halfway.map_or(self.leap.clone(), |halfway| halfway.min(self.leap.clone()));
        let target = &infimum - &leap;
        if ask(search, &target, true, steps)? {
            self.infimum = None;
            self.leap =
                if leap.is_zero() { search.objective.unit() } else { &leap * &Number::from(2) };
            return Ok(None);
        }
        search.raise(target);
        self.leap = Number::ZERO;
        if !leap.is_zero() {
            return Ok(None);
        }
        if search.upper() > infimum && !ask(search, &infimum, false, steps)? {
            return Ok(Some(Some(Why::Unattained)));
        }
        let held = search
            .oracle
            .guard(&search.oracle.terms.at_most_zero(&search.objective.over(&infimum), false));
        search.oracle.add_clause(&[held]);
        Ok(Some(None))
    }
}

/// Whether some solution is below, or at most, the target; if so, it becomes the best.
fn ask(search: &mut Search, target: &Number, strict: bool, steps: u32) -> Result<bool, Stopped> {
    let guard = search
        .oracle
        .guard(&search.oracle.terms.at_most_zero(&search.objective.over(target), strict));
    let found = search.oracle.check_within(&[guard], Some(steps));
    if found == Ok(true) {
        search.take_solution()?;
    }
    search.oracle.budget.check()?;
    search.oracle.add_clause(&[!guard]);
    found
}
