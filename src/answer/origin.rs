//! The round that a rule or an expectation was written out for, and the cells that it reads there.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Place, document};
use crate::model::{Model, RoundId, RowCell};
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::spelling::unquoted;
use crate::table::{Cell, ColumnId, RecordId, Table};
use crate::words::{abridged, clipped, single_spaced};

/// The most cells that a message quotes, and the most characters of each.
const MOST_CELLS: usize = 6;
const LONGEST_CELL: usize = 40;

/// One round, as a part of a `for` reads it.
#[derive(Clone)]
pub struct Origin<'m> {
    model: &'m Model,
    round: RoundId,
    /// The cells that the part reads.
    reads: Vec<RowCell>,
    /// The line of a table that stands for the round, if a table is among its loops.
    line: Option<Line>,
}

#[derive(Clone, Copy)]
struct Line {
    row: RoundId,
    /// Of joined rows, the one that is meant.
    record: RecordId,
}

impl<'m> Origin<'m> {
    /// Its line is in the matrix that the part or a `where` reads, or else in the innermost table that the part does.
    pub fn new(model: &'m Model, round: RoundId, part: Span) -> Self {
        let mut reads = model.cells_read(round, part);
        let only_names =
            reads.iter().all(|read| model.loops.key_columns(read.row).contains(&read.used.column));
        let deciding = only_names.then(|| model.deciding_cell(round)).flatten();
        reads.splice(..0, deciding);
        let rows = || model.loops.rows_around(round);
        let in_matrix = model.matrix_cells_in(round, part).next().or(deciding).map(|cell| cell.row);
        let innermost = rows().find(|&row| reads.iter().any(|read| read.row == row));
        let row = in_matrix.or(innermost).or_else(|| rows().next());
        let line = row.map(|row| Line { row, record: model.loops[row].records()[0] });
        Self { model, round, reads, line }
    }

    /// Of joined rows, the first that lists a name in a cell that is read.
    pub(super) fn listing(&self, name: &str) -> Option<Self> {
        let row = self.line?.row;
        let name = unquoted(name);
        let has_name = |cell: Cell| {
            cell.text == name || cell.pieces().any(|piece| piece.unquoted().text == name)
        };
        // All joined rows have the text that they are joined by.
        let by = self.model.loops.reading_of(row).by;
        let mut columns = self.columns(row);
        columns.retain(|&column| by.is_none_or(|by| by.column != column));
        let record = self.model.loops[row].records().iter().copied().find(|&record| {
            columns.iter().flat_map(|&column| self.table(row).cells(record, column)).any(has_name)
        })?;
        Some(Self { line: Some(Line { row, record }), ..self.clone() })
    }

