//! Counts optimal solutions, visiting only the table entries that some of them pass through.
//!
//! A count in every entry would do the same, at many times the cost of solving.

use dashu_int::UBig;
use smallvec::SmallVec;

use super::cost::Cost;
use super::tables::{Tables, index};
use crate::lower::Var;

/// Entries that counting may visit: this many, and `VISITS_PER_STEP` for each step.
const VISITS: usize = 1 << 18;
const VISITS_PER_STEP: usize = 16;

/// Indexes, in order, in a step's joint table. Bit 0 is its variable; the others are its context.
type Entries = SmallVec<[usize; 2]>;

/// How many optimal solutions lie below one state of a step's neighbours.
#[derive(Clone)]
struct Below {
    context: usize,
    count: UBig,
}

/// One entry of the table that an earlier step left.
struct Child {
    step: usize,
    context: usize,
}

/// `None` if there are too many entries to visit.
pub fn count<C: Cost>(tables: &Tables<C>) -> Option<UBig> {
    let reached = optimal_entries(tables)?;
    let mut counts: Vec<SmallVec<[Below; 1]>> = vec![SmallVec::new(); reached.len()];
    for (step, entries) in reached.iter().enumerate() {
        for &entry in entries {
            let mut count = UBig::ONE;
            for child in children(tables, step, entry) {
                let of_child = &counts[child.step];
                let found = of_child.binary_search_by_key(&child.context, |below| below.context);
                count *= &of_child[found.ok()?].count;
            }
            let context = entry >> 1;
            match counts[step].last_mut() {
                Some(last) if last.context == context => last.count += count,
                _ => counts[step].push(Below { context, count }),
            }
        }
        for child in tables.buckets[step].iter().filter_map(|factor| factor.from) {
            counts[child] = SmallVec::new();
        }
    }
    Some(roots(tables).map(|root| &counts[root][0].count).product())
}

/// From the last step down: the entries of each joint table that are optimal and reachable.
fn optimal_entries<C: Cost>(tables: &Tables<C>) -> Option<Vec<Entries>> {
    let steps = &tables.order.steps;
    // Until its turn, a step has its contexts here.
    let mut reached = vec![Entries::new(); steps.len()];
    roots(tables).for_each(|root| reached[root].push(0));
    let mut visits = VISITS + VISITS_PER_STEP * steps.len();
    for step in (0..steps.len()).rev() {
        let mut contexts = std::mem::take(&mut reached[step]);
        contexts.sort_unstable();
        contexts.dedup();
        visits = visits.checked_sub(contexts.len())?;
        for context in contexts {
            let costs = tables.options(step, |var| state(&steps[step], context << 1, var));
            for option in (0..2).filter(|&option| costs[option] <= costs[1 - option]) {
                let entry = context << 1 | option;
                reached[step].push(entry);
                for child in children(tables, step, entry) {
                    reached[child.step].push(child.context);
                }
            }
        }
    }
    Some(reached)
}

fn roots<C>(tables: &Tables<C>) -> impl Iterator<Item = usize> {
    tables.leftovers.iter().filter_map(|factor| factor.from)
}

fn children<C>(tables: &Tables<C>, step: usize, entry: usize) -> impl Iterator<Item = Child> {
    let vars = &tables.order.steps[step];
    tables.buckets[step].iter().filter_map(move |factor| {
        let step = factor.from?;
        Some(Child { step, context: index(&factor.scope, |var| state(vars, entry, var)) })
    })
}

fn state(vars: &[Var], entry: usize, var: Var) -> bool {
    vars.iter().position(|other| *other == var).is_some_and(|bit| entry >> bit & 1 == 1)
}

#[cfg(test)]
mod tests {
    use crate::engine::testing::{cycle_cover, solver_with};

    #[test]
    fn a_cycle_has_two_smallest_covers_or_one_for_each_corner() {
        for (corners, ties) in [(8, 2u8), (9, 9)] {
            let part = cycle_cover(&vec![1; corners]);
            let verdict = solver_with(&["bucket elimination"]).solve(part.query());
            assert_eq!(
                verdict.solution().unwrap().ties.as_ref().unwrap().count(),
                Some(ties.into())
            );
        }
    }
}
