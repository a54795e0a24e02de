//! Completion from a model's data: the columns of a table, and the texts that are in use.

use super::items::plain;
use super::{Completion, Completions, MOST_NAMES};
use crate::ide::context::{Context, OpenIndices};
use crate::ide::{Analysis, Category, distinct_texts};
use crate::source::{Disk, FileId, Files, Source, Span, TablePath, is_workbook};
use crate::syntax::characters::is_unsafe;
use crate::syntax::spelling;
use crate::syntax::token::Kind;
use crate::table::{self, OtherColumns, Table, Wanted};

impl Analysis {
    /// It is read here, since the check has not read it if the `for` is half typed.
    fn table_at(&self, context: &Context, path: Span) -> Option<Source> {
        let written = spelling::string(context.written(path));
        let TablePath { file, part } = self.table_path(&written);
        let path = self.path_at(&spelling::quoted(file))?;
        if is_workbook(&path) {
            let sheet = self.imported().workbook(&path).ok()?.sheet("", part).ok()?;
            return Some(Source::of_sheet("", path, sheet));
        }
        let text = self.imported().read(&path).ok()?;
        Some(Source::new("", Some(path), text))
    }

    /// What is typed as the path of a table, taken apart.
    pub(super) fn table_path<'w>(&self, typed: &'w str) -> TablePath<'w> {
        TablePath::new(typed, |it| {
            self.path_at(&spelling::quoted(it)).is_some_and(|path| Disk.is_file(&path))
        })
    }

    /// The headings of the table that a string names.
    pub(super) fn columns(&self, context: &Context, path: Option<Span>) -> Vec<Completion> {
        let Some(source) = path.and_then(|path| self.table_at(context, path)) else {
            return Vec::new();
        };
        let mut headings = table::headings(&source);
        headings.retain(|heading| !heading.contains(is_unsafe));
        let item = |heading: &String| Completion {
            detail: Some("column".into()),
            ..plain(&spelling::written(heading), Category::Column)
        };
        headings.iter().map(item).collect()
    }

    /// The texts that a column or a text attribute has, in a string that is compared with it or sets it.
    pub(super) fn complete_text(&self, context: &Context) -> Option<Completions> {
        let kinds = context.kinds();
        if let Some(items) = self.texts_as_index(context) {
            return Some(Completions {
                word: self.to_closing_quote(context.word.clone(), &[';']),
                items,
                is_cut: false,
            });
        }
        let [.., Kind::Name, Kind::Equal | Kind::Unequal | Kind::Assign] = kinds[..] else {
            return None;
        };
        let name = context.tokens[kinds.len() - 2].span;
        let mut texts = match cell_owner(context, kinds.len() - 2) {
            Some(path) => self.texts_in_column(context, path, name)?,
            None => {
                let mended = self.mended(context);
                mended.as_ref().unwrap_or(self).texts_of_attribute(&context.name(name))
            }
        };
        let is_cut = texts.len() > MOST_NAMES;
        if is_cut {
            let typed = self.text()[context.word.clone()].to_lowercase();
            texts.retain(|text| text.to_lowercase().contains(&typed));
            texts.truncate(MOST_NAMES);
        }
        let items = texts.iter().filter_map(|text| string_item(text, Category::String));
        let word = self.to_closing_quote(context.word.clone(), &[';']);
        Some(Completions { word, items: items.collect(), is_cut })
    }

    /// The headings or the indices that a string in brackets could be.
    fn texts_as_index(&self, context: &Context) -> Option<Vec<Completion>> {
        let open = context.indices()?;
        let texts = match context.table_of(open.name) {
            Some(path) => table::headings(&self.table_at(context, path)?),
            None => self.mended(context).as_ref().unwrap_or(self).indices_of(context, &open),
        };
        Some(
            texts
                .iter()
                .take(MOST_NAMES)
                .filter_map(|text| string_item(text, Category::String))
                .collect(),
        )
    }

    /// The texts that the members of a family have where the cursor is, in any copy.
    pub(super) fn indices_of(&self, context: &Context, open: &OpenIndices) -> Vec<String> {
        let model = self.model();
        let name = context.name(open.name);
        let family = model.families.iter().find(|it| *it.name == *name && open.position < it.arity);
        let texts = family.map(|family| family.texts_at(open.position)).unwrap_or_default();
        texts.into_iter().map(|text| model.texts[text].spelling.to_string()).collect()
    }

    fn texts_in_column(&self, context: &Context, path: Span, name: Span) -> Option<Vec<String>> {
        let source = self.table_at(context, path)?;
        let wanted = [Wanted { name: context.name(name).into(), span: name }];
        let table =
            Table::read(FileId::ROOT, &source, path, &wanted, OtherColumns::Dropped).ok()?;
        let column = table.columns().next()?;
        let cells = table.records().flat_map(|record| table.cells(record, column));
        Some(distinct_texts(cells.map(|cell| cell.text)).into_iter().map(String::from).collect())
    }

    fn texts_of_attribute(&self, name: &str) -> Vec<String> {
        let model = self.model();
        let texts = model.nodes.indices().map(|node| &*model.text_of(node, name).spelling);
        distinct_texts(texts).into_iter().map(String::from).collect()
    }
}

/// The table's path, if the name at a position among the tokens is the column of a `row.Column`.
fn cell_owner(context: &Context, column: usize) -> Option<Span> {
    let [before @ .., row, dot] = &context.tokens[..column] else { return None };
    let is_cell =
        dot.kind == Kind::Dot && before.last().is_none_or(|token| token.kind != Kind::Dot);
    context.table_of(row.span).filter(|_| is_cell)
}

/// A text as it is written between quotes, unless it could not be read there.
pub fn string_item(text: &str, category: Category) -> Option<Completion> {
    let quoted = spelling::quoted(text);
    let written = &quoted[1..quoted.len() - 1];
    (!written.contains(is_unsafe)).then(|| plain(written, category))
}
