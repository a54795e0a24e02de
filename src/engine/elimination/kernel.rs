//! The kernel of a wide part: what is left once its narrow fringe is eliminated.
//!
//! The tables that the fringe leaves become clauses, for their impossible entries, and a multilinear
//! polynomial in the objectives, for the others. So the kernel has the part's optimum.

use super::cost::Cost;
use super::order::Order;
use super::packing::Packing;
use super::tables::{Factor, Tables};
use crate::engine::presolve::{Part, Simplified};
use crate::lower::{Circuit, Gate, Linear, Lit, Lits, Problem};
use crate::number::Number;

/// The entries of a table on two variables.
const SMALL_TABLE: usize = 4;

/// For each entry of a table, its amount of each objective; `None` if it is impossible.
type Amounts = [Option<Vec<Number>>];

/// The order that leaves the smallest kernel.
///
/// A table on two variables is as tight for a linear relaxation as what it replaces. Wider ones
/// are not, so they are left only where numbers make the kernel Z3's.
pub fn order(problem: &Problem, widest: usize, entries: usize) -> Order {
    if problem.is_boolean() {
        return Order::new(problem, widest.min(2), entries);
    }
    let orders = [2, 4, 6, 8, 12].map(|width| Order::new(problem, widest.min(width), entries));
    let size = |order: &Order| {
        let tables = order.steps.iter().filter(|step| order.first_step(&step[1..]).is_none());
        let entries: usize = tables.map(|step| 1 << (step.len() - 1)).sum();
        entries + 4 * staying_gates(problem, order).count()
    };
    orders.into_iter().min_by_key(size).expect("there is a width to try")
}

fn staying_gates<'p>(problem: &'p Problem, order: &Order) -> impl Iterator<Item = &'p Gate> {
    problem.gates.iter().filter(|gate| order.first_step(&gate.scope()).is_none())
}

/// It has the part's variables, and new ones after them. `None` if it has no solution.
pub fn kernel<C: Cost>(tables: &Tables<C>, packing: &Packing, part: &Part) -> Option<Simplified> {
    let order = &tables.order;
    let gates = staying_gates(&part.problem, order).cloned().collect();
    let mut circuit = Circuit::from(Problem { sorts: part.problem.sorts.clone(), gates });
    let mut objectives =
        Vec::from_iter(part.objectives.iter().map(|sum| staying_terms(sum, order)));
    for factor in &tables.leftovers {
        let amounts =
            Vec::from_iter(tables.entries(factor).iter().map(|cost| packing.unpack(cost)));
        for cube in impossible_cubes(&amounts) {
            if cube.mask == 0 {
                return None;
            }
            circuit.problem.gates.push(Gate::And { out: Lit::FALSE, inputs: cube.lits(factor) });
        }
        let Polynomial { origin, factors } = Polynomial::lightest(&amounts);
        for (mask, factors) in factors.into_iter().enumerate() {
            if let Some(factors) = factors.filter(|factors| !factors.iter().all(Number::is_zero)) {
                let product = circuit.and(Cube { states: !origin, mask }.lits(factor));
                for (terms, factor) in objectives.iter_mut().zip(factors) {
                    terms.push((product, factor));
                }
            }
        }
    }
    let vars = 0..circuit.problem.sorts.len();
    Some(Simplified {
        objectives: objectives.into_iter().map(|terms| Linear::new(Number::ZERO, terms)).collect(),
        live: vars.clone().map(|var| var > 0 && order.stays(var)).collect(),
        stand_ins: vars.map(Lit::of).collect(),
        problem: circuit.problem,
    })
}

/// The tables count an eliminated variable's cost from its cheaper state, so that state's cost stays.
fn staying_terms(objective: &Linear, order: &Order) -> Vec<(Lit, Number)> {
    let mut terms = Vec::new();
    for (lit, factor) in objective.lits(&Number::ONE) {
        if order.stays(lit.var()) {
            terms.push((lit, factor));
        } else if factor.is_negative() {
            terms.push((Lit::TRUE, factor));
        }
    }
    terms
}

