//! Local search near an optimum, for better solutions that break just one limit.
//!
//! It tries the 1-flip and 2-flip neighbourhoods of the unrefined elements. Between two tries, the
//! values are the optimum's again.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::lower::{Lit, Var};
use crate::number::Number;
use crate::reason::flips::Flips;

/// An optimum, and what must hold beside it.
pub struct Neighbours<'a> {
    flips: Flips<'a>,
    leaves: Vec<Lit>,
    scores: Vec<Number>,
    /// For each variable that must keep its value, what asks for that.
    watched: FxHashMap<Var, Owner>,
}

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Limit(usize),
    /// Another rule, or several limits.
    Other,
}

impl<'a> Neighbours<'a> {
    /// All the literals of `rest` and of the limits hold in the values of `flips`.
    pub fn new<'l>(
        flips: Flips<'a>,
        leaves: Vec<Lit>,
        rest: &[Lit],
        limits: impl Iterator<Item = &'l [Lit]>,
    ) -> Self {
        let mut watched = FxHashMap::from_iter(rest.iter().map(|lit| (lit.var(), Owner::Other)));
        for (position, lits) in limits.enumerate() {
            for lit in lits {
                let owner = watched.entry(lit.var()).or_insert(Owner::Limit(position));
                if *owner != Owner::Limit(position) {
                    *owner = Owner::Other;
                }
            }
        }
        Self { scores: flips.scores().to_vec(), flips, leaves, watched }
    }

    /// The positions of the limits that alone forbid a better flip, as far as about so many steps go.
    pub fn by_one_flip(&mut self, steps: usize) -> Vec<usize> {
        let last_step = self.flips.steps + steps;
        self.complete(0, &[], last_step)
    }

    /// The limits that are shown to bind by two flips, such as one alternative in place of another.
    pub fn by_two_flips(&mut self, steps: usize) -> Vec<usize> {
        let last_step = self.flips.steps + steps;
        let mut found = Vec::new();
        for first in 0..self.leaves.len() {
            if self.flips.steps > last_step {
                break;
            }
            let broken = self.flip(first, |_| true).unwrap_or_default();
            found.extend(self.complete(first + 1, &broken, last_step));
            self.flip(first, |_| true);
        }
        found
    }

    /// Tries each leaf from a position on as the last flip, after one that has broken some variables.
    fn complete(&mut self, from: usize, broken: &[Var], last_step: usize) -> Vec<usize> {
        let mut found = Vec::new();
        for leaf in from..self.leaves.len() {
            if self.flips.steps > last_step {
                break;
            }
            self.flips.steps += 1 + broken.len();
            let is_mending = |var| broken.binary_search(&var).is_ok();
            if let Some(changed) = self.flip(leaf, is_mending)
                && self.flips.scores() < &self.scores[..]
            {
                let newly = changed.iter().filter(|&&var| !is_mending(var));
                let still = broken.iter().filter(|var| changed.binary_search(var).is_err());
                found.extend(self.only_limit(newly.chain(still)));
            }
            self.flips.undo();
        }
        found
    }

    /// The watched variables that a flip changes, in order. `None` at the first that no one limit
    /// owns, unless that `may_change`.
    fn flip(&mut self, leaf: usize, may_change: impl Fn(Var) -> bool) -> Option<Vec<Var>> {
        let changed = RefCell::new(Vec::new());
        let allows = |var| {
            let Some(&owner) = self.watched.get(&var) else { return true };
            changed.borrow_mut().push(var);
            owner != Owner::Other || may_change(var)
        };
        let is_whole = self.flips.flip(self.leaves[leaf].var(), allows);
        let mut changed = changed.into_inner();
        changed.sort_unstable();
        is_whole.then_some(changed)
    }

    /// The limit that owns all of some variables, if one does.
    fn only_limit<'v>(&self, vars: impl Iterator<Item = &'v Var>) -> Option<usize> {
        let mut owners = vars.map(|var| self.watched[var]);
        let Owner::Limit(limit) = owners.next()? else { return None };
        owners.all(|other| other == Owner::Limit(limit)).then_some(limit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower::{Circuit, Linear};
    use crate::model::Sort;

    #[test]
    fn an_exchange_takes_two_flips() {
        let mut circuit = Circuit::default();
        let [cheap, dear] = [Sort::Bool; 2].map(|sort| circuit.problem.add_var(sort));
        let one_of_them = !circuit.iff(cheap, dear);
        let budget = [!dear];
        let mut values = vec![Number::ONE, Number::ONE];
        let flips = Flips::new(&circuit.problem, &mut values, &[Linear::from(!dear)]);
        let limits = [&budget[..]].into_iter();
        let mut neighbours = Neighbours::new(flips, vec![cheap, dear], &[one_of_them], limits);
        assert_eq!(neighbours.by_one_flip(100), [0; 0]);
        assert_eq!(neighbours.by_two_flips(100), [0]);
    }
}
