//! A cell where one value is needed: a name, a text or a number.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::READ_HERE;
use crate::check::place::Place;
use crate::check::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{CellUse, InstanceId, Meaning, Reading, RowId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::tree::{ExprId, ExprKind, Given, Path};
use crate::table::{Cell, ColumnId, Position, fold};
use crate::words::{clipped, single_spaced};

/// A `row.Column`, for one row.
#[derive(Clone, Copy)]
pub struct RowCell {
    pub row: RowId,
    pub used: CellUse,
}

impl<'a> Checker<'a> {
    /// Whether a span is in a table.
    pub fn is_cell(&self, span: Span) -> bool {
        self.program.is_cell(span)
    }

    pub fn reading(&self, row: RowId) -> &'a Reading {
        self.readings[self.model.rows[row].of]
    }

    /// The cell that a path starts with, if it does.
    pub fn cell_at(&self, row: Option<RowId>, path: &Path) -> Option<RowCell> {
        let row = row?;
        Some(RowCell { row, used: self.reading(row).use_at(path.0[0])? })
    }

    /// The cell that an expression is, with nothing after it.
    pub fn as_cell(&self, place: Place, id: ExprId) -> Option<RowCell> {
        place.row?;
        match &self.tree(place.instance).ungrouped(id).kind {
            ExprKind::Path(path) if path.0.len() == 2 => self.cell_at(place.row, path),
            _ => None,
        }
    }

    /// The first argument of `default`, which must be a cell.
    pub fn cell_of_default(&mut self, place: Place, id: ExprId) -> Option<RowCell> {
        let cell = self.as_cell(place, id);
        if cell.is_none() {
            let message = "`default` takes a cell first, such as `row.Cost` in a `for`";
            self.report(Diagnostic::at(Code::WrongKind, self.expr(place, id).span, message));
        }
        cell
    }

    /// The cells of a row's column that are not empty.
    pub fn filled(&self, row: RowId, column: ColumnId) -> impl Iterator<Item = Cell<'a>> {
        let cells = self.reading(row).cells(&self.model.rows[row], column);
        cells.filter(|cell| !cell.text.is_empty())
    }

    /// The first cell of a row's column that is not empty, or else its first.
    pub fn first_cell(&self, row: RowId, column: ColumnId) -> Cell<'a> {
        let empty = || self.reading(row).cells(&self.model.rows[row], column).next();
        self.filled(row, column).next().or_else(empty).expect("a row has a cell in each column")
    }

    /// Whether a row has nothing in a column.
    pub fn is_empty(&self, cell: RowCell) -> bool {
        self.filled(cell.row, cell.used.column).next().is_none()
    }

    /// Whether a path starts with an empty cell, in a place where that does not matter.
    pub fn is_passed_over(&self, place: Place, path: &Path) -> bool {
        place.is_moot && self.cell_at(place.row, path).is_some_and(|cell| self.is_empty(cell))
    }

    /// The text of a row's column, which may be empty. Its cells that are not must agree.
    pub fn one_cell(&mut self, row: RowId, used: CellUse) -> Option<Cell<'a>> {
        self.agreed_cell(RowCell { row, used }, fold)
    }

    /// The first of a row's cells in a column, if all have the same `key`.
    fn agreed_cell(
        &mut self,
        RowCell { row, used }: RowCell,
        key: fn(&str) -> String,
    ) -> Option<Cell<'a>> {
        let first = self.first_cell(row, used.column);
        let differs = |other: &Cell| other.text != first.text && key(other.text) != key(first.text);
        let other = self.filled(row, used.column).skip(1).find(differs);
        if let Some(other) = other {
            self.report(disagreement(first, other));
            return None;
        }
        Some(first)
    }

    /// The exact number in a row's column. Where it is moot, any number stands in for a bad one.
    pub fn number_in_cell(&mut self, place: Place, cell: RowCell) -> Option<Number> {
        match self.read_number(cell) {
            Ok(number) => {
                if !place.is_moot {
                    let first = self.first_cell(cell.row, cell.used.column);
                    self.diagnostics
                        .extend(self.reading(cell.row).table.doubt(cell.used.column, first));
                }
                Some(number)
            }
            Err(_) if place.is_moot => Some(Number::ONE),
            Err(error) => {
                self.report(error);
                None
            }
        }
    }

    fn read_number(&self, RowCell { row, used }: RowCell) -> Result<Number, Diagnostic> {
        let table = &self.reading(row).table;
        let mut cells = self.filled(row, used.column);
        let Some(first) = cells.next() else {
            let cell = self.text(used.span);
            let title = format!("fill it in, or say what it stands for: `default({cell}, ...)`");
            return Err(self.empty_cell(RowCell { row, used }, "a number").help(title));
        };
        let number = table.number(used.column, first)?;
        for other in cells {
            if table.number(used.column, other)? != number {
                return Err(disagreement(first, other));
            }
        }
        Ok(number)
    }

    /// The error for an empty cell, in a place that needs what `wanted` says.
    pub fn empty_cell(&self, cell: RowCell, wanted: &str) -> Diagnostic {
        let span = self.first_cell(cell.row, cell.used.column).span;
        Diagnostic::at(Code::EmptyCell, span, format!("this cell is empty, but {wanted} is needed"))
            .label(cell.used.span, READ_HERE)
    }

    /// Where the name of a declaration stands: in the statement, or in a cell.
    pub fn declared_name(&mut self, site: Site, name: &Given) -> Option<Span> {
        let path = match name {
            Given::Written(span) => return Some(*span),
            Given::Cell(path) => path,
        };
        let cell = self.filled_cell(self.cell_at(site.row, path)?)?;
        if cell.text.contains(|c: char| c == '`' || c.is_control() || is_line_end(c)) {
            let message = "a name cannot hold a backtick, a tab or a line break";
            self.report(Diagnostic::at(Code::BadLiteral, cell.span, message));
            self.doubts.any_name = true;
            return None;
        }
        Some(cell.span)
    }

    /// `None` for an empty cell too.
    pub fn title_in_cell(&mut self, site: Site, path: &Path) -> Option<Box<str>> {
        let RowCell { row, used } = self.cell_at(site.row, path)?;
        let title = self.one_cell(row, used)?.with_plain_line_ends();
        (!title.is_empty()).then(|| title.into())
    }

    /// The one name in a row's column. Unlike texts, names that differ in case do not agree.
    pub fn filled_cell(&mut self, cell: RowCell) -> Option<Cell<'a>> {
        if self.is_empty(cell) {
            self.report(self.empty_cell(cell, "a name"));
            return None;
        }
        self.agreed_cell(cell, spelling::normal)
    }

    /// A path with the name in its cell in place of that cell, if it starts with one.
    pub fn one_name<'p>(&mut self, place: Place, path: &'p Path) -> Option<Cow<'p, Path>> {
        self.ensure_names_allowed(place, path.span())?;
        let Some(cell) = self.cell_at(place.row, path) else { return Some(Cow::Borrowed(path)) };
        let cell = self.filled_cell(cell)?;
        let cell = self.without_quotes(place.instance, cell);
        let mut named = self.path_in_cell(place.instance, cell);
        named.0.extend_from_slice(&path.0[2..]);
        Some(Cow::Owned(named))
    }

    /// A declared name if there is one, and else a path through copies, as far as they go.
    pub fn path_in_cell(&self, viewer: InstanceId, mut rest: Cell) -> Path {
        let mut names = SmallVec::new();
        let mut namespace = self.model.instances[viewer].namespace;
        while let Some(dot) = spelling::find_unquoted(rest.text, '.')
            && self.lookup(viewer, namespace, &self.name(rest.span)).is_none()
            && let head = rest.part(0..dot).span
            && let Some(alias) = self.lookup(viewer, namespace, &self.name(head))
            && let Meaning::Alias(copy) = self.model.symbols[alias].meaning
        {
            names.push(head);
            namespace = copy;
            rest = rest.part(dot + 1..rest.text.len());
        }
        names.push(rest.span);
        Path(names)
    }

    /// The name that a piece of a cell stands for.
    pub fn name_in_cell(&self, span: Span) -> Cow<'a, str> {
        let written = self.text(span).trim_matches('`');
        if written.contains('"') && self.has_doubled_quotes(span) {
            return spelling::normal(&written.replace("\"\"", "\"")).into();
        }
        if written.is_ascii() { written.into() } else { spelling::normal(written).into() }
    }

    /// Whether a span is in a cell that is longer in the file than as a text.
    fn has_doubled_quotes(&self, span: Span) -> bool {
        let tables = self.readings.iter().map(|reading| &reading.table);
        tables.filter(|table| table.file == span.file).any(|table| {
            let Some(Position { record, column: Some(column) }) = table.locate(span) else {
                return false;
            };
            let mut cells = table.cells(record, column);
            cells.any(|cell| cell.span.touches(span) && cell.text.len() < cell.span.range().len())
        })
    }
}

fn is_line_end(c: char) -> bool {
    matches!(c, '\u{2028}' | '\u{2029}')
}

fn disagreement(first: Cell, other: Cell) -> Diagnostic {
    let [one, another] = [first, other].map(|cell| clipped(&single_spaced(cell.text), 40));
    let message = format!("one value is needed, but there are `{one}` and `{another}`");
    Diagnostic::at(Code::CellsDisagree, other.span, message)
        .label(first.span, "the first value")
        .note("rows that `by` joins, and columns with the same header, give several cells")
}
