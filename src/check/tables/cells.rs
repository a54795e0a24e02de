//! A cell where one value is needed: a name, a text or a number.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::READ_HERE;
use crate::check::Checker;
use crate::check::loops::{CellPath, Start, Variable};
use crate::check::names::NamePath;
use crate::check::place::Place;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{CellUse, InstanceId, MatrixCell, Meaning, Reading, RoundId, RowCell};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::tree::{ExprId, ExprKind, Path};
use crate::table::{Cell, ColumnId, Position, fold};
use crate::words::{abridged, clipped, single_spaced};

/// How many headings an error lists.
const MOST_HEADINGS: usize = 20;

impl<'a> Checker<'a> {
    /// Whether a span is in a table.
    pub fn is_cell(&self, span: Span) -> bool {
        self.program.is_cell(span)
    }

    /// How the `for` of a row reads its table.
    pub fn reading(&self, row: RoundId) -> &'a Reading {
        self.readings[self.model.loops[row].of].expect("a row is of a table")
    }

    /// The variable that an expression is, with nothing after it.
    pub fn as_variable(&self, place: Place, id: ExprId) -> Option<Variable<'a>> {
        place.round?;
        let ExprKind::Path(path) = &self.tree(place.instance).ungrouped(id).kind else {
            return None;
        };
        let Start { variable, rest } = self.start_of(place.round, path)?;
        rest.is_empty().then_some(variable)
    }

    /// The cell that an expression is, with nothing after it.
    pub fn as_cell(&self, place: Place, id: ExprId) -> Option<CellPath<'a>> {
        match self.as_variable(place, id)? {
            Variable::Cell(cell) => Some(cell),
            Variable::Number(_) | Variable::Text(_) => None,
        }
    }

    /// A cell whose heading is written out, so that finding it cannot fail.
    pub fn written_cell(&self, CellPath { row, first }: CellPath) -> Option<RowCell> {
        Some(RowCell { row, used: self.reading(row).use_at(first.name)? })
    }

    /// Finds a cell, which must have a value, unless the place is moot.
    pub fn cell(&mut self, place: Place, path: CellPath) -> Option<RowCell> {
        let cell = self.find_column(place, path)?;
        if place.is_moot { Some(cell) } else { self.ensure_value(cell) }
    }

    /// Fails for a cell of a sheet that holds an error, or a formula that was never computed.
    pub fn ensure_value(&mut self, cell: RowCell) -> Option<RowCell> {
        let table = &self.reading(cell.row).table;
        let fault = table
            .has_fault()
            .then(|| self.filled(cell.row, cell.used.column).find_map(|it| table.fault(it)));
        if let Some(error) = fault.flatten() {
            self.report(error.label(cell.used.span, READ_HERE));
            return None;
        }
        Some(cell)
    }

    fn find_column(&mut self, place: Place, path: CellPath) -> Option<RowCell> {
        if let Some(cell) = self.written_cell(path) {
            return Some(cell);
        }
        let CellPath { row, first } = path;
        let heading = self.index(place, *first.indices().first()?)?;
        let Some(column) = self.reading(row).table.column(&heading.text) else {
            self.report_no_column(path, &heading.text, heading.span);
            return None;
        };
        let cell = RowCell { row, used: CellUse { span: first.span(), column } };
        self.model.matrix_cells.extend(place.round.map(|round| MatrixCell { round, cell }));
        Some(cell)
    }

    fn report_no_column(&mut self, path: CellPath, heading: &str, span: Span) {
        let table = &self.reading(path.row).table;
        let file = &self.program.sources[table.file].name;
        let message = format!("`{file}` has no column `{}`", clipped(&single_spaced(heading), 60));
        let mut error = Diagnostic::at(Code::ColumnMissing, span, message);
        if self.is_cell(span) {
            error = error.label(path.first.span(), READ_HERE);
        }
        if self.suggestions.afford(table.columns().count()) {
            let headings =
                table.columns().map(|it| format!("`{}`", clipped(table.heading(it), 40)));
            error = error.note(format!("its columns are {}", abridged(headings, MOST_HEADINGS)));
            error =
                table.guess_heading(heading).into_iter().fold(error, Diagnostic::help_with_guess);
        }
        self.report(error);
    }

    /// The first argument of `default` or `has`, which must be a cell.
    pub fn cell_argument(&mut self, place: Place, function: &str, id: ExprId) -> Option<RowCell> {
        let Some(cell) = self.as_cell(place, id) else {
            let message = format!("`{function}` takes a cell first, such as `row.Cost` in a `for`");
            self.report(Diagnostic::at(Code::WrongKind, self.expr(place, id).span, message));
            return None;
        };
        self.cell(place, cell)
    }

    /// The cells of a row's column that are not empty.
    pub fn filled(&self, row: RoundId, column: ColumnId) -> impl Iterator<Item = Cell<'a>> {
        let cells = self.reading(row).cells(&self.model.loops[row], column);
        cells.filter(|cell| !cell.text.is_empty())
    }

    /// The first cell of a row's column that is not empty, or else its first.
    pub fn first_cell(&self, row: RoundId, column: ColumnId) -> Cell<'a> {
        let empty = || self.reading(row).cells(&self.model.loops[row], column).next();
        self.filled(row, column).next().or_else(empty).expect("a row has a cell in each column")
    }

    /// Whether a row has nothing in a column.
    pub fn is_empty(&self, cell: RowCell) -> bool {
        self.filled(cell.row, cell.used.column).next().is_none()
    }

    /// Whether a path starts with an empty cell, in a place where that does not matter.
    pub fn is_passed_over(&self, place: Place, path: &'a Path) -> bool {
        let cell = || match self.start_of(place.round, path)?.variable {
            Variable::Cell(cell) => self.written_cell(cell),
            Variable::Number(_) | Variable::Text(_) => None,
        };
        place.is_moot && cell().is_some_and(|cell| self.is_empty(cell))
    }

    /// The text of a row's column, which may be empty. Its cells that are not must agree.
    pub fn one_cell(&mut self, cell: RowCell) -> Option<Cell<'a>> {
        self.agreed_cell(cell, fold)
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

    /// The one name or index in a row's column. Unlike texts, those that differ in case do not agree.
    pub fn filled_cell(&mut self, cell: RowCell, wanted: &str) -> Option<Cell<'a>> {
        if self.is_empty(cell) {
            self.report(self.empty_cell(cell, wanted));
            return None;
        }
        self.agreed_cell(cell, spelling::normal)
    }

    /// A declared name if there is one, and else a path through copies, as far as they go.
    pub fn path_in_cell(&self, viewer: InstanceId, mut rest: Cell) -> NamePath<'a> {
        let mut names = SmallVec::new();
        let mut namespace = self.model.instances[viewer].namespace;
        while let Some(dot) = spelling::find_unquoted(rest.text, '.')
            && self.lookup(viewer, namespace, &self.name(rest.span)).is_none()
            && let head = rest.part(0..dot).span
            && let Some(alias) = self.lookup(viewer, namespace, &self.name(head))
            && let Meaning::Alias(copy) = self.model.symbols[alias].meaning
        {
            names.push(self.plain_name(head));
            namespace = copy;
            rest = rest.part(dot + 1..rest.text.len());
        }
        names.push(self.plain_name(rest.span));
        NamePath(names)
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
        let tables = self.readings.iter().flatten().map(|reading| &reading.table);
        tables.filter(|table| table.file == span.file).any(|table| {
            let Some(Position { record, column: Some(column) }) = table.locate(span) else {
                return false;
            };
            let mut cells = table.cells(record, column);
            cells.any(|cell| cell.span.touches(span) && cell.text.len() < cell.span.range().len())
        })
    }
}

fn disagreement(first: Cell, other: Cell) -> Diagnostic {
    let [one, another] = [first, other].map(|cell| clipped(&single_spaced(cell.text), 40));
    let message = format!("one value is needed, but there are `{one}` and `{another}`");
    Diagnostic::at(Code::CellsDisagree, other.span, message)
        .label(first.span, "the first value")
        .note("rows that `by` joins, and columns with the same header, give several cells")
}
