//! `cgm compare`.

use serde::Serialize;

use super::args::Compare;
use super::console;
use super::run::{Exit, Run};
use crate::check::{Alternative, Checked};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{Request, ScenarioId};
use crate::reason::{Column, Outcome, Status, compare};
use crate::report::comparison::{Comparison, TOP_LEVEL};
use crate::report::sheet::Sheet;
use crate::report::style::Page;
use crate::report::{Subject, document};
use crate::words::grouped;

/// The rows of a Markdown table, as so many screens.
const MARKDOWN_SCREENS: usize = 5;

/// Solves each column, and prints them side by side.
pub fn run(run: &mut Run, args: &Compare) -> Result<Exit, Exit> {
    let source = run.read_model(&args.file)?;
    let mut program = run.program(source);
    let offer =
        args.over.iter().flat_map(|over| over.values.iter().map(|value| (&over.name, value)));
    let values = Vec::from_iter(offer.map(|(name, value)| program.offer_set(name, value)));
    let checked = run.check_program(program)?;
    let columns = columns(run, args, &checked, &values)?;
    let exit = if args.csv {
        as_csv(run, &checked, &columns)
    } else if run.options.output.json {
        as_json(run, &checked, &columns)
    } else {
        as_table(run, args, &checked, &columns)
    };
    exit.map_err(|errors| run.reject(&checked.program, &errors))
}

/// Each scenario, with each value if there are any.
fn columns(
    run: &mut Run,
    args: &Compare,
    checked: &Checked,
    constants: &[Alternative],
) -> Result<Vec<Column>, Exit> {
    let scenarios = scenarios(run, args, checked)?;
    if scenarios.len() * constants.len().max(1) > limits::COLUMNS {
        let limit = grouped(limits::COLUMNS);
        let message = format!("the comparison is over the limit of {limit} columns");
        let error = Diagnostic::new(Code::ModelTooLarge, message);
        return Err(run.refuse(error.help("take longer steps, or name fewer scenarios")));
    }
    let Some(over) = &args.over else { return Ok(scenarios) };
    let mut columns = Vec::new();
    for scenario in &scenarios {
        let is_alone = scenarios.len() == 1 || scenario.name.is_empty();
        let prefix = if is_alone { String::new() } else { format!("{}, ", scenario.name) };
        for (value, constant) in over.values.iter().zip(constants) {
            let name = format!("{prefix}{}={value}", over.name);
            columns.push(Column { name, constant: Some(constant.clone()), ..scenario.clone() });
        }
    }
    Ok(columns)
}

/// Those that are named. With none, the top level; and without `--over`, all that can be solved.
fn scenarios(run: &mut Run, args: &Compare, checked: &Checked) -> Result<Vec<Column>, Exit> {
    let model = &checked.model;
    let request = Request { scenario: None, ..run.request(checked)? };
    let mut chosen = Vec::new();
    for name in args.solving.scenario.iter().chain(&args.scenarios) {
        let found =
            if name.is_empty() { Ok(ScenarioId::TOP_LEVEL) } else { model.scenario_named(name) };
        chosen.push(found.map_err(|error| run.refuse(error))?);
    }
    let column = |scenario| Column::of_scenario(model, scenario, &request);
    run.resolve(checked, &column(chosen.first().copied().unwrap_or_default()).request)?;
    if chosen.is_empty() && args.over.is_none() {
        let can_be_solved = |&id: &ScenarioId| column(id).setting(model).ensure_solvable().is_ok();
        let (solvable, others): (Vec<_>, Vec<_>) =
            model.scenarios.indices().partition(can_be_solved);
        if !solvable.is_empty() {
            let warnings = Vec::from_iter(others.into_iter().map(|id| left_out(checked, id)));
            run.report(&checked.program.sources, &warnings);
        }
        chosen = solvable;
    }
    if chosen.is_empty() {
        chosen.push(ScenarioId::TOP_LEVEL);
    }
    let columns = Vec::from_iter(chosen.into_iter().map(column));
    for column in &columns {
        run.ensure_solvable(checked, &column.setting(model))?;
    }
    Ok(columns)
}

