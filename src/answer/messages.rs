//! Diagnostics in an answer: which are shown, where they are, and their form in the document.

use rustc_hash::FxHashMap;

use super::document::{Edit, Fix, Message, Outcome};
use crate::diagnostic::{self, Diagnostic, NoteKind};
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::model::Model;
use crate::source::{Sources, Span};

/// Why a question cannot be answered.
#[derive(Debug)]
pub struct Refusal {
    /// The texts that the errors are in.
    pub sources: Sources,
    pub errors: Vec<Diagnostic>,
}

impl Refusal {
    /// One error, whose places are in a model's texts.
    pub fn of(model: &Model, error: Diagnostic) -> Self {
        Self { sources: model.sources.clone(), errors: vec![error] }
    }
}

impl From<Diagnostic> for Refusal {
    /// For an error that has no place in any text.
    fn from(error: Diagnostic) -> Self {
        Self { sources: Sources::default(), errors: vec![error] }
    }
}

/// Where a span starts, as people count.
pub struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

impl Place {
    /// Counts lines and characters up to the span.
    pub fn of(sources: &Sources, span: Span) -> Self {
        let (line, column) = sources[span.file].position(span.start);
        Self { file: sources[span.file].name.clone(), line, column }
    }
}

impl Message {
    /// A diagnostic that has no place of its own is put at the start of `file`.
    pub(crate) fn new(sources: &Sources, file: &str, diagnostic: &Diagnostic) -> Self {
        let Place { file, line, column } = match diagnostic.span() {
            Some(span) => Place::of(sources, span),
            None => Place { file: file.into(), line: 1, column: 1 },
        };
        let mut help = Vec::new();
        let mut notes = Vec::new();
        for note in &diagnostic.notes {
            match note.kind {
                NoteKind::Help | NoteKind::Guess => help.push(note.text.clone()),
                NoteKind::Note => notes.push(note.text.clone()),
            }
        }
        Self {
            severity: diagnostic.severity(),
            code: diagnostic.code.as_str(),
            message: diagnostic.message.clone(),
            file,
            line,
            column,
            help,
            notes,
            fixes: diagnostic.fixes.iter().map(|one| fix(sources, one)).collect(),
        }
    }
}

fn fix(sources: &Sources, fix: &diagnostic::Fix) -> Fix {
    let edit = |edit: &diagnostic::Edit| {
        let Place { file, line, column } = Place::of(sources, edit.span);
        let end = Place::of(sources, edit.span.after());
        Edit {
            file,
            line,
            column,
            end_line: end.line,
            end_column: end.column,
            text: edit.text.clone(),
        }
    };
    Fix { title: fix.title.clone(), edits: fix.edits.iter().map(edit).collect() }
}

impl Outcome {
    /// Adds diagnostics up to the limit, and counts the rest.
    pub(crate) fn add_diagnostics(
        &mut self,
        sources: &Sources,
        file: &str,
        diagnostics: &[Diagnostic],
    ) {
        let (shown, left_out) = shown_diagnostics(diagnostics);
        self.diagnostics
            .extend(shown.into_iter().map(|diagnostic| Message::new(sources, file, diagnostic)));
        self.omitted_diagnostics += left_out;
    }
}

/// The diagnostics to show, in their order, and how many are left out. Errors take the places first.
pub fn shown_diagnostics(diagnostics: &[Diagnostic]) -> (Vec<&Diagnostic>, usize) {
    let mut ranked: Vec<(usize, &Diagnostic)> = diagnostics.iter().enumerate().collect();
    ranked.sort_by_key(|(_, diagnostic)| !diagnostic.is_error());
    let mut counts = FxHashMap::default();
    ranked.retain(|(_, diagnostic)| {
        let count = counts.entry(diagnostic.span().map(|span| span.file)).or_insert(0);
        *count += 1;
        *count <= DIAGNOSTICS_SHOWN
    });
    ranked.sort_by_key(|&(position, _)| position);
    let left_out = diagnostics.len() - ranked.len();
    (ranked.into_iter().map(|(_, diagnostic)| diagnostic).collect(), left_out)
}
