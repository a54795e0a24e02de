//! What a method can say of a problem. Each case has one meaning, whichever method says it.

use std::fmt;
use std::sync::Arc;

use dashu_int::UBig;
use serde::Serialize;

use super::query::Query;
use super::wishes::Tolerance;
use crate::lower::Problem;
use crate::number::Number;

/// A value for each variable of a problem; 0 or 1 for a Boolean.
pub type Values = Vec<Number>;

/// The end of one attempt at a problem.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// Proved: no solution is better than this one.
    Optimal(Solution),
    /// A solution, and the first objective that is not at a proved optimum.
    Feasible(Solution, Open),
    /// Proved exactly: there is no solution.
    Infeasible,
    /// The problem is not of the method's kind, for this reason. Nothing is claimed.
    Declined(&'static str),
    /// The work ended with neither a solution nor a proof.
    Stopped(Stop),
}

/// Values under which every gate holds.
#[derive(Clone, Debug)]
pub struct Solution {
    pub values: Values,
    /// What the verdict's claims about other solutions rest on.
    pub proof: Proof,
    /// All the solutions that are as good, if the method knows them.
    pub ties: Option<Arc<dyn Ties>>,
}

/// What "nothing is better" rests on. Realizations and their values are exact either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Proof {
    /// Exact arithmetic.
    Exact,
    /// Floating-point search.
    Numeric,
}

/// The optimal solutions of a problem.
pub trait Ties: Send + Sync {
    /// How many there are, if that is quick to tell.
    fn count(&self) -> Option<UBig>;

    /// Each of them once. `Problem::complete` gives the defined variables their values.
    fn all(&self) -> Box<dyn Iterator<Item = Values> + '_>;
}

/// An objective without a proved optimum. Those before it are at theirs.
#[derive(Clone, Debug, PartialEq)]
pub struct Open {
    /// Its position among the objectives.
    pub level: usize,
    pub why: Why,
    /// No solution that is optimal in the earlier objectives is below this.
    pub bound: Option<Number>,
}

/// Why an objective has no proved optimum. Among the parts of a sum, the first variant prevails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Why {
    /// Proved: it falls without end.
    Unbounded,
    /// The search was cut short.
    Stopped,
    /// Proved: the solution is as near to the bound as was asked for.
    WithinGap,
    /// Proved: solutions come as near to the bound as one likes, and none reaches it.
    Unattained,
}

/// Why work ended without a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The user's timeout, or Ctrl-C.
    OutOfTime,
    /// The share of effort is spent. This happens at the same point on every run.
    OutOfSteps,
    /// A solver could not decide.
    GaveUp,
}

impl Verdict {
    /// A solution, with no claim about any other.
    pub fn found(values: Values) -> Self {
        Self::Feasible(Solution::exact(values), Open::stopped(0, None))
    }

    /// Whether no other method could add to it.
    pub fn is_proof(&self) -> bool {
        match self {
            Self::Optimal(_) | Self::Infeasible => true,
            Self::Feasible(_, open) => open.why != Why::Stopped,
            Self::Declined(_) | Self::Stopped(_) => false,
        }
    }

    /// The solution, whether or not it is the best.
    pub fn solution(&self) -> Option<&Solution> {
        match self {
            Self::Optimal(solution) | Self::Feasible(solution, _) => Some(solution),
            Self::Infeasible | Self::Declined(_) | Self::Stopped(_) => None,
        }
    }

    /// The objective that lacks a proved optimum, if there is a solution at all.
    pub fn open(&self) -> Option<&Open> {
        match self {
            Self::Feasible(_, open) => Some(open),
            _ => None,
        }
    }

    /// For those who need the optimum or nothing: it, or `None` if there is no solution.
    pub fn optimum(self) -> Result<Option<Solution>, Stop> {
        match self {
            Self::Optimal(solution) => Ok(Some(solution)),
            Self::Infeasible => Ok(None),
            Self::Stopped(stop) => Err(stop),
            Self::Feasible(..) | Self::Declined(_) => Err(Stop::GaveUp),
        }
    }

    /// All that this and an earlier verdict on one query say together: the better solution, and the higher bound.
    pub fn with(self, earlier: &Self, query: Query) -> Self {
        let Self::Feasible(old, old_open) = earlier else { return self };
        match self {
            Self::Infeasible => panic!("two methods disagree on whether there is a solution"),
            proved if proved.is_proof() => proved,
            Self::Feasible(new, new_open) => {
                let is_tighter =
                    (new_open.level, &new_open.bound) > (old_open.level, &old_open.bound);
                let proof = if is_tighter { new.proof } else { old.proof };
                let open = if is_tighter { new_open } else { old_open.clone() };
                let best =
                    std::cmp::min_by_key(old.clone(), new, |found| query.scores(&found.values));
                Self::Feasible(Solution { proof, ..best }, open)
            }
            _ => earlier.clone(),
        }
    }

