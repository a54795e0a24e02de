//! The result of a command, as the Rust API returns it and `--json` prints it. Its fields are kept for good.

mod analysis;
mod comparisons;
mod expectations;
mod explanation;
mod messages;
mod stress;

use std::collections::BTreeMap;

use serde::Serialize;

pub use self::analysis::{Analysis, End, Range};
pub use self::comparisons::{Column, Diff, Unmatched};
pub use self::expectations::{Test, TestResult, Tests};
pub use self::explanation::{Explanation, Prerequisite, Reason, Share, Side};
pub use self::messages::{Edit, Fix, Message};
pub use self::stress::{Broken, Estimate, Rival, Stress};
use crate::engine::Proof;
use crate::reason::Status;

/// The version of the document's layout.
pub const FORMAT: u32 = 1;

/// The answer to a question about a model.
#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Outcome {
    format: Format,
    /// The answer in one word.
    pub status: Status,
    /// What an optimal status rests on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Proof>,
    /// The objective's items, in order.
    pub objectives: Vec<Objective>,
    /// The best realization; under `pareto` and `each`, one for each point or item.
    pub realizations: Vec<Realization>,
    /// For an unrealizable model, rules that cannot hold together.
    pub conflict: Vec<ConflictMember>,
    /// Errors and warnings.
    pub diagnostics: Vec<Message>,
    /// False if time or a limit cut the answer short, or there is none.
    #[serde(skip)]
    pub complete: bool,
    /// The JSON has that field only with an answer.
    #[serde(rename = "complete", skip_serializing_if = "Option::is_none")]
    complete_if_answered: Option<bool>,
    /// With a conflict: false if time ran out before each member was shown to be needed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conflict_is_minimal: Option<bool>,
    /// How many realizations are optimal, in decimal digits, where that is quick to tell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ties: Option<String>,
    /// Where there is just one realization, and no list: the limits that it had to keep, in the order of their rules.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub limits: Vec<Limit>,
    /// For an unrealizable model that was solved, up to three ways out, smallest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub repairs: Vec<Repair>,
    /// From `explain`, if there is a proved optimum to explain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Explanation>,
    /// From `analyze`, unless the status is invalid.
    #[serde(flatten)]
    pub analysis: Option<Analysis>,
    /// From `test`.
    #[serde(flatten)]
    pub tests: Option<Tests>,
    /// With `full`: the model's goals and assumptions, in order of declaration.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub elements: Option<Vec<Element>>,
    /// How many diagnostics were left out, past 100 for a file.
    #[serde(skip_serializing_if = "is_zero")]
    pub omitted_diagnostics: usize,
    /// From `compare`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<Column>,
    /// From `stress`, if there is a proved optimum to try.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stress: Option<Stress>,
    /// From `diff`.
    #[serde(flatten)]
    pub diff: Option<Diff>,
    /// From `export`: the problem for another solver.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub export: Option<String>,
    /// From `draw`: the diagram or the report. The JSON does not have it.
    #[serde(skip)]
    pub picture: Option<String>,
    /// From `cgm check`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) files: Option<Vec<CheckedFile>>,
}

/// One of the files that `cgm check` was given.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct CheckedFile {
    pub file: String,
    pub status: Status,
}

impl Outcome {
    /// Notes that there is an answer, and whether it is whole.
    pub(crate) fn set_complete(&mut self, complete: bool) {
        self.complete = complete;
        self.complete_if_answered = Some(complete);
    }
}

#[derive(Clone, Debug, Serialize)]
struct Format(u32);

impl Default for Format {
    fn default() -> Self {
        Self(FORMAT)
    }
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

pub(crate) fn is_true(flag: &bool) -> bool {
    *flag
}

/// One item of the objective.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Objective {
    /// Its text.
    pub name: String,
    /// `minimize` or `maximize`.
    pub sense: &'static str,
    /// Set if it is unbounded or unattained.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<Status>,
    /// The bound that is never reached, or that was known when the search ended without a proof.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<String>,
    /// Without a proof: the most that the realization is from the optimum, in percent of that, rounded up.
    #[serde(rename = "gapPercent", skip_serializing_if = "Option::is_none")]
    pub gap_percent: Option<String>,
}

