//! What it costs to require a literal, for many literals at once.

use super::elimination::{Price, eliminate};
use super::presolve::Split;
use super::query::Query;
use super::solver::{Engine, Solver};
use super::verdict::Stop;
use crate::lower::Lit;
use crate::number::Number;

impl Solver {
    /// The price of each literal, from elimination's second pass; `None` if the problem is too wide
    /// for that, or has no solution.
    pub fn prices(&self, query: Query, lits: &[Lit]) -> Result<Option<Vec<Price>>, Stop> {
        if self.engine != Engine::Auto {
            return Ok(None);
        }
        let Some(split) = Split::new(query, lits) else { return Ok(None) };
        let mut of_part = Vec::new();
        for part in &split.parts {
            match eliminate(&part.problem, &part.objectives, self.widest, &self.budget)? {
                Ok(tables) if tables.best().is_some() => of_part.push(tables.prices(&self.budget)?),
                _ => return Ok(None),
            }
        }
        let price = |lit: &Lit| {
            let lit = lit.map(|var| split.stand_ins[var]);
            match split.homes[lit.var()] {
                Some(home) => of_part[home.part][home.var][usize::from(lit.is_positive())].clone(),
                None => (lit == Lit::TRUE).then(|| vec![Number::ZERO; query.objectives.len()]),
            }
        };
        Ok(Some(lits.iter().map(price).collect()))
    }
}
