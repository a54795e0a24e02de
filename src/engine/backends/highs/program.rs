//! A part as a mixed-integer program whose numbers a float holds well.
//!
//! Money in cents, or a cell with 15 decimals, makes a sum *heavy*. A heavy row is first rounded outward,
//! which loses no solution. Where that lets in a wrong one, the row is written digit by digit, as in
//! long addition, with a whole column for each carry. That is exact, and so is a heavy objective's `lex` of digits.

use highs::RowProblem;

use super::grids;
use super::safety::{DELICATE_FACTOR, LARGEST_FACTOR, is_safe, largest_factor};
use super::shape::{self, Budgets};
use crate::engine::presolve::Part;
use crate::engine::verdict::Values;
use crate::lower::{Domain, Linear, Lit, Milp};
use crate::model::Sort;
use crate::number::Number;

/// The most that one carry stands for.
const BASE: i64 = 10_000;

/// What becomes of a heavy row.
#[derive(Clone, Copy, PartialEq)]
pub enum HeavyRows {
    Rounded,
    InDigits,
}

/// Its first columns are the part's variables, and the rest are carries.
pub struct Program<'a> {
    pub part: &'a Part,
    pub milp: Milp,
    pub budgets: Budgets,
    pub heavy_rows: HeavyRows,
    /// Whether some row was rounded, so that a solution of the program may be none of the part.
    pub is_loose: bool,
    pub carries: Carries,
}

/// Each carry is the least whole number that is not below its sum.
#[derive(Clone, Default)]
pub struct Carries(Vec<Linear>);

impl Carries {
    /// A solution of the part, with the carries after it.
    pub fn after(&self, values: &[Number]) -> Values {
        let mut values = values.to_vec();
        for carry in &self.0 {
            values.push(carry.value(&values).ceil());
        }
        values
    }

    /// Like `after`, for HiGHS.
    pub fn floats(&self, values: &[Number]) -> Vec<f64> {
        self.after(values).iter().map(Number::to_f64).collect()
    }
}

/// A whole sum as `place * top` and the lower digits, each of which is at most zero.
pub struct Digits {
    pub top: Linear,
    pub place: Number,
    /// The least significant first.
    pub lower: Vec<Linear>,
}