fn left_out(checked: &Checked, scenario: ScenarioId) -> Diagnostic {
    let scenario = &checked.model.scenarios[scenario];
    let what = scenario.span.map_or("the top level".into(), |_| format!("`{}`", scenario.name));
    let message = format!("{what} is left out, as it needs an earlier realization");
    let warning = Diagnostic::new(Code::LeftOut, message);
    let warning =
        warning.help("save one with `cgm solve --json`, and pass it with `--since FILE.json`");
    scenario.span.into_iter().fold(warning, |warning, span| warning.label(span, ""))
}

/// Gives each solved column to `take`. An unrealizable one is a result, so only time can fail.
fn solve(
    run: &Run,
    checked: &Checked,
    columns: &[Column],
    mut take: impl FnMut(usize, Subject, &Outcome),
) -> Result<Exit, Vec<Diagnostic>> {
    let mut exit = Exit::Success;
    compare(checked, columns, &run.solver, |index, setting, outcome| {
        if outcome.stopped {
            exit = Exit::Stopped;
        }
        take(index, Subject { sources: &checked.program.sources, setting }, outcome);
    })?;
    Ok(exit)
}

fn as_table(
    run: &Run,
    args: &Compare,
    checked: &Checked,
    columns: &[Column],
) -> Result<Exit, Vec<Diagnostic>> {
    let mut comparison = Comparison::new(&checked.model);
    let exit = solve(run, checked, columns, |index, subject, outcome| match &args.over {
        Some(over) => {
            let value = &over.values[index % over.values.len()];
            comparison.add_value(&over.name, value, subject, outcome);
        }
        None => comparison.add_scenario(subject, outcome),
    })?;
    if run.is_markdown() {
        console::raw(comparison.markdown(run.most().saturating_mul(MARKDOWN_SCREENS)).as_bytes());
    } else {
        run.print(|page| comparison.text(page, run.most()));
    }
    Ok(exit)
}

/// What the table cannot say goes to standard error.
fn as_csv(run: &Run, checked: &Checked, columns: &[Column]) -> Result<Exit, Vec<Diagnostic>> {
    let first_model = columns[0].own_model(checked)?;
    let setting = columns[0].setting(first_model.as_ref().unwrap_or(&checked.model));
    let mut sheet = Sheet::new(Subject { sources: &checked.program.sources, setting: &setting });
    let mut caveats = Page::default();
    let exit = solve(run, checked, columns, |index, subject, outcome| {
        let name = Some(&*columns[index].name).filter(|name| !name.is_empty()).unwrap_or(TOP_LEVEL);
        sheet.add_outcome(name, subject, outcome);
        if outcome.status != Status::Optimal || outcome.limited {
            let rules = outcome.conflict.iter().flat_map(|conflict| &conflict.rules);
            caveats.line(format!("{name}: {}", subject.gist(outcome)));
            for rule in rules {
                caveats.line(format!("  {}", subject.rule_with_place(rule)));
            }
        }
    })?;
    sheet.write(|row| _ = console::raw(row));
    console::err(&caveats.finish());
    Ok(exit)
}

/// One of the document's `columns`: what `solve` would give, with a name.
#[derive(Serialize)]
struct Named<'a> {
    name: &'a str,
    #[serde(flatten)]
    document: document::Outcome,
}

/// The document's own status is the most that can be said of all columns together.
fn as_json(run: &mut Run, checked: &Checked, columns: &[Column]) -> Result<Exit, Vec<Diagnostic>> {
    let mut named = Vec::new();
    let exit = solve(run, checked, columns, |index, subject, outcome| {
        let mut document = document::Outcome::default();
        document.fill(subject, outcome);
        named.push(Named { name: &columns[index].name, document });
    })?;
    let all = || named.iter().map(|column| &column.document);
    let has = |status| all().any(|column| column.status == status);
    let document = &mut run.document;
    document.status = match exit {
        Exit::Stopped if all().all(|column| column.realizations.is_empty()) => Status::Unknown,
        Exit::Stopped => Status::Realizable,
        _ => {
            let by_rank = [Status::Optimal, Status::Unbounded, Status::Unattained];
            by_rank.into_iter().find(|&status| has(status)).unwrap_or(Status::Unrealizable)
        }
    };
    let proof = all().filter_map(|column| column.proof).max();
    document.proof = proof.filter(|_| document.status == Status::Optimal);
    document.objectives.clone_from(&named[0].document.objectives);
    document.set_complete(all().all(|column| column.complete));
    document.set("columns", named);
    Ok(exit)
}
