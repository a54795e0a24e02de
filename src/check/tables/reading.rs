//! Finds the cells that a `for` reads, and reads those columns of its table.

use super::lists::NEEDS_NAMES;
use crate::check::Program;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{CellUse, Reading};
use crate::source::{FileId, Span};
use crate::syntax::functions::{Builtin, Function};
use crate::syntax::mentions::{Mention, Mentions, Usage};
use crate::syntax::tree::{ExprId, ExprKind, Head, Segment, Statement, Tree, span_of};
use crate::syntax::{SPACED_HEADER, spelling};
use crate::table::{OtherColumns, Table, Wanted};

/// Reads a table for the `for` that has the table's path at a span.
pub fn read(program: &Program, path: Span, table: FileId) -> Result<Reading, Vec<Diagnostic>> {
    let tree = &program.files[path.file].tree;
    let statement = tree.innermost(path).expect("a path is in its `for`");
    let head = &statement.as_for().expect("a table is named by a `for`").head;
    let reader = Reader { text: &program.sources[path.file].text, tree, head };
    let Uses { mut columns, others } = reader.uses(statement)?;
    columns.sort_by_key(|column| column.cell);
    let wanted = Vec::from_iter(
        columns.iter().map(|column| Wanted { name: reader.name(column.name), span: column.name }),
    );
    let table = Table::read(table, &program.sources[table], path, &wanted, others)?;
    let mut reading = Reading { uses: Vec::new(), by: None, naming: Vec::new(), table };
    for (written, wanted) in columns.iter().zip(&wanted) {
        let Some(column) = reading.table.column(&wanted.name) else { continue };
        reading.uses.push(CellUse { span: written.cell, column });
        reading.naming.extend(written.is_naming.then_some(column));
    }
    reading.by = head.by.as_ref().and_then(|column| reading.use_at(column[0].name));
    Ok(reading)
}

/// What a `for` reads of its table.
struct Uses {
    columns: Vec<ColumnUse>,
    others: OtherColumns,
}

/// A `row.Column` or a `row["Column"]` as it is written.
struct ColumnUse {
    cell: Span,
    name: Span,
    /// Whether it gives a declared name or an index.
    is_naming: bool,
}

struct Reader<'t> {
    text: &'t str,
    tree: &'t Tree,
    head: &'t Head,
}

