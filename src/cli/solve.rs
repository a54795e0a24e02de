//! `cgm solve`.

use std::ops::ControlFlow;

use super::args::{Solve, Which};
use super::console;
use super::run::{Exit, Run};
use crate::check::Checked;
use crate::model::{Mode, Realization, Setting};
use crate::reason::{Listing, Outcome, Reasoner};
use crate::report::listing::Table;
use crate::report::{Subject, json};

impl Which {
    /// `most` stands in for a limit that was not given.
    pub fn listing(&self, most: usize) -> Listing {
        Listing { minimal: self.minimal, limit: self.limit.map_or(most, usize::from) }
    }

    pub fn solve(&self, reasoner: &mut Reasoner, most: usize) -> Outcome {
        let limit = self.listing(most).limit;
        let mut outcome = reasoner.solve(limit);
        outcome.limited |= outcome.realizations.len() > limit;
        outcome.realizations.truncate(limit);
        outcome
    }

    pub fn setting<'m>(&self, run: &mut Run, checked: &'m Checked) -> Result<Setting<'m>, Exit> {
        let setting = run.setting(checked)?;
        let setting = if self.any { setting.without_objective() } else { setting };
        run.ensure_solvable(checked, &setting).map(|()| setting)
    }
}

pub fn run(run: &mut Run, args: &Solve) -> Result<Exit, Exit> {
    let checked = run.load(&args.file)?;
    let setting = args.which.setting(run, &checked)?;
    let (subject, solver, most) = (
        Subject { sources: &checked.program.sources, setting: &setting },
        run.solver.clone(),
        run.most(),
    );
    let mut reasoner = Reasoner::new(&setting, &solver);
    let (mut table, mut rows) = (Table::new(subject, most.saturating_mul(3)), 0);
    let mut add_row = |run: &Run, realization: Realization| {
        rows += 1;
        run.print(|page| {
            let tree = args.tree.then(|| realization.clone());
            table.row(page, realization);
            tree.into_iter().for_each(|realization| subject.tree(page, &realization));
        })
    };
    let mut outcome = match args.which.all {
        false => args.which.solve(&mut reasoner, usize::MAX),
        true => reasoner.list(args.which.listing(usize::MAX), |realization| {
            let is_read = if run.options.output.json {
                stream(run, subject, &realization)
            } else {
                add_row(run, realization)
            };
            if is_read { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        }),
    };
    if setting.objective.mode != Mode::Lex {
        outcome.realizations.iter().for_each(|realization| _ = add_row(run, realization.clone()));
    }
    run.record(subject, &outcome);
    run.print(|page| match &outcome.realizations[..] {
        _ if rows > 0 => {
            table.finish(page, &outcome, args.which.all);
            subject.status_line(page, &outcome);
        }
        [only] if args.tree => {
            subject.status_line(page, &outcome);
            subject.objective(page, &outcome, only);
            subject.tree(page, only);
        }
        _ => subject.solution(page, &outcome, most),
    });
    if let Some(conflict) = &outcome.conflict {
        outcome.repairs = reasoner.repairs(conflict);
        run.print(|page| subject.repairs(page, &outcome));
        run.document.fill(subject, &outcome);
    }
    Ok(Exit::of(&outcome))
}

/// Prints a realization as part of the JSON document, so that a long list takes no memory.
fn stream(run: &mut Run, subject: Subject, realization: &Realization) -> bool {
    let before =
        if std::mem::replace(&mut run.streamed, true) { "," } else { "{\n  \"realizations\": [" };
    let text = serde_json::to_string(&subject.realization(realization))
        .expect("a realization is plain data");
    console::raw(json::harmless(format!("{before}\n    {text}")).as_bytes())
}
