//! What elimination's tables tell about a whole problem, beyond its optimum.

use dashu_int::UBig;

use super::elimination::Eliminated;
use super::parts::Split;
use super::{Engine, Query, Solution, Solver, Stopped};
use crate::lower::{Lit, Problem};
use crate::number::Number;

/// What each objective gains if a literal must hold; `None` if it cannot.
pub type Price = Option<Vec<Number>>;

/// A problem that has a solution, and whose parts were all eliminated.
pub struct Tabulated {
    pub(super) split: Split,
    pub(super) tables: Vec<Box<dyn Eliminated>>,
}

impl Tabulated {
    /// How many optimal solutions there are, if that is quick to tell.
    pub fn count(&self) -> Option<UBig> {
        let mut counts: Vec<UBig> =
            self.tables.iter().map(|tables| tables.count()).collect::<Option<_>>()?;
        // Multiplying in pairs keeps the factors of like size.
        while counts.len() > 1 {
            counts = counts.chunks(2).map(|pair| pair.iter().product()).collect();
        }
        Some(counts.pop().unwrap_or(UBig::ONE))
    }

    /// Every optimal solution of the circuit that was solved, each once.
    pub fn solutions(&self, original: &Problem) -> impl Iterator<Item = Vec<Number>> {
        let first: Option<Vec<Vec<bool>>> =
            self.tables.iter().map(|tables| tables.best()).collect();
        let next = |states: &Vec<Vec<bool>>| {
            let mut states = states.clone();
            let mut wheels = self.tables.iter().zip(&mut states).rev();
            wheels.any(|(tables, states)| tables.advance(states)).then_some(states)
        };
        std::iter::successors(first, next).map(move |states| {
            let joined = self.split.join(states.iter().map(|states| Solution::of_states(states)));
            self.split.restore(original, &joined.values)
        })
    }
}

impl Solver {
    /// The price of each literal, all from one second pass; `None` if the problem is too wide or has no solution.
    pub fn prices(&self, query: Query, lits: &[Lit]) -> Result<Option<Vec<Price>>, Stopped> {
        let Some(split) = (self.engine == Engine::Auto).then(|| Split::new(query, lits)).flatten()
        else {
            return Ok(None);
        };
        let mut of_part = Vec::new();
        for part in &split.parts {
            match self.eliminate(part)?.filter(|tables| tables.best().is_some()) {
                Some(tables) => of_part.push(tables.prices(&self.budget)?),
                None => return Ok(None),
            }
        }
        let price = |lit: &Lit| {
            let lit = lit.map(|var| split.stand_ins[var]);
            match split.homes[lit.var()] {
                Some((part, var)) => of_part[part][var][usize::from(lit.is_positive())].clone(),
                None => (lit == Lit::TRUE).then(|| vec![Number::ZERO; query.objectives.len()]),
            }
        };
        Ok(Some(lits.iter().map(price).collect()))
    }
}
