//! `compare`: several settings of one model, solved on all cores. They share the time, and a plan
//! that suits several of them.
//!
//! A value of a constant is a model of its own, so each column is handed on and dropped in its turn.

use std::time::Duration;

use super::{Driver, Extras};
use crate::answer::{Compared, Lineup, Refusal, Solved};
use crate::check::Alternative;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Solver;
use crate::model::{Mode, Realization, ScenarioId, Setting, Variants};
use crate::reason::{Outcome, Reasoner, Status, Which};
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
        threads::in_order(candidates.len(), solve, |index, solved| {
            let (own_model, mut outcome) = solved.inspect_err(|_| solver.budget.cancel())?;
            let candidate = &candidates[index];
            let model = own_model.as_ref().unwrap_or(&self.checked.model);
            let setting = self.setting.moved_to(model, candidate.scenario);
            let has_one_best = setting.objective.mode == Mode::Lex && !candidate.which.all;
            if outcome.status == Status::Optimal && has_one_best {
                let neighbours = previous.iter().chain(&first);
                follow(&setting, &solvers[index], candidate.extras, &mut outcome, neighbours);
                previous = outcome.realizations.first().cloned();
                first = first.take().or_else(|| previous.clone());
            }
            take(candidate, own_model.as_ref(), outcome);
            Ok(())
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
        let own_model = candidate.value.map(|value| self.checked.with(value, candidate.scenario));
        let own_model = own_model.transpose().map_err(|errors| {
            let noted = |error: Diagnostic| error.note(format!("this is for `{}`", candidate.name));
            Refusal {
                sources: self.checked.program.sources.clone(),
                errors: errors.into_iter().map(noted).collect(),
            }
        })?;
        let setting = self
            .setting
            .moved_to(own_model.as_ref().unwrap_or(&self.checked.model), candidate.scenario);
        let driver = Driver { checked: self.checked, setting, solver: solver.clone() };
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

/// Replaces the best plan by the first neighbour's that is as good here, so that a tie shows no change.
fn follow<'a>(
    setting: &Setting,
    solver: &Solver,
    extras: Extras,
    outcome: &mut Outcome,
    neighbours: impl Iterator<Item = &'a Realization>,
) {
    let model = setting.model;
    let [best] = &outcome.realizations.clone()[..] else { return };
    let is_as_good = |other: &Realization| {
        setting.objective.items.iter().all(|item| other.value(item.term) == best.value(item.term))
    };
    for plan in neighbours {
        if model
            .nodes_where(|node| node.is_leaf())
            .all(|it| plan.satisfies(it) == best.satisfies(it))
        {
            return;
        }
        let with_vars_of =
            |source: &Realization| setting.evaluate(|it| plan.satisfies(it), &source.vars(model));
        if let Some(tie) = [best, plan].into_iter().filter_map(with_vars_of).find(is_as_good) {
            let mut reasoner = Reasoner::new(setting, solver);
            let tie = reasoner.made_lean(&tie);
            let demands = |plan: &Realization| {
                Vec::from_iter(setting.limits(plan).into_iter().map(|(_, it)| it.demand))
            };
            let has_same_limits = demands(&tie) == demands(best);
            outcome.realizations = vec![tie];
            if !has_same_limits && extras != Extras::None {
                reasoner.find_binding(outcome);
            }
            return;
        }
    }
}
