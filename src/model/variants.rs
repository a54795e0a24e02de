//! A model under each choice of its constants.

use std::collections::BTreeMap;
use std::ops::Deref;

use super::{Model, ScenarioId};

/// The model of the top level, which it dereferences to, and one for each scenario that has a `set`.
///
/// All have the same nodes, symbols and scenarios. Each has its own terms, so a [`super::TermId`]
/// means something only in the model that it came from.
#[derive(Debug, Default)]
pub struct Variants {
    pub top_level: Model,
    pub of_scenarios: BTreeMap<ScenarioId, Model>,
}

impl Variants {
    /// The model with the constants that are in force in a scenario.
    pub fn under(&self, scenario: ScenarioId) -> &Model {
        self.of_scenarios.get(&self.scenarios[scenario].constants).unwrap_or(&self.top_level)
    }
}

impl Deref for Variants {
    type Target = Model;

    fn deref(&self) -> &Model {
        &self.top_level
    }
}
