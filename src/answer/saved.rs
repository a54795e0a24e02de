//! Reads the earlier realization, for `--since`, from a saved JSON document.

use serde::Deserialize;

use super::document::FORMAT;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Model;
use crate::syntax::read_json;
use crate::words::abridged;

#[derive(Deserialize)]
struct Saved {
    format: u32,
    realizations: Vec<SavedRealization>,
}

#[derive(Deserialize)]
struct SavedRealization {
    satisfied: Vec<String>,
}

/// The satisfied names of the one realization in a saved document.
pub fn read(name: &str, text: &str) -> Result<Vec<String>, Diagnostic> {
    let error = |problem: &str| {
        Diagnostic::new(
            Code::BadSince,
            format!("cannot use `{name}` as the earlier realization{problem}"),
        )
        .help("it must be the output of `cgm solve --json`, with exactly one realization")
    };
    match read_json::<Saved>(text, error(""))? {
        Saved { format, .. } if format > FORMAT => {
            Err(error(&format!(": it has format {format}, from a later release")))
        }
        mut saved if saved.realizations.len() == 1 => Ok(saved.realizations.remove(0).satisfied),
        saved => Err(error(&format!(": it holds {} realizations", saved.realizations.len()))),
    }
}

/// The warning for names of the earlier realization that the model no longer has, if there are any.
pub fn names_gone(model: &Model, names: &[String]) -> Option<Diagnostic> {
    let gone = names.iter().filter(|name| model.find_node(name).is_none());
    let gone = abridged(gone.map(|name| format!("`{name}`")), 10);
    let message = format!("the earlier realization has names that are gone: {gone}");
    (!gone.is_empty()).then(|| Diagnostic::new(Code::NameGone, message))
}
