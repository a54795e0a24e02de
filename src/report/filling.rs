//! Puts diagnostics, and what solving found, into the result document.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Subject;
use super::document::{
    ConflictMember, Edit, Fix, Message, Objective, Outcome, Realization, Repair, Value,
};
use crate::diagnostic::{self, Diagnostic, NoteKind};
use crate::engine::{Open, Proof, Why};
use crate::model::{self, Claim, Item, Rule, SymbolId, TermId};
use crate::reason::{self, Status};
use crate::source::{Sources, Span};

/// Where a span starts, as people count.
pub(super) struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

impl Place {
    /// Counts lines and characters up to the span.
    pub fn of(sources: &Sources, span: Span) -> Self {
        let (line, column) = sources[span.file].position(span.start);
        Self { file: sources[span.file].name.clone(), line, column }
    }
}

impl Message {
    /// One that has no place of its own is put at the start of `file`.
    pub(crate) fn new(sources: &Sources, file: &str, diagnostic: &Diagnostic) -> Self {
        let Place { file, line, column } = match diagnostic.span() {
            Some(span) => Place::of(sources, span),
            None => Place { file: file.into(), line: 1, column: 1 },
        };
        let mut help = Vec::new();
        let mut notes = Vec::new();
        for note in &diagnostic.notes {
            match note.kind {
                NoteKind::Help | NoteKind::Guess => help.push(note.text.clone()),
                NoteKind::Note => notes.push(note.text.clone()),
            }
        }
        Self {
            severity: diagnostic.severity(),
            code: diagnostic.code.as_str(),
            message: diagnostic.message.clone(),
            file,
            line,
            column,
            help,
            notes,
            fixes: diagnostic.fixes.iter().map(|one| fix(sources, one)).collect(),
        }
    }
}

fn fix(sources: &Sources, fix: &diagnostic::Fix) -> Fix {
    let edit = |edit: &diagnostic::Edit| {
        let Place { file, line, column } = Place::of(sources, edit.span);
        let end = Place::of(sources, edit.span.after());
        Edit {
            file,
            line,
            column,
            end_line: end.line,
            end_column: end.column,
            text: edit.text.clone(),
        }
    };
    Fix { title: fix.title.clone(), edits: fix.edits.iter().map(edit).collect() }
}

impl Outcome {
    /// Adds a field that only the command line has.
    pub(crate) fn set(&mut self, field: &str, value: impl Serialize) {
        self.extra.insert(field.into(), serde_json::json!(value));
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
        self.omitted_diagnostics += left_out;
    }

    /// Takes over what solving found.
    pub(crate) fn fill(&mut self, subject: Subject, outcome: &reason::Outcome) {
        self.summarize(subject, outcome);
        self.realizations = subject.realizations(outcome);
    }

    /// Takes over all but the realizations.
    pub(crate) fn summarize(&mut self, subject: Subject, outcome: &reason::Outcome) {
        let proof = if outcome.numeric { Proof::Numeric } else { Proof::Exact };
        let items = subject.setting.objective.items.iter().enumerate();
        self.status = outcome.status;
        self.proof = (outcome.status == Status::Optimal).then_some(proof);
        self.objectives =
            items.map(|(index, item)| objective(item, outcome.open_at(index))).collect();
        self.set_complete(!outcome.stopped && !outcome.limited);
        self.ties = outcome.ties.as_ref().map(ToString::to_string);
        self.limits = subject.limit_fields(outcome);
        self.repairs = outcome.repairs.iter().map(|repair| subject.repair(repair)).collect();
        if let Some(conflict) = &outcome.conflict {
            self.conflict = subject.members(&conflict.rules);
            self.conflict_is_minimal = Some(conflict.minimal);
        }
    }
}

fn objective(item: &Item, open: Option<&Open>) -> Objective {
    Objective {
        name: item.name.clone(),
        sense: item.sense.as_str(),
        status: open.and_then(|open| match open.why {
            Why::Unbounded => Some(Status::Unbounded),
            Why::Unattained => Some(Status::Unattained),
            Why::Stopped => None,
        }),
        bound: open.and_then(|open| open.bound.as_ref()).map(ToString::to_string),
    }
}

impl Subject<'_> {
    /// A realization by names.
    pub fn realization(&self, realization: &model::Realization) -> Realization {
        let model = self.setting.model;
        let named = model.nodes_where(|node| node.symbol.is_some());
        let satisfied = named.filter(|&node| realization.satisfies(node));
        Realization {
            satisfied: satisfied.map(|node| model.name(node).into_owned()).collect(),
            values: self.values(realization, self.defined_values()),
            objectives: self.objectives(realization),
            proved: true,
        }
    }

    /// The names that have a value in this setting.
    pub(super) fn defined_values(&self) -> impl Iterator<Item = (SymbolId, TermId)> {
        self.setting.model.values().filter(|(_, term)| self.setting.defines(*term))
    }

    /// The values of some names in a realization.
    pub(super) fn values(
        &self,
        realization: &model::Realization,
        names: impl Iterator<Item = (SymbolId, TermId)>,
    ) -> BTreeMap<String, Value> {
        let model = self.setting.model;
        let values = names.map(|(symbol, term)| {
            let value = if model.terms.facts(term).is_bool {
                Value::Bool(realization.holds(term))
            } else {
                Value::Number(realization.value(term).to_string())
            };
            (model.symbol_name(symbol).into_owned(), value)
        });
        values.collect()
    }

    /// Each item's exact value in a realization.
    pub(super) fn objectives(&self, realization: &model::Realization) -> Vec<String> {
        let items = self.setting.objective.items.iter();
        items.map(|item| realization.value(item.term).to_string()).collect()
    }

    /// Rules with their places.
    pub(super) fn members(&self, rules: &[Rule]) -> Vec<ConflictMember> {
        rules.iter().map(|rule| self.member(rule)).collect()
    }

    /// A rule with its place.
    pub(super) fn member(&self, rule: &Rule) -> ConflictMember {
        let place = rule.span.map(|span| Place::of(self.sources, span));
        ConflictMember {
            line: place.as_ref().map(|place| place.line),
            column: place.as_ref().map(|place| place.column),
            file: place.map(|place| place.file),
            text: self.rule_text(rule),
            copy: self.copy_of(rule).map(str::to_owned),
            title: self.rule_title(rule).map(str::to_owned),
            row: self.origin_of(rule).map(|origin| self.row_field(origin)),
            node: match rule.claim {
                Claim::Prerequisite { node, .. } => rule.row.map(|_| self.name_in(rule, node)),
                _ => None,
            },
        }
    }

    fn realizations(&self, outcome: &reason::Outcome) -> Vec<Realization> {
        let found = outcome.realizations.iter().enumerate();
        let named = |(position, found)| Realization {
            proved: outcome.is_proved(position),
            ..self.realization(found)
        };
        found.map(named).collect()
    }

    fn repair(&self, repair: &reason::Repair) -> Repair {
        Repair {
            drop: self.members(&repair.rules),
            status: repair.outcome.status,
            realizations: self.realizations(&repair.outcome),
        }
    }
}