    fn table(&self, row: RoundId) -> &'m Table {
        &self.model.loops.reading_of(row).table
    }

    /// The columns that are read in a row, each once.
    fn columns(&self, row: RoundId) -> Vec<ColumnId> {
        let mut seen = FxHashSet::default();
        let columns = self.reads.iter().filter(|read| read.row == row).map(|read| read.used.column);
        columns.filter(|&column| seen.insert(column)).collect()
    }

    /// "W1, P3": the values of its loops.
    pub fn name(&self) -> String {
        self.model.round_name(self.round)
    }

    /// `teams.csv:2`.
    pub fn place(&self) -> Option<String> {
        let Line { row, record } = self.line?;
        Some(self.model.sources.place(self.table(row).record_span(record)))
    }

    /// Where to point in the line: at a cell that is read here, or else anywhere in the `for`.
    /// The whole line may be far wider than a screen.
    pub(super) fn span(&self) -> Option<Span> {
        let Line { row, record } = self.line?;
        let reading = self.model.loops.reading_of(row);
        let mut own =
            Vec::from_iter(self.reads.iter().filter(|read| read.row == row).map(|read| read.used));
        own.sort_by_key(|used| reading.use_at(used.span).is_some());
        let uses = own.iter().chain(&reading.uses);
        let mut cells = uses.flat_map(|used| reading.table.cells(record, used.column));
        let cell = cells.find(|cell| !cell.text.is_empty());
        Some(cell.map_or(reading.table.record_span(record), |cell| cell.span))
    }

    /// The line as the document has it.
    pub(super) fn row(&self) -> Option<document::Row> {
        let Line { row, record } = self.line?;
        let table = self.table(row);
        let Place { file, line, .. } = Place::of(&self.model.sources, table.record_span(record));
        let cell = |column| (table.heading(column).to_owned(), self.text(row, column));
        let cells = self.columns(row).into_iter().map(cell).collect();
        Some(document::Row { file, line, number: table.row_number(record), cells })
    }

    /// The value of each loop by its variable, as the document has them. A lone table's row says as much.
    pub(super) fn loops(&self) -> BTreeMap<String, String> {
        let Model { loops, .. } = self.model;
        let rounds = loops.nest(self.round).filter(|_| !loops.is_lone_row(self.round));
        rounds.map(|it| (loops.of(it).variable.to_string(), self.model.round_value(it))).collect()
    }

    /// "Team = Web, Capacity = 35, q = 2"; `None` for a lone table's row of which no cell is read.
    pub fn cells(&self) -> Option<String> {
        self.in_words(|row| self.columns(row))
    }

    /// The cells that are read, but for those that the round's name has.
    pub(super) fn cells_beyond_name(&self) -> Option<String> {
        let loops = &self.model.loops;
        let mut cells = Vec::new();
        for row in self.outermost_first().into_iter().filter(|&it| loops.of(it).reading.is_some()) {
            let columns =
                self.columns(row).into_iter().filter(|it| !loops.key_columns(row).contains(it));
            cells.extend(columns.map(|column| self.cell_in_words(row, column)));
        }
        (!cells.is_empty()).then(|| abridged(cells, MOST_CELLS))
    }

    /// What tells the round from the others, without the cells that a bound reads: its figure stands for those.
    pub(super) fn cells_beside(&self, bound: Span) -> Option<String> {
        let in_bound = Self::new(self.model, self.round, bound);
        if in_bound.reads.is_empty() {
            return self.cells();
        }
        let beside = |row| {
            let mut columns = self.columns(row);
            let taken = in_bound.columns(row);
            columns.retain(|column| !taken.contains(column));
            if columns.is_empty() {
                columns.extend(
                    self.model.loops.key_columns(row).iter().filter(|it| !taken.contains(it)),
                );
            }
            columns
        };
        self.in_words(beside).or_else(|| self.place())
    }

    /// For each loop, some columns of its row, or else its variable.
    fn in_words(&self, columns_of: impl Fn(RoundId) -> Vec<ColumnId>) -> Option<String> {
        let loops = &self.model.loops;
        let mut parts = Vec::new();
        for round in self.outermost_first() {
            let columns =
                if loops.of(round).reading.is_some() { columns_of(round) } else { Vec::new() };
            if columns.is_empty() && !loops.is_lone_row(self.round) {
                parts.push(self.model.round_equation(round));
            }
            parts.extend(columns.into_iter().map(|column| self.cell_in_words(round, column)));
        }
        (!parts.is_empty()).then(|| abridged(parts, MOST_CELLS))
    }

    fn outermost_first(&self) -> Vec<RoundId> {
        let mut rounds = Vec::from_iter(self.model.loops.nest(self.round));
        rounds.reverse();
        rounds
    }

    fn cell_in_words(&self, row: RoundId, column: ColumnId) -> String {
        let heading = self.table(row).heading(column);
        match single_spaced(&self.text(row, column)) {
            text if text.is_empty() => format!("{heading} is empty"),
            text => format!("{heading} = {}", spelling::cell(&clipped(&text, LONGEST_CELL))),
        }
    }

    /// Joined rows have several cells in a column: each text is given once.
    fn text(&self, row: RoundId, column: ColumnId) -> String {
        let mut seen = FxHashSet::default();
        let texts = self.model.loops.cells(row, column).map(|cell| cell.text);
        Vec::from_iter(texts.filter(|text| !text.is_empty() && seen.insert(*text))).join("; ")
    }
}
