//! The diagnostics of a document, each at a place in the document itself.

use super::results::{Results, Topic};
use super::{Analysis, point};
use crate::diagnostic::{Diagnostic, Label};
use crate::model::Claim;
use crate::reason::Conflict;
use crate::report::shown;
use crate::source::{FileId, Span};
use crate::words::counted;

/// The most lines of one conflict that get an error of their own.
const MOST_LINES: usize = 20;

impl Analysis {
    /// The checker's and the solver's, up to the limit, and then the dead elements.
    pub fn findings(&self, results: &Results) -> Vec<Diagnostic> {
        let solved = results
            .findings
            .iter()
            .filter(|(topic, _)| **topic != Topic::Dead)
            .flat_map(|(_, found)| found);
        let mut all = Vec::new();
        let mut left_out = 0;
        for list in [&self.checked.diagnostics, &solved.cloned().collect()] {
            let (kept, rest) = shown(list);
            all.extend(kept.into_iter().map(|found| self.anchored(found.clone())));
            left_out += rest;
        }
        if let Some(last) = all.pop_if(|_| left_out > 0) {
            all.push(last.note(format!("{} not shown", counted(left_out, "more diagnostic"))));
        }
        all.extend(results.findings.get(&Topic::Dead).into_iter().flatten().cloned());
        all
    }

    /// A diagnostic that starts in another file goes to its own place here, else to the import.
    fn anchored(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let labels = &mut diagnostic.labels;
        if let Some(own) = labels.iter().position(|label| label.span.file == FileId::ROOT) {
            labels[..=own].rotate_right(1);
            return diagnostic;
        }
        let mut span = point(0);
        if let Some(elsewhere) = diagnostic.span() {
            span = self.import_of(elsewhere.file).unwrap_or(span);
            diagnostic.message =
                format!("{}: {}", self.sources().place(elsewhere), diagnostic.message);
        }
        diagnostic.labels.insert(0, Label { span, message: String::new() });
        diagnostic
    }

    /// The import through which a file was first read. Files are numbered in that order.
    fn import_of(&self, file: FileId) -> Option<Span> {
        let imports = self.checked.program.files[FileId::ROOT]
            .imports
            .iter()
            .filter(|(_, imported)| **imported <= file);
        imports
            .max_by_key(|(span, imported)| (**imported, std::cmp::Reverse(**span)))
            .map(|(span, _)| *span)
    }

    /// A conflict's error once for each of its lines here. A trial mark's line is its node's.
    pub(super) fn on_each_rule(&self, error: &Diagnostic, conflict: &Conflict) -> Vec<Diagnostic> {
        let places = conflict.rules.iter().filter_map(|rule| match (rule.span, rule.claim) {
            (None, Claim::Mark(node, _)) => Some(self.model().nodes[node].span),
            (span, _) => span,
        });
        let errors: Vec<Diagnostic> = places
            .filter(|span| span.file == FileId::ROOT)
            .take(MOST_LINES)
            .map(|span| moved_to(error, span))
            .collect();
        if errors.is_empty() { vec![error.clone()] } else { errors }
    }
}

/// A copy of an error with its label at a span first. Only a trial mark has none there yet.
fn moved_to(error: &Diagnostic, span: Span) -> Diagnostic {
    let mut error = error.clone();
    match error.labels.iter().position(|label| label.span == span) {
        Some(own) => error.labels[..=own].rotate_right(1),
        None => error.labels.insert(0, Label { span, message: "this has a trial mark".into() }),
    }
    error
}
