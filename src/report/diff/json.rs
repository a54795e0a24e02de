//! A diff in the result document.

use serde_json::{Value, json};

use super::{Report, subject};
use crate::reason::{Example, Outcome};
use crate::report::{Subject, document};

impl Report<'_> {
    /// The document is about the new version, with the old one's under `before`.
    pub fn fill(&self, document: &mut document::Outcome) {
        let diff = self.diff;
        let new = self.new_subject();
        let old = self.versions.old.map(subject);
        document.fill(new, &diff.after);
        document.set("verdict", diff.trend);
        let lost = diff.lost_requirements.list.iter();
        let names = lost.filter_map(|lost| Some(old?.setting.model.name(lost.node)));
        document.set("lostRequirements", Vec::from_iter(names));
        document.set("brokenScenarios", &diff.broken_scenarios.names);
        document.set("before", own_document(old, diff.before.as_ref()));
        if let Some((old, setting)) = old.zip(self.versions.baseline.setting()) {
            let rejudged = Subject { setting, ..old };
            document.set("baseline", own_document(Some(rejudged), diff.baseline.as_ref()));
        }
        document.set("changes", &diff.changes);
        document.set("lost", example(old.unwrap_or(new), &diff.lost));
        document.set("gained", example(new, &diff.gained));
        if !self.notes.is_empty() {
            document.set("notes", &self.notes);
        }
        let is_cut = diff.outcomes().any(|outcome| outcome.limited);
        document.set_complete(diff.is_complete() && !is_cut);
    }
}

fn own_document(subject: Option<Subject>, outcome: Option<&Outcome>) -> Option<document::Outcome> {
    let mut document = document::Outcome::default();
    document.fill(subject?, outcome?);
    Some(document)
}

fn example(subject: Subject, example: &Example) -> Value {
    match example {
        Ok(None) => json!({ "any": false }),
        Ok(Some(example)) => json!({ "any": true, "example": subject.realization(example) }),
        Err(_) => json!({ "any": null }),
    }
}
