//! Confines each `var` to finitely many values among which is an optimum, where that can be shown.
//!
//! An integer that the rules bound is confined already. Of the other `var`s, let every comparison hold
//! one at most. With all else fixed, it ranges over intervals, and its best value is an end of one: a breakpoint, at which a comparison turns.

use std::collections::BTreeMap;

use crate::engine::presolve::Part;
use crate::lower::{Domain, Gate, Linear, Lit, Var, domains};
use crate::model::Sort;
use crate::number::Number;

/// What the comparisons say of one `var`.
#[derive(Default)]
struct Breakpoints {
    /// The points of the grid, each a sum of Booleans and bounded integers.
    points: Vec<Linear>,
    has_lower_limit: bool,
    has_upper_limit: bool,
}

/// The range and the step of each `var`; `None` if the part is not of that shape, or may be unbounded.
pub fn grids(part: &Part) -> Option<BTreeMap<Var, Domain>> {
    let mut grids = BTreeMap::new();
    let domains = domains(&part.problem);
    for (var, breakpoints) in breakpoints(part, &domains)? {
        let mut terms = part.objectives.iter().flat_map(|sum| &sum.terms);
        let is_unbounded = terms.find(|(other, _)| *other == var).is_some_and(|(_, factor)| {
            if factor.is_negative() {
                !breakpoints.has_upper_limit
            } else {
                !breakpoints.has_lower_limit
            }
        });
        if is_unbounded {
            return None;
        }
        grids.insert(var, grid(&breakpoints.points, part.problem.sorts[var], &domains)?);
    }
    Some(grids)
}

fn breakpoints(part: &Part, domains: &[Domain]) -> Option<BTreeMap<Var, Breakpoints>> {
    let sorts = &part.problem.sorts;
    let definitions = part.problem.definitions();
    let is_confined = |var: Var| sorts[var] != Sort::Real && domains[var].is_bounded();
    let is_free = |var: Var| !is_confined(var) && definitions[var].is_none();
    let free = (0..sorts.len()).filter(|&var| is_free(var));
    let mut of_var = BTreeMap::from_iter(free.map(|var| (var, Breakpoints::default())));
    for gate in part.problem.gates.iter().filter(|gate| gate.scope().into_iter().any(is_free)) {
        let Gate::Compare { out, sum, .. } = gate else { return None };
        let numbers = Vec::from_iter(sum.terms.iter().filter(|(var, _)| !is_confined(*var)));
        let [(var, factor)] = numbers[..] else { return None };
        let known = of_var.get_mut(var)?;
        known.points.push(Linear::from(Lit::of(*var)).minus(&sum.times(&(&Number::ONE / factor))));
        let is_constraint = out.var() == 0;
        if factor.is_positive() == out.is_positive() {
            known.has_upper_limit |= is_constraint;
        } else {
            known.has_lower_limit |= is_constraint;
        }
    }
    Some(of_var)
}

/// A grid that holds every value of every point, and a little beyond.
fn grid(points: &[Linear], sort: Sort, domains: &[Domain]) -> Option<Domain> {
    let ranges = Vec::from_iter(points.iter().map(|point| Domain::of_sum(point, domains)));
    let least = ranges.iter().filter_map(|range| range.lower.as_ref()).min()?;
    let most = ranges.iter().filter_map(|range| range.upper.as_ref()).max()?;
    let terms = points.iter().flat_map(|point| point.lits(&Number::ONE));
    let step = terms.fold(Number::ONE, |step, (_, factor)| step.gcd(&factor));
    Some(Domain {
        lower: Some(&least.floor() - &Number::ONE),
        upper: Some(&most.ceil() + &Number::ONE),
        step: Some(if sort == Sort::Int { Number::ONE } else { step }),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{choices, number, weighted};

    #[test]
    fn overtime_takes_halves_up_to_the_work() {
        // Twice the overtime, the third variable, covers the work of the first two.
        let mut part = choices(&[0, 0, 1]);
        part.problem.sorts[3] = Sort::Real;
        let sum = Box::new(weighted(&[3, 4, -2]));
        part.problem.gates.push(Gate::Compare { out: Lit::TRUE, sum, strict: false });
        let Domain { lower, upper, step } = grids(&part).unwrap().remove(&3).unwrap();
        assert_eq!(
            [lower, upper, step],
            [number(-1), number(5), &number(1) / &number(2)].map(Some)
        );
        part.objectives = vec![weighted(&[0, 0, -1])];
        assert!(grids(&part).is_none());
    }
}
