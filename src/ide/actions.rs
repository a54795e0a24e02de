//! What-if without editing: choosing a scenario, trial marks, and writing them out as a scenario.

use super::{Analysis, point};
use crate::diagnostic::Edit;
use crate::model::{Request, Setting};
use crate::source::{Span, line_end};
use crate::syntax::spelling;
use crate::syntax::tree::Mark;

#[derive(Debug)]
pub struct Action {
    pub title: String,
    pub order: Order,
}

/// A change to what the editor shows of a document.
#[derive(Debug, PartialEq)]
pub enum Order {
    /// `None` for the top level.
    ShowScenario(Option<String>),
    TryMark(String, Mark),
    ClearTrialMarks,
    SaveTrialMarks,
}

impl Analysis {
    /// Showing each scenario that a span touches; for the one that is shown, leaving it.
    pub fn scenario_choices(&self, wish: &Request, within: Span) -> Vec<Action> {
        let shown = self.applicable(wish).scenario;
        let scenarios = self.model().scenarios.iter().skip(1).filter(|scenario| {
            let statement = scenario.span.and_then(|name| self.statement_at(name));
            statement.is_some_and(|statement| statement.span.touches(within))
        });
        let choices = scenarios.map(|scenario| match shown.as_ref() == Some(&scenario.name) {
            true => Action {
                title: "Show the model without a scenario".into(),
                order: Order::ShowScenario(None),
            },
            false => Action {
                title: format!("Show the scenario {}", scenario.name),
                order: Order::ShowScenario(Some(scenario.name.clone())),
            },
        });
        choices.collect()
    }

    /// The marks that would change the node at an offset, and what can be done with those being tried.
    pub fn what_if(&self, wish: &Request, offset: u32) -> Vec<Action> {
        let (request, mut actions) = (self.applicable(wish), Vec::new());
        if let Some((node, setting)) =
            self.node_at(offset).zip(Setting::new(self.model(), &request).ok())
        {
            let (name, present) = (self.model().name(node), setting.marks()[node]);
            let marks =
                [Mark::Assert, Mark::Deny, Mark::Free].into_iter().filter(|&mark| mark != present);
            actions.extend(marks.map(|mark| Action {
                title: format!("What if: {} {}", mark.as_str(), self.model().label(node)),
                order: Order::TryMark(name.to_string(), mark),
            }));
        }
        if !request.marks.is_empty() {
            actions.push(Action {
                title: "Clear the trial marks".into(),
                order: Order::ClearTrialMarks,
            });
            actions.push(Action {
                title: "Save the trial marks as a scenario".into(),
                order: Order::SaveTrialMarks,
            });
        }
        actions
    }

    /// A new scenario that extends the shown one with the trial marks: its name, and the edit that adds it.
    pub fn trial_scenario(&self, wish: &Request) -> Option<(String, Edit)> {
        let (model, request, text) = (
            self.model(),
            Some(self.applicable(wish)).filter(|request| !request.marks.is_empty())?,
            self.text(),
        );
        let mut names = (1..)
            .map(|number| if number == 1 { "WhatIf".into() } else { format!("WhatIf{number}") });
        let name: String = names.find(|name: &String| model.scenario_named(name).is_err())?;
        let parent = request
            .scenario
            .map_or(String::new(), |parent| format!(" extends {}", spelling::written(&parent)));
        let marks: String = request
            .marks
            .iter()
            .filter_map(|(name, mark)| {
                Some(format!(
                    "    {} {};\n",
                    mark.as_str(),
                    model.written_name(model.find_node(name)?)
                ))
            })
            .collect();
        let start = if text.ends_with(['\n', '\r']) { "\n" } else { "\n\n" };
        let scenario =
            format!("{start}scenario {name}{parent} {{\n{marks}}}\n").replace('\n', line_end(text));
        Some((name, Edit { span: point(text.len() as u32), text: scenario }))
    }
}
