//! A sweep finds every undominated solution whose weighted sum is within some slack of the least.
//!
//! Few labels are that close, so it is quick where labelling everything is not. The slack starts at
//! zero and grows, as in iterative deepening. This is the second phase of the two-phase method (Ulungu
//! and Teghem), by dynamic programming. Its proofs are exact.

mod fixing;
mod multipliers;
pub mod optimum;
mod relaxation;
mod tightening;

use self::fixing::ReducedCosts;
pub use self::multipliers::Aim;
pub use self::relaxation::{Relaxation, Whole};
use super::budget::Meter;
use super::labelling::{Harvest, Vector, Wanted, Weighed, weighted};
use super::presolve::Split;
use super::verdict::Stop;
use crate::number::Number;

/// The first slack above zero frees so many variables.
const FREE_AT_FIRST: usize = 8;

/// One set of weights, and the slack that has been reached.
pub struct Sweep<'a> {
    relaxation: &'a Relaxation,
    weights: Vector,
    bounds: Bounds,
    /// No solution's weighted sum is below this.
    least: i64,
    slack: i64,
    first_slack: i64,
    /// The steps of the first pass, and of the last.
    pub first_steps: u64,
    last_steps: u64,
}

/// What tells which variables are still open.
enum Bounds {
    Narrow(Weighed),
    Wide(ReducedCosts),
    Infeasible,
}

/// The objectives' values whose weighted sum is at most so much.
#[derive(Clone)]
pub struct Halfspace {
    pub weights: Vector,
    pub most: i64,
}

/// What one pass found in a halfspace.
pub struct Crop {
    pub harvest: Harvest,
    pub halfspace: Halfspace,
    /// Where the harvest's variables came from, if some were fixed.
    fixed: Option<Split>,
    vars: usize,
}

impl Halfspace {
    /// Whether some scores are in it.
    pub fn has(&self, scores: &[Number]) -> bool {
        let terms = scores.iter().zip(&self.weights).map(|(score, &weight)| score * &weight.into());
        terms.sum::<Number>() <= self.most.into()
    }
}

impl Crop {
    /// The state of each variable in one of the solutions. Those of defined variables may be wrong.
    pub fn states(&self, position: usize) -> Vec<bool> {
        let mut states = self.harvest.states(position);
        match &self.fixed {
            Some(left) => states = left.lift_states(&states),
            None => states.truncate(self.vars),
        }
        states
    }
}

impl<'a> Sweep<'a> {
    /// A sweep with no weights, whose first pass finds the whole front; `None` if the problem is wide.
    pub fn of_everything(
        relaxation: &'a Relaxation,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let Some(narrow) = &relaxation.narrow else { return Ok(None) };
        let weights = Vector::from_elem(0, relaxation.dimensions.len());
        let bounds = narrow.weigh(&weights, meter)?.map_or(Bounds::Infeasible, Bounds::Narrow);
        Ok(Some(Self::new(relaxation, weights, bounds)))
    }

    /// A sweep that reaches the corner of the aim with the least slack.
    pub fn aimed(relaxation: &'a Relaxation, aim: &Aim, meter: &mut Meter) -> Result<Self, Stop> {
        if let Some(narrow) = &relaxation.narrow {
            let weights = multipliers::by_cutting_planes(relaxation, narrow, aim, meter)?;
            let bounds = narrow.weigh(&weights, meter)?.map_or(Bounds::Infeasible, Bounds::Narrow);
            return Ok(Self::new(relaxation, weights, bounds));
        }
        let dual = multipliers::by_linear_relaxation(relaxation, aim, meter)?;
        let weights = dual.weights.clone();
        let costs = ReducedCosts::new(relaxation, dual).ok_or(Stop::GaveUp)?;
        Ok(Self::new(relaxation, weights, Bounds::Wide(costs)))
    }

