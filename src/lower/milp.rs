//! A problem as linear inequalities over bounded variables, for mixed-integer solvers.
//!
//! Each gate is a few implications, "if this literal holds, that sum is at most zero". Each becomes a
//! *big-M* row, `sum <= M * (1 - literal)`, where M is the most that the bounds let the sum be. A
//! definition gets only the implications that its polarity calls for (see `polarity.rs`).

use std::collections::BTreeMap;

use super::polarity::{Polarity, tie_free};
use super::{Gate, Linear, Lit, Problem, Var};
use crate::model::Sort;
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

/// The values that one variable may take. A missing bound is infinite.
#[derive(Clone, Debug)]
pub struct Domain {
    pub lower: Option<Number>,
    pub upper: Option<Number>,
    /// Its values are whole multiples of this, if they are discrete.
    pub step: Option<Number>,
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
    /// By variable: whether it is a comparison whose state at a tie makes no difference.
    is_tie_free: Vec<bool>,
}

/// If the premise holds, the sum is at most zero; if strict, below zero.
struct Implication {
    premise: Lit,
    sum: Linear,
    strict: bool,
}

impl Implication {
    fn at_most_zero(premise: Lit, sum: Linear) -> Self {
        Self { premise, sum, strict: false }
    }
}

impl Domain {
    fn of_sort(sort: Sort) -> Self {
        Self {
            lower: (sort == Sort::Bool).then_some(Number::ZERO),
            upper: (sort == Sort::Bool).then_some(Number::ONE),
            step: (sort != Sort::Real).then_some(Number::ONE),
        }
    }

    fn keep_at_most(&mut self, bound: Number) {
        let bound = if self.step.is_some() { bound.floor() } else { bound };
        if self.upper.as_ref().is_none_or(|upper| bound < *upper) {
            self.upper = Some(bound);
        }
    }

    fn keep_at_least(&mut self, bound: Number) {
        let bound = if self.step.is_some() { bound.ceil() } else { bound };
        if self.lower.as_ref().is_none_or(|lower| bound > *lower) {
            self.lower = Some(bound);
        }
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
        for gate in &problem.gates {
            self.bound_by_constraint(gate);
        }
        for gate in &problem.gates {
            self.bound_choice(gate);
        }
    }

    fn bound_by_constraint(&mut self, gate: &Gate) {
        if let Gate::Compare { out: out @ (Lit::TRUE | Lit::FALSE), sum, .. } = gate
            && let [(var, factor)] = &sum.terms[..]
        {
            let bound = &-&sum.constant / factor;
            if factor.is_positive() == out.is_positive() {
                self.columns[*var].keep_at_most(bound);
            } else {
                self.columns[*var].keep_at_least(bound);
            }
        }
    }

    fn bound_choice(&mut self, gate: &Gate) {
        if let Gate::Choice { out, branches, .. } = gate {
            let [a, b] = &**branches;
            let step = |sum: &Linear| Some(self.step(sum)?.gcd(&sum.constant));
            self.columns[out.var()] = Domain {
                lower: self.least(a).zip(self.least(b)).map(|(a, b)| a.min(b)),
                upper: self.most(a).zip(self.most(b)).map(|(a, b)| a.max(b)),
                step: step(a).zip(step(b)).map(|(a, b)| a.gcd(&b)),
            };
        }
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
                };
                let above = Implication {
                    premise: !out,
                    sum: sum.times(&minus),
                    strict: tie_counts && !strict,
                };
                [vec![below], vec![above]]
            }
            // For a number, the first direction keeps it from being too large.
            Gate::Choice { condition, branches, .. } => [minus, Number::ONE].map(|sign| {
                let gap = |branch: &Linear| branch.minus(&out.into()).times(&sign);
                vec![
                    at_most_zero(*condition, gap(&branches[0])),
                    at_most_zero(!*condition, gap(&branches[1])),
                ]
            }),
        }
    }

    /// The sum that an implication keeps at or below zero; `None` if it needs no row.
    fn big_m_row(&self, implication: Implication) -> Result<Option<Linear>, Inexpressible> {
        let Implication { premise, mut sum, strict } = implication;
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
        let big_m = self.most(&sum).ok_or(Inexpressible::Unbounded)?;
        Ok(big_m.is_positive().then(|| sum.plus(&-&big_m, &(!premise).into())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower::Circuit;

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