/// A state for every node and a value for every name.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Realization {
    /// The satisfied elements and labelled refinements, in order of declaration.
    pub satisfied: Vec<String>,
    /// With stages: the one from which each satisfied task and requirement stays so.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stage: Option<BTreeMap<String, String>>,
    /// With own stages and an earlier realization: the tasks whose stage differs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub moved: Option<Vec<Move>>,
    /// Every attribute total, `let`, `var` and predefined name.
    pub values: BTreeMap<String, Value>,
    /// The value of each item of the objective.
    pub objectives: Vec<String>,
    /// False for a point of a front that is not proved to be undominated. The JSON has it only then.
    #[serde(skip_serializing_if = "is_true")]
    pub proved: bool,
}

/// A task whose stage differs from the earlier realization.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Move {
    /// As in [`Realization::satisfied`].
    pub name: String,
    /// The stage in which it was to be finished; `None` if it was not planned.
    pub from: Option<String>,
    /// The stage in which it is finished now; `None` if it is not done.
    pub to: Option<String>,
}

/// The value of a name.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// An exact decimal where there is one, else a fraction.
    Number(String),
    /// The value of a formula.
    Bool(bool),
}

/// A mark, relation, constraint or prerequisite. One from outside the text has no place.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ConflictMember {
    /// The file that it is in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// Its line, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// Its column in characters, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<usize>,
    /// The rule on one line.
    pub text: String,
    /// The copy that it belongs to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub copy: Option<String>,
    /// The doc comment before it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    /// The row that it was written out for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<Row>,
    /// The value of each loop around it, by its variable; empty if `row` says as much.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub loops: BTreeMap<String, String>,
    /// For a prerequisite from a row: the node that has it, as its copy names it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub node: Option<String>,
    /// The values of the constants that it names.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub constants: BTreeMap<String, Value>,
}

/// A `<`, `<=`, `>` or `>=` that is in force in a realization.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Limit {
    /// The constraint or prerequisite that it is, or is in.
    pub rule: ConflictMember,
    /// What the text output calls it.
    pub caption: String,
    /// The value of the side that is not constant; if neither is, of the left one.
    pub used: String,
    /// `<`, `<=`, `>` or `>=`: how that must compare with the bound.
    pub comparison: &'static str,
    /// The value of the other side.
    pub bound: String,
    /// Whether dropping it alone gives a better optimum. `None` unless that is proved or refuted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub binds: Option<bool>,
}

/// A row of a table; of rows that `by` joins, the one that lists the rule's node, or else the first.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// The table.
    pub file: String,
    /// The line that it starts on, from 1.
    pub line: usize,
    /// Its number in a spreadsheet, where a line break in a cell starts no row.
    pub number: usize,
    /// By heading, the cells that the rule or the expectation reads.
    pub cells: BTreeMap<String, String>,
}

/// A goal or an assumption, as it is declared.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Element {
    /// As in [`Realization::satisfied`].
    pub name: String,
    /// Its title, if it has one.
    pub title: Option<String>,
    /// `requirement`, `intermediate`, `task` or `assumption`.
    pub role: &'static str,
    /// The attributes that it sets, with what it has when it is satisfied.
    pub attributes: BTreeMap<String, Attribute>,
    /// The doc comment before its declaration.
    pub doc: Option<String>,
    /// The ways to satisfy it.
    pub refinements: Vec<Refinement>,
}

/// One way to satisfy an element.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Refinement {
    /// Its name, if it has one.
    pub label: Option<String>,
    /// The elements that it needs, as in [`Realization::satisfied`].
    pub sources: Vec<String>,
}

/// What an element has of an attribute.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Attribute {
    /// An exact decimal where there is one, else a fraction.
    Number(String),
    /// The value of a text attribute.
    Text(String),
    /// A number that depends on the realization. In JSON it is `null`.
    Varies,
}

/// Rules without which an unrealizable model has a realization.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Repair {
    /// The rules to give up.
    pub drop: Vec<ConflictMember>,
    /// What solving gives without the dropped rules.
    pub status: Status,
    /// The best realization without the dropped rules.
    pub realizations: Vec<Realization>,
    /// If it drops one limit: a bound with which that could stay.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub enough: Option<String>,
    /// With `enough`: whether it is proved that no tighter bound would do.
    #[serde(rename = "enoughIsTightest", skip_serializing_if = "Option::is_none")]
    pub enough_is_tightest: Option<bool>,
}
