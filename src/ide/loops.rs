//! The document's own `for`s: their tables, and the places of their variables and their columns.

use std::path::{Path, PathBuf};

use super::Analysis;
use super::names::Target;
use crate::model::Loop;
use crate::source::{self, FileId, Span};
use crate::syntax::mentions::Mentions;
use crate::syntax::token::{Kind, Token};
use crate::syntax::tree::{Head, nested};
use crate::syntax::{Lexer, spelling};

/// A `for` as it is written, whether or not its table could be read.
#[derive(Clone, Copy)]
pub(super) struct WrittenLoop<'t> {
    pub span: Span,
    pub head: &'t Head,
}

/// A use of a loop's variable, with the column after it; or a bare column after `by`.
pub(super) struct VariableUse {
    pub variable: Option<Span>,
    pub column: Option<Span>,
}

impl Analysis {
    /// In order of place.
    pub(super) fn written_loops(&self) -> impl Iterator<Item = WrittenLoop<'_>> {
        let statements = nested(&self.tree(FileId::ROOT).statements);
        statements.filter_map(|it| Some(WrittenLoop { span: it.span, head: &it.as_for()?.head }))
    }

    /// The rounds of a `for`, unless its head has an error.
    pub(super) fn checked_loop(&self, written: WrittenLoop) -> Option<&Loop> {
        self.model().loops.all.iter().find(|checked| checked.span == written.span)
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
        self.checked.program.files[FileId::ROOT].tables.get(&written.head.domain.table()?).copied()
    }

    /// A place that an editor can show: for one in a workbook, the first path that names its sheet.
    pub fn showable(&self, span: Span) -> Span {
        if self.sources()[span.file].sheet.is_none() {
            return span;
        }
        let paths = self.checked.program.files.iter().flat_map(|file| &file.tables);
        paths.filter(|(_, table)| **table == span.file).map(|(&path, _)| path).min().unwrap_or(span)
    }

    /// All of a `for` before its block, and the `{`.
    pub(super) fn head_of(&self, written: WrittenLoop) -> Span {
        let brace = self.tokens_of(written).find(|token| token.kind == Kind::OpenBrace);
        written.span.to(brace.map_or(written.head.domain.span(), |brace| brace.span))
    }

    /// The tokens after the table's path, the range or the list.
    fn tokens_of(&self, written: WrittenLoop) -> impl Iterator<Item = Token> {
        let text = &self.text()[..written.span.range().end];
        let lexer = Lexer::at(FileId::ROOT, text, written.head.domain.span().end);
        lexer.map(|token| self.tree(FileId::ROOT).in_context(token))
    }

    /// The names in a `for` that a variable of the same name would hide.
    pub(super) fn first_names(&self, written: WrittenLoop) -> Vec<Span> {
        let tokens = Vec::from_iter(self.tokens_of(written));
        let starts_path = |pair: &&[Token]| {
            pair[1].kind == Kind::Name && !matches!(pair[0].kind, Kind::Dot | Kind::By)
        };
        tokens.windows(2).filter(starts_path).map(|pair| pair[1].span).collect()
    }

    /// The uses of a loop's variable. They come from its tokens, so they need no table.
    pub(super) fn variable_uses(&self, written: WrittenLoop) -> Vec<VariableUse> {
        let name = |span: Span| spelling::name(self.sources().text(span));
        let variable = name(written.head.variable);
        let is_row = written.head.domain.table().is_some();
        let tokens = Vec::from_iter(self.tokens_of(written));
        let mut uses = Vec::new();
        for (position, pair) in tokens.windows(2).enumerate() {
            let [before, word] = [pair[0], pair[1]];
            if matches!(before.kind, Kind::Dot | Kind::By)
                || word.kind != Kind::Name
                || name(word.span) != variable
            {
                continue;
            }
            let after = |ahead: usize| tokens.get(position + 1 + ahead).map(|token| token.kind);
            let column = match (after(1), after(2)) {
                (Some(Kind::Dot), Some(Kind::Name)) if is_row => Some(tokens[position + 3].span),
                (Some(Kind::OpenBracket), _) if is_row => None,
                // An attribute that is set, and a function, are not hidden.
                (Some(Kind::Assign), _) if before.kind.is_boundary() => continue,
                (Some(Kind::OpenParen), _) => continue,
                _ if is_row => continue,
                _ => None,
            };
            uses.push(VariableUse { variable: Some(word.span), column });
        }
        let by = written.head.by.as_ref().and_then(|by| by.as_word());
        uses.extend(by.map(|column| VariableUse { variable: None, column: Some(column) }));
        uses
    }

    /// Each place of a loop's variable, and of a column that was found.
    pub(super) fn loop_names(&self) -> Vec<(Span, Target)> {
        let mut names = Vec::new();
        for written in self.written_loops() {
            let target = Target::Variable(written.head.variable);
            let reading = self.checked_loop(written).and_then(|checked| checked.reading.as_ref());
            names.push((written.head.variable, target));
            for VariableUse { variable, column } in self.variable_uses(written) {
                names.extend(variable.map(|span| (span, target)));
                if let Some((reading, column)) = reading.zip(column)
                    && let Some(used) = reading.use_at(variable.unwrap_or(column))
                {
                    names.push((column, Target::Column(reading.table.heading_span(used.column))));
                }
            }
        }
        names
    }

    /// Whether the name with indices at a word stands for several: by a `*`, or by a loop's variable.
    pub(super) fn stands_for_several(&self, word: Span) -> bool {
        let tree = self.tree(word.file);
        let Some(statement) = tree.innermost(word) else { return false };
        let paths = Mentions::of(tree, statement).paths;
        let Some(segment) = paths.iter().flat_map(|it| it.path).find(|it| it.name == word) else {
            return false;
        };
        let segment = std::slice::from_ref(segment);
        let name = |span: Span| spelling::name(self.sources().text(span));
        let variables = Vec::from_iter(
            tree.around(word).filter_map(|it| Some(name(it.as_for()?.head.variable))),
        );
        let in_indices = &Mentions::in_path(tree, segment).paths[1..];
        tree.is_pattern(segment)
            || in_indices.iter().any(|it| variables.contains(&name(it.path[0].name)))
    }
}
