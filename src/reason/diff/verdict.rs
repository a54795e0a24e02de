//! Whether the optimum got worse. An outcome that was cut short confines its optimum to an
//! interval, and only what holds for all of both intervals is claimed.

use serde::Serialize;

use crate::engine::Why;
use crate::model::{Mode, Realization, Setting};
use crate::number::Number;
use crate::reason::{Outcome, Status};

/// How the new version stands to the old one, both judged by the new objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Trend {
    /// The new optimum is better.
    Better,
    /// The optimum is unchanged.
    Same,
    /// The same or better: the search ended before it could tell which.
    NoWorse,
    /// Under `pareto` and `each`, in some part, whatever else is gained.
    Worse,
    /// The new version has no realization, whether or not the old one had.
    Unrealizable,
    /// There is no old version.
    New,
    /// The old version cannot express the new objective.
    Incomparable,
    /// The search was cut short.
    Unknown,
}

/// An outcome, with the setting that it is of.
#[derive(Clone, Copy)]
pub struct Scored<'a> {
    pub setting: &'a Setting<'a>,
    pub outcome: &'a Outcome,
}

/// How low an item gets, where less is better.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Bottomless,
    /// If it is `unattained`, only every value above this one is reached.
    At {
        value: Number,
        unattained: bool,
    },
    /// There is no realization.
    Unreached,
}

/// What is known of a lexicographic optimum. A list is better than all that continue it.
struct Interval {
    best: Vec<Level>,
    worst: Vec<Level>,
}

impl Scored<'_> {
    /// The trend from an old outcome by the same objective to this one; without one, `unjudged`.
    pub fn trend(self, old: Option<Scored>, unjudged: Trend) -> Trend {
        match (self.outcome.status, old) {
            (Status::Unrealizable, _) => Trend::Unrealizable,
            (Status::Unknown, _) => Trend::Unknown,
            (_, None) => unjudged,
            (_, Some(old)) if old.outcome.status == Status::Unrealizable => Trend::Better,
            (_, Some(old)) => match self.setting.objective.mode {
                Mode::Lex => self.of_lex().since(&old.of_lex()),
                Mode::Each => self.trend_of_each(old),
                Mode::Pareto => self.trend_of_front(old),
            },
        }
    }

    /// Each point stands for its own item. Its other values are an accident of the tie that was found.
    fn trend_of_each(self, old: Scored) -> Trend {
        let items = 0..self.setting.objective.items.len();
        let trends = Vec::from_iter(items.map(|item| self.of_item(item).since(&old.of_item(item))));
        let by_weight = [Trend::Worse, Trend::Unknown, Trend::Better, Trend::NoWorse];
        by_weight.into_iter().find(|trend| trends.contains(trend)).unwrap_or(Trend::Same)
    }

    fn trend_of_front(self, old: Scored) -> Trend {
        let before = old.points();
        let after = self.points();
        let are_matched = before.iter().all(|point| is_matched(point, &after));
        match (are_matched, old.is_whole(), self.is_whole()) {
            (false, _, true) => Trend::Worse,
            (true, true, true) if before == after => Trend::Same,
            (true, true, true) => Trend::Better,
            (true, true, false) => Trend::NoWorse,
            _ => Trend::Unknown,
        }
    }

    fn is_whole(self) -> bool {
        !self.outcome.stopped && !self.outcome.limited
    }

    /// The scores of each point, in ascending order.
    fn points(self) -> Vec<Vec<Number>> {
        let mut points = Vec::from_iter(self.outcome.realizations.iter().map(|at| self.scores(at)));
        points.sort_unstable();
        points
    }

    fn scores(self, realization: &Realization) -> Vec<Number> {
        let items = self.setting.objective.items.iter();
        items.map(|item| item.signed(realization.value(item.term))).collect()
    }

    fn of_lex(self) -> Interval {
        self.interval(self.outcome.realizations.first(), 0..self.setting.objective.items.len())
    }

    fn of_item(self, item: usize) -> Interval {
        self.interval(self.outcome.realizations.get(item), item..item + 1)
    }

    /// The optimum of some items in their order, given the best that was found for them.
    fn interval(self, found: Option<&Realization>, items: std::ops::Range<usize>) -> Interval {
        let Some(found) = found else {
            return Interval { best: vec![Level::Bottomless], worst: vec![Level::Unreached] };
        };
        let scores = self.scores(found).into_iter();
        let reached = Vec::from_iter(scores.map(|value| Level::At { value, unattained: false }));
        let worst = reached[items.clone()].to_vec();
        let Some(open) = items.clone().find_map(|item| self.outcome.open_at(item)) else {
            return Interval { best: worst.clone(), worst };
        };
        let item = &self.setting.objective.items[open.level];
        let mut best = reached[items.start..open.level].to_vec();
        best.push(match (open.why, &open.bound) {
            (Why::Unbounded, _) | (_, None) => Level::Bottomless,
            (why, Some(bound)) => {
                Level::At { value: item.signed(bound), unattained: why == Why::Unattained }
            }
        });
        let worst = if open.why == Why::Stopped { worst } else { best.clone() };
        Interval { best, worst }
    }
}

impl Interval {
    fn since(&self, old: &Self) -> Trend {
        if self.best > old.worst {
            Trend::Worse
        } else if self.worst < old.best {
            Trend::Better
        } else if self.worst > old.best {
            Trend::Unknown
        } else if self.best == old.worst {
            Trend::Same
        } else {
            Trend::NoWorse
        }
    }
}

/// Whether one of some sorted points is at least as good in every item. Such a one cannot come
/// later in their order, and is likeliest to come just before.
fn is_matched(point: &[Number], sorted: &[Vec<Number>]) -> bool {
    let earlier = &sorted[..sorted.partition_point(|other| other[..] <= *point)];
    earlier.iter().rev().any(|other| other.iter().zip(point).all(|(other, own)| other <= own))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn between(best: i64, worst: i64) -> Interval {
        let level = |value: i64| vec![Level::At { value: value.into(), unattained: false }];
        Interval { best: level(best), worst: level(worst) }
    }

    #[test]
    fn only_what_holds_for_all_of_both_intervals_is_claimed() {
        let old = between(5, 7);
        assert_eq!(between(8, 9).since(&old), Trend::Worse);
        assert_eq!(between(7, 9).since(&old), Trend::Unknown);
        assert_eq!(between(5, 7).since(&old), Trend::Unknown);
        assert_eq!(between(1, 5).since(&old), Trend::NoWorse);
        assert_eq!(between(1, 4).since(&old), Trend::Better);
        assert_eq!(between(5, 5).since(&between(5, 5)), Trend::Same);
    }
}
