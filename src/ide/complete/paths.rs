//! Completion of the path in an import or a `for`.

use std::path::Path;

use super::tables::string_item;
use super::{Completion, Completions};
use crate::ide::context::Context;
use crate::ide::{Analysis, Category};
use crate::source::{self, Disk, Files, TablePath};
use crate::syntax::token::Kind;

/// The endings that CSV tables are usually saved with.
pub const TABLE_ENDINGS: [&str; 3] = ["csv", "tsv", "txt"];

impl Analysis {
    /// The folders, and the models, the tables or the sheets, that can come next in a string that is a path.
    pub(super) fn complete_path(&self, context: &Context) -> Option<Completions> {
        let is_wanted = match context.kinds()[..] {
            [Kind::Import] => source::is_model,
            [Kind::For, _, Kind::In] => may_be_table,
            _ => return None,
        };
        let typed = &self.text()[context.word.clone()];
        if let TablePath { file, part: Some(part) } = self.table_path(typed) {
            let workbook = self.imported().workbook(&self.path_at(&format!("\"{file}\""))?).ok()?;
            return Some(Completions {
                word: self.to_closing_quote(context.word.end - part.len()..context.word.end, &[]),
                items: workbook
                    .part_names()
                    .iter()
                    .filter_map(|it| string_item(it, Category::File))
                    .collect(),
                is_cut: false,
            });
        }
        let typed_folder = &typed[..typed.rfind('/').map_or(0, |slash| slash + 1)];
        let own = self.sources().root().identity()?;
        let mut entries = Disk.entries(&self.path_at(&format!("\"{typed_folder}\""))?);
        entries.retain(|path| {
            (Disk.is_folder(path) || is_wanted(path)) && source::identity(path) != own
        });
        let name = context.word.start + typed_folder.len()..context.word.end;
        Some(Completions {
            word: self.to_closing_quote(name, &['/', ';']),
            items: entries.iter().filter_map(|path| item(path)).collect(),
            is_cut: false,
        })
    }
}

fn may_be_table(path: &Path) -> bool {
    source::has_extension(path, &TABLE_ENDINGS) || source::is_workbook(path)
}

fn item(path: &Path) -> Option<Completion> {
    // Excel keeps a file that starts with `~$` beside each open workbook.
    let name =
        path.file_name()?.to_str().filter(|it| !it.starts_with('.') && !it.starts_with("~$"))?;
    if Disk.is_folder(path) {
        string_item(&format!("{name}/"), Category::Folder)
    } else {
        string_item(name, Category::File)
    }
}
