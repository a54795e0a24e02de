//! What a change means: statements changed, realizations lost and gained, and the optimum.

use super::facts::{Change, changes};
use super::{Outcome, Reasoner};
use crate::check::Checked;
use crate::engine::{Solver, Stop};
use crate::model::{Realization, Setting};

/// A realization of one version that the other has no match for; `Ok(None)` if all have one.
pub type Example = Result<Option<Realization>, Stop>;

/// The answer to `diff`.
#[derive(Debug)]
pub struct Diff {
    pub changes: Vec<Change>,
    pub lost: Example,
    pub gained: Example,
    /// The old version's, then the new one's.
    pub outcomes: [Outcome; 2],
}

impl Diff {
    /// Compares two versions, the old one first.
    pub fn new(files: [&Checked; 2], [old, new]: [&Setting; 2], solver: &Solver) -> Self {
        let outcomes = [old, new].map(|setting| Reasoner::new(setting, solver).solve(usize::MAX));
        let lost = Reasoner::new(old, solver).unmatched(new);
        let gained = Reasoner::new(new, solver).unmatched(old);
        Self { changes: changes(files), lost, gained, outcomes }
    }

    /// Whether every question was settled in time.
    pub fn is_complete(&self) -> bool {
        self.lost.is_ok()
            && self.gained.is_ok()
            && !self.outcomes.iter().any(|outcome| outcome.stopped)
    }
}