impl<'a> Program<'a> {
    /// The error says why the part has no such program.
    pub fn new(part: &'a Part, heavy_rows: HeavyRows) -> Result<Self, &'static str> {
        let grids = grids::grids(part).ok_or(super::NO_BOUNDS)?;
        let milp = Milp::new(&part.problem, &part.objectives, &grids);
        let mut milp = milp.map_err(|_| "a comparison is strict or has no bounds")?;
        let rows = std::mem::take(&mut milp.rows);
        let totals = shape::running_totals(&rows);
        let mut program = Self {
            part,
            milp,
            heavy_rows,
            budgets: Budgets::None,
            is_loose: false,
            carries: Carries::default(),
        };
        rows.into_iter().for_each(|row| program.hold(row));
        program.budgets = Budgets::of(&program.milp, &totals);
        let is_light = |total: &Linear| largest_factor(total) <= DELICATE_FACTOR;
        let totals =
            totals.into_iter().filter(|total| is_light(total) && is_safe(&program.milp, total));
        program.milp.rows.append(&mut totals.collect());
        Ok(program)
    }

    /// From now on, the sum is at most zero.
    pub fn hold(&mut self, mut sum: Linear) {
        if largest_factor(&sum) > DELICATE_FACTOR && self.is_over_whole_columns(&sum) {
            sum = sum.times(&(&Number::ONE / &sum.unit()));
            sum.constant = sum.constant.ceil();
            sum = match self.heavy_rows {
                HeavyRows::Rounded => self.rounded_down(&sum),
                HeavyRows::InDigits => self.digits(sum, DELICATE_FACTOR).top,
            };
        }
        self.milp.rows.push(sum);
    }

    /// An objective in whole steps, as digits that are light enough. Mostly there is just the top one.
    pub fn objective_digits(&mut self, sum: Linear) -> Digits {
        let is_whole = self.is_over_whole_columns(&sum);
        self.digits(sum, if is_whole { LARGEST_FACTOR } else { f64::INFINITY })
    }

    fn is_over_whole_columns(&self, sum: &Linear) -> bool {
        sum.vars().all(|var| self.is_whole(var) && self.milp.columns[var].is_bounded())
    }

    fn is_whole(&self, column: usize) -> bool {
        self.part.problem.sorts.get(column) != Some(&Sort::Real)
    }

    /// A light sum that is at most zero wherever this one is.
    fn rounded_down(&mut self, sum: &Linear) -> Linear {
        let mut place = Number::ONE;
        while sum.terms.iter().any(|(_, it)| (it / &place).abs().to_f64() > DELICATE_FACTOR) {
            place = &place * &Number::from(10);
        }
        self.is_loose |= place > Number::ONE;
        let scaled = sum.times(&(&Number::ONE / &place));
        let mut rounded = nearest(&scaled);
        let error = self.milp.least(&scaled.minus(&rounded)).expect("its columns have bounds");
        rounded.constant += &error.ceil();
        rounded
    }

    /// Splits off low digits until no factor is above the largest. Each gets a carry, and a row.
    fn digits(&mut self, sum: Linear, largest: f64) -> Digits {
        let mut digits = Digits { top: sum, place: Number::ONE, lower: Vec::new() };
        while largest_factor(&digits.top) > largest {
            let surplus = largest_factor(&digits.top) / largest;
            let mut bases = std::iter::successors(Some(10), |base| Some(base * 10));
            let base = bases.find(|&base| base == BASE || base as f64 >= surplus).unwrap_or(BASE);
            let base = Number::from(base);
            let scaled = digits.top.times(&(&Number::ONE / &base));
            let high = nearest(&scaled);
            let low = scaled.minus(&high);
            let carry = self.add_carry(&low);
            let digit = low.minus(&carry).times(&base);
            self.milp.rows.push(digit.clone());
            digits.lower.push(digit);
            digits.top = high.plus(&Number::ONE, &carry);
            digits.place = &digits.place * &base;
        }
        digits
    }

    fn add_carry(&mut self, sum: &Linear) -> Linear {
        let [lower, upper] =
            [self.milp.least(sum), self.milp.most(sum)].map(|end| Some(end?.ceil()));
        self.milp.columns.push(Domain { lower, upper, step: Some(Number::ONE) });
        self.carries.0.push(sum.clone());
        Lit::of(self.milp.columns.len() - 1).into()
    }

    /// The part's solution that floats round to, if it is one.
    pub fn rounded(&self, floats: &[f64]) -> Option<Values> {
        let problem = &self.part.problem;
        let on_grid = |(value, column): (&f64, &Domain)| {
            let step = column.step.clone().filter(Number::is_positive).unwrap_or(Number::ONE);
            &step * &Number::from((value / step.to_f64()).round() as i64)
        };
        let columns = floats.iter().zip(&self.milp.columns).take(problem.sorts.len());
        let mut values = columns.map(on_grid).collect();
        problem.complete(&mut values);
        problem.is_solved_by(&values).then_some(values)
    }

    /// The program in floats. `None` if a column has no bounds.
    pub fn in_floats(&self, objective: &Linear, form: Form) -> Option<RowProblem> {
        let mut costs = vec![0.0; self.milp.columns.len()];
        for (lit, factor) in objective.lits(&Number::ONE) {
            costs[lit.var()] = factor.to_f64();
        }
        let mut problem = RowProblem::new();
        let mut columns = vec![problem.add_column(costs[0], 1.0..=1.0)];
        for (var, column) in self.milp.columns.iter().enumerate().skip(1) {
            let range = column.lower.as_ref()?.to_f64()..=column.upper.as_ref()?.to_f64();
            let is_whole = form != Form::Relaxed && self.is_whole(var);
            columns.push(problem.add_column_with_integrality(costs[var], range, is_whole));
        }
        for row in &self.milp.rows {
            let factors = || row.terms.iter().map(|(var, factor)| (columns[*var], factor.to_f64()));
            problem.add_row(..=-row.constant.to_f64(), factors());
            if form == Form::ForPresolve && shape::is_long(row) {
                problem.add_row(..=1.0 - row.constant.to_f64(), factors());
            }
        }
        Some(problem)
    }
}

/// How a program is given to HiGHS.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Plain,
    /// HiGHS's presolve reads a whole row for each variable that only this row holds back. A looser
    /// copy of each long row means that none is.
    ForPresolve,
    /// No column need be whole.
    Relaxed,
}

/// The sum with each number rounded to the nearest whole one.
fn nearest(sum: &Linear) -> Linear {
    let half = &Number::ONE / &Number::from(2);
    Linear::new(Number::ZERO, sum.lits(&Number::ONE).map(|(lit, it)| (lit, (&it + &half).floor())))
}
