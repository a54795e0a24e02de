//! A trade-off front as people read it: a few points that stand for all, and its knee.

use super::{Axis, Solved};
use crate::engine::spread;
use crate::model::Realization;
use crate::number::Number;
use crate::syntax::tree::Sense;

/// How many points stand for a front, unless it has hardly more.
const SAMPLE: usize = 10;
const MOST_UNSAMPLED: usize = 12;
/// By what share of an item's range a knee must beat every end. A flatter front has none.
const LEAST_BEND: f64 = 0.1;

/// The points of an outcome under `pareto`.
pub struct Front<'a> {
    pub solved: &'a Solved<'a>,
    pub points: &'a [Realization],
    pub axes: Vec<Axis<'a>>,
    /// By point and item, with less better on all.
    scores: Vec<Vec<Number>>,
}

impl<'a> Front<'a> {
    /// The outcome must have a realization, and just one for each point.
    pub fn new(solved: &'a Solved<'a>) -> Self {
        let items = &solved.setting.objective.items;
        let points = &solved.realizations[..];
        let scores_of = |point: &Realization| {
            Vec::from_iter(items.iter().map(|item| item.signed(point.value(item.term))))
        };
        Self {
            solved,
            points,
            axes: items.iter().map(|item| Axis::new(item, points)).collect(),
            scores: points.iter().map(scores_of).collect(),
        }
    }

    /// Whether no point is missing, and none is in doubt.
    pub fn is_whole(&self) -> bool {
        !self.solved.stopped && !self.solved.limited && self.solved.unproved.is_empty()
    }

    /// The positions of so many points, spread over the front.
    pub fn spread(&self, count: usize) -> Vec<usize> {
        spread(&Vec::from_iter(self.scores.iter().map(Vec::as_slice)), count)
    }

    /// The positions of about ten spread points, with the ends and the knee among them.
    pub fn sample(&self) -> Vec<usize> {
        if self.points.len() <= MOST_UNSAMPLED {
            return (0..self.points.len()).collect();
        }
        let mut sample = self.spread(SAMPLE);
        if let Some(knee) = self.knee().filter(|knee| !sample.contains(knee)) {
            let ends = self.ends();
            let inner = sample.iter().copied().filter(|point| !ends.contains(point));
            let nearest =
                inner.min_by(|&a, &b| self.distance(a, knee).total_cmp(&self.distance(b, knee)));
            sample.retain(|&point| Some(point) != nearest);
            sample.push(knee);
            sample.sort_unstable();
        }
        sample
    }

    /// The proved point with the least sum of shortfalls, if that clearly beats every end.
    ///
    /// With two items, it is the farthest from the line between the ends, as in Das's definition.
    pub fn knee(&self) -> Option<usize> {
        let total = |point: usize| self.shortfalls(point).sum::<f64>();
        let proved = (0..self.points.len()).filter(|&point| self.solved.is_proved(point));
        let knee = proved.min_by(|&a, &b| total(a).total_cmp(&total(b)))?;
        let is_bent = self.ends().into_iter().all(|end| total(end) - total(knee) >= LEAST_BEND);
        is_bent.then_some(knee)
    }

    /// For each item that varies, the first point that is best on it.
    fn ends(&self) -> Vec<usize> {
        let best = |item| (0..self.points.len()).min_by_key(|&point| &self.scores[point][item]);
        (0..self.axes.len()).filter(|&item| self.axes[item].varies()).filter_map(best).collect()
    }

    /// For each item, how far a point is from the best, as a share of the range.
    fn shortfalls(&self, point: usize) -> impl Iterator<Item = f64> {
        self.axes.iter().map(move |axis| match axis.item.sense {
            Sense::Minimize => axis.share(&self.points[point]),
            Sense::Maximize => 1.0 - axis.share(&self.points[point]),
        })
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        self.shortfalls(a).zip(self.shortfalls(b)).map(|(a, b)| (a - b).abs()).sum()
    }
}
