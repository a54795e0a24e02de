//! What `stress` adds to the document.

use serde::Serialize;

use super::{ConflictMember, Realization};
use crate::engine::Proof;
use crate::reason::Status;

/// Whether the best realization survives wrong estimates, and how much it may then lose.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Stress {
    /// Whether no rule can break. `None` if time ran out.
    pub holds: Option<bool>,
    /// The rules that can break.
    pub broken: Vec<Broken>,
    /// The rules for which time ran out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub untested: Vec<ConflictMember>,
    /// By how much another plan can be better. `None` if that is unbounded, or not known.
    pub regret: Option<String>,
    /// What the regret rests on, unless time ran out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Proof>,
    /// Set if the regret is unbounded, unattained or unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub regret_status: Option<Status>,
    /// With a `regret_status`: the greatest regret that was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reached: Option<String>,
    /// If time ran out: a regret that none goes beyond, if one is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<String>,
    /// The plan that can be better, if there is one.
    #[serde(flatten)]
    pub rival: Option<Rival>,
}

/// A rule that wrong estimates can break.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Broken {
    /// The rule.
    #[serde(flatten)]
    pub rule: ConflictMember,
    /// Errors that are enough to break it.
    pub estimates: Vec<Estimate>,
}

/// The plan that is best where the regret is worst.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rival {
    /// The plan, with its values under those errors.
    #[serde(rename = "rival")]
    pub realization: Realization,
    /// The errors of the worst case.
    pub estimates: Vec<Estimate>,
    /// How many of the first errors are enough for the rival to win.
    pub deciding: usize,
}

/// A node's value of an attribute that is off.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The node.
    pub name: String,
    /// The attribute.
    pub attribute: String,
    /// The value in the model.
    pub written: String,
    /// The value with the error.
    pub value: String,
    /// The error as a share of the written value: 0.3 for 30% more.
    pub error: String,
    /// What the error adds to the regret, where that can be told.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub effect: Option<String>,
}
