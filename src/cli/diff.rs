//! `cgm diff`, of two files, or of a file and a commit.

use std::path::Path;

use super::exit::Exit;
use super::options::Format;
use super::run::Run;
use super::{args, paths};
use crate::answer::Answer;
use crate::answer::Diffed;
use crate::check::Checked;
use crate::diagnostic::{Code, Diagnostic};
use crate::driver::{Version, Versions};
use crate::reason::{Status, Trend};
use crate::render::Render;
use crate::source::{Commit, Disk, Source, shown};
use crate::words::abridged;

/// Prints what a change means.
pub fn run(run: &mut Run, args: &args::Diff) -> Result<Exit, Exit> {
    let mut commit = None;
    let mut versions = match &args.new {
        Some(new) => {
            let [old, new] = [&args.old, new].map(|path| from_disk(run, path));
            Versions::new(Some(old?), new?)
        }
        None => against_commit(run, args, &mut commit)?,
    };
    // Both are shown before either fails.
    let old = versions.old.as_mut().map_or(Ok(()), |old| run.accept(&mut old.checked));
    old.and(run.accept(&mut versions.new.checked))?;
    versions.old.as_ref().map(|old| run.request(&old.checked)).transpose()?;
    let request = run.request(&versions.new.checked)?;
    let diffed = versions.diff(&request, &run.solver, run.options.output.full);
    let diffed = diffed.map_err(|refusal| run.refuse(refusal))?;
    let output = run.options.output;
    if output.json {
        run.list_elements(diffed.after.model());
        diffed.fill(&mut run.document);
    } else if output.format == Format::Github
        || output.format == Format::Text && diffed.is_unchanged()
    {
        // The text has the conflict only if something changed, and makes no annotation.
        run.show_conflict(&diffed.after);
    }
    run.print(|| diffed.blocks(run.layout()));
    let gates = [
        args.fail_if_worse.then(|| gate_on_optimum(&diffed)),
        args.fail_if_lost.then(|| gate_on_losses(&diffed)),
    ];
    let ungated = if diffed.is_stopped() { Exit::Stopped } else { Exit::Success };
    Ok(gates.into_iter().flatten().max().unwrap_or(ungated))
}

/// `git difftool` puts a version in a temporary folder, and names its true place in `$BASE`.
fn from_disk(run: &mut Run, path: &Path) -> Result<Version<'static>, Exit> {
    let mut source = run.read_model(path)?;
    let is_from_git = std::env::var_os("GIT_DIFF_PATH_TOTAL").is_some();
    if let Some(base) = std::env::var_os("BASE").filter(|_| is_from_git) {
        source.path = Some(base.into());
    }
    Ok(Version::load(source, &Disk, "", &run.overrides))
}

/// The commit is kept in `slot`, since the old version may be read from it again.
fn against_commit<'c>(
    run: &mut Run,
    args: &args::Diff,
    slot: &'c mut Option<Commit>,
) -> Result<Versions<'c>, Exit> {
    let path = &args.old;
    let revision = args.against.as_deref().unwrap_or_default();
    let new = Version::load(run.read_model(path)?, &Disk, "", &run.overrides);
    if paths::is_stdin(path) {
        let message = "`--against` needs a file in a repository, not standard input";
        return Err(run.refuse(Diagnostic::new(Code::Usage, message)));
    }
    let commit = &*slot.insert(Commit::find(revision, path).map_err(|error| run.refuse(error))?);
    let name = paths::name(path);
    let Some(text) = commit.read_if_there(path).map_err(|error| run.refuse(error))? else {
        let notes = vec![format!("This file is new: {revision} has no {name}.")];
        return Ok(Versions { old: None, new, notes });
    };
    let source = Source::new(name, Some(path.into()), text);
    let old = Version::load(source, commit, &format!("{revision}:"), &run.overrides);
    let mut versions = Versions::new(Some(old), new);
    if let Some(old) = &mut versions.old {
        versions.notes.extend(review(&mut old.checked, commit));
    }
    Ok(versions)
}

/// Nobody can mend a commit, so its warnings go, and an error that is git's says so. The note is on the
/// files that git has no old version of.
fn review(Checked { program, diagnostics, .. }: &mut Checked, commit: &Commit) -> Option<String> {
    diagnostics.retain(Diagnostic::is_error);
    let unread = program.imports.iter().filter(|(_, import)| import.content.is_none());
    diagnostics.splice(0..0, unread.filter_map(|(path, _)| commit.failure_to_supply(path)));
    let outside = program.imports.iter().filter(|(_, import)| commit.is_outside(&import.identity));
    let names = abridged(outside.map(|(path, _)| shown(path)), 5);
    (!names.is_empty())
        .then(|| format!("Outside the repository, and so read as it is now: {names}."))
}

fn gate_on_losses(diff: &Diffed) -> Exit {
    let had_a_plan = diff.before.as_ref().is_some_and(|before| !before.realizations.is_empty());
    if diff.has_losses() || had_a_plan && diff.trend == Trend::Unrealizable {
        Exit::Failed
    } else if diff.has_open_losses() || diff.after.status == Status::Unknown {
        Exit::Stopped
    } else {
        Exit::Success
    }
}

fn gate_on_optimum(diff: &Diffed) -> Exit {
    match diff.trend {
        Trend::Better | Trend::Same | Trend::NoWorse | Trend::New => Exit::Success,
        Trend::Worse | Trend::Unrealizable => Exit::Failed,
        Trend::Incomparable | Trend::Unknown => Exit::Stopped,
    }
}
