//! A line of status above the model and above each scenario.

use super::actions::{Action, Order};
use super::results::Results;
use super::{Analysis, point};
use crate::model::{Request, ScenarioId};
use crate::source::Span;
use crate::syntax::spelling::unquoted;
use crate::words::abridged;

impl Analysis {
    /// `pending` stands for a result that is not there.
    pub fn lenses(&self, results: &Results, wish: &Request, pending: &str) -> Vec<(Span, Action)> {
        let (model, request, mut lenses) = (self.model(), self.applicable(wish), Vec::new());
        let chosen = request
            .scenario
            .as_ref()
            .and_then(|name| model.scenario_named(name).ok())
            .unwrap_or(ScenarioId::TOP_LEVEL);
        for (index, scenario) in model.scenarios.iter_enumerated() {
            let early = results
                .shown
                .as_ref()
                .filter(|shown| shown.scenario == index)
                .map(|shown| &shown.summary);
            let summary = results.summaries.get(&index).or(early).map_or(pending, String::as_str);
            let (span, bullet) =
                (scenario.span.unwrap_or(point(0)), if index == chosen { '●' } else { '○' });
            let order = Order::ShowScenario(
                (index != ScenarioId::TOP_LEVEL).then(|| scenario.name.clone()),
            );
            lenses.push((span, Action { title: format!("{bullet} {summary}"), order }));
            if index == chosen && !request.marks.is_empty() {
                let marks = abridged(
                    request
                        .marks
                        .iter()
                        .map(|(name, mark)| format!("{} {}", mark.as_str(), unquoted(name))),
                    3,
                );
                lenses.push((
                    span,
                    Action {
                        title: format!("trial: {marks} (clear)"),
                        order: Order::ClearTrialMarks,
                    },
                ));
                lenses.push((
                    span,
                    Action { title: "save as a scenario".into(), order: Order::SaveTrialMarks },
                ));
            }
        }
        lenses
    }
}
