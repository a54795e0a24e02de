//! What solving found, and what it proved.

use dashu_int::UBig;
use serde::{Deserialize, Serialize};

use super::conflict::Conflict;
use super::loosening::Enough;
use crate::engine::{Open, Why};
use crate::model::{Binding, Objective, Realization, Rule};

/// The answer in one word. It claims only what was proved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// Nothing is better.
    Optimal,
    /// There is a realization, with no claim to be best.
    Realizable,
    /// There is no realization.
    Unrealizable,
    /// An objective can be improved without end.
    Unbounded,
    /// An objective has a bound that no realization reaches.
    Unattained,
    /// Time ran out with nothing found.
    #[default]
    Unknown,
    /// The model has errors.
    Invalid,
}

impl Status {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Realizable => "realizable",
            Self::Unrealizable => "unrealizable",
            Self::Unbounded => "unbounded",
            Self::Unattained => "unattained",
            Self::Unknown => "unknown",
            Self::Invalid => "invalid",
        }
    }
}

/// The answer to `solve`, and the part that other answers share with it.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub status: Status,
    /// Whether "nothing is better" rests on floating-point search.
    pub numeric: bool,
    /// Whether the work was cut short.
    pub stopped: bool,
    /// Whether a limit on the number of realizations cut the list.
    pub limited: bool,
    /// Whether a front has more points than can be held, so that the list is a spread part of it.
    pub is_too_large: bool,
    pub realizations: Vec<Realization>,
    /// The ascending positions of the points of a front that are not proved to be undominated.
    pub unproved: Vec<usize>,
    /// The items without a proved optimum, by position, with bounds in their own direction.
    pub open: Vec<Open>,
    /// How many realizations are optimal, where elimination can tell.
    pub ties: Option<UBig>,
    /// Which limits bind, if that was asked of an optimum.
    pub binding: Option<Binding>,
    pub conflict: Option<Conflict>,
    pub repairs: Vec<Repair>,
}

/// Rules without which an unrealizable model has a realization.
#[derive(Clone, Debug)]
pub struct Repair {
    pub rules: Vec<Rule>,
    /// Set if the one rule is a limit.
    pub enough: Option<Enough>,
    /// What solving gives without the dropped rules.
    pub outcome: Outcome,
}

impl Outcome {
    /// False only for a point of a front that some realization may yet dominate.
    pub fn is_proved(&self, position: usize) -> bool {
        self.unproved.binary_search(&position).is_err()
    }

    /// Whether the search ended because its plans are within the gap that was asked for.
    pub fn is_within_gap(&self) -> bool {
        self.status == Status::Realizable
            && !self.open.is_empty()
            && self.open.iter().all(|open| open.why == Why::WithinGap)
    }

    /// Whether its plans are the optimum, or as near to that as was asked for.
    pub fn is_good_enough(&self) -> bool {
        self.status == Status::Optimal || self.is_within_gap()
    }

    /// Calls the one realization optimal, if the bound of a `lex`'s last item meets it.
    pub fn conclude(&mut self, objective: &Objective) {
        let ([plan], [open]) = (&self.realizations[..], &self.open[..]) else { return };
        let is_met = open.bound.as_ref() == Some(plan.value(objective.items[open.level].term));
        if is_met && open.level + 1 == objective.items.len() && self.status == Status::Realizable {
            self.status = Status::Optimal;
            self.stopped = false;
            self.open.clear();
        }
    }

    /// What is known of an item, if it has no proved optimum.
    pub fn open_at(&self, item: usize) -> Option<&Open> {
        self.open.iter().find(|open| open.level == item)
    }
}
