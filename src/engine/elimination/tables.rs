//! Builds the tables, over any commutative semiring: least costs, or counts.
//!
//! Invariant: the table that a step leaves holds, for each state of its neighbours, the `either` over
//! all states of the variables eliminated into it of the `both` of their gates and their own values.

use smallvec::SmallVec;

use super::order::{Order, Scope, fits_table};
use crate::engine::budget::Budget;
use crate::engine::verdict::Stop;
use crate::lower::{Gate, Lit, Problem, Row, Var};
use crate::number::Number;

/// A table with more entries than this takes long enough to look at the clock.
pub const LARGE_TABLE: usize = 1 << 12;

/// What a table holds: a summary of a set of partial solutions. `both` must distribute over `either`.
pub trait Semiring: Clone {
    /// One solution that costs nothing; it changes nothing in `both`.
    fn free() -> Self;

    /// No solution; it changes nothing in `either`.
    fn impossible() -> Self;

    /// Every combination of solutions for two disjoint sets of variables.
    fn both(&self, other: &Self) -> Self;

    /// The solutions of two alternatives together.
    fn either(&self, other: &Self) -> Self;
}

/// An entry for each state of some variables: bit `i` of an index is the state of `scope[i]`.
pub struct Factor {
    pub scope: Scope,
    /// Where it starts in `Tables::entries`.
    start: usize,
    /// The step that left it; `None` for a gate's.
    pub from: Option<usize>,
}

/// All that elimination in one order has computed.
pub struct Tables<S> {
    pub order: Order,
    /// For each variable, what its being false, and true, is worth.
    pub own: Vec<[S; 2]>,
    /// For each step, the factors that it takes up.
    pub buckets: Vec<SmallVec<[Factor; 2]>>,
    /// What steps left on variables that stay, or on none.
    pub leftovers: Vec<Factor>,
    entries: Vec<S>,
}

impl<S: Semiring> Tables<S> {
    /// Puts each gate in the bucket of its first variable, and then eliminates step by step.
    pub fn new(
        problem: &Problem,
        own: Vec<[S; 2]>,
        order: Order,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let buckets = order.steps.iter().map(|_| SmallVec::new()).collect();
        let left_by_steps: usize = order.steps.iter().map(|step| 1 << (step.len() - 1)).sum();
        let entries = Vec::with_capacity(left_by_steps + 8 * problem.gates.len());
        let mut tables = Self { order, own, buckets, leftovers: Vec::new(), entries };
        for gate in problem.gates.iter().filter(|gate| fits_table(gate)) {
            tables.add_gate(gate);
        }
        let mut joint = Vec::new();
        for step in 0..tables.order.steps.len() {
            tables.joint(step, &mut joint);
            if joint.len() > LARGE_TABLE {
                budget.check()?;
            }
            let scope = tables.order.steps[step][1..].into();
            let message = Factor { scope, start: tables.entries.len(), from: Some(step) };
            tables.entries.extend(joint.chunks_exact(2).map(|pair| pair[0].either(&pair[1])));
            match tables.order.first_step(&message.scope) {
                Some(next) => tables.buckets[next].push(message),
                None => tables.leftovers.push(message),
            }
        }
        Ok(tables)
    }

    /// A factor's table.
    pub fn entries(&self, factor: &Factor) -> &[S] {
        &self.entries[factor.start..][..1 << factor.scope.len()]
    }

    /// With every variable eliminated: the summary of all solutions.
    pub fn total(&self) -> S {
        self.leftovers.iter().fold(S::free(), |all, factor| all.both(&self.entries[factor.start]))
    }

    /// A step's factors together, for each state of its variable and its neighbours.
    pub fn joint(&self, step: usize, joint: &mut Vec<S>) {
        let vars = &self.order.steps[step];
        joint.clear();
        joint.extend(self.own[vars[0]].iter().cycle().take(1 << vars.len()).cloned());
        for factor in &self.buckets[step] {
            let entries = self.entries(factor);
            for (all, index) in joint.iter_mut().zip(projection(vars, &factor.scope)) {
                *all = all.both(&entries[index]);
            }
        }
    }

    /// What a step's variable being false, and true, is worth, given the states of its neighbours.
    pub fn options(&self, step: usize, state: impl Fn(Var) -> bool) -> [S; 2] {
        let var = self.order.steps[step][0];
        [false, true].map(|option| {
            let state = |other| if other == var { option } else { state(other) };
            let mut all = self.own[var][usize::from(option)].clone();
            for factor in &self.buckets[step] {
                all = all.both(&self.entries[factor.start + index(&factor.scope, state)]);
            }
            all
        })
    }

