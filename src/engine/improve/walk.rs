//! A place in a landscape, and the moves from it.
//!
//! A move makes one literal hold, with all that it implies. It then mends each choice that has lost its
//! last way, and drops what has become needless. So clauses always hold; limits may break, at a price.

use fastrand::Rng;

use super::landscape::Landscape;
use crate::engine::verdict::Values;
use crate::lower::{Lit, Var};
use crate::number::Number;

/// The most literals that one move may change.
const LONGEST_MOVE: usize = 200;
/// The most ways, or literals of a limit, that a move looks at to pick one.
const MOST_LOOKS: usize = 24;
/// A limit is eased by the cheapest of so many literals.
const RELIEF_CANDIDATES: usize = 3;
/// The share by which a way may seem dearer than it is, so that a choice is not always mended alike.
const BLUR: f64 = 0.5;

/// The state of each free variable, and all that follows from those.
pub struct Walk<'a> {
    land: &'a Landscape,
    /// By literal.
    holds: Vec<bool>,
    /// By way: how many of its needs fail.
    missing: Vec<u32>,
    /// By choice: the first way whose needs hold.
    taken: Vec<usize>,
    /// By limit: its load less its bound.
    excess: Vec<i64>,
    /// By limit: the penalty for each unit of excess.
    pub prices: Vec<f64>,
    /// By limit: how far on either side of the bound the penalty is a parabola, and not a kink.
    pub widths: Vec<f64>,
    /// How many limits have an excess.
    pub overloaded: usize,
    /// Counted from where the walk began.
    pub cost: f64,
    /// What the current move has added to the penalties.
    pub penalty: f64,
    /// The literals that the current move has made hold.
    pub trail: Vec<Lit>,
    /// By variable: whether it is on the trail, and so may not change again.
    is_moved: Vec<bool>,
    /// What the current move has yet to look at.
    unmet_choices: Vec<usize>,
    spare_ways: Vec<usize>,
    strained_limits: Vec<usize>,
    pub steps: u64,
}

impl<'a> Walk<'a> {
    /// The values must keep the landscape's clauses.
    pub fn new(land: &'a Landscape, values: &[Number]) -> Self {
        let lits = (0..values.len()).flat_map(|var| [Lit::of(var), !Lit::of(var)]);
        let holds = Vec::from_iter(lits.map(|lit| lit.holds(values)));
        let fails = |lit: &&Lit| !holds[lit.index()];
        let missing = Vec::from_iter(
            land.ways.iter().map(|way| way.needs.iter().filter(fails).count() as u32),
        );
        let mut excess = Vec::from_iter(land.limits.iter().map(|limit| -limit.bound));
        for (loads, _) in land.loads.iter().zip(&holds).filter(|(_, holds)| **holds) {
            loads.iter().for_each(|load| excess[load.limit] += load.change.max(0));
        }
        let mut walk = Self {
            land,
            holds,
            missing,
            taken: Vec::new(),
            overloaded: excess.iter().filter(|excess| **excess > 0).count(),
            excess,
            prices: land.limits.iter().map(|limit| limit.price).collect(),
            widths: vec![0.0; land.limits.len()],
            cost: 0.0,
            penalty: 0.0,
            trail: Vec::new(),
            is_moved: vec![false; values.len()],
            unmet_choices: Vec::new(),
            spare_ways: Vec::new(),
            strained_limits: Vec::new(),
            steps: (values.len() + land.ways.len()) as u64,
        };
        walk.taken = land.choices.iter().map(|ways| walk.open_way_from(ways.start)).collect();
        walk
    }

    /// The literal of a variable that does not hold now.
    pub fn other_state(&self, var: Var) -> Lit {
        Lit::of(var).is(!self.holds[Lit::of(var).index()])
    }

    /// The solution at this place. Defined variables may be wrong.
    pub fn values(&self) -> Values {
        let mut values = Vec::from_iter(self.holds.iter().step_by(2).map(|&it| Number::from(it)));
        for (index, way) in self.land.ways.iter().enumerate() {
            if let Some(own) = way.own {
                values[own.var()] = (own.is_positive() == (self.taken[way.choice] == index)).into();
            }
        }
        values
    }

    /// Whether a literal holds here.
    pub fn holds(&self, lit: Lit) -> bool {
        self.holds[lit.index()]
    }

