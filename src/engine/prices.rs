//! What it takes to require a literal, for many literals at once: the price, or the whole solution.

use super::elimination::{Detours, Eliminated, Price, eliminate, values_of};
use super::presolve::Split;
use super::query::Query;
use super::solver::{Engine, Solver};
use super::verdict::{Stop, Values, check_exactly};
use crate::lower::{Lit, Problem};
use crate::number::Number;

/// A narrow problem that has a solution, with the tables of each part.
struct Tabulated {
    split: Split,
    parts: Vec<Box<dyn Eliminated>>,
}

/// The best solutions of a narrow problem under one more literal.
pub struct Alternatives {
    split: Split,
    /// By part.
    detours: Vec<Box<dyn Detours>>,
    optima: Vec<Values>,
}

impl Solver {
    /// The price of each literal, from elimination's second pass; `None` if the problem is too wide
    /// for that, or has no solution.
    pub fn prices(&self, query: Query, lits: &[Lit]) -> Result<Option<Vec<Price>>, Stop> {
        let Some(Tabulated { split, parts }) = self.tabulate(query, lits)? else { return Ok(None) };
        let of_part = parts.iter().map(|tables| tables.prices(&self.budget));
        let of_part: Vec<_> = of_part.collect::<Result<_, _>>()?;
        let price = |lit: &Lit| {
            let lit = lit.map(|var| split.stand_ins[var]);
            match split.homes[lit.var()] {
                Some(home) => of_part[home.part][home.var][usize::from(lit.is_positive())].clone(),
                None => (lit == Lit::TRUE).then(|| vec![Number::ZERO; query.objectives.len()]),
            }
        };
        Ok(Some(lits.iter().map(price).collect()))
    }

    /// Like [`Self::prices`], for whoever needs the solutions that have those prices.
    pub fn alternatives(&self, query: Query, lits: &[Lit]) -> Result<Option<Alternatives>, Stop> {
        let Some(Tabulated { split, parts }) = self.tabulate(query, lits)? else { return Ok(None) };
        let detours = parts.iter().map(|tables| tables.detours(&self.budget));
        Ok(Some(Alternatives {
            split,
            detours: detours.collect::<Result<_, _>>()?,
            optima: parts.iter().filter_map(|it| it.best()).map(|it| values_of(&it)).collect(),
        }))
    }

    fn tabulate(&self, query: Query, lits: &[Lit]) -> Result<Option<Tabulated>, Stop> {
        if self.engine != Engine::Auto {
            return Ok(None);
        }
        let Some(split) = Split::new(query, lits) else { return Ok(None) };
        let mut parts = Vec::new();
        for part in &split.parts {
            match eliminate(&part.problem, &part.objectives, self.widest, &self.budget)? {
                Ok(tables) if tables.best().is_some() => parts.push(tables),
                _ => return Ok(None),
            }
        }
        Ok(Some(Tabulated { split, parts }))
    }
}

impl Alternatives {
    /// The best solution with one of the literals that were given; `None` if there is none.
    pub fn best_with(&self, problem: &Problem, lit: Lit) -> Option<Values> {
        let live = lit.map(|var| self.split.stand_ins[var]);
        let mut of_parts = Vec::from_iter(&self.optima);
        let detour;
        if let Some(home) = self.split.homes[live.var()] {
            let own = Lit::of(home.var).is(live.is_positive());
            detour = values_of(&self.detours[home.part].best_with(own)?);
            of_parts[home.part] = &detour;
        } else if live != Lit::TRUE {
            return None;
        }
        let mut values = self.split.lift(of_parts.into_iter());
        problem.complete(&mut values);
        check_exactly(problem, &values, "bucket elimination");
        Some(values)
    }
}
