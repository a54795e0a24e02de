//! What is known of a model once a question is answered. Each fact is derived here, once.
//!
//! An answer borrows its model, as a long front would take gigabytes by name. Its owned form is the
//! [`document`]: the public Rust API, and through serde the JSON.

mod analyzed;
mod axis;
mod clash;
mod compared;
mod diffed;
pub mod document;
mod dossier;
mod elements;
mod explained;
mod front;
mod grid;
mod groups;
mod judged;
mod limit_grid;
mod limits;
mod messages;
mod origin;
mod plan;
pub mod prerequisites;
mod rule;
pub mod saved;
mod shares;
mod solved;
mod steps;
mod stressed;
mod timing;

pub use analyzed::Analyzed;
pub use axis::Axis;
pub use clash::Clash;
pub use compared::{Columns, Compared, Lineup};
pub use diffed::{Baseline, BrokenScenarios, Diffed};
pub use dossier::{Case, Dossier, Needs};
pub use elements::{elements, role_word, stated_value, when_satisfied};
pub use explained::Explained;
pub use front::Front;
pub use grid::{FamilyValues, Grid};
pub use groups::{Amounts, Group, Grouping, Groups, Listed, Period};
pub use judged::Judged;
pub use limit_grid::LimitGrid;
pub use limits::{Binds, LimitUse, Loosened};
pub use messages::{Place, Refusal, shown_diagnostics};
pub use origin::Origin;
pub use plan::{Plan, state_word};
pub use rule::Cited;
pub use shares::Share;
pub use solved::{Repair, Solved};
pub use steps::{Agreement, Captioned, Change, Elements, Fate, Step};
pub use stressed::Stressed;
pub use timing::Move;

use crate::diagnostic::Diagnostic;

/// The answer to one question about one setting.
pub trait Answer {
    /// What solving found. The status, the conflict and the exit code come from this.
    fn solved(&self) -> &Solved<'_>;

    /// Puts the answer into the result document.
    fn fill(&self, document: &mut document::Outcome);

    /// What came up while the question was answered.
    fn warnings(&self) -> &[Diagnostic] {
        &[]
    }
}
