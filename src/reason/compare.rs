//! `compare`: the best realizations of several settings of one model, solved on all cores.
//!
//! A value of a constant is a model of its own, so each column is handed on and dropped in its turn.

use std::time::Duration;

use super::lean::Keep;
use super::{Outcome, Reasoner, Status};
use crate::check::{Alternative, Checked};
use crate::diagnostic::Diagnostic;
use crate::engine::Solver;
use crate::model::{Mode, Realization, Request, ScenarioId, Setting, Variants};
use crate::threads;

/// One setting to compare with others.
#[derive(Clone, Debug)]
pub struct Column {
    /// Its scenario, which is empty for the top level; or `budget=300`.
    pub name: String,
    /// It must give a setting that has passed `ensure_solvable`.
    pub request: Request,
    pub constant: Option<Alternative>,
}

impl Column {
    /// A scenario as it is written, with the marks and the earlier realization of a request.
    pub fn of_scenario(model: &Variants, scenario: ScenarioId, request: &Request) -> Self {
        let name = model.scenarios[scenario].name.clone();
        let scenario = (scenario != ScenarioId::TOP_LEVEL).then(|| name.clone());
        Self { name, request: Request { scenario, ..request.clone() }, constant: None }
    }

    /// Its setting in the model, or in that of its constant.
    pub fn setting<'m>(&self, model: &'m Variants) -> Setting<'m> {
        Setting::new(model, &self.request).expect("a column's names are resolved")
    }

    /// The model with its constant, if it has one.
    pub fn own_model(&self, checked: &Checked) -> Result<Option<Variants>, Vec<Diagnostic>> {
        let Some(constant) = &self.constant else { return Ok(None) };
        let model = checked.with(constant, self.setting(&checked.model).scenario);
        let noted = |error: Diagnostic| error.note(format!("this is for `{}`", self.name));
        model.map(Some).map_err(|errors| errors.into_iter().map(noted).collect())
    }
}

/// A column that waits for its turn.
struct Solved {
    own_model: Option<Variants>,
    outcome: Outcome,
}

/// Solves each column, and gives them to `take` in order. It ends at the errors that a constant causes.
pub fn compare(
    checked: &Checked,
    columns: &[Column],
    solver: &Solver,
    mut take: impl FnMut(usize, &Setting, &Outcome),
) -> Result<(), Vec<Diagnostic>> {
    let solver = Solver { budget: solver.budget.branch(), ..solver.clone() };
    let solvers = share_out(&solver, columns);
    let mut first = None;
    let mut previous = None;
    let solve = |index: usize| solve(checked, &columns[index], &solvers[index]);
    threads::in_order(columns.len(), solve, |index, solved| {
        let Solved { own_model, mut outcome } = solved.inspect_err(|_| solver.budget.cancel())?;
        let setting = columns[index].setting(own_model.as_ref().unwrap_or(&checked.model));
        if let [best] = &mut outcome.realizations[..]
            && outcome.status == Status::Optimal
            && setting.objective.mode == Mode::Lex
        {
            let mut neighbours = previous.iter().chain(&first);
            if let Some(tie) = neighbours.find_map(|plan| as_tie(&setting, &solver, plan, best)) {
                *best = tie;
            }
            first.get_or_insert_with(|| best.clone());
            previous = Some(best.clone());
        }
        take(index, &setting, &outcome);
        Ok(())
    })
}

/// A solver for each column. Half of the time is shared out evenly, so that a hard column cannot
/// starve the later ones, and the other half goes to those that need it first.
fn share_out(solver: &Solver, columns: &[Column]) -> Vec<Solver> {
    let count = columns.len();
    let cores = threads::cores();
    let time = solver.budget.remaining();
    let share = |(index, column): (usize, &Column)| {
        let waiting = count.saturating_sub(index + cores);
        let reserve = |time: Duration| time / (2 * count) as u32 * waiting as u32;
        let solver = solver.within(time.map(|time| time - reserve(time)));
        Solver { trace: solver.trace.about(&column.name), ..solver }
    };
    columns.iter().enumerate().map(share).collect()
}

fn solve(checked: &Checked, column: &Column, solver: &Solver) -> Result<Solved, Vec<Diagnostic>> {
    if solver.budget.is_spent() {
        let outcome = Outcome { stopped: true, ..Outcome::default() };
        return Ok(Solved { own_model: None, outcome });
    }
    let own_model = column.own_model(checked)?;
    let setting = column.setting(own_model.as_ref().unwrap_or(&checked.model));
    let outcome = Reasoner::new(&setting, solver).solve(usize::MAX);
    Ok(Solved { own_model, outcome })
}

/// Another column's plan, made lean, if it is as good here as the best. So a tie shows no change.
fn as_tie(
    setting: &Setting,
    solver: &Solver,
    plan: &Realization,
    best: &Realization,
) -> Option<Realization> {
    let model = setting.model;
    let mut leaves = model.nodes_where(|node| node.is_leaf());
    if leaves.all(|leaf| plan.satisfies(leaf) == best.satisfies(leaf)) {
        return Some(best.clone());
    }
    let is_as_good = |other: &Realization| {
        let mut items = setting.objective.items.iter();
        items.all(|item| other.value(item.term) == best.value(item.term))
    };
    let mut candidates = [best, plan]
        .into_iter()
        .filter_map(|source| setting.evaluate(|leaf| plan.satisfies(leaf), &source.vars(model)));
    let tie = candidates.find(is_as_good)?;
    let reasoner = Reasoner::new(setting, solver);
    let mut values = reasoner.values_of(&tie);
    reasoner.make_lean(&mut values, &[], Keep::Lex(&reasoner.objectives));
    Some(reasoner.realize(&values))
}