    /// Whether a limit has an excess.
    pub fn is_overloaded(&self, limit: usize) -> bool {
        self.excess[limit] > 0
    }

    /// Makes a literal hold, as part of the current move. If that fails, the move must be undone.
    pub fn make(&mut self, lit: Lit, rng: &mut Rng) -> bool {
        if !self.imply(lit) {
            return false;
        }
        while let Some(choice) = self.unmet_choices.pop() {
            if self.taken[choice] == self.land.choices[choice].end && !self.mend(choice, rng) {
                return false;
            }
        }
        while let Some(way) = self.spare_ways.pop() {
            for &need in &self.land.ways[way].needs {
                if self.is_needless(need) {
                    self.step_to(!need);
                }
            }
        }
        true
    }

    /// A literal whose holding would ease a limit that the current move has overloaded, and needs no other.
    pub fn relief(&mut self, rng: &mut Rng) -> Option<Lit> {
        self.strained_limits.retain(|&limit| self.excess[limit] > 0);
        self.relief_of(*rng.choice(&self.strained_limits)?, rng)
    }

    /// Like `relief`, for any limit that is overloaded.
    pub fn relief_of_any(&mut self, rng: &mut Rng) -> Option<Lit> {
        let count = self.excess.len();
        let first = rng.usize(..count);
        let mut limits = (first..count).chain(0..first).take(4 * MOST_LOOKS);
        self.relief_of(limits.find(|&limit| self.is_overloaded(limit))?, rng)
    }

    fn relief_of(&mut self, limit: usize, rng: &mut Rng) -> Option<Lit> {
        let lits = &self.land.limits[limit].lits;
        let mut best: Option<(f64, Lit)> = None;
        let mut wanted = RELIEF_CANDIDATES;
        for _ in 0..MOST_LOOKS.min(lits.len()) {
            let lit = !lits[rng.usize(..lits.len())];
            self.steps += 1;
            if self.can_step_to(lit) {
                let price = self.price_of(lit);
                best = best.filter(|(least, _)| *least <= price).or(Some((price, lit)));
                wanted -= 1;
                if wanted == 0 {
                    break;
                }
            }
        }
        best.map(|(_, lit)| lit)
    }

    /// Takes back the current move.
    pub fn undo(&mut self) {
        for index in (0..self.trail.len()).rev() {
            self.flip(!self.trail[index]);
        }
        self.keep();
    }

    /// Ends the current move where it is.
    pub fn keep(&mut self) {
        self.trail.drain(..).for_each(|lit| self.is_moved[lit.var()] = false);
        self.penalty = 0.0;
        self.unmet_choices.clear();
        self.spare_ways.clear();
        self.strained_limits.clear();
    }

    /// Makes a literal hold with all that it implies, unless that would change a variable again.
    fn imply(&mut self, lit: Lit) -> bool {
        let mut next = self.trail.len();
        if !self.require(lit) {
            return false;
        }
        while let Some(&premise) = self.trail.get(next) {
            let implied = &self.land.implied[premise.index()];
            self.steps += implied.len() as u64;
            if !implied.iter().all(|&lit| self.require(lit)) {
                return false;
            }
            next += 1;
        }
        true
    }

    fn require(&mut self, lit: Lit) -> bool {
        let can_change = !self.is_moved[lit.var()] && self.trail.len() < LONGEST_MOVE;
        if can_change && !self.holds[lit.index()] {
            self.step_to(lit);
        }
        self.holds[lit.index()]
    }

    /// Opens a way of a choice that has none, mostly a cheap one.
    fn mend(&mut self, choice: usize, rng: &mut Rng) -> bool {
        let ways = &self.land.ways[self.land.choices[choice].clone()];
        if ways.is_empty() {
            return false;
        }
        let first = rng.usize(..ways.len());
        let mut best = None;
        let mut least = f64::INFINITY;
        for way in ways[first..].iter().chain(&ways[..first]).take(MOST_LOOKS) {
            self.steps += 2 * way.needs.len() as u64;
            let failing = way.needs.iter().filter(|need| !self.holds[need.index()]);
            let price_of = |&need: &Lit| {
                if self.is_moved[need.var()] { f64::INFINITY } else { self.price_of(need) }
            };
            let price = way.cost + failing.map(price_of).sum::<f64>();
            let blurred = price + price.abs() * rng.f64_inclusive() * BLUR;
            if blurred < least {
                least = blurred;
                best = Some(way);
            }
        }
        // One need may rule out another that held already, so the way may still be closed.
        best.is_some_and(|way| way.needs.iter().all(|&need| self.imply(need)))
            && self.taken[choice] != self.land.choices[choice].end
    }

