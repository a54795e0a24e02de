//! The row of a table that a rule or an expectation was written out for.

use rustc_hash::FxHashSet;

use super::filling::Place;
use super::{Subject, document};
use crate::model::RowId;
use crate::source::Span;
use crate::table::ColumnId;
use crate::words::{abridged, clipped, single_spaced};

/// The most cells that a message quotes, and the most characters of each.
const MOST_CELLS: usize = 6;
const LONGEST_CELL: usize = 40;

impl Subject<'_> {
    /// `teams.csv:2`.
    pub(super) fn row_place(&self, row: RowId) -> String {
        self.sources.place(self.setting.model.row_span(row))
    }

    /// Where to point in a row: at the first cell that a part of the `for` reads, or else at its
    /// first cell that any part does. The whole row may be far wider than a screen.
    pub(super) fn cell_span(&self, row: RowId, part: Span) -> Span {
        let model = self.setting.model;
        let reading = model.reading_of(row);
        let uses = reading.uses_in(part).iter().chain(&reading.uses);
        let mut cells = uses.flat_map(|used| model.cells(row, used.column));
        cells.find(|cell| !cell.text.is_empty()).map_or(model.row_span(row), |cell| cell.span)
    }

    /// The row in the document, with the cells that a part of the `for` reads.
    pub(super) fn row_field(&self, row: RowId, part: Span) -> document::Row {
        let model = self.setting.model;
        let table = &model.reading_of(row).table;
        let Place { file, line, .. } = Place::of(self.sources, model.row_span(row));
        let cell = |column| (table.heading(column).to_owned(), self.cell_text(row, column));
        document::Row {
            file,
            line,
            number: table.row_number(model.rows[row].records[0]),
            cells: self.columns_read(row, part).map(cell).collect(),
        }
    }

    /// "Team = Web, Capacity = 35"; `None` if that part of the `for` reads no cell.
    pub(super) fn cells_in_words(&self, row: RowId, part: Span) -> Option<String> {
        let table = &self.setting.model.reading_of(row).table;
        let in_words = |column| match single_spaced(&self.cell_text(row, column)) {
            text if text.is_empty() => format!("{} is empty", table.heading(column)),
            text => format!("{} = {}", table.heading(column), clipped(&text, LONGEST_CELL)),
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
