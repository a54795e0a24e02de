//! The row of a table that a rule or an expectation was written out for.

use rustc_hash::FxHashSet;

use super::filling::Place;
use super::{Subject, document};
use crate::model::{Claim, RowId, Rule};
use crate::source::Span;
use crate::syntax::spelling::{self, unquoted};
use crate::table::{Cell, ColumnId, RecordId};
use crate::words::{abridged, clipped, single_spaced};

/// The most cells that a message quotes, and the most characters of each.
const MOST_CELLS: usize = 6;
const LONGEST_CELL: usize = 40;

/// One line of a table, as a part of a `for` reads it.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    row: RowId,
    /// Of joined rows, the one that is meant.
    record: RecordId,
    part: Span,
}

impl Subject<'_> {
    /// The first line of a row.
    pub(super) fn origin(&self, row: RowId, part: Span) -> Origin {
        Origin { row, record: self.setting.model.rows[row].records[0], part }
    }

    /// Where a rule comes from. Of joined rows, that is the one which lists its node.
    pub(super) fn origin_of(&self, rule: &Rule) -> Option<Origin> {
        let first = self.origin(rule.row?, rule.span?);
        let listed = match rule.claim {
            Claim::Mark(node, _) => vec![node],
            Claim::Relation(_, a, b) => vec![b, a],
            _ => Vec::from_iter(self.listed_prerequisite(rule)),
        };
        let record =
            listed.into_iter().find_map(|node| self.record_with(first, &self.name_in(rule, node)));
        Some(Origin { record: record.unwrap_or(first.record), ..first })
    }

    fn record_with(&self, origin: Origin, name: &str) -> Option<RecordId> {
        let model = self.setting.model;
        let reading = model.reading_of(origin.row);
        let name = unquoted(name);
        let has_name = |cell: Cell| {
            cell.text == name || cell.pieces().any(|piece| piece.unquoted().text == name)
        };
        // All joined rows have the text that they are joined by.
        let mut columns = Vec::from_iter(self.columns_read(origin.row, origin.part));
        columns.retain(|&column| reading.by.is_none_or(|by| by.column != column));
        model.rows[origin.row].records.iter().copied().find(|&record| {
            let mut cells = columns.iter().flat_map(|&column| reading.table.cells(record, column));
            cells.any(has_name)
        })
    }

    fn line_span(&self, origin: Origin) -> Span {
        self.setting.model.reading_of(origin.row).table.record_span(origin.record)
    }

    /// `teams.csv:2`.
    pub(super) fn row_place(&self, origin: Origin) -> String {
        self.sources.place(self.line_span(origin))
    }

    /// Where to point in a row: at the first cell that a part of the `for` reads, or else at its
    /// first cell that any part does. The whole row may be far wider than a screen.
    pub(super) fn cell_span(&self, origin: Origin) -> Span {
        let reading = self.setting.model.reading_of(origin.row);
        let uses = reading.uses_in(origin.part).iter().chain(&reading.uses);
        let mut cells = uses.flat_map(|used| reading.table.cells(origin.record, used.column));
        cells.find(|cell| !cell.text.is_empty()).map_or(self.line_span(origin), |cell| cell.span)
    }

    /// The row in the document, with the cells that a part of the `for` reads.
    pub(super) fn row_field(&self, origin: Origin) -> document::Row {
        let Origin { row, record, part } = origin;
        let table = &self.setting.model.reading_of(row).table;
        let Place { file, line, .. } = Place::of(self.sources, self.line_span(origin));
        let cell = |column| (table.heading(column).to_owned(), self.cell_text(row, column));
        document::Row {
            file,
            line,
            number: table.row_number(record),
            cells: self.columns_read(row, part).map(cell).collect(),
        }
    }

    /// "Team = Web, Capacity = 35"; `None` if that part of the `for` reads no cell.
    pub(super) fn cells_in_words(&self, row: RowId, part: Span) -> Option<String> {
        let table = &self.setting.model.reading_of(row).table;
        let in_words = |column| match single_spaced(&self.cell_text(row, column)) {
            text if text.is_empty() => format!("{} is empty", table.heading(column)),
            text => format!(
                "{} = {}",
                table.heading(column),
                spelling::cell(&clipped(&text, LONGEST_CELL))
            ),
        };
        let words = abridged(self.columns_read(row, part).map(in_words), MOST_CELLS);
        (!words.is_empty()).then_some(words)
    }

    fn columns_read(&self, row: RowId, part: Span) -> impl Iterator<Item = ColumnId> {
        let uses = self.setting.model.reading_of(row).uses_in(part).iter();
        let mut seen = FxHashSet::default();
        uses.map(|used| used.column).filter(move |&column| seen.insert(column))
    }

    /// Joined rows have several cells in a column: each text is given once.
    fn cell_text(&self, row: RowId, column: ColumnId) -> String {
        let mut seen = FxHashSet::default();
        let texts = self.setting.model.cells(row, column).map(|cell| cell.text);
        Vec::from_iter(texts.filter(|text| !text.is_empty() && seen.insert(*text))).join("; ")
    }
}
