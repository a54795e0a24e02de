//! `cgm test`.

use std::path::Path;

use super::exit::Exit;
use super::options::{Format, Output};
use super::run::Run;
use super::{args, paths};
use crate::answer::document::{Test, TestResult};
use crate::diagnostic::{Code, Diagnostic};
use crate::reason::Status;
use crate::render::{diagnostics, expectations, junit};
use crate::source::{is_model, shown};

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
            run.say(expectations::line(&unread));
            tests.push(unread);
            statuses.push(Status::Unknown);
            continue;
        }
        let reported = run.document.diagnostics.len();
        match test_file(run, file, args, &mut tests) {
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

    let by_gravity = [Status::Unrealizable, Status::Unknown, Status::Realizable];
    run.document.status =
        by_gravity.into_iter().find(|status| statuses.contains(status)).unwrap_or_default();
    let totals = expectations::totals(run.document.fill_tests(tests.clone()));
    run.say(totals);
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
fn test_file(
    run: &mut Run,
    file: &Path,
    args: &args::Test,
    tests: &mut Vec<Test>,
) -> Result<Status, Exit> {
    let checked = run.load(file)?;
    let sources = &checked.program.sources;
    let driver = run.driver(&checked)?;
    let tested = driver.test(|judged| {
        let mut test = judged.document();
        let failure = judged.failure();
        run.say(expectations::line(&test));
        run.report(sources, failure.as_slice());
        if args.junit.is_some() {
            let details = diagnostics::render(sources, failure.as_slice());
            test.details = anstream::adapter::strip_str(&details).to_string();
        }
        tests.push(test);
    });
    tested.map_err(|refusal| run.refuse(refusal))?;
    // Only the document has the status.
    Ok(if run.options.output.json { driver.realizability() } else { Status::Unknown })
}
