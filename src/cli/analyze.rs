//! `cgm analyze`.

use super::args::Analyze;
use super::run::{Exit, Run};
use crate::reason::{Outcome, Reasoner, Status};
use crate::report::Subject;

pub fn run(run: &mut Run, args: &Analyze) -> Result<Exit, Exit> {
    let checked = run.load(&args.file)?;
    let (setting, most) = (run.setting(&checked)?.without_objective(), run.most());
    run.ensure_solvable(&checked, &setting)?;
    let subject = Subject { sources: &checked.program.sources, setting: &setting };
    let mut analysis = Reasoner::new(&setting, &run.solver).analyze();
    let outcome = Outcome {
        status: analysis.status,
        stopped: !analysis.is_complete(),
        conflict: analysis.conflict.take(),
        ..Outcome::default()
    };
    run.record(subject, &outcome);
    subject.analysis_json(&mut run.document, &analysis);
    run.print(|page| {
        subject.status_line(page, &outcome);
        if analysis.status == Status::Realizable {
            subject.analysis(page, &analysis, most);
        }
    });
    Ok(Exit::of(&outcome))
}
