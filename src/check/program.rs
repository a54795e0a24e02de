//! The parsed files of one model, and its tables.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Alternative;
use super::loops::Unrolled;
use super::size::Size;
use crate::diagnostic::Diagnostic;
use crate::ids::IndexVec;
use crate::model::Reading;
use crate::source::{self, Content, FileId, Files, Overlay, Source, Sources, Span, is_workbook};
use crate::syntax::tree::{Names, StatementKind, Tree};
use crate::syntax::{Eraser, Parsed, parse_in_halves, reparse};

/// The bytes from which a second core saves more time than it takes to start.
const LONG_FILE: usize = 64 << 10;

/// The files of one model; its own is the first.
#[derive(Debug, Default)]
pub struct Program {
    pub sources: Sources,
    pub files: IndexVec<FileId, File>,
    /// The texts that hold what the command line adds, one statement each.
    pub requested: Vec<FileId>,
    /// The requested values that are tried one at a time, and are else not in force.
    pub alternatives: Vec<Alternative>,
    /// The `set`s and the objective among the others, as statements.
    pub(super) overrides: Vec<String>,
    /// Every path that an import or a `for` names, and what was found there.
    pub imports: BTreeMap<PathBuf, Import>,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// The rounds of its loops, once it is checked.
    pub(super) unrolled: Unrolled,
}

/// What the path of an import or a table led to when it was read.
#[derive(Debug, PartialEq)]
pub struct Import {
    pub identity: PathBuf,
    /// `None` if the file could not be read.
    pub content: Option<Content>,
}

/// One parsed file, however many copies are made of it.
#[derive(Debug, Default)]
pub struct File {
    pub tree: Tree,
    /// The file that each import names, by the place of its path.
    pub imports: HashMap<Span, FileId>,
    /// The file or the sheet that each `for` names, by the place of its path, even if that is no good as a table.
    pub tables: HashMap<Span, FileId>,
    /// The table that each `for` reads, by the place of its path.
    pub readings: HashMap<Span, Arc<Reading>>,
    /// Whether it is a table, whose tree is empty.
    pub is_table: bool,
    /// The files whose declarations it sees: itself, and its plain imports with theirs.
    pub sees: BTreeSet<FileId>,
    /// Whether it may see declarations that could not be read.
    pub incomplete: bool,
    /// The longest chain of imports that starts here.
    pub(super) depth: usize,
    /// What the file and its copies add to a namespace.
    pub(super) size: Size,
}

impl Program {
    /// Keeps only what [`Self::reload`] can use again.
    pub fn into_parsed(mut self) -> Parsed {
        let tree = std::mem::take(&mut self.files[FileId::ROOT].tree);
        Parsed { text: self.sources.root().text.clone(), tree }
    }

    /// A program that stands for a file which could not be looked into, with the reason.
    pub fn unread(root: Source, error: Diagnostic) -> Self {
        let tree = Tree { truncated: true, ..Tree::default() };
        let file = File { tree, sees: [FileId::ROOT].into(), incomplete: true, ..File::default() };
        Self {
            sources: root.into(),
            files: vec![file].into(),
            diagnostics: vec![error],
            ..Self::default()
        }
    }

    /// The imported files and the tables as they were read, so that it can be loaded again with the same texts.
    pub fn imported(&self) -> Overlay {
        let imports = self.imports.values();
        imports
            .filter_map(|import| Some((import.identity.clone(), import.content.clone()?)))
            .collect()
    }

    /// Whether it imports a file or reads it as a table, at any depth.
    pub fn depends_on(&self, identity: &Path) -> bool {
        self.imports.values().any(|import| import.identity == identity)
    }

    /// Whether each import still leads to the same content. It reads them all again, since a time
    /// stamp can miss a quick change.
    pub fn is_current(&self, files: &dyn Files) -> bool {
        self.imports.iter().all(|(path, then)| {
            let identity = files.identity(path);
            let content = if is_workbook(path) {
                files.workbook(path).ok().map(Content::Workbook)
            } else {
                files.read(path).ok().map(|decoded| Content::Text(decoded.text))
            };
            *then == Import { identity, content }
        })
    }

    /// Parses a file, and keeps it under the next id.
    pub(super) fn add(&mut self, source: Source, earlier: Option<Parsed>) -> FileId {
        let file = self.sources.add(source);
        let source = &self.sources[file];
        // An editor's text has not been through the limit on reading.
        let (tree, diagnostics) = match source::ensure_size(&source.name, source.text.len()) {
            Ok(()) => match earlier {
                Some(earlier) => reparse(file, &source.text, earlier),
                None => parse_in_halves(file, &source.text, LONG_FILE),
            },
            Err(error) => (
                Tree { truncated: true, ..Tree::default() },
                vec![error.label(Span::new(file, 0..0), "")],
            ),
        };
        self.diagnostics.extend(diagnostics.into_iter().chain(source.encoding_warning(file)));
        let nodes = tree.statements.iter().map(|statement| statement.kind.node_count());
        let size = Size { nodes: nodes.sum(), bytes: source.text.len(), ..Size::default() };
        self.files.push(File {
            incomplete: tree.truncated,
            tree,
            sees: [file].into(),
            size,
            ..File::default()
        });
        file
    }

    /// Whether a span is in a table, and not in a model's file.
    pub fn is_cell(&self, span: Span) -> bool {
        self.files[span.file].is_table
    }

    /// Whether a mark at a span is a pattern, so that it marks other nodes too.
    pub fn is_pattern_at(&self, mark: Span) -> bool {
        let tree = &self.files[mark.file].tree;
        let Some(StatementKind::Mark { nodes, .. }) = tree.innermost(mark).map(|it| &it.kind)
        else {
            return false;
        };
        let marked = nodes.iter().find(|names| names.span() == mark).map(Names::undated);
        matches!(marked, Some(Names::Path(path)) if tree.is_pattern(path))
    }

    /// The means to take text out of one of the files.
    pub fn eraser(&self, file: FileId) -> Eraser<'_> {
        Eraser { source: &self.sources[file], tree: &self.files[file].tree }
    }

    /// The size of the whole model, before its loops are written out.
    pub(super) fn size(&self) -> Size {
        self.size_of(&self.files[FileId::ROOT].sees)
    }

    /// What some files add to a namespace.
    pub(super) fn size_of(&self, files: &BTreeSet<FileId>) -> Size {
        files.iter().map(|&file| self.files[file].size).fold(Size::default(), Size::plus)
    }
}
