//! What `compare` and `diff` add to the document.

use serde::Serialize;

use super::{Outcome, Realization};
use crate::reason::{Change, Trend};

/// One scenario, or one value of a constant, in a comparison.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Column {
    /// The scenario, which is empty for the top level; or `budget=300`.
    pub name: String,
    /// What solving it gives. Of its ties, it has one that a neighbour has too, if there is one.
    #[serde(flatten)]
    pub outcome: Outcome,
}

/// What a change means. The rest of the document is about the new version.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Diff {
    /// How the new optimum stands to the old one.
    pub verdict: Trend,
    /// The requirements that are no longer met, or no longer mandatory.
    pub lost_requirements: Vec<String>,
    /// The scenarios that became unrealizable.
    pub broken_scenarios: Vec<String>,
    /// What solving the old version gives. `None` if the file is new.
    pub before: Option<Box<Outcome>>,
    /// The old version by the new objective, if that has changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub baseline: Option<Box<Outcome>>,
    /// The statements and rows that differ.
    pub changes: Vec<Change>,
    /// The realizations that only the old version has.
    pub lost: Unmatched,
    /// The realizations that only the new version has.
    pub gained: Unmatched,
    /// What a reader must know of how the versions are compared.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
}

/// The realizations of one version that the other has no match for.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Unmatched {
    /// Whether there are any. `None` if that was not settled.
    pub any: Option<bool>,
    /// One such realization.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub example: Option<Realization>,
}
