//! Every wording of a status, from one word to a sentence for someone who has never seen the language.

use super::{Blocks, Text, Tone, faint};
use crate::answer::{Axis, Front, Solved};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Proof, Why};
use crate::figures::{self, brief, exact, percent_at_most};
use crate::model::{Item, Mode};
use crate::number::Number;
use crate::reason::{Outcome, Status};
use crate::syntax::tree::Sense;
use crate::words::{abridged, clipped, counted, grouped};

/// What is said wherever time ran out before a proof.
pub const STOPPED: &str = "stopped before a proof";
/// The explanation of a numeric proof.
pub const NUMERIC_PROOF: &str =
    "The proof uses floating point. Plans and values are exact; --engine z3 gives an exact proof.";
/// What people read for the scenario that has no name.
pub const TOP_LEVEL: &str = "top level";
/// What people read in place of "optimal" where there was nothing to choose.
const NOTHING_TO_SOLVE: &str = "nothing to solve";
const OUT_OF_TIME: &str = "out of time";

/// What follows a figure or a status that rests on a proof: nothing, unless that is numeric.
pub fn caveat(proof: Proof) -> &'static str {
    if proof == Proof::Numeric { " (numeric proof)" } else { "" }
}

/// "less is better" or "more is better".
pub fn aim(item: &Item) -> &'static str {
    if item.sense == Sense::Minimize { "less is better" } else { "more is better" }
}

/// "at least 5" for an item that is minimized, "at most 5" for one that is maximized.
pub fn bound(item: &Item, bound: &Number) -> String {
    let side = if item.sense == Sense::Minimize { "least" } else { "most" };
    format!("at {side} {}", exact(bound))
}

/// "is unbounded", or what a number without an optimum approaches.
pub fn without_end(bound: Option<&Number>) -> String {
    bound.map_or("is unbounded".into(), |it| {
        format!("approaches {}, and never reaches it", exact(it))
    })
}

/// "cost (min)", or "value (max)".
pub fn column_head(item: &Item) -> String {
    let direction = if item.sense == Sense::Minimize { "min" } else { "max" };
    format!("{} ({direction})", clipped(&item.label(), 24))
}

