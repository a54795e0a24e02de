//! The infimum of an objective with the Booleans, and so the sides of all comparisons, held fixed.

use std::collections::BTreeMap;

use z3::ast::Real;

use super::Search;
use super::encode::{constant, number, total};
use super::oracle::{run, solver};
use crate::engine::Stopped;
use crate::lower::{Gate, Linear, Lit, Var};
use crate::model::Sort;
use crate::number::Number;

/// The infimum among the solutions like the best; `None` if the objective falls without end.
pub fn infimum(search: &Search) -> Result<Option<Number>, Stopped> {
    let sorts = &search.oracle.problem.sorts;
    if search.oracle.is_boolean(search.objective) {
        return Ok(Some(search.upper()));
    }
    // A direction that has no end for reals can be scaled to keep integers whole.
    if sorts.contains(&Sort::Int) && minimum(search, |var| sorts[var] != Sort::Bool)?.is_none() {
        return Ok(None);
    }
    minimum(search, |var| sorts[var] == Sort::Real)
}

/// Minimizes over the closure of the polyhedron, in which only some variables move.
///
/// By duality, a point is optimal exactly when multipliers of the rows prove its value to be a
/// bound, and there are none if there is no bound. So one check is enough.
fn minimum(search: &Search, moves: impl Fn(Var) -> bool) -> Result<Option<Number>, Stopped> {
    let Search { oracle, objective, held, best: solution, .. } = search;
    let fixed = |sum: &Linear| {
        let terms = sum.terms.iter().map(|(var, factor)| match moves(*var) {
            true => (Lit::of(*var), factor.clone()),
            false => (Lit::TRUE, factor * &solution[*var]),
        });
        Linear::new(sum.constant.clone(), terms)
    };
    let (mut rows, minus) = (Vec::from_iter(held.iter().map(fixed)), Number::from(-1));
    for gate in &oracle.problem.gates {
        match gate {
            Gate::Compare { out, sum, .. } if out.holds(solution) => rows.push(fixed(sum)),
            Gate::Compare { sum, .. } => rows.push(fixed(sum).times(&minus)),
            Gate::Choice { out, condition, branches } => {
                let gap =
                    fixed(&branches[usize::from(!condition.holds(solution))].minus(&(*out).into()));
                rows.extend([gap.times(&minus), gap]);
            }
            Gate::And { .. } | Gate::AtMost { .. } => {}
        }
    }
    let (solver, zero, objective) = (solver("QF_LRA"), constant(&Number::ZERO), fixed(objective));
    let mut columns: BTreeMap<Var, Vec<Real>> =
        objective.terms.iter().map(|(var, factor)| (*var, vec![constant(factor)])).collect();
    let mut bound = vec![constant(&objective.constant)];
    for row in rows.iter().filter(|row| !row.terms.is_empty()) {
        let multiplier = Real::fresh_const("y");
        solver.assert(multiplier.ge(&zero));
        solver.assert(relaxed(row).le(&zero));
        bound.push(constant(&row.constant) * &multiplier);
        row.terms.iter().for_each(|(var, factor)| {
            columns.entry(*var).or_default().push(constant(factor) * &multiplier)
        });
    }
    columns.values().for_each(|column| solver.assert(total(column).eq(&zero)));
    let bound = total(&bound);
    solver.assert(bound.eq(relaxed(&objective)));
    if !run(&solver, &[], &oracle.budget)? {
        return Ok(None);
    }
    solver.get_model().and_then(|model| number(&model.eval(&bound, true)?)).map(Some).ok_or(Stopped)
}

/// A sum in which every variable is a real.
fn relaxed(sum: &Linear) -> Real {
    let terms =
        sum.terms.iter().map(|(var, factor)| constant(factor) * Real::new_const(format!("x{var}")));
    total(&terms.chain([constant(&sum.constant)]).collect::<Vec<_>>())
}
