//! Test results as JUnit XML, which CI systems display.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use serde::Serialize;

use super::json::Realization;
use super::style::safe;

/// One expectation in one scenario, or a file that could not be tested.
#[derive(Serialize)]
pub struct Test {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub scenario: Option<String>,
    pub text: String,
    pub result: TestResult,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Realization>,
    /// The rendered diagnostics of a test that did not pass.
    #[serde(skip)]
    pub details: String,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum TestResult {
    Passed,
    Failed,
    /// Time ran out.
    Unknown,
    /// The file has errors.
    Invalid,
}

pub fn render(tests: &[Test]) -> String {
    let mut report = Report::new("cgm");
    for of_file in tests.chunk_by(|a, b| a.file == b.file) {
        let mut suite = TestSuite::new(&of_file[0].file);
        for test in of_file {
            let mut status = match test.result {
                TestResult::Passed => TestCaseStatus::success(),
                TestResult::Failed => TestCaseStatus::non_success(NonSuccessKind::Failure),
                TestResult::Unknown | TestResult::Invalid => {
                    TestCaseStatus::non_success(NonSuccessKind::Error)
                }
            };
            status
                .set_message(test.details.lines().next().unwrap_or_default())
                .set_description(&test.details);
            let mut case = TestCase::new(format!("line {}: {}", test.line, test.text), status);
            case.set_classname(
                test.scenario
                    .as_ref()
                    .map_or(test.file.clone(), |scenario| format!("{} {scenario}", test.file)),
            );
            suite.add_test_case(case);
        }
        report.add_test_suite(suite);
    }
    let xml = report.to_string().expect("writing to a string cannot fail");
    xml.lines().map(|line| safe(line) + "\n").collect()
}
