//! Bucket elimination: exact dynamic programming on problems that are nearly trees.
//!
//! Variables are eliminated one by one. Each leaves a table: for every state of its neighbours, the
//! least cost of all that was eliminated into it. The tables' size is known before any is built.

mod chains;
mod cost;
mod count;
mod fringe;
mod order;
mod prices;
mod tables;

use dashu_int::UBig;

use self::cost::Big;
pub(super) use self::cost::Packing;
use self::order::Order;
use self::tables::Tables;
use super::parts::Part;
use super::simplify::Simplified;
use super::{Budget, Price, Solver, Stopped};
use crate::lower::{Linear, Problem};
use crate::number::Number;

/// Table entries for one part: this many, and `ENTRIES_PER_VAR` for each variable.
const ENTRIES: usize = 1 << 24;
const ENTRIES_PER_VAR: usize = 128;

/// The tables of a part, whatever integers they hold.
pub trait Eliminated {
    /// The first optimal state of every variable, if there is a solution.
    fn best(&self) -> Option<Vec<bool>>;

    /// Steps to the next optimal solution. After the last it returns false, back at the first.
    fn advance(&self, states: &mut [bool]) -> bool;

    /// How many optimal solutions there are, if that is quick to tell.
    fn count(&self) -> Option<UBig>;

    /// For each variable, the price of its being false, and true.
    fn prices(&self, budget: &Budget) -> Result<Vec<[Price; 2]>, Stopped>;

    /// The problem that is left on the variables that were not eliminated; `None` if it has no solution.
    fn core(&self, part: &Part) -> Option<Simplified>;

    /// Gives the eliminated variables their best values, given those of the core.
    fn extend(&self, values: &mut [Number]);
}

impl Solver {
    /// Eliminates every variable of a part, if its tables are small enough.
    pub(super) fn eliminate(&self, part: &Part) -> Result<Option<Box<dyn Eliminated>>, Stopped> {
        let Some(problem) = chains::narrowed(&part.problem) else { return Ok(None) };
        let packing = Packing::new(&part.objectives);
        let entries = ENTRIES / packing.entry_weight() + ENTRIES_PER_VAR * problem.sorts.len();
        let order = Order::new(&problem, self.widest, entries);
        if order.steps.len() + 1 < problem.sorts.len() {
            return Ok(None);
        }
        self.tables(&problem, &part.objectives, packing, order).map(Some)
    }

    /// Eliminates as much of a wide part as makes the rest easier to search.
    pub(super) fn eliminate_fringe(&self, part: &Part) -> Result<Box<dyn Eliminated>, Stopped> {
        let order = fringe::order(&part.problem, self.widest, ENTRIES);
        self.tables(&part.problem, &part.objectives, Packing::new(&part.objectives), order)
    }

    fn tables(
        &self,
        problem: &Problem,
        objectives: &[Linear],
        packing: Packing,
        order: Order,
    ) -> Result<Box<dyn Eliminated>, Stopped> {
        let budget = &self.budget;
        Ok(match packing.entry_weight() {
            1 => Box::new(Tables::<u64>::new(problem, objectives, packing, order, budget)?),
            2 => Box::new(Tables::<u128>::new(problem, objectives, packing, order, budget)?),
            _ => Box::new(Tables::<Big>::new(problem, objectives, packing, order, budget)?),
        })
    }
}
