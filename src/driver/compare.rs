//! `compare`: several settings of one model, solved on all cores. They share the time, and their plans.
//!
//! A value of a constant is a model of its own, so each column is handed on and dropped in its turn.
//! From the first column without a proof on, they wait for the others' plans, and are then checked again.

use std::time::Duration;

use super::sharing::{Pool, follow};
use super::{Driver, Extras};
use crate::answer::{Compared, Lineup, Refusal, Solved};
use crate::check::Alternative;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Solver;
use crate::model::{Mode, ScenarioId, Setting, Variants};
use crate::reason::{Outcome, Status, Which};
use crate::words::grouped;
use crate::{limits, threads};

/// One setting to compare with others.
pub(super) struct Candidate<'a> {
    /// Its scenario, which is empty for the top level; or `budget=300`.
    pub name: String,
    pub scenario: ScenarioId,
    pub value: Option<&'a Alternative>,
    pub which: Which,
    pub extras: Extras,
    /// Whether it is tried even once time is up, as an easy model is then still solved.
    pub is_always_tried: bool,
}

/// A column that is solved, and not yet handed on.
struct Waiting {
    index: usize,
    outcome: Outcome,
    /// False if time ran out before its own model was checked.
    was_tried: bool,
}

impl Candidate<'_> {
    fn has_one_best(&self, setting: &Setting) -> bool {
        setting.objective.mode == Mode::Lex && !self.which.all && !self.which.any
    }

    /// Whether another column's plan may be better than the outcome's.
    fn could_do_better(&self, setting: &Setting, outcome: &Outcome) -> bool {
        self.has_one_best(setting) && matches!(outcome.status, Status::Realizable | Status::Unknown)
    }
}

impl<'m> Driver<'m> {
    /// This setting's scenario and some more by name, where the empty name is the top level. With none,
    /// all that can be solved; or only the top level, if a constant is varied.
    pub fn lineup(&self, names: &[String]) -> Result<Lineup, Refusal> {
        let model = &self.checked.model;
        let mut scenarios = Vec::from_iter(self.setting.name().map(|_| self.setting.scenario));
        for name in names {
            scenarios.push(if name.is_empty() {
                ScenarioId::TOP_LEVEL
            } else {
                model.scenario_named(name)?
            });
        }
        if scenarios.is_empty() && self.checked.program.alternatives.is_empty() {
            let all = self.all_scenarios(Which::default());
            if !all.scenarios.is_empty() {
                return Ok(all);
            }
        }
        scenarios.extend(scenarios.is_empty().then_some(ScenarioId::TOP_LEVEL));
        for &scenario in &scenarios {
            self.in_scenario(scenario).ensure_solvable()?;
        }
        Ok(Lineup { scenarios, ..Lineup::default() })
    }

    /// Each scenario that has all that it needs to be solved.
    pub fn all_scenarios(&self, which: Which) -> Lineup {
        let model = &self.checked.model;
        let can_be_solved =
            |&id: &ScenarioId| self.in_scenario(id).setting_for(which).ensure_solvable().is_ok();
        let (scenarios, unsolvable) = model.scenarios.indices().partition(can_be_solved);
        Lineup { scenarios, unsolvable, too_many: 0 }
    }

    /// Solves each scenario, with each value of the varied constant, and gives the columns to `take` in
    /// order. It ends at the errors that a value causes.
    pub fn compare(
        &self,
        lineup: &Lineup,
        extras: Extras,
        mut take: impl FnMut(&Compared),
    ) -> Result<(), Refusal> {
        let candidates = self.candidates(lineup, extras)?;
        self.solve_each(&candidates, |candidate, own_model, outcome| {
            let setting =
                self.setting.moved_to(own_model.unwrap_or(&self.checked.model), candidate.scenario);
            let solved = Solved::new(&setting, outcome);
            take(&Compared { name: &candidate.name, value: candidate.value, solved });
        })
    }

