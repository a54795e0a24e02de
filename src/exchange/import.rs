//! Chooses the importer for a file. Each is a folder beside this file, and a line in `IMPORTERS`.

use super::importer::{Imported, Importer, Input};
use super::{pistar, table, uvl};
use crate::diagnostic::Diagnostic;

const IMPORTERS: &[Importer] = &[
    // A file that none of them knows gets the error of the first.
    pistar::IMPORTER,
    uvl::IMPORTER,
    table::IMPORTER,
];

/// Converts a file of any format, which is told from its content, or else from its name.
pub fn import(input: Input) -> Result<Imported, Vec<Diagnostic>> {
    let by_content = IMPORTERS.iter().find(|importer| (importer.recognizes)(input.source));
    let by_name = || IMPORTERS.iter().find(|importer| (importer.is_named_so)(input.source));
    let importer = by_content.or_else(by_name).unwrap_or(&IMPORTERS[0]);
    (importer.import)(input)
}
