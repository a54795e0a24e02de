//! Diagnostics that come up in a `for`: one cause gives one message, which names its row and column.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::READ_HERE;
use crate::check::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::RowId;
use crate::source::{FileId, Span};
use crate::table::{ColumnId, Position, RecordId};
use crate::words::{abridged, counted};

/// How many further cells with the same fault are marked.
pub const MOST_MARKED: usize = 3;
/// How many further rows are named.
const MOST_NAMED: usize = 10;

/// What the diagnostics that are joined have in common, beside their code.
#[derive(PartialEq, Eq, Hash)]
enum Cause<'a> {
    /// A column of a table, whichever statement reads it.
    Column(FileId, &'a str),
    Statement(Option<Span>),
}

/// One row in which a cause has shown itself.
struct Case<'a> {
    diagnostic: Diagnostic,
    site: Site<'a>,
    row: RowId,
    record: RecordId,
    /// The column of the diagnostic's place, if it is a cell.
    column: Option<ColumnId>,
}

impl<'a> Checker<'a> {
    /// Does some work on a statement. What it reports for a row is kept back, to be joined.
    pub fn at<T>(&mut self, site: Site<'a>, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.diagnostics.len();
        let result = work(self);
        if site.row.is_some() && self.diagnostics.len() > before {
            let found = self.diagnostics.drain(before..);
            self.in_rows.extend(found.map(|diagnostic| (diagnostic, site)));
        }
        result
    }

    /// Reports something of a statement.
    pub fn report_at(&mut self, site: Site<'a>, diagnostic: Diagnostic) {
        self.at(site, |checker| checker.report(diagnostic));
    }

    /// Reports what was kept back, once for each cause.
    pub fn join_row_diagnostics(&mut self) {
        let mut groups: Vec<Vec<Case>> = Vec::new();
        let mut positions = FxHashMap::<(Code, Cause), usize>::default();
        for (diagnostic, site) in std::mem::take(&mut self.in_rows) {
            let Some(row) = site.row else { continue };
            let case = self.case(diagnostic, site, row);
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

    fn case(&self, diagnostic: Diagnostic, site: Site<'a>, row: RowId) -> Case<'a> {
        let table = &self.reading(row).table;
        let in_table = diagnostic.span().filter(|span| span.file == table.file);
        let whole_row = Position { record: self.model.rows[row].records[0], column: None };
        let Position { record, column } =
            in_table.and_then(|span| table.locate(span)).unwrap_or(whole_row);
        // The cells that a short row lacks all have one place, so only their reader tells the column.
        let reader = reader_of(&diagnostic).and_then(|span| self.reading(row).use_at(span));
        let column = reader.map(|used| used.column).or(column);
        Case { diagnostic, site, row, record, column }
    }

    fn cause(&self, case: &Case) -> Cause<'a> {
        let table = &self.reading(case.row).table;
        match case.column {
            Some(column) => Cause::Column(table.file, table.heading(column)),
            // A row that is there twice sets all its attributes again.
            None if case.diagnostic.code == Code::AttributeSetTwice => {
                Cause::Statement(Some(case.site.statement.span))
            }
            None => Cause::Statement(case.diagnostic.span()),
        }
    }

    fn joined(&self, mut cases: Vec<Case>) -> Diagnostic {
        // Copies and other statements meet the same fault again.
        cases.sort_by_key(|case| (case.record, case.diagnostic.span()));
        cases.dedup_by_key(|case| (case.record, case.diagnostic.span()));
        let first = &cases[0];
        let rows = self.model.loops[self.model.rows[first.row].of].rows.len();
        let says_the_same = |case: &Case| case.diagnostic.message == first.diagnostic.message;
        let has_cell = first.diagnostic.labels.iter().any(|label| self.is_cell(label.span));
        if !has_cell && cases.len() >= rows && cases.iter().all(says_the_same) {
            // The statement is wrong whatever the row.
            return first.diagnostic.clone();
        }
        let joined = self.with_others(self.placed(first), first, &cases[1..]);
        if joined.code == Code::NotANumber && cases.len() >= rows.max(2) {
            return joined.note("no row has a number there; texts need `attribute name: text;`");
        }
        joined
    }

    /// A case's diagnostic, with its row and its statement.
    fn placed(&self, case: &Case) -> Diagnostic {
        let reading = self.reading(case.row);
        let table = &reading.table;
        let number = table.row_number(case.record);
        let mut diagnostic = case.diagnostic.clone();
        let Some(column) = case.column else {
            let file = &self.program.sources[table.file].name;
            diagnostic.message += &format!(" (for row {number} of `{file}`)");
            let row = table.record_span(case.record);
            if diagnostic.labels.iter().any(|label| label.span.touches(row)) {
                return diagnostic;
            }
            return diagnostic.label(row, "for this row");
        };
        diagnostic.message += &format!(" (row {number}, column `{}`)", table.heading(column));
        if reader_of(&diagnostic).is_some() {
            return diagnostic;
        }
        let statement = case.site.statement.span;
        let reader = reading.uses_in(statement).iter().find(|used| used.column == column);
        diagnostic.label(reader.map_or(statement, |used| used.span), READ_HERE)
    }

    fn with_others(&self, diagnostic: Diagnostic, first: &Case, others: &[Case]) -> Diagnostic {
        let cells = others.iter().filter(|case| case.column.is_some()).take(MOST_MARKED);
        let marks = cells.filter_map(|case| case.diagnostic.span());
        let diagnostic = diagnostic.repeated_at(marks);
        let mut seen = FxHashSet::from_iter([first.record]);
        let further = others.iter().filter(|case| seen.insert(case.record));
        let numbers = Vec::from_iter(
            further.map(|case| self.reading(case.row).table.row_number(case.record)),
        );
        match numbers[..] {
            [] => diagnostic,
            [only] => diagnostic.note(format!("likewise in row {only}")),
            _ => {
                let count = counted(numbers.len(), "more row");
                diagnostic.note(format!("likewise in {count}: {}", abridged(numbers, MOST_NAMED)))
            }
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

/// The `row.Column` that an error about an empty cell names as its second place.
fn reader_of(diagnostic: &Diagnostic) -> Option<Span> {
    diagnostic.labels.get(1).filter(|_| diagnostic.code == Code::EmptyCell).map(|label| label.span)
}
