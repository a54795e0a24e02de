//! The points that have been found, of which none dominates another.

use std::collections::BTreeMap;

use super::point::{Point, Scores};
use super::region::Zone;
use super::spread;
use crate::engine::labelling::is_at_most;
use crate::engine::verdict::Proof;
use crate::number::Number;

/// The points by their scores, and so in the order of the first objective.
#[derive(Default)]
pub struct Archive {
    points: BTreeMap<Scores, Point>,
    /// The points without a proof.
    pub unproved: Vec<Scores>,
    /// The points that have no exact proof yet: only these can turn out to be dominated.
    in_doubt: Vec<Scores>,
    /// For each objective, the least and the most score, and how far those lie apart.
    least: Vec<Number>,
    most: Vec<Number>,
    ranges: Vec<Number>,
}

impl Archive {
    /// How many points there are.
    pub fn count(&self) -> usize {
        self.points.len()
    }

    /// How many are proved.
    pub fn proved(&self) -> usize {
        self.points.len() - self.unproved.len()
    }

    /// The points without a proof that would be among so many spread ones.
    pub fn unproved_among(&self, count: usize) -> Vec<&Scores> {
        if self.unproved.is_empty() || count >= self.points.len() {
            return self.unproved.iter().collect();
        }
        let points = Vec::from_iter(self.points.values());
        let chosen = spread(&Vec::from_iter(points.iter().map(|point| &point.scores[..])), count);
        let chosen = chosen.into_iter().map(|position| points[position]);
        chosen.filter(|point| !point.is_proved).map(|point| &point.scores).collect()
    }

    /// The point with these scores, unless a better one has replaced it.
    pub fn get(&self, scores: &Scores) -> Option<&Point> {
        self.points.get(scores)
    }

    /// Whether a point with these scores is there, and proved.
    pub fn has_proved(&self, scores: &Scores) -> bool {
        self.points.get(scores).is_some_and(|point| point.is_proved)
    }

    /// Whether some other point is at least as good as these scores in every objective.
    pub fn dominates(&self, scores: &Scores) -> bool {
        !self.points.contains_key(scores)
            && self.points.range(..scores.clone()).any(|(own, _)| is_at_most(own, scores))
    }

    /// Adds a point that none of the others dominates, and drops those that it dominates or matches.
    pub fn add(&mut self, point: Point, proof: Proof) {
        if self.has_proved(&point.scores) {
            return;
        }
        for beaten in self.in_doubt.extract_if(.., |scores| is_at_most(&point.scores, scores)) {
            self.points.remove(&beaten);
            self.unproved.retain(|scores| *scores != beaten);
        }
        if !point.is_proved {
            self.unproved.push(point.scores.clone());
        }
        if !point.is_proved || proof != Proof::Exact {
            self.in_doubt.push(point.scores.clone());
        }
        self.widen(&point.scores);
        self.points.insert(point.scores.clone(), point);
    }

    fn widen(&mut self, scores: &[Number]) {
        if self.least.is_empty() {
            self.least = scores.into();
            self.most = scores.into();
        }
        self.ranges.clear();
        for ((least, most), score) in self.least.iter_mut().zip(&mut self.most).zip(scores) {
            *least = score.min(least).clone();
            *most = score.max(most).clone();
            self.ranges.push(&*most - &*least);
        }
    }

    /// A point is proved once no open zone borders it.
    pub fn confirm(&mut self, open: &[Zone]) {
        let is_clear = |scores: &mut Scores| !open.iter().any(|zone| zone.borders(scores));
        for scores in self.unproved.extract_if(.., is_clear) {
            self.points.entry(scores).and_modify(|point| point.is_proved = true);
        }
    }

    /// The mean of a zone's sides, each as a share of the points' range.
    pub fn size_of(&self, zone: &Zone) -> f64 {
        let shares =
            self.ranges.iter().enumerate().map(|(axis, range)| zone.side(axis).share_of(range));
        shares.sum::<f64>() / zone.corner.len() as f64
    }

    /// All the points, in order.
    pub fn into_points(self) -> Vec<Point> {
        self.points.into_values().collect()
    }
}