    fn add_gate(&mut self, gate: &Gate) {
        let scope = gate.scope();
        let Some(step) = self.order.first_step(&scope) else { return };
        let start = self.entries.len();
        let out = Pattern::of(&[gate.out()], &scope);
        let entry = |index: usize, holds: bool| {
            if out.matches(index) == holds { S::free() } else { S::impossible() }
        };
        match gate {
            Gate::And { inputs, .. } => {
                let all = Pattern::of(inputs, &scope);
                self.entries
                    .extend((0..1 << scope.len()).map(|index| entry(index, all.matches(index))));
            }
            Gate::AtMost { row, .. } => {
                let excesses = excesses(row, &scope).into_iter().enumerate();
                self.entries
                    .extend(excesses.map(|(index, excess)| entry(index, !excess.is_positive())));
            }
            Gate::Compare { .. } | Gate::Choice { .. } => return,
        }
        self.buckets[step].push(Factor { scope, start, from: None });
    }
}

/// A conjunction of literals, as the bits that an index must have set, and clear.
struct Pattern {
    ones: usize,
    zeros: usize,
}

impl Pattern {
    /// The bit of the constant "true", which no index is as large as.
    const CONSTANT: usize = 1 << (usize::BITS - 1);

    fn of(lits: &[Lit], scope: &[Var]) -> Self {
        let mut pattern = Self { ones: 0, zeros: 0 };
        for lit in lits {
            let bit = scope.binary_search(&lit.var()).map_or(Self::CONSTANT, |bit| 1 << bit);
            if lit.is_positive() { pattern.ones |= bit } else { pattern.zeros |= bit }
        }
        pattern
    }

    fn matches(&self, index: usize) -> bool {
        let states = index | Self::CONSTANT;
        states & self.ones == self.ones && states & self.zeros == 0
    }
}

/// For each state of the scope, by how much the row's sum is over its bound.
fn excesses(row: &Row, scope: &[Var]) -> Vec<Number> {
    let sum = row.linear();
    let mut excesses = vec![sum.constant.clone()];
    for var in scope {
        let term = sum.terms.iter().find(|(other, _)| other == var);
        let factor = term.map_or(Number::ZERO, |(_, factor)| factor.clone());
        for index in 0..excesses.len() {
            excesses.push(&excesses[index] + &factor);
        }
    }
    excesses
}

/// The index, in a table over `scope`, of the given states.
pub fn index(scope: &[Var], state: impl Fn(Var) -> bool) -> usize {
    scope.iter().rev().fold(0, |index, &var| index << 1 | usize::from(state(var)))
}

/// For each index of a table over `vars` in turn, the index in a table over `scope`, a subset.
pub fn projection(vars: &[Var], scope: &[Var]) -> impl Iterator<Item = usize> + use<> {
    // Counting up flips a run of low bits, and so the same bits of the smaller index.
    let mut flips = [0u32; 32];
    let mut flipped = 0;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::cycle_cover;

    #[derive(Clone, Debug, PartialEq)]
    struct Count(u32);

    impl Semiring for Count {
        fn free() -> Self {
            Self(1)
        }
        fn impossible() -> Self {
            Self(0)
        }
        fn both(&self, other: &Self) -> Self {
            Self(self.0 * other.0)
        }
        fn either(&self, other: &Self) -> Self {
            Self(self.0 + other.0)
        }
    }

    /// The summary of all covers of a cycle whose corners, when taken, are worth these.
    fn covers<S: Semiring>(corners: Vec<S>) -> S {
        let problem = cycle_cover(&vec![0; corners.len()]).problem;
        let own = [S::free()].into_iter().chain(corners).map(|taken| [S::free(), taken]).collect();
        let order = Order::new(&problem, 2, usize::MAX);
        Tables::new(&problem, own, order, &Budget::default()).unwrap().total()
    }

    #[test]
    fn the_covers_of_a_cycle_are_counted_by_a_lucas_number() {
        assert_eq!(covers(vec![Count(1); 10]), Count(123));
    }

    #[test]
    fn a_projection_picks_its_bits() {
        assert_eq!(Vec::from_iter(projection(&[7, 8, 9], &[9, 7])), [0, 2, 0, 2, 1, 3, 1, 3]);
    }
}