    /// Draws the conclusions from a bound: one that meets the solution is a proof, and one that is
    /// near enough ends the search.
    pub fn concluded(self, query: Query, tolerance: Option<&Tolerance>) -> Self {
        let is_near = self.is_within(query, tolerance);
        let is_met = self.distance_to_bound(query).is_some_and(|(_, gap)| !gap.is_positive());
        match self {
            Self::Feasible(solution, open) if is_met && open.why != Why::Unattained => {
                let varies = |level: &usize| !query.objectives[*level].terms.is_empty();
                match (open.level + 1..query.objectives.len()).find(varies) {
                    Some(next) => Self::Feasible(solution, Open::stopped(next, None)),
                    None => Self::Optimal(solution),
                }
            }
            Self::Feasible(solution, open) if is_near && open.why == Why::Stopped => {
                Self::Feasible(solution, Open { why: Why::WithinGap, ..open })
            }
            verdict => verdict,
        }
    }

    /// The same solution and bound, as those of a search that could go on.
    pub fn cut_short(self) -> Self {
        match self {
            Self::Feasible(solution, open) => {
                Self::Feasible(solution, Open::stopped(open.level, open.bound))
            }
            verdict => verdict,
        }
    }

    /// Whether the open objective is short of its bound, but as near to it as the tolerance asks.
    pub(super) fn is_within(&self, query: Query, tolerance: Option<&Tolerance>) -> bool {
        let Self::Feasible(solution, Open { level, bound: Some(bound), .. }) = self else {
            return false;
        };
        tolerance.is_some_and(|tolerance| {
            let value = query.objectives[*level].value(&solution.values);
            value > *bound && tolerance.allows(*level, &value, bound)
        })
    }

    /// The position of the open objective, and how far the solution is above its bound.
    pub(super) fn distance_to_bound(&self, query: Query) -> Option<(usize, Number)> {
        let Open { level, bound, .. } = self.open()?;
        let bound = bound.as_ref()?;
        Some((*level, &query.objectives[*level].value(&self.solution()?.values) - bound))
    }

    /// The same verdict on a solution that is rewritten, as for the problem that this one came from.
    pub(super) fn map(self, rewrite: impl FnOnce(Solution) -> Solution) -> Self {
        match self {
            Self::Optimal(solution) => Self::Optimal(rewrite(solution)),
            Self::Feasible(solution, open) => Self::Feasible(rewrite(solution), open),
            Self::Infeasible | Self::Declined(_) | Self::Stopped(_) => self,
        }
    }
}

/// Panics, with the name of whoever gave the values, unless every gate holds.
pub(super) fn check_exactly(problem: &Problem, values: &[Number], source: &str) {
    assert!(problem.is_solved_by(values), "{source} gave a solution that fails the exact check");
}

impl Solution {
    /// A solution that a method found without floating point, and without learning its ties.
    pub fn exact(values: Values) -> Self {
        Self { values, proof: Proof::Exact, ties: None }
    }
}

impl Why {
    /// Whether it is proved that there is no optimum.
    pub fn rules_out_optimum(self) -> bool {
        matches!(self, Self::Unbounded | Self::Unattained)
    }
}

impl Open {
    /// An objective whose search was cut short.
    pub fn stopped(level: usize, bound: Option<Number>) -> Self {
        Self { level, why: Why::Stopped, bound }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Optimal(Solution { proof: Proof::Exact, .. }) => write!(out, "solved"),
            Self::Optimal(_) => write!(out, "solved, with a numeric proof"),
            Self::Feasible(_, open) => {
                let state = match open.why {
                    Why::Unbounded => "is unbounded",
                    Why::Stopped => "is not yet proved",
                    Why::WithinGap => "is within the gap",
                    Why::Unattained => "is unattained",
                };
                write!(out, "found a solution; objective {} {state}", open.level + 1)
            }
            Self::Infeasible => write!(out, "proved that there is no solution"),
            Self::Declined(why) => write!(out, "declined, as {why}"),
            Self::Stopped(Stop::OutOfTime) => write!(out, "ran out of time"),
            Self::Stopped(Stop::OutOfSteps) => write!(out, "used up its steps"),
            Self::Stopped(Stop::GaveUp) => write!(out, "gave up"),
        }
    }
}

impl fmt::Debug for dyn Ties {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Ties")
    }
}
