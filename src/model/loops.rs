//! Each `for` of a model, and the rounds that it was written out for.

use std::ops::Index;
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::row_keys::RowKey;
use super::{LoopId, Model, RoundId, Rule};
use crate::ids::IndexVec;
use crate::source::Span;
use crate::table::{Cell, ColumnId, RecordId, Table};

/// All the loops and their rounds. The copies of a file share them.
#[derive(Clone, Debug, Default)]
pub struct Loops {
    /// Each loop comes before those inside it. One whose head has an error is missing.
    pub all: IndexVec<LoopId, Loop>,
    pub rounds: IndexVec<RoundId, Round>,
}

/// A `for`, with what is left of its values after `where` and `by`.
#[derive(Clone, Debug)]
pub struct Loop {
    /// The whole statement.
    pub span: Span,
    pub variable: Arc<str>,
    /// The table's path, the range, the list or the word `stages`.
    pub domain: Span,
    /// The condition after `where`.
    pub filter: Option<Span>,
    pub outer: Option<LoopId>,
    /// `None` unless it goes through a table.
    pub reading: Option<Arc<Reading>>,
    /// In order of their outer rounds.
    pub rounds: Vec<RoundId>,
    /// Of an inner loop, the values that its `where` always leaves out. They have no outer round.
    pub never_taken: Vec<RoundId>,
    pub(super) key: OnceLock<RowKey>,
}

/// What the block of a `for` is written out for once.
#[derive(Clone, Debug)]
pub struct Round {
    pub of: LoopId,
    pub outer: Option<RoundId>,
    pub value: RoundValue,
}

/// What a loop's variable stands for.
#[derive(Clone, Debug)]
pub enum RoundValue {
    /// One line of the table, or those that `by` has joined.
    Row(SmallVec<[RecordId; 2]>),
    Number(i64),
    /// A string of the list, or the name of a stage.
    Text(Span),
}

/// A table as one `for` reads it.
#[derive(Debug)]
pub struct Reading {
    pub table: Table,
    /// The cells whose heading is written out, in order of place.
    pub uses: Vec<CellUse>,
    pub by: Option<CellUse>,
    /// The columns that give a declared name or an index.
    pub naming: Vec<ColumnId>,
}

/// A `row.Column` or a `row[text]`, or the column after `by`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CellUse {
    pub span: Span,
    pub column: ColumnId,
}

/// A use of a column, for one row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RowCell {
    pub row: RoundId,
    pub used: CellUse,
}

/// The cell that a `row[text]` has turned out to be, in a round of the statement around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MatrixCell {
    pub round: RoundId,
    pub cell: RowCell,
}

impl Index<LoopId> for Loops {
    type Output = Loop;

    fn index(&self, id: LoopId) -> &Loop {
        &self.all[id]
    }
}

impl Index<RoundId> for Loops {
    type Output = Round;

    fn index(&self, id: RoundId) -> &Round {
        &self.rounds[id]
    }
}

impl Loop {
    /// A loop that has no round yet.
    pub fn new(span: Span, variable: &str, domain: Span, outer: Option<LoopId>) -> Self {
        Self {
            span,
            variable: variable.into(),
            domain,
            filter: None,
            outer,
            reading: None,
            rounds: Vec::new(),
            never_taken: Vec::new(),
            key: OnceLock::new(),
        }
    }
}

impl Round {
    /// The lines of the table that it stands for; none for a number or a text.
    pub fn records(&self) -> &[RecordId] {
        match &self.value {
            RoundValue::Row(records) => records,
            RoundValue::Number(_) | RoundValue::Text(_) => &[],
        }
    }
}

impl Reading {
    /// The cells that a part of the `for` reads by their written headings.
    pub fn uses_in(&self, span: Span) -> &[CellUse] {
        let index = |offset| self.uses.partition_point(|used| used.span.start < offset);
        &self.uses[index(span.start)..index(span.end)]
    }

