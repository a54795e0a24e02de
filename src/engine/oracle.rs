//! One incremental solver over a problem: ask again and again whether some literals can hold together.

use super::clauses::Clauses;
use super::{Engine, Query, Solver, Stopped, z3};
use crate::lower::Lit;
use crate::number::Number;

pub struct Oracle<'p>(Backend<'p>);

enum Backend<'p> {
    Clauses(Box<Clauses<'p>>),
    Z3(z3::Oracle<'p>),
}

impl Solver {
    /// An oracle in which the required literals hold.
    pub fn oracle<'p>(&self, query: Query<'p>) -> Oracle<'p> {
        Oracle(
            match (self.engine == Engine::Auto).then(|| Clauses::new(query, &self.budget)).flatten()
            {
                Some(clauses) => Backend::Clauses(clauses.into()),
                None => Backend::Z3(z3::Oracle::new(query, &self.budget)),
            },
        )
    }
}

impl Oracle<'_> {
    pub fn check(&mut self, assumed: &[Lit]) -> Result<bool, Stopped> {
        self.check_within(assumed, None)
    }

    /// Like `check`, but it gives up after so many steps.
    pub fn check_within(&mut self, assumed: &[Lit], steps: Option<u32>) -> Result<bool, Stopped> {
        match &mut self.0 {
            Backend::Clauses(clauses) => clauses.check_within(assumed, steps),
            Backend::Z3(z3) => z3.check_within(assumed, steps),
        }
    }

    /// After a check that failed: some of its literals that cannot hold together, not always the fewest.
    pub fn core(&self, assumed: &[Lit]) -> Vec<Lit> {
        match &self.0 {
            Backend::Clauses(clauses) => clauses.core(assumed),
            Backend::Z3(z3) => z3.core(assumed),
        }
    }

    /// After a check that succeeded: its solution.
    pub fn values(&self) -> Result<Vec<Number>, Stopped> {
        match &self.0 {
            Backend::Clauses(clauses) => clauses.values(),
            Backend::Z3(z3) => z3.values(),
        }
    }

    /// From now on, one of the literals must hold.
    pub fn add_clause(&mut self, lits: &[Lit]) {
        match &mut self.0 {
            Backend::Clauses(clauses) => clauses.add(lits.iter().copied()),
            Backend::Z3(z3) => z3.add_clause(lits),
        }
    }

    /// A new literal that, when it holds, makes all of these hold.
    pub fn all_of(&mut self, lits: &[Lit]) -> Lit {
        match &mut self.0 {
            Backend::Clauses(clauses) => clauses.all_of(lits),
            Backend::Z3(z3) => z3.all_of(lits),
        }
    }
}
