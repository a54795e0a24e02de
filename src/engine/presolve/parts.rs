//! Splits a problem into parts that share no variable, and joins their verdicts.
//!
//! A sum, and a `lex` of sums, is at its optimum when each part is.

use std::sync::Arc;

use dashu_int::UBig;

use super::components::components;
use super::simplify::{Simplified, simplify};
use crate::engine::query::Query;
use crate::engine::verdict::{Open, Proof, Solution, Stop, Ties, Values, Verdict, Why};
use crate::lower::{Gate, Linear, Lit, Problem, Var};
use crate::number::Number;

/// A problem with variables of its own, and nothing required but its gates.
#[derive(Clone)]
pub struct Part {
    pub problem: Problem,
    pub objectives: Vec<Linear>,
    /// For each of its variables, that of the whole.
    pub vars: Vec<Var>,
}

impl Part {
    /// A query as one part, with no presolve.
    pub fn whole(query: Query) -> Self {
        let mut problem = query.problem.clone();
        problem.gates.push(Gate::And { out: Lit::TRUE, inputs: query.required.into() });
        let vars = (0..problem.sorts.len()).collect();
        Self { problem, objectives: query.objectives.to_vec(), vars }
    }

    /// The question that it poses.
    pub fn query(&self) -> Query<'_> {
        Query { problem: &self.problem, required: &[], objectives: &self.objectives }
    }

    /// Its own variables' values, from those of the whole. Any that the whole lacks are defined here.
    pub fn share_of(&self, whole: &[Number]) -> Values {
        let value = |&var: &Var| whole.get(var).cloned().unwrap_or_default();
        let mut values = self.vars.iter().map(value).collect();
        self.problem.complete(&mut values);
        values
    }

    /// How many variables it has, without the constant.
    pub fn size(&self) -> usize {
        self.problem.sorts.len() - 1
    }
}

/// Where a variable of the whole went.
#[derive(Clone, Copy)]
pub struct Home {
    pub part: usize,
    pub var: Var,
}

/// A simplified problem, in parts.
pub struct Split {
    pub parts: Vec<Part>,
    /// The share of each objective that belongs to no part.
    pub constants: Vec<Number>,
    /// As in [`Simplified`].
    pub stand_ins: Vec<Lit>,
    /// By variable; `None` unless it is live.
    pub homes: Vec<Option<Home>>,
}

impl Split {
    /// Simplifies and splits; `None` if that shows that there is no solution.
    pub fn new(query: Query, watched: &[Lit]) -> Option<Self> {
        simplify(query, watched).map(Self::from)
    }

    /// Like `new`, but all that the objectives read is in one part, which comes first, even if it is empty.
    pub fn with_one_scored(query: Query) -> Option<Self> {
        let simplified = simplify(query, &[])?;
        let mut groups = components(&simplified.problem, |_| true);
        let mut is_scored = vec![false; groups.len()];
        for var in simplified.objectives.iter().flat_map(Linear::vars) {
            is_scored[groups[var]] = true;
        }
        for group in groups.iter_mut().filter(|group| is_scored[**group]) {
            *group = 0;
        }
        Some(Self::grouped(simplified, &groups, true))
    }

    /// A query as one part, with no presolve.
    pub fn unsimplified(query: Query) -> Self {
        let vars = 0..query.problem.sorts.len();
        Self {
            parts: vec![Part::whole(query)],
            constants: vec![Number::ZERO; query.objectives.len()],
            stand_ins: vars.clone().map(Lit::of).collect(),
            homes: vars.map(|var| Some(Home { part: 0, var })).collect(),
        }
    }

    /// The verdict on the whole from those on the parts. Only live variables get their values.
    pub fn join(&self, verdicts: &[Verdict]) -> Verdict {
        if verdicts.iter().any(|verdict| matches!(verdict, Verdict::Infeasible)) {
            return Verdict::Infeasible;
        }
        let solutions: Option<Vec<&Solution>> = verdicts.iter().map(Verdict::solution).collect();
        let Some(solutions) = solutions else {
            let stopped = verdicts.iter().find(|verdict| matches!(verdict, Verdict::Stopped(_)));
            return stopped.cloned().unwrap_or(Verdict::Stopped(Stop::GaveUp));
        };
        let solution = Solution {
            values: self.live_values(solutions.iter().map(|solution| &solution.values)),
            proof: solutions.iter().map(|solution| solution.proof).max().unwrap_or(Proof::Exact),
            ties: None,
        };
        match self.first_open(verdicts) {
            Some(open) => Verdict::Feasible(solution, open),
            None => Verdict::Optimal(solution),
        }
    }

