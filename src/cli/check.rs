//! `cgm check`.

use std::path::Path;

use serde_json::json;

use super::args::Check;
use super::paths;
use super::run::{Exit, Run};
use crate::reason::{Outcome, Reasoner, Status};
use crate::report::Subject;
use crate::report::style::{BAD, DOUBT, GOOD};
use crate::source::is_table;
use crate::words::counted;

/// Prints a line for each file, after its diagnostics.
pub fn run(run: &mut Run, args: &Check) -> Result<Exit, Exit> {
    let mut files = paths::expand(&args.paths).map_err(|error| run.refuse(error))?;
    if args.with_importers {
        files.extend(paths::importers(&files));
        // A table is checked through the models that read it.
        files.retain(|file| !(is_table(file) && file.is_file()));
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
        let (style, word) = match (exit, status) {
            (Exit::Success, Status::Unknown) => (GOOD, "no errors"),
            (Exit::Success, _) => (GOOD, status.as_str()),
            (Exit::Invalid, _) if checked.is_ok() => (BAD, "has warnings"),
            (Exit::Stopped, _) => (DOUBT, "unknown (stopped before a proof)"),
            _ => (BAD, status.as_str()),
        };
        run.print(|page| _ = page.text(format!("{name}: ")).put(style, word).end());
        statuses.push(json!({ "file": name, "status": status }));
        worst = worst.max(exit);
    }
    if files.len() > 1 {
        run.print(|page| _ = page.line(format!("{} checked", counted(files.len(), "file"))));
    }
    run.document.set("files", statuses);
    Ok(worst)
}

fn check_file(
    run: &mut Run,
    args: &Check,
    file: &Path,
    worst: Exit,
) -> Result<(Exit, Status), Exit> {
    let checked = run.load(file)?;
    let setting = run.setting(&checked)?.without_objective();
    if args.deny_warnings && !checked.diagnostics.is_empty() {
        return Ok((Exit::Invalid, Status::Invalid));
    }
    if args.no_solve {
        return Ok((Exit::Success, Status::Unknown));
    }
    run.ensure_solvable(&checked, &setting)?;
    let subject = Subject { sources: &checked.program.sources, setting: &setting };
    let outcome: Outcome = Reasoner::new(&setting, &run.solver).solve(1);
    // The JSON document describes the file that did worst.
    let earlier = (Exit::of(&outcome) < worst).then(|| run.document.clone());
    run.record(subject, &outcome);
    if let Some(earlier) = earlier {
        run.document = earlier;
    }
    Ok((Exit::of(&outcome), outcome.status))
}
