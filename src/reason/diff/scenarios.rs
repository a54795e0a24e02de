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
    /// Those whose rules need an earlier realization, where none is given.
    pub left_out: Vec<String>,
}

impl BrokenScenarios {
    /// Tries the new version first, as a scenario that it can realize needs no more.
    pub(super) fn new(old: &Setting, new: &Setting, solver: &Solver) -> Self {
        let status = |setting: &Setting| match solver.budget.check() {
            Ok(()) => realizability(setting, solver),
            Err(_) => Status::Unknown,
        };
        let mut broken = Self::default();
        for (id, scenario) in new.model.scenarios.iter_enumerated().skip(1) {
            let twin = old.model.scenarios.position(|other| other.name == scenario.name);
            let is_expected = scenario
                .expectations
                .iter()
                .any(|expect| expect.claim == Expectation::Unrealizable);
            let Some(twin) = twin.filter(|_| !is_expected) else { continue };
            let settings = [as_written(old, twin), as_written(new, id)];
            if settings.iter().any(|setting| setting.ensure_solvable().is_err()) {
                broken.left_out.push(scenario.name.clone());
                continue;
            }
            let after = status(&settings[1]);
            if after == Status::Realizable {
                continue;
            }
            match (status(&settings[0]), after) {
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

/// A scenario without the marks of the command line, and without its objective.
fn as_written<'m>(version: &Setting<'m>, scenario: ScenarioId) -> Setting<'m> {
    let setting = Setting::of(version.variants, scenario, &[]).without_objective();
    Setting { earlier: version.earlier.clone(), ..setting }
}
