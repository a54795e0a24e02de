//! The second pass: for all variables at once, the best cost with each in either state.

use super::cost::Cost;
use super::tables::{Tables, projection};
use crate::engine::{Budget, Price, Stopped};

pub fn prices<C: Cost>(tables: &Tables<C>, budget: &Budget) -> Result<Vec<[Price; 2]>, Stopped> {
    let steps = &tables.order.steps;
    let mut prices = vec![[None, None]; tables.own.len()];
    // For each step and state of its neighbours, the least cost of all that was not eliminated into it.
    let mut outside: Vec<Vec<C>> = vec![vec![C::ZERO]; steps.len()];
    let mut joint = Vec::new();
    for (step, vars) in steps.iter().enumerate().rev() {
        tables.joint(step, &mut joint);
        if joint.len() > 1 << 12 {
            budget.check()?;
        }
        let around = std::mem::take(&mut outside[step]);
        joint
            .iter_mut()
            .enumerate()
            .for_each(|(index, cost)| *cost = cost.plus(&around[index >> 1]));

        for (child, factor) in
            tables.buckets[step].iter().filter_map(|factor| Some((factor.from?, factor)))
        {
            let least = least_by(&joint, projection(vars, &factor.scope), 1 << factor.scope.len());
            outside[child] = least
                .iter()
                .zip(tables.costs(factor))
                .map(|(all, inside)| all.minus(inside))
                .collect();
        }
        let least = least_by(&joint, (0..2).cycle(), 2);
        let best = tables.packing.unpack((&least[0]).min(&least[1])).unwrap_or_default();
        prices[vars[0]] = [0, 1].map(|state| {
            let amounts = tables.packing.unpack(&least[state])?;
            Some(amounts.iter().zip(&best).map(|(amount, best)| amount - best).collect())
        });
    }
    Ok(prices)
}

/// The least cost in each of `size` groups.
fn least_by<C: Cost>(costs: &[C], groups: impl Iterator<Item = usize>, size: usize) -> Vec<C> {
    let mut least = vec![C::IMPOSSIBLE; size];
    for (cost, group) in costs.iter().zip(groups) {
        if *cost < least[group] {
            least[group] = cost.clone();
        }
    }
    least
}