impl Solved<'_> {
    /// How the status stands out.
    pub fn tone(&self) -> Tone {
        match self.status {
            Status::Unrealizable | Status::Invalid => Tone::Bad,
            _ if self.is_vacuous() => Tone::Doubt,
            Status::Optimal => Tone::Good,
            Status::Realizable if !self.stopped => Tone::Good,
            _ => Tone::Doubt,
        }
    }

    /// The status, and what it rests on: "optimal (exact proof)".
    pub fn verdict(&self) -> Text {
        if self.is_vacuous() {
            return self.tone().text(NOTHING_TO_SOLVE).bold();
        }
        let detail = match self.status {
            Status::Optimal if self.numeric => caveat(Proof::Numeric).into(),
            Status::Optimal => " (exact proof)".into(),
            Status::Realizable if self.stopped => format!(" ({STOPPED})"),
            Status::Realizable if self.is_within_gap() => {
                let caveat = if self.numeric { ", by a numeric proof" } else { "" };
                format!(" ({} of the optimum{caveat})", self.nearness())
            }
            Status::Unknown => " (stopped before any realization was found)".into(),
            Status::Unbounded | Status::Unattained => " (there is no optimum)".into(),
            Status::Realizable | Status::Unrealizable | Status::Invalid => String::new(),
        };
        self.tone().text(self.status.as_str()).bold() + detail
    }

    /// "within 0.8%", by the item that has the widest gap.
    fn nearness(&self) -> String {
        let widest = self.open.iter().filter_map(|open| self.gap(open.level)).max();
        format!("within {}%", exact(&percent_at_most(&widest.unwrap_or_default())))
    }

    /// " (gap 1.4%)", if an item has a gap.
    pub fn gap_note(&self, item: usize) -> String {
        self.gap(item).map_or(String::new(), |gap| format!(" ({})", figures::gap(&gap)))
    }

    /// The verdict, and the scenario.
    pub fn status_line(&self) -> Text {
        let Some(name) = self.setting.name() else { return self.verdict() };
        let title = self.setting.title().map_or(String::new(), |title| format!(" \"{title}\""));
        self.verdict() + format!(" in scenario {name}") + faint(title)
    }

    /// The status line, with the explanation of a numeric proof.
    pub fn status_blocks(&self) -> Blocks {
        let mut blocks = Blocks::default();
        blocks.line(self.status_line()).remarks(self.proof_note());
        blocks
    }

    /// The explanation of a numeric proof, if the status rests on one.
    pub fn proof_note(&self) -> Option<&'static str> {
        (self.proof() == Some(Proof::Numeric)).then_some(NUMERIC_PROOF)
    }

    /// "With deny A, set budget = 5", if anything was given outside the file.
    pub fn overrides_note(&self) -> Option<String> {
        let overrides = self.overrides();
        (!overrides.is_empty()).then(|| format!("With {}", abridged(overrides, 10)))
    }

    /// The status in a word or two, for a table's cell.
    pub fn short_verdict(&self) -> String {
        match (self.status, self.realizations.len()) {
            (Status::Optimal, 1) => "optimal".into(),
            (Status::Optimal, count) => counted(count, "plan"),
            (Status::Realizable, 1) if self.stopped => "best so far".into(),
            (Status::Realizable, count) if self.stopped => {
                format!("{} so far", counted(count, "plan"))
            }
            _ if self.is_within_gap() => self.nearness(),
            (Status::Unknown, _) => OUT_OF_TIME.into(),
            (status, _) => status.as_str().into(),
        }
    }

    /// The status for someone who has never seen the language.
    pub fn in_plain_words(&self) -> String {
        let is_confined = self.setting.name().is_some() || !self.overrides().is_empty();
        let scope = if is_confined { " in this scenario" } else { "" };
        let count = grouped(self.realizations.len());
        match (self.status, &self.ties) {
            _ if self.is_vacuous() => "The model has no element".into(),
            (Status::Optimal | Status::Realizable, ties) if self.realizations.len() > 1 => {
                let more = match ties {
                    Some(ties) if self.limited => {
                        format!(", of {} that are equally good", grouped(ties))
                    }
                    _ if self.stopped => "; there may be more".into(),
                    _ if self.limited => "; there are more".into(),
                    _ => String::new(),
                };
                format!("{count} plans to choose from{more}")
            }
            (Status::Optimal, Some(ties)) if ties.is_one() => {
                format!("The best plan{scope}; no other is as good")
            }
            (Status::Optimal, Some(ties)) => format!("One of {} best plans{scope}", grouped(ties)),
            (Status::Optimal, None) if self.limited => format!("One of several best plans{scope}"),
            (Status::Optimal, None) => format!("No plan{scope} is better than this one"),
            (Status::Realizable, _) if self.stopped => {
                let gap = self.open.first().map_or(String::new(), |open| self.gap_note(open.level));
                format!("The best plan found in time; there may be a better one{gap}")
            }
            _ if self.is_within_gap() => format!("A plan {} of the best{scope}", self.nearness()),
            (Status::Realizable, _) => "A possible plan".into(),
            (Status::Unrealizable, _) => "No plan keeps all of these:".into(),
            (Status::Unbounded | Status::Unattained, _) => {
                format!("No plan is best: {}", self.gist())
            }
            (Status::Unknown | Status::Invalid, _) => "No answer was found in time".into(),
        }
    }

    /// The status and the gist, for a line above the model: "optimal: cost 80".
    pub fn summary(&self, longest: usize) -> String {
        let caveat = self.proof().map_or("", caveat);
        let values = clipped(&self.values_within(4), longest);
        match self.status {
            _ if self.is_vacuous() => NOTHING_TO_SOLVE.into(),
            Status::Optimal => format!("optimal{caveat}: {values}"),
            _ => values,
        }
    }

    /// The outcome in a few words: "Weight -65, cost 0", or "cost is unbounded".
    pub fn gist(&self) -> String {
        self.gist_within(4)
    }

    /// The gist with so many realizations. A longer front, or a part of one, is given by its ranges.
    pub fn gist_within(&self, most: usize) -> String {
        self.values_within(most) + self.proof().map_or("", caveat)
    }

    /// Why a question that needs a proved optimum has no answer.
    pub fn lack_of_optimum(&self) -> String {
        if self.stopped { STOPPED.into() } else { self.gist() }
    }

    fn values_within(&self, most: usize) -> String {
        match (self.status, self.realizations.len()) {
            (Status::Unbounded | Status::Unattained, _) => return self.settled_items(),
            (Status::Unknown, _) => return OUT_OF_TIME.into(),
            (status, count) if count == 0 || self.setting.objective.items.is_empty() => {
                return status.as_str().into();
            }
            (Status::Optimal, 1) => return self.plan(0).scores(),
            (_, 1) if self.is_within_gap() => {
                return format!("{} ({} of the optimum)", self.plan(0).scores(), self.nearness());
            }
            (_, 1) => {
                let gap = self.open.first().and_then(|open| self.gap(open.level));
                let gap = gap.map_or(String::new(), |gap| format!(", {}", figures::gap(&gap)));
                return format!("{} (the best so far{gap})", self.plan(0).scores());
            }
            _ => {}
        }
        let front = self.is_front().then(|| Front::new(self));
        if let Some(front) = front.filter(|front| front.points.len() > most || !front.is_whole()) {
            return front.gist();
        }
        let points = self.plans().map(|point| format!("({})", point.scores()));
        abridged(points, most) + if self.stopped { " (so far)" } else { "" }
    }

    /// What is settled of each item: "cost 0, x is unbounded". A `lex` ends at the first without an optimum.
    fn settled_items(&self) -> String {
        let objective = &self.setting.objective;
        let first_open = self.open.first().filter(|_| objective.mode == Mode::Lex);
        let items = objective.items.iter().take(first_open.map_or(usize::MAX, |it| it.level + 1));
        let parts = items.enumerate().filter_map(|(index, item)| {
            let state = match self.open_at(index) {
                Some(open) if !open.why.rules_out_optimum() => return None,
                Some(open) => without_end(open.bound.as_ref()),
                None => exact(self.item_value(index)?),
            };
            Some(format!("{} {state}", item.label()))
        });
        Vec::from_iter(parts).join(", ")
    }

    /// A warning on the objective, if it has no optimum.
    pub fn no_optimum(&self) -> Option<Diagnostic> {
        let objective = &self.setting.objective;
        let open = self.open.iter().find(|open| open.why.rules_out_optimum())?;
        let help = match (open.why, objective.items[open.level].sense) {
            (Why::Unbounded, Sense::Minimize) => "give its `var`s a lower bound",
            (Why::Unbounded, Sense::Maximize) => "give its `var`s an upper bound",
            _ => "use `<=` or `>=` for `<` or `>`",
        };
        let message = format!("there is no optimum: {}", self.gist());
        let warning = Diagnostic::new(Code::NoOptimum, message).help(help);
        Some(objective.span.into_iter().fold(warning, |warning, span| warning.label(span, "")))
    }
}

