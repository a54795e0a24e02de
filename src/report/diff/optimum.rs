//! The optimum before and after.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::{Piece, Report, Section, subject};
use crate::model::Mode;
use crate::number::Number;
use crate::reason::{Baseline, Outcome, Status, Trend};
use crate::report::Subject;
use crate::report::style::first;
use crate::syntax::spelling::unquoted;
use crate::words::{clipped, counted};

/// One item of the objective in both versions.
pub(super) struct Score {
    pub name: String,
    pub before: Number,
    pub after: Number,
    /// `Less` if it got better.
    pub order: Ordering,
}

/// An outcome, with what it is about.
#[derive(Clone, Copy)]
struct Side<'a> {
    subject: Subject<'a>,
    outcome: &'a Outcome,
}

impl Score {
    /// "+5, worse", or "unchanged".
    pub fn change(&self) -> String {
        let difference = &self.after - &self.before;
        let sign = if difference.is_positive() { "+" } else { "" };
        match self.order {
            Ordering::Less => format!("{sign}{difference}, better"),
            Ordering::Equal => "unchanged".into(),
            Ordering::Greater => format!("{sign}{difference}, worse"),
        }
    }
}

impl Report<'_> {
    pub(super) fn optimum(&self) -> Section {
        let new = Side { subject: self.new_subject(), outcome: &self.diff.after };
        let mut pieces = Vec::new();
        let Some((old, outcome)) = self.versions.old.zip(self.diff.before.as_ref()) else {
            pieces.push(Piece::Line(self.gist(new)));
            return Section { heading: self.headline(), pieces };
        };
        let old = Side { subject: subject(old), outcome };
        match (self.versions.baseline, &self.diff.baseline) {
            (Baseline::Rejudged(setting), Some(outcome)) => {
                let rejudged = Side { subject: Subject { setting, ..old.subject }, outcome };
                pieces.extend(self.comparison(rejudged, new));
                let own = format!("By its own, the old version had: {}", self.gist(old));
                let both =
                    "The objective has changed, and both versions are judged by the new one.";
                pieces.extend([Piece::Line(both.into()), Piece::Line(own)]);
            }
            (Baseline::Inexpressible(reason), _) => {
                pieces.extend(self.gists(old, new));
                let line = format!(
                    "The old version cannot express the new objective: {}",
                    unquoted(reason)
                );
                pieces.push(Piece::Line(line));
            }
            _ => pieces.extend(self.comparison(old, new)),
        }
        Section { heading: self.headline(), pieces }
    }

    fn headline(&self) -> String {
        let verdict = match (self.diff.trend, self.versions.new.setting.objective.mode) {
            (Trend::New, _) => return "Optimum".into(),
            (Trend::Better, _) => "better",
            (Trend::Same, _) => "unchanged",
            (Trend::NoWorse, _) => "no worse",
            (Trend::Worse, Mode::Pareto) => "worse, as an old point is no longer matched",
            (Trend::Worse, _) => "worse",
            (Trend::Unrealizable, _) => "none, as the new version is unrealizable",
            (Trend::Incomparable, _) => "cannot be compared",
            (Trend::Unknown, _) => "not known to be better or worse, as the search was cut short",
        };
        let seems_good = matches!(self.diff.trend, Trend::Better | Trend::Same | Trend::NoWorse);
        let caveat =
            if seems_good && self.diff.has_losses() { ", but see what is lost" } else { "" };
        format!("Optimum: {verdict}{caveat}")
    }

    /// Of two outcomes by one objective.
    fn comparison(&self, old: Side, new: Side) -> Vec<Piece> {
        let are_proved = [old, new].iter().all(|side| side.is_proved());
        if !are_proved {
            return self.gists(old, new);
        }
        if new.subject.setting.objective.mode != Mode::Pareto {
            return vec![Piece::Scores(scores(old, new))];
        }
        if self.diff.trend == Trend::Same {
            return vec![Piece::Line(self.gist(new))];
        }
        let before = old.points();
        let after = new.points();
        let mut pieces = self.gists(old, new);
        pieces.extend(self.points_only_in("before", &before, &after));
        pieces.extend(self.points_only_in("after", &after, &before));
        pieces
    }

    fn gists(&self, old: Side, new: Side) -> Vec<Piece> {
        vec![
            Piece::Line(format!("before: {}", self.gist(old))),
            Piece::Line(format!("after:  {}", self.gist(new))),
        ]
    }

    fn gist(&self, side: Side) -> String {
        if side.subject.setting.objective.mode == Mode::Pareto {
            return side.subject.gist(side.outcome);
        }
        side.subject.gist_within(side.outcome, self.most)
    }

    /// The points of one front that the other lacks.
    fn points_only_in(&self, side: &str, own: &[String], others: &[String]) -> Option<Piece> {
        let others = FxHashSet::from_iter(others);
        let only = Vec::from_iter(own.iter().filter(|point| !others.contains(point)));
        let line = format!("{} only {side}:", counted(only.len(), "point"));
        (!only.is_empty()).then(|| Piece::Series(line, first(only, self.most)))
    }
}

impl Side<'_> {
    fn is_proved(&self) -> bool {
        self.outcome.status == Status::Optimal && !self.outcome.limited
    }

    fn points(&self) -> Vec<String> {
        let points = self.outcome.realizations.iter();
        points.map(|point| format!("({})", self.subject.scores(point))).collect()
    }

    /// The optimum of an item, under `lex` or `each`.
    fn value(&self, item: usize) -> Number {
        let objective = &self.subject.setting.objective;
        let position = if objective.mode == Mode::Each { item } else { 0 };
        self.outcome.realizations[position].value(objective.items[item].term).clone()
    }
}

fn scores(old: Side, new: Side) -> Vec<Score> {
    let mut scores = Vec::new();
    for (index, item) in new.subject.setting.objective.items.iter().enumerate() {
        let before = old.value(index);
        let after = new.value(index);
        let order = item.signed(&after).cmp(&item.signed(&before));
        scores.push(Score { name: clipped(&item.label(), 60), before, after, order });
    }
    scores
}
