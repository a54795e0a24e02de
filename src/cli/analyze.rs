//! `cgm analyze`.

use super::args::Analyze;
use super::run::{Exit, Run};
use crate::reason::{Reasoner, Status};
use crate::report::Subject;

/// Prints what holds of all realizations.
pub fn run(run: &mut Run, args: &Analyze) -> Result<Exit, Exit> {
    let checked = run.load(&args.file)?;
    let setting = run.setting(&checked)?.without_objective();
    run.ensure_solvable(&checked, &setting)?;
    let subject = Subject { sources: &checked.program.sources, setting: &setting };
    let analysis = Reasoner::new(&setting, &run.solver).analyze();
    run.record(subject, &analysis.outcome);
    run.document.analysis = run.options.output.json.then(|| subject.analysis_fields(&analysis));
    run.print(|page| {
        subject.status_line(page, &analysis.outcome);
        if analysis.outcome.status == Status::Realizable {
            subject.analysis(page, &analysis, run.most());
        }
    });
    Ok(Exit::of(&analysis.outcome))
}
