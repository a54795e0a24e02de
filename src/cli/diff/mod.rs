//! `cgm diff`.

mod loading;
mod requests;

use super::args;
use super::console;
use super::options::Format;
use super::run::{Exit, Run};
use crate::check::Checked;
use crate::model::{Request, Setting};
use crate::reason::{Baseline, Diff, Status, Trend, Version, Versions, edited_scenarios};
use crate::report::diff::Report;
use crate::words::abridged;

/// Prints what a change means.
pub fn run(run: &mut Run, args: &args::Diff) -> Result<Exit, Exit> {
    let loading::Both { old, new, mut notes } = loading::both(run, args)?;
    let Some(old) = old else {
        let setting = run.setting(&new)?;
        run.ensure_solvable(&new, &setting)?;
        let new = Version { checked: &new, setting: &setting };
        return Ok(show(run, args, Versions { old: None, new, baseline: &Baseline::Same }, notes));
    };
    let old_request = requests::fitted(run, &old.checked, &new, "old", &mut notes)?;
    let new_request = requests::fitted(run, &new, &old.checked, "new", &mut notes)?;
    let old_setting = solvable(run, &old.checked, &old_request)?;
    let new_setting = solvable(run, &new, &new_request)?;
    let before = Version { checked: &old.checked, setting: &old_setting };
    let after = Version { checked: &new, setting: &new_setting };
    notes.extend(other_edits(before, after));
    let rechecked = Baseline::recheck(before, after, || old.origin.program());
    let baseline = &Baseline::new(before, after, rechecked.as_ref(), &old_request);
    Ok(show(run, args, Versions { old: Some(before), new: after, baseline }, notes))
}

/// The verdict says nothing of these, and must not seem to.
fn other_edits(old: Version, new: Version) -> Option<String> {
    let model = new.setting.model;
    let in_use = model.lineage(new.setting.scenario).map(|id| &model.scenarios[id].name);
    let in_use = Vec::from_iter(in_use);
    let mut names = edited_scenarios(old.checked, new.checked);
    names.retain(|name| !in_use.contains(&name));
    let list = abridged(&names, 10);
    (!names.is_empty()).then(|| format!("Edited too, and compared only with --scenario: {list}."))
}

fn solvable<'m>(
    run: &mut Run,
    checked: &'m Checked,
    request: &Request,
) -> Result<Setting<'m>, Exit> {
    let setting = run.resolve(checked, request)?;
    run.ensure_solvable(checked, &setting)?;
    Ok(setting)
}

fn show(run: &mut Run, args: &args::Diff, versions: Versions, notes: Vec<String>) -> Exit {
    let diff = Diff::new(versions, &run.solver, run.options.output.full);
    let mut report = Report { versions, diff: &diff, notes, most: run.most() };
    report.notes.extend(report.notes_on_open_losses());
    if run.options.output.json {
        report.fill(&mut run.document);
    } else if run.is_markdown() {
        console::raw(report.markdown().as_bytes());
    } else {
        // The text has the conflict only if something changed, and makes no annotation.
        if let Some(conflict) = &diff.after.conflict
            && (report.is_unchanged() || run.options.output.format == Format::Github)
        {
            let subject = report.new_subject();
            run.show(subject.sources, &[subject.unrealizable(conflict)]);
        }
        run.print(|page| report.text(page));
    }
    let gates = [
        args.fail_if_worse.then(|| gate_on_optimum(&diff)),
        args.fail_if_lost.then(|| gate_on_losses(&diff)),
    ];
    let ungated = if diff.is_stopped() { Exit::Stopped } else { Exit::Success };
    gates.into_iter().flatten().max().unwrap_or(ungated)
}

fn gate_on_losses(diff: &Diff) -> Exit {
    let had_a_plan = diff.before.as_ref().is_some_and(|before| !before.realizations.is_empty());
    if diff.has_losses() || had_a_plan && diff.trend == Trend::Unrealizable {
        Exit::Failed
    } else if diff.has_open_losses() || diff.after.status == Status::Unknown {
        Exit::Stopped
    } else {
        Exit::Success
    }
}

fn gate_on_optimum(diff: &Diff) -> Exit {
    match diff.trend {
        Trend::Better | Trend::Same | Trend::NoWorse | Trend::New => Exit::Success,
        Trend::Worse | Trend::Unrealizable => Exit::Failed,
        Trend::Incomparable | Trend::Unknown => Exit::Stopped,
    }
}
