//! One stage as floats for HiGHS, and its reply as exact values.

use highs::{HighsModelStatus, RowProblem};

use super::call::{Call, Goal, Presolve, Watch};
use super::safety::largest_factor;
use super::shape::is_long;
use super::stages::Stage;
use crate::engine::budget::Budget;
use crate::engine::presolve::Part;
use crate::engine::verdict::Values;
use crate::lower::{Domain, Lit, Milp};
use crate::model::Sort;
use crate::number::Number;

/// What HiGHS is to minimize, and how.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub part: &'a Part,
    pub milp: &'a Milp,
    pub stage: &'a Stage,
    pub presolve: Presolve,
    pub goal: Goal,
    pub most_iterations: Option<i64>,
}

/// What one call found.
pub struct Run {
    pub status: HighsModelStatus,
    /// The best solution, checked exactly.
    pub values: Option<Values>,
    /// On the stage's sum.
    pub bound: f64,
}

impl Search<'_> {
    /// Minimizes the stage's sum while some literals are kept.
    pub fn run(self, start: Option<&[Number]>, kept: &[Lit], budget: &Budget) -> Run {
        let sums = self.milp.rows.iter().chain([&self.stage.sum]);
        let heaviest = sums.map(largest_factor).fold(1.0, f64::max);
        let watch = Watch {
            budget: budget.clone(),
            goal: self.goal,
            most_iterations: self.most_iterations,
            level: self.stage.level,
            scale: self.stage.scale(),
        };
        let call = self.problem(kept).map(|problem| Call {
            problem,
            start: start.map(|start| start.iter().map(Number::to_f64).collect()),
            tolerance: (0.1 / heaviest).min(1e-6),
            presolve: self.presolve,
            watch,
        });
        let Some(reply) = call.and_then(Call::make) else {
            return Run {
                status: HighsModelStatus::SolveError,
                values: None,
                bound: f64::NEG_INFINITY,
            };
        };
        let values = reply.floats.and_then(|floats| self.rounded(&floats));
        Run { status: reply.status, values, bound: reply.bound }
    }

    /// The solution that floats round to, if it is one.
    fn rounded(self, floats: &[f64]) -> Option<Values> {
        let on_grid = |(value, column): (&f64, &Domain)| {
            let step = column.step.clone().filter(Number::is_positive).unwrap_or(Number::ONE);
            &step * &Number::from((value / step.to_f64()).round() as i64)
        };
        let mut values = floats.iter().zip(&self.milp.columns).map(on_grid).collect();
        self.part.problem.complete(&mut values);
        self.part.problem.is_solved_by(&values).then_some(values)
    }

    fn problem(self, kept: &[Lit]) -> Option<RowProblem> {
        let mut costs = vec![0.0; self.milp.columns.len()];
        for (lit, factor) in self.stage.sum.lits(&Number::ONE) {
            costs[lit.var()] = factor.to_f64();
        }
        let range = |column: &Domain| {
            Some(column.lower.as_ref()?.to_f64()..=column.upper.as_ref()?.to_f64())
        };
        let mut ranges: Vec<_> = self.milp.columns.iter().map(range).collect::<Option<_>>()?;
        for lit in kept.iter().chain([&Lit::TRUE]) {
            let state = f64::from(lit.is_positive());
            ranges[lit.var()] = state..=state;
        }
        let mut problem = RowProblem::new();
        let mut columns = Vec::new();
        for (var, range) in ranges.into_iter().enumerate() {
            let is_whole = self.part.problem.sorts[var] != Sort::Real;
            columns.push(problem.add_column_with_integrality(costs[var], range, is_whole));
        }
        for row in &self.milp.rows {
            let factors = || row.terms.iter().map(|(var, factor)| (columns[*var], factor.to_f64()));
            problem.add_row(..=-row.constant.to_f64(), factors());
            // HiGHS's presolve reads a whole row for each variable that only this row holds back. A
            // looser copy means that none is.
            if self.presolve != Presolve::Off && is_long(row) {
                problem.add_row(..=1.0 - row.constant.to_f64(), factors());
            }
        }
        Some(problem)
    }
}
