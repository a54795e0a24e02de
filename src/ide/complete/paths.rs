//! Completion of the path in an import.

use std::path::Path;

use super::items::plain;
use super::{Completion, Completions};
use crate::ide::context::Context;
use crate::ide::{Analysis, Category};
use crate::report::style::is_unsafe;
use crate::source::{self, FileId, Span};
use crate::syntax::spelling;
use crate::syntax::token::Kind;

impl Analysis {
    /// The models and folders that can come next, if the offset is in the path of an import.
    pub fn complete_path(&self, offset: usize) -> Option<Completions> {
        let text = self.text();
        let quote = text[..offset].rfind(['"', '\n', '\r'])?;
        let typed = text[quote..offset].strip_prefix('"')?;
        // With the quote's token cut off, a keyword just before it would count as half typed.
        let before = Context::at(&format!("{} ", &text[..quote]), quote + 1)?;
        if !before.tokens.iter().map(|token| token.kind).eq([Kind::Import]) {
            return None;
        }
        let own = self.sources().root().path.as_deref()?;
        let typed_folder = &typed[..typed.rfind('/').map_or(0, |slash| slash + 1)];
        let folder = own.parent()?.join(spelling::string(&format!("\"{typed_folder}\"")));
        let own = source::identity(own);
        let entries = source::entries_of(&folder).into_iter();
        let items =
            entries.filter(|path| source::identity(path) != own).filter_map(|path| item(&path));

        let rest_of_line = text[offset..].split(['\n', '\r']).next().unwrap_or_default();
        let rest_of_name =
            rest_of_line.find('"').filter(|&end| !rest_of_line[..end].contains(['/', ';']));
        let name = quote + 1 + typed_folder.len()..offset + rest_of_name.unwrap_or(0);
        Some(Completions {
            word: Span::new(FileId::ROOT, name),
            items: items.collect(),
            is_cut: false,
        })
    }
}

fn item(path: &Path) -> Option<Completion> {
    let name = path.file_name()?.to_str()?;
    if name.starts_with('.') || name.contains(is_unsafe) {
        return None;
    }
    let quoted = spelling::quoted(name);
    let written = &quoted[1..quoted.len() - 1];
    if path.is_dir() {
        Some(plain(&format!("{written}/"), Category::Folder))
    } else {
        source::is_model(path).then(|| plain(written, Category::File))
    }
}
