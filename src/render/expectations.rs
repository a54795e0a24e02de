//! The words of `test`.

use super::{Text, Tone, faint};
use crate::answer::document::{Test, TestResult, Tests};
use crate::reason::Judgement;
use crate::syntax::spelling::unquoted;
use crate::words::{clipped, counted, grouped};

/// What is said of an expectation for which time ran out.
pub const UNDECIDED: &str = "not decided in time";

/// One expectation's line.
pub fn line(test: &Test) -> Text {
    let result = match test.result {
        TestResult::Passed => Tone::Good.text("ok  "),
        TestResult::Unknown => Tone::Doubt.text("?   "),
        TestResult::Failed | TestResult::Invalid => Tone::Bad.text("FAIL"),
    };
    let scope = test.scenario.as_ref().map_or(String::new(), |name| format!(" {name}"));
    let longest = if test.row.is_some() || !test.loops.is_empty() { 400 } else { 100 };
    result
        + faint(format!(" {}:{}{scope}: ", test.file, test.line))
        + clipped(&unquoted(&test.caption), longest)
}

/// The closing counts.
pub fn totals(tests: &Tests) -> Text {
    let tone = if tests.passed == tests.tests.len() { Tone::Good } else { Tone::Bad };
    let mut line = tone.text(format!("{} passed, {} failed", tests.passed, tests.failed));
    for (result, what) in
        [(TestResult::Unknown, UNDECIDED), (TestResult::Invalid, "with errors in the file")]
    {
        if tests.count(result) > 0 {
            line = line + Tone::Doubt.text(format!(", {} {what}", tests.count(result)));
        }
    }
    line
}

/// "2 of 3 expectations met". One that ran out of time is neither met nor unmet, so it is counted apart.
pub fn tally(judgements: &[Judgement]) -> String {
    let held = judgements.iter().filter(|it| matches!(it, Judgement::Holds)).count();
    let open = judgements.iter().filter(|it| matches!(it, Judgement::Unknown)).count();
    let met =
        format!("{} of {} met", grouped(held), counted(judgements.len() - open, "expectation"));
    match open {
        0 => met,
        _ if open == judgements.len() => {
            format!("{} {UNDECIDED}", counted(open, "expectation"))
        }
        _ => format!("{met}, and {} more {UNDECIDED}", grouped(open)),
    }
}
