//! The best solution in which one variable has a given state, for one variable after another.
//!
//! The min-marginals of each step say how the best such solution continues: first up to the last
//! step, and then down into all the others.

use super::cost::Cost;
use super::marginals;
use super::order::Order;
use super::tables::{Tables, index};
use crate::engine::budget::Budget;
use crate::engine::verdict::Stop;
use crate::lower::Lit;

/// The best solutions of a narrow problem under one more literal.
pub trait Detours: Send + Sync {
    /// The state of every variable; `None` if the literal cannot hold.
    fn best_with(&self, lit: Lit) -> Option<Vec<bool>>;
}

struct Marginals<C> {
    order: Order,
    /// By step, and the state of its variable and neighbours: the least cost of a whole solution.
    totals: Vec<Vec<C>>,
}

/// There must be a solution.
pub fn detours<C: Cost>(tables: &Tables<C>, budget: &Budget) -> Result<Box<dyn Detours>, Stop> {
    let mut totals = vec![Vec::new(); tables.order.steps.len()];
    marginals::descend(tables, budget, |step, own| totals[step] = own.to_vec())?;
    Ok(Box::new(Marginals { order: tables.order.clone(), totals }))
}

impl<C: Cost> Detours for Marginals<C> {
    fn best_with(&self, lit: Lit) -> Option<Vec<bool>> {
        let steps = &self.order.steps;
        let mut states = vec![None; steps.len() + 1];
        states[0] = Some(true);
        states[lit.var()] = Some(lit.is_positive());
        let mut next = self.order.first_step(&[lit.var()]);
        while let Some(step) = next {
            self.complete(step, &mut states)?;
            next = self.order.first_step(&steps[step][1..]);
        }
        for step in (0..steps.len()).rev() {
            if states[steps[step][0]].is_none() {
                self.complete(step, &mut states)?;
            }
        }
        states.into_iter().collect()
    }
}

impl<C: Cost> Marginals<C> {
    /// Gives a step's open variables their best states. `None` if the others leave no solution.
    fn complete(&self, step: usize, states: &mut [Option<bool>]) -> Option<()> {
        let vars = &self.order.steps[step];
        let given = index(vars, |var| states[var] == Some(true));
        let open = index(vars, |var| states[var].is_none());
        let next_subset = |&bits: &usize| (bits != open).then(|| bits.wrapping_sub(open) & open);
        let entries = std::iter::successors(Some(0), next_subset).map(|bits| given | bits);
        let best = entries.min_by_key(|&entry| &self.totals[step][entry])?;
        for (bit, &var) in vars.iter().enumerate() {
            states[var] = Some(best >> bit & 1 == 1);
        }
        (self.totals[step][best] != C::impossible()).then_some(())
    }
}