    /// Whether a literal holds, and the walk would gain if it alone did not.
    fn is_needless(&mut self, lit: Lit) -> bool {
        self.steps += 2;
        if !self.can_step_to(!lit) {
            return false;
        }
        let mut price = self.price_of(!lit);
        for &way in &self.land.needed_by[lit.index()] {
            if price >= 0.0 {
                break;
            }
            self.steps += 1;
            let choice = self.land.ways[way].choice;
            if self.taken[choice] == way {
                let next = self.open_way_from(way + 1);
                let needs_it_too = self.land.ways[next].needs.contains(&lit);
                if next == self.land.choices[choice].end || needs_it_too {
                    return false;
                }
                price += self.land.ways[next].cost - self.land.ways[way].cost;
            }
        }
        price < 0.0
    }

    /// Whether a literal can be made to hold without any that it implies.
    fn can_step_to(&self, lit: Lit) -> bool {
        !self.holds[lit.index()]
            && !self.is_moved[lit.var()]
            && self.land.implied[lit.index()].iter().all(|other| self.holds[other.index()])
    }

    /// What a literal would add to the cost and the penalty, leaving the choices aside.
    fn price_of(&self, lit: Lit) -> f64 {
        let mut price = self.land.cost(lit);
        for load in &self.land.loads[lit.index()] {
            let excess = self.excess[load.limit];
            price += self.penalty_between(load.limit, excess, excess + load.change);
        }
        price
    }

    /// The penalty is Huber's smoothing of the excess, times the limit's price.
    fn penalty_between(&self, limit: usize, before: i64, after: i64) -> f64 {
        let width = self.widths[limit];
        let softened = |excess: i64| match excess as f64 {
            excess if excess <= -width => 0.0,
            excess if excess >= width => excess,
            excess => (excess + width).powi(2) / (4.0 * width),
        };
        self.prices[limit] * (softened(after) - softened(before))
    }

    fn step_to(&mut self, lit: Lit) {
        self.trail.push(lit);
        self.is_moved[lit.var()] = true;
        self.flip(lit);
    }

    /// Makes a failing literal hold, and nothing else.
    pub fn flip(&mut self, lit: Lit) {
        let land = self.land;
        self.holds[lit.index()] = true;
        self.holds[(!lit).index()] = false;
        self.cost += land.cost(lit);
        let loads = &land.loads[lit.index()];
        for load in loads {
            let before = self.excess[load.limit];
            let after = before + load.change;
            self.excess[load.limit] = after;
            self.penalty += self.penalty_between(load.limit, before, after);
            if before > 0 || after > 0 {
                self.overloaded =
                    self.overloaded + usize::from(after > 0) - usize::from(before > 0);
                self.strained_limits.extend((after > before).then_some(load.limit));
            }
        }
        let gained = &land.needed_by[lit.index()];
        for &way in gained {
            self.missing[way] -= 1;
            if self.missing[way] == 0 {
                let taken = self.taken[land.ways[way].choice];
                self.spare_ways.push(taken);
                if way < taken {
                    self.take(way);
                }
            }
        }
        let lost = &land.needed_by[(!lit).index()];
        for &way in lost {
            self.missing[way] += 1;
            let choice = land.ways[way].choice;
            if self.missing[way] == 1 && self.taken[choice] == way {
                let next = self.open_way_from(way + 1);
                self.take(next);
                self.unmet_choices.extend((next == land.choices[choice].end).then_some(choice));
            }
        }
        self.steps += (4 + loads.len() + gained.len() + lost.len()) as u64;
    }

    fn take(&mut self, way: usize) {
        let ways = &self.land.ways;
        let earlier = std::mem::replace(&mut self.taken[ways[way].choice], way);
        self.cost += ways[way].cost - ways[earlier].cost;
    }

    fn open_way_from(&self, first: usize) -> usize {
        first + self.missing[first..].iter().take_while(|missing| **missing > 0).count()
    }
}