    /// Like `join`, with values for all of the original circuit.
    pub fn join_in(&self, original: &Problem, verdicts: &[Verdict]) -> Verdict {
        self.join(verdicts).map(|solution| {
            let mut values = self.with_stand_ins(&solution.values);
            original.complete(&mut values);
            Solution { values, ..solution }
        })
    }

    /// Like `join_in`, with the ties.
    pub fn restore(self, original: &Problem, verdicts: Vec<Verdict>) -> Verdict {
        let ties = verdicts.iter().map(|verdict| verdict.solution()?.ties.clone());
        let ties: Option<Vec<_>> = ties.collect();
        self.join_in(original, &verdicts).map(|solution| {
            let ties =
                ties.map(|of_parts| Arc::new(Product { split: self, of_parts }) as Arc<dyn Ties>);
            Solution { ties, ..solution }
        })
    }

    /// For each objective, what the constants and the solutions of all parts but one add up to.
    pub fn scores_without(
        &self,
        part: usize,
        verdicts: &[Verdict],
    ) -> impl Iterator<Item = Number> {
        self.constants.iter().enumerate().map(move |(level, constant)| {
            let score = |other: usize| {
                Some(self.parts[other].objectives[level].value(&verdicts[other].solution()?.values))
            };
            let others = (0..self.parts.len()).filter(|&other| other != part);
            constant + &others.filter_map(score).sum()
        })
    }

    /// The values of the variables that were simplified, from those of each part. Defined ones may be wrong.
    pub fn lift<'v>(&self, of_parts: impl Iterator<Item = &'v Values>) -> Values {
        self.with_stand_ins(&self.live_values(of_parts))
    }

    /// The states of the whole problem's Booleans, from those of the only part.
    pub fn lift_states(&self, of_part: &[bool]) -> Vec<bool> {
        let state = |lit: &Lit| {
            let live = self.homes[lit.var()].map_or(lit.var() == 0, |home| of_part[home.var]);
            live == lit.is_positive()
        };
        self.stand_ins.iter().map(state).collect()
    }

    fn live_values<'v>(&self, of_parts: impl Iterator<Item = &'v Values>) -> Values {
        let mut values = vec![Number::ZERO; self.homes.len()];
        values[0] = Number::ONE;
        for (part, own) in self.parts.iter().zip(of_parts) {
            for (&var, value) in part.vars.iter().zip(own) {
                values[var] = value.clone();
            }
        }
        values
    }

    fn with_stand_ins(&self, live: &[Number]) -> Values {
        let value = |lit: &Lit| {
            if lit.is_positive() { live[lit.var()].clone() } else { lit.holds(live).into() }
        };
        self.stand_ins.iter().map(value).collect()
    }

    /// The first objective that is open in some part, with the sum of the parts' bounds.
    fn first_open(&self, verdicts: &[Verdict]) -> Option<Open> {
        let opens = verdicts.iter().filter_map(Verdict::open);
        let &Open { level, why, .. } = opens.min_by_key(|open| (open.level, open.why))?;
        let bounds = self.parts.iter().zip(verdicts).map(|(part, verdict)| match verdict.open() {
            Some(open) if open.level == level => open.bound.clone(),
            _ => Some(part.objectives[level].value(&verdict.solution()?.values)),
        });
        let bound = bounds.sum::<Option<Number>>().filter(|_| why != Why::Unbounded);
        Some(Open { level, why, bound: bound.map(|bound| &bound + &self.constants[level]) })
    }
}

impl From<Simplified> for Split {
    fn from(simplified: Simplified) -> Self {
        let groups = components(&simplified.problem, |_| true);
        Self::grouped(simplified, &groups, false)
    }
}

impl Split {
    /// All of a simplified problem as one part.
    pub fn undivided(simplified: Simplified) -> Self {
        let groups = vec![0; simplified.live.len()];
        Self::grouped(simplified, &groups, true)
    }

