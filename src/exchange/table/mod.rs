//! Writes a first model that reads a table. `docs/exchange.md` tells what each column is taken for.
//!
//! A guess rests on evidence in the cells, or on a heading that can mean one thing only. What would
//! change the plan and is not sure becomes a question, with a line that is switched off.

mod amounts;
mod backlog;
mod capacities;
mod draft;
mod hints;
mod key;
mod links;
mod matrix;
mod periods;
mod rows;
mod survey;
mod tasks;
mod titles;

use self::draft::Draft;
use super::importer::{Imported, Importer, Input, extension};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::table::{self, Table};

/// What a model calls a table that came through a pipe.
const UNNAMED: &str = "table.csv";

/// Nearly any text is a table, so its content proves nothing.
pub const IMPORTER: Importer = Importer {
    recognizes: |source| source.sheet.is_some(),
    is_named_so: is_named_as_table,
    import: import_input,
};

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

fn import_input(Input { source, path, other_sheets }: Input) -> Result<Imported, Vec<Diagnostic>> {
    let mut imported = import(source, other_sheets, path.unwrap_or(UNNAMED))?;
    if path.is_none() {
        imported.notes.push(format!("Save the table as `{UNNAMED}`, beside the model."));
    }
    Ok(imported)
}

/// Writes a model for a table, whose file the model will find at `path`.
pub fn import(
    source: &Source,
    other_sheets: &[Source],
    path: &str,
) -> Result<Imported, Vec<Diagnostic>> {
    if !survey::is_printable(path) {
        let error = Diagnostic::new(Code::TableMissing, "the table's path has a hidden character");
        return Err(vec![error.help("rename the file")]);
    }
    let table = survey::read(source, &table::headings_with_corner(source))?;
    let Some(first_row) = row_spans(&table).next() else {
        return Err(vec![refusal(format!("`{}` has no rows under a header", source.name))]);
    };
    let mut draft = Draft::new(source, path);
    backlog::write(&mut draft, &table, other_sheets).map_err(|error| vec![error])?;
    // The `for` looks for fewer columns, and must still find the same rows.
    if row_spans(&survey::read(source, &draft.used_headings())?).ne(row_spans(&table)) {
        let error = refusal(format!("cannot tell which row of `{}` is the header", source.name));
        let error = error.label(first_row, "the rows seem to start here");
        return Err(vec![error.help("remove what stands above the header")]);
    }
    draft.finish(&table).map_err(|error| vec![error])
}

fn row_spans(table: &Table) -> impl Iterator<Item = Span> {
    table.records().map(|record| table.record_span(record))
}

fn refusal(message: String) -> Diagnostic {
    Diagnostic::at(Code::BadTable, Span::default(), message)
}
