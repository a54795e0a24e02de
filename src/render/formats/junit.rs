//! Test results as JUnit XML, which CI systems display.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use crate::answer::document::{Test, TestResult};
use crate::render::status::STOPPED;
use crate::syntax::characters::safe;

/// One suite for each file, and one case for each expectation.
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
            let details = if test.result == TestResult::Unknown { STOPPED } else { &test.details };
            status.set_message(details.lines().next().unwrap_or_default()).set_description(details);
            let mut case = TestCase::new(format!("line {}: {}", test.line, test.caption), status);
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
