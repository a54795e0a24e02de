//! The text and JSON of `cgm diff`.

use rustc_hash::FxHashSet;
use serde_json::json;

use super::style::{BAD, DIM, DOUBT, GOOD, Page, first, rest};
use super::{Subject, document};
use crate::model::{Mode, ScenarioId};
use crate::reason::{Diff, Example, Outcome};
use crate::syntax::spelling::unquoted;
use crate::words::{clipped, counted};

/// The changes, the realizations lost and gained, and both optima. Each list is cut to `most` lines.
pub fn text(page: &mut Page, [old, new]: [Subject; 2], diff: &Diff, most: usize) {
    let [before, after] = &diff.outcomes;
    let is_same_optimum = old.gist_within(before, usize::MAX) == new.gist_within(after, usize::MAX);
    let is_whole = diff.outcomes.iter().all(|outcome| !outcome.stopped && !outcome.limited);
    let has_fronts = [old, new].iter().all(|side| side.setting.objective.mode == Mode::Pareto);
    let has_same_realizations = matches!((&diff.lost, &diff.gained), (Ok(None), Ok(None)));
    if diff.changes.is_empty() && has_same_realizations && is_same_optimum {
        page.line("no change in meaning");
        return;
    }
    page.line(counted(diff.changes.len(), "change"));
    for change in diff.changes.iter().take(most) {
        for (style, sign, fact) in [(BAD, '-', &change.old), (GOOD, '+', &change.new)] {
            if let Some(fact) = fact {
                page.put(style, format!("  {sign} {}", clipped(&unquoted(fact), 400))).end();
            }
        }
    }
    if let Some(rest) = rest(diff.changes.len().saturating_sub(most)) {
        page.put(DIM, format!("  {rest}")).end();
    }

    let vars = if old.setting.model.vars.is_empty() { "" } else { ", and not on `var`s" };
    page.heading(format!("Realizations, compared on the elements that both versions have{vars}"));
    for (word, subject, example) in [("lost", old, &diff.lost), ("gained", new, &diff.gained)] {
        match example {
            Ok(None) => page.line(format!("  none {word}")),
            Ok(Some(example)) => page
                .line(format!("  some {word}, such as:"))
                .flow(subject.sketch(example).split(", ")),
            Err(_) => {
                page.put(DOUBT, format!("  stopped before finding whether any are {word}")).end()
            }
        };
    }
    page.heading("Optimum");
    if is_same_optimum && is_whole {
        page.line(format!("  unchanged: {}", new.gist(after)));
    } else if has_fronts {
        page.line(format!("  before: {}", old.gist(before)));
        page.line(format!("  after:  {}", new.gist(after)));
        if is_whole {
            let before = points(old, before);
            let after = points(new, after);
            points_only_in(page, "before", &before, &after, most / 4);
            points_only_in(page, "after", &after, &before, most / 4);
        }
    } else {
        page.line(format!("  before: {}", old.gist_within(before, most)));
        page.line(format!("  after:  {}", new.gist_within(after, most)));
    }
    if new.setting.scenario == ScenarioId::TOP_LEVEL && new.setting.model.scenarios.len() > 1 {
        page.put(DIM, "  This compares the top level; --scenario NAME compares a scenario.").end();
    }
}

fn points(subject: Subject, outcome: &Outcome) -> Vec<String> {
    outcome.realizations.iter().map(|point| format!("({})", subject.scores(point))).collect()
}

/// Lists the points of one front that the other lacks.
fn points_only_in(page: &mut Page, side: &str, own: &[String], others: &[String], most: usize) {
    let others = FxHashSet::from_iter(others);
    let only = Vec::from_iter(own.iter().filter(|point| !others.contains(point)));
    if !only.is_empty() && !others.is_empty() {
        page.line(format!("  {} only {side}:", counted(only.len(), "point")));
        page.flow(first(only, most));
    }
}

/// The document is about the new version, with the old one's under `before`.
pub fn json(document: &mut document::Outcome, [old, new]: [Subject; 2], diff: &Diff) {
    let example = |subject: Subject, example: &Example| match example {
        Ok(None) => json!({ "any": false }),
        Ok(Some(example)) => json!({ "any": true, "example": subject.realization(example) }),
        Err(_) => json!({ "any": null }),
    };
    let mut before = document::Outcome::default();
    before.fill(old, &diff.outcomes[0]);
    document.fill(new, &diff.outcomes[1]);
    document.set("before", before);
    document.set("changes", &diff.changes);
    document.set("lost", example(old, &diff.lost));
    document.set("gained", example(new, &diff.gained));
    let is_cut = diff.outcomes.iter().any(|outcome| outcome.limited);
    document.set_complete(diff.is_complete() && !is_cut);
}
