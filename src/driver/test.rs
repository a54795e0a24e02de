//! `test`: whether the expectations hold.

use super::Driver;
use crate::answer::{Judged, Refusal};
use crate::model::Expect;
use crate::reason::{Judgement, Reasoner};

impl Driver<'_> {
    /// Judges the expectations of each scenario, or only those of the one that was named. It tells of
    /// each as soon as it is judged.
    pub fn test(&self, mut tell: impl FnMut(Judged)) -> Result<(), Refusal> {
        let model = &self.checked.model;
        for (id, scenario) in model.scenarios.iter_enumerated() {
            let is_asked = self.setting.name().is_none() || self.setting.scenario == id;
            if !is_asked || scenario.expectations.is_empty() {
                continue;
            }
            let driver = self.in_scenario(id);
            let setting = &driver.setting;
            setting.ensure_testable().map_err(|error| self.refusal(error))?;
            let expectations = setting.expectations();
            for (expect, judgement) in expectations.iter().zip(driver.judge(expectations)) {
                tell(Judged { setting, expect, judgement: &judgement });
            }
        }
        Ok(())
    }

    /// A judgement for each of some of this setting's expectations, which must have all that they need.
    pub fn judge(&self, expectations: &[Expect]) -> impl Iterator<Item = Judgement> {
        // The model is lowered only if there is something to judge, and time to do so.
        let is_needed = !expectations.is_empty() && !self.solver.budget.is_spent();
        let judged =
            is_needed.then(|| Reasoner::new(&self.setting, &self.solver).judge(expectations));
        let unknown = std::iter::repeat_with(|| Judgement::Unknown);
        judged.into_iter().flatten().chain(unknown).take(expectations.len())
    }
}