    /// A part for each group, which is named by its first variable. With `has_group_zero`, the first part is that of the group 0.
    fn grouped(simplified: Simplified, groups: &[Var], has_group_zero: bool) -> Self {
        let Simplified { problem, objectives, stand_ins, live } = simplified;
        let empty = || {
            let objectives = vec![Linear::default(); objectives.len()];
            Part { problem: Problem::default(), objectives, vars: vec![0] }
        };
        let mut parts = Vec::from_iter(has_group_zero.then(empty));
        let mut homes: Vec<Option<Home>> = vec![None; live.len()];
        for var in (0..live.len()).filter(|&var| live[var]) {
            let index = match groups[var] {
                0 => 0,
                first => homes[first].map_or(parts.len(), |home| home.part),
            };
            if index == parts.len() {
                parts.push(empty());
            }
            let own = parts[index].problem.add_var(problem.sorts[var]);
            parts[index].vars.push(var);
            homes[var] = Some(Home { part: index, var: own.var() });
        }
        for gate in &problem.gates {
            let mut vars = gate.inputs().into_iter().chain([gate.out().var()]);
            if let Some(home) = vars.find_map(|var| homes[var]) {
                let own = gate.map(|var| Lit::of(homes[var].map_or(0, |home| home.var)));
                parts[home.part].problem.gates.push(own);
            }
        }
        for (level, objective) in objectives.iter().enumerate() {
            for (var, factor) in &objective.terms {
                if let Some(home) = homes[*var] {
                    parts[home.part].objectives[level].terms.push((home.var, factor.clone()));
                }
            }
        }
        let constants = objectives.into_iter().map(|sum| sum.constant).collect();
        Self { parts, constants, stand_ins, homes }
    }
}

/// The ties of the whole: every combination of one tie from each part.
struct Product {
    split: Split,
    of_parts: Vec<Arc<dyn Ties>>,
}

impl Ties for Product {
    fn count(&self) -> Option<UBig> {
        let counts = self.of_parts.iter().map(|ties| ties.count());
        let mut counts: Vec<UBig> = counts.collect::<Option<_>>()?;
        // Multiplying in pairs keeps the factors of like size.
        while counts.len() > 1 {
            counts = counts.chunks(2).map(|pair| pair.iter().product()).collect();
        }
        Some(counts.pop().unwrap_or(UBig::ONE))
    }

    /// An odometer, with a wheel for each part.
    fn all(&self) -> Box<dyn Iterator<Item = Values> + '_> {
        let mut wheels = Vec::from_iter(self.of_parts.iter().map(|ties| ties.all()));
        let mut shown: Option<Vec<Values>> = wheels.iter_mut().map(Iterator::next).collect();
        Box::new(std::iter::from_fn(move || {
            let mut of_parts = shown.take()?;
            let whole = self.split.lift(of_parts.iter());
            for index in (0..wheels.len()).rev() {
                if let Some(next) = wheels[index].next() {
                    of_parts[index] = next;
                    shown = Some(of_parts);
                    break;
                }
                wheels[index] = self.of_parts[index].all();
                of_parts[index] = wheels[index].next()?;
            }
            Some(whole)
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{choices, clause, number, solver_with};

    /// One of variables 1 and 2, and one of 3 and 4.
    fn two_pairs(costs: &[i64]) -> Part {
        let mut part = choices(costs);
        part.problem.gates = [[1, 2], [3, 4]].map(|pair| clause(&pair.map(Lit::of))).into();
        part
    }

    #[test]
    fn the_bound_of_the_whole_is_the_sum_of_its_parts() {
        let split = Split::new(two_pairs(&[2, 3, 5, 7]).query(), &[]).unwrap();
        let first = || Solution::exact([1, 1, 0].map(number).into());
        let unproved = Verdict::Feasible(first(), Open::stopped(0, Some(number(4))));
        let joined = split.join(&[Verdict::Optimal(first()), unproved.clone()]);
        assert_eq!(joined.solution().unwrap().values, [1, 1, 0, 1, 0].map(number));
        assert_eq!(joined.open(), Some(&Open::stopped(0, Some(number(6)))));
        assert!(matches!(split.join(&[unproved, Verdict::Infeasible]), Verdict::Infeasible));
    }

    #[test]
    fn ties_multiply() {
        let verdict = solver_with(&["bucket elimination"]).solve(two_pairs(&[1, 1, 0, 0]).query());
        let ties = verdict.solution().unwrap().ties.as_ref().unwrap();
        assert_eq!(ties.count(), Some(6u8.into()));
        assert_eq!(std::collections::BTreeSet::from_iter(ties.all()).len(), 6);
    }
}
