//! What a method can say of a problem. Each case has one meaning, whichever method says it.

use std::fmt;
use std::sync::Arc;

use dashu_int::UBig;
use serde::Serialize;

use super::query::Query;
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
    pub(super) fn with(self, earlier: &Self, query: Query) -> Self {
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
