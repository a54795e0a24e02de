//! `cgm solve --csv`.

use std::ops::ControlFlow;

use super::args::Solve;
use super::console;
use super::run::{Exit, Run};
use crate::model::Realization;
use crate::reason::{Outcome, Reasoner, Status, Which};
use crate::report::Subject;
use crate::report::sheet::{MOST_REALIZATIONS, Sheet};
use crate::report::style::Page;
use crate::words::counted;

/// Prints the table, if there is a plan to put in it. All else goes to standard error.
pub fn run(run: &mut Run, args: &Solve) -> Result<Exit, Exit> {
    let checked = run.load(&args.file)?;
    let setting = run.solvable_setting(&checked, args.which)?;
    let subject = Subject { sources: &checked.program.sources, setting: &setting };
    let solver = run.solver.clone();
    let mut reasoner = Reasoner::new(&setting, &solver);
    let mut which = Which::from(args.which);
    let mut sheet = Sheet::new(subject);
    let mut add = |realization: &Realization| {
        sheet.add(format!("realization {}", sheet.count() + 1), subject, realization);
    };
    let mut outcome = if which.all {
        which.limit.get_or_insert(MOST_REALIZATIONS);
        reasoner.list(which, |realization| {
            add(&realization);
            ControlFlow::Continue(())
        })
    } else {
        let outcome = reasoner.find(which);
        for realization in &outcome.realizations {
            add(realization);
        }
        outcome
    };
    // Where there is no optimum, a realization is only an example.
    if matches!(outcome.status, Status::Optimal | Status::Realizable) {
        console::raw(&sheet.finish());
    }
    run.record(subject, &outcome);
    if let Some(conflict) = &outcome.conflict {
        outcome.repairs = reasoner.repairs(conflict);
    }
    console::err(&caveats(subject, &outcome, sheet.count()));
    Ok(Exit::of(&outcome))
}

/// What the table cannot say.
fn caveats(subject: Subject, outcome: &Outcome, count: usize) -> String {
    let mut page = Page::default();
    if Exit::of(outcome) != Exit::Success {
        subject.status_line(&mut page, outcome);
        subject.repairs(&mut page, outcome);
    }
    if Exit::of(outcome) == Exit::NoOptimum {
        page.line(format!("  {}", subject.gist(outcome)));
    }
    if outcome.limited {
        page.line(format!("the table has {}, and there are more", counted(count, "realization")));
    }
    page.finish()
}
