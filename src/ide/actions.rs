//! What-if without editing: choosing a scenario, trial marks, and writing them out as a scenario.

use super::results::{Results, Topic};
use super::{Analysis, point};
use crate::diagnostic::Edit;
use crate::model::{Request, Role, Setting};
use crate::source::{Span, line_end};
use crate::syntax::spelling;
use crate::syntax::tree::Mark;
use crate::words::abridged;

/// The most stages that get an action of their own.
const MOST_STAGES: usize = 12;

/// Something that the user can click, which leaves the text as it is unless it saves the marks.
#[derive(Debug)]
pub struct Action {
    pub title: String,
    pub effect: Effect,
}

/// A change to what the editor shows of a document.
#[derive(Debug, PartialEq)]
pub enum Effect {
    /// `None` for the top level.
    ShowScenario(Option<String>),
    TryMark(String, Mark),
    /// A task and a stage.
    TryStage(String, String),
    ClearTrialMark(String),
    ClearTrialMarks,
    SaveTrialMarks,
}

impl Action {
    pub(super) fn new(title: impl Into<String>, effect: Effect) -> Self {
        Self { title: title.into(), effect }
    }
}

impl Analysis {
    /// Showing each scenario that a span touches; for the one that is shown, leaving it.
    pub fn scenario_choices(&self, choices: &Request, within: Span) -> Vec<Action> {
        let shown = self.applicable(choices).scenario;
        let scenarios = self.model().scenarios.iter().skip(1).filter(|scenario| {
            let statement = scenario.span.and_then(|name| self.statement_at(name));
            statement.is_some_and(|statement| statement.span.touches(within))
        });
        let actions = scenarios.map(|scenario| {
            let name = &scenario.name;
            if shown.as_ref() == Some(name) {
                Action::new("Show the model without a scenario", Effect::ShowScenario(None))
            } else {
                let effect = Effect::ShowScenario(Some(name.clone()));
                Action::new(format!("Show the scenario {name}"), effect)
            }
        });
        actions.collect()
    }

    /// The marks that would change the node at an offset, and what can be done with those being tried.
    pub fn what_if(&self, choices: &Request, offset: u32) -> Vec<Action> {
        let model = self.model();
        let request = self.applicable(choices);
        let mut actions = Vec::new();
        if let Some(node) = self.node_at(offset)
            && let Ok(setting) = Setting::new(&self.checked.model, &request)
        {
            let present = setting.marks()[node];
            for mark in [Mark::Assert, Mark::Deny, Mark::Free] {
                if mark != present {
                    let title = format!("What if: {} {}", mark.as_str(), model.label(node));
                    actions
                        .push(Action::new(title, Effect::TryMark(model.name(node).into(), mark)));
                }
            }
            let stages = model.stages_of(node).filter(|_| model.nodes[node].role == Role::Task);
            for stage in stages.iter().flat_map(|stages| &stages.names).take(MOST_STAGES) {
                let title = format!("What if: finish {} in {}", model.label(node), stage.name);
                let effect = Effect::TryStage(model.name(node).into(), stage.name.clone());
                actions.push(Action::new(title, effect));
            }
        }
        if !request.marks.is_empty() {
            actions.push(Action::new("Clear the trial marks", Effect::ClearTrialMarks));
            actions.push(Action::new("Save the trial marks as a scenario", Effect::SaveTrialMarks));
        }
        actions
    }

    /// The trial marks, with those on a task replaced by the two that finish it in just this stage.
    pub fn marks_for_stage(
        &self,
        choices: &Request,
        task: &str,
        stage: &str,
    ) -> Option<Vec<(String, Mark)>> {
        let model = self.model();
        let task = model.find_node(task)?;
        let stages = model.stages_of(task)?;
        let stage = stages.named(stage)?;
        let mut marks = choices.marks.clone();
        marks.retain(|(name, _)| model.find_node(name).is_none_or(|it| model.declared(it) != task));
        let name = |stage| model.name(stages.at(task, stage)).into_owned();
        marks.push((name(stage), Mark::Assert));
        marks.extend(stage.checked_sub(1).map(|before| (name(before), Mark::Deny)));
        Some(marks)
    }

    /// The clearing of each trial mark that is in a conflict at a span.
    pub fn trial_repairs(&self, results: &Results, choices: &Request, at: Span) -> Vec<Action> {
        let Some(shown) = &results.shown else { return Vec::new() };
        let errors = results.findings.get(&Topic::Outcome(shown.scenario)).into_iter().flatten();
        if !errors.flat_map(|error| &error.labels).any(|label| label.span.touches(at)) {
            return Vec::new();
        }
        let is_clashing = |name: &str| {
            self.model().find_node(name).is_some_and(|node| shown.clashing_trials.contains(&node))
        };
        // The mark that was tried last is the likeliest mistake.
        let marks = choices.marks.iter().rev().filter(|(name, _)| is_clashing(name));
        let actions = marks.map(|(name, mark)| {
            let title =
                format!("Clear the trial mark `{} {}`", mark.as_str(), spelling::unquoted(name));
            Action::new(title, Effect::ClearTrialMark(name.clone()))
        });
        actions.collect()
    }

    /// A new scenario that extends the shown one with the trial marks: its name, and the edit that adds it.
    pub fn trial_scenario(&self, choices: &Request) -> Option<(String, Edit)> {
        let model = self.model();
        let text = self.text();
        let request = self.applicable(choices);
        if request.marks.is_empty() {
            return None;
        }
        let mut names = (1..)
            .map(|number| if number == 1 { "WhatIf".into() } else { format!("WhatIf{number}") });
        let name: String = names.find(|name: &String| model.scenario_named(name).is_err())?;
        let parent = request
            .scenario
            .map_or(String::new(), |parent| format!(" extends {}", spelling::written(&parent)));
        let mut marks = String::new();
        for (name, mark) in &request.marks {
            let node = model.find_node(name)?;
            marks += &format!("    {} {};\n", mark.as_str(), model.written_name(node));
        }
        let start = if text.ends_with(['\n', '\r']) { "\n" } else { "\n\n" };
        let scenario =
            format!("{start}scenario {name}{parent} {{\n{marks}}}\n").replace('\n', line_end(text));
        Some((name, Edit { span: point(text.len() as u32), text: scenario }))
    }
}

/// "deny A, assert B", with at most so many marks.
pub(super) fn trial_marks(request: &Request, most: usize) -> String {
    let words =
        |(name, mark): &(String, Mark)| format!("{} {}", mark.as_str(), spelling::unquoted(name));
    abridged(request.marks.iter().map(words), most)
}
