//! Reads and parses a file and all that it imports, each once.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::{Code, Diagnostic};
use crate::ids::IndexVec;
use crate::limits;
use crate::source::{self, FileId, Files, Overlay, Source, Sources, Span};
use crate::syntax::tree::{Sense, StatementKind, Tree};
use crate::syntax::{Parsed, parse_in_halves, reparse, spelling};
use crate::words::grouped;

/// The bytes from which a second core saves more time than it takes to start.
const LONG_FILE: usize = 64 << 10;

/// The files of one model; its own is the first.
#[derive(Debug, Default)]
pub struct Program {
    pub sources: Sources,
    pub files: IndexVec<FileId, File>,
    /// The text that holds the objective from the command line.
    pub requested_objective: Option<FileId>,
    /// Every path that an import names, and what was found there.
    pub imports: BTreeMap<PathBuf, Import>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// What the path of an import led to when it was read.
#[derive(Debug, PartialEq)]
pub struct Import {
    pub identity: PathBuf,
    /// `None` if the file could not be read.
    pub text: Option<Arc<str>>,
}

/// One parsed file, however many copies are made of it.
#[derive(Debug, Default)]
pub struct File {
    pub tree: Tree,
    /// The file that each import names, by the place of its path.
    pub imports: HashMap<Span, FileId>,
    /// The files whose declarations it sees: itself, and its plain imports with theirs.
    pub sees: BTreeSet<FileId>,
    /// Whether it may see declarations that could not be read.
    pub incomplete: bool,
    /// The longest chain of imports that starts here.
    depth: usize,
    /// What the file and its copies add to a namespace.
    size: Size,
}

#[derive(Clone, Copy, Debug, Default)]
struct Size {
    nodes: usize,
    copies: usize,
    bytes: usize,
}

impl Size {
    fn plus(self, other: Self) -> Self {
        Self {
            nodes: self.nodes + other.nodes,
            copies: self.copies + other.copies,
            bytes: self.bytes + other.bytes,
        }
    }

    fn exceeded_limit(self) -> Option<String> {
        let limits = [
            (self.nodes, limits::NODES, "nodes"),
            (self.copies, limits::COPIES, "copies"),
            (self.bytes, limits::COPIED_BYTES, "bytes of text"),
        ];
        let (_, limit, what) = limits.into_iter().find(|(size, limit, _)| size > limit)?;
        Some(format!("with its copies, the model is over the limit of {} {what}", grouped(limit)))
    }
}

impl Program {
    /// Parses a model's own file and all that it imports. What goes wrong is kept for [`super::check`].
    pub fn load(root: Source, files: &dyn Files) -> Self {
        Self::reload(root, files, None)
    }

    /// The same, and quicker if given an earlier version of the model's own file.
    pub fn reload(root: Source, files: &dyn Files, earlier: Option<Parsed>) -> Self {
        let mut loader = Loader {
            program: Self::default(),
            files,
            known: HashMap::new(),
            open: Vec::new(),
            is_too_large: false,
        };
        let identity = root.path.as_deref().map(|path| files.identity(path));
        loader.load(root, identity, earlier);
        loader.program
    }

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

    /// The imported files as they were read, so that it can be loaded again with the same texts.
    pub fn imported(&self) -> Overlay {
        let imports = self.imports.values();
        imports.filter_map(|import| Some((import.identity.clone(), import.text.clone()?))).collect()
    }

    /// Whether it imports a file, at any depth.
    pub fn depends_on(&self, identity: &Path) -> bool {
        self.imports.values().any(|import| import.identity == identity)
    }

    /// Whether each import still leads to the same text. It reads them all again, since a time
    /// stamp can miss a quick change.
    pub fn is_current(&self, files: &dyn Files) -> bool {
        self.imports.iter().all(|(path, then)| {
            let identity = files.identity(path);
            let text = files.read(path).ok().map(|decoded| decoded.text);
            *then == Import { identity, text }
        })
    }

    /// Adds an objective from the command line, which replaces the model's.
    pub fn request_objective(&mut self, sense: Sense, expression: &str) {
        let text = format!("{} {expression};", sense.as_str());
        let file = self.add(Source::new("<command line>", None, text.as_str()), None);
        if let Some(second) = self.files[file].tree.statements.get(1) {
            self.diagnostics.push(Diagnostic::at(
                Code::Usage,
                second.span,
                "an objective is one expression",
            ));
        }
        self.requested_objective = Some(file);
    }

    fn add(&mut self, source: Source, earlier: Option<Parsed>) -> FileId {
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
        let size = Size { nodes: nodes.sum(), copies: 0, bytes: source.text.len() };
        self.files.push(File {
            incomplete: tree.truncated,
            tree,
            sees: [file].into(),
            size,
            ..File::default()
        });
        file
    }

