//! Tables: CSV as spreadsheets and trackers save it, and sheets, with the place of every cell.

mod cell;
mod currency;
mod dialect;
mod evidence;
mod header;
mod list;
mod notation;
mod numbers;

mod read;
mod rows;
mod shape;
mod sheets;
#[cfg(test)]
mod tests;
mod total;

use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

pub use cell::{Cell, fold};

use crate::ids::{IndexVec, define_id};
use crate::source::{FileId, Source, Span};

define_id! {
    /// A column that was kept. Columns of the file with the same heading are one.
    pub struct ColumnId;
}

define_id! {
    /// A row under the header that is not empty, in the file's order.
    pub struct RecordId;
}

/// A column that a `for` uses, and where in the model.
#[derive(Clone, Debug)]
pub struct Wanted {
    pub name: String,
    pub span: Span,
}

/// What becomes of the columns that are not wanted by name.
#[derive(Clone, Copy, PartialEq)]
pub enum OtherColumns {
    Dropped,
    /// Any of them may be asked for, as in a matrix.
    Kept,
}

/// Where in a table some text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub record: RecordId,
    /// The kept column whose cell holds all of the text.
    pub column: Option<ColumnId>,
}

/// The wanted columns of one file. The others are not kept, since an export may have hundreds.
#[derive(Debug, Default)]
pub struct Table {
    pub file: FileId,
    columns: IndexVec<ColumnId, KeptColumn>,
    /// Each column under its key, and under the spellings that it was wanted by.
    by_name: FxHashMap<String, ColumnId>,
    records: IndexVec<RecordId, Record>,
    /// Row after row, `width` for each.
    cells: Vec<Stored>,
    width: usize,
    /// A record's cells, in the order of the file.
    from_the_left: Vec<Slot>,
    /// The texts of all the cells, end to end.
    texts: String,
    /// Set if the table is in a workbook.
    sheet: Option<sheets::InSheet>,
    /// Gathered only if a kept cell can be read in two ways.
    evidence: Option<evidence::Evidence>,
    /// The rows that have a word for "total", if one near the end has.
    with_total_word: Vec<RecordId>,
}

#[derive(Debug)]
struct KeptColumn {
    heading: String,
    /// Its first cell in the header.
    span: Span,
    /// Which of a record's cells are its own.
    slots: Range<usize>,
    is_leftmost: bool,
    style: OnceLock<numbers::Style>,
}

/// One of the cells that each record keeps.
#[derive(Debug)]
struct Slot {
    offset: usize,
    column: ColumnId,
}

#[derive(Debug)]
struct Record {
    span: Span,
    number: u32,
}

/// A cell, as its bytes in the table's texts and in the file.
#[derive(Debug)]
struct Stored {
    text: Range<u32>,
    place: Range<u32>,
}

impl Table {
    /// The kept column with a heading, ignoring letter case and spacing.
    pub fn column(&self, name: &str) -> Option<ColumnId> {
        self.by_name.get(name).or_else(|| self.by_name.get(&header::key(name))).copied()
    }

    /// The kept columns, in the order in which they were wanted.
    pub fn columns(&self) -> impl Iterator<Item = ColumnId> + use<> {
        (0..self.columns.len()).map(ColumnId::new)
    }

    /// A column's heading as the file spells it, on one line.
    pub fn heading(&self, column: ColumnId) -> &str {
        &self.columns[column].heading
    }

    /// Where a column's heading is; of a repeated one, the first.
    pub fn heading_span(&self, column: ColumnId) -> Span {
        self.columns[column].span
    }

    /// Whether a column is the first of the file that has a heading.
    pub fn is_leftmost(&self, column: ColumnId) -> bool {
        self.columns[column].is_leftmost
    }

    /// The rows under the header, without the empty ones.
    pub fn records(&self) -> impl ExactSizeIterator<Item = RecordId> + use<> {
        (0..self.records.len()).map(RecordId::new)
    }

    /// A whole row, without its line end.
    pub fn record_span(&self, record: RecordId) -> Span {
        self.records[record].span
    }

    /// As a spreadsheet numbers a row: from 1, with empty rows, and without line breaks in cells.
    pub fn row_number(&self, record: RecordId) -> usize {
        self.records[record].number as usize
    }

    /// A row's cell in each column of the file with this heading: at least one, empty ones too.
    pub fn cells(&self, record: RecordId, column: ColumnId) -> impl Iterator<Item = Cell<'_>> {
        let row = &self.cells[record.index() * self.width..];
        row[self.columns[column].slots.clone()].iter().map(|Stored { text, place }| Cell {
            text: &self.texts[text.start as usize..text.end as usize],
            span: Span { file: self.file, start: place.start, end: place.end },
        })
    }

    /// The row that a span starts in, and its column.
    pub fn locate(&self, span: Span) -> Option<Position> {
        let after = self.records.raw.partition_point(|record| record.span.start <= span.start);
        let record = RecordId::new(after.checked_sub(1)?);
        if !self.record_span(record).touches(span) {
            return None;
        }
        let place = |slot: &Slot| &self.cells[record.index() * self.width + slot.offset].place;
        let first = self.from_the_left.partition_point(|slot| place(slot).end < span.end);
        let slot = self.from_the_left.get(first).filter(|slot| place(slot).start <= span.start);
        let column = slot.map(|slot| slot.column);
        Some(Position { record, column })
    }

    /// The kept heading that a name was probably meant to be.
    pub fn guess_heading(&self, name: &str) -> Option<&str> {
        header::guess(name, &Vec::from_iter(self.columns().map(|column| self.heading(column))))
    }
}

/// As [`headings`], with `""` first if a column at the left has none.
pub fn headings_with_corner(source: &Source) -> Vec<String> {
    let layout = dialect::Layout::of_source(FileId::ROOT, source, &[]);
    let has_corner =
        layout.is_some_and(|it| it.header.headings.first().is_some_and(String::is_empty));
    has_corner.then(String::new).into_iter().chain(headings(source)).collect()
}

/// A guess at a file's headings from its first rows, each once.
pub fn headings(source: &Source) -> Vec<String> {
    let Some(layout) = dialect::Layout::of_source(FileId::ROOT, source, &[]) else {
        return Vec::new();
    };
    layout.header.distinct_names().into_iter().map(String::from).collect()
}
