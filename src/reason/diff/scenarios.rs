//! The scenarios that a change makes unrealizable.

use crate::engine::Solver;
use crate::model::{ScenarioId, Setting};
use crate::reason::{Status, realizability};
use crate::syntax::tree::Expectation;

/// Scenarios of both versions, by name.
#[derive(Debug, Default)]
pub struct BrokenScenarios {
    /// They had a realization, have none now, and do not expect that.
    pub names: Vec<String>,
    /// Those of which that could not be settled.
    pub open: Vec<String>,
}

impl BrokenScenarios {
    /// Takes each scenario as it is written, with the versions' earlier realizations.
    pub(super) fn new(old: &Setting, new: &Setting, solver: &Solver) -> Self {
        let status = |version: &Setting, id: ScenarioId| {
            if solver.budget.is_spent() {
                return Status::Unknown;
            }
            let as_written = Setting::of(version.variants, id, &[]);
            realizability(&Setting { earlier: version.earlier.clone(), ..as_written }, solver)
        };
        let mut broken = Self::default();
        for (id, scenario) in new.model.scenarios.iter_enumerated().skip(1) {
            let twin = old.model.scenarios.position(|other| other.name == scenario.name);
            let is_expected = scenario
                .expectations
                .iter()
                .any(|expect| expect.claim == Expectation::Unrealizable);
            let Some(twin) = twin.filter(|_| !is_expected) else { continue };
            let after = status(new, id);
            if after == Status::Realizable {
                continue;
            }
            match (status(old, twin), after) {
                (Status::Unrealizable, _) => {}
                (Status::Realizable, Status::Unrealizable) => {
                    broken.names.push(scenario.name.clone())
                }
                _ => broken.open.push(scenario.name.clone()),
            }
        }
        broken
    }
}