/// The entries of a table that agree with `states` on the bits in `mask`.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Cube {
    states: usize,
    mask: usize,
}

impl Cube {
    fn contains(self, index: usize) -> bool {
        (index ^ self.states) & self.mask == 0
    }

    fn lits(self, factor: &Factor) -> Lits {
        let bits = factor.scope.iter().enumerate().filter(|(bit, _)| self.mask >> bit & 1 == 1);
        bits.map(|(bit, &var)| Lit::of(var).is(self.states >> bit & 1 == 1)).collect()
    }
}

/// Prime implicants that cover the impossible entries.
fn impossible_cubes(amounts: &Amounts) -> Vec<Cube> {
    let (possible, impossible): (Vec<usize>, Vec<usize>) =
        (0..amounts.len()).partition(|&index| amounts[index].is_some());
    let mut cubes: Vec<Cube> = Vec::new();
    for index in impossible {
        if cubes.iter().any(|cube| cube.contains(index)) {
            continue;
        }
        let mut cube = Cube { states: index, mask: amounts.len() - 1 };
        for bit in 0..amounts.len().ilog2() {
            let larger = Cube { mask: cube.mask & !(1 << bit), ..cube };
            if !possible.iter().any(|&other| larger.contains(other)) {
                cube = larger;
            }
        }
        cubes.push(cube);
    }
    cubes
}

/// A table as a sum of products. Each product says that some variables differ from the origin.
#[derive(Debug, PartialEq)]
struct Polynomial {
    origin: usize,
    /// By the mask of a product's variables. One that is an impossible entry needs none.
    factors: Vec<Option<Vec<Number>>>,
}

impl Polynomial {
    /// Terms that cancel one another cost core-guided search dearly: "neither of two" is one product,
    /// where "one, or the other, less both" is three. So a small table tries every origin.
    ///
    /// With an impossible entry, some origin needs no product at all, and keeps a linear relaxation tight.
    fn lightest(amounts: &Amounts) -> Self {
        let origins = if amounts.len() <= SMALL_TABLE { amounts.len() } else { 1 };
        let candidates = (0..origins).map(|origin| Self::around(amounts, origin));
        let rank = |it: &Self| (it.factors[it.factors.len() - 1].is_some(), it.weight());
        candidates.min_by_key(rank).expect("a table has an entry")
    }

    /// The Möbius transform.
    fn around(amounts: &Amounts, origin: usize) -> Self {
        let mut factors =
            Vec::from_iter((0..amounts.len()).map(|mask| amounts[origin ^ mask].clone()));
        for mask in 1..factors.len() {
            let (smaller, [Some(own), ..]) = factors.split_at_mut(mask) else { continue };
            let next_subset = |&subset: &usize| Some(subset.checked_sub(1)? & mask);
            let subsets = std::iter::successors(next_subset(&mask), next_subset);
            for counted in subsets.filter_map(|subset| smaller[subset].as_ref()) {
                for (factor, counted) in own.iter_mut().zip(counted) {
                    *factor = &*factor - counted;
                }
            }
        }
        Self { origin, factors }
    }

    /// The sizes of all its factors but the constant.
    fn weight(&self) -> Number {
        self.factors[1..].iter().flatten().flatten().map(Number::abs).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::number;

    fn table(costs: [Option<i64>; 4]) -> [Option<Vec<Number>>; 4] {
        costs.map(|cost| Some(vec![number(cost?)]))
    }

    #[test]
    fn a_table_becomes_a_polynomial_and_short_clauses() {
        let polynomial = |origin, factors: [i64; 4]| Polynomial {
            origin,
            factors: table(factors.map(Some)).into(),
        };
        assert_eq!(
            Polynomial::around(&table([1, 3, 5, 6].map(Some)), 0),
            polynomial(0, [1, 2, 4, -1])
        );
        assert_eq!(
            Polynomial::lightest(&table([7, 0, 0, 0].map(Some))),
            polynomial(3, [0, 0, 0, 7])
        );
        let cubes = impossible_cubes(&table([Some(1), None, Some(5), None]));
        assert_eq!(cubes, [Cube { states: 1, mask: 1 }]);
    }
}
