//! Diagnostics that come up in a `for`: one cause gives one message, which names its round and its cell.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::tables::{NAMED_HERE, READ_HERE};
use crate::check::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::RoundId;
use crate::source::{FileId, Span};
use crate::table::{ColumnId, Position, RecordId};
use crate::words::{abridged, counted};

/// How many further cells with the same fault are marked.
pub const MOST_MARKED: usize = 3;
/// How many further rows or rounds are named.
const MOST_NAMED: usize = 10;

/// A diagnostic that waits to be joined with those of the other rounds.
#[derive(Clone, Debug)]
pub struct Held {
    diagnostic: Diagnostic,
    statement: Span,
    round: RoundId,
}

/// What the diagnostics that are joined have in common, beside their code.
#[derive(PartialEq, Eq, Hash)]
enum Cause<'a> {
    /// A column of a table, whichever statement reads it.
    Column(FileId, &'a str),
    /// The columns of a table that only `row[text]` reads.
    Matrix(FileId),
    Statement(Option<Span>),
}

/// One round in which a cause has shown itself.
struct Case {
    diagnostic: Diagnostic,
    statement: Span,
    round: RoundId,
    /// Set if the diagnostic stands in a row of one of the round's tables.
    in_table: Option<InTable>,
}

#[derive(Clone, Copy)]
struct InTable {
    row: RoundId,
    record: RecordId,
    column: Option<ColumnId>,
}

/// What tells the cases of one cause apart. Many rounds may read one cell, and it counts once.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Occasion {
    Row(RecordId, Option<ColumnId>),
    Round(RoundId),
}

impl<'a> Checker<'a> {
    /// Does some work on a statement. What it reports in a round is held back, to be joined.
    pub fn at<T>(&mut self, site: Site<'a>, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.diagnostics.len();
        let result = work(self);
        if let Some(round) = site.round
            && self.diagnostics.len() > before
        {
            let statement = site.statement.span;
            let found = self.diagnostics.drain(before..);
            self.held.extend(found.map(|diagnostic| Held { diagnostic, statement, round }));
        }
        result
    }

    /// Reports something of a statement.
    pub fn report_at(&mut self, site: Site<'a>, diagnostic: Diagnostic) {
        self.at(site, |checker| checker.report(diagnostic));
    }

