//! `cgm check`.

use std::path::Path;

use super::args::Check;
use super::exit::Exit;
use super::paths;
use super::run::Run;
use crate::answer::Answer;
use crate::answer::document::CheckedFile;
use crate::reason::Status;
use crate::render::status::STOPPED;
use crate::render::{Text, Tone};
use crate::source::{Disk, Files};
use crate::source::{is_table, is_workbook};
use crate::words::counted;

/// Prints a line for each file, after its diagnostics.
pub fn run(run: &mut Run, args: &Check) -> Result<Exit, Exit> {
    let mut files = paths::expand(&args.paths).map_err(|error| run.refuse(error))?;
    if args.with_importers {
        files.extend(paths::importers(&files));
        // A table is checked through the models that read it.
        files.retain(|file| !((is_table(file) || is_workbook(file)) && Disk.is_file(file)));
    }
    run.check_together(&files);
    run.solves = !args.no_solve;
    let mut worst = Exit::Success;
    let mut statuses = Vec::new();
    for file in &files {
        let elements = run.document.elements.take();
        let checked = check_file(run, args, file, worst);
        let (exit, status) = checked.unwrap_or_else(|exit| (exit, Status::Invalid));
        if exit < worst {
            run.document.elements = elements;
        }
        let name = paths::name(file);
        let (tone, word) = match (exit, status) {
            (Exit::Success, Status::Unknown) => (Tone::Good, "no errors"),
            (Exit::Success, _) => (Tone::Good, status.as_str()),
            (Exit::Invalid, _) if checked.is_ok() => (Tone::Bad, "has warnings"),
            (Exit::Stopped, _) => (Tone::Doubt, &*format!("unknown ({STOPPED})")),
            _ => (Tone::Bad, status.as_str()),
        };
        run.say(Text::from(format!("{name}: ")) + tone.text(word));
        statuses.push(CheckedFile { file: name, status });
        worst = worst.max(exit);
    }
    if files.len() > 1 {
        run.say(format!("{} checked", counted(files.len(), "file")));
    }
    run.document.files = Some(statuses);
    Ok(worst)
}

fn check_file(
    run: &mut Run,
    args: &Check,
    file: &Path,
    worst: Exit,
) -> Result<(Exit, Status), Exit> {
    let checked = run.load(file)?;
    let driver = run.driver(&checked)?;
    if args.deny_warnings && !checked.diagnostics.is_empty() {
        return Ok((Exit::Invalid, Status::Invalid));
    }
    if args.no_solve {
        return Ok((Exit::Success, Status::Unknown));
    }
    let solved = driver.check().map_err(|refusal| run.refuse(refusal))?;
    run.show_conflict(&solved);
    // The JSON document describes the file that did worst.
    if run.options.output.json && Exit::of(&solved) >= worst {
        solved.fill(&mut run.document);
    }
    Ok((Exit::of(&solved), solved.status))
}
