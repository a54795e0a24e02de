//! The document's own `for`s: their tables, and the places of their rows' names and their columns.

use std::path::{Path, PathBuf};

use super::Analysis;
use super::names::Target;
use crate::model::Loop;
use crate::source::{self, FileId, Span};
use crate::syntax::token::{Kind, Token};
use crate::syntax::tree::{For, StatementKind};
use crate::syntax::{Lexer, spelling};

/// A `for` as it is written, whether or not its table could be read.
#[derive(Clone, Copy)]
pub(super) struct WrittenLoop<'t> {
    pub span: Span,
    pub each: &'t For,
}

/// A `row.Column`, or a bare column after `by`.
pub(super) struct WrittenCell {
    pub row: Option<Span>,
    pub column: Span,
}

impl Analysis {
    /// In order of place.
    pub(super) fn written_loops(&self) -> impl Iterator<Item = WrittenLoop<'_>> {
        self.tree(FileId::ROOT).statements.iter().filter_map(|statement| match &statement.kind {
            StatementKind::For(each) => Some(WrittenLoop { span: statement.span, each }),
            _ => None,
        })
    }

    /// The rows of a `for`, unless its table could not be read.
    pub(super) fn checked_loop(&self, written: WrittenLoop) -> Option<&Loop> {
        self.model().loops.iter().find(|checked| checked.span == written.span)
    }

    /// Whether a span is in a table.
    pub(super) fn is_cell(&self, span: Span) -> bool {
        self.checked.program.is_cell(span)
    }

    /// Where a string of the document leads.
    pub(super) fn path_at(&self, string: &str) -> Option<PathBuf> {
        let folder = self.sources().root().path.as_deref().and_then(Path::parent)?;
        Some(source::tidy(&folder.join(spelling::string(string))))
    }

    /// The file that a `for` names, even if it is no good as a table.
    pub(super) fn table_of(&self, written: WrittenLoop) -> Option<FileId> {
        let wanted = source::identity(&self.path_at(self.sources().text(written.each.path))?);
        let files = &self.checked.program.files;
        let mut tables = self.sources().iter().filter(|(file, _)| files[*file].is_table);
        tables.find(|(_, table)| table.identity().as_ref() == Some(&wanted)).map(|(file, _)| file)
    }

    /// All of a `for` before its block, and the `{`.
    pub(super) fn head_of(&self, written: WrittenLoop) -> Span {
        let brace = self.tokens_of(written).find(|token| token.kind == Kind::OpenBrace);
        written.span.to(brace.map_or(written.each.path, |brace| brace.span))
    }

    /// The tokens after the table's path.
    fn tokens_of(&self, written: WrittenLoop) -> impl Iterator<Item = Token> {
        let text = &self.text()[..written.span.range().end];
        let lexer = Lexer::at(FileId::ROOT, text, written.each.path.end);
        lexer.map(|token| self.tree(FileId::ROOT).in_context(token))
    }

    /// The names in a `for` that a row of the same name would hide.
    pub(super) fn first_names(&self, written: WrittenLoop) -> Vec<Span> {
        let tokens = Vec::from_iter(self.tokens_of(written));
        let starts_path = |pair: &&[Token]| {
            pair[1].kind == Kind::Name && !matches!(pair[0].kind, Kind::Dot | Kind::By)
        };
        tokens.windows(2).filter(starts_path).map(|pair| pair[1].span).collect()
    }

    /// The cells that a `for` reads. They come from its tokens, so they need no table.
    pub(super) fn written_cells(&self, written: WrittenLoop) -> Vec<WrittenCell> {
        let name = |span: Span| spelling::name(self.sources().text(span));
        let row_name = name(written.each.row);
        let mut cells = Vec::new();
        for window in Vec::from_iter(self.tokens_of(written)).windows(4) {
            let [before, row, dot, column] = *window else { continue };
            let is_cell = before.kind != Kind::Dot
                && [row.kind, dot.kind, column.kind] == [Kind::Name, Kind::Dot, Kind::Name]
                && name(row.span) == row_name;
            if is_cell {
                cells.push(WrittenCell { row: Some(row.span), column: column.span });
            }
        }
        if let Some(&[column]) = written.each.by.as_ref().map(|by| &by.0[..]) {
            cells.push(WrittenCell { row: None, column });
        }
        cells
    }

    /// Each place of a row's name, and of a column that was found.
    pub(super) fn table_names(&self) -> Vec<(Span, Target)> {
        let mut names = Vec::new();
        for written in self.written_loops() {
            let row = Target::Row(written.each.row);
            let reading = self.checked_loop(written).map(|checked| &checked.reading);
            names.push((written.each.row, row));
            for cell in self.written_cells(written) {
                names.extend(cell.row.map(|span| (span, row)));
                if let Some(reading) = reading
                    && let Some(used) = reading.use_at(cell.row.unwrap_or(cell.column))
                {
                    let heading = reading.table.heading_span(used.column);
                    names.push((cell.column, Target::Column(heading)));
                }
            }
        }
        names
    }
}