    fn new(relaxation: &'a Relaxation, weights: Vector, bounds: Bounds) -> Self {
        let heaviest = weighted(&weights, &relaxation.spans);
        let least = match &bounds {
            Bounds::Narrow(weighed) => weighed.least,
            Bounds::Wide(costs) => costs.bound,
            Bounds::Infeasible => heaviest,
        };
        let mut prices = match &bounds {
            Bounds::Narrow(weighed) => Vec::from_iter(weighed.prices()),
            Bounds::Wide(costs) => Vec::from_iter(costs.prices()),
            Bounds::Infeasible => Vec::new(),
        };
        // Less than one step of an objective would seldom let another solution in.
        let of_objectives = weights[..relaxation.objectives()].iter().copied();
        let one_step = of_objectives.filter(|&weight| weight > 0).min().unwrap_or(1);
        prices.retain(|&price| price > 0);
        prices.sort_unstable();
        prices.truncate(FREE_AT_FIRST);
        let first_slack = prices.into_iter().fold(one_step, i64::max);
        Self {
            relaxation,
            weights,
            bounds,
            least,
            slack: 0,
            first_slack,
            first_steps: 0,
            last_steps: 0,
        }
    }

    /// Where the next pass finds all the undominated solutions.
    pub fn halfspace(&self) -> Halfspace {
        let (of_objectives, of_limits) = self.weights.split_at(self.relaxation.objectives());
        let most = self.least + self.slack - weighted(of_limits, &self.relaxation.limits);
        Halfspace { weights: of_objectives.into(), most }
    }

    /// The slack that is still missing for the halfspace to have this corner.
    pub fn short_of(&self, corner: &[i64]) -> i64 {
        let halfspace = self.halfspace();
        weighted(&halfspace.weights, corner) - halfspace.most
    }

    /// Whether the halfspace has all the solutions.
    pub fn has_everything(&self) -> bool {
        self.short_of(&self.relaxation.spans) <= 0
    }

    /// Whether no solution of the halfspace dominates another, as all weigh the same.
    pub fn is_flat(&self) -> bool {
        self.slack == 0 && self.halfspace().weights.iter().all(|&weight| weight > 0)
    }

    /// Finds the undominated solutions in the halfspace. It gives up if what is open is wide.
    pub fn pass(&mut self, beam: Option<usize>, meter: &mut Meter) -> Result<Crop, Stop> {
        let start = meter.spent;
        let relaxation = self.relaxation;
        let wanted = Wanted { limits: &relaxation.limits, ceiling: self.least + self.slack, beam };
        let mut crop = Crop {
            harvest: Harvest::empty(),
            halfspace: self.halfspace(),
            fixed: None,
            vars: relaxation.rest.sorts.len(),
        };
        match &self.bounds {
            Bounds::Narrow(weighed) => crop.harvest = weighed.harvest(wanted, meter)?,
            Bounds::Wide(costs) => {
                meter.spend(relaxation.steps_to_fix())?;
                crop.fixed = costs.left_within(self.slack, relaxation);
            }
            Bounds::Infeasible => {}
        }
        if let Some(Split { parts, .. }) = &crop.fixed {
            let narrow = relaxation.narrow_after_fixing(&parts[0].problem, &parts[0].objectives);
            if let Some(weighed) = narrow.ok_or(Stop::GaveUp)?.weigh(&self.weights, meter)? {
                crop.harvest = weighed.harvest(wanted, meter)?;
            }
        }
        self.last_steps = meter.spent - start;
        if self.slack == 0 {
            self.first_steps = self.last_steps;
        }
        Ok(crop)
    }

    /// Gives the next pass more slack, but stops at a corner that it has not reached yet.
    pub fn deepen(&mut self, corner: &[i64]) {
        // Labels multiply with the slack, so it grows more slowly once they are most of the work.
        let is_cheap = self.last_steps < 2 * self.first_steps + 5_000;
        let more = match self.slack {
            0 => self.first_slack,
            slack if is_cheap && self.relaxation.narrow.is_some() => slack,
            slack if is_cheap => slack / 2 + 1,
            slack => slack / 3 + 1,
        };
        let stops = [self.short_of(corner), self.short_of(&self.relaxation.spans)];
        self.slack += stops.into_iter().filter(|&missing| missing > 0).fold(more, i64::min);
    }
}
