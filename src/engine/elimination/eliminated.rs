//! Tables of costs behind one trait, whichever integers their objectives need.

use dashu_int::UBig;

use super::cost::{Big, Cost};
use super::detours::{Detours, detours};
use super::marginals::Price;
use super::order::Order;
use super::packing::Packing;
use super::tables::Tables;
use super::{count, kernel, marginals};
use crate::engine::budget::Budget;
use crate::engine::presolve::{Part, Simplified};
use crate::engine::verdict::Stop;
use crate::lower::{Linear, Problem};
use crate::number::Number;

/// What the tables of a problem tell. The first five need every variable to be eliminated.
pub trait Eliminated: Send + Sync {
    /// The first optimal state of every variable, if there is a solution.
    fn best(&self) -> Option<Vec<bool>>;

    /// The optimal solution after this one, if there is another.
    fn next_best(&self, states: &[bool]) -> Option<Vec<bool>>;

    /// How many optimal solutions there are, if that is quick to tell.
    fn count(&self) -> Option<UBig>;

    /// For each variable, the price of its being false, and true.
    fn prices(&self, budget: &Budget) -> Result<Vec<[Price; 2]>, Stop>;

    /// The best solutions under one more literal. There must be a solution.
    fn detours(&self, budget: &Budget) -> Result<Box<dyn Detours>, Stop>;

    /// The problem that is left on the variables that were not eliminated; `None` if it has no solution.
    fn kernel(&self, part: &Part) -> Option<Simplified>;

    /// Gives the eliminated variables their best values, given those of the kernel.
    fn extend(&self, values: &mut [Number]);
}

/// Builds the tables, with the smallest integers that hold the packed objectives.
pub fn tabulate(
    problem: &Problem,
    objectives: &[Linear],
    packing: Packing,
    order: Order,
    budget: &Budget,
) -> Result<Box<dyn Eliminated>, Stop> {
    let build = match packing.entry_weight() {
        1 => Packed::<u64>::build,
        2 => Packed::<u128>::build,
        _ => Packed::<Big>::build,
    };
    build(problem, objectives, packing, order, budget)
}

struct Packed<C> {
    tables: Tables<C>,
    packing: Packing,
}

impl<C: Cost> Packed<C> {
    fn build(
        problem: &Problem,
        objectives: &[Linear],
        packing: Packing,
        order: Order,
        budget: &Budget,
    ) -> Result<Box<dyn Eliminated>, Stop> {
        let own = packing.own_costs(objectives, problem.sorts.len());
        Ok(Box::new(Self { tables: Tables::new(problem, own, order, budget)?, packing }))
    }
}

impl<C: Cost> Eliminated for Packed<C> {
    fn best(&self) -> Option<Vec<bool>> {
        self.tables.best()
    }

    fn next_best(&self, states: &[bool]) -> Option<Vec<bool>> {
        self.tables.next_best(states)
    }

    fn count(&self) -> Option<UBig> {
        count::count(&self.tables)
    }

    fn prices(&self, budget: &Budget) -> Result<Vec<[Price; 2]>, Stop> {
        marginals::prices(&self.tables, &self.packing, budget)
    }

    fn detours(&self, budget: &Budget) -> Result<Box<dyn Detours>, Stop> {
        detours(&self.tables, budget)
    }

    fn kernel(&self, part: &Part) -> Option<Simplified> {
        kernel::kernel(&self.tables, &self.packing, part)
    }

    fn extend(&self, values: &mut [Number]) {
        self.tables.extend(values);
    }
}
