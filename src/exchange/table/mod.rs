//! Writes a first model that reads a table. `docs/exchange.md` tells how each column is guessed.

mod amounts;
mod guess;
mod hints;
mod key;
mod lists;
mod matrix;
mod survey;
mod write;

use super::importer::{Imported, Importer, Input, extension};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Source, Span};
use crate::table::{self, OtherColumns, Table, Wanted};

/// What a model calls a table that came through a pipe.
const UNNAMED: &str = "table.csv";

/// Nearly any text is a table, so its content proves nothing.
pub const IMPORTER: Importer =
    Importer { recognizes: |_| false, is_named_so: is_named_as_table, import: import_input };

/// By its extension, or else because it is not JSON.
fn is_named_as_table(source: &Source) -> bool {
    match extension(source).as_deref() {
        Some("csv" | "tsv" | "tab") => true,
        None | Some("txt") => {
            let start = table::fold(source.text.trim_start().lines().next().unwrap_or_default());
            let is_list = start == "[" || start.starts_with("[{") || start.starts_with("[]");
            !start.is_empty() && !start.starts_with('{') && !is_list
        }
        Some(_) => false,
    }
}

fn import_input(Input { source, path }: Input) -> Result<Imported, Vec<Diagnostic>> {
    let mut imported = import(source, path.unwrap_or(UNNAMED))?;
    if path.is_none() {
        imported.notes.push(format!("Save the table as `{UNNAMED}`, beside the model."));
    }
    Ok(imported)
}

/// Guesses a model for a table, which the model will find at `path`.
pub fn import(source: &Source, path: &str) -> Result<Imported, Vec<Diagnostic>> {
    if !survey::is_printable(path) {
        let error = Diagnostic::new(Code::TableMissing, "the table's path has a hidden character");
        return Err(vec![error.help("rename the file")]);
    }
    let headings = table::headings(source);
    let table = read(source, headings.iter().map(String::as_str))?;
    let Some(first_row) = row_spans(&table).next() else {
        return Err(vec![refusal(format!("`{}` has no rows under a header", source.name))]);
    };
    let outline = guess::Outline::of(&table).map_err(|error| vec![error])?;
    // The `for` looks for fewer columns, and must still find the same rows.
    let again = read(source, outline.used_headings())?;
    if row_spans(&again).ne(row_spans(&table)) {
        let error = refusal(format!("cannot tell which row of `{}` is the header", source.name));
        let error = error.label(first_row, "the rows seem to start here");
        return Err(vec![error.help("remove what stands above the header")]);
    }
    let text = match &outline.matrix {
        Some(matrix) => write::matrix_model(&outline, matrix, path),
        None => write::model(&outline, path),
    };
    Imported::new(&text, outline.caveats).map_err(|error| vec![error])
}

fn read<'a>(
    source: &Source,
    headings: impl Iterator<Item = &'a str>,
) -> Result<Table, Vec<Diagnostic>> {
    let span = Span::default();
    let wanted: Vec<Wanted> = headings.map(|name| Wanted { name: name.into(), span }).collect();
    Table::read(FileId::ROOT, source, span, &wanted, OtherColumns::Dropped)
}

fn row_spans(table: &Table) -> impl Iterator<Item = Span> {
    table.records().map(|record| table.record_span(record))
}

fn refusal(message: String) -> Diagnostic {
    Diagnostic::at(Code::BadTable, Span::default(), message)
}
