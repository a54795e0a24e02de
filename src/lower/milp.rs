//! A problem as linear inequalities over bounded variables, for mixed-integer solvers.

use std::collections::BTreeMap;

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

#[derive(Clone, Debug)]
pub struct Column {
    pub lower: Option<Number>,
    pub upper: Option<Number>,
    /// Its values are whole multiples of this, if they are discrete.
    pub step: Option<Number>,
}

#[derive(Debug)]
pub struct Milp {
    /// One for each variable of the problem.
    pub columns: Vec<Column>,
    /// Each is at most zero.
    pub rows: Vec<Linear>,
    /// For each of the rows that it was made with, the gate that gave it.
    pub origins: Vec<usize>,
    /// By literal: whether something gains if it holds, so that it must be justified.
    tempting: Vec<bool>,
    /// By variable: whether it is a comparison whose state at a tie makes no difference.
    is_tie_free: Vec<bool>,
}

impl Milp {
    /// Inequalities with the problem's optimum: a definition is enforced only in the direction
    /// in which breaking it would pay. `Problem::complete` mends a solution.
    ///
    /// `ranges` confines some variables further.
    pub fn new(
        problem: &Problem,
        objectives: &[Linear],
        ranges: &BTreeMap<Var, Column>,
    ) -> Result<Self, Refusal> {
        let mut tempting = vec![false; 2 * problem.sorts.len()];
        objectives.iter().for_each(|objective| tempt(&mut tempting, objective, 0));
        let columns = problem.sorts.iter().map(|&sort| Column {
            lower: (sort == Sort::Bool).then_some(Number::ZERO),
            upper: (sort == Sort::Bool).then_some(Number::ONE),
            step: (sort != Sort::Real).then_some(Number::ONE),
        });
        let definitions = problem.definitions();
        let is_tie_free = tie_free(problem, objectives, &definitions);
        let mut milp = Self {
            columns: columns.collect(),
            rows: Vec::new(),
            origins: Vec::new(),
            tempting,
            is_tie_free,
        };
        for (&var, range) in ranges {
            (milp.columns[var].lower, milp.columns[var].upper) =
                (range.lower.clone(), range.upper.clone());
        }
        problem.gates.iter().for_each(|gate| milp.bound_by_constraint(gate));
        problem.gates.iter().for_each(|gate| milp.bound_choice(gate));

        for (index, gate) in problem.gates.iter().enumerate() {
            if definitions[gate.out().var()] != Some(index) {
                milp.add_gate(problem, index, [true, true], 0)?;
            }
        }
        for &index in definitions.iter().rev().flatten() {
            let out = problem.gates[index].out();
            let directions = [out, !out].map(|lit| milp.tempting[lit.index()]);
            milp.add_gate(problem, index, directions, out.var())?;
        }
        // Only now, since a real number comes nearer to a strict bound than any step.
        ranges.iter().for_each(|(&var, range)| milp.columns[var].step.clone_from(&range.step));
        Ok(milp)
    }

    fn add_gate(
        &mut self,
        problem: &Problem,
        gate: usize,
        directions: [bool; 2],
        defined: Var,
    ) -> Result<(), Refusal> {
        let enforced = self.enforce(&problem.gates[gate], directions, defined);
        self.origins.resize(self.rows.len(), gate);
        enforced.map_err(|why| Refusal { gate, why })
    }

    fn bound_by_constraint(&mut self, gate: &Gate) {
        if let Gate::Compare { out, sum, .. } = gate
            && let (0, [(var, factor)]) = (out.var(), &sum.terms[..])
        {
            let (column, bound) = (&mut self.columns[*var], &-&sum.constant / factor);
            match factor.is_positive() == out.is_positive() {
                true => {
                    column.upper = column
                        .upper
                        .take()
                        .into_iter()
                        .chain([if column.step.is_some() { bound.floor() } else { bound }])
                        .min()
                }
                false => {
                    column.lower = column.lower.take().max(Some(if column.step.is_some() {
                        bound.ceil()
                    } else {
                        bound
                    }))
                }
            }
        }
    }

    fn bound_choice(&mut self, gate: &Gate) {
        if let Gate::Choice { out, branches, .. } = gate {
            let [a, b] = &**branches;
            let step = |sum: &Linear| Some(self.step(sum)?.gcd(&sum.constant));
            self.columns[out.var()] = Column {
                lower: self.least(a).zip(self.least(b)).map(|(a, b)| a.min(b)),
                upper: self.most(a).zip(self.most(b)).map(|(a, b)| a.max(b)),
                step: step(a).zip(step(b)).map(|(a, b)| a.gcd(&b)),
            };
        }
    }

    /// A column's bounds, as sums that are at most zero.
    pub fn range_rows(&self, var: Var) -> impl Iterator<Item = Linear> {
        let (Column { lower, upper, .. }, own) = (&self.columns[var], Linear::from(Lit::of(var)));
        let below = lower.as_ref().map(|lower| own.over(lower).times(&Number::from(-1)));
        below.into_iter().chain(upper.as_ref().map(|upper| own.over(upper)))
    }

