//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi), in which the limits harden as it cools.
//!
//! At first a limit is soft and broken half of the time, and its price settles where a Lagrange
//! multiplier would. So the walk finds what is worth its room, as a linear relaxation does. The limit then
//! narrows to a wall, and its price rises until it is kept.

use fastrand::Rng;

use super::landscape::Landscape;
use super::walk::Walk;
use crate::engine::verdict::{Stop, Values};
use crate::lower::{Lit, Var};
use crate::number::Number;

/// The fewest moves between two adjustments of the prices, and those between two of the temperature.
const MOVES_PER_PERIOD: u64 = 32;
const PERIODS_PER_SPELL: u64 = 16;
/// A walk's own steps in one step of the other methods.
const WALK_STEPS_PER_STEP: u64 = 4;
/// The moves whose median change of cost is the unit of temperature.
const SAMPLED_MOVES: usize = 200;
/// The share of a run after which a limit that is kept no longer gets cheaper.
const LENIENT_SHARE: f64 = 0.7;
/// The share of moves that start from a variable that changed lately, and of those that ease a limit.
const RECENT_SHARE: f64 = 0.5;
const RELIEF_SHARE: f64 = 0.2;

/// The character of a run.
#[derive(Clone, Copy)]
pub struct Temper {
    /// The first and the last temperature, as shares of what a move typically changes.
    hottest: f64,
    coldest: f64,
    /// A limit's first width, in its spreads.
    softest: f64,
    /// A price changes by this much in a period, over the number of spells.
    stride: f64,
}

impl Temper {
    /// It keeps the outline of its start.
    pub const WARM: Self = Self { hottest: 0.1, coldest: 0.005, softest: 1.3, stride: 1.8 };
    /// It forgets its start.
    pub const HOT: Self = Self { hottest: 0.25, ..Self::WARM };
    /// Strategic oscillation (Glover): hard limits whose prices swing as fast as they may. That repacks
    /// limits which hold only a few large tasks.
    pub const OSCILLATING: Self =
        Self { hottest: 0.03, coldest: 0.025, softest: 0.0, stride: f64::INFINITY };
}

/// How one run cools.
#[derive(Clone, Copy)]
pub struct Schedule {
    /// The moves for each free variable.
    pub sweeps: u64,
    pub temper: Temper,
    /// A change of less than this belongs to a later objective, and is not typical.
    pub unit: f64,
}

/// One run.
pub struct Annealing<'a> {
    land: &'a Landscape,
    walk: Walk<'a>,
    /// The best place within the limits, and the literals that have come to hold since.
    best: Walk<'a>,
    best_cost: f64,
    since_best: Vec<Lit>,
    recent: Recent,
    /// The prices while the limits were still soft, for the next run to start from.
    pub soft_prices: Vec<f64>,
}

/// Some of the variables that changed lately. Most others are settled, and a move from them is wasted.
struct Recent {
    vars: Vec<Var>,
    is_listed: Vec<bool>,
}

impl<'a> Annealing<'a> {
    /// The start must keep the landscape's clauses.
    pub fn new(land: &'a Landscape, start: &[Number], prices: Option<Vec<f64>>) -> Self {
        let mut walk = Walk::new(land, start);
        if let Some(prices) = prices {
            walk.prices = prices;
        }
        let vars = Vec::from_iter(land.free.iter().copied().take((land.free.len() / 10).max(64)));
        Self {
            land,
            best: Walk::new(land, start),
            best_cost: if walk.overloaded == 0 { 0.0 } else { f64::INFINITY },
            since_best: Vec::new(),
            recent: Recent { vars, is_listed: vec![false; start.len()] },
            soft_prices: walk.prices.clone(),
            walk,
        }
    }

    /// Cools. After each spell, `pause` is given the steps of that spell, and may end the run.
    pub fn run(
        &mut self,
        schedule: Schedule,
        rng: &mut Rng,
        mut pause: impl FnMut(&Self, u64) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        // An adjustment visits every limit, and so must not outweigh the moves between two.
        let moves_per_period = MOVES_PER_PERIOD.max(self.land.limits.len() as u64 / 8);
        let moves_per_spell = moves_per_period * PERIODS_PER_SPELL;
        let spells = (schedule.sweeps * self.land.free.len() as u64).div_ceil(moves_per_spell);
        let Temper { hottest, coldest, softest, stride } = schedule.temper;
        let typical = self.typical_change(schedule.unit, rng);
        let stride = (stride / spells as f64).clamp(1e-4, 0.025);
        for spell in 0..spells {
            let elapsed = (spell + 1) as f64 / spells as f64;
            let temperature = typical * hottest * (coldest / hottest).powf(elapsed);
            let softness = softest * (1.0 - elapsed).powf(1.6);
            for (width, limit) in self.walk.widths.iter_mut().zip(&self.land.limits) {
                *width = softness * limit.spread;
            }
            // The first prices may be far off, and the last must be high enough.
            let stride = if (0.1..0.9).contains(&elapsed) { stride } else { 4.0 * stride };
            let leniency = (1.0 - elapsed / LENIENT_SHARE).max(0.0);
            for _ in 0..PERIODS_PER_SPELL {
                (0..moves_per_period).for_each(|_| self.try_move(temperature, rng));
                self.adjust_prices(stride, leniency);
            }
            // A run that has yet to keep the limits leaves its highest prices.
            if elapsed < 0.25 || self.best_cost.is_infinite() {
                self.soft_prices.clone_from(&self.walk.prices);
            }
            let steps = std::mem::take(&mut self.walk.steps);
            pause(self, steps / WALK_STEPS_PER_STEP + moves_per_spell)?;
        }
        Ok(())
    }

