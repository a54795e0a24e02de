//! What `analyze` adds to the document.

use std::collections::BTreeMap;

use serde::Serialize;

use super::ConflictMember;
use crate::engine::Proof;
use crate::reason::Status;

/// What holds of all realizations.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Analysis {
    /// How many there are, in decimal digits, where that is quick to tell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<String>,
    /// The elements that all of them have.
    pub core: Vec<String>,
    /// The elements that none has.
    pub dead: Vec<String>,
    /// The elements for which time ran out.
    pub unsettled: Vec<String>,
    /// The rules that each follow from the others.
    pub redundant: Vec<ConflictMember>,
    /// How many rules were not tested for lack of time.
    pub untested_rules: usize,
    /// By attribute.
    pub ranges: BTreeMap<String, Range>,
}

/// The totals that an attribute has in realizations.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Range {
    /// The least.
    pub min: End,
    /// The greatest.
    pub max: End,
}

/// One end of a range.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct End {
    /// Optimal, unattained, unbounded, or unknown if time ran out.
    pub status: Status,
    /// The end itself, if it is optimal or unattained.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    /// What an optimal status rests on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Proof>,
    /// If it is unknown: the most extreme total that a realization was found to have.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reached: Option<String>,
    /// If it is unknown: a total that no realization goes beyond, if one is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<String>,
}
