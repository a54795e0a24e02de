//! All that the search has found and proved, and what is still wanted of it.

use super::archive::Archive;
use super::effort::Stage;
use super::point::Point;
use super::region::{Bound, Fact, Region, Zone};
use super::task::Finding;
use super::{Found, Goal};
use crate::engine::budget::{Budget, Progress};
use crate::engine::sweep::Halfspace;
use crate::engine::verdict::Proof;
use crate::number::Number;

/// Until about so many points are spread over a front, that matters more than to have them all.
const COARSE_POINTS: usize = 32;
/// Under a limit, so many points are sought for each that is listed, to choose from.
const CHOICE: usize = 2;
/// With many objectives there can be far more zones than points. Past this, the front counts as too large.
const MOST_ZONES: usize = 200_000;

/// The points, and where more may be.
pub struct State<'a> {
    pub goal: &'a Goal<'a>,
    pub archive: Archive,
    pub region: Region,
    /// Halfspaces in which all solutions weigh the same, so that each is a point.
    planes: Vec<Halfspace>,
    proof: Proof,
    is_too_large: bool,
    /// The area of the zones that are closed.
    settled: f64,
}

impl<'a> State<'a> {
    /// Nothing is known yet.
    pub fn new(goal: &'a Goal<'a>) -> Self {
        // The first point of all is the `lex` optimum, which one plain solve finds.
        let stage = if goal.size.limit == 1 { Stage::LAST } else { Stage::default() };
        let mut region = Region::new(goal.objectives.len(), stage);
        for axis in (0..goal.objectives.len()).filter(|_| goal.is_whole) {
            let mut below_zero = vec![Bound::Open; goal.objectives.len()];
            below_zero[axis] = Bound::Below(Number::ZERO);
            region.learn(Fact::Empty(below_zero));
        }
        Self {
            goal,
            archive: Archive::default(),
            region,
            planes: Vec::new(),
            proof: Proof::Exact,
            is_too_large: false,
            settled: 0.0,
        }
    }

    /// The zones that must still be searched. Under a limit, the ends and a choice of points are enough,
    /// once those that would be listed are proved.
    pub fn wanted(&self) -> impl Iterator<Item = &Zone> {
        let limit = self.limit();
        let to_prove = self.archive.unproved_among(limit);
        self.region.zones.iter().filter(move |zone| {
            self.archive.proved() <= limit
                || zone.end().is_some_and(|end| end < limit)
                || limit > zone.corner.len() && self.is_coarser(zone, limit.saturating_mul(CHOICE))
                || limit > 1 && to_prove.iter().any(|scores| zone.borders(scores))
        })
    }

    /// Whether a zone is a gap to be cut in the middle, for the sake of an even spread.
    pub fn is_large(&self, zone: &Zone) -> bool {
        let points = match self.limit() {
            usize::MAX => COARSE_POINTS,
            limit => CHOICE * limit.min(2 * COARSE_POINTS),
        };
        zone.end().is_none() && self.is_coarser(zone, points)
    }

    /// How many points are enough.
    fn limit(&self) -> usize {
        let limit = self.goal.size.limit;
        if self.is_too_large { limit.min(COARSE_POINTS) } else { limit }
    }

    /// Whether a zone is larger than it would be among so many even points.
    fn is_coarser(&self, zone: &Zone, points: usize) -> bool {
        self.area_of(zone) * points as f64 > 1.0
    }

    /// Adds what a task found, and closes the zones that are now settled.
    pub fn take_in(&mut self, mut finding: Finding, budget: &Budget) {
        self.proof = self.proof.max(finding.proof);
        self.planes.extend(finding.plane);
        self.region.focus_on(&finding.points);
        for (position, mut point) in finding.points.into_iter().enumerate() {
            point.is_proved |= self.planes.iter().any(|plane| plane.has(&point.scores));
            let has_too_many_zones = self.region.count() > MOST_ZONES;
            self.is_too_large |= has_too_many_zones;
            // The first is always excluded, so that the search gets on.
            let may_skip = position > 0 && point.is_proved;
            if may_skip && self.archive.has_proved(&point.scores) {
                continue;
            }
            if may_skip && (has_too_many_zones || budget.is_spent()) {
                // The fact would close zones that still hold this point.
                finding.fact = None;
                self.archive.add(point, finding.proof);
            } else {
                self.add(point, finding.proof);
            }
        }
        if let Some(fact) = finding.fact {
            self.region.learn(fact);
        }
        for zone in self.region.close() {
            self.settled += self.area_of(&zone);
        }
        self.archive.confirm(&self.region.zones);
        self.is_too_large |= finding.is_too_large || self.archive.proved() > self.goal.size.most;
    }

    fn add(&mut self, point: Point, proof: Proof) {
        let is_new = self.region.exclude(&point.scores);
        if is_new && point.is_proved || !self.archive.dominates(&point.scores) {
            self.archive.add(point, proof);
        } else {
            let is_sure = point.is_proved && proof == Proof::Exact;
            assert!(!is_sure, "a point that was proved to be on the front is dominated");
        }
    }

    /// How far the search has come. An open end has no area, so it is never quite done.
    pub fn progress(&self) -> Progress {
        let open: f64 = self.region.zones.iter().map(|zone| self.area_of(zone)).sum();
        let settled = if self.settled > 0.0 { self.settled / (self.settled + open) } else { 0.0 };
        Progress::Front { points: self.archive.count(), settled: settled.min(0.99) }
    }

    /// A front has one dimension fewer than it has objectives.
    fn area_of(&self, zone: &Zone) -> f64 {
        self.archive.size_of(zone).powi(zone.corner.len() as i32 - 1)
    }

    /// The result. Points without a proof are part of it only if the search was cut short.
    pub fn into_found(self) -> Found {
        let is_stopped = self.wanted().next().is_some();
        let mut points = self.archive.into_points();
        points.retain(|point| point.is_proved || is_stopped);
        Found {
            points,
            proof: self.proof,
            is_stopped,
            is_part: !self.region.zones.is_empty(),
            is_too_large: self.is_too_large,
        }
    }
}
