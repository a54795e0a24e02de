//! Simplification, elimination, Z3, HiGHS and a SAT solver, and the choice among them.
//!
//! This is the only code that names a solver. The choice rests on the problem's structure alone,
//! and effort is counted in steps, so the same problem gets the same answer on every run.

mod budget;
mod clauses;
mod elimination;
#[cfg(feature = "highs")]
mod highs;
mod oracle;
mod parts;
mod relax;
mod search;
mod simplify;
mod tabulated;
mod z3;

use serde::{Deserialize, Serialize};

pub use budget::{Budget, Progress, Stopped};
pub use oracle::Oracle;
pub use simplify::{Simplified, Traced, simplify, simplify_traced};
pub use tabulated::{Price, Tabulated};

use crate::lower::{Linear, Lit, Problem};
use crate::number::Number;

/// Which engines may answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[non_exhaustive]
pub enum Engine {
    /// The fastest engine for each independent part of the model.
    #[default]
    Auto,
    /// Z3 alone, so that every proof is exact.
    Z3,
}

/// Find a solution in which the required literals hold, and minimize the objectives in order.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub problem: &'a Problem,
    pub required: &'a [Lit],
    pub objectives: &'a [Linear],
}

/// `Ok(None)` is a proof that there is no solution.
pub type Answer = Result<Option<Solution>, Stopped>;

#[derive(Clone, Debug)]
pub struct Solution {
    pub values: Vec<Number>,
    /// Whether "nothing is better" was proved without floating point.
    pub exact: bool,
    /// The first objective that is not at a proved optimum.
    pub open: Option<Open>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Open {
    pub level: usize,
    pub why: Why,
    /// No solution that is optimal in the earlier objectives is below this.
    pub bound: Option<Number>,
}

/// Why an objective has no proved optimum. Among the parts of a sum, the first variant prevails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Why {
    Unbounded,
    Stopped,
    Unattained,
}

/// The engines, with the time that they may take.
#[derive(Clone, Debug)]
pub struct Solver {
    pub engine: Engine,
    pub budget: Budget,
    /// The most neighbours that a variable may have when it is eliminated.
    pub widest: usize,
    /// The steps that Z3 gets to prove a small part exactly before HiGHS searches it.
    pub exact_steps: u32,
    /// The terms from which a limit is long, and is first tried with a price in its place.
    pub long_limit: usize,
}

impl Solver {
    pub fn new(engine: Engine, budget: Budget) -> Self {
        Self { engine, budget, widest: 22, exact_steps: 100_000, long_limit: 1000 }
    }

    pub fn solve(&self, query: Query) -> Answer {
        Ok(self.solve_keeping_tables(query)?.map(|(solution, _)| solution))
    }

    /// Like `solve`, with the tables too if elimination alone found the answer.
    pub fn solve_keeping_tables(
        &self,
        query: Query,
    ) -> Result<Option<(Solution, Option<Tabulated>)>, Stopped> {
        if self.engine == Engine::Z3 {
            return Ok(z3::optimize(query, &self.budget, None)?.map(|solution| (solution, None)));
        }
        let Some(split) = parts::Split::new(query, &[]) else { return Ok(None) };
        let (mut tables, mut wide) = (Vec::new(), Vec::new());
        for part in &split.parts {
            match self.eliminate(part)? {
                Some(eliminated) if eliminated.best().is_none() => return Ok(None),
                Some(eliminated) => tables.push(Some(eliminated)),
                None => {
                    tables.push(None);
                    wide.push(part);
                }
            }
        }
        let Some(searched) = self.search_all(&wide)? else { return Ok(None) };
        let mut searched = searched.into_iter();
        let solutions = tables.iter().filter_map(|eliminated| match eliminated {
            Some(eliminated) => eliminated.best().map(|states| Solution::of_states(&states)),
            None => searched.next(),
        });
        let mut solution = split.join(solutions);
        solution.values = split.restore(query.problem, &solution.values);
        let tables = tables.into_iter().collect::<Option<_>>();
        Ok(Some((solution, tables.map(|tables| Tabulated { split, tables }))))
    }
}

impl Solution {
    fn of_states(states: &[bool]) -> Self {
        Self { values: states.iter().map(|&state| state.into()).collect(), exact: true, open: None }
    }

    pub fn is_stopped(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.why == Why::Stopped)
    }
}

/// The engines' names and versions.
pub fn versions() -> String {
    let mut versions = vec![z3::version()];
    #[cfg(feature = "highs")]
    versions.push(highs::version());
    versions.extend(cfg!(not(feature = "highs")).then(|| "no HiGHS".to_owned()));
    versions.join(", ")
}
