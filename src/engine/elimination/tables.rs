//! Builds the tables, and reads optimal solutions from them.

use dashu_int::UBig;
use smallvec::SmallVec;

use super::Eliminated;
use super::cost::{Cost, Packing};
use super::order::{Order, Scope, fits_table};
use crate::engine::parts::Part;
use crate::engine::{Budget, Price, Simplified, Stopped};
use crate::lower::{Gate, Linear, Lit, Problem, Var};
use crate::number::Number;

/// A cost for each state of some variables: bit `i` of an index is the state of `scope[i]`.
pub struct Factor {
    pub scope: Scope,
    /// Where its costs start in `Tables::entries`.
    pub start: usize,
    /// The step that left it; `None` for a gate's.
    pub from: Option<usize>,
}

pub struct Tables<C> {
    pub order: Order,
    pub packing: Packing,
    /// For each variable, the cost of its being false, and true.
    pub own: Vec<[C; 2]>,
    /// For each step, the factors that it takes up.
    pub buckets: Vec<SmallVec<[Factor; 2]>>,
    /// What steps left on variables that stay, or on none.
    pub leftovers: Vec<Factor>,
    pub entries: Vec<C>,
}

impl<C: Cost> Tables<C> {
    pub fn new(
        problem: &Problem,
        objectives: &[Linear],
        packing: Packing,
        order: Order,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let mut own = vec![[C::ZERO, C::ZERO]; problem.sorts.len()];
        for (level, objective) in objectives.iter().enumerate() {
            for (lit, amount) in objective.costs().1 {
                let cost = &mut own[lit.var()][usize::from(lit.is_positive())];
                *cost = cost.plus(&C::from_number(&packing.pack(level, &amount)));
            }
        }
        let buckets = order.steps.iter().map(|_| SmallVec::new()).collect();
        let entries = Vec::with_capacity(
            order.steps.iter().map(|step| 1 << (step.len() - 1)).sum::<usize>()
                + 8 * problem.gates.len(),
        );
        let mut tables = Self { order, packing, own, buckets, leftovers: Vec::new(), entries };
        problem.gates.iter().filter(|gate| fits_table(gate)).for_each(|gate| tables.add_gate(gate));

        let mut joint = Vec::new();
        for step in 0..tables.order.steps.len() {
            tables.joint(step, &mut joint);
            if joint.len() > 1 << 12 {
                budget.check()?;
            }
            let message = Factor {
                scope: tables.order.steps[step][1..].into(),
                start: tables.entries.len(),
                from: Some(step),
            };
            tables
                .entries
                .extend(joint.chunks_exact(2).map(|pair| (&pair[0]).min(&pair[1]).clone()));
            match tables.order.first_step(&message.scope) {
                Some(next) => tables.buckets[next].push(message),
                None => tables.leftovers.push(message),
            }
        }
        Ok(tables)
    }

    fn add_gate(&mut self, gate: &Gate) {
        let scope = gate.scope();
        let Some(step) = self.order.first_step(&scope) else { return };
        // The constant "true" is the bit above the others, and is always set.
        let bit = |lit: Lit| 1usize << scope.binary_search(&lit.var()).unwrap_or(scope.len());
        let (size, out, start) = (1 << scope.len(), gate.out(), self.entries.len());
        let out_bit = bit(out);
        let cost = |index: usize, holds: bool| {
            if (((index | size) & out_bit != 0) == out.is_positive()) == holds {
                C::ZERO
            } else {
                C::IMPOSSIBLE
            }
        };
        match gate {
            Gate::And { inputs, .. } => {
                let mask = |state| {
                    inputs
                        .iter()
                        .filter(|lit| lit.is_positive() == state)
                        .fold(0, |mask, &lit| mask | bit(lit))
                };
                let (ones, zeros) = (mask(true), mask(false));
                self.entries.extend((0..size).map(|index| {
                    cost(index, (index | size) & ones == ones && (index | size) & zeros == 0)
                }));
            }
            Gate::AtMost { row, .. } => {
                let sum = row.linear();
                let mut sums = vec![sum.constant.clone()];
                for var in &scope {
                    let factor = sum
                        .terms
                        .iter()
                        .find(|term| term.0 == *var)
                        .map_or(Number::ZERO, |term| term.1.clone());
                    (0..sums.len()).for_each(|index| sums.push(&sums[index] + &factor));
                }
                self.entries.extend(
                    sums.iter().enumerate().map(|(index, sum)| cost(index, !sum.is_positive())),
                );
            }
            Gate::Compare { .. } | Gate::Choice { .. } => return,
        }
        self.buckets[step].push(Factor { scope, start, from: None });
    }

