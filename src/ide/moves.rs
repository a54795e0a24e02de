//! Keeps the paths of imports and tables right when files and folders are renamed or moved.

use std::path::{Path, PathBuf};

use super::workspace::{Workspace, imported_models};
use crate::diagnostic::Edit;
use crate::source::{Disk, FileId, Files, Source, Span, TablePath, identity, shown, tidy};
use crate::syntax::tree::{StatementKind, nested};
use crate::syntax::{parse, spelling};

/// A file or a folder that is about to get another path.
pub struct Move {
    pub from: PathBuf,
    pub to: PathBuf,
}

/// A file as it is before the moves, and the changes to its paths.
pub struct Redirected {
    pub source: Source,
    pub edits: Vec<Edit>,
}

impl Workspace {
    /// The paths to what moves, and those in what moves, as they will have to be.
    pub fn redirect_imports(&self, moves: &[Move]) -> Vec<Redirected> {
        let imported = self.importers().flat_map(|program| imported_models(&program));
        let files = self.sources(imported.collect()).map(|source| {
            let edits = paths_in(&source).filter_map(|span| redirect(&source, span, moves));
            Redirected { edits: edits.collect(), source }
        });
        files.filter(|file| !file.edits.is_empty()).collect()
    }
}

fn paths_in(source: &Source) -> impl Iterator<Item = Span> {
    let (tree, _) = parse(FileId::ROOT, &source.text);
    let paths = nested(&tree.statements).filter_map(|statement| match &statement.kind {
        StatementKind::Import { path, .. } => Some(*path),
        StatementKind::For(each) => each.head.domain.table(),
        _ => None,
    });
    Vec::from_iter(paths).into_iter()
}

/// The edit to one path, unless it will still lead to its file.
fn redirect(source: &Source, span: Span, moves: &[Move]) -> Option<Edit> {
    let whole = spelling::string(&source.text[span.range()]);
    let importer = source.path.as_deref()?;
    let TablePath { file, part } =
        TablePath::new(&whole, |it| Disk.is_file(&importer.with_file_name(it)));
    let written = PathBuf::from(file);
    let target = after(moves, &tidy(&importer.parent()?.join(&written)));
    let importer = after(moves, importer);
    let folder = importer.parent()?;
    let leads_there = |path: &PathBuf| identity(&folder.join(path)) == identity(&target);
    if leads_there(&written) {
        return None;
    }
    // Under a link, `..` leads up from the real folder.
    let relative = pathdiff::diff_paths(&target, folder)
        .filter(leads_there)
        .or_else(|| pathdiff::diff_paths(identity(&target), identity(folder)));
    let path = relative.filter(|_| written.is_relative()).unwrap_or(target);
    let is_text = path.to_str().is_some();
    let moved = TablePath { file: &shown(&path), part }.to_string();
    is_text.then(|| Edit { span, text: spelling::quoted(&moved) })
}

/// Where a file will be once the moves are made.
fn after(moves: &[Move], file: &Path) -> PathBuf {
    let spellings = [file.to_owned(), entry(file)];
    for spelling in &spellings {
        for part in spelling.ancestors() {
            let Some(moved) = moves.iter().find(|moved| entry(&moved.from) == entry(part)) else {
                continue;
            };
            let inside = spelling.components().skip(part.components().count());
            return moved.to.components().chain(inside).collect();
        }
    }
    file.into()
}

/// A path in its real folder. Unlike an identity, it tells a link from the file that it links to.
fn entry(path: &Path) -> PathBuf {
    match path.parent().zip(path.file_name()) {
        Some((folder, name)) => identity(folder).join(name),
        None => path.into(),
    }
}