    fn candidates(
        &self,
        Lineup { scenarios, .. }: &Lineup,
        extras: Extras,
    ) -> Result<Vec<Candidate<'m>>, Diagnostic> {
        let values = &self.checked.program.alternatives;
        if scenarios.len() * values.len().max(1) > limits::COLUMNS {
            let message =
                format!("the comparison is over the limit of {} columns", grouped(limits::COLUMNS));
            return Err(Diagnostic::new(Code::ModelTooLarge, message)
                .help("take longer steps, or name fewer scenarios"));
        }
        let mut candidates = Vec::new();
        for &scenario in scenarios {
            let name = &self.checked.model.scenarios[scenario].name;
            let candidate = |name, value| Candidate {
                name,
                scenario,
                value,
                which: Which::default(),
                extras,
                is_always_tried: false,
            };
            let is_alone = scenarios.len() == 1 || name.is_empty();
            let prefix = if is_alone { String::new() } else { format!("{name}, ") };
            for value in values {
                candidates.push(candidate(
                    format!("{prefix}{}={}", value.constant, value.value),
                    Some(value),
                ));
            }
            candidates.extend(values.is_empty().then(|| candidate(name.clone(), None)));
        }
        Ok(candidates)
    }

    /// Gives each candidate's outcome to `take` in order, with the candidate's own model if it has one.
    pub(super) fn solve_each(
        &self,
        candidates: &[Candidate],
        mut take: impl FnMut(&Candidate, Option<&Variants>, Outcome),
    ) -> Result<(), Refusal> {
        let solver = Solver { budget: self.solver.budget.branch(), ..self.solver.clone() };
        let solvers = share_out(&solver, candidates);
        let solve = |index: usize| self.solve_one(&candidates[index], &solvers[index]);
        let mut first = None;
        let mut previous = None;
        let mut pool = Pool::default();
        let mut waiting = Vec::new();
        threads::in_order(candidates.len(), solve, |index, solved| {
            let (own_model, mut outcome) = solved.inspect_err(|_| solver.budget.cancel())?;
            let candidate = &candidates[index];
            let model = own_model.as_ref().unwrap_or(&self.checked.model);
            let setting = self.setting.moved_to(model, candidate.scenario);
            if outcome.status == Status::Optimal && candidate.has_one_best(&setting) {
                let neighbours = previous.iter().chain(&first);
                follow(&setting, &solvers[index], candidate.extras, &mut outcome, neighbours);
                previous = outcome.realizations.first().cloned();
                first = first.take().or_else(|| previous.clone());
            }
            pool.add(index, model, &outcome);
            if waiting.is_empty() && !candidate.could_do_better(&setting, &outcome) {
                take(candidate, own_model.as_ref(), outcome);
            } else {
                let was_tried = own_model.is_some() || candidate.value.is_none();
                waiting.push(Waiting { index, outcome, was_tried });
            }
            Ok::<(), Refusal>(())
        })?;
        for Waiting { index, mut outcome, was_tried } in waiting {
            let candidate = &candidates[index];
            let own_model = if was_tried { self.own_model(candidate)? } else { None };
            let model = own_model.as_ref().unwrap_or(&self.checked.model);
            let setting = self.setting.moved_to(model, candidate.scenario);
            if was_tried && candidate.could_do_better(&setting, &outcome) {
                pool.improve(index, &setting, &solvers[index], &mut outcome);
            }
            take(candidate, own_model.as_ref(), outcome);
        }
        Ok(())
    }

    /// The model with a candidate's value, if it has one.
    fn own_model(&self, candidate: &Candidate) -> Result<Option<Variants>, Refusal> {
        let own_model = candidate.value.map(|value| self.checked.with(value, candidate.scenario));
        own_model.transpose().map_err(|errors| {
            let noted = |error: Diagnostic| error.note(format!("this is for `{}`", candidate.name));
            Refusal {
                sources: self.checked.program.sources.clone(),
                errors: errors.into_iter().map(noted).collect(),
            }
        })
    }

    fn solve_one(
        &self,
        candidate: &Candidate,
        solver: &Solver,
    ) -> Result<(Option<Variants>, Outcome), Refusal> {
        if solver.budget.is_spent() && !candidate.is_always_tried {
            return Ok((None, Outcome { stopped: true, ..Outcome::default() }));
        }
        let own_model = self.own_model(candidate)?;
        let setting = self
            .setting
            .moved_to(own_model.as_ref().unwrap_or(&self.checked.model), candidate.scenario);
        let driver = Driver { solver: solver.clone(), last_plan: None, ..self.about(setting) };
        let outcome = driver.solve_with(candidate.which, candidate.extras)?.outcome;
        Ok((own_model, outcome))
    }
}

/// A solver for each candidate. Half of the time is shared out evenly, so that a hard one cannot
/// starve the later ones, and the other half goes to those that need it first.
fn share_out(solver: &Solver, candidates: &[Candidate]) -> Vec<Solver> {
    let count = candidates.len();
    let cores = threads::cores();
    let time = solver.budget.remaining();
    let share = |(index, candidate): (usize, &Candidate)| {
        let waiting = count.saturating_sub(index + cores);
        let reserve = |time: Duration| time / (2 * count) as u32 * waiting as u32;
        let solver = solver.within(time.map(|time| time - reserve(time)));
        Solver { trace: solver.trace.about(&candidate.name), ..solver }
    };
    candidates.iter().enumerate().map(share).collect()
}