    /// What a row has in a column. In that of `by`, joined rows have the first one's spelling.
    pub fn cells<'t>(&'t self, row: &Round, column: ColumnId) -> impl Iterator<Item = Cell<'t>> {
        let is_by = self.by.is_some_and(|by| by.column == column);
        let records = if is_by { &row.records()[..1] } else { row.records() };
        records.iter().flat_map(move |&record| self.table.cells(record, column))
    }

    /// The cell with a written heading that a path starts with, if it does.
    pub fn use_at(&self, first: Span) -> Option<CellUse> {
        let found = self.uses.binary_search_by_key(&first.start, |used| used.span.start).ok()?;
        Some(self.uses[found]).filter(|used| used.span.file == first.file)
    }
}

impl Loops {
    /// The `for` that a round is of.
    pub fn of(&self, round: RoundId) -> &Loop {
        &self[self[round].of]
    }

    /// A round, and then those around it, from the innermost out.
    pub fn nest(&self, round: RoundId) -> impl Iterator<Item = RoundId> {
        std::iter::successors(Some(round), |&inner| self[inner].outer)
    }

    /// Those of [`Self::nest`] that are rows of a table.
    pub fn rows_around(&self, round: RoundId) -> impl Iterator<Item = RoundId> {
        self.nest(round).filter(|&it| self.of(it).reading.is_some())
    }

    /// Whether a round is a row of a table, in no other loop.
    pub fn is_lone_row(&self, round: RoundId) -> bool {
        let of = self.of(round);
        of.outer.is_none() && of.reading.is_some()
    }

    /// A loop's rounds within one round of the loop around it.
    pub fn rounds_within(&self, id: LoopId, outer: Option<RoundId>) -> &[RoundId] {
        let rounds = &self[id].rounds;
        let rest = &rounds[rounds.partition_point(|&round| self[round].outer < outer)..];
        &rest[..rest.partition_point(|&round| self[round].outer == outer)]
    }

    /// How the `for` of a row reads its table.
    pub fn reading_of(&self, row: RoundId) -> &Reading {
        self.of(row).reading.as_ref().expect("a row is of a table")
    }

    /// A row's line in its table; of joined rows, the first.
    pub fn row_span(&self, row: RoundId) -> Span {
        self.reading_of(row).table.record_span(self[row].records()[0])
    }

    /// The number that a spreadsheet gives that line.
    pub fn row_number(&self, row: RoundId) -> usize {
        self.reading_of(row).table.row_number(self[row].records()[0])
    }

    /// What a row has in a column: several cells if rows were joined, or the header is repeated.
    pub fn cells(&self, row: RoundId, column: ColumnId) -> impl Iterator<Item = Cell<'_>> {
        self.reading_of(row).cells(&self[row], column)
    }
}

impl Model {
    /// The cells that a part of a statement reads in a round, in order of place.
    pub fn cells_read(&self, round: RoundId, part: Span) -> Vec<RowCell> {
        let mut cells = Vec::from_iter(self.matrix_cells_in(round, part));
        for row in self.loops.rows_around(round) {
            let uses = self.loops.reading_of(row).uses_in(part);
            cells.extend(uses.iter().map(|&used| RowCell { row, used }));
        }
        cells.sort_by_key(|cell| cell.used.span);
        cells
    }

    /// Whether a rule is one of the many without a title that nested loops or a range give, such as `x[i] >= 0`.
    pub fn is_routine(&self, rule: &Rule) -> bool {
        rule.round.is_some_and(|round| !self.loops.is_lone_row(round))
            && rule.span.and_then(|span| self.rule_title(span)).is_none()
    }

    /// The cell of a matrix that a round is there for: one that the innermost such `where` reads.
    pub fn deciding_cell(&self, round: RoundId) -> Option<RowCell> {
        let read_by_filter = |it| self.matrix_cells_in(it, self.loops.of(it).filter?).next();
        self.loops.nest(round).find_map(read_by_filter)
    }

    /// Those of [`Self::cells_read`] whose heading is worked out.
    pub fn matrix_cells_in(&self, round: RoundId, part: Span) -> impl Iterator<Item = RowCell> {
        let first = self.matrix_cells.partition_point(|it| it.round < round);
        let own = self.matrix_cells[first..].iter().take_while(move |it| it.round == round);
        own.map(|it| it.cell)
            .filter(move |cell| (part.start..part.end).contains(&cell.used.span.start))
    }
}
