//! From a file's text to a [`Table`].

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::dialect::Layout;
use super::evidence::Evidence;
use super::header::{Header, key};
use super::rows::WrittenRow;
use super::shape::{Shape, runaway_quote};
use super::{KeptColumn, OtherColumns, Record, Slot, Stored, Table, Wanted};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{FileId, Source, Span};
use crate::words::grouped;

impl Table {
    /// Reads the wanted columns of a file, and the others if asked to. `path` is where the model names it.
    pub fn read(
        file: FileId,
        source: &Source,
        path: Span,
        wanted: &[Wanted],
        others: OtherColumns,
    ) -> Result<Table, Vec<Diagnostic>> {
        let refuse = |reason: &str| {
            vec![Diagnostic::at(Code::BadTable, path, format!("`{}` {reason}", source.name))]
        };
        let mut seen = FxHashSet::default();
        let mut keys = Vec::new();
        let mut distinct = Vec::new();
        for column in wanted {
            let key = key(&column.name);
            if seen.insert(key.clone()) {
                keys.push(key);
                distinct.push(column);
            }
        }
        let Some(Layout { dialect, header }) = Layout::of_source(file, source, &keys) else {
            return Err(refuse("is empty: a table needs at least a header row"));
        };
        check_header(&header, &distinct, &source.name)?;

        if others == OtherColumns::Kept {
            keys.extend(header.names().map(key).filter(|key| seen.insert(key.clone())));
        }

        let mut table =
            Table { file, sheet: source.sheet.clone().map(Into::into), ..Table::default() };
        let positions = table.keep_columns(&header, &keys, wanted);
        let mut shape = Shape::default();
        let mut rows = dialect.rows(file, &source.text);
        while let Some(row) = rows.advance() {
            if row.number <= header.number || table.continues_header(row, &header, &positions) {
                continue;
            }
            if table.cells.len() + positions.len().max(1) > limits::TABLE_CELLS {
                let limit = grouped(limits::TABLE_CELLS);
                return Err(refuse(&format!("is over the limit of {limit} cells in use")));
            }
            if table.sheet.is_none() {
                shape.inspect(row, header.width());
            }
            table.keep_row(row, &positions);
        }
        let errors = shape.errors(&header, dialect);
        if !errors.is_empty() {
            return Err(errors);
        }
        // A sheet's numbers say nothing of how its texts are meant.
        if table.sheet.is_none() && table.has_ambiguous_number() {
            let rows = dialect.rows(file, &source.text);
            table.evidence = Some(Evidence::of(rows, header.number, dialect.usual_mark()));
        }
        table.with_total_word = table.rows_with_total_word(&source.text);
        Ok(table)
    }

    /// Makes a column for each key, and returns the positions in a row of the cells to keep.
    fn keep_columns(&mut self, header: &Header, keys: &[String], wanted: &[Wanted]) -> Vec<usize> {
        let mut positions: Vec<usize> = Vec::new();
        for key in keys {
            let first = positions.len();
            positions.extend(&header.positions[key]);
            let heading = header.headings[positions[first]].clone();
            let span = header.cells[positions[first]];
            let slots = first..positions.len();
            let column = self.columns.next_idx();
            self.from_the_left.extend(slots.clone().map(|offset| Slot { offset, column }));
            self.by_name.insert(heading.clone(), column);
            let is_leftmost = header.names().next() == Some(&heading);
            self.columns.push(KeptColumn {
                heading,
                span,
                slots,
                is_leftmost,
                style: OnceLock::new(),
            });
            self.by_name.insert(key.clone(), column);
        }
        for Wanted { name, .. } in wanted {
            let column = self.by_name[&key(name)];
            self.by_name.insert(name.clone(), column);
        }
        self.from_the_left.sort_by_key(|slot| positions[slot.offset]);
        self.width = positions.len();
        positions
    }

    fn keep_row(&mut self, row: &WrittenRow, positions: &[usize]) {
        self.records.push(Record { span: row.span, number: row.number as u32 });
        for &position in positions {
            let cell = row.cell(position);
            let start = self.texts.len() as u32;
            self.texts.push_str(cell.text);
            let text = start..self.texts.len() as u32;
            self.cells.push(Stored { text, place: cell.span.start..cell.span.end });
        }
    }
}

fn check_header(header: &Header, wanted: &[&Wanted], name: &str) -> Result<(), Vec<Diagnostic>> {
    if let Some(runaway) = &header.runaway {
        return Err(vec![runaway_quote(header.number, runaway)]);
    }
    let errors = header.lacks(wanted, name);
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}
