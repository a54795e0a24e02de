//! `cgm draw`.

use super::args::Draw;
use super::options::Which;
use super::run::{Exit, Run};
use crate::check::Checked;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Solver;
use crate::model::{Mode, ScenarioId, Setting};
use crate::reason::{self, Judgement, Outcome, Reasoner};
use crate::report::diagram::{Diagram, View};
use crate::report::groups::Grouping;
use crate::report::html::{self, Choice, Solved};
use crate::report::style::DIM;
use crate::report::{Subject, picker};
use crate::source::{shown, write_atomically};
use crate::syntax::tree::Expectation;
use crate::words::{abridged, counted};

/// The most ties of one scenario in a report, unless `--limit` says otherwise, and the most scenarios.
const MOST_REALIZATIONS: usize = 200;
const MOST_SCENARIOS: usize = 50;
/// The warnings that say nothing about a result.
const OF_STYLE: [Code; 5] = [
    Code::LegacyEncoding,
    Code::Shadowing,
    Code::Unused,
    Code::RepeatedRelation,
    Code::UnportablePath,
];

/// Solves, and writes the picture or the report.
pub fn run(run: &mut Run, args: &Draw) -> Result<Exit, Exit> {
    let format = args.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if !["svg", "dot", "html"].contains(&&*format) {
        let error = Diagnostic::new(
            Code::Usage,
            format!("cannot tell the format of `{}`", shown(&args.output)),
        );
        return Err(run.refuse(error.help("end its name with `.svg`, `.dot` or `.html`")));
    }
    let source = run.read_model(&args.file)?;
    let mut program = run.program(source);
    if let Some(condition) = &args.condition {
        program.request_elements(condition);
    }
    let checked = run.check_program(program)?;
    run.ensure_no_input(&args.output)?;
    let setting = run.solvable_setting(&checked, args.which)?;
    let focus = args
        .focus
        .as_ref()
        .map(|name| checked.model.node_named(name))
        .transpose()
        .map_err(|error| run.refuse(error))?;
    let by = args.by.as_ref().map(|name| Grouping::new(setting.model, name));
    let by = by.transpose().map_err(|error| run.refuse(error))?;
    let whole = if format == "html" { View::PAGE } else { View::FILE };
    let view = View { focus, depth: args.depth, is_plan: args.plan, by: by.as_ref(), ..whole };
    let subject = Subject { sources: &checked.program.sources, setting: &setting };
    let most = if format == "html" { most_in_report(&setting, args.which) } else { 1 };
    let outcome = solve(&setting, &run.solver, args.which, most);
    run.record(subject, &outcome);
    let diagram = Diagram::new(subject, &outcome, view);
    let mut exit = Exit::of(&outcome);
    let text = match &*format {
        "svg" => diagram.svg(),
        "dot" => diagram.dot(),
        _ => {
            let has_ties = args.which.all;
            let chosen = Solved { subject, outcome: &outcome, has_ties, judgements: &[] };
            report(run, args, &checked, chosen, Choice { first: 0, view }, &mut exit)?
        }
    };
    write_atomically(&args.output, text.as_bytes()).map_err(|error| run.refuse(error))?;
    run.print(|page| {
        subject.status_line(page, &outcome);
        page.line(format!("wrote {}", shown(&args.output)));
        if let Some(omission) = diagram.omission() {
            page.put(
                DIM,
                format!("  {omission}; --plan, --where, --focus and --depth choose a part"),
            )
            .end();
        }
    });
    Ok(exit)
}

fn most_in_report(setting: &Setting, which: Which) -> usize {
    let is_front = setting.objective.mode == Mode::Pareto && !which.all;
    if is_front { picker::MOST_POINTS } else { MOST_REALIZATIONS }
}

/// `most` stands in for a limit that was not given.
fn solve(setting: &Setting, solver: &Solver, which: Which, most: usize) -> Outcome {
    let mut which = reason::Which::from(which);
    which.limit.get_or_insert(most);
    let mut reasoner = Reasoner::new(setting, solver);
    let mut outcome = reasoner.find(which);
    reasoner.find_binding(&mut outcome);
    outcome
}