    pub fn costs(&self, factor: &Factor) -> &[C] {
        &self.entries[factor.start..][..1 << factor.scope.len()]
    }

    /// The sum of a step's factors, for each state of its variable and its neighbours.
    pub fn joint(&self, step: usize, joint: &mut Vec<C>) {
        let vars = &self.order.steps[step];
        joint.clear();
        joint.extend(self.own[vars[0]].iter().cycle().take(1 << vars.len()).cloned());
        for factor in &self.buckets[step] {
            let costs = self.costs(factor);
            joint
                .iter_mut()
                .zip(projection(vars, &factor.scope))
                .for_each(|(sum, index)| *sum = sum.plus(&costs[index]));
        }
    }

    /// The cost of a step's variable being false, and true, given the states of its neighbours.
    pub fn options(&self, step: usize, state: impl Fn(Var) -> bool) -> [C; 2] {
        let var = self.order.steps[step][0];
        [false, true].map(|option| {
            let state = |other| if other == var { option } else { state(other) };
            let costs = self.buckets[step]
                .iter()
                .map(|factor| &self.entries[factor.start + index(&factor.scope, state)]);
            costs.fold(self.own[var][usize::from(option)].clone(), |sum, cost| sum.plus(cost))
        })
    }

    /// Gives the variables of the first steps their best states, false where both are as good.
    fn descend(&self, steps: usize, states: &mut [bool]) {
        for step in (0..steps).rev() {
            let [off, on] = self.options(step, |var| states[var]);
            states[self.order.steps[step][0]] = on < off;
        }
    }
}

impl<C: Cost> Eliminated for Tables<C> {
    fn best(&self) -> Option<Vec<bool>> {
        if self.leftovers.iter().any(|factor| self.entries[factor.start] == C::IMPOSSIBLE) {
            return None;
        }
        let mut states = vec![true; self.own.len()];
        self.descend(self.buckets.len(), &mut states);
        Some(states)
    }

    fn advance(&self, states: &mut [bool]) -> bool {
        let untried = (0..self.buckets.len()).find(|&step| {
            let [off, on] = self.options(step, |var| states[var]);
            off == on && !states[self.order.steps[step][0]]
        });
        if let Some(step) = untried {
            states[self.order.steps[step][0]] = true;
        }
        self.descend(untried.unwrap_or(self.buckets.len()), states);
        untried.is_some()
    }

    fn count(&self) -> Option<UBig> {
        super::count::count(self)
    }

    fn prices(&self, budget: &Budget) -> Result<Vec<[Price; 2]>, Stopped> {
        super::prices::prices(self, budget)
    }

    fn core(&self, part: &Part) -> Option<Simplified> {
        super::fringe::core(self, part)
    }

    fn extend(&self, values: &mut [Number]) {
        let mut states: Vec<bool> = values.iter().map(|value| !value.is_zero()).collect();
        self.descend(self.buckets.len(), &mut states);
        self.order.steps.iter().for_each(|step| values[step[0]] = states[step[0]].into());
    }
}

/// The index, in a table over `scope`, of the given states.
pub fn index(scope: &[Var], state: impl Fn(Var) -> bool) -> usize {
    scope.iter().rev().fold(0, |index, &var| index << 1 | usize::from(state(var)))
}

/// For each index of a table over `vars` in turn, the index in a table over `scope`, a subset.
pub fn projection(vars: &[Var], scope: &[Var]) -> impl Iterator<Item = usize> + use<> {
    // Counting up flips a run of low bits, and so the same bits of the smaller index.
    let (mut flips, mut flipped) = ([0u32; 32], 0);
    for (flip, var) in flips.iter_mut().zip(vars) {
        flipped |= scope.iter().position(|other| other == var).map_or(0, |bit| 1 << bit);
        *flip = flipped;
    }
    let mut current = 0;
    (0..1u32 << vars.len()).map(move |count| {
        let index = current;
        current ^= flips[count.trailing_ones() as usize % 32];
        index as usize
    })
}
