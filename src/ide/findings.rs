//! The diagnostics of a document, each at a place in the document itself; and those of its tables.

use std::collections::BTreeSet;

use super::results::{Results, Topic};
use super::{Analysis, point};
use crate::answer::shown_diagnostics;
use crate::diagnostic::{Diagnostic, Label};
use crate::model::{Claim, Expect};
use crate::reason::Conflict;
use crate::source::{FileId, Span};
use crate::words::{abridged, counted};

/// The most lines of one conflict that get an error of their own.
const MOST_LINES: usize = 20;
/// The most further rows that are named where an expectation fails for several.
const MOST_ROWS: usize = 10;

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
            let (kept, rest) = shown_diagnostics(list);
            all.extend(kept.into_iter().map(|found| self.anchored(found.clone())));
            left_out += rest;
        }
        if let Some(last) = all.pop_if(|_| left_out > 0) {
            all.push(last.note(format!("{} not shown", counted(left_out, "more diagnostic"))));
        }
        all.extend(dead(results).filter(|found| !self.starts_in_table(found)).cloned());
        all
    }

    /// A diagnostic for each bad cell, and for each name of a dead element, with that cell as its place.
    pub fn findings_in_tables(&self, results: &Results) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        let (kept, _) = shown_diagnostics(&self.checked.diagnostics);
        for found in kept.into_iter().chain(dead(results)) {
            if self.is_shown_in_table(found) {
                all.push(found.clone());
                let further = found.labels.iter().filter(|label| label.is_repeat);
                all.extend(further.map(|label| at_further_cell(found, label.span)));
            }
        }
        all
    }

    /// An editor cannot open a workbook, so what is wrong there is shown in the model alone.
    fn is_shown_in_table(&self, diagnostic: &Diagnostic) -> bool {
        let is_text =
            diagnostic.span().is_some_and(|span| self.sources()[span.file].sheet.is_none());
        is_text && self.starts_in_table(diagnostic)
    }

    fn starts_in_table(&self, diagnostic: &Diagnostic) -> bool {
        diagnostic.span().is_some_and(|span| self.is_cell(span))
    }

    /// A diagnostic that starts in another file goes to its own place here, else to the import or
    /// the `for` that reads that file. It keeps no fix that would edit a table.
    fn anchored(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.fixes.retain(|fix| fix.edits.iter().all(|edit| !self.is_cell(edit.span)));
        let own = diagnostic.labels.iter().position(|label| label.span.file == FileId::ROOT);
        if let Some(place) = diagnostic.span()
            && (own.is_none() || self.is_cell(place))
        {
            diagnostic.message = format!("{}: {}", self.sources().place(place), diagnostic.message);
        }
        match own {
            Some(own) => diagnostic.labels[..=own].rotate_right(1),
            None => {
                let span = self.way_to(&diagnostic).unwrap_or(point(0));
                diagnostic.labels.insert(0, Label::new(span, ""));
            }
        }
        diagnostic
    }

    /// The path in the document that leads to a diagnostic which has no place in it.
    fn way_to(&self, diagnostic: &Diagnostic) -> Option<Span> {
        if let Some(label) = diagnostic.labels.iter().find(|label| !self.is_cell(label.span)) {
            return self.import_of(label.span.file);
        }
        let table = diagnostic.span()?.file;
        let reader = self.written_loops().find(|&written| self.table_of(written) == Some(table));
        reader.map(|written| written.head.domain.span()).or_else(|| self.import_of(table))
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
        // A line of a `for` may have a rule from each of several rows.
        let mut seen = BTreeSet::new();
        let errors: Vec<Diagnostic> = places
            .filter(|&span| span.file == FileId::ROOT && seen.insert(span))
            .take(MOST_LINES)
            .map(|span| moved_to(error, span))
            .collect();
        if errors.is_empty() { vec![error.clone()] } else { errors }
    }

    /// The error of an `expect` for the first round that it fails in, with the other such rounds.
    pub(super) fn with_failed_rounds(
        &self,
        mut error: Diagnostic,
        failed: &[&Expect],
    ) -> Diagnostic {
        let model = self.model();
        let loops = &model.loops;
        let rounds = Vec::from_iter(failed.iter().filter_map(|expect| expect.round));
        let Some((&first, others)) = rounds.split_first() else { return error };
        if !loops.is_lone_row(first) {
            error.message += &format!(" (for {})", model.round_equations(first));
            let names =
                abridged(others.iter().map(|&it| format!("({})", model.round_name(it))), MOST_ROWS);
            let note = format!("it fails in {} too: {names}", counted(others.len(), "more round"));
            return if others.is_empty() { error } else { error.note(note) };
        }
        if !error.labels.iter().any(|label| label.span.touches(loops.row_span(first))) {
            let file = &self.sources()[loops.row_span(first).file].name;
            error.message += &format!(" (for row {} of `{file}`)", loops.row_number(first));
            error = error.label(loops.row_span(first), "for this row");
        }
        if others.is_empty() {
            return error;
        }
        for &row in others.iter().take(MOST_ROWS) {
            error = error.label(loops.row_span(row), "it fails for this row too");
        }
        let numbers = abridged(others.iter().map(|&row| loops.row_number(row)), MOST_ROWS);
        error.note(format!("it fails for {} too: {numbers}", counted(others.len(), "more row")))
    }
}

fn dead(results: &Results) -> impl Iterator<Item = &Diagnostic> {
    results.findings.get(&Topic::Dead).into_iter().flatten()
}

/// The message of a joined diagnostic quotes its first cell, so a further one only refers to that.
fn at_further_cell(joined: &Diagnostic, cell: Span) -> Diagnostic {
    let message = format!("this has the same fault as an earlier cell: {}", joined.message);
    Diagnostic::at(joined.code, cell, message).label(joined.labels[0].span, "the first cell")
}

/// A copy of an error with its label at a span first. Only a trial mark has none there yet.
fn moved_to(error: &Diagnostic, span: Span) -> Diagnostic {
    let mut error = error.clone();
    match error.labels.iter().position(|label| label.span == span) {
        Some(own) => error.labels[..=own].rotate_right(1),
        None => error.labels.insert(0, Label::new(span, "this has a trial mark")),
    }
    error
}
