//! `stress`: whether the best realization survives wrong estimates.

use super::Driver;
use crate::answer::{Refusal, Stressed};
use crate::number::Number;
use crate::reason::stress::{Estimates, Margin};

impl<'m> Driver<'m> {
    /// Solves, and tries the best realization under each error that the margins allow.
    pub fn stress(&self, margins: &[Margin]) -> Result<Stressed<'m>, Refusal> {
        let mut reasoner = self.reasoner()?.steered(self.steering());
        self.setting.ensure_first_item().map_err(|error| self.refusal(error))?;
        let estimates =
            Estimates::new(self.setting.model, margins).map_err(|it| self.refusal(it))?;
        let mut outcome = reasoner.solve(1);
        let stress = reasoner.stress(&mut outcome, &estimates);
        let warnings = estimates.warnings(&self.setting, margins);
        Ok(Stressed { solved: self.solved(outcome), margins: margins.to_vec(), stress, warnings })
    }
}

/// Reads a margin such as `30%`. A bare number could be a share or a percentage, so it is refused.
pub fn margin(attribute: &str, percentage: &str) -> Result<Margin, &'static str> {
    match Number::parse_percentage(percentage.trim().trim_start_matches('±')) {
        None => Err("give an attribute and a percentage, as in `cost=30%`"),
        Some(share) if share.is_negative() => {
            Err("a margin goes both ways, so give it without a sign")
        }
        Some(share) => Ok(Margin { attribute: attribute.trim().into(), share }),
    }
}
