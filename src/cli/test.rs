//! `cgm test`.

use std::path::Path;

use super::args;
use super::options::{Format, Output};
use super::paths;
use super::run::{Exit, Run};
use crate::diagnostic::{Code, Diagnostic};
use crate::reason::{Status, judge, realizability, settings_to_test};
use crate::report::document::{Test, TestResult};
use crate::report::expectations::count;
use crate::report::style::{BAD, DIM, DOUBT, GOOD, Page};
use crate::report::{Subject, junit};
use crate::source::{is_model, shown};
use crate::syntax::spelling::unquoted;
use crate::words::clipped;

/// Prints a line for each expectation of each file, and then the counts.
pub fn run(run: &mut Run, args: &args::Test) -> Result<Exit, Exit> {
    if let Some(path) = &args.junit {
        ensure_room(path, run.options.output).map_err(|error| run.refuse(error))?;
        run.is_silent |= paths::is_stdout(path);
    }
    let files = paths::expand(&args.paths).map_err(|error| run.refuse(error))?;
    let mut worst = Exit::Success;
    let mut tests = Vec::new();
    let mut statuses = Vec::new();
    run.check_together(&files);
    for (position, file) in files.iter().enumerate() {
        if position > 0 && run.solver.budget.is_spent() {
            let unread = Test::of_unread(paths::name(file));
            run.print(|page| line(page, &unread));
            tests.push(unread);
            statuses.push(Status::Unknown);
            continue;
        }
        let reported = run.document.diagnostics.len();
        match test_file(run, file, &mut tests) {
            Ok(status) => statuses.push(status),
            Err(exit) => {
                worst = worst.max(exit);
                tests.push(Test::of_invalid(
                    paths::name(file),
                    &run.document.diagnostics[reported..],
                ));
            }
        }
    }
    if files.len() > 1 {
        // They would be those of the last file alone.
        run.document.elements = None;
    }
    run.print(|page| totals(page, &tests));
    let by_gravity = [Status::Unrealizable, Status::Unknown, Status::Realizable];
    run.document.status =
        by_gravity.into_iter().find(|status| statuses.contains(status)).unwrap_or_default();
    run.document.fill_tests(tests.clone());
    if let Some(path) = &args.junit {
        run.ensure_no_input(path)?;
        paths::write(path, &junit::render(&tests)).map_err(|error| run.refuse(error))?;
    }
    let exits = tests.iter().map(|test| match test.result {
        TestResult::Failed => Exit::Failed,
        TestResult::Unknown => Exit::Stopped,
        TestResult::Passed | TestResult::Invalid => Exit::Success,
    });
    Ok(exits.fold(worst, Exit::max))
}

/// Fails if the JUnit file would take the place of something else.
fn ensure_room(path: &Path, output: Output) -> Result<(), Diagnostic> {
    let message = if is_model(path) {
        format!("`--junit` would write over the model `{}`", shown(path))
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
    let sources = &checked.program.sources;
    let request = run.request(&checked)?;
    let chosen = run.resolve(&checked, &request)?;
    let solver = run.solver.clone();
    for setting in settings_to_test(&checked.model, &request).map_err(|error| run.refuse(error))? {
        setting.ensure_testable().map_err(|error| run.fail(sources, error))?;
        let judgements = judge(&setting, &solver, setting.expectations());
        for tested in (Subject { sources, setting: &setting }).tested(judgements) {
            run.print(|page| line(page, &tested.test));
            run.report(sources, tested.failure.as_slice());
            tests.push(tested.test);
        }
    }
    // Only the document has the status.
    Ok(if run.options.output.json { realizability(&chosen, &run.solver) } else { Status::Unknown })
}

fn line(page: &mut Page, test: &Test) {
    match test.result {
        TestResult::Passed => page.put(GOOD, "ok  "),
        TestResult::Unknown => page.put(DOUBT, "?   "),
        TestResult::Failed | TestResult::Invalid => page.put(BAD, "FAIL"),
    };
    let scope = test.scenario.as_ref().map_or(String::new(), |name| format!(" {name}"));
    page.put(DIM, format!(" {}:{}{scope}: ", test.file, test.line));
    let most = if test.row.is_some() { 400 } else { 100 };
    page.line(clipped(&unquoted(&test.caption), most));
}

fn totals(page: &mut Page, tests: &[Test]) {
    let passed = count(tests, TestResult::Passed);
    let failed = count(tests, TestResult::Failed);
    let style = if passed == tests.len() { GOOD } else { BAD };
    page.put(style, format!("{passed} passed, {failed} failed"));
    let others = [
        (TestResult::Unknown, "not decided in time"),
        (TestResult::Invalid, "with errors in the file"),
    ];
    for (result, what) in others {
        let count = count(tests, result);
        if count > 0 {
            page.put(DOUBT, format!(", {count} {what}"));
        }
    }
    page.end();
}
