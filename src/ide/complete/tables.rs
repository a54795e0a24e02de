//! Completion from a model's data: the columns of a table, and the texts that are in use.

use super::items::plain;
use super::{Completion, Completions, MOST_NAMES};
use crate::ide::context::{Context, Head};
use crate::ide::{Analysis, Category, distinct_texts};
use crate::source::{FileId, Files, Source, Span};
use crate::syntax::characters::is_unsafe;
use crate::syntax::spelling;
use crate::syntax::token::Kind;
use crate::table::{self, Table, Wanted};

impl Analysis {
    /// It is read here, since the check has not read it if the `for` is half typed.
    fn table_at(&self, context: &Context, head: Head) -> Option<Source> {
        let path = self.path_at(context.written(head.path))?;
        let text = self.imported().read(&path).ok()?;
        Some(Source::new("", Some(path), text))
    }

    /// The headings of the table whose row can be named at the cursor.
    pub(super) fn columns(&self, context: &Context) -> Vec<Completion> {
        let Some(head) = context.head() else { return Vec::new() };
        let Some(source) = self.table_at(context, head) else { return Vec::new() };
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
        let [.., Kind::Name, Kind::Equal | Kind::Unequal | Kind::Assign] = kinds[..] else {
            return None;
        };
        let name = context.tokens[kinds.len() - 2].span;
        let mut texts = match cell_owner(context, kinds.len() - 2) {
            Some(head) => self.texts_in_column(context, head, name)?,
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

    fn texts_in_column(&self, context: &Context, head: Head, name: Span) -> Option<Vec<String>> {
        let source = self.table_at(context, head)?;
        let wanted = [Wanted { name: context.name(name).into(), span: name }];
        let table = Table::read(FileId::ROOT, &source, head.path, &wanted).ok()?;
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

/// The `for`, if the name at a position among the tokens is the column of a `row.Column`.
fn cell_owner(context: &Context, column: usize) -> Option<Head> {
    let head = context.head()?;
    let [before @ .., row, dot] = &context.tokens[..column] else { return None };
    let is_cell = dot.kind == Kind::Dot
        && context.name(row.span) == context.name(head.row)
        && before.last().is_none_or(|token| token.kind != Kind::Dot);
    is_cell.then_some(head)
}

/// A text as it is written between quotes, unless it could not be read there.
pub fn string_item(text: &str, category: Category) -> Option<Completion> {
    let quoted = spelling::quoted(text);
    let written = &quoted[1..quoted.len() - 1];
    (!written.contains(is_unsafe)).then(|| plain(written, category))
}
