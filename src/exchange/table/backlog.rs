//! The order of the guesses: the key, the rows, the links, and then what kind of model it is.

use super::capacities::Capacities;
use super::draft::{Draft, Item};
use super::hints::Hint;
use super::links::{self, Keys};
use super::rows::Sieve;
use super::survey::FilledColumn;
use super::{key, matrix, tasks, titles};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Source;
use crate::table::Table;

/// Writes the whole model of a table that has rows.
pub fn write(draft: &mut Draft, table: &Table, other_sheets: &[Source]) -> Result<(), Diagnostic> {
    // A row that only adds up like a total may be an item. It stays, and gets a warning.
    let totals = table.named_totals();
    let rows = Vec::from_iter(table.records().filter(|row| totals.binary_search(row).is_err()));
    let all = FilledColumn::all(table, &rows);
    ensure_header(&all)?;
    let key = key::choose(&all, rows.len(), &mut draft.notes)?;
    let is_key_single = key.len() == 1;
    let keys = Keys::of(key[0]);
    draft.names.taken.extend(keys.0.keys().cloned());
    let cells = Vec::from_iter(key.iter().map(|column| draft.cell(column.heading)));
    let name = match &cells[..] {
        [cell] => cell.clone(),
        _ => format!("{}[{}]", draft.names.unique("Item"), cells.join(", ")),
    };

    let mut sieve = Sieve { draft, rows };
    sieve.keep_named(key[0], &totals);
    let levels = titles::levels(&all, sieve.rows.len());
    let outline = all.iter().find(|column| titles::is_outline(column));
    if is_key_single {
        sieve.keep_items(&all, key[0]);
        sieve.keep_open(&all, key[0]);
        sieve.ask_about_summaries(key[0], |row| titles::depth(row, &levels, outline));
    }
    let rows = sieve.rows;

    let mut columns = FilledColumn::all(table, &rows);
    let capacities = Capacities::among(draft, other_sheets, &columns);
    columns.retain(|it| !it.cells.is_empty() && !it.heading.is_empty());
    columns.retain(|it| key.iter().copied().chain(outline).all(|taken| taken.id != it.id));
    columns.retain(|it| capacities.as_ref().is_none_or(|all| !all.explains(it.heading)));
    if is_key_single {
        draft.block = links::write(draft, &columns, &keys, &name, rows.len());
    }
    let item = Item { name, cells, title: titles::title(draft, &columns, &levels, rows.len()) };
    let may_be_matrix = capacities.is_none() && draft.block.is_empty();
    if may_be_matrix && matrix::write(draft, &columns, &rows, &item) {
        return Ok(());
    }
    tasks::write(draft, &columns, rows.len(), &item, capacities)
}

/// Fails if the first row is an item: it has a number above a column of numbers, and not as one of a series.
fn ensure_header(columns: &[FilledColumn]) -> Result<(), Diagnostic> {
    let numbered = columns.iter().filter_map(|it| Some((it.heading.parse::<f64>().ok()?, it)));
    let numbered = Vec::from_iter(numbered.filter(|(_, column)| column.numbers().is_some()));
    let is_series = numbered.len() > 2 && numbered.is_sorted_by(|a, b| a.0 < b.0);
    match numbered.first() {
        Some((_, first))
            if !is_series
                && columns.iter().all(|it| it.heading.is_empty() || it.hint == Hint::Unknown) =>
        {
            let error = Diagnostic::at(
                Code::BadTable,
                first.table.heading_span(first.id),
                "the table has no header row",
            );
            Err(error.help("add a row at the top that names each column"))
        }
        _ => Ok(()),
    }
}