    fn size_of(&self, files: &BTreeSet<FileId>) -> Size {
        files.iter().map(|&file| self.files[file].size).fold(Size::default(), Size::plus)
    }
}

struct Loader<'a> {
    program: Program,
    files: &'a dyn Files,
    known: HashMap<PathBuf, FileId>,
    /// The chain of imports being read: each file, with the path that it is at.
    open: Vec<(FileId, Span)>,
    is_too_large: bool,
}

impl Loader<'_> {
    fn load(
        &mut self,
        source: Source,
        identity: Option<PathBuf>,
        earlier: Option<Parsed>,
    ) -> FileId {
        let file = self.program.add(source, earlier);
        self.known.extend(identity.map(|identity| (identity, file)));
        for (path, is_copy) in imports_in(&self.program.files[file].tree) {
            self.open.push((file, path));
            let joined = self.find(path).and_then(|imported| self.join(path, imported, is_copy));
            self.open.pop();
            if let Err(error) = joined {
                // Each importer of a model that is too large would be too.
                let is_too_large = error.code == Code::ModelTooLarge;
                if !(is_too_large && self.is_too_large) {
                    self.program.diagnostics.push(error);
                }
                self.is_too_large |= is_too_large;
                self.program.files[file].incomplete = true;
            }
        }
        file
    }

    /// The file that an import names, read if it is new.
    fn find(&mut self, span: Span) -> Result<FileId, Diagnostic> {
        let sources = &self.program.sources;
        let folder =
            sources[span.file].path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let path = source::tidy(&folder.join(spelling::string(sources.text(span))));
        let identity = self.files.identity(&path);
        if let Some(&known) = self.known.get(&identity) {
            let text = Some(sources[known].text.clone());
            self.program.imports.insert(path, Import { identity, text });
            return match self.open.iter().position(|(open, _)| *open == known) {
                Some(start) => Err(self.cycle(start, span)),
                None => Ok(known),
            };
        }
        if self.open.len() > limits::IMPORT_DEPTH {
            return Err(too_deep(span));
        }
        let decoded = self.files.read(&path);
        let text = decoded.as_ref().ok().map(|decoded| decoded.text.clone());
        self.program.imports.insert(path.clone(), Import { identity: identity.clone(), text });
        let decoded = decoded.map_err(|error| at_import(self.files, error, &path, span))?;
        let source = Source::new(path.display().to_string(), Some(path), decoded);
        Ok(self.load(source, Some(identity), None))
    }

    /// Records an import, unless it takes the model past a limit.
    fn join(&mut self, span: Span, imported: FileId, is_copy: bool) -> Result<(), Diagnostic> {
        let program = &mut self.program;
        let importer = &program.files[span.file];
        let other = &program.files[imported];
        let depth = importer.depth.max(other.depth + 1);
        if depth > limits::IMPORT_DEPTH {
            return Err(too_deep(span));
        }
        let mut sees = importer.sees.clone();
        let mut added = Size::default();
        if is_copy {
            added = program.size_of(&other.sees);
            added.copies += 1;
        } else {
            sees.extend(&other.sees);
        }
        if let Some(message) = program.size_of(&sees).plus(added).exceeded_limit() {
            return Err(Diagnostic::at(Code::ModelTooLarge, span, message));
        }
        let incomplete = importer.incomplete || other.incomplete;
        let importer = &mut program.files[span.file];
        importer.sees = sees;
        importer.depth = depth;
        importer.incomplete = incomplete;
        importer.size = importer.size.plus(added);
        importer.imports.insert(span, imported);
        Ok(())
    }

    fn cycle(&self, start: usize, last: Span) -> Diagnostic {
        let name = &self.program.sources[self.open[start].0].name;
        let error = Diagnostic::new(Code::ImportCycle, format!("`{name}` imports itself"))
            .label(last, "this closes the circle");
        let steps = &self.open[start..self.open.len() - 1];
        let error =
            steps.iter().fold(error, |error, (_, span)| error.label(*span, "through this import"));
        error.help("move what the files share into a file of its own")
    }
}

/// The path of each import, and whether it makes a copy.
fn imports_in(tree: &Tree) -> Vec<(Span, bool)> {
    let mut imports = Vec::new();
    for statement in &tree.statements {
        if let StatementKind::Import { path, alias } = statement.kind {
            imports.push((path, alias.is_some()));
        }
    }
    imports
}

/// Puts the error of reading a file on the import that names it.
fn at_import(files: &dyn Files, error: Diagnostic, path: &Path, span: Span) -> Diagnostic {
    if error.code != Code::Unreadable {
        return error.label(span, "");
    }
    let error = Diagnostic::at(Code::ImportMissing, span, error.message);
    if path.extension().is_none() && files.is_file(&path.with_extension("cgm")) {
        return error.help("end the path with `.cgm`");
    }
    error.note("a path is relative to the importing file")
}

fn too_deep(span: Span) -> Diagnostic {
    let message = format!("imports are nested deeper than the limit of {}", limits::IMPORT_DEPTH);
    Diagnostic::at(Code::ImportsTooDeep, span, message)
}
