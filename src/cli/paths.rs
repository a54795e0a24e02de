//! From the paths on the command line to files and their text.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::console;
use crate::check::{Import, Program};
use crate::diagnostic::{Code, Diagnostic};
use crate::ide::workspace::Workspace;
use crate::source::{self, Disk, Files, Source, is_table, is_workbook, shown};

/// Whether it is `-`.
pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether writing to it would write to standard output.
pub fn is_stdout(path: &Path) -> bool {
    matches!(path.to_str(), Some("-" | "/dev/stdout"))
}

/// Whether it names standard output or standard error, wherever those lead.
pub fn is_stream(path: &Path) -> bool {
    is_stdout(path) || path == Path::new("/dev/stderr")
}

/// Fails if a table or a workbook is given where a model is wanted.
pub fn ensure_no_table(path: &Path) -> Result<(), Diagnostic> {
    let name = name(path);
    let kind = if is_table(path) { "table" } else { "workbook" };
    let help = format!("`cgm import {name}` prints a first model that reads it");
    if Disk.is_file(path) && (is_table(path) || is_workbook(path)) {
        let message = format!("`{name}` is a {kind}, not a model");
        return Err(Diagnostic::new(Code::BadTable, message).help(help));
    }
    Ok(())
}

/// What messages call it.
pub fn name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { shown(path) }
}

/// Reads a file or standard input, in whatever encoding it has.
pub fn read(path: &Path) -> Result<Source, Diagnostic> {
    let text = if is_stdin(path) {
        source::read_stream(&name(path), std::io::stdin())?
    } else {
        source::read(path)?
    };
    Ok(Source::new(name(path), (!is_stdin(path)).then(|| path.into()), text))
}

/// Writes a file. If a standard stream goes to a file, replacing that would lose what else it holds.
pub fn write(path: &Path, text: &str) -> Result<(), Diagnostic> {
    if is_stdout(path) {
        console::raw(text.as_bytes());
    } else if is_stream(path) {
        console::err(text);
    } else {
        source::write_atomically(path, text.as_bytes())?;
    }
    Ok(())
}

/// The files that the paths name, each once, with the `.cgm` files of folders in order of name.
pub fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut files = Vec::new();
    for path in paths {
        if !Disk.is_folder(path) {
            files.push(path.clone());
            continue;
        }
        let found = source::models_in(path).collect::<Result<Vec<_>, _>>()?;
        if found.is_empty() {
            return Err(Diagnostic::new(
                Code::Unreadable,
                format!("there is no `.cgm` file in `{}`", shown(path)),
            ));
        }
        files.extend(found);
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(source::identity(file)));
    Ok(files)
}

/// The other models under the current folder that import or read one of the files, at any depth,
/// or a file that is gone.
pub fn importers(files: &[PathBuf]) -> Vec<PathBuf> {
    let named: HashSet<PathBuf> = files.iter().map(|file| source::identity(file)).collect();
    let is_affected =
        |import: &Import| import.content.is_none() || named.contains(&import.identity);
    let workspace = Workspace { folders: vec![".".into()], ..Workspace::default() };
    // A quick look spares most files the parser.
    let names_a_file =
        |source: &Source| ["import", "for"].iter().any(|word| source.text.contains(word));
    let models = workspace.sources(Vec::new()).filter(names_a_file);
    models
        .map(|source| Program::load(source, &Disk))
        .filter(|program| program.imports.values().any(is_affected))
        .filter_map(|program| program.sources.root().path.clone())
        .filter(|path| !named.contains(&source::identity(path)))
        .map(|path| path.strip_prefix(".").map_or(path.clone(), Path::to_owned))
        .collect()
}
