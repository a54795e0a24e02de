//! One stage as floats for HiGHS, and its reply as exact values.

use std::time::Duration;

use highs::{HighsModelStatus, RowProblem};

use super::call::{Call, Watch};
use super::{Stage, largest};
use crate::engine::Budget;
use crate::engine::parts::Part;
use crate::lower::{Column, Lit, Milp};
use crate::model::Sort;
use crate::number::Number;

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub part: &'a Part,
    pub milp: &'a Milp,
    pub stage: &'a Stage,
    pub presolves: bool,
    pub round: Option<Duration>,
}

pub struct Run {
    pub status: HighsModelStatus,
    /// The best solution, checked exactly.
    pub values: Option<Vec<Number>>,
    pub bound: f64,
}

impl Search<'_> {
    /// Minimizes the stage's sum while some literals are kept.
    pub fn run(self, start: Option<&[Number]>, kept: &[Lit], budget: &Budget) -> Run {
        let Self { milp, stage, presolves, round, .. } = self;
        let heaviest = milp.rows.iter().chain([&stage.sum]).map(largest).fold(1.0, f64::max);
        let call = |problem| Call {
            problem,
            start: start.map(|start| start.iter().map(Number::to_f64).collect()),
            tolerance: (0.1 / heaviest).min(1e-6),
            presolves,
            watch: Watch {
                budget: budget.clone(),
                round,
                level: stage.level,
                scale: (&stage.step / &stage.place).to_f64(),
            },
        };
        match self.problem(kept).map(call).and_then(Call::make) {
            Some(reply) => Run {
                status: reply.status,
                values: reply.floats.and_then(|floats| self.exactly(&floats)),
                bound: reply.bound,
            },
            None => {
                Run { status: HighsModelStatus::SolveError, values: None, bound: f64::NEG_INFINITY }
            }
        }
    }

    /// The solution that floats round to, if it is one.
    fn exactly(self, floats: &[f64]) -> Option<Vec<Number>> {
        let on_grid = |(value, column): (&f64, &Column)| {
            let step = column.step.clone().filter(Number::is_positive).unwrap_or(Number::ONE);
            &step * &Number::from((value / step.to_f64()).round() as i64)
        };
        let mut values = floats.iter().zip(&self.milp.columns).map(on_grid).collect();
        self.part.problem.complete(&mut values);
        self.part.problem.is_solved_by(&values).then_some(values)
    }

    fn problem(self, kept: &[Lit]) -> Option<RowProblem> {
        let mut costs = vec![0.0; self.milp.columns.len()];
        self.stage
            .sum
            .lits(&Number::ONE)
            .for_each(|(lit, factor)| costs[lit.var()] = factor.to_f64());
        let range = |column: &Column| {
            Some(column.lower.as_ref()?.to_f64()..=column.upper.as_ref()?.to_f64())
        };
        let mut ranges: Vec<_> = self.milp.columns.iter().map(range).collect::<Option<_>>()?;
        for lit in kept.iter().chain([&Lit::TRUE]) {
            ranges[lit.var()] = f64::from(lit.is_positive())..=f64::from(lit.is_positive());
        }
        let mut problem = RowProblem::new();
        let columns = ranges.into_iter().zip(costs).zip(&self.part.problem.sorts);
        let columns: Vec<_> = columns
            .map(|((range, cost), &sort)| {
                problem.add_column_with_integrality(cost, range, sort != Sort::Real)
            })
            .collect();
        for row in &self.milp.rows {
            problem.add_row(
                ..=-row.constant.to_f64(),
                row.terms.iter().map(|(var, factor)| (columns[*var], factor.to_f64())),
            );
        }
        Some(problem)
    }
}