    pub fn most(&self, sum: &Linear) -> Option<Number> {
        let terms = sum.terms.iter().map(|(var, factor)| {
            let column = &self.columns[*var];
            Some(
                factor
                    * if factor.is_positive() { &column.upper } else { &column.lower }.as_ref()?,
            )
        });
        Some(&sum.constant + &terms.sum::<Option<Number>>()?)
    }

    pub fn least(&self, sum: &Linear) -> Option<Number> {
        Some(-&self.most(&sum.times(&Number::from(-1)))?)
    }

    /// A number of which the sum's changes are whole multiples; zero if it is constant.
    pub fn step(&self, sum: &Linear) -> Option<Number> {
        sum.terms.iter().try_fold(Number::ZERO, |step, (var, factor)| {
            Some(step.gcd(&(factor * self.columns[*var].step.as_ref()?)))
        })
    }

    /// Adds the rows that make the output imply its meaning, and its negation the opposite.
    fn enforce(
        &mut self,
        gate: &Gate,
        directions: [bool; 2],
        defined: Var,
    ) -> Result<(), Inexpressible> {
        let (out, minus) = (gate.out(), Number::from(-1));
        let mut rows: [Vec<(Lit, Linear, bool)>; 2] = match gate {
            Gate::And { inputs, .. } => {
                let each = inputs.iter().map(|&input| (out, Linear::from(!input), false));
                let all = Linear::count(inputs.iter().copied())
                    .over(&Number::from(inputs.len() as i64 - 1));
                [each.collect(), vec![(!out, all, false)]]
            }
            Gate::AtMost { row, .. } => {
                [vec![(out, row.linear(), false)], vec![(!out, row.negated().linear(), false)]]
            }
            Gate::Compare { sum, strict, .. } => {
                let tie_counts = !self.is_tie_free[out.var()] || self.step(sum).is_some();
                [
                    vec![(out, (**sum).clone(), tie_counts && *strict)],
                    vec![(!out, sum.times(&minus), tie_counts && !strict)],
                ]
            }
            // For a number, the first direction keeps it from being too large.
            Gate::Choice { condition, branches, .. } => [minus, Number::ONE].map(|sign| {
                let gap = |branch: &Linear| branch.minus(&out.into()).times(&sign);
                vec![
                    (*condition, gap(&branches[0]), false),
                    (!*condition, gap(&branches[1]), false),
                ]
            }),
        };
        for (rows, _) in rows.iter_mut().zip(directions).filter(|(_, wanted)| *wanted) {
            for (premise, sum, strict) in rows.drain(..).filter(|row| row.0 != Lit::FALSE) {
                self.imply(premise, sum, strict, defined)?;
            }
        }
        Ok(())
    }

    /// Adds a row for: if the premise holds, the sum is at most, or below, zero.
    fn imply(
        &mut self,
        premise: Lit,
        mut sum: Linear,
        strict: bool,
        defined: Var,
    ) -> Result<(), Inexpressible> {
        if strict {
            let step = self.step(&sum).ok_or(Inexpressible::Strict)?;
            let step = if step.is_zero() { Number::ONE } else { step };
            sum.constant = &(&sum.constant.div_floor(&step) + &Number::ONE) * &step;
        }
        if premise != Lit::TRUE {
            let slack = self.most(&sum).ok_or(Inexpressible::Unbounded)?;
            if !slack.is_positive() {
                return Ok(());
            }
            sum = sum.plus(&-&slack, &(!premise).into());
        }
        tempt(&mut self.tempting, &sum, defined);
        self.rows.push(sum.times(&(&Number::ONE / &sum.unit().gcd(&sum.constant))));
        Ok(())
    }
}

/// The comparisons that only choose between their own two sides, as those of `min` and `max` do.
fn tie_free(problem: &Problem, objectives: &[Linear], definitions: &[Option<usize>]) -> Vec<bool> {
    let compared = |var: Var| match &problem.gates[definitions[var]?] {
        Gate::Compare { sum, .. } => Some(sum),
        _ => None,
    };
    let mut is_free = Vec::from_iter((0..definitions.len()).map(|var| compared(var).is_some()));
    objectives.iter().flat_map(Linear::vars).for_each(|var| is_free[var] = false);
    for (index, gate) in problem.gates.iter().enumerate() {
        let mut readers = gate.inputs();
        readers.extend(Some(gate.out().var()).filter(|&out| definitions[out] != Some(index)));
        if let Gate::Choice { condition, branches, .. } = gate
            && let Some(sum) = compared(condition.var())
        {
            let gap = branches[0].minus(&branches[1]);
            let scale = &gap.unit() / &sum.unit();
            if [sum.times(&scale), sum.times(&-&scale)].contains(&gap) {
                readers = branches.iter().flat_map(Linear::vars).collect();
            }
        }
        readers.into_iter().for_each(|var| is_free[var] = false);
    }
    is_free
}

/// Notes the literals that make a sum smaller, but for those of the variable that it defines.
fn tempt(tempting: &mut [bool], sum: &Linear, defined: Var) {
    for (var, factor) in sum.terms.iter().filter(|term| term.0 != defined) {
        tempting[Lit::of(*var).is(factor.is_negative()).index()] = true;
    }
}
