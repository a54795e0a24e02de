//! The OLL algorithm (Morgado, Dodaro and Marques-Silva, *Core-guided MaxSAT with soft cardinality
//! constraints*), on any oracle.
//!
//! It assumes that no cost is paid. Each unsatisfiable core is a set of costs that cannot all be
//! avoided: its cheapest is paid, and a counter charges as much for paying more than one of them.
//!
//! Invariant: every solution's value is `paid`, plus the costs of its literals, plus what counters have
//! yet to charge. So `paid` is a lower bound, and a solution that avoids every cost is optimal.
//!
//! It has the usual refinements: stratification, weight-aware core extraction, hardening, and the
//! minimization and exhaustion of cores.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

use crate::engine::bounds::Bounds;
use crate::engine::oracle::Oracle;
use crate::engine::verdict::Stop;
use crate::lower::Lit;
use crate::number::Number;

/// Minimizing one core may take the steps of this many checks.
const CHECKS_PER_CORE: u64 = 30;

/// The state of the search for the least value of a sum of Booleans.
pub struct Oll {
    /// What is paid whatever happens.
    paid: Number,
    /// What each literal costs beyond that.
    costs: BTreeMap<Lit, Number>,
    /// The meaning of each literal that a counter gave.
    counts: BTreeMap<Lit, Count>,
    /// Weight-aware core extraction: these charges wait until a round finds no further core.
    waiting: Vec<Charge>,
    /// Stratification: cheaper costs are left for later, so that the first cores are worth much.
    threshold: Number,
    /// The steps for a check that only improves a core; `None` where checks are too slow for that.
    polishing: Option<u64>,
    is_done: bool,
}

/// "More than `count` of these literals hold."
#[derive(Clone)]
struct Count {
    lits: Rc<[Lit]>,
    count: usize,
}

struct Charge {
    when: Count,
    amount: Number,
}

impl Oll {
    /// Starts on the objective of `bounds`, and gives it its first lower bound.
    pub fn new(bounds: &mut Bounds, polishing: Option<u64>) -> Self {
        let (paid, costs) = bounds.objective.costs();
        let costs: BTreeMap<Lit, Number> = costs.collect();
        bounds.raise(paid.clone());
        Self {
            paid,
            threshold: half_of_greatest(costs.values()),
            costs,
            counts: BTreeMap::new(),
            waiting: Vec::new(),
            polishing,
            is_done: false,
        }
    }

    /// Whether the best solution is proved optimal. The oracle then has exactly the optimal ones.
    pub fn is_done(&self) -> bool {
        self.is_done
    }

    /// Finds one core or one solution. After an error, it can be called again.
    pub fn step(
        &mut self,
        oracle: &mut impl Oracle,
        bounds: &mut Bounds,
        steps: Option<u64>,
    ) -> Result<(), Stop> {
        self.harden(&(&bounds.upper - &self.paid), oracle);
        if bounds.upper == self.paid && self.waiting.is_empty() {
            self.is_done = true;
            return Ok(());
        }
        let assumed = self.assumptions();
        if oracle.check_within(&assumed, steps)? {
            bounds.offer(oracle.values()?);
            self.end_round(oracle);
        } else {
            let core = self.minimized(oracle.core(&assumed), oracle, bounds);
            self.relax(&core, oracle);
        }
        bounds.raise(self.paid.clone());
        Ok(())
    }

    /// That no cost from the threshold up is paid, dearest first.
    fn assumptions(&self) -> Vec<Lit> {
        let mut dear =
            Vec::from_iter(self.costs.iter().filter(|(_, cost)| **cost >= self.threshold));
        dear.sort_by_key(|(_, cost)| Reverse(*cost));
        dear.into_iter().map(|(lit, _)| !*lit).collect()
    }

    /// No core is left, so the waiting charges apply; or if there is none, cheaper costs count too.
    fn end_round(&mut self, oracle: &mut impl Oracle) {
        if self.waiting.is_empty() {
            let cheaper = self.costs.values().filter(|cost| **cost < self.threshold);
            self.threshold = half_of_greatest(cheaper);
        }
        for charge in std::mem::take(&mut self.waiting) {
            self.apply(charge, oracle);
        }
    }

    /// Core minimization: drops each assumption, cheapest first, that a short check shows is not needed.
    fn minimized(
        &self,
        mut core: Vec<Lit>,
        oracle: &mut impl Oracle,
        bounds: &mut Bounds,
    ) -> Vec<Lit> {
        let Some(polishing) = self.polishing else { return core };
        let last_step = oracle.steps() + CHECKS_PER_CORE * polishing;
        // The first `needed` have been tried.
        let mut needed = 0;
        while needed < core.len() && core.len() > 1 && oracle.steps() < last_step {
            let others = &core[..core.len() - 1];
            let answer = oracle.check_within(others, self.polishing);
            if answer == Ok(false) {
                let smaller = oracle.core(others);
                needed = core[..needed].iter().filter(|lit| smaller.contains(lit)).count();
                core = smaller;
                continue;
            }
            if answer == Ok(true)
                && let Ok(values) = oracle.values()
            {
                bounds.offer(values);
            }
            core[needed..].rotate_right(1);
            needed += 1;
        }
        core
    }

    /// Pays for one cost of a core, and leaves the charge for any further one waiting.
    fn relax(&mut self, core: &[Lit], oracle: &mut impl Oracle) {
        let mut lits = Vec::from_iter(core.iter().map(|&lit| !lit));
        // Variables that are near in number tend to be related, and so to share a counter's branch well.
        lits.sort_unstable();
        let lits: Rc<[Lit]> = lits.into();
        let cheapest = lits.iter().map(|lit| &self.costs[lit]).min();
        let amount = cheapest.expect("the oracle has lost the best solution").clone();
        self.paid += &amount;
        for &lit in lits.iter() {
            self.add_cost(lit, &-&amount);
            if let Some(Count { lits, count }) = self.counts.get(&lit).cloned() {
                let when = Count { lits, count: count + 1 };
                self.waiting.push(Charge { when, amount: amount.clone() });
            }
        }
        oracle.add_clause(&lits);
        self.waiting.push(Charge { when: Count { lits, count: 1 }, amount });
    }

    /// Puts a charge on its counter's literal. Core exhaustion pays it at once while it cannot be avoided.
    fn apply(&mut self, Charge { mut when, amount }: Charge, oracle: &mut impl Oracle) {
        let exhausts = when.count == 1 && self.polishing.is_some();
        while when.count < when.lits.len() {
            let lit = oracle.more_than(&when.lits, when.count);
            if !exhausts || oracle.check_within(&[!lit], self.polishing) != Ok(false) {
                self.add_cost(lit, &amount);
                self.counts.insert(lit, when);
                return;
            }
            oracle.add_clause(&[lit]);
            self.paid += &amount;
            when.count += 1;
        }
    }

    /// Hardening: a cost above the gap is paid by no optimal solution, so it is forbidden.
    fn harden(&mut self, gap: &Number, oracle: &mut impl Oracle) {
        for (lit, _) in self.costs.extract_if(.., |_, cost| *cost > *gap) {
            oracle.add_clause(&[!lit]);
        }
    }

    fn add_cost(&mut self, lit: Lit, amount: &Number) {
        let cost = &self.costs.remove(&lit).unwrap_or_default() + amount;
        if !cost.is_zero() {
            self.costs.insert(lit, cost);
        }
    }
}

fn half_of_greatest<'a>(costs: impl Iterator<Item = &'a Number>) -> Number {
    costs.max().map_or(Number::ZERO, |greatest| greatest / &Number::from(2))
}
