//! Confines each `var` to finitely many values among which is an optimum, where that can be shown.
//!
//! Let every comparison hold one `var` and otherwise Booleans. With the Booleans fixed, the `var`
//! ranges over intervals, and its best value is an end of one: a point at which a comparison turns.

use std::collections::BTreeMap;

use crate::engine::parts::Part;
use crate::lower::{Column, Gate, Linear, Lit, Var};
use crate::model::Sort;
use crate::number::Number;

/// The range and the step of each `var`; `None` if the part is not of that shape, or may be unbounded.
pub fn grids(part: &Part) -> Option<BTreeMap<Var, Column>> {
    let (sorts, definitions) = (&part.problem.sorts, part.problem.definitions());
    let is_free = |var: Var| sorts[var] != Sort::Bool && definitions[var].is_none();
    // For each `var`: the points, and whether some constraint bounds it from below, and from above.
    let mut turns: BTreeMap<Var, (Vec<Linear>, [bool; 2])> =
        (0..sorts.len()).filter(|&var| is_free(var)).map(|var| (var, Default::default())).collect();
    for gate in part.problem.gates.iter().filter(|gate| gate.scope().into_iter().any(is_free)) {
        let Gate::Compare { out, sum, .. } = gate else { return None };
        let [(var, factor)] =
            Vec::from_iter(sum.terms.iter().filter(|term| sorts[term.0] != Sort::Bool))[..]
        else {
            return None;
        };
        let (points, is_bounded) = turns.get_mut(var)?;
        points.push(Linear::from(Lit::of(*var)).minus(&sum.times(&(&Number::ONE / factor))));
        is_bounded[usize::from(factor.is_positive() == out.is_positive())] |= out.var() == 0;
    }
    let grid = |(var, (points, is_bounded)): (Var, (Vec<Linear>, [bool; 2]))| {
        let pull =
            part.objectives.iter().find_map(|sum| sum.terms.iter().find(|term| term.0 == var));
        if pull.is_some_and(|(_, factor)| !is_bounded[usize::from(factor.is_negative())]) {
            return None;
        }
        let least = points.iter().map(|point| point.costs().0).min()?;
        let most = points.iter().map(|point| -&point.times(&Number::from(-1)).costs().0).max()?;
        let step = points
            .iter()
            .flat_map(|point| point.lits(&Number::ONE))
            .fold(Number::ONE, |step, (_, factor)| step.gcd(&factor));
        let (lower, upper) = (&least.floor() - &Number::ONE, &most.ceil() + &Number::ONE);
        Some((
            var,
            Column {
                lower: Some(lower),
                upper: Some(upper),
                step: Some(if sorts[var] == Sort::Int { Number::ONE } else { step }),
            },
        ))
    };
    turns.into_iter().map(grid).collect()
}
