//! Small problems whose optima are plain to see, for the unit tests of the methods.

use super::presolve::Part;
use super::strategy::METHODS;
use super::{Budget, Engine, Solver, Verdict};
use crate::lower::{Gate, Linear, Lit, Problem, Row};
use crate::model::Sort;
use crate::number::Number;

/// A whole number.
pub fn number(value: i64) -> Number {
    Number::from(value)
}

/// The variables from 1 up, each times its factor.
pub fn weighted(factors: &[i64]) -> Linear {
    Linear::new(Number::ZERO, (1..).map(Lit::of).zip(factors.iter().copied().map(number)))
}

/// Free Booleans with these costs.
pub fn choices(costs: &[i64]) -> Part {
    let problem = Problem { sorts: vec![Sort::Bool; costs.len() + 1], gates: Vec::new() };
    Part { problem, objectives: vec![weighted(costs)], vars: (0..=costs.len()).collect() }
}

/// The constraint that one of these holds.
pub fn clause(lits: &[Lit]) -> Gate {
    Gate::And { out: Lit::FALSE, inputs: lits.iter().map(|&lit| !lit).collect() }
}

/// The cheapest corners of a polygon that touch all its sides.
pub fn cycle_cover(costs: &[i64]) -> Part {
    let mut part = choices(costs);
    for corner in 1..=costs.len() {
        part.problem.gates.push(clause(&[Lit::of(corner), Lit::of(corner % costs.len() + 1)]));
    }
    part
}

/// A vertex cover where every two corners are joined, so that at most one is left out.
pub fn clique_cover(costs: &[i64]) -> Part {
    let mut part = choices(costs);
    for corner in 1..=costs.len() {
        for other in 1..corner {
            part.problem.gates.push(clause(&[Lit::of(corner), Lit::of(other)]));
        }
    }
    part
}

/// The items that gain most within a capacity. The objective is the gain, negated.
pub fn knapsack(gains: &[i64], weights: &[i64], capacity: i64) -> Part {
    let mut part = choices(&Vec::from_iter(gains.iter().map(|gain| -gain)));
    let row = Row::new(&weighted(weights).over(&number(capacity)), false);
    part.problem.gates.push(Gate::AtMost { out: Lit::TRUE, row: Box::new(row) });
    part
}

/// A solver that has only the methods of these names.
pub fn solver_with(names: &[&str]) -> Solver {
    let method = |name: &&str| *METHODS.iter().find(|method| method.name == *name).unwrap();
    Solver {
        methods: names.iter().map(method).collect(),
        ..Solver::new(Engine::Auto, Budget::default())
    }
}

/// The value of each objective, which must be proved optimal.
pub fn optimum(solver: &Solver, part: &Part) -> Vec<i64> {
    let verdict = solver.solve(part.query());
    let Verdict::Optimal(solution) = verdict else { panic!("{verdict}") };
    part.query().scores(&solution.values).iter().map(|score| score.to_i64().unwrap()).collect()
}
