//! What a search may be given beside its query: a start, a gap that is good enough, and a listener.

use std::time::{Duration, Instant};

use super::improve::Findings;
use super::verdict::Verdict;
use crate::number::Number;

/// The time between two reports of one method.
const REPORT_INTERVAL: Duration = Duration::from_millis(150);

/// What the caller adds to a query.
#[derive(Clone, Copy, Default)]
pub struct Wishes<'a> {
    /// Values to start from. They need not be a solution, and they may decide a tie.
    pub start: Option<&'a [Number]>,
    /// The search ends once the first open objective has at most this [`relative_gap`].
    pub gap: Option<&'a Number>,
    /// Now and then, a long search tells it all that is known so far.
    pub listener: Option<&'a (dyn Fn(&Verdict) + Sync)>,
}

/// The wishes, in the terms of one part.
#[derive(Clone, Copy, Default)]
pub struct Brief<'a> {
    pub start: Option<&'a [Number]>,
    pub tolerance: Option<&'a Tolerance>,
    pub listener: Option<&'a (dyn Fn(Verdict) + Sync)>,
    /// What the second core has found, if it is at work on this part.
    pub findings: Option<&'a Findings>,
}

/// The gap that a part may leave open.
#[derive(Clone)]
pub struct Tolerance {
    /// The part's share of the whole's relative gap.
    gap: Number,
    /// For each objective, what the rest of the whole adds to the part's value.
    offsets: Vec<Number>,
}

/// Tells a listener how a method is doing, but not too often.
pub struct Reporter<'a> {
    listener: Option<&'a (dyn Fn(Verdict) + Sync)>,
    due: Instant,
}

/// The most that a value can be from an optimum between it and the bound, as a share of that optimum.
/// `None` if the optimum may be zero.
pub fn relative_gap(value: &Number, bound: &Number) -> Option<Number> {
    let has_one_sign = (value * bound).is_positive();
    has_one_sign.then(|| &(value - bound).abs() / &value.abs().min(bound.abs()))
}

impl Tolerance {
    /// For the whole of a query with so many objectives.
    pub fn new(gap: &Number, objectives: usize) -> Self {
        Self { gap: gap.clone(), offsets: vec![Number::ZERO; objectives] }
    }

    /// For one of so many open parts, where the others and the constants add so much.
    pub fn of_part(&self, parts: usize, rest: impl Iterator<Item = Number>) -> Self {
        let offsets = self.offsets.iter().zip(rest).map(|(offset, more)| offset + &more);
        Self { gap: &self.gap / &Number::from(parts as i64), offsets: offsets.collect() }
    }

    /// Whether an objective's value is near enough to its bound.
    pub fn allows(&self, level: usize, value: &Number, bound: &Number) -> bool {
        let offset = &self.offsets[level];
        relative_gap(&(value + offset), &(bound + offset)).is_some_and(|gap| gap <= self.gap)
    }
}

impl<'a> Brief<'a> {
    /// A reporter that is silent at first, so that a quick search pays nothing for it.
    pub fn reporter(&self) -> Reporter<'a> {
        Reporter { listener: self.listener, due: Instant::now() + REPORT_INTERVAL }
    }
}

impl Reporter<'_> {
    /// The verdict is made only if a report is due.
    pub fn report(&mut self, verdict: impl FnOnce() -> Verdict) {
        let start = Instant::now();
        if let Some(listener) = self.listener.filter(|_| start >= self.due) {
            listener(verdict());
            // On a large model, reports must not take much of the search's time.
            self.due = Instant::now() + REPORT_INTERVAL.max(10 * start.elapsed());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_is_a_share_of_the_end_that_is_nearer_to_zero() {
        let gap = |value: i64, bound: i64| relative_gap(&value.into(), &bound.into());
        assert_eq!(gap(125, 100), Number::parse("0.25").ok());
        assert_eq!(gap(-100, -125), Number::parse("0.25").ok());
        assert_eq!([gap(5, 0), gap(5, -5)], [None, None]);
    }
}
