//! What `explain` adds to the document.

use serde::Serialize;

use super::{ConflictMember, Realization};

/// Why a node is in or out of the first realization.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Explanation {
    /// The node.
    pub name: String,
    /// Its state.
    pub satisfied: bool,
    /// The answer in one word.
    pub reason: Reason,
    /// If it is forced: the rules that force it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rules: Option<Vec<ConflictMember>>,
    /// Otherwise: how much worse each item is in the alternative.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price: Option<Vec<String>>,
    /// False if the other state has no best realization, or if either realization is only the best that was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price_is_least: Option<bool>,
    /// The other elements that differ in the alternative, each after `+` or `-`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub changes: Option<Vec<String>>,
    /// The best realization in which the node has the other state.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alternative: Option<Realization>,
    /// The comparisons in the node's prerequisites, up to 100.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub prerequisites: Vec<Prerequisite>,
}

/// A comparison of numbers in a prerequisite, as it stands in the first realization.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Prerequisite {
    /// The prerequisite that it is, or is in.
    pub rule: ConflictMember,
    /// The comparison on one line.
    pub text: String,
    /// Whether the comparison is true.
    pub holds: bool,
    /// The number before its operator.
    pub left: Side,
    /// The number after it.
    pub right: Side,
}

/// A number, taken apart: its shares, `capped` and `rest` add up to its value.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Side {
    /// As it is written, on one line.
    pub text: String,
    /// An exact decimal where there is one, else a fraction.
    pub value: String,
    /// The nodes that raise or lower it, the largest share first.
    pub shares: Vec<Share>,
    /// What `min` and `max` add by taking a constant in place of what the nodes give.
    pub capped: String,
    /// What comes from no one node, such as constants and `var`s.
    pub rest: String,
}

/// What a node adds to a number.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Share {
    /// The node.
    pub name: String,
    /// Negative if it lowers the number.
    pub amount: String,
}

/// What keeps a node in its state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Reason {
    /// No realization has the other state.
    Forced,
    /// The realizations with the other state are worse.
    Cost,
    /// A realization with the other state is optimal too.
    Tie,
}
