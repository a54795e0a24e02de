//! `cgm stress`.

use std::mem::ManuallyDrop;

use super::args::Stress;
use super::options::{Constant, constant};
use super::run::{Exit, Run};
use crate::number::Number;
use crate::reason::Reasoner;
use crate::reason::stress::{Estimates, Margin, Stressed};
use crate::report::Subject;

/// Prints whether the best realization survives wrong estimates, or why there is none to try.
pub fn run(run: &mut Run, args: &Stress) -> Result<Exit, Exit> {
    // The process ends next, and freeing a large model piece by piece would only delay that.
    let checked = ManuallyDrop::new(run.load(&args.file)?);
    let sources = &checked.program.sources;
    let setting = run.setting(&checked)?;
    run.ensure_solvable(&checked, &setting)?;
    setting.ensure_first_item().map_err(|error| run.fail(sources, error))?;
    let estimates = Estimates::new(setting.model, &args.vary);
    let estimates = estimates.map_err(|error| run.fail(sources, error))?;
    run.report(sources, &estimates.warnings(&setting, &args.vary));
    let subject = Subject { sources, setting: &setting };
    let Stressed { outcome, stress } = Reasoner::new(&setting, &run.solver).stress(&estimates);
    run.record(subject, &outcome);
    let Some(stress) = stress else {
        let why =
            if outcome.stopped { "stopped before a proof".into() } else { subject.gist(&outcome) };
        run.print(|page| _ = page.line(format!("there is no best plan to stress: {why}")));
        return Ok(Exit::of(&outcome));
    };
    if run.options.output.json {
        run.document.set("stress", subject.stress_field(&stress));
    }
    run.print(|page| {
        let plan = &outcome.realizations[0];
        subject.status_line(page, &outcome);
        subject.objective(page, &outcome, plan);
        subject.stress(page, plan, &args.vary, &stress, run.most());
    });
    Ok(if stress.holding.holds() == Some(false) { Exit::Failed } else { Exit::of(&outcome) })
}

/// Reads `ATTR=30%`. A bare number could be a share or a percentage, so it is refused.
pub fn margin(text: &str) -> Result<Margin, String> {
    let wrong = || "give an attribute and a percentage, as in `cost=30%`".to_owned();
    let Constant { name, value } = constant(text).map_err(|_| wrong())?;
    let percent = value.trim().strip_suffix('%').ok_or_else(wrong)?;
    let percent = Number::parse(percent.trim().trim_start_matches('±')).map_err(|_| wrong())?;
    if percent.is_negative() {
        return Err("a margin goes both ways, so give it without a sign".into());
    }
    Ok(Margin { attribute: name.trim().into(), share: &percent / &Number::from(100) })
}