impl Reader<'_> {
    fn name(&self, span: Span) -> String {
        spelling::string_or_name(&self.text[span.range()]).into()
    }

    /// Each cell that the `for` reads, or each that is written wrongly.
    fn uses(&self, statement: &Statement) -> Result<Uses, Vec<Diagnostic>> {
        let Mentions { paths, calls, .. } = Mentions::of(self.tree, statement);
        let mut found = Vec::from_iter(paths.into_iter().filter_map(|it| self.mention(it)));
        found.extend(self.head.by.as_ref().map(|by| match by.as_word() {
            Some(name) => Ok(Some(ColumnUse { cell: name, name, is_naming: true })),
            None if by.has_indices() => Err(self.not_a_cell(by)),
            None => self.cell(by),
        }));
        let mut errors = Vec::from_iter(calls.into_iter().filter_map(|call| self.not_known(call)));
        let mut uses = Uses { columns: Vec::new(), others: OtherColumns::Dropped };
        for column in found {
            match column {
                Ok(Some(column)) => uses.columns.push(column),
                Ok(None) => uses.others = OtherColumns::Kept,
                Err(error) => errors.push(error),
            }
        }
        if errors.is_empty() { Ok(uses) } else { Err(errors) }
    }

    /// `None` unless the path is a cell of this row, or stands where only a cell can.
    fn mention(
        &self,
        Mention { path, usage }: Mention,
    ) -> Option<Result<Option<ColumnUse>, Diagnostic>> {
        let is_word = matches!(path, [Segment { indices: None, .. }]);
        let is_own = self.is_row(path[0].name);
        let must_be_cell = usage == Usage::Title || usage == Usage::Declared && path.len() > 1;
        let cell = match usage {
            Usage::Setting => return None,
            Usage::Declared if is_word => return None,
            _ if is_own && must_be_cell => self.cell(path),
            _ if is_own => {
                self.cell(&path[..if path[0].indices.is_some() { 1 } else { path.len().min(2) }])
            }
            _ if must_be_cell && self.is_ours_to_refuse(path[0].name) => self.cell(path),
            _ => return None,
        };
        let is_naming = matches!(usage, Usage::Declared | Usage::Index);
        Some(cell.map(|column| column.map(|column| ColumnUse { is_naming, ..column })))
    }

    fn is_row(&self, word: Span) -> bool {
        self.name(word) == self.name(self.head.variable)
    }

    /// Whether a word is no loop's variable, and this is the innermost table around it.
    fn is_ours_to_refuse(&self, word: Span) -> bool {
        let heads = || self.tree.around(word).filter_map(Statement::as_for).map(|each| &each.head);
        let innermost = heads().filter(|head| head.domain.table().is_some()).last();
        heads().all(|head| self.name(head.variable) != self.name(word))
            && innermost.is_some_and(|head| head.variable == self.head.variable)
    }

    /// `None` for a `row[text]` whose heading differs from round to round.
    fn cell(&self, path: &[Segment]) -> Result<Option<ColumnUse>, Diagnostic> {
        let span = span_of(path);
        let row = &self.text[self.head.variable.range()];
        let written = &self.text[span.range()];
        let is_of_row = self.is_row(path[0].name);
        let found = |name| Ok(Some(ColumnUse { cell: span, name, is_naming: false }));
        let error = |message: String| Diagnostic::at(Code::WrongKind, span, message);
        match path {
            [only] if is_of_row => match *only.indices() {
                [] => Err(error(format!("`{}` is a whole row", self.name(span)))
                    .label(self.head.variable, "in this block, the name means the row")
                    .help(format!("name one of its columns, as in `{row}.Name`"))),
                [heading] if matches!(self.tree[heading].kind, ExprKind::Text) => found(self.tree[heading].span),
                [_] => Ok(None),
                _ => Err(error(format!("`{row}` is a row, so its brackets take one heading"))
                    .help(format!("join the parts of a heading with `+`, as in `{row}[team + \" \" + quarter]`"))),
            },
            [first, column] if is_of_row && first.indices.is_none() => match &column.indices {
                None => found(column.name),
                Some(_) => Err(error("a cell takes no indices".into())
                    .help(format!("use it as an index, as in `Name[{row}.{}, ...]`", &self.text[column.name.range()]))),
            },
            [Segment { indices: None, .. }] => {
                let cell = format!("{row}.{written}");
                let error = self.not_a_cell(path).help(SPACED_HEADER);
                Err(error.fix(format!("for a column of this name, write `{cell}`"), span, cell))
            }
            [other, _] if !is_of_row => Err(self.not_a_cell(path).fix(format!("the row is named `{row}`"), other.name, row)),
            _ => Err(self.not_a_cell(path).help("put a header with a dot in backticks")),
        }
    }

    fn not_a_cell(&self, path: &[Segment]) -> Diagnostic {
        let span = span_of(path);
        let written = spelling::unquoted(&self.text[span.range()]);
        Diagnostic::at(Code::WrongKind, span, format!("`{written}` is not a cell"))
    }

    /// The error for a call that stands for names, unless it is `known` of a cell.
    fn not_known(&self, call: ExprId) -> Option<Diagnostic> {
        let expr = &self.tree[call];
        if let ExprKind::Call(function, arguments) = &expr.kind
            && Function::named(&self.name(*function)).is_some_and(|it| it.builtin == Builtin::Known)
            && let [argument] = arguments[..]
            && let ExprKind::Path(path) = &self.tree.ungrouped(argument).kind
            && (self.cell(path).is_ok()
                || path.has_indices()
                || !self.is_row(path[0].name) && !self.is_ours_to_refuse(path[0].name))
        {
            return None;
        }
        let message = NEEDS_NAMES;
        Some(Diagnostic::at(Code::WrongKind, expr.span, message))
    }
}
