//! One stage as floats for HiGHS, and its reply as exact values.

use highs::HighsModelStatus;

use super::call::{Call, Presolve, Purpose, Reply};
use super::program::{Form, Program};
use super::safety::largest_factor;
use super::shape::Pace;
use super::stages::Stage;
use super::watch::{Goal, News, Watch};
use crate::engine::agenda::Attempt;
use crate::engine::improve::Reader;
use crate::engine::verdict::{Open, Proof, Solution, Values, Verdict};
use crate::number::Number;

/// Why HiGHS declines, where its "optimal" fails the exact check.
pub const LOST: &str = "its optimum is lost in rounding";

/// What HiGHS is to minimize, and how.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub attempt: &'a Attempt<'a>,
    pub program: &'a Program<'a>,
    pub stage: &'a Stage,
    pub presolve: Presolve,
    pub purpose: Purpose,
    pub goal: Goal,
}

/// What one call found.
pub struct Run {
    pub status: HighsModelStatus,
    /// The best solution, checked exactly.
    pub values: Option<Values>,
    /// On the stage's sum.
    pub bound: f64,
}

/// How a search with one program ends.
pub enum End {
    With(Verdict),
    /// Rounding let in a wrong solution. This is what is known all the same.
    Misled(Verdict),
}

impl Search<'_> {
    /// Minimizes the stage's sum.
    pub fn run(self, start: Option<&[Number]>) -> Run {
        let Self { attempt, program, stage, .. } = self;
        let mut best = start.map(<[Number]>::to_vec);
        let mut bound = f64::NEG_INFINITY;
        let mut reporter = attempt.brief.reporter();
        let reply = self.call(start).and_then(|call| {
            call.make(|news| {
                match news {
                    News::Bound(higher) => bound = higher,
                    News::Solution(floats) => {
                        best = self.better(program.rounded(&floats), best.take())
                    }
                }
                if let Some(best) = &best {
                    reporter.report(|| unproved(best.clone(), stage, bound));
                }
            })
        });
        // A call that is left behind has still told of its solutions and its bound.
        let Reply { status, floats, bound, steps } = reply.unwrap_or(Reply {
            status: HighsModelStatus::SolveError,
            floats: None,
            bound,
            steps: 0,
        });
        attempt.solver.odometer.add(steps);
        let last = floats.and_then(|floats| program.rounded(&floats));
        Run { status, values: self.better(last, best), bound }
    }

    /// A rounded row may let in what is no solution, or what is worse in an earlier stage.
    pub fn may_be_misled(self, status: HighsModelStatus) -> bool {
        self.program.is_loose && status == HighsModelStatus::Optimal
    }

    /// What follows a run that did not prove its stage. The error says why HiGHS declines.
    pub fn end_without_proof(
        self,
        status: HighsModelStatus,
        known: Verdict,
    ) -> Result<End, &'static str> {
        let Self { attempt, purpose, .. } = self;
        if status == HighsModelStatus::ReachedTimeLimit
            || attempt.solver.budget.is_spent()
            || known.is_within(attempt.part.query(), attempt.brief.tolerance)
        {
            return Ok(End::With(known));
        }
        if status != HighsModelStatus::ReachedInterrupt {
            return match purpose {
                Purpose::Neighbourhood => Ok(End::With(known)),
                _ if self.may_be_misled(status) => Ok(End::Misled(known)),
                _ => Err(LOST),
            };
        }
        match self.goal {
            Goal::ProofIfAhead { .. } => Err("its bound is below that of the cores"),
            // The gap was closed by a solution of HiGHS's own, which is not the one that is known.
            Goal::Proof if attempt.steps().is_none() => Ok(End::Misled(known)),
            Goal::Proof => Ok(End::With(known)),
        }
    }

    fn better(self, first: Option<Values>, second: Option<Values>) -> Option<Values> {
        let query = self.attempt.part.query();
        first.into_iter().chain(second).min_by_key(|values| query.scores(values))
    }

    fn call(self, start: Option<&[Number]>) -> Option<Call> {
        let Self { attempt, program, stage, .. } = self;
        let milp = &program.milp;
        let heaviest = milp.rows.iter().chain([&stage.sum]).map(largest_factor).fold(1.0, f64::max);
        // HiGHS compares a solution that it is handed, constant and all, with a bound that has no
        // constant. With a low constant, it takes each better one.
        let shift = &milp.most(&stage.sum)?.ceil() * &Number::from(2);
        let form = if self.presolve == Presolve::Off { Form::Plain } else { Form::ForPresolve };
        // A try at a proof that is cut short must start again, so it may take more than its share.
        let patience = if self.purpose == Purpose::Neighbourhood { 1 } else { 2 };
        let watch = Watch {
            budget: attempt.solver.budget.clone(),
            goal: self.goal,
            stage: stage.clone(),
            shift: shift.to_f64(),
            tolerance: attempt.brief.tolerance.cloned(),
            pace: Pace::of(milp),
            most_steps: attempt.steps().map(|steps| steps.saturating_mul(patience)),
            reader: Reader::of(attempt),
            carries: program.carries.clone(),
        };
        Some(Call {
            problem: program.in_floats(&stage.sum.over(&shift), form)?,
            start: start.map(|start| program.carries.floats(start)),
            tolerance: (0.1 / heaviest).min(1e-6),
            presolve: self.presolve,
            purpose: self.purpose,
            budgets: program.budgets,
            watch,
        })
    }
}

/// A solution whose claims rest on floating point.
pub fn numeric(values: Values) -> Solution {
    Solution { proof: Proof::Numeric, ..Solution::exact(values) }
}

/// A solution, and what a bound on a stage's sum says of the stage's first objective.
pub fn unproved(values: Values, stage: &Stage, bound: f64) -> Verdict {
    Verdict::Feasible(numeric(values), Open::stopped(stage.level, Some(stage.bound(bound))))
}
