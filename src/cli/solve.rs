//! `cgm solve`. A list is printed as it is found, and a conflict before its repairs.

use std::cell::OnceCell;
use std::mem::ManuallyDrop;
use std::ops::ControlFlow;
use std::path::Path;

use super::args::Solve;
use super::exit::Exit;
use super::run::Run;
use super::{console, workbook};
use crate::answer::Answer;
use crate::answer::{Grouping, Plan, Refusal, Solved};
use crate::diagnostic::Diagnostic;
use crate::driver::{Driver, Event};
use crate::reason::Which;
use crate::render::Render;
use crate::render::json::Names;
use crate::render::sheet::{MOST_REALIZATIONS, Sheet};
use crate::render::workbook::Workbook;
use crate::render::{Layout, Listing, csv, terminal};
use crate::source::shown;

/// Prints the best realization or a list; or the conflict, and then its repairs.
pub fn run(run: &mut Run, args: &Solve) -> Result<Exit, Exit> {
    // The process ends next, and freeing a large model piece by piece would only delay that.
    let checked = ManuallyDrop::new(run.load(&args.file)?);
    let driver = run.driver_within(&checked, &args.nearness)?;
    let driver = if args.which.any { driver.without_objective() } else { driver };
    let which = Which::from(args.which);
    if let Some(path) = &args.output {
        return as_workbook(run, &driver, which, path);
    }
    let solved = if args.csv {
        as_csv(run, &driver, which)
    } else if run.options.output.json {
        as_json(run, &driver, args)
    } else {
        as_text(run, &driver, args)
    };
    Ok(Exit::of(&solved.map_err(|refusal| run.refuse(refusal))?.outcome))
}

fn grouping(driver: &Driver, args: &Solve) -> Result<Option<Grouping>, Diagnostic> {
    args.by.as_ref().map(|name| Grouping::new(driver.setting.model, name)).transpose()
}

fn as_text<'m>(run: &Run, driver: &Driver<'m>, args: &Solve) -> Result<Solved<'m>, Refusal> {
    let by = grouping(driver, args)?;
    let layout = Layout { by: by.as_ref(), has_trees: args.tree, ..run.layout() };
    let mut listing = args.which.all.then(|| Listing::new(&driver.setting, layout));
    let solved = driver.stream(args.which.into(), |event| match event {
        Event::Listed(plan) => go_on_if(listing.iter_mut().all(|it| run.print(|| it.row(plan)))),
        Event::Found(solved) if solved.conflict.is_some() => {
            run.show_conflict(solved);
            go_on_if(run.print(|| solved.status_blocks()))
        }
        Event::Found(_) => ControlFlow::Continue(()),
    })?;
    run.print(|| match listing.filter(|listing| listing.count > 0) {
        Some(listing) => listing.end(&solved),
        None if solved.conflict.is_some() => solved.repair_blocks(),
        None => solved.blocks(layout),
    });
    Ok(solved)
}

/// A list and a front are printed a realization at a time, since all their names can take gigabytes.
fn as_json<'m>(run: &mut Run, driver: &Driver<'m>, args: &Solve) -> Result<Solved<'m>, Refusal> {
    grouping(driver, args)?;
    let names = OnceCell::new();
    let print = |run: &mut Run, plan: Plan, is_proved| {
        let named = names.get_or_init(|| Names::new(&driver.setting)).of(plan, is_proved);
        go_on_if(console::raw(run.json.realization(&named).as_bytes()))
    };
    let solved = driver.stream(args.which.into(), |event| match event {
        Event::Listed(plan) => print(run, plan, true),
        Event::Found(solved) => {
            run.show_conflict(solved);
            ControlFlow::Continue(())
        }
    })?;
    if solved.is_front() {
        _ = solved
            .plans()
            .enumerate()
            .try_for_each(|(at, plan)| print(run, plan, solved.is_proved(at)));
        solved.summarize(&mut run.document);
    } else {
        solved.fill(&mut run.document);
    }
    Ok(solved)
}

/// Prints the table, if there is a plan to put in it. What it cannot say goes to standard error.
fn as_csv<'m>(run: &Run, driver: &Driver<'m>, mut which: Which) -> Result<Solved<'m>, Refusal> {
    which.limit = which.limit.or(which.all.then_some(MOST_REALIZATIONS));
    let mut sheet = Sheet::new(&driver.setting);
    let mut add = |plan: Plan, is_proved| {
        sheet.add(format!("realization {}", sheet.count() + 1), plan, is_proved)
    };
    let solved = driver.stream(which, |event| match event {
        Event::Listed(plan) => {
            add(plan, true);
            ControlFlow::Continue(())
        }
        Event::Found(solved) => {
            run.show_conflict(solved);
            go_on_if(solved.conflict.is_some())
        }
    })?;
    solved.plans().enumerate().for_each(|(position, plan)| add(plan, solved.is_proved(position)));
    if solved.has_plans() {
        csv::write(&sheet, |row| _ = console::raw(row));
    }
    console::err(&terminal::write(&sheet.caveats(&solved)));
    Ok(solved)
}

/// Writes the workbook, if there is a plan to put in it.
fn as_workbook(
    run: &mut Run,
    driver: &Driver,
    mut which: Which,
    path: &Path,
) -> Result<Exit, Exit> {
    run.ensure_no_input(path)?;
    which.limit = which.limit.or(which.all.then_some(MOST_REALIZATIONS));
    let solved = run.record(driver.solve(which))?;
    let mut workbook = Workbook::new(&driver.setting);
    let heading = |position: usize| format!("realization {}", position + 1);
    for (position, plan) in solved.plans().enumerate() {
        workbook.plans.add(heading(position), plan, solved.is_proved(position));
    }
    workbook.add_details(&solved, heading);
    let caveats = workbook.plans.caveats(&solved);
    run.print(|| if caveats.0.is_empty() { solved.status_blocks() } else { caveats });
    if solved.has_plans() {
        workbook::write(run, path, workbook)?;
    } else {
        run.say(format!("there is no plan, so {} was not written", shown(path)));
    }
    Ok(Exit::of(&solved))
}

fn go_on_if(is_wanted: bool) -> ControlFlow<()> {
    if is_wanted { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}
