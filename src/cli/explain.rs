//! `cgm explain`.

use super::args::Explain;
use super::run::{Exit, Run};
use crate::reason::Reasoner;
use crate::report::Subject;

/// Prints why one node is in or out, or why that cannot be told.
pub fn run(run: &mut Run, args: &Explain) -> Result<Exit, Exit> {
    let checked = run.load(&args.file)?;
    let setting = run.setting(&checked)?;
    run.ensure_solvable(&checked, &setting)?;
    let node = checked.model.node_named(&args.name).map_err(|error| run.refuse(error))?;
    let subject = Subject { sources: &checked.program.sources, setting: &setting };
    let explained = Reasoner::new(&setting, &run.solver).explain(node);
    let outcome = &explained.outcome;
    run.record(subject, outcome);
    run.document.explanation = subject.explanation_field(node, &explained);
    run.print(|page| match &explained.reason {
        Some(reason) => {
            subject.explanation(page, &outcome.realizations[0], node, reason, run.most())
        }
        None => {
            let why = if outcome.stopped {
                "stopped before a proof".into()
            } else {
                subject.gist(outcome)
            };
            page.line(format!("cannot explain `{}`: {why}", args.name));
        }
    });
    Ok(Exit::of(outcome))
}
