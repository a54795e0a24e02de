//! Converts a piStar (iStar 2.0) model to `.cgm`. `docs/exchange.md` has the mapping.

mod cycles;
mod graph;
mod read;
mod saved;
mod write;

use std::collections::BTreeMap;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Source};
use crate::syntax::{format, read_json};

/// A converted model: formatted text that checks without errors.
pub struct Imported {
    pub text: String,
    /// How many things of each kind have no counterpart, and became comments.
    pub comments: BTreeMap<&'static str, usize>,
}

/// Converts a file that piStar saved, or says where it is not one.
pub fn import(source: &Source) -> Result<Imported, Diagnostic> {
    let error = Diagnostic::new(Code::BadPiStar, "this is not a piStar model")
        .help("use the file that piStar writes with File, Save model");
    let saved = read_json(&source.text, error)?;
    let graph = graph::Graph::new(&saved);
    let text =
        format(FileId::ROOT, &write::model(&graph)).expect("an imported model has no syntax error");
    Ok(Imported { text, comments: graph.comments })
}
