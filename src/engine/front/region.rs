//! Where points may still be found, as local upper bounds (Klamroth, Lacour and Vanderpooten, *On the
//! representation of the search region in multi-objective optimization*).
//!
//! Invariant: the scores of every solution are either no better than a known point, or in an open zone.

use super::effort::Stage;
use super::point::{Point, Scores};
use crate::engine::labelling::is_at_most;
use crate::engine::sweep::Halfspace;
use crate::number::Number;

/// A point that is within this fraction of a zone's side from a wall leaves it nearly as large.
const MARGIN: i64 = 16;

/// What one objective must be better than.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bound {
    Below(Number),
    Open,
}

/// The scores that are below a corner in every objective. With two, it lies between neighbouring points.
#[derive(Clone)]
pub struct Zone {
    pub id: usize,
    pub corner: Vec<Bound>,
    /// For each objective, a point that sets its bound.
    pub walls: Vec<Option<Scores>>,
    pub stage: Stage,
    /// How many of the facts have failed to close it.
    facts_tried: usize,
}

/// Something proved, which closes the zones that it covers.
pub enum Fact {
    /// No solution is below this corner.
    Empty(Vec<Bound>),
    /// Every undominated point in it is known. No objective passes its span.
    Swept { halfspace: Halfspace, spans: Vec<i64> },
}

/// The open zones, and all that was proved.
pub struct Region {
    pub zones: Vec<Zone>,
    /// Open zones that are set aside, as the points that are being excluded cannot touch them.
    passed: Vec<Zone>,
    facts: Vec<Fact>,
    next_id: usize,
}

impl Bound {
    /// Whether a score is better than it.
    pub fn admits(&self, score: &Number) -> bool {
        match self {
            Self::Below(bound) => score < bound,
            Self::Open => true,
        }
    }

    /// The worst whole score that it admits, within a span.
    pub fn worst(&self, span: i64) -> i64 {
        match self {
            Self::Below(bound) => bound.ceil().to_i64().map_or(span, |bound| span.min(bound - 1)),
            Self::Open => span,
        }
    }
}

impl Zone {
    /// Whether the scores are better than the corner in every objective.
    pub fn has(&self, scores: &[Number]) -> bool {
        self.corner.iter().zip(scores).all(|(bound, score)| bound.admits(score))
    }

    /// Whether they are better than the corner in all objectives but one.
    pub fn has_on_wall(&self, scores: &[Number], axis: usize) -> bool {
        let mut others = (0..scores.len()).filter(|&other| other != axis);
        others.all(|other| self.corner[other].admits(&scores[other]))
    }

    /// Whether the scores are so far inside it that what they leave of it is clearly smaller.
    pub fn is_cut_by(&self, scores: &[Number]) -> bool {
        let with_margin = |axis: usize| &scores[axis] + &self.side(axis).div_floor(&MARGIN.into());
        self.has(scores)
            && (0..scores.len()).all(|axis| self.corner[axis].admits(&with_margin(axis)))
    }

    /// Whether something that dominates these scores could be in it.
    pub fn borders(&self, scores: &[Number]) -> bool {
        self.corner
            .iter()
            .zip(scores)
            .all(|(bound, score)| !matches!(bound, Bound::Below(bound) if bound < score))
    }

    /// The objective whose best end it holds, if it bounds no other. That of the very first zone is 0.
    pub fn end(&self) -> Option<usize> {
        let mut bounded = (0..self.corner.len()).filter(|&axis| self.corner[axis] != Bound::Open);
        let first = bounded.next().unwrap_or(0);
        bounded.next().is_none().then_some(first)
    }

    /// How far its walls lie apart in one objective.
    pub fn side(&self, axis: usize) -> Number {
        let scores = || self.walls.iter().flatten().map(|wall| &wall[axis]);
        let Some(least) = scores().min() else { return Number::ZERO };
        match &self.corner[axis] {
            Bound::Below(bound) => bound - least,
            Bound::Open => scores().max().unwrap_or(least) - least,
        }
    }
}

impl Fact {
    fn closes(&self, corner: &[Bound]) -> bool {
        match self {
            Self::Empty(empty) => is_at_most(corner, empty),
            Self::Swept { halfspace, spans } => {
                let worst = corner.iter().zip(spans).map(|(bound, &span)| bound.worst(span));
                worst.zip(&halfspace.weights).map(|(score, weight)| score * weight).sum::<i64>()
                    <= halfspace.most
            }
        }
    }
}

impl Region {
    /// The whole space of so many objectives.
    pub fn new(objectives: usize, stage: Stage) -> Self {
        let everything = Zone {
            id: 0,
            corner: vec![Bound::Open; objectives],
            walls: vec![None; objectives],
            stage,
            facts_tried: 0,
        };
        Self { zones: vec![everything], passed: Vec::new(), facts: Vec::new(), next_id: 1 }
    }

