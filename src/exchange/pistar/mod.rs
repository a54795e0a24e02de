//! Converts a piStar (iStar 2.0) model to `.cgm`. `docs/exchange.md` has the mapping.

mod graph;
mod saved;
mod write;

use std::collections::BTreeMap;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::format;

pub struct Imported {
    pub text: String,
    /// How many things of each kind have no counterpart, and became comments.
    pub comments: BTreeMap<&'static str, usize>,
}

pub fn import(source: &Source) -> Result<Imported, Diagnostic> {
    let saved = serde_json::from_str(&source.text).map_err(|error| not_pistar(source, &error))?;
    let graph = graph::Graph::new(&saved);
    let text = format(0, &write::model(&graph)).expect("an imported model has no syntax error");
    Ok(Imported { text, comments: graph.comments })
}

fn not_pistar(source: &Source, error: &serde_json::Error) -> Diagnostic {
    // The parser counts line feeds alone, and columns in bytes.
    let line: usize =
        source.text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = source.text.floor_char_boundary(line + error.column().saturating_sub(1));
    let reason = error.to_string();
    Diagnostic::new(Code::BadPiStar, "this is not a piStar model")
        .label(
            Span::new(0, at..at),
            reason.rsplit_once(" at line ").map_or(&*reason, |parts| parts.0),
        )
        .help("use the file that piStar writes with File, Save model")
}
