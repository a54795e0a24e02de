//! A line of status above the model and above each scenario.

use super::actions::{Action, Effect, trial_marks};
use super::results::Results;
use super::{Analysis, point};
use crate::model::{Request, ScenarioId};
use crate::source::Span;

impl Analysis {
    /// Each lens with the name that it stands above. `pending` stands for a result that is not there.
    pub fn lenses(
        &self,
        results: &Results,
        choices: &Request,
        pending: &str,
    ) -> Vec<(Span, Action)> {
        let model = self.model();
        let request = self.applicable(choices);
        let mut lenses = Vec::new();
        let chosen = self.chosen(choices);
        for (index, scenario) in model.scenarios.iter_enumerated() {
            let early = results
                .shown
                .as_ref()
                .filter(|shown| shown.scenario == index)
                .map(|shown| &shown.summary);
            let summary = results.summaries.get(&index).or(early).map_or(pending, String::as_str);
            let span = scenario.span.unwrap_or(point(0));
            let bullet = if index == chosen { '●' } else { '○' };
            let name = (index != ScenarioId::TOP_LEVEL).then(|| scenario.name.clone());
            lenses.push((
                span,
                Action::new(format!("{bullet} {summary}"), Effect::ShowScenario(name)),
            ));
            if index == chosen && !request.marks.is_empty() {
                lenses.extend(trial_actions(&request).map(|action| (span, action)));
            }
        }
        lenses
    }
}

fn trial_actions(request: &Request) -> [Action; 2] {
    [
        Action::new(format!("trial: {} (clear)", trial_marks(request, 3)), Effect::ClearTrialMarks),
        Action::new("save as a scenario", Effect::SaveTrialMarks),
    ]
}
