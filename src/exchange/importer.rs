//! What all importers share.

use std::collections::BTreeMap;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{FileId, Source, Span};
use crate::syntax::characters::is_unsafe;
use crate::syntax::format;
use crate::words::{grouped, single_spaced};

/// The reader of one format.
pub struct Importer {
    /// Whether a text is plainly in this format, whatever the file's name.
    pub recognizes: fn(&Source) -> bool,
    /// Whether to try it on a text that no importer recognizes.
    pub is_named_so: fn(&Source) -> bool,
    pub import: fn(Input) -> Result<Imported, Vec<Diagnostic>>,
}

/// A file to import.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub source: &'a Source,
    /// The path by which the model could read it; `None` for a pipe.
    pub path: Option<&'a str>,
    /// For a sheet, the other visible ones of its workbook.
    pub other_sheets: &'a [Source],
}

/// A converted model: formatted text that checks without errors.
pub struct Imported {
    pub text: String,
    /// What the model leaves out or makes up, a line for each.
    pub notes: Vec<String>,
}

/// How many things of each kind have no counterpart, and became comments.
#[derive(Default)]
pub struct CommentCounts(BTreeMap<&'static str, usize>);

impl Imported {
    /// Formats a model, and refuses one that cgm could not read again.
    pub fn new(text: &str, notes: Vec<String>) -> Result<Self, Diagnostic> {
        ensure_size(text.len(), Span::default())?;
        let text = format(FileId::ROOT, text).expect("an imported model has no syntax error");
        ensure_size(text.len(), Span::default())?;
        Ok(Self { text, notes })
    }
}

impl CommentCounts {
    pub fn add(&mut self, what: &'static str) {
        *self.0.entry(what).or_default() += 1;
    }

    /// A heading and a line for each kind; or nothing.
    pub fn notes(&self) -> Vec<String> {
        let heading = "These have no counterpart, and are kept as comments:";
        let mut notes = Vec::from_iter((!self.0.is_empty()).then(|| heading.into()));
        notes.extend(self.0.iter().map(|(what, count)| format!("{:>6} × {what}", grouped(count))));
        notes
    }
}

/// The ending of a file's name, in lower case.
pub fn extension(source: &Source) -> Option<String> {
    Some(source.path.as_deref()?.extension()?.to_string_lossy().to_lowercase())
}

/// Any text as one harmless line.
pub fn tidy(text: &str) -> String {
    single_spaced(&text.replace(is_unsafe, " "))
}

/// Refuses more elements or statements than a model may have.
pub fn ensure_count(count: usize, what: &str, span: Span) -> Result<(), Diagnostic> {
    if count <= limits::NODES {
        return Ok(());
    }
    let message = format!("the file has more than the limit of {} {what}", grouped(limits::NODES));
    Err(Diagnostic::at(Code::ModelTooLarge, span, message))
}

/// Refuses a model that would be longer than a file may be.
pub fn ensure_size(bytes: usize, span: Span) -> Result<(), Diagnostic> {
    if bytes <= limits::FILE_BYTES {
        return Ok(());
    }
    let limit = limits::FILE_BYTES >> 20;
    let message = format!("the model would be over the limit of {limit} MiB for one file");
    Err(Diagnostic::at(Code::ModelTooLarge, span, message))
}
