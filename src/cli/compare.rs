//! `cgm compare`.

use super::args::Compare;
use super::exit::Exit;
use super::run::Run;
use super::{console, workbook};
use crate::answer::{Clash, Columns, Compared};
use crate::driver::Extras;
use crate::engine::Proof;
use crate::render::Render;
use crate::render::comparison::Comparison;
use crate::render::sheet::{self, Sheet};
use crate::render::status::TOP_LEVEL;
use crate::render::workbook::Workbook;
use crate::render::{Blocks, csv, terminal};

/// Solves each column, and prints them side by side. An unrealizable one is a result, so only time can fail.
pub fn run(run: &mut Run, args: &Compare) -> Result<Exit, Exit> {
    run.overrides.over.clone_from(&args.over);
    let checked = run.load(&args.file)?;
    let driver = run.driver_within(&checked, &args.nearness)?;
    let lineup = driver.lineup(&args.scenarios).map_err(|refusal| run.refuse(refusal))?;
    run.report(&checked.program.sources, &lineup.warnings(&checked.model));
    let extras = if args.csv { Extras::None } else { Extras::LimitsAndQuickRepairs };
    let mut exit = Exit::Success;
    let mut compare = |run: &mut Run, take: &mut dyn FnMut(&Compared)| {
        let compared = driver.compare(&lineup, extras, |column| {
            exit = if column.solved.stopped { Exit::Stopped } else { exit };
            take(column);
        });
        compared.map_err(|refusal| run.refuse(refusal))
    };
    if args.csv {
        let mut sheet = Sheet::new(&driver.setting);
        let mut caveats = Blocks::default();
        compare(run, &mut |column| add_to_sheet(&mut sheet, &mut caveats, column))?;
        csv::write(&sheet, |row| _ = console::raw(row));
        console::err(&terminal::write(&caveats));
    } else if let Some(path) = &args.output {
        run.ensure_no_input(path)?;
        let mut workbook = Workbook::new(&driver.setting);
        let mut caveats = Blocks::default();
        let mut columns = run.options.output.json.then(Columns::default);
        compare(run, &mut |column| {
            add_to_sheet(&mut workbook.plans, &mut caveats, column);
            let heading = |position| sheet::heading(name_of(column), &column.solved, position);
            workbook.add_details(&column.solved, heading);
            columns.iter_mut().for_each(|columns| columns.add(column));
        })?;
        columns.into_iter().for_each(|columns| columns.fill(&mut run.document));
        run.print(|| caveats);
        workbook::write(run, path, workbook)?;
    } else if run.options.output.json {
        let mut columns = Columns::default();
        compare(run, &mut |column| columns.add(column))?;
        columns.fill(&mut run.document);
    } else {
        let mut comparison = Comparison::new(&checked.model);
        compare(run, &mut |column| comparison.add(&column.solved, column.value))?;
        run.print(|| comparison.blocks(run.layout()));
    }
    Ok(exit)
}

/// What the table cannot say of a column goes to the caveats.
fn add_to_sheet(sheet: &mut Sheet, caveats: &mut Blocks, column: &Compared) {
    let solved = &column.solved;
    let name = name_of(column);
    sheet.add_solved(name, solved);
    if solved.proof() != Some(Proof::Exact) || solved.limited {
        let rules = solved.clash().map(Clash::with_places).unwrap_or_default();
        caveats.line(format!("{name}: {}", solved.gist())).list(rules, usize::MAX);
    }
}

fn name_of<'c>(column: &Compared<'c>) -> &'c str {
    if column.name.is_empty() { TOP_LEVEL } else { column.name }
}
