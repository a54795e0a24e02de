//! `cgm diff`.

use std::path::Path;

use super::args;
use super::run::{Exit, Run};
use crate::check::Checked;
use crate::reason::Diff;
use crate::report::{self, Subject};

/// Prints what a change means.
pub fn run(run: &mut Run, args: &args::Diff) -> Result<Exit, Exit> {
    // Both are loaded before either fails, so that the errors of both are shown.
    let old = load(run, &args.old);
    let new = load(run, &args.new);
    let files = [&old?, &new?];
    let settings = [&run.setting(files[0])?, &run.setting(files[1])?];
    (0..2).try_for_each(|side| run.ensure_solvable(files[side], settings[side]))?;
    let subjects = [0, 1]
        .map(|side| Subject { sources: &files[side].program.sources, setting: settings[side] });
    let diff = Diff::new(files, settings, &run.solver);
    if run.options.output.json {
        report::diff::json(&mut run.document, subjects, &diff);
    }
    run.print(|page| report::diff::text(page, subjects, &diff, run.most().saturating_mul(4)));
    Ok(if diff.is_complete() { Exit::Success } else { Exit::Stopped })
}

/// `git difftool` puts a version in a temporary folder, and names its true place in `$BASE`.
fn load(run: &mut Run, path: &Path) -> Result<Checked, Exit> {
    let mut source = run.read_model(path)?;
    let is_from_git = std::env::var_os("GIT_DIFF_PATH_TOTAL").is_some();
    if let Some(base) = std::env::var_os("BASE").filter(|_| is_from_git) {
        source.path = Some(base.into());
    }
    run.check(source)
}
