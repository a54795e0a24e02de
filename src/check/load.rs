//! Reads and parses a file, all that it imports, and their tables, each once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::loops::outermost_loops;
use super::paths::WrittenPath;
use super::program::{File, Import, Program};
use super::size::Size;
use super::tables;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{
    self, Content, FileId, Files, Source, Span, Workbook, has_extension, is_workbook, shown,
};
use crate::syntax::Parsed;
use crate::syntax::tree::{StatementKind, Tree, nested};

impl Program {
    /// Parses a model's own file and all that it imports. What goes wrong is kept for [`super::check`].
    pub fn load(root: Source, files: &dyn Files) -> Self {
        Self::reload(root, files, None)
    }

    /// Like [`Self::load`], and quicker if given an earlier version of the model's own file.
    pub fn reload(root: Source, files: &dyn Files, earlier: Option<Parsed>) -> Self {
        let mut loader = Loader {
            program: Self::default(),
            files,
            known: HashMap::new(),
            known_tables: HashMap::new(),
            workbooks: HashMap::new(),
            table_bytes: 0,
            open: Vec::new(),
            is_too_large: false,
        };
        let identity = root.path.as_deref().map(|path| files.identity(path));
        loader.load(root, identity, earlier);
        loader.program
    }
}

/// A way to get the file that a string names.
type Find<L> = fn(&mut L, &WrittenPath) -> Result<FileId, Diagnostic>;

