//! Converts a feature model in UVL, the Universal Variability Language. `docs/exchange.md` has the mapping.
//!
//! `lines` cuts the text into indented lines of tokens, `read` makes a `tree` of those, and `write`
//! gives its text, with each constraint translated by `constraints`.

mod attributes;
mod constraints;
mod lines;
mod naming;
mod read;
mod token;
mod tree;
mod write;

use super::importer::{Imported, Importer, extension};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};

pub const IMPORTER: Importer = Importer {
    recognizes: |source| lines::starts_as_uvl(&source.text),
    is_named_so: |source| extension(source).as_deref() == Some("uvl"),
    import: |input| import(input.source).map_err(|error| vec![error]),
};

/// Converts a model, or names the first line that is wrong or has no counterpart.
pub fn import(source: &Source) -> Result<Imported, Diagnostic> {
    let tree = read::tree(&source.text)?;
    Imported::new(&write::model(&source.text, &tree)?, tree.comment_counts.notes())
}

fn mistake(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::at(Code::BadUvl, span, message.into())
}

fn no_counterpart(span: Span, what: &str) -> Diagnostic {
    Diagnostic::at(Code::NoCounterpart, span, format!("{what} has no counterpart in a goal model"))
}
