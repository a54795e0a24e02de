//! The row of a table that a rule or an expectation was written out for.

use rustc_hash::FxHashSet;

use super::{Place, document};
use crate::model::{CellUse, Model, Reading, RowId};
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::spelling::unquoted;
use crate::table::{Cell, ColumnId, RecordId};
use crate::words::{abridged, clipped, single_spaced};

/// The most cells that a message quotes, and the most characters of each.
const MOST_CELLS: usize = 6;
const LONGEST_CELL: usize = 40;

/// One line of a table, as a part of a `for` reads it.
#[derive(Clone, Copy)]
pub struct Origin<'m> {
    model: &'m Model,
    reading: &'m Reading,
    row: RowId,
    /// Of joined rows, the one that is meant.
    record: RecordId,
    /// The cells that the part reads.
    uses: &'m [CellUse],
}

impl<'m> Origin<'m> {
    /// The first line of a row.
    pub fn new(model: &'m Model, row: RowId, part: Span) -> Self {
        let reading = model.reading_of(row);
        Self {
            model,
            reading,
            row,
            record: model.rows[row].records[0],
            uses: reading.uses_in(part),
        }
    }

    /// Of joined rows, the first that lists a name in a cell that is read.
    pub(super) fn listing(self, name: &str) -> Option<Self> {
        let name = unquoted(name);
        let has_name = |cell: Cell| {
            cell.text == name || cell.pieces().any(|piece| piece.unquoted().text == name)
        };
        // All joined rows have the text that they are joined by.
        let mut columns = distinct(self.uses);
        columns.retain(|&column| self.reading.by.is_none_or(|by| by.column != column));
        let record = self.model.rows[self.row].records.iter().copied().find(|&record| {
            columns
                .iter()
                .flat_map(|&column| self.reading.table.cells(record, column))
                .any(has_name)
        })?;
        Some(Self { record, ..self })
    }

    fn line(self) -> Span {
        self.reading.table.record_span(self.record)
    }

    /// `teams.csv:2`.
    pub fn place(self) -> String {
        self.model.sources.place(self.line())
    }

    /// Where to point in the row: at the first cell that is read here, or else anywhere in the `for`.
    /// The whole row may be far wider than a screen.
    pub(super) fn span(self) -> Span {
        let uses = self.uses.iter().chain(&self.reading.uses);
        let mut cells = uses.flat_map(|used| self.reading.table.cells(self.record, used.column));
        cells.find(|cell| !cell.text.is_empty()).map_or(self.line(), |cell| cell.span)
    }

    /// The row as the document has it.
    pub(super) fn document(self) -> document::Row {
        let table = &self.reading.table;
        let Place { file, line, .. } = Place::of(&self.model.sources, self.line());
        let cell = |column| (table.heading(column).to_owned(), self.text(column));
        let cells = distinct(self.uses).into_iter().map(cell).collect();
        document::Row { file, line, number: table.row_number(self.record), cells }
    }

    /// "Team = Web, Capacity = 35"; `None` if no cell is read.
    pub fn cells(self) -> Option<String> {
        self.in_words(&distinct(self.uses))
    }

    /// What tells the row from the others, without the cells that a bound reads: its figure stands for those.
    pub(super) fn cells_beside(self, bound: Span) -> Option<String> {
        let in_bound = distinct(self.reading.uses_in(bound));
        let beside = |uses| {
            Vec::from_iter(distinct(uses).into_iter().filter(|column| !in_bound.contains(column)))
        };
        if in_bound.is_empty() {
            return self.cells();
        }
        let key = || self.in_words(beside(&self.reading.uses).get(..1)?);
        self.in_words(&beside(self.uses)).or_else(key).or_else(|| Some(self.place()))
    }

    fn in_words(self, columns: &[ColumnId]) -> Option<String> {
        let cell = |&column: &ColumnId| {
            let heading = self.reading.table.heading(column);
            match single_spaced(&self.text(column)) {
                text if text.is_empty() => format!("{heading} is empty"),
                text => format!("{heading} = {}", spelling::cell(&clipped(&text, LONGEST_CELL))),
            }
        };
        (!columns.is_empty()).then(|| abridged(columns.iter().map(cell), MOST_CELLS))
    }

    /// Joined rows have several cells in a column: each text is given once.
    fn text(self, column: ColumnId) -> String {
        let mut seen = FxHashSet::default();
        let texts = self.model.cells(self.row, column).map(|cell| cell.text);
        Vec::from_iter(texts.filter(|text| !text.is_empty() && seen.insert(*text))).join("; ")
    }
}

fn distinct(uses: &[CellUse]) -> Vec<ColumnId> {
    let mut seen = FxHashSet::default();
    uses.iter().map(|used| used.column).filter(|&column| seen.insert(column)).collect()
}
