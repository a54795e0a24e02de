//! The scenarios that a change makes unrealizable.

use crate::engine::Solver;
use crate::model::Setting;
use crate::reason::{Status, realizability};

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
            let Some(twin) = twin.filter(|_| !scenario.expects_unrealizable()) else { continue };
            let settings =
                [old.as_written(twin), new.as_written(id)].map(|it| it.without_objective());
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