impl Front<'_> {
    /// "384 points: cost 0 to 912, value 0 to 2,630".
    fn gist(&self) -> String {
        let caveat = match self.solved.unproved.len() {
            0 if self.solved.stopped => " so far".into(),
            0 if self.solved.limited => " of a larger front".into(),
            0 => String::new(),
            unproved => format!(" so far, {} not proved", grouped(unproved)),
        };
        let range = |axis: &Axis| {
            let start = format!("{} {}", clipped(&axis.item.label(), 24), brief(&axis.least));
            if axis.varies() { format!("{start} to {}", brief(&axis.most)) } else { start }
        };
        let ranges = Vec::from_iter(self.axes.iter().map(range));
        format!("{}{caveat}: {}", counted(self.points.len(), "point"), ranges.join(", "))
    }

    /// How many points there are, and why there are no more.
    pub fn extent(&self) -> String {
        let Outcome { stopped, limited, is_too_large, unproved, .. } = &self.solved.outcome;
        let why = match (stopped, limited) {
            (true, true) => " of those found; the search was stopped, and there are more",
            (true, false) => " found; the search was stopped, so there may be more",
            _ if *is_too_large => ", spread over a front that is too large to hold; there are more",
            (false, true) => " on the front; --limit was reached, and there are more",
            (false, false) => " on the front; the list is complete",
        };
        let mut text = format!("{}{why}.", counted(self.points.len(), "point"));
        if !unproved.is_empty() {
            text += &format!(" Not proved to be on the front: {}.", grouped(unproved.len()));
        }
        text
    }
}
