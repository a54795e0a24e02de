//! Where a model's tables were read: each `for`, and the rows that it was written out for.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{LoopId, Model, RowId};
use crate::source::Span;
use crate::table::{Cell, ColumnId, RecordId, Table};

/// A table as one `for` reads it.
#[derive(Debug)]
pub struct Reading {
    pub table: Table,
    /// In order of place.
    pub uses: Vec<CellUse>,
    pub by: Option<CellUse>,
}

/// A `row.Column`, or the column after `by`.
#[derive(Clone, Copy, Debug)]
pub struct CellUse {
    pub span: Span,
    pub column: ColumnId,
}

/// A `for`, with what is left of its table after `where` and `by`.
#[derive(Debug)]
pub struct Loop {
    /// The whole statement.
    pub span: Span,
    /// The string that names its table.
    pub path: Span,
    pub reading: Arc<Reading>,
    pub rows: Vec<RowId>,
}

/// What the block of a `for` is written out for once.
#[derive(Debug)]
pub struct LoopRow {
    pub of: LoopId,
    /// One line of the table, or those that `by` has joined.
    pub records: SmallVec<[RecordId; 2]>,
}

impl Reading {
    /// The cells that a part of the `for` reads.
    pub fn uses_in(&self, span: Span) -> &[CellUse] {
        let index = |offset| self.uses.partition_point(|used| used.span.start < offset);
        &self.uses[index(span.start)..index(span.end)]
    }

    /// What a row has in a column. In that of `by`, joined rows have the first one's spelling.
    pub fn cells<'t>(&'t self, row: &LoopRow, column: ColumnId) -> impl Iterator<Item = Cell<'t>> {
        let is_by = self.by.is_some_and(|by| by.column == column);
        let records = if is_by { &row.records[..1] } else { &row.records[..] };
        records.iter().flat_map(move |&record| self.table.cells(record, column))
    }

    /// The cell that a path starts with, if it does.
    pub fn use_at(&self, first: Span) -> Option<CellUse> {
        let found = self.uses.binary_search_by_key(&first.start, |used| used.span.start).ok()?;
        Some(self.uses[found]).filter(|used| used.span.file == first.file)
    }
}

impl Model {
    /// How the `for` of a row reads its table.
    pub fn reading_of(&self, row: RowId) -> &Reading {
        &self.loops[self.rows[row].of].reading
    }

    /// A row's line in its table; of joined rows, the first.
    pub fn row_span(&self, row: RowId) -> Span {
        self.reading_of(row).table.record_span(self.rows[row].records[0])
    }

    /// What a row has in a column: several cells if rows were joined, or the header is repeated.
    pub fn cells(&self, row: RowId, column: ColumnId) -> impl Iterator<Item = Cell<'_>> {
        self.reading_of(row).cells(&self.rows[row], column)
    }
}
