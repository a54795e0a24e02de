//! A problem as linear inequalities over bounded variables, for mixed-integer solvers.
//!
//! Each gate is a few implications, "if this literal holds, that sum is at most zero". Each becomes a
//! *big-M* row, `sum <= M * (1 - literal)`, where M is the most that the sum can be if the literal fails. A
//! definition gets only the implications that its polarity calls for (see `polarity.rs`).

use std::collections::BTreeMap;

use super::bounds::{Cases, Domain, tighten};
use super::polarity::{Polarity, tie_free};
use super::{Gate, Linear, Lit, Problem, Var};
use crate::number::Number;

/// What linear inequalities cannot say.
#[derive(Debug, PartialEq, Eq)]
pub enum Inexpressible {
    /// A strict comparison of real numbers.
    Strict,
    /// A comparison that holds only sometimes, on a number without bounds.
    Unbounded,
}

/// A gate that linear inequalities cannot say.
#[derive(Debug)]
pub struct Refusal {
    pub gate: usize,
    pub why: Inexpressible,
}

/// A mixed-integer linear program in exact numbers, without its objective.
#[derive(Debug)]
pub struct Milp {
    /// A column for each variable of the problem.
    pub columns: Vec<Domain>,
    /// The rows, each of which is at most zero.
    pub rows: Vec<Linear>,
    /// For each of the rows that it was made with, the gate that gave it.
    pub origins: Vec<usize>,
    polarity: Polarity,
    cases: Cases,
    /// By variable: whether it is a comparison whose state at a tie makes no difference.
    is_tie_free: Vec<bool>,
}

/// If the premise holds, the sum is at most zero; if strict, below zero.
struct Implication {
    premise: Lit,
    sum: Linear,
    strict: bool,
    /// What the sum is if the premise fails, where that is known.
    otherwise: Option<Linear>,
}

impl Implication {
    fn at_most_zero(premise: Lit, sum: Linear) -> Self {
        Self { premise, sum, strict: false, otherwise: None }
    }
}

impl Milp {
    /// Inequalities with the problem's optimum: a definition is enforced only in the direction
    /// in which breaking it would pay. `Problem::complete` mends a solution.
    ///
    /// `ranges` confines some variables further.
    pub fn new(
        problem: &Problem,
        objectives: &[Linear],
        ranges: &BTreeMap<Var, Domain>,
    ) -> Result<Self, Refusal> {
        let definitions = problem.definitions();
        let mut milp = Self {
            columns: problem.sorts.iter().copied().map(Domain::of_sort).collect(),
            rows: Vec::new(),
            origins: Vec::new(),
            polarity: Polarity::new(problem, objectives),
            cases: Cases::of(problem),
            is_tie_free: tie_free(problem, objectives, &definitions),
        };
        milp.bound_columns(problem, ranges);

        for (index, gate) in problem.gates.iter().enumerate() {
            if definitions[gate.out().var()] != Some(index) {
                milp.add_gate(problem, index, [true, true], None)?;
            }
        }
        // Last first, so that all the uses of a variable are known before its definition.
        for &index in definitions.iter().rev().flatten() {
            let out = problem.gates[index].out();
            let directions = [out, !out].map(|lit| milp.polarity.is_positive(lit));
            milp.add_gate(problem, index, directions, Some(out.var()))?;
        }
        // Only now, since a real number comes nearer to a strict bound than any step.
        for (&var, range) in ranges {
            milp.columns[var].step.clone_from(&range.step);
        }
        Ok(milp)
    }

    /// Finds the bounds that each M is worked out from.
    fn bound_columns(&mut self, problem: &Problem, ranges: &BTreeMap<Var, Domain>) {
        for (&var, range) in ranges {
            self.columns[var].lower.clone_from(&range.lower);
            self.columns[var].upper.clone_from(&range.upper);
        }
        tighten(problem, &self.cases, &mut self.columns);
    }

    /// A column's bounds, as sums that are at most zero.
    pub fn range_rows(&self, var: Var) -> impl Iterator<Item = Linear> {
        let Domain { lower, upper, .. } = &self.columns[var];
        let own = Linear::from(Lit::of(var));
        let below = lower.as_ref().map(|lower| own.over(lower).times(&Number::from(-1)));
        below.into_iter().chain(upper.as_ref().map(|upper| own.over(upper)))
    }

    /// The greatest value that the columns' bounds allow a sum; `None` if there is no such bound.
    pub fn most(&self, sum: &Linear) -> Option<Number> {
        let mut most = sum.constant.clone();
        for (var, factor) in &sum.terms {
            let column = &self.columns[*var];
            let bound = if factor.is_positive() { &column.upper } else { &column.lower };
            most += &(factor * bound.as_ref()?);
        }
        Some(most)
    }

    /// Like [`Self::most`], from below.
    pub fn least(&self, sum: &Linear) -> Option<Number> {
        Some(-&self.most(&sum.times(&Number::from(-1)))?)
    }

    /// A number of which the sum's changes are whole multiples; zero if it is constant.
    pub fn step(&self, sum: &Linear) -> Option<Number> {
        sum.terms.iter().try_fold(Number::ZERO, |step, (var, factor)| {
            Some(step.gcd(&(factor * self.columns[*var].step.as_ref()?)))
        })
    }