struct Loader<'a> {
    program: Program,
    files: &'a dyn Files,
    known: HashMap<PathBuf, FileId>,
    /// By identity, and the name of the sheet if there is one.
    known_tables: HashMap<(PathBuf, Option<String>), FileId>,
    workbooks: HashMap<PathBuf, Arc<Workbook>>,
    /// Each `for` goes through its table again.
    table_bytes: usize,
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
            let found = self.follow(path, Self::find_model);
            let joined = found.and_then(|imported| self.join(path, imported, is_copy));
            self.open.pop();
            if let Err(error) = joined {
                self.fail(file, error);
            }
        }
        for path in tables_in(&self.program.files[file].tree, file) {
            let found = self.follow(path, Self::find_table).map_err(|error| vec![error]);
            self.program.files[file].tables.extend(found.as_ref().map(|&table| (path, table)));
            match found.and_then(|table| tables::read(&self.program, path, table)) {
                Ok(reading) => _ = self.program.files[file].readings.insert(path, reading.into()),
                Err(errors) => {
                    for error in errors {
                        self.fail(file, error);
                    }
                }
            }
        }
        file
    }

    /// Reports why a file lacks something that it names.
    fn fail(&mut self, file: FileId, error: Diagnostic) {
        // Each importer of a model that is too large would be too.
        let is_too_large = error.code == Code::ModelTooLarge;
        let is_same = |other: &&mut Diagnostic| other.message == error.message;
        let is_of_table = matches!(
            error.code,
            Code::TableMissing | Code::ColumnMissing | Code::BadTable | Code::FileTooLarge
        ) && error.span().is_some_and(|span| !self.program.is_cell(span));
        if let Some(span) = error.span().filter(|_| is_of_table)
            && let Some(first) = self.program.diagnostics.iter_mut().find(is_same)
        {
            *first = first.clone().repeated_at([span]);
        } else if !(is_too_large && self.is_too_large) {
            self.program.diagnostics.push(error);
        }
        self.is_too_large |= is_too_large;
        self.program.files[file].incomplete = true;
    }

    /// Finds the file that a string names, and says so if other systems would not.
    fn follow(&mut self, span: Span, find: Find<Self>) -> Result<FileId, Diagnostic> {
        let written = WrittenPath::at(self.files, &self.program.sources, span);
        // The lexer would have each `\` doubled, which only Windows could follow.
        if let Some(error) = written.error_of_backslashes() {
            self.program.diagnostics.retain(|other| !written.has_bad_escape(other));
            return Err(error);
        }
        let path = written.path();
        let file = find(self, &written).map_err(|error| written.with_guess(error))?;
        let warning = written.unportable(&self.program.imports[&path].identity);
        self.program.diagnostics.extend(warning);
        Ok(file)
    }

    /// Reads a file, and records what was found.
    fn read(&mut self, path: &Path, identity: &Path) -> Result<Source, Diagnostic> {
        let decoded = self.files.read(path);
        let content = decoded.as_ref().ok().map(|decoded| Content::Text(decoded.text.clone()));
        self.program.imports.insert(path.into(), Import { identity: identity.into(), content });
        Ok(Source::new(self.name_of(path), Some(path.into()), decoded?))
    }

    /// If the model's own file goes without its folder, as in an editor, so do the others there.
    fn name_of(&self, path: &Path) -> String {
        let root = self.program.sources.root();
        let own = root.path.as_deref().filter(|own| own.file_name() == Some(root.name.as_ref()));
        let short = own.and_then(|own| path.strip_prefix(own.parent()?).ok());
        shown(short.unwrap_or(path))
    }

    /// The table that a `for` names, read if it is new.
    fn find_table(&mut self, written: &WrittenPath) -> Result<FileId, Diagnostic> {
        let span = written.span;
        let path = written.path();
        if has_extension(&path, &["numbers"]) {
            let error =
                Diagnostic::at(Code::BadTable, span, format!("cannot read `{}`", shown(&path)));
            return Err(error.help("export it as an Excel workbook, or as CSV"));
        }
        let identity = self.files.identity(&path);
        let file = if is_workbook(&path) {
            self.find_sheet(path, identity, written.part.as_deref())
        } else {
            self.find_csv(path, identity)
        };
        let file = file.map_err(|error| at_table(error, span))?;
        self.table_bytes += self.program.sources[file].text.len();
        let size = Size { bytes: self.table_bytes, ..Size::default() };
        size.ensure_within_limits(span, "with its tables")?;
        Ok(file)
    }

    fn find_csv(&mut self, path: PathBuf, identity: PathBuf) -> Result<FileId, Diagnostic> {
        if let Some(&known) = self.known_tables.get(&(identity.clone(), None)) {
            let content = Some(Content::Text(self.program.sources[known].text.clone()));
            self.program.imports.insert(path, Import { identity, content });
            return Ok(known);
        }
        let source = self.read(&path, &identity)?;
        source::ensure_size(&source.name, source.text.len())?;
        Ok(self.add_table(identity, source))
    }

    fn find_sheet(
        &mut self,
        path: PathBuf,
        identity: PathBuf,
        part: Option<&str>,
    ) -> Result<FileId, Diagnostic> {
        let known = self.workbooks.get(&identity).cloned();
        let workbook = known.map_or_else(|| self.files.workbook(&path), Ok);
        let content = workbook.clone().ok().map(Content::Workbook);
        self.program.imports.insert(path.clone(), Import { identity: identity.clone(), content });
        let name = self.name_of(&path);
        let sheet =
            self.workbooks.entry(identity.clone()).or_insert(workbook?).sheet(&name, part)?;
        let known = self.known_tables.get(&(identity.clone(), Some(sheet.name.clone()))).copied();
        Ok(known.unwrap_or_else(|| self.add_table(identity, Source::of_sheet(&name, path, sheet))))
    }

    fn add_table(&mut self, identity: PathBuf, source: Source) -> FileId {
        let sheet = source.sheet.as_ref().map(|sheet| sheet.name.clone());
        self.program.files.push(File { is_table: true, ..File::default() });
        let file = self.program.sources.add(source);
        self.known_tables.insert((identity, sheet), file);
        file
    }

    /// The file that an import names, read if it is new.
    fn find_model(&mut self, written: &WrittenPath) -> Result<FileId, Diagnostic> {
        let span = written.span;
        let path = written.path();
        if is_workbook(&path) {
            let error = Diagnostic::at(
                Code::ImportMissing,
                span,
                format!("`{}` is a workbook, not a model", shown(&path)),
            );
            return Err(error.help("read its rows with a `for`"));
        }
        let sources = &self.program.sources;
        let identity = self.files.identity(&path);
        if let Some(&known) = self.known.get(&identity) {
            let content = Some(Content::Text(sources[known].text.clone()));
            self.program.imports.insert(path, Import { identity, content });
            return match self.open.iter().position(|(open, _)| *open == known) {
                Some(start) => Err(self.cycle(start, span)),
                None => Ok(known),
            };
        }
        if self.open.len() > limits::IMPORT_DEPTH {
            return Err(too_deep(span));
        }
        let source = self.read(&path, &identity);
        let source = source.map_err(|error| at_import(self.files, error, &path, span))?;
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
        program.size_of(&sees).plus(added).ensure_within_limits(span, "with its copies")?;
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

/// The path of each table that a file's loops read.
fn tables_in(tree: &Tree, file: FileId) -> Vec<Span> {
    let loops =
        outermost_loops(&tree.statements, file).flat_map(|it| nested(std::slice::from_ref(it)));
    loops.filter_map(|statement| statement.as_for()?.head.domain.table()).collect()
}

/// Puts the error of reading a table on the `for` that names it.
fn at_table(error: Diagnostic, span: Span) -> Diagnostic {
    match error.code {
        Code::Unreadable => Diagnostic::at(Code::TableMissing, span, error.message)
            .note("a path is relative to the file with the `for`"),
        Code::NotText => Diagnostic::at(Code::NotText, span, error.message).help("save it as CSV"),
        _ => error.label(span, ""),
    }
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
