//! `cgm export` and `cgm import`.

use std::path::{Path, PathBuf};

use super::args::{Export, Import};
use super::exit::Exit;
use super::run::Run;
use super::{console, paths};
use crate::diagnostic::{Code, Diagnostic};
use crate::exchange::import;
use crate::exchange::importer::Input;
use crate::exchange::stamp::{self, Author};
use crate::source::{
    self, Disk, FileId, Files, Source, Sources, TablePath, identity, is_model, is_workbook, shown,
};
use crate::syntax::characters::safe;

/// Writes the problem for another solver, but never over a model.
pub fn export(run: &mut Run, args: &Export) -> Result<Exit, Exit> {
    let output = args.output.as_deref().filter(|output| !paths::is_stdout(output));
    if let Some(output) = output.filter(|output| is_model(output) || is_same(output, &args.file)) {
        return Err(run.refuse(would_replace(output, "a model")));
    }
    let checked = run.load(&args.file)?;
    if let Some(output) = output {
        run.ensure_no_input(output)?;
    }
    let driver = run.driver(&checked)?;
    let exported = run.record(driver.export(args.to))?;
    if output.is_some() || !run.options.output.json {
        deliver(run, output, &exported.text)?;
    }
    Ok(Exit::Success)
}

/// Converts a file of another format, but never over itself, nor over what someone has written.
pub fn import(run: &mut Run, args: &Import) -> Result<Exit, Exit> {
    let output = args.output.as_deref().filter(|output| !paths::is_stdout(output));
    let given = args.file.to_string_lossy();
    let TablePath { file, part } = TablePath::new(&given, |it| Disk.is_file(it.as_ref()));
    let file = if part.is_some() { Path::new(file) } else { &args.file };
    if let Some(output) = output.filter(|output| is_same(output, file)) {
        return Err(run.refuse(would_replace(output, "the file to import")));
    }
    let mut other_sheets = Vec::new();
    let sources = Sources::from(if is_workbook(file) {
        other_sheets = sheets_of(file, part).map_err(|error| run.refuse(error))?;
        other_sheets.remove(0)
    } else {
        run.read(file)?
    });
    let source = sources.root();
    // A pipe cannot be read again.
    let file = source.path.as_deref().filter(|path| Disk.is_file(path));
    let path = file.map(|file| path_from(output, file));
    run.report(&sources, &Vec::from_iter(source.encoding_warning(FileId::ROOT)));
    let imported =
        import::import(Input { source, path: path.as_deref(), other_sheets: &other_sheets })
            .map_err(|errors| {
                run.report(&sources, &errors);
                Exit::Invalid
            })?;
    if let Some(output) = output {
        make_room(output, &imported.text).map_err(|error| run.refuse(error))?;
    }
    deliver(run, output, &stamp::stamped(&imported.text))?;
    for note in &imported.notes {
        console::err(&format!("{note}\n"));
    }
    Ok(Exit::Success)
}

/// The part of a workbook that is named, or else its largest sheet; and then the other visible sheets.
fn sheets_of(path: &Path, part: Option<&str>) -> Result<Vec<Source>, Diagnostic> {
    let name = shown(path);
    let workbook = Disk.workbook(path)?;
    let mut sheets = workbook.visible_sheets(&name)?;
    let largest =
        sheets.iter().rev().max_by_key(|sheet| sheet.text.len()).map(|sheet| &*sheet.name);
    let first = workbook.sheet(&name, part.or(largest))?;
    sheets.retain(|sheet| sheet.name != first.name);
    Ok([first]
        .into_iter()
        .chain(sheets)
        .map(|sheet| Source::of_sheet(&name, path.into(), sheet))
        .collect())
}

/// Fails if a file holds someone's own text. Where that cannot be told, it keeps a copy.
fn make_room(output: &Path, model: &str) -> Result<(), Diagnostic> {
    if !Disk.is_file(output) || paths::is_stream(output) {
        return Ok(());
    }
    let name = shown(output);
    let old = source::read(output)?;
    match stamp::author(&old.text, model) {
        Author::Import => Ok(()),
        Author::Unknown => {
            let numbered = (2..).map(|number| output.with_added_extension(format!("{number}.bak")));
            let mut copies = [output.with_added_extension("bak")].into_iter().chain(numbered);
            let copy = copies.find(|copy| !Disk.is_taken(copy)).expect("some name is free");
            source::write_atomically(&copy, &old.encoding.encode(&old.text))?;
            let kept =
                format!("`{name}` may have been edited, so it is kept as `{}`.", shown(&copy));
            console::err(&format!("{}\n", safe(&kept)));
            Ok(())
        }
        Author::Person => {
            let message =
                format!("`{name}` has text that `import` did not write, so it is not replaced");
            let error = Diagnostic::new(Code::Unwritable, message);
            Err(error.help("give `-o` another name, or delete that file first"))
        }
    }
}

/// How a model names a table. One that is only printed is taken to be in the current folder.
fn path_from(model: Option<&Path>, table: &Path) -> String {
    let folder = model.and_then(Path::parent).unwrap_or(Path::new(""));
    let leads_there = |path: &PathBuf| is_same(&folder.join(path), table);
    // Under a link, `..` leads up from the real folder.
    let relative = pathdiff::diff_paths(path_clean::clean(table), folder)
        .filter(|path| path.is_relative() && leads_there(path))
        .or_else(|| pathdiff::diff_paths(identity(table), identity(&folder.join("."))));
    let path = if model.is_some() { relative.as_deref().unwrap_or(table) } else { table };
    shown(path)
}

/// Writes the text to a file, or else to standard output.
fn deliver(run: &mut Run, output: Option<&Path>, text: &str) -> Result<(), Exit> {
    match output {
        Some(output) => {
            paths::write(output, text).map_err(|error| run.refuse(error))?;
            run.say(format!("wrote {}", shown(output)));
        }
        None => _ = console::raw(text.as_bytes()),
    }
    Ok(())
}

fn is_same(output: &Path, input: &Path) -> bool {
    identity(output) == identity(input)
}

fn would_replace(output: &Path, what: &str) -> Diagnostic {
    Diagnostic::new(Code::Usage, format!("`-o` names {what}, `{}`", shown(output)))
        .help("give the result a name of its own")
}
