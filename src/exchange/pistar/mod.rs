//! Converts a piStar (iStar 2.0) model to `.cgm`. `docs/exchange.md` has the mapping.

mod cycles;
mod graph;
mod read;
mod saved;
mod write;

use self::saved::Census;
use super::importer::{Imported, Importer, ensure_count, extension};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::read_json;

pub const IMPORTER: Importer = Importer {
    recognizes: |source| starts_as_object(&source.text) && source.text.contains("\"actors\""),
    is_named_so: |source| extension(source).as_deref() == Some("json"),
    import: |input| import(input.source).map_err(|error| vec![error]),
};

/// Converts a file that piStar saved, or says where it is not one.
pub fn import(source: &Source) -> Result<Imported, Diagnostic> {
    if let Ok(census) = serde_json::from_str::<Census>(&source.text) {
        ensure_count(census.count(), "elements and links", Span::default())?;
    }
    let error = Diagnostic::new(Code::BadPiStar, "this is not a piStar model")
        .note("cgm imports piStar models, UVL feature models, and tables that end in `.csv` or `.tsv`")
        .help("use the file that piStar writes with File, Save model");
    let saved = read_json(&source.text, error)?;
    let graph = graph::Graph::new(&saved);
    Imported::new(&write::model(&graph), graph.comments.notes())
}

fn starts_as_object(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}
