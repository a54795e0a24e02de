//! The JSON document. Its fields are kept for good, and the Rust API returns the same types.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::Subject;
use super::style::is_unsafe;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Why;
use crate::model::{self, Rule};
use crate::reason::{self, Status};
use crate::source::{Sources, Span};
use crate::syntax::read_json;

/// The version of the document's layout.
pub const FORMAT: u32 = 1;

/// The result of solving a model.
#[derive(Clone, Debug, Default, Serialize)]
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
    /// The fields that only some commands have.
    #[serde(flatten)]
    pub(crate) extra: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Debug, Serialize)]
struct Format(u32);

impl Default for Format {
    fn default() -> Self {
        Self(FORMAT)
    }
}

/// What "nothing is better" rests on. Realizations and their values are exact either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Proof {
    /// Exact arithmetic.
    Exact,
    /// Floating-point search.
    Numeric,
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
    /// The bound that is never reached, or that was known when time ran out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<String>,
}

/// A state for every node and a value for every name.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Realization {
    /// The satisfied elements and labelled refinements, in order of declaration.
    pub satisfied: Vec<String>,
    /// Every attribute total, `let`, `var` and predefined name.
    pub values: BTreeMap<String, Value>,
    /// The value of each item of the objective.
    pub objectives: Vec<String>,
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
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Message {
    /// `error` or `warning`.
    pub severity: &'static str,
    /// The stable code, such as `E0301`.
    pub code: &'static str,
    /// What is wrong.
    pub message: String,
    /// The file that it is about.
    pub file: String,
    /// Its line, from 1.
    pub line: usize,
    /// Its column in characters, from 1.
    pub column: usize,
}

impl Message {
    /// One that has no place of its own is put at the start of `file`.
    pub(crate) fn new(sources: &Sources, file: &str, diagnostic: &Diagnostic) -> Self {
        let (file, line, column) =
            diagnostic.span().map_or((file.to_owned(), 1, 1), |span| place(sources, span));
        let (severity, code) = (diagnostic.severity(), diagnostic.code.as_str());
        Self { severity, code, message: diagnostic.message.clone(), file, line, column }
    }
}

pub(crate) fn place(sources: &Sources, span: Span) -> (String, usize, usize) {
    let (line, column) = sources[span.file].position(span.start);
    (sources[span.file].name.clone(), line, column)
}

impl Outcome {
    pub(crate) fn set(&mut self, field: &str, value: impl Serialize) {
        self.extra.insert(field.into(), json!(value));
    }

    /// Adds diagnostics up to the limit, and counts the rest.
    pub(crate) fn add_diagnostics(
        &mut self,
        sources: &Sources,
        file: &str,
        diagnostics: &[Diagnostic],
    ) {
        let (shown, left_out) = super::shown(diagnostics);
        self.diagnostics
            .extend(shown.into_iter().map(|diagnostic| Message::new(sources, file, diagnostic)));
        if left_out > 0 {
            let earlier = self.extra.get("omittedDiagnostics").and_then(serde_json::Value::as_u64);
            self.set("omittedDiagnostics", earlier.unwrap_or(0) + left_out as u64);
        }
    }

    /// Takes over what solving found.
    pub(crate) fn fill(&mut self, subject: Subject, outcome: &reason::Outcome) {
        self.status = outcome.status;
        self.proof = (outcome.status == Status::Optimal).then_some(if outcome.numeric {
            Proof::Numeric
        } else {
            Proof::Exact
        });
        let objectives =
            subject.setting.objective.items.iter().enumerate().map(|(index, item)| Objective {
                name: item.name.clone(),
                sense: item.sense.as_str(),
                status: outcome.open_at(index).and_then(|open| match open.why {
                    Why::Unbounded => Some(Status::Unbounded),
                    Why::Unattained => Some(Status::Unattained),
                    Why::Stopped => None,
                }),
                bound: outcome
                    .open_at(index)
                    .and_then(|open| Some(open.bound.as_ref()?.to_string())),
            });
        self.objectives = objectives.collect();
        self.realizations =
            outcome.realizations.iter().map(|found| subject.realization(found)).collect();
        self.set("complete", !outcome.stopped && !outcome.limited);
        if let Some(ties) = &outcome.ties {
            self.set("ties", ties.to_string());
        }
        if let Some(conflict) = &outcome.conflict {
            self.conflict = subject.members(&conflict.rules);
            self.set("conflictIsMinimal", conflict.minimal);
        }
        let repairs = outcome.repairs.iter().map(|repair| {
            let realizations: Vec<_> = repair.outcome.realizations.iter().map(|found| subject.realization(found)).collect();
            json!({ "drop": subject.members(&repair.rules), "status": repair.outcome.status, "realizations": realizations })
        });
        if repairs.len() > 0 {
            self.set("repairs", repairs.collect::<Vec<_>>());
        }
    }
}

impl Subject<'_> {
    pub fn realization(&self, realization: &model::Realization) -> Realization {
        let (setting, model) = (self.setting, self.setting.model);
        let satisfied = model
            .nodes_where(|node| node.symbol.is_some())
            .filter(|&node| realization.satisfies(node));
        let values =
            model.values().filter(|(_, term)| setting.defines(*term)).map(|(symbol, term)| {
                let is_bool = model.terms.facts(term).is_bool;
                let value = if is_bool {
                    Value::Bool(realization.holds(term))
                } else {
                    Value::Number(realization.value(term).to_string())
                };
                (model.symbol_name(symbol).into_owned(), value)
            });
        Realization {
            satisfied: satisfied.map(|node| model.name(node).into_owned()).collect(),
            values: values.collect(),
            objectives: setting
                .objective
                .items
                .iter()
                .map(|item| realization.value(item.term).to_string())
                .collect(),
        }
    }

    pub fn members(&self, rules: &[Rule]) -> Vec<ConflictMember> {
        let members = rules.iter().map(|rule| {
            let place = rule.span.map(|span| place(self.sources, span));
            let (line, column) = place.as_ref().map(|place| (place.1, place.2)).unzip();
            let copy = self.copy_of(rule).map(str::to_owned);
            ConflictMember {
                file: place.map(|place| place.0),
                line,
                column,
                text: self.rule_text(rule),
                copy,
            }
        });
        members.collect()
    }
}

/// The satisfied names of the one realization in a saved document.
pub fn read_saved(name: &str, text: &str) -> Result<Vec<String>, Diagnostic> {
    #[derive(Deserialize)]
    struct Saved {
        format: u32,
        realizations: Vec<SavedRealization>,
    }
    #[derive(Deserialize)]
    struct SavedRealization {
        satisfied: Vec<String>,
    }
    let error = |problem: &str| {
        Diagnostic::new(
            Code::BadSince,
            format!("cannot use `{name}` as the earlier realization{problem}"),
        )
        .help("it must be the output of `cgm solve --json`, with exactly one realization")
    };
    match read_json::<Saved>(text, error(""))? {
        Saved { format, .. } if format > FORMAT => {
            Err(error(&format!(": it has format {format}, from a later release")))
        }
        mut saved if saved.realizations.len() == 1 => Ok(saved.realizations.remove(0).satisfied),
        saved => Err(error(&format!(": it holds {} realizations", saved.realizations.len()))),
    }
}

/// JSON text with escapes for the characters that would act on a terminal.
pub fn harmless(json: String) -> String {
    let acts = |c: char| c != '\n' && is_unsafe(c);
    if !json.contains(acts) {
        return json;
    }
    json.chars()
        .map(|c| if acts(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() })
        .collect()
}
