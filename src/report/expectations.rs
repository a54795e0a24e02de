//! Expectations and their judgements, as the document lists them.

use super::document::{Message, Outcome, Test, TestResult, Tests};
use super::filling::Place;
use super::{Subject, terminal};
use crate::diagnostic::Diagnostic;
use crate::model::{Expect, ScenarioId};
use crate::reason::Judgement;
use crate::syntax::one_line;
use crate::words::clipped;

const STOPPED: &str = "stopped before a proof";

/// One expectation's entry in the document, with the error if it failed.
pub struct Tested {
    pub test: Test,
    pub failure: Option<Diagnostic>,
}

impl Subject<'_> {
    /// Pairs the scenario's expectations with their judgements, each as it comes.
    pub fn tested(
        &self,
        judgements: impl Iterator<Item = Judgement>,
    ) -> impl Iterator<Item = Tested> {
        let pairs = self.setting.expectations().iter().zip(judgements);
        pairs.map(|(expect, judgement)| self.one_tested(expect, &judgement))
    }

    fn one_tested(&self, expect: &Expect, judgement: &Judgement) -> Tested {
        let failure = self.failure(expect, judgement);
        let result = match judgement {
            Judgement::Holds => TestResult::Passed,
            Judgement::Unknown => TestResult::Unknown,
            _ => TestResult::Failed,
        };
        let details = match judgement {
            Judgement::Unknown => STOPPED.into(),
            _ => anstream::adapter::strip_str(&terminal::render(self.sources, failure.as_slice()))
                .to_string(),
        };
        let counterexample = match judgement {
            Judgement::Counterexample(example) => Some(self.realization(example)),
            _ => None,
        };
        let id = self.setting.scenario;
        let scenario =
            (id != ScenarioId::TOP_LEVEL).then(|| self.setting.model.scenarios[id].name.clone());
        let Place { file, line, column } = Place::of(self.sources, expect.span);
        let text = one_line(self.sources.text(expect.span));
        let title = self.setting.model.rule_title(expect.span).map(str::to_owned);
        let row = expect.row.map(|row| self.row_field(self.origin(row, expect.span)));
        let caption = self.caption(expect, title.as_deref().unwrap_or(&text));
        let test = Test {
            file,
            line,
            column,
            scenario,
            text,
            title,
            row,
            result,
            counterexample,
            details,
            caption,
        };
        Tested { test, failure }
    }

    /// The words for an expectation, with the row that tells it from the others of its `for`.
    fn caption(&self, expect: &Expect, words: &str) -> String {
        let Some(row) = expect.row else { return words.into() };
        let cells = self.cells_in_words(row, expect.span);
        let cells = cells.map_or(String::new(), |cells| format!(": {cells}"));
        format!(
            "{} (for {}{cells})",
            clipped(words, 100),
            self.row_place(self.origin(row, expect.span))
        )
    }
}

impl Test {
    /// What stands for a file that has these errors.
    pub(crate) fn of_invalid(file: String, errors: &[Message]) -> Self {
        let line = |error: &Message| format!("{}:{}: {}\n", error.file, error.line, error.message);
        let details = errors.iter().map(line).collect();
        Self::of_file(file, "the file has no errors", TestResult::Invalid, details)
    }

    /// What stands for a file that was not reached in time.
    pub(crate) fn of_unread(file: String) -> Self {
        Self::of_file(file, "the file's expectations hold", TestResult::Unknown, STOPPED.into())
    }

    fn of_file(file: String, text: &str, result: TestResult, details: String) -> Self {
        Self {
            file,
            line: 1,
            column: 1,
            scenario: None,
            text: text.into(),
            title: None,
            row: None,
            caption: text.into(),
            result,
            counterexample: None,
            details,
        }
    }
}

/// How many of the tests have this result.
pub fn count(tests: &[Test], result: TestResult) -> usize {
    tests.iter().filter(|test| test.result == result).count()
}

impl Outcome {
    /// Takes over what testing found.
    pub(crate) fn fill_tests(&mut self, tests: Vec<Test>) {
        self.set_complete(count(&tests, TestResult::Unknown) == 0);
        let passed = count(&tests, TestResult::Passed);
        let failed = count(&tests, TestResult::Failed);
        self.tests = Some(Tests { passed, failed, tests });
    }
}
