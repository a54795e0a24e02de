//! The infimum of an objective with the Booleans, and so the sides of all comparisons, held fixed.
//!
//! By linear programming duality, a point is optimal exactly when multipliers of the rows prove its
//! value to be a bound, and there are none if there is no bound. So one plain check is enough.

use std::collections::BTreeMap;

use z3::ast::Real;

use super::encode::{constant, number, total};
use super::oracle::{Z3Oracle, run, solver};
use crate::engine::verdict::Stop;
use crate::lower::{Gate, Linear, Var};
use crate::model::Sort;
use crate::number::Number;

/// The solutions that agree with one point on every Boolean.
pub struct Polyhedron<'a> {
    pub oracle: &'a Z3Oracle<'a>,
    /// Further rows, each at most zero.
    pub held: &'a [Linear],
    pub point: &'a [Number],
}

impl Polyhedron<'_> {
    /// With integers held fixed too; `None` if the objective falls without end.
    pub fn infimum(&self, objective: &Linear) -> Result<Option<Number>, Stop> {
        let sorts = &self.oracle.problem.sorts;
        if self.oracle.is_boolean(objective) {
            return Ok(Some(objective.value(self.point)));
        }
        // A direction that has no end for reals can be scaled to keep integers whole.
        if sorts.contains(&Sort::Int)
            && self.minimum(objective, |var| sorts[var] != Sort::Bool)?.is_none()
        {
            return Ok(None);
        }
        self.minimum(objective, |var| sorts[var] == Sort::Real)
    }

    /// Minimizes over the closure, in which only some variables move.
    fn minimum(
        &self,
        objective: &Linear,
        moves: impl Fn(Var) -> bool,
    ) -> Result<Option<Number>, Stop> {
        let fixed = |sum: &Linear| sum.with_fixed(|var| !moves(var), self.point);
        let objective = fixed(objective);
        let solver = solver("QF_LRA");
        let zero = constant(&Number::ZERO);
        let mut columns: BTreeMap<Var, Vec<Real>> =
            objective.terms.iter().map(|(var, factor)| (*var, vec![constant(factor)])).collect();
        let mut bound = vec![constant(&objective.constant)];
        for row in self.rows().iter().map(fixed).filter(|row| !row.terms.is_empty()) {
            let multiplier = Real::fresh_const("y");
            solver.assert(multiplier.ge(&zero));
            solver.assert(relaxed(&row).le(&zero));
            bound.push(constant(&row.constant) * &multiplier);
            for (var, factor) in &row.terms {
                columns.entry(*var).or_default().push(constant(factor) * &multiplier);
            }
        }
        for column in columns.values() {
            solver.assert(total(column).eq(&zero));
        }
        let bound = total(&bound);
        solver.assert(bound.eq(relaxed(&objective)));
        if !run(&solver, &[], &self.oracle.budget)? {
            return Ok(None);
        }
        let value = solver.get_model().and_then(|model| number(&model.eval(&bound, true)?));
        value.map(Some).ok_or(Stop::GaveUp)
    }

    /// Sums that are at most zero throughout.
    fn rows(&self) -> Vec<Linear> {
        let minus = Number::from(-1);
        let mut rows = self.held.to_vec();
        for gate in &self.oracle.problem.gates {
            match gate {
                Gate::Compare { out, sum, .. } if out.holds(self.point) => {
                    rows.push((**sum).clone())
                }
                Gate::Compare { sum, .. } => rows.push(sum.times(&minus)),
                Gate::Choice { out, condition, branches } => {
                    let chosen = &branches[usize::from(!condition.holds(self.point))];
                    let gap = chosen.minus(&(*out).into());
                    rows.extend([gap.times(&minus), gap]);
                }
                Gate::And { .. } | Gate::AtMost { .. } => {}
            }
        }
        rows
    }
}

/// A sum in which every variable is a real.
fn relaxed(sum: &Linear) -> Real {
    let term =
        |(var, factor): &(Var, Number)| constant(factor) * Real::new_const(format!("x{var}"));
    total(&Vec::from_iter(sum.terms.iter().map(term).chain([constant(&sum.constant)])))
}
