//! Bucket elimination with a set of labels in each table entry (Rollon and Larrosa, *Bucket
//! elimination for multiobjective optimization problems*).
//!
//! A label has a dimension for each objective, and one for each limit that is too long for a table.
//! Plain elimination of a weighted sum of the dimensions comes first. Its second pass tells every entry
//! the least that the rest can add, so only labels that can end under a given ceiling are ever made.

mod algebra;
mod dominance;
mod forest;
mod labels;
mod pass;
mod reach;
mod trails;

use std::sync::Arc;

use smallvec::SmallVec;

pub use self::algebra::Loss;
pub use self::dominance::is_at_most;
pub use self::pass::{Harvest, Wanted};
use super::budget::Meter;
use super::elimination::{Order, Semiring, Tables, excesses, narrowed};
use super::verdict::Stop;
use crate::lower::{Linear, Problem};

/// A whole amount for each dimension.
pub type Vector = SmallVec<[i64; 4]>;

/// The table entries that take as long as one step.
const ENTRIES_PER_STEP: usize = 8;
/// The steps that a variable takes, however small its table.
const STEPS_PER_VAR: usize = 4;

/// The sum of amounts times weights.
pub fn weighted(weights: &[i64], amounts: &[i64]) -> i64 {
    weights.iter().zip(amounts).map(|(weight, amount)| weight * amount).sum()
}

/// A problem with an order that eliminates all its variables, and what each adds to the dimensions.
pub struct Narrow {
    problem: Problem,
    order: Order,
    /// What every solution has.
    base: Vector,
    /// For each variable, what its being false, and true, adds.
    own: Vec<[Vector; 2]>,
}

/// A narrow problem under some weights.
pub struct Weighed {
    narrow: Arc<Narrow>,
    weights: Vector,
    tables: Tables<u64>,
    /// By step, and the state of its variable and neighbours: how far the best solution with that state is above the least.
    excesses: Vec<Vec<u64>>,
    /// The least weighted sum of any solution.
    pub least: i64,
}

impl Narrow {
    /// `None` if a table would have more than `widest` variables, or all more than so many entries.
    ///
    /// The problem is Boolean, and each dimension is a sum of whole numbers that stays between 0 and 2⁶⁰.
    pub fn new(
        problem: &Problem,
        dimensions: &[Linear],
        widest: usize,
        entries: usize,
    ) -> Option<Self> {
        let problem = narrowed(problem)?.into_owned();
        let vars = problem.sorts.len();
        let order = Order::new(&problem, widest, entries + 64 * vars);
        if order.steps.len() + 1 < vars {
            return None;
        }
        let mut base = Vector::from_elem(0, dimensions.len());
        let mut own = vec![[base.clone(), base.clone()]; vars];
        for (dimension, sum) in dimensions.iter().enumerate() {
            let (least, costs) = sum.costs();
            base[dimension] = least.to_i64()?;
            for (lit, amount) in costs {
                own[lit.var()][usize::from(lit.is_positive())][dimension] = amount.to_i64()?;
            }
        }
        Some(Self { problem, order, base, own })
    }

    /// The amounts of a solution with the least weighted sum; `None` if there is no solution.
    pub fn lightest(&self, weights: &[i64], meter: &mut Meter) -> Result<Option<Vector>, Stop> {
        let Some(states) = self.tabulate(weights, meter)?.best() else { return Ok(None) };
        let chosen = self.own.iter().zip(states).map(|(own, state)| &own[usize::from(state)]);
        Ok(Some(chosen.fold(self.base.clone(), |all, own| labels::plus(&all, own))))
    }

    /// `None` if there is no solution. The weights are not negative, and no weighted sum passes 2⁶⁰.
    pub fn weigh(
        self: &Arc<Self>,
        weights: &[i64],
        meter: &mut Meter,
    ) -> Result<Option<Weighed>, Stop> {
        let tables = self.tabulate(weights, meter)?;
        if tables.total() == u64::impossible() {
            return Ok(None);
        }
        meter.spend(2 * self.steps_per_pass())?;
        Ok(Some(Weighed {
            narrow: self.clone(),
            weights: weights.into(),
            excesses: excesses(&tables, meter.budget())?,
            least: weighted(weights, &self.base) + tables.total() as i64,
            tables,
        }))
    }

    fn tabulate(&self, weights: &[i64], meter: &mut Meter) -> Result<Tables<u64>, Stop> {
        meter.spend(self.steps_per_pass())?;
        let cost = |amounts: &Vector| weighted(weights, amounts) as u64;
        let own = self.own.iter().map(|own| own.each_ref().map(cost)).collect();
        Tables::new(&self.problem, own, self.order.clone(), meter.budget())
    }

    fn steps_per_pass(&self) -> u64 {
        let steps = self.order.steps.iter();
        steps.map(|vars| STEPS_PER_VAR + (1 << vars.len()) / ENTRIES_PER_STEP).sum::<usize>() as u64
    }
}

impl Weighed {
    /// For each variable, what its dearer state adds to the least weighted sum, if it has two.
    pub fn prices(&self) -> impl Iterator<Item = i64> {
        let steps = 0..self.excesses.len();
        let prices = steps.map(|step| self.price(step, false).max(self.price(step, true)));
        prices.filter_map(|price| price.try_into().ok())
    }

    /// What a state of a step's variable adds to the least weighted sum.
    fn price(&self, step: usize, state: bool) -> u64 {
        let excesses = self.excesses[step].iter().skip(state.into()).step_by(2);
        excesses.copied().min().unwrap_or(u64::impossible())
    }
}
