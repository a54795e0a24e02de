//! What `test` adds to the document.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Realization, Row};

/// The expectations, and how they fared.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Tests {
    /// How many hold.
    pub passed: usize,
    /// How many are proved not to.
    pub failed: usize,
    /// Every expectation, scenario by scenario.
    pub tests: Vec<Test>,
}

/// One expectation in one scenario, or a file that could not be tested.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Test {
    /// The file that it is in.
    pub file: String,
    /// Its line, from 1.
    pub line: usize,
    /// Its column in characters, from 1.
    pub column: usize,
    /// `None` for the top level.
    pub scenario: Option<String>,
    /// The expectation on one line.
    pub text: String,
    /// The doc comment before it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// The row that it was written out for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<Row>,
    /// The value of each loop around it, by its variable; empty if `row` says as much.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub loops: BTreeMap<String, String>,
    /// The answer in one word.
    pub result: TestResult,
    /// A realization that shows a failure, if one can.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Realization>,
    /// For JUnit: why the test failed, or why its file is invalid.
    #[serde(skip)]
    pub(crate) details: String,
    /// Its title or its text, with its row.
    #[serde(skip)]
    pub(crate) caption: String,
}

/// How an expectation fared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TestResult {
    /// The expectation holds.
    Passed,
    /// The expectation is proved not to hold.
    Failed,
    /// Time ran out.
    Unknown,
    /// The file has errors.
    Invalid,
}