    /// The open zone with this id, if it was not split or closed.
    pub fn zone(&mut self, id: usize) -> Option<&mut Zone> {
        self.zones.iter_mut().find(|zone| zone.id == id)
    }

    /// Until the next `close`, sets aside the zones that none of these points can touch.
    pub fn focus_on(&mut self, points: &[Point]) {
        let Some(first) = points.first() else { return };
        let least = |axis: usize| points.iter().map(|point| &point.scores[axis]).min().cloned();
        let ideal = Vec::from_iter((0..first.scores.len()).filter_map(least));
        self.passed.extend(self.zones.extract_if(.., |zone| !zone.borders(&ideal)));
    }

    /// Takes out all that a point matches or dominates, and says whether an open zone had it. Each such
    /// zone leaves one for each objective. Until the next `close`, the points must come in order.
    pub fn exclude(&mut self, point: &Scores) -> bool {
        let first = Bound::Below(point[0].clone());
        self.passed.extend(self.zones.extract_if(.., |zone| zone.corner[0] < first));
        let split = Vec::from_iter(self.zones.extract_if(.., |zone| zone.has(point)));
        if split.is_empty() {
            return false;
        }
        for axis in 0..point.len() {
            self.add_pieces(split.clone(), point, axis);
        }
        true
    }

    /// Bounds each zone by the point in one objective, and adds those that no other zone holds.
    fn add_pieces(&mut self, mut pieces: Vec<Zone>, point: &Scores, axis: usize) {
        let bound = Bound::Below(point[axis].clone());
        // Only a zone with the very same bound can hold a piece.
        let mut rivals = Vec::new();
        for zone in self.zones.iter_mut().filter(|zone| zone.corner[axis] == bound) {
            rivals.push(zone.corner.clone());
            // The point may dominate the one that was its wall.
            if zone.has_on_wall(point, axis) {
                zone.walls[axis] = Some(point.clone());
            }
        }
        for piece in &mut pieces {
            piece.corner[axis] = bound.clone();
            piece.walls[axis] = Some(point.clone());
        }
        pieces.sort_by(|a, b| b.corner.cmp(&a.corner));
        for piece in pieces {
            if !rivals.iter().any(|rival| is_at_most(&piece.corner, rival)) {
                rivals.push(piece.corner.clone());
                self.zones.push(Zone { id: self.next_id, facts_tried: 0, ..piece });
                self.next_id += 1;
            }
        }
    }

    /// How many zones are open.
    pub fn count(&self) -> usize {
        self.zones.len() + self.passed.len()
    }

    /// Adds a fact. The points that it speaks of must have been excluded.
    pub fn learn(&mut self, fact: Fact) {
        self.facts.push(fact);
    }

    /// Whether the facts show that nothing is left below a corner.
    pub fn is_closed(&self, corner: &[Bound]) -> bool {
        self.facts.iter().any(|fact| fact.closes(corner))
    }

    /// Removes the zones that the facts cover, and gives them back.
    pub fn close(&mut self) -> Vec<Zone> {
        self.zones.append(&mut self.passed);
        let is_covered = |zone: &mut Zone| {
            let untried = &self.facts[std::mem::replace(&mut zone.facts_tried, self.facts.len())..];
            untried.iter().rev().any(|fact| fact.closes(&zone.corner))
        };
        self.zones.extract_if(.., is_covered).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scores(point: &[i64]) -> Scores {
        point.iter().map(|&score| score.into()).collect()
    }

    #[test]
    fn with_two_objectives_the_walls_are_the_neighbours_on_the_front() {
        let mut dice = fastrand::Rng::with_seed(1);
        let mut region = Region::new(2, Stage::default());
        let mut front: Vec<Scores> = Vec::new();
        for round in 0..400 {
            let first = dice.i64(0..30);
            let point = scores(&[first, 30 - first + dice.i64(0..4) - round / 50]);
            if region.exclude(&point) {
                front.retain(|old| !is_at_most(&point, old));
                front.push(point);
            }
            region.close();
            assert_eq!(region.zones.len(), front.len() + 1);
            let mut walls = region.zones.iter().flat_map(|zone| zone.walls.iter().flatten());
            assert!(walls.all(|wall| front.contains(wall)));
        }
    }

    #[test]
    fn the_zones_hold_just_what_no_point_matches() {
        let points = [[3, 5, 7], [6, 2, 4], [3, 7, 4], [6, 5, 1], [5, 2, 3]];
        let mut region = Region::new(3, Stage::default());
        for point in points {
            region.exclude(&scores(&point));
            region.close();
        }
        for place in 0..1000 {
            let place = [place / 100, place / 10 % 10, place % 10];
            let is_matched =
                points.iter().any(|point| (0..3).all(|axis| point[axis] <= place[axis]));
            assert_eq!(region.zones.iter().any(|zone| zone.has(&scores(&place))), !is_matched);
        }
        for zone in &region.zones {
            assert_eq!(
                region.zones.iter().filter(|other| is_at_most(&zone.corner, &other.corner)).count(),
                1
            );
        }
    }
}
