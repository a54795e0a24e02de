//! `cgm export` and `cgm import`.

use std::path::Path;

use super::args::{Export, Target};
use super::console;
use super::run::{Exit, Run};
use crate::exchange::{lp, pistar, smt2};
use crate::reason::Outcome;
use crate::report::Subject;
use crate::source::Sources;
use crate::words::grouped;

pub fn export(run: &mut Run, args: &Export) -> Result<Exit, Exit> {
    let checked = run.load(&args.file)?;
    let setting = run.setting(&checked)?;
    run.ensure_solvable(&checked, &setting)?;
    let subject = Subject { sources: &checked.program.sources, setting: &setting };
    let text = match args.to {
        Target::Smt2 => smt2::write(subject),
        Target::Lp => lp::write(subject).map_err(|error| run.fail(subject.sources, error))?,
    };
    if run.options.output.json {
        run.record(subject, &Outcome::default());
        run.document.set("export", text);
    } else {
        console::raw(text.as_bytes());
    }
    Ok(Exit::Success)
}

pub fn import(run: &mut Run, file: &Path) -> Result<Exit, Exit> {
    let sources = Sources::from(run.read(file)?);
    run.report(&sources, &Vec::from_iter(sources[0].encoding_warning(0)));
    let imported = pistar::import(&sources[0]).map_err(|error| run.fail(&sources, error))?;
    console::raw(imported.text.as_bytes());
    if !imported.comments.is_empty() {
        let counts: String = imported
            .comments
            .iter()
            .map(|(what, count)| format!("{:>6} × {what}\n", grouped(count)))
            .collect();
        console::err(&format!("These have no counterpart, and are kept as comments:\n{counts}"));
    }
    Ok(Exit::Success)
}
