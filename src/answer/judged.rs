//! The answer to `test`: each expectation with its judgement.

use std::collections::BTreeMap;

use super::document::{Message, Test, TestResult, Tests};
use super::{Clash, Origin, Place, Plan, document};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expect, Setting};
use crate::reason::Judgement;
use crate::syntax::one_line;
use crate::syntax::tree::Expectation;
use crate::words::{clipped, listed};

/// Whether one expectation holds in one scenario.
pub struct Judged<'a> {
    pub setting: &'a Setting<'a>,
    pub expect: &'a Expect,
    pub judgement: &'a Judgement,
}

impl<'a> Judged<'a> {
    /// The judgement in one word.
    pub fn result(&self) -> TestResult {
        match self.judgement {
            Judgement::Holds => TestResult::Passed,
            Judgement::Unknown => TestResult::Unknown,
            _ => TestResult::Failed,
        }
    }

    /// The round that the expectation was written out for.
    pub fn origin(&self) -> Option<Origin<'a>> {
        Some(Origin::new(self.setting.model, self.expect.round?, self.expect.span))
    }

    /// The realization that shows a failure, if one does.
    pub fn counterexample(&self) -> Option<Plan<'a>> {
        let Judgement::Counterexample(example) = self.judgement else { return None };
        Some(Plan::new(self.setting, example))
    }

    /// What the names of a broken formula are in the counterexample: "`cost` is 80 and `A` is denied".
    pub fn broken_values(&self) -> Option<String> {
        let (Expectation::Optimal(formula) | Expectation::Always(formula)) = self.expect.claim
        else {
            return None;
        };
        let values = self.counterexample()?.named_values(formula);
        (!values.is_empty()).then(|| listed(&values, "and"))
    }

    /// The error, if the expectation fails.
    pub fn failure(&self) -> Option<Diagnostic> {
        let clash = |conflict| Clash::new(self.setting.model, conflict);
        Some(match self.judgement {
            Judgement::Holds | Judgement::Unknown => return None,
            Judgement::NoOptimum(status) => {
                let status = status.as_str();
                self.error(&format!("there is no optimal realization: the objective is {status}"))
            }
            Judgement::Unrealizable(rules) => {
                clash(rules).labelled(self.error("there is no realization"))
            }
            Judgement::Impossible(rules) => {
                clash(rules).labelled(self.error("no realization has this"))
            }
            Judgement::Counterexample(_) => {
                let error = self.error(match self.expect.claim {
                    Expectation::Optimal(_) => "an optimal realization breaks this",
                    Expectation::Always(_) => "a realization breaks this",
                    _ => "there is a realization",
                });
                let values = self.broken_values().map(|values| format!("there, {values}"));
                let example =
                    format!("the counterexample: {}", self.counterexample()?.sketch().join(", "));
                values.into_iter().chain([example]).fold(error, Diagnostic::note)
            }
        })
    }

    fn error(&self, why: &str) -> Diagnostic {
        let mut message = String::from("this expectation fails");
        message.extend(self.setting.name().map(|_| format!(" in {}", self.setting.noun())));
        message.extend(self.setting.model.rule_title(self.expect.span).map(|it| format!(": {it}")));
        let error = Diagnostic::new(Code::ExpectationFailed, message).label(self.expect.span, why);
        let Some(origin) = self.origin() else { return error };
        let cells = origin.cells().unwrap_or_default();
        match origin.span() {
            Some(cell) if cells.is_empty() => error.label(cell, "for this row"),
            Some(cell) => error.label(cell, format!("for this row ({cells})")),
            None => error.note(format!("this is for {cells}")),
        }
    }

    /// The expectation's entry in the document.
    pub fn document(&self) -> Test {
        let model = self.setting.model;
        let Place { file, line, column } = Place::of(&model.sources, self.expect.span);
        let text = one_line(model.sources.text(self.expect.span));
        let title = model.rule_title(self.expect.span);
        Test {
            file,
            line,
            column,
            scenario: self.setting.name().map(str::to_owned),
            caption: self.caption(title.unwrap_or(&text)),
            text,
            title: title.map(str::to_owned),
            row: self.origin().and_then(|origin| origin.row()),
            loops: self.origin().map(|origin| origin.loops()).unwrap_or_default(),
            result: self.result(),
            counterexample: self.counterexample().map(Plan::document),
            details: String::new(),
        }
    }

    /// The words for the expectation, with the round that tells it from the others of its `for`.
    fn caption(&self, words: &str) -> String {
        let Some(origin) = self.origin() else { return words.into() };
        let round = Vec::from_iter(origin.place().into_iter().chain(origin.cells()));
        format!("{} (for {})", clipped(words, 100), round.join(": "))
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
        Self::of_file(file, "the file's expectations hold", TestResult::Unknown, String::new())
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
            loops: BTreeMap::new(),
            caption: text.into(),
            result,
            counterexample: None,
            details,
        }
    }
}

impl Tests {
    /// How many have this result.
    pub(crate) fn count(&self, result: TestResult) -> usize {
        self.tests.iter().filter(|test| test.result == result).count()
    }
}

impl document::Outcome {
    /// Takes over what testing found.
    pub(crate) fn fill_tests(&mut self, tests: Vec<Test>) -> &Tests {
        let mut tests = Tests { passed: 0, failed: 0, tests };
        tests.passed = tests.count(TestResult::Passed);
        tests.failed = tests.count(TestResult::Failed);
        self.set_complete(tests.count(TestResult::Unknown) == 0);
        self.tests.insert(tests)
    }
}
