//! Bucket elimination (Dechter, *Bucket elimination: a unifying framework for reasoning*): exact
//! dynamic programming on problems that are nearly trees.
//!
//! Variables are eliminated one by one. Each leaves a table: for every state of its neighbours, the
//! least cost of all that was eliminated into it. The tables' size is known before any is built.

mod chains;
mod cost;
mod count;
mod detours;
mod eliminated;
mod kernel;
mod marginals;
mod optima;
mod order;
mod packing;
mod tables;

use std::sync::Arc;

use dashu_int::UBig;

pub use self::chains::{is_too_long, narrowed};
pub use self::detours::Detours;
pub use self::eliminated::Eliminated;
use self::eliminated::tabulate;
pub use self::marginals::{Price, excesses};
pub use self::order::Order;
pub use self::packing::Packing;
pub use self::tables::{Factor, Semiring, Tables};
use super::agenda::Attempt;
use super::budget::Budget;
use super::presolve::Split;
use super::verdict::{Solution, Stop, Ties, Values, Verdict};
use crate::lower::{Linear, Problem};

/// Table entries for one part: this many, and `ENTRIES_PER_VAR` for each variable.
const ENTRIES: usize = 1 << 24;
const ENTRIES_PER_VAR: usize = 128;

/// The tables of a whole problem, or why it has none.
pub type Elimination = Result<Box<dyn Eliminated>, &'static str>;

/// Solves a narrow part, and keeps its tables for counting and listing the ties.
pub fn solve(attempt: &Attempt) -> Result<Verdict, Stop> {
    let Attempt { solver, part, .. } = attempt;
    let tables = match eliminate(&part.problem, &part.objectives, solver.widest, &solver.budget)? {
        Ok(tables) => tables,
        // A number that nothing reads needs no table.
        Err(_) if part.problem.gates.is_empty() && part.query().is_decision() => {
            return Ok(Verdict::Optimal(Solution::exact(part.problem.zeros())));
        }
        Err(why) => return Ok(Verdict::Declined(why)),
    };
    let Some(first) = tables.best() else { return Ok(Verdict::Infeasible) };
    let best = Solution::exact(values_of(&first[..part.problem.sorts.len()]));
    Ok(Verdict::Optimal(Solution { ties: Some(Arc::new(Optima { tables, first })), ..best }))
}

/// Eliminates the narrow fringe of a wide part, and hands on the kernel that is left.
pub fn solve_fringe(attempt: &Attempt) -> Result<Verdict, Stop> {
    let Attempt { solver, part, .. } = attempt;
    let order = kernel::order(&part.problem, solver.widest, ENTRIES);
    let packing = Packing::new(&part.objectives);
    let fringe = tabulate(&part.problem, &part.objectives, packing, order, &solver.budget)?;
    let Some(kernel) = fringe.kernel(part) else { return Ok(Verdict::Infeasible) };
    Ok(attempt.hand_on(&Split::from(kernel), |mut solution| {
        fringe.extend(&mut solution.values);
        solution.values.truncate(part.problem.sorts.len());
        solution
    }))
}

/// Eliminates every variable, if none then has more than `widest` neighbours and the tables are small enough.
///
/// The tables may have further variables, after the problem's own.
pub fn eliminate(
    problem: &Problem,
    objectives: &[Linear],
    widest: usize,
    budget: &Budget,
) -> Result<Elimination, Stop> {
    if !problem.is_boolean() {
        return Ok(Err("it has numbers to choose"));
    }
    let Some(problem) = narrowed(problem) else {
        return Ok(Err("a limit is too long for a table"));
    };
    let packing = Packing::new(objectives);
    let entries = ENTRIES / packing.entry_weight() + ENTRIES_PER_VAR * problem.sorts.len();
    let order = Order::new(&problem, widest, entries);
    if order.steps.len() + 1 < problem.sorts.len() {
        return Ok(Err("it is too wide"));
    }
    tabulate(&problem, objectives, packing, order, budget).map(Ok)
}

/// States as the values 0 and 1.
pub fn values_of(states: &[bool]) -> Values {
    states.iter().map(|&state| state.into()).collect()
}

/// The optimal solutions in a part's tables.
struct Optima {
    tables: Box<dyn Eliminated>,
    first: Vec<bool>,
}

impl Ties for Optima {
    fn count(&self) -> Option<UBig> {
        self.tables.count()
    }

    fn all(&self) -> Box<dyn Iterator<Item = Values> + '_> {
        let next = |states: &Vec<bool>| self.tables.next_best(states);
        Box::new(
            std::iter::successors(Some(self.first.clone()), next).map(|states| values_of(&states)),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::*;
    use crate::lower::Lit;

    #[test]
    fn a_cycle_is_narrow_and_a_clique_is_not() {
        let solver = solver_with(&["bucket elimination"]);
        assert_eq!(optimum(&solver, &cycle_cover(&[4, 1, 4, 1, 2])), [4]);
        let clique = clique_cover(&[1; 30]);
        let refusal = eliminate(&clique.problem, &[], solver.widest, &solver.budget).unwrap();
        assert_eq!(refusal.err(), Some("it is too wide"));
    }

    #[test]
    fn costs_of_any_size_are_exact() {
        let mut part = cycle_cover(&[1; 4]);
        for levels in 1..=3 {
            part.objectives.push(weighted(&[1 << 61, 1 << 61, 2, 1]));
            let best = optimum(&solver_with(&["bucket elimination"]), &part);
            assert_eq!(best[1..], vec![(1 << 61) + 1; levels]);
        }
    }

    #[test]
    fn what_the_fringe_costs_reaches_the_kernel() {
        // The dearest corner of the clique can be left out only at a price, which its tail sets.
        let mut part = clique_cover(&[3, 9, 4, 7, 5]);
        let tail = part.problem.add_var(crate::model::Sort::Bool);
        part.problem.gates.push(clause(&[Lit::of(2), tail]));
        for (price, least) in [(1, 20), (3, 21)] {
            part.objectives = vec![weighted(&[3, 9, 4, 7, 5, price])];
            assert_eq!(optimum(&solver_with(&["fringe elimination", "MaxSAT"]), &part), [least]);
        }
    }
}
