//! `cgm solve`.

use std::mem::ManuallyDrop;
use std::ops::ControlFlow;

use super::args::Solve;
use super::console;
use super::run::{Exit, Run};
use crate::model::{Mode, Realization};
use crate::reason::{Outcome, Reasoner};
use crate::report::Subject;
use crate::report::front::Front;
use crate::report::front::text::Listing;
use crate::report::groups::Grouping;
use crate::report::json::Names;
use crate::report::listing::Table;
use crate::report::solution::Layout;
use crate::report::style::Page;

/// Prints the best realization or a list; or the conflict, and then its repairs.
pub fn run(run: &mut Run, args: &Solve) -> Result<Exit, Exit> {
    // The process ends next, and freeing a large model piece by piece would only delay that.
    let checked = ManuallyDrop::new(run.load(&args.file)?);
    let setting = run.solvable_setting(&checked, args.which)?;
    let subject = Subject { sources: &checked.program.sources, setting: &setting };
    let by = args.by.as_ref().map(|name| Grouping::new(setting.model, name));
    let by = by.transpose().map_err(|error| run.refuse(error))?;
    let layout = Layout { most: run.most(), by: by.as_ref() };
    let solver = run.solver.clone();
    let mut reasoner = ManuallyDrop::new(Reasoner::new(&setting, &solver));
    let table = Table::new(subject, run.most().saturating_mul(3));
    let mut rows = Rows { subject, table, count: 0, has_trees: args.tree, layout };
    let mut outcome = if args.which.all {
        let names = Names::new(subject);
        reasoner.list(args.which.into(), |realization| {
            let is_read = if run.options.output.json {
                console::raw(run.json.realization(&names.of(&realization, true)).as_bytes())
            } else {
                rows.add(run, &realization)
            };
            if is_read { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })
    } else {
        reasoner.find(args.which.into())
    };
    reasoner.find_binding(&mut outcome);
    if setting.objective.mode == Mode::Pareto && !outcome.realizations.is_empty() {
        if run.options.output.json {
            front_as_json(run, subject, &outcome);
        } else {
            run.print(|page| front_as_text(page, args, subject, &outcome, layout));
        }
        return Ok(Exit::of(&outcome));
    }
    if setting.objective.mode == Mode::Each {
        for realization in &outcome.realizations {
            rows.add(run, realization);
        }
    }
    run.record(subject, &outcome);
    run.print(|page| {
        if rows.count > 0 {
            rows.table.finish(page, &outcome, args.which.all);
            subject.status_line(page, &outcome);
        } else {
            single(page, args, subject, &outcome, layout);
        }
    });
    if let Some(conflict) = &outcome.conflict {
        outcome.repairs = reasoner.repairs(conflict);
        run.print(|page| subject.repairs(page, &outcome));
        run.document.fill(subject, &outcome);
    }
    Ok(Exit::of(&outcome))
}

/// An outcome with at most one realization.
fn single(page: &mut Page, args: &Solve, subject: Subject, outcome: &Outcome, layout: Layout) {
    match &outcome.realizations[..] {
        [only] if args.tree => {
            subject.head(page, outcome, only);
            subject.tree(page, only);
            subject.limit_lines(page, only, outcome.binding.as_ref(), layout.most);
        }
        _ => subject.solution(page, outcome, layout),
    }
}

fn front_as_text(
    page: &mut Page,
    args: &Solve,
    subject: Subject,
    outcome: &Outcome,
    layout: Layout,
) {
    let front = Front::new(subject, outcome);
    if outcome.realizations.len() == 1 {
        single(page, args, subject, outcome, layout);
        page.end().line(front.extent());
        return;
    }
    let is_full = args.solving.output.full;
    let listing = Listing::new(&front, is_full || args.which.limit.is_some(), is_full);
    listing.write(page);
    for &point in &listing.listed {
        let plan = &outcome.realizations[point];
        if args.tree {
            subject.tree(page.heading(listing.title(point)), plan);
        } else if layout.by.is_some() {
            subject.plan(page.heading(listing.title(point)), plan, layout);
        }
    }
    page.end().line(front.extent());
    subject.status_line(page, outcome);
}

/// Prints a point at a time, since all their names together can take gigabytes.
fn front_as_json(run: &mut Run, subject: Subject, outcome: &Outcome) {
    let names = Names::new(subject);
    for (position, point) in outcome.realizations.iter().enumerate() {
        let text = run.json.realization(&names.of(point, outcome.is_proved(position)));
        if !console::raw(text.as_bytes()) {
            break;
        }
    }
    run.document.summarize(subject, outcome);
}

/// Realizations as the rows of a table, each printed when it comes.
struct Rows<'a> {
    subject: Subject<'a>,
    table: Table<'a>,
    count: usize,
    has_trees: bool,
    layout: Layout<'a>,
}

impl Rows<'_> {
    /// False once nobody reads.
    fn add(&mut self, run: &Run, realization: &Realization) -> bool {
        self.count += 1;
        run.print(|page| {
            self.table.row(page, realization.clone());
            if self.has_trees {
                self.subject.tree(page, realization);
            }
            if self.layout.by.is_some() {
                self.subject.plan(page, realization, self.layout);
                page.end();
            }
        })
    }
}
