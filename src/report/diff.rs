//! The text and JSON of `cgm diff`.

use serde_json::json;

use super::style::{BAD, DIM, DOUBT, GOOD, Page, rest};
use super::{Subject, document};
use crate::model::ScenarioId;
use crate::reason::{Diff, Example};
use crate::syntax::spelling::unquoted;
use crate::words::{clipped, counted};

/// The changes, the realizations lost and gained, and both optima. Each list is cut to `most` lines.
pub fn text(page: &mut Page, [old, new]: [Subject; 2], diff: &Diff, most: usize) {
    let [before, after] = &diff.outcomes;
    let is_same_optimum = old.gist_within(before, usize::MAX) == new.gist_within(after, usize::MAX);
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
    if is_same_optimum && !before.stopped && !after.stopped {
        page.line(format!("  unchanged: {}", new.gist(after)));
    } else {
        page.line(format!("  before: {}", old.gist_within(before, most)));
        page.line(format!("  after:  {}", new.gist_within(after, most)));
    }
    if new.setting.scenario == ScenarioId::TOP_LEVEL && new.setting.model.scenarios.len() > 1 {
        page.put(DIM, "  This compares the top level; --scenario NAME compares a scenario.").end();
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
    document.set_complete(diff.is_complete());
}
