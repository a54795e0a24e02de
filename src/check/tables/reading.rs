//! Finds the cells that a `for` reads, and reads those columns of its table.

use crate::check::Program;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{CellUse, Reading};
use crate::source::{FileId, Span};
use crate::syntax::functions::{Builtin, Function};
use crate::syntax::tree::{
    ExprId, ExprKind, For, Given, Names, Path, Statement, StatementKind, Tree,
};
use crate::syntax::{SPACED_HEADER, spelling};
use crate::table::{Table, Wanted};

/// Everything in a `for` that may be a cell.
#[derive(Default)]
pub struct Mentions<'t> {
    /// The paths that are cells if they start with the row's name.
    pub paths: Vec<&'t Path>,
    /// The paths that stand where only a cell can.
    cells: Vec<&'t Path>,
    /// The calls that stand for names.
    calls: Vec<ExprId>,
}

impl<'t> Mentions<'t> {
    /// The paths of a `for`'s `where` and block.
    pub fn of(tree: &'t Tree, statement: &'t Statement) -> Self {
        let mut mentions = Self::default();
        for inner in statement.kind.block() {
            mentions.statement(&inner.kind);
        }
        for expr in tree.exprs_in(statement.span) {
            match &expr.kind {
                ExprKind::Path(path) => mentions.paths.push(path),
                ExprKind::Selection(selection) => {
                    mentions.paths.push(&selection.attribute);
                    mentions.paths.extend(&selection.under);
                }
                _ => {}
            }
        }
        mentions
    }

    fn statement(&mut self, kind: &'t StatementKind) {
        use StatementKind::*;
        match kind {
            Element(element) => self.given([&element.name].into_iter().chain(&element.title)),
            Refines { target, ways, .. } => {
                self.paths.push(target);
                for way in ways {
                    self.given(&way.label);
                    self.names(&way.sources);
                }
            }
            With { target, .. } => self.names([target]),
            Relation { left, right, .. } => self.names([left, right]),
            Prefer { better, worse } => self.names([better, worse]),
            Mark { nodes, .. } => self.names(nodes),
            // These hold nothing but expressions.
            Constraint(_) | Sugar(_) | Expect(_) => {}
            // These cannot stand in a `for`.
            Attribute { .. }
            | TextAttribute { .. }
            | Let { .. }
            | Set { .. }
            | Var { .. }
            | Import { .. }
            | Stages(_)
            | Scenario(_)
            | For(_)
            | Objective { .. } => {}
        }
    }

    fn given(&mut self, all: impl IntoIterator<Item = &'t Given>) {
        for given in all {
            if let Given::Cell(cell) = given {
                self.cells.push(cell);
            }
        }
    }

    fn names(&mut self, all: impl IntoIterator<Item = &'t Names>) {
        for names in all {
            match names {
                Names::Path(path) => self.paths.push(path),
                Names::Call(_, call) => self.calls.push(*call),
            }
        }
    }
}

/// Reads a table for the `for` at a position among a file's statements.
pub fn read(
    program: &Program,
    file: FileId,
    position: usize,
    table: FileId,
) -> Result<Reading, Vec<Diagnostic>> {
    let tree = &program.files[file].tree;
    let statement = &tree.statements[position];
    let StatementKind::For(each) = &statement.kind else { return Err(Vec::new()) };
    let reader = Reader { text: &program.sources[file].text, tree, each };
    let mut columns = reader.columns(statement)?;
    columns.sort_by_key(|column| column.cell);
    let wanted = Vec::from_iter(
        columns.iter().map(|column| Wanted { name: reader.name(column.name), span: column.name }),
    );
    let table = Table::read(table, &program.sources[table], each.path, &wanted)?;
    let uses = columns.iter().zip(&wanted).filter_map(|(column, wanted)| {
        Some(CellUse { span: column.cell, column: table.column(&wanted.name)? })
    });
    let mut reading = Reading { uses: uses.collect(), by: None, table };
    reading.by = each.by.as_ref().and_then(|column| reading.use_at(column.0[0]));
    Ok(reading)
}

/// A `row.Column` as it is written.
struct ColumnUse {
    cell: Span,
    name: Span,
}

struct Reader<'t> {
    text: &'t str,
    tree: &'t Tree,
    each: &'t For,
}

impl Reader<'_> {
    fn name(&self, span: Span) -> String {
        let written = &self.text[span.range()];
        // The parser has reported a header in double quotes.
        if written.starts_with('"') {
            spelling::string(written)
        } else {
            spelling::name(written).into()
        }
    }

    /// Each cell that the `for` reads, or each that is written wrongly.
    fn columns(&self, statement: &Statement) -> Result<Vec<ColumnUse>, Vec<Diagnostic>> {
        let Mentions { paths, cells, calls } = Mentions::of(self.tree, statement);
        let row = self.name(self.each.row);
        let mut found = Vec::new();
        for path in paths.into_iter().filter(|path| self.name(path.0[0]) == row) {
            found.push(self.cell(&path.0[..path.0.len().min(2)]));
        }
        found.extend(cells.into_iter().map(|cell| self.cell(&cell.0)));
        found.extend(self.each.by.as_ref().map(|by| match by.0[..] {
            [name] => Ok(ColumnUse { cell: name, name }),
            _ => self.cell(&by.0),
        }));
        let mut errors = Vec::from_iter(calls.into_iter().filter_map(|call| self.not_known(call)));
        let mut columns = Vec::new();
        for column in found {
            match column {
                Ok(column) => columns.push(column),
                Err(error) => errors.push(error),
            }
        }
        if errors.is_empty() { Ok(columns) } else { Err(errors) }
    }

    fn cell(&self, path: &[Span]) -> Result<ColumnUse, Diagnostic> {
        let span = path[0].to(path[path.len() - 1]);
        let row = &self.text[self.each.row.range()];
        let written = &self.text[span.range()];
        let is_of_row = self.name(path[0]) == self.name(self.each.row);
        let error = |message: String| Diagnostic::at(Code::WrongKind, span, message);
        let not_a_cell = || error(format!("`{}` is not a cell", spelling::unquoted(written)));
        match *path {
            [_, name] if is_of_row => Ok(ColumnUse { cell: span, name }),
            [_] if is_of_row => Err(error(format!("`{}` is a whole row", self.name(span)))
                .label(self.each.row, "in this block, the name means the row")
                .help(format!("name one of its columns, as in `{row}.Name`"))),
            [_] => {
                let cell = format!("{row}.{written}");
                let error = not_a_cell().help(SPACED_HEADER);
                Err(error.fix(format!("for a column of this name, write `{cell}`"), span, cell))
            }
            [other, _] => Err(not_a_cell().fix(format!("the row is named `{row}`"), other, row)),
            _ => Err(not_a_cell().help("put a header with a dot in backticks")),
        }
    }

    /// The error for a call that stands for names, unless it is `known(row.Column)`.
    fn not_known(&self, call: ExprId) -> Option<Diagnostic> {
        let expr = &self.tree[call];
        if let ExprKind::Call(function, arguments) = &expr.kind
            && Function::named(&self.name(*function)).is_some_and(|it| it.builtin == Builtin::Known)
            && let [argument] = arguments[..]
            && let ExprKind::Path(path) = &self.tree.ungrouped(argument).kind
            && self.cell(&path.0).is_ok()
        {
            return None;
        }
        let message = "this place needs a name, a cell, or `known` of one cell";
        Some(Diagnostic::at(Code::WrongKind, expr.span, message))
    }
}