    /// The best place so far that keeps the limits. Defined variables may be wrong.
    pub fn best(&self) -> Option<Values> {
        self.best_cost.is_finite().then(|| self.best.values())
    }

    /// The median of what some moves would add to the cost, or take from it.
    fn typical_change(&mut self, unit: f64, rng: &mut Rng) -> f64 {
        let mut changes = vec![unit];
        for _ in 0..SAMPLED_MOVES {
            let Some(&var) = rng.choice(&self.land.free) else { break };
            let before = self.walk.cost;
            if self.walk.make(self.walk.other_state(var), rng) {
                changes.push((self.walk.cost - before).abs());
            }
            self.walk.undo();
        }
        changes.retain(|change| *change >= unit);
        changes.sort_by(f64::total_cmp);
        changes[changes.len() / 2]
    }

    /// Metropolis's rule. A move that fails only for a limit's sake gets one more step, to ease that limit.
    fn try_move(&mut self, temperature: f64, rng: &mut Rng) {
        let first = self.pick(rng);
        let walk = &mut self.walk;
        let most = walk.cost - temperature * rng.f64_inclusive().max(f64::MIN_POSITIVE).ln();
        let mut is_made = walk.make(first, rng);
        if is_made && walk.cost + walk.penalty > most && walk.cost <= most {
            is_made = walk.relief(rng).is_some_and(|relief| walk.make(relief, rng));
        }
        if is_made && walk.cost + walk.penalty <= most {
            self.accept(rng);
        } else {
            walk.undo();
        }
    }

    /// The literal that a move starts with.
    fn pick(&mut self, rng: &mut Rng) -> Lit {
        let eases = self.walk.overloaded > 0 && rng.f64_inclusive() < RELIEF_SHARE;
        if eases && let Some(relief) = self.walk.relief_of_any(rng) {
            return relief;
        }
        let vars =
            if rng.f64_inclusive() < RECENT_SHARE { &self.recent.vars } else { &self.land.free };
        self.walk.other_state(vars[rng.usize(..vars.len())])
    }

    fn accept(&mut self, rng: &mut Rng) {
        let walk = &mut self.walk;
        self.recent.add(walk.trail[rng.usize(..walk.trail.len())].var(), rng);
        self.since_best.extend_from_slice(&walk.trail);
        walk.keep();
        let is_best = walk.overloaded == 0 && walk.cost <= self.best_cost;
        if is_best || self.since_best.len() > 4 * self.land.free.len() {
            self.since_best.retain(|&lit| walk.holds(lit) && !self.best.holds(lit));
            self.since_best.sort_unstable();
            self.since_best.dedup();
        }
        if is_best {
            self.best_cost = walk.cost;
            self.since_best.drain(..).for_each(|lit| self.best.flip(lit));
            self.best.keep();
        }
    }

    /// An overloaded limit gets dearer. The others get cheaper: by the leniency, or in full if all are kept.
    fn adjust_prices(&mut self, stride: f64, leniency: f64) {
        let walk = &mut self.walk;
        let fall = if walk.overloaded == 0 { stride } else { stride * leniency };
        for (index, limit) in self.land.limits.iter().enumerate() {
            let factor = if walk.is_overloaded(index) { 1.0 + stride } else { 1.0 / (1.0 + fall) };
            walk.prices[index] = (factor * walk.prices[index]).clamp(limit.price / 100.0, 1e30);
        }
        walk.steps += self.land.limits.len() as u64;
    }
}

impl Recent {
    /// Puts a variable in the place of a random one.
    fn add(&mut self, var: Var, rng: &mut Rng) {
        if !self.is_listed[var] {
            let place = rng.usize(..self.vars.len());
            self.is_listed[std::mem::replace(&mut self.vars[place], var)] = false;
            self.is_listed[var] = true;
        }
    }
}
