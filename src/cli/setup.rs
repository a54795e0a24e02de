//! `cgm init`, `cgm completions` and `cgm man`.

use std::path::Path;

use clap_complete::Shell;

use super::exit::Exit;
use super::run::Run;
use super::{console, paths};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Disk, shown, write_atomically};

const FIRST_MODEL: &str = include_str!("../../examples/first.cgm");

/// Writes the first model, unless a file is in its place.
pub fn init(run: &mut Run, file: &Path) -> Result<Exit, Exit> {
    if paths::is_stdin(file) {
        console::raw(FIRST_MODEL.as_bytes());
        return Ok(Exit::Success);
    }
    let file = if Disk.is_folder(file) { file.join("model.cgm") } else { file.to_owned() };
    let name = shown(&file);
    if Disk.is_taken(&file) {
        return Err(run.refuse(
            Diagnostic::new(Code::Unwritable, format!("`{name}` exists already"))
                .help("give another name"),
        ));
    }
    write_atomically(&file, FIRST_MODEL.as_bytes()).map_err(|error| run.refuse(error))?;
    run.say(format!("wrote {name}; now try `cgm solve {name}`"));
    Ok(Exit::Success)
}

/// Prints the completion script for a shell.
pub fn completions(shell: Shell) -> Exit {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut super::command(), "cgm", &mut script);
    console::raw(&script);
    Exit::Success
}

/// Prints the manual page, or writes one for each command into a folder.
pub fn man(run: &mut Run, folder: Option<&Path>) -> Result<Exit, Exit> {
    let mut page = Vec::new();
    let written = match folder {
        Some(folder) => std::fs::create_dir_all(folder)
            .and_then(|()| clap_mangen::generate_to(super::command(), folder)),
        None => clap_mangen::Man::new(super::command()).render(&mut page),
    };
    written.map_err(|error| {
        run.refuse(Diagnostic::new(Code::Unwritable, format!("cannot write the manual: {error}")))
    })?;
    console::raw(&page);
    Ok(Exit::Success)
}
