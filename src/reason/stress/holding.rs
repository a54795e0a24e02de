//! Whether a plan keeps its rules under all estimates, and which errors break each rule that it may not.
//!
//! Each comparison in a rule is tried at the two corners that push its sides furthest. If none of those
//! breaks the rule, and no comparison can turn, the rule holds. Only what is left goes to a solver.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::cone::{Cone, fewest};
use super::estimates::{Error, Errors, EstimateId};
use super::forces::{Force, Push, grouped};
use super::unknowns::Unknowns;
use super::{Demand, Trial};
use crate::engine::{Query, Stop};
use crate::lower::{Circuit, Inputs, Lowering};
use crate::model::{Realization, Rule, Term, TermId};
use crate::number::Number;

/// How a plan's rules fare.
#[derive(Debug, Default)]
pub struct Holding {
    /// How many of them depend on the estimates.
    pub exposed: usize,
    pub broken: Vec<Breach>,
    /// The rules for which time ran out.
    pub untested: Vec<Rule>,
}

/// A rule that can break.
#[derive(Debug)]
pub struct Breach {
    pub rule: Rule,
    /// A comparison in it that turns: as written, and under the worst errors that were tried.
    pub comparison: Option<[Sides; 2]>,
    /// A few errors that break it, with all other estimates as written. The weightiest comes first.
    pub errors: Vec<Error>,
}

/// The values that a comparison compares.
#[derive(Debug)]
pub struct Sides {
    pub left: Number,
    pub right: Number,
}

/// Errors that push one side of a comparison as far as each alone can.
struct Corner {
    errors: Errors,
    /// Whether no errors push it further.
    is_extreme: bool,
}

impl Holding {
    /// Whether the plan is a realization under all estimates; `None` if time ran out before that was known.
    pub fn holds(&self) -> Option<bool> {
        let is_known = !self.broken.is_empty() || self.untested.is_empty();
        is_known.then_some(self.broken.is_empty())
    }
}

impl Trial<'_> {
    pub(super) fn holding(&self) -> Holding {
        let demands = self.demands(self.plan);
        let mut holding = Holding { exposed: demands.len(), ..Holding::default() };
        for demand in demands {
            let cone = Cone::new(&self.setting.model.terms, self.estimates, [demand.formula]);
            match self.breaking_errors(demand.formula, &cone) {
                Ok(None) => {}
                Ok(Some(errors)) => holding.broken.push(self.breach(demand, &cone, &errors)),
                Err(_) => holding.untested.push(demand.rule),
            }
        }
        holding
    }

    /// The terms of a cone that are comparisons, with their sides.
    fn comparisons(&self, cone: &Cone) -> impl Iterator<Item = (TermId, [TermId; 2])> {
        cone.terms.iter().filter_map(|&term| match self.setting.model.terms[term] {
            Term::Compare(_, sides) => Some((term, sides)),
            _ => None,
        })
    }

    /// Errors under which a formula fails in the plan, if there are any.
    fn breaking_errors(&self, formula: TermId, cone: &Cone) -> Result<Option<Errors>, Stop> {
        let mut is_steady = true;
        for (_, [left, right]) in self.comparisons(cone) {
            for [lowered, raised] in [[right, left], [left, right]] {
                self.solver.budget.check()?;
                let Corner { errors, is_extreme } = self.corner(lowered, raised);
                let there = cone.under(self.plan, &errors);
                if !there.holds(formula) {
                    return Ok(Some(errors));
                }
                let order = self.plan.value(left).cmp(self.plan.value(right));
                is_steady &= is_extreme && there.value(left).cmp(there.value(right)) == order;
            }
        }
        if is_steady { Ok(None) } else { self.search(formula) }
    }

    /// The corner at which one term less another is least.
    fn corner(&self, lowered: TermId, raised: TermId) -> Corner {
        let forces = self.forces.on_sum(&[(Number::ONE, lowered), (Number::from(-1), raised)]);
        let mut corner = Corner { errors: Errors::new(), is_extreme: true };
        for (id, forces) in grouped(forces.linear.into_iter().chain(forces.nested)) {
            let estimate = &self.estimates.all[id];
            let push = Push::of(&forces, &estimate.states(self.plan));
            corner.errors.extend(push.end(&estimate.share).map(|error| (id, error)));
            corner.is_extreme &= push != Push::BothWays;
        }
        corner
    }

    /// Asks a solver, with a variable for each error.
    fn search(&self, formula: TermId) -> Result<Option<Errors>, Stop> {
        let mut circuit = Circuit::default();
        let mut unknowns = Unknowns::default();
        for id in self.weights([formula], self.plan).into_keys() {
            unknowns.add_variable(&mut circuit, id, &self.estimates.all[id]);
        }
        let inputs = Inputs::fixed(self.setting.model, self.plan);
        let mut lowering = Lowering::of_nodes(self.setting, circuit, inputs);
        unknowns.apply(&mut lowering, self.estimates);
        let required = [&unknowns.margins[..], &[!lowering.formula(formula)]].concat();
        let query =
            Query { problem: &lowering.circuit.problem, required: &required, objectives: &[] };
        let found = self.solver.solve(query).optimum()?;
        Ok(found.map(|solution| unknowns.errors(&solution.values)))
    }

    /// For each estimate that moves some formulas in a realization, the most that it moves a sum in them.
    pub(super) fn weights(
        &self,
        formulas: impl IntoIterator<Item = TermId>,
        realization: &Realization,
    ) -> BTreeMap<EstimateId, Number> {
        let weight = |(id, forces): (EstimateId, Vec<Force>)| {
            let states = self.estimates.all[id].states(realization);
            let strongest = forces.iter().map(|force| force.at(&states).abs()).max()?;
            (!strongest.is_zero()).then_some((id, strongest))
        };
        grouped(self.forces.on_formulas(formulas)).into_iter().filter_map(weight).collect()
    }

    fn breach(&self, Demand { rule, formula }: Demand, cone: &Cone, errors: &Errors) -> Breach {
        let there = cone.under(self.plan, errors);
        assert!(!there.holds(formula), "errors that should break a rule do not");
        let turned =
            self.comparisons(cone).filter(|&(term, _)| there.holds(term) != self.plan.holds(term));
        let comparison = turned.last().map(|(_, sides)| {
            let written = Sides::of(sides.map(|side| self.plan.value(side)));
            [written, Sides::of(sides.map(|side| there.value(side)))]
        });

        let weights = self.weights([formula], self.plan);
        let mut ranked = Vec::from_iter(errors.keys().copied());
        ranked.sort_by_cached_key(|id| {
            Reverse(weights.get(id).map(|weight| weight * &errors[id].abs()))
        });
        let is_additive = match self.setting.model.terms[formula] {
            Term::Compare(_, sides) => {
                self.forces.on_sum(&sides.map(|side| (Number::ONE, side))).nested.is_empty()
            }
            _ => false,
        };
        let breaks = |errors: &Errors| !cone.under(self.plan, errors).holds(formula);
        let few = fewest(errors, &ranked, is_additive, breaks);
        Breach {
            rule,
            comparison,
            errors: few.into_iter().map(|id| self.estimates.error(id, errors)).collect(),
        }
    }
}

impl Sides {
    fn of([left, right]: [&Number; 2]) -> Self {
        Self { left: left.clone(), right: right.clone() }
    }
}