    /// Does some work, and drops what it reports.
    pub fn silently<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.diagnostics.len();
        let result = work(self);
        self.diagnostics.truncate(before);
        result
    }

    /// Reports what was held back, once for each cause.
    pub fn join_held_diagnostics(&mut self) {
        let mut groups: Vec<Vec<Case>> = Vec::new();
        let mut positions = FxHashMap::<(Code, Cause), usize>::default();
        for Held { diagnostic, statement, round } in std::mem::take(&mut self.held) {
            let in_table = self.in_table(&diagnostic, round);
            let case = Case { diagnostic, statement, round, in_table };
            match positions.entry((case.diagnostic.code, self.cause(&case))) {
                Entry::Occupied(position) => groups[*position.get()].push(case),
                Entry::Vacant(position) => {
                    position.insert(groups.len());
                    groups.push(vec![case]);
                }
            }
        }
        for group in groups {
            let joined = self.joined(group);
            self.report(self.without_edits_to_tables(joined));
        }
    }

    fn in_table(&self, diagnostic: &Diagnostic, round: RoundId) -> Option<InTable> {
        let span = diagnostic.span()?;
        let places = self.model.loops.rows_around(round).filter_map(|row| {
            let reading = self.reading(row);
            let in_file = Some(span).filter(|span| span.file == reading.table.file)?;
            let Position { record, column } = reading.table.locate(in_file)?;
            // The cells that a short row lacks all have one place, so only their reader tells the column.
            let read =
                reader_of(diagnostic).and_then(|reader| self.column_read_at(round, row, reader));
            Some(InTable { row, record, column: read.or(column) })
        });
        // Two loops may go through one table.
        places.min_by_key(|place| {
            (place.column.is_none(), !self.model.loops[place.row].records().contains(&place.record))
        })
    }

    fn column_read_at(&self, round: RoundId, row: RoundId, reader: Span) -> Option<ColumnId> {
        let mut in_matrix =
            self.model.matrix_cells_in(round, reader).filter(|cell| cell.row == row);
        let used = self.reading(row).use_at(reader).or_else(|| Some(in_matrix.next()?.used))?;
        Some(used.column)
    }

    fn cause(&self, case: &Case) -> Cause<'a> {
        match case.in_table {
            Some(InTable { row, column: Some(column), .. }) => {
                let reading = self.reading(row);
                if reading.uses.iter().any(|used| used.column == column) {
                    Cause::Column(reading.table.file, reading.table.heading(column))
                } else {
                    Cause::Matrix(reading.table.file)
                }
            }
            // A row that is there twice sets all its attributes again.
            _ if case.diagnostic.code == Code::AttributeSetTwice => {
                Cause::Statement(Some(case.statement))
            }
            _ => Cause::Statement(case.diagnostic.span()),
        }
    }

    fn occasion(&self, case: &Case) -> Occasion {
        let loops = &self.model.loops;
        match case.in_table {
            Some(InTable { record, column, .. }) => Occasion::Row(record, column),
            None if loops.is_lone_row(case.round) => {
                Occasion::Row(loops[case.round].records()[0], None)
            }
            None => Occasion::Round(case.round),
        }
    }

    fn joined(&self, mut cases: Vec<Case>) -> Diagnostic {
        // Copies and other statements meet the same fault again.
        cases.sort_by_cached_key(|case| (self.occasion(case), case.diagnostic.span()));
        cases.dedup_by_key(|case| (self.occasion(case), case.diagnostic.span()));
        let first = &cases[0];
        let rounds = self.model.loops.of(first.round).rounds.len();
        let says_the_same = |case: &Case| case.diagnostic.message == first.diagnostic.message;
        let has_cell = first.diagnostic.labels.iter().any(|label| self.is_cell(label.span));
        if !has_cell && cases.len() >= rounds && cases.iter().all(says_the_same) {
            // The statement is wrong whatever the round.
            return first.diagnostic.clone();
        }
        let joined = self.with_others(self.placed(first), first, &cases[1..]);
        if joined.code == Code::NotANumber && cases.len() >= rounds.max(2) {
            return joined.note("no row has a number there; texts need `attribute name: text;`");
        }
        joined
    }

    /// A case's diagnostic, with its round and its statement.
    fn placed(&self, case: &Case) -> Diagnostic {
        let Some(InTable { row, record, column: Some(column) }) = case.in_table else {
            return self.with_round(case);
        };
        let reading = self.reading(row);
        let table = &reading.table;
        let mut diagnostic = case.diagnostic.clone();
        let cell = format!("row {}, column `{}`", table.row_number(record), table.heading(column));
        diagnostic.message += &match self.model.loops.is_lone_row(case.round) {
            true => format!(" ({cell})"),
            false => format!(" ({cell}; for {})", self.model.round_equations(case.round)),
        };
        if diagnostic.labels.iter().any(|label| [READ_HERE, NAMED_HERE].contains(&&*label.message))
        {
            return diagnostic;
        }
        let mut reads = self.model.cells_read(case.round, case.statement).into_iter();
        let reader = reads.find(|read| read.row == row && read.used.column == column);
        diagnostic.label(reader.map_or(case.statement, |read| read.used.span), READ_HERE)
    }

    /// The diagnostic of a case that has no cell.
    fn with_round(&self, case: &Case) -> Diagnostic {
        let loops = &self.model.loops;
        let mut diagnostic = case.diagnostic.clone();
        diagnostic.message += &if loops.is_lone_row(case.round) {
            let file = &self.program.sources[self.reading(case.round).table.file].name;
            format!(" (for row {} of `{file}`)", loops.row_number(case.round))
        } else {
            format!(" (for {})", self.model.round_equations(case.round))
        };
        for line in loops.rows_around(case.round).map(|row| loops.row_span(row)) {
            if !diagnostic.labels.iter().any(|label| label.span.touches(line)) {
                diagnostic = diagnostic.label(line, "for this row");
            }
        }
        diagnostic
    }

    fn with_others(&self, diagnostic: Diagnostic, first: &Case, others: &[Case]) -> Diagnostic {
        let cells =
            others.iter().filter(|case| case.in_table.is_some_and(|it| it.column.is_some()));
        let marks = cells.take(MOST_MARKED).filter_map(|case| case.diagnostic.span());
        let diagnostic = diagnostic.repeated_at(marks);
        let is_matrix = matches!(self.cause(first), Cause::Matrix(_));
        let noun = match self.occasion(first) {
            Occasion::Row(..) if is_matrix => "cell",
            Occasion::Row(..) => "row",
            Occasion::Round(_) => "round",
        };
        let mut seen = FxHashSet::from_iter([self.case_name(first, is_matrix)]);
        let names = others.iter().map(|case| self.case_name(case, is_matrix));
        let names = Vec::from_iter(names.filter(|name| seen.insert(name.clone())));
        match &names[..] {
            [] => diagnostic,
            [only] => diagnostic.note(format!("likewise in {noun} {only}")),
            _ => {
                let count = counted(names.len(), &format!("more {noun}"));
                diagnostic.note(format!("likewise in {count}: {}", abridged(names, MOST_NAMED)))
            }
        }
    }

    /// "5" for a row, "(5, Acme)" for a cell of a matrix, and "(W1, P3)" for a round.
    fn case_name(&self, case: &Case, is_matrix: bool) -> String {
        let row = case.in_table.map_or(case.round, |place| place.row);
        match self.occasion(case) {
            Occasion::Row(record, Some(column)) if is_matrix => {
                let table = &self.reading(row).table;
                format!("({}, {})", table.row_number(record), table.heading(column))
            }
            Occasion::Row(record, _) => self.reading(row).table.row_number(record).to_string(),
            Occasion::Round(round) => format!("({})", self.model.round_name(round)),
        }
    }

    /// A table belongs to the program that saves it, so a fix to one becomes advice.
    fn without_edits_to_tables(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let fixes = std::mem::take(&mut diagnostic.fixes);
        for fix in fixes {
            if fix.edits.iter().any(|edit| self.is_cell(edit.span)) {
                diagnostic = diagnostic.help(fix.title);
            } else {
                diagnostic.fixes.push(fix);
            }
        }
        diagnostic
    }
}

/// The cell's reader, which an error about an empty cell names as its second place.
fn reader_of(diagnostic: &Diagnostic) -> Option<Span> {
    diagnostic.labels.get(1).filter(|_| diagnostic.code == Code::EmptyCell).map(|label| label.span)
}
