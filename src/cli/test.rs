//! `cgm test`.

use std::path::Path;

use super::args::{self, Format, Output};
use super::paths;
use super::run::{Exit, Run};
use crate::check::Checked;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{ScenarioId, Setting};
use crate::reason::{Reasoner, Status, Verdict};
use crate::report::junit::{self, Test, TestResult};
use crate::report::style::{BAD, DIM, DOUBT, GOOD};
use crate::report::{Subject, json, terminal};
use crate::source::is_model;
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;
use crate::words::clipped;

pub fn run(run: &mut Run, args: &args::Test) -> Result<Exit, Exit> {
    if let Some(path) = &args.junit {
        ensure_room(path, run.options.output).map_err(|error| run.refuse(error))?;
        run.is_silent |= paths::is_stdout(path);
    }
    let files = paths::expand(&args.paths).map_err(|error| run.refuse(error))?;
    let (mut worst, mut tests, mut statuses) = (Exit::Success, Vec::new(), Vec::new());
    for file in &files {
        let reported = run.document.diagnostics.len();
        match test_file(run, file, &mut tests) {
            Ok(status) => statuses.push(status),
            Err(exit) => {
                worst = worst.max(exit);
                let errors = run.document.diagnostics[reported..].iter();
                let details = errors
                    .map(|error| format!("{}:{}: {}\n", error.file, error.line, error.message))
                    .collect();
                let (file, text, result) =
                    (paths::name(file), "the file has no errors".into(), TestResult::Invalid);
                tests.push(Test {
                    file,
                    line: 1,
                    column: 1,
                    scenario: None,
                    text,
                    result,
                    counterexample: None,
                    details,
                });
            }
        }
    }
    let count = |result| tests.iter().filter(|test| test.result == result).count();
    let [passed, failed, unknown, invalid] =
        [TestResult::Passed, TestResult::Failed, TestResult::Unknown, TestResult::Invalid]
            .map(count);
    run.print(|page| {
        page.put(
            if passed == tests.len() { GOOD } else { BAD },
            format!("{passed} passed, {failed} failed"),
        );
        for (count, what) in
            [(unknown, "not decided in time"), (invalid, "with errors in the file")]
        {
            page.put(DOUBT, if count > 0 { format!(", {count} {what}") } else { String::new() });
        }
        page.end();
    });
    let by_gravity = [Status::Unrealizable, Status::Unknown, Status::Realizable];
    run.document.status =
        by_gravity.into_iter().find(|status| statuses.contains(status)).unwrap_or_default();
    run.document.set("passed", passed);
    run.document.set("failed", failed);
    run.document.set("complete", unknown == 0);
    run.document.set("tests", &tests);
    if let Some(path) = &args.junit {
        paths::write(path, &junit::render(&tests)).map_err(|error| run.refuse(error))?;
    }
    let ends =
        [(failed, Exit::Failed), (unknown, Exit::Stopped)].into_iter().filter(|end| end.0 > 0);
    Ok(ends.map(|end| end.1).fold(worst, Exit::max))
}

/// Fails if the JUnit file would take the place of something else.
fn ensure_room(path: &Path, output: Output) -> Result<(), Diagnostic> {
    let message = if is_model(path) {
        format!("`--junit` would write over the model `{}`", path.display())
    } else if paths::is_stdout(path) && (output.json || output.format == Format::Github) {
        "`--junit` cannot share standard output with `--json` or `--format github`".into()
    } else {
        return Ok(());
    };
    Err(Diagnostic::new(Code::Usage, message)
        .help("name a file for the results, such as `--junit results.xml`"))
}

/// Tests each scenario of a file, and says whether the file is realizable.
fn test_file(run: &mut Run, file: &Path, tests: &mut Vec<Test>) -> Result<Status, Exit> {
    let checked = run.load(file)?;
    let (model, mut request) = (&checked.model, run.request(&checked)?);
    let chosen = run.resolve(&checked, &request)?.without_objective();
    for (index, scenario) in model.scenarios.iter_enumerated() {
        if !scenario.expectations.is_empty()
            && (chosen.scenario == ScenarioId::TOP_LEVEL || chosen.scenario == index)
        {
            request.scenario = (index != ScenarioId::TOP_LEVEL).then(|| scenario.name.clone());
            let setting = run.resolve(&checked, &request)?;
            test_scenario(run, &checked, &setting, tests)?;
        }
    }
    let is_wanted = run.options.output.json && chosen.ensure_solvable().is_ok();
    Ok(if is_wanted {
        Reasoner::new(&chosen, &run.solver).solve(1).status
    } else {
        Status::Unknown
    })
}

fn test_scenario(
    run: &mut Run,
    checked: &Checked,
    setting: &Setting,
    tests: &mut Vec<Test>,
) -> Result<(), Exit> {
    let (sources, scenario) =
        (&checked.program.sources, &checked.model.scenarios[setting.scenario]);
    let subject = Subject { sources, setting };
    setting.ensure_testable().map_err(|error| run.fail(sources, error))?;
    let verdicts = Reasoner::new(setting, &run.solver).test(&scenario.expectations);
    for (expect, verdict) in scenario.expectations.iter().zip(verdicts) {
        let failure = Vec::from_iter(subject.failure(expect, &verdict));
        let (result, style, word) = match verdict {
            Verdict::Holds => (TestResult::Passed, GOOD, "ok  "),
            Verdict::Unknown => (TestResult::Unknown, DOUBT, "?   "),
            _ => (TestResult::Failed, BAD, "FAIL"),
        };
        let (file, line, column) = json::place(sources, expect.span);
        let (text, name) = (
            one_line(sources.text(expect.span)),
            (setting.scenario != ScenarioId::TOP_LEVEL).then(|| scenario.name.clone()),
        );
        run.print(|page| {
            let scope = name.as_ref().map_or(String::new(), |name| format!(" {name}"));
            page.put(style, word)
                .put(DIM, format!(" {file}:{line}{scope}: "))
                .line(clipped(&unquoted(&text), 100));
        });
        run.report(sources, &failure);
        let details = match &verdict {
            Verdict::Unknown => "stopped before a proof".into(),
            _ => anstream::adapter::strip_str(&terminal::render(sources, &failure)).to_string(),
        };
        let counterexample = if let Verdict::Counterexample(example) = &verdict {
            Some(subject.realization(example))
        } else {
            None
        };
        tests.push(Test {
            file,
            line,
            column,
            scenario: name,
            text,
            result,
            counterexample,
            details,
        });
    }
    Ok(())
}
