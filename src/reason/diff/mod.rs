//! The parts of what a change means: what it loses, the optimum and the plan, the statements that
//! differ, and the realizations lost and gained.

mod changed_rows;
mod changes;
mod edited_limits;
mod nearest;
mod pairing;
mod requirements;
mod statements;
mod unmatched;
mod verdict;
mod views;

pub use changes::{Change, changes};
pub use requirements::{LostRequirement, LostRequirements};
pub use statements::edited_scenarios;
pub use verdict::{Scored, Trend};

use crate::engine::Stop;
use crate::model::Realization;

/// A realization of one version that the other has no match for; `Ok(None)` if all have one.
pub type Example = Result<Option<Realization>, Stop>;
