//! `cgm fmt`.

use std::path::Path;

use super::args::Fmt;
use super::exit::Exit;
use super::run::Run;
use super::{console, paths};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Sources, Span, write_atomically};
use crate::syntax::format;

/// Formats each file in place, or with `--check` says which would change.
pub fn run(run: &mut Run, args: &Fmt) -> Result<Exit, Exit> {
    let files = paths::expand(&args.paths).map_err(|error| run.refuse(error))?;
    let exits = files.iter().map(|file| format_file(run, file, args.check).err());
    Ok(exits.flatten().fold(Exit::Success, Exit::max))
}

fn format_file(run: &mut Run, path: &Path, only_check: bool) -> Result<(), Exit> {
    let sources = Sources::from(run.read_model(path)?);
    let source = sources.root();
    let formatted = format(FileId::ROOT, &source.text).map_err(|errors| {
        run.report(&sources, &errors);
        Exit::Invalid
    })?;
    let is_changed = formatted != *source.text;
    if only_check && is_changed {
        let same =
            source.text.bytes().zip(formatted.bytes()).take_while(|(old, new)| old == new).count();
        let at = source.text.floor_char_boundary(same);
        let error = Diagnostic::new(Code::Unformatted, "this file is not formatted")
            .label(Span::new(FileId::ROOT, at..at), "the first difference");
        return Err(run.fail(&sources, error.help("run `cgm fmt` on it")));
    }
    if paths::is_stdin(path) && !only_check {
        console::raw(&source.encoding.encode(&formatted));
    } else if is_changed {
        write_atomically(path, &source.encoding.encode(&formatted))
            .map_err(|error| run.refuse(error))?;
        run.say(format!("formatted {}", source.name));
    }
    Ok(())
}
