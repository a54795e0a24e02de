//! Eliminates the narrow fringe of a wide part, and writes the tables that it leaves as gates.

use super::cost::Cost;
use super::order::Order;
use super::tables::{Factor, Tables};
use crate::engine::Simplified;
use crate::engine::parts::Part;
use crate::lower::{Circuit, Gate, Linear, Lit, Lits, Problem};
use crate::number::Number;

/// The order that leaves the smallest core.
///
/// A table on two variables is as tight for a linear relaxation as what it replaces. Wider ones
/// are not, so they are left only where numbers make the core Z3's.
pub fn order(problem: &Problem, widest: usize, entries: usize) -> Order {
    let widths: &[usize] = if problem.is_boolean() { &[2] } else { &[2, 4, 6, 8, 12] };
    let orders = widths.iter().map(|&width| Order::new(problem, width.min(widest), entries));
    let size = |order: &Order| {
        let tables = order.steps.iter().filter(|step| order.first_step(&step[1..]).is_none());
        let gates = problem.gates.iter().filter(|gate| order.first_step(&gate.scope()).is_none());
        tables.map(|step| 1 << (step.len() - 1)).sum::<usize>() + 4 * gates.count()
    };
    orders.min_by_key(size).expect("there is a width to try")
}

pub fn core<C: Cost>(tables: &Tables<C>, part: &Part) -> Option<Simplified> {
    let order = &tables.order;
    let stays = |lit: Lit| order.first_step(&[lit.var()]).is_none();
    let gates = part.problem.gates.iter().filter(|gate| order.first_step(&gate.scope()).is_none());
    let mut circuit = Circuit::from(Problem {
        sorts: part.problem.sorts.clone(),
        gates: gates.cloned().collect(),
    });

    // The tables count each eliminated variable's cost from its cheaper state.
    let own_terms = |objective: &Linear| {
        let terms = objective
            .lits(&Number::ONE)
            .filter(|(lit, factor)| stays(*lit) || factor.is_negative());
        terms.map(|(lit, factor)| (if stays(lit) { lit } else { Lit::TRUE }, factor)).collect()
    };
    let mut terms: Vec<Vec<(Lit, Number)>> = part.objectives.iter().map(own_terms).collect();
    for factor in &tables.leftovers {
        let mut amounts: Vec<_> =
            tables.costs(factor).iter().map(|cost| tables.packing.unpack(cost)).collect();
        for inputs in impossible_cubes(factor, &amounts) {
            if inputs.is_empty() {
                return None;
            }
            circuit.problem.gates.push(Gate::And { out: Lit::FALSE, inputs });
        }
        to_polynomial(&mut amounts);
        for (index, factors) in amounts.into_iter().enumerate() {
            if let Some(factors) = factors.filter(|factors| !factors.iter().all(Number::is_zero)) {
                let product = circuit.and(cube(factor, index, index));
                terms
                    .iter_mut()
                    .zip(factors)
                    .for_each(|(terms, factor)| terms.push((product, factor)));
            }
        }
    }
    let vars = 0..circuit.problem.sorts.len();
    Some(Simplified {
        objectives: terms.into_iter().map(|terms| Linear::new(Number::ZERO, terms)).collect(),
        live: vars
            .clone()
            .map(|var| var > 0 && order.positions.get(var).is_none_or(|&step| step == usize::MAX))
            .collect(),
        stand_ins: vars.map(Lit::of).collect(),
        problem: circuit.problem,
    })
}

/// The literals that say that the variables in `mask` have their states in `index`.
fn cube(factor: &Factor, index: usize, mask: usize) -> Lits {
    let bits = factor.scope.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1);
    bits.map(|(bit, &var)| Lit::of(var).is(index >> bit & 1 == 1)).collect()
}

/// Conjunctions, each as short as it can be made, that cover the impossible entries.
fn impossible_cubes(factor: &Factor, amounts: &[Option<Vec<Number>>]) -> Vec<Lits> {
    let possible: Vec<usize> =
        (0..amounts.len()).filter(|&index| amounts[index].is_some()).collect();
    let mut cubes: Vec<(usize, usize)> = Vec::new();
    for index in (0..amounts.len()).filter(|&index| amounts[index].is_none()) {
        if !cubes.iter().any(|(other, mask)| (index ^ other) & mask == 0) {
            let shrink = |mask: usize, bit: usize| {
                let smaller = mask & !(1 << bit);
                if possible.iter().any(|other| (index ^ other) & smaller == 0) {
                    mask
                } else {
                    smaller
                }
            };
            cubes.push((index, (0..factor.scope.len()).fold(amounts.len() - 1, shrink)));
        }
    }
    cubes.into_iter().map(|(index, mask)| cube(factor, index, mask)).collect()
}

/// Turns a table's amounts into the factor of each product of its variables. Impossible entries need none.
fn to_polynomial(amounts: &mut [Option<Vec<Number>>]) {
    for index in 1..amounts.len() {
        let (smaller, [Some(factors), ..]) = amounts.split_at_mut(index) else { continue };
        let subsets =
            std::iter::successors(Some(index), |&subset| Some(subset.checked_sub(1)? & index))
                .skip(1);
        for counted in subsets.filter_map(|subset| smaller[subset].as_ref()) {
            factors
                .iter_mut()
                .zip(counted)
                .for_each(|(factor, counted)| *factor = &*factor - counted);
        }
    }
}