/// Solves the other scenarios too, with the same options.
fn report(
    run: &mut Run,
    args: &Draw,
    checked: &Checked,
    chosen: Solved,
    choice: Choice,
    exit: &mut Exit,
) -> Result<String, Exit> {
    let model = &checked.model;
    let first = chosen.subject.setting.scenario;
    let mut request = run.request(checked)?;
    let mut others = Vec::new();
    let mut left_out = Vec::new();
    for (index, scenario) in model.scenarios.iter_enumerated().filter(|(index, _)| *index != first)
    {
        request.scenario = (index != ScenarioId::TOP_LEVEL).then(|| scenario.name.clone());
        let setting = (others.len() + 1 < MOST_SCENARIOS)
            .then(|| Setting::new(model, &request).ok())
            .flatten();
        let setting = setting
            .map(|setting| if args.which.any { setting.without_objective() } else { setting });
        match setting.filter(|setting| setting.ensure_solvable().is_ok()) {
            Some(setting) => {
                let most = most_in_report(&setting, args.which);
                others.push((solve(&setting, &run.solver, args.which, most), setting))
            }
            None => left_out.push(request.scenario.take().unwrap_or("the top level".into())),
        }
    }
    if others.iter().any(|(outcome, _)| outcome.stopped) {
        *exit = Exit::Stopped.max(*exit);
    }
    let mut scenarios: Vec<Solved> = others
        .iter()
        .map(|(outcome, setting)| Solved {
            subject: Subject { setting, ..chosen.subject },
            outcome,
            ..chosen
        })
        .collect();
    let position = scenarios.partition_point(|other| other.subject.setting.scenario < first);
    scenarios.insert(position, chosen);
    let judge = |solved: &Solved| judgements(solved, &run.solver, args.which);
    let judgements = Vec::from_iter(scenarios.iter().map(judge));
    for (solved, judgements) in scenarios.iter_mut().zip(&judgements) {
        solved.judgements = judgements;
    }
    let note = (!left_out.is_empty()).then(|| {
        format!(
            "Left out, as too many or for lack of an earlier plan to compare with: {}.",
            abridged(&left_out, 10)
        )
    });
    let notes = Vec::from_iter(note.into_iter().chain(note_on_warnings(checked)));
    Ok(html::report(&scenarios, Choice { first: position, ..choice }, &notes))
}

/// The report's reader never sees the terminal, where a misspelt text or a missing cost was pointed out.
fn note_on_warnings(checked: &Checked) -> Option<String> {
    let warnings = checked.diagnostics.iter().filter(|warning| !OF_STYLE.contains(&warning.code));
    let worded = |warning: &Diagnostic| match warning.span() {
        Some(span) => format!("{} ({})", warning.message, checked.program.sources.place(span)),
        None => warning.message.clone(),
    };
    let texts = Vec::from_iter(warnings.map(worded));
    let count = counted(texts.len(), "warning");
    (!texts.is_empty()).then(|| {
        format!("The model has {count}, which may bear on these results: {}.", abridged(&texts, 5))
    })
}

/// Tests a scenario. What speaks of every best plan is left out where the objective is ignored, or
/// would take the whole of a front that was cut short.
fn judgements(solved: &Solved, solver: &Solver, which: Which) -> Vec<Option<Judgement>> {
    let setting = solved.subject.setting;
    let expectations = setting.expectations();
    let is_cut_front = setting.objective.mode == Mode::Pareto && solved.outcome.limited;
    let can_be_checked = |claim: &Expectation<_>| match *claim {
        Expectation::Optimal(formula) => !which.any && !is_cut_front && setting.defines(formula),
        Expectation::Always(formula) | Expectation::Possible(formula) => setting.defines(formula),
        Expectation::Realizable | Expectation::Unrealizable => true,
    };
    let checked = expectations.iter().filter(|expect| can_be_checked(&expect.claim));
    let checked = Vec::from_iter(checked.copied());
    let mut judged = reason::judge(setting, solver, &checked);
    let judgement = |claim| if can_be_checked(&claim) { judged.next() } else { None };
    expectations.iter().map(|expect| expect.claim).map(judgement).collect()
}
