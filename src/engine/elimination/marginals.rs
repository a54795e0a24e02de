//! Min-marginals: for all variables at once, the best cost with each in either state.
//!
//! This is the second pass of bucket-tree elimination. It goes from the last step down, and tells each
//! step the least cost of all that was not eliminated into it.

use super::cost::Cost;
use super::packing::Packing;
use super::tables::{LARGE_TABLE, Tables, projection};
use crate::engine::budget::Budget;
use crate::engine::verdict::Stop;
use crate::number::Number;

/// What each objective gains if a literal must hold; `None` if it cannot.
pub type Price = Option<Vec<Number>>;

/// For each variable, the price of its being false, and true.
pub fn prices<C: Cost>(
    tables: &Tables<C>,
    packing: &Packing,
    budget: &Budget,
) -> Result<Vec<[Price; 2]>, Stop> {
    let mut prices = vec![[None, None]; tables.own.len()];
    descend(tables, budget, |step, totals| {
        let least = least_by(totals, (0..2).cycle(), 2);
        let best = packing.unpack(&least[0].either(&least[1])).unwrap_or_default();
        prices[tables.order.steps[step][0]] = [0, 1].map(|state| {
            let amounts = packing.unpack(&least[state])?;
            Some(amounts.iter().zip(&best).map(|(amount, best)| amount - best).collect())
        });
    })?;
    Ok(prices)
}

/// By step, and the state of its variable and neighbours: how far the best solution with that state
/// is above the best of all. There must be a solution.
pub fn excesses(tables: &Tables<u64>, budget: &Budget) -> Result<Vec<Vec<u64>>, Stop> {
    let mut excesses = vec![Vec::new(); tables.order.steps.len()];
    descend(tables, budget, |step, totals| {
        let least = totals.iter().min().expect("a table has an entry");
        excesses[step] = totals.iter().map(|total| total.minus(least)).collect();
    })?;
    Ok(excesses)
}

/// Visits each step with the least cost of its whole part, for each state of its variable and neighbours.
pub fn descend<C: Cost>(
    tables: &Tables<C>,
    budget: &Budget,
    mut visit: impl FnMut(usize, &[C]),
) -> Result<(), Stop> {
    let steps = &tables.order.steps;
    // By step, and then by the state of its neighbours.
    let mut outside: Vec<Vec<C>> = vec![vec![C::free()]; steps.len()];
    let mut joint = Vec::new();
    for (step, vars) in steps.iter().enumerate().rev() {
        tables.joint(step, &mut joint);
        if joint.len() > LARGE_TABLE {
            budget.check()?;
        }
        let around = std::mem::take(&mut outside[step]);
        for (index, cost) in joint.iter_mut().enumerate() {
            *cost = cost.both(&around[index >> 1]);
        }
        for factor in &tables.buckets[step] {
            let Some(child) = factor.from else { continue };
            let inside = tables.entries(factor);
            let least = least_by(&joint, projection(vars, &factor.scope), inside.len());
            outside[child] =
                least.iter().zip(inside).map(|(all, inside)| all.minus(inside)).collect();
        }
        visit(step, &joint);
    }
    Ok(())
}

/// The least cost in each of `size` groups.
fn least_by<C: Cost>(costs: &[C], groups: impl Iterator<Item = usize>, size: usize) -> Vec<C> {
    let mut least = vec![C::impossible(); size];
    for (cost, group) in costs.iter().zip(groups) {
        if *cost < least[group] {
            least[group] = cost.clone();
        }
    }
    least
}

#[cfg(test)]
mod tests {
    use crate::engine::Query;
    use crate::engine::testing::{cycle_cover, number, solver_with};
    use crate::lower::Lit;

    #[test]
    fn a_price_is_what_the_best_solution_with_the_literal_costs_more() {
        let part = cycle_cover(&[1, 2, 4]);
        let lits = [Lit::of(1), !Lit::of(1), !Lit::of(2), Lit::of(3)];
        let prices = |required| solver_with(&[]).prices(Query { required, ..part.query() }, &lits);
        let expected =
            |prices: [Option<i64>; 4]| prices.map(|price| Some(vec![number(price?)])).to_vec();
        assert_eq!(prices(&[]), Ok(Some(expected([0, 3, 2, 2].map(Some)))));
        assert_eq!(prices(&lits[1..2]), Ok(Some(expected([None, Some(0), None, Some(0)]))));
    }
}