    /// Adds a gate's rows, in those of its two directions that are wanted.
    fn add_gate(
        &mut self,
        problem: &Problem,
        gate: usize,
        directions: [bool; 2],
        defined: Option<Var>,
    ) -> Result<(), Refusal> {
        let both = self.implications(&problem.gates[gate]).into_iter().zip(directions);
        let wanted = both.filter_map(|(implications, is_wanted)| is_wanted.then_some(implications));
        for implication in wanted.flatten() {
            let row = self.big_m_row(implication).map_err(|why| Refusal { gate, why })?;
            if let Some(row) = row {
                self.polarity.keep_small(&row, defined);
                self.rows.push(row.times(&(&Number::ONE / &row.unit().gcd(&row.constant))));
                self.origins.push(gate);
            }
        }
        Ok(())
    }

    /// What a gate's output implies, and what its negation does.
    fn implications(&self, gate: &Gate) -> [Vec<Implication>; 2] {
        let at_most_zero = Implication::at_most_zero;
        let out = gate.out();
        let minus = Number::from(-1);
        match gate {
            Gate::And { inputs, .. } => {
                let each = inputs.iter().map(|&input| at_most_zero(out, Linear::from(!input)));
                let all_but_one = Number::from(inputs.len() as i64 - 1);
                let not_all = Linear::count(inputs.iter().copied()).over(&all_but_one);
                [each.collect(), vec![at_most_zero(!out, not_all)]]
            }
            Gate::AtMost { row, .. } => {
                let within = at_most_zero(out, row.linear());
                let beyond = at_most_zero(!out, row.negated().linear());
                [vec![within], vec![beyond]]
            }
            Gate::Compare { sum, strict, .. } => {
                let tie_counts = !self.is_tie_free[out.var()] || self.step(sum).is_some();
                let below = Implication {
                    premise: out,
                    sum: (**sum).clone(),
                    strict: tie_counts && *strict,
                    otherwise: None,
                };
                let above = Implication {
                    premise: !out,
                    sum: sum.times(&minus),
                    strict: tie_counts && !strict,
                    otherwise: None,
                };
                [vec![below], vec![above]]
            }
            // For a number, the first direction keeps it from being too large.
            Gate::Choice { condition, branches, .. } => [minus, Number::ONE].map(|sign| {
                let if_chosen = |premise, branch: &Linear, other: &Linear| Implication {
                    otherwise: Some(branch.minus(other).times(&sign)),
                    ..at_most_zero(premise, branch.minus(&out.into()).times(&sign))
                };
                let [a, b] = &**branches;
                vec![if_chosen(*condition, a, b), if_chosen(!*condition, b, a)]
            }),
        }
    }

    /// The sum that an implication keeps at or below zero; `None` if it needs no row.
    fn big_m_row(&self, implication: Implication) -> Result<Option<Linear>, Inexpressible> {
        let Implication { premise, mut sum, strict, otherwise } = implication;
        if premise == Lit::FALSE {
            return Ok(None);
        }
        if strict {
            let step = self.step(&sum).ok_or(Inexpressible::Strict)?;
            let step = if step.is_zero() { Number::ONE } else { step };
            sum.constant = &(&sum.constant.div_floor(&step) + &Number::ONE) * &step;
        }
        if premise == Lit::TRUE {
            return Ok(Some(sum));
        }
        if self.most(&sum).is_some_and(|most| !most.is_positive()) {
            return Ok(None);
        }
        let if_failed = [&sum].into_iter().chain(&otherwise);
        let big_m = if_failed.filter_map(|sum| self.cases.most(!premise, sum, &self.columns)).min();
        let big_m = big_m.ok_or(Inexpressible::Unbounded)?.max(Number::ZERO);
        Ok(Some(sum.plus(&-&big_m, &(!premise).into())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower::Circuit;
    use crate::model::Sort;

    fn sum(constant: i64, terms: &[(Lit, i64)]) -> Linear {
        Linear::new(constant.into(), terms.iter().map(|&(lit, factor)| (lit, factor.into())))
    }

    #[test]
    fn a_definition_gets_only_the_direction_that_pays() {
        let mut circuit = Circuit::default();
        let [a, b] = [Sort::Bool; 2].map(|sort| circuit.problem.add_var(sort));
        let both = circuit.and([a, b]);
        let rows = |objectives: &[Linear]| {
            Milp::new(&circuit.problem, objectives, &BTreeMap::new()).unwrap().rows
        };
        assert_eq!(rows(&[]), []);
        assert_eq!(rows(&[both.into()]), [sum(-1, &[(a, 1), (b, 1), (both, -1)])]);
        assert_eq!(
            rows(&[(!both).into()]),
            [sum(0, &[(both, 1), (a, -1)]), sum(0, &[(both, 1), (b, -1)])]
        );
    }

    #[test]
    fn a_big_m_is_as_small_as_the_bounds_allow() {
        let mut circuit = Circuit::default();
        let x = circuit.problem.add_var(Sort::Real);
        let is_small = circuit.at_most_zero(&sum(-3, &[(x, 1)]), false);
        let milp = |objective: Lit, upper: Option<Number>| {
            let ranges = [(x.var(), Domain { lower: Some(Number::ZERO), upper, step: None })];
            Milp::new(&circuit.problem, &[objective.into()], &ranges.into())
                .map_err(|refusal| refusal.why)
        };
        assert_eq!(
            milp(!is_small, Some(10.into())).unwrap().rows,
            [sum(-10, &[(x, 1), (is_small, 7)])]
        );
        assert_eq!(milp(!is_small, None).unwrap_err(), Inexpressible::Unbounded);
        assert_eq!(milp(is_small, Some(10.into())).unwrap_err(), Inexpressible::Strict);
    }
}
