//! `cgm solve --csv`.

use std::ops::ControlFlow;

use super::args::Solve;
use super::console;
use super::run::{Exit, Run};
use crate::model::{Mode, Realization};
use crate::reason::{Outcome, Reasoner, Status, Which};
use crate::report::Subject;
use crate::report::front::Front;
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
    let mut add = |realization: &Realization, is_proved: bool| {
        sheet.add(format!("realization {}", sheet.count() + 1), subject, realization, is_proved);
    };
    let mut outcome = if which.all {
        which.limit.get_or_insert(MOST_REALIZATIONS);
        reasoner.list(which, |realization| {
            add(&realization, true);
            ControlFlow::Continue(())
        })
    } else {
        let outcome = reasoner.find(which);
        for (position, realization) in outcome.realizations.iter().enumerate() {
            add(realization, outcome.is_proved(position));
        }
        outcome
    };
    // Where there is no optimum, a realization is only an example.
    if matches!(outcome.status, Status::Optimal | Status::Realizable) {
        sheet.write(|row| _ = console::raw(row));
    }
    run.record(subject, &outcome);
    if let Some(conflict) = &outcome.conflict {
        outcome.repairs = reasoner.repairs(conflict);
    }
    console::err(&caveats(subject, &outcome, sheet.count(), which.all));
    Ok(Exit::of(&outcome))
}

/// What the table cannot say.
fn caveats(subject: Subject, outcome: &Outcome, count: usize, has_ties: bool) -> String {
    let mut page = Page::default();
    if Exit::of(outcome) != Exit::Success {
        subject.status_line(&mut page, outcome);
        subject.repairs(&mut page, outcome);
    }
    if Exit::of(outcome) == Exit::NoOptimum {
        page.line(format!("  {}", subject.gist(outcome)));
    }
    let is_front = subject.setting.objective.mode == Mode::Pareto && !has_ties && count > 0;
    if is_front && (outcome.stopped || outcome.limited) {
        page.line(Front::new(subject, outcome).extent());
    } else if outcome.limited {
        page.line(format!("the table has {}, and there are more", counted(count, "realization")));
    }
    if count > MOST_REALIZATIONS {
        page.line("a spreadsheet may not take so many columns; --limit N gives fewer");
    }
    page.finish()
}
