//! Raises the lower bound of a sum of Booleans: each set of costs that cannot all be avoided adds
//! its cheapest, and is replaced by the cost of paying more than one of them.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Search;
use crate::engine::Stopped;
use crate::lower::{Lit, Row};
use crate::number::Number;

/// For a literal that says "more than `count` of these": those, the count, and the one for a count higher.
type Counter = (Rc<[Lit]>, usize, Option<Lit>);

pub struct Cores {
    /// What is paid whatever happens.
    paid: Number,
    /// What each literal costs beyond that.
    costs: BTreeMap<Lit, Number>,
    counters: BTreeMap<Lit, Counter>,
    /// Cheaper costs are left for later, so that the first cores are worth much.
    threshold: Number,
}

impl Cores {
    pub fn new(search: &mut Search) -> Self {
        let (paid, costs) = search.objective.costs();
        let costs: BTreeMap<Lit, Number> = costs.collect();
        let threshold = &costs.values().max().cloned().unwrap_or_default() / &Number::from(2);
        search.raise(paid.clone());
        Self { paid, costs, counters: BTreeMap::new(), threshold }
    }

    /// Makes one check; `Some` once the best solution is proved optimal.
    pub fn step(&mut self, search: &mut Search, steps: u32) -> Result<Option<()>, Stopped> {
        if search.upper() == self.paid {
            self.costs.keys().for_each(|&lit| search.oracle.add_clause(&[!lit]));
            return Ok(Some(()));
        }
        let avoided: Vec<Lit> = self
            .costs
            .iter()
            .filter(|(_, cost)| **cost >= self.threshold)
            .map(|(lit, _)| !*lit)
            .collect();
        if search.oracle.check_within(&avoided, Some(steps))? {
            search.take_solution()?;
            let next = self.costs.values().filter(|cost| **cost < self.threshold).max();
            self.threshold = &next.cloned().unwrap_or_default() / &Number::from(2);
            return Ok(None);
        }
        let core: Rc<[Lit]> = search.oracle.core(&avoided).into_iter().map(|lit| !lit).collect();
        let cheapest = core.iter().map(|lit| &self.costs[lit]).min().ok_or(Stopped)?.clone();
        self.paid += &cheapest;
        search.raise(self.paid.clone());
        for &lit in core.iter() {
            self.charge(Some(lit), &-&cheapest);
            if let Some((lits, count, next)) = self.counters.get(&lit).cloned() {
                let next = next.or_else(|| self.more_than(search, &lits, count + 1));
                self.counters.insert(lit, (lits, count, next));
                self.charge(next, &cheapest);
            }
        }
        let several = self.more_than(search, &core, 1);
        self.charge(several, &cheapest);
        search.oracle.add_clause(&core);
        Ok(None)
    }

    fn charge(&mut self, lit: Option<Lit>, amount: &Number) {
        let Some(lit) = lit else { return };
        let cost = &self.costs.remove(&lit).unwrap_or_default() + amount;
        self.costs.extend((!cost.is_zero()).then_some((lit, cost)));
    }

    /// A literal that holds if more than `count` of the literals do; `None` if they are too few.
    fn more_than(&mut self, search: &mut Search, lits: &Rc<[Lit]>, count: usize) -> Option<Lit> {
        (count < lits.len()).then(|| {
            let row = Row {
                terms: lits.iter().map(|&lit| (lit, Number::ONE)).collect(),
                bound: Number::from(count as i64),
            };
            let lit = !search.oracle.guard(&search.oracle.terms.row(&row));
            self.counters.insert(lit, (lits.clone(), count, None));
            lit
        })
    }
}
