//! Counts optimal solutions, visiting only the table entries that some of them pass through.

use dashu_int::UBig;
use smallvec::SmallVec;

use super::cost::Cost;
use super::tables::{Tables, index};
use crate::lower::Var;

/// Entries that counting may visit: this many, and `VISITS_PER_STEP` for each step.
const VISITS: usize = 1 << 18;
const VISITS_PER_STEP: usize = 16;

pub fn count<C: Cost>(tables: &Tables<C>) -> Option<UBig> {
    let steps = &tables.order.steps;
    let children = |step: usize| {
        tables.buckets[step].iter().filter_map(|factor| Some((factor.from?, &factor.scope)))
    };
    let roots = || tables.leftovers.iter().filter_map(|factor| factor.from);
    let state = |step: usize, entry: usize| {
        move |var: Var| {
            steps[step]
                .iter()
                .position(|other| *other == var)
                .is_some_and(|bit| entry >> bit & 1 == 1)
        }
    };

    // From the last step down: the entries of each joint table that are optimal and reachable.
    let mut reached: Vec<SmallVec<[usize; 2]>> = vec![SmallVec::new(); steps.len()];
    roots().for_each(|root| reached[root].push(0));
    let mut visits = VISITS + VISITS_PER_STEP * steps.len();
    for step in (0..steps.len()).rev() {
        let mut contexts = std::mem::take(&mut reached[step]);
        contexts.sort_unstable();
        contexts.dedup();
        visits = visits.checked_sub(contexts.len())?;
        for context in contexts {
            let costs = tables.options(step, state(step, context << 1));
            for entry in (0..2)
                .filter(|&option| costs[option] <= costs[1 - option])
                .map(|option| context << 1 | option)
            {
                reached[step].push(entry);
                children(step).for_each(|(child, scope)| {
                    reached[child].push(index(scope, state(step, entry)))
                });
            }
        }
    }

    // From the first step up: how many solutions lie below each context.
    let mut counts: Vec<SmallVec<[(usize, UBig); 1]>> = vec![SmallVec::new(); steps.len()];
    for (step, entries) in reached.iter().enumerate() {
        for &entry in entries {
            let mut ways = UBig::ONE;
            for (child, scope) in children(step) {
                let found = counts[child]
                    .binary_search_by_key(&index(scope, state(step, entry)), |count| count.0);
                ways *= &counts[child][found.ok()?].1;
            }
            match counts[step].last_mut().filter(|count| count.0 == entry >> 1) {
                Some(count) => count.1 += ways,
                None => counts[step].push((entry >> 1, ways)),
            }
        }
        children(step).for_each(|(child, _)| counts[child] = SmallVec::new());
    }
    Some(roots().map(|root| &counts[root][0].1).product())
}
