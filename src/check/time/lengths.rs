//! `takes`, and `sum(a in Q2)`, which spreads a task's amount over the stages that it takes.

use crate::check::definitions::Definition;
use crate::check::place::Place;
use crate::check::{Body, Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstanceId, NodeId, Role, Term, TermId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::tree::{ExprId, Property};
use crate::words::counted;

/// A `takes` as it is written.
#[derive(Clone, Copy)]
pub struct Takes<'a> {
    site: Site<'a>,
    span: Span,
    stages: ExprId,
}

/// What one node has of an attribute.
pub struct Amount {
    pub node: NodeId,
    pub value: TermId,
}

impl<'a> Checker<'a> {
    /// Finds each task's `takes`.
    pub fn collect_lengths(&mut self) {
        for index in 0..self.bodies.len() {
            let Body { node, site, properties } = self.bodies[index];
            for property in properties {
                if let &Property::Takes { span, stages } = property {
                    self.add_length(node, Takes { site, span, stages });
                }
            }
        }
    }

    fn add_length(&mut self, node: NodeId, takes: Takes<'a>) {
        let name = self.local_name(node);
        let error = if self.role(takes.site.instance, node) != Role::Task {
            let message = format!("only a task takes stages, and `{name}` is none");
            Diagnostic::at(Code::BadLength, takes.span, message)
                .help("give `takes` to the tasks that it needs")
        } else if let Some(first) = self.time.lengths.insert(node, takes) {
            let error =
                Diagnostic::at(Code::BadLength, takes.span, format!("`{name}` has `takes` twice"));
            if first.span == takes.span { error } else { error.label(first.span, "first here") }
        } else {
            return;
        };
        self.report_at(takes.site, error);
    }

    /// Works out how many stages each task takes. Without own stages, that is only checked.
    pub fn define_lengths(&mut self) {
        let mut tasks = Vec::from_iter(self.time.lengths.keys().copied());
        tasks.sort_unstable();
        for task in tasks {
            // An importer may have refined what was a task in its own file.
            if let Some(length) = self.length(task).filter(|&length| length > 1)
                && let Some(stages) = &mut self.model.own_stages
                && self.model.nodes[task].role == Role::Task
            {
                stages.lengths.insert(task, length);
            }
        }
    }

    /// How many stages a task takes. Within a definition, `None` also means "not yet".
    fn length(&mut self, task: NodeId) -> Option<usize> {
        if !self.time.lengths.contains_key(&task) {
            return Some(1);
        }
        let term = self.need_or_define(Definition::Length(task))?;
        let length = self.model.terms.constant(term)?.to_i64();
        Some(length.and_then(|length| length.try_into().ok()).unwrap_or(usize::MAX))
    }

    /// Where a task's `takes` stands.
    pub fn length_span(&self, task: NodeId) -> Span {
        self.time.lengths[&task].span
    }

    /// The term of a [`Definition::Length`].
    pub fn length_value(&mut self, task: NodeId) -> Option<TermId> {
        let Takes { site, stages, .. } = self.time.lengths[&task];
        self.at(site, |checker| checker.checked_length(checker.place(site), task, stages))
    }

    fn checked_length(&mut self, place: Place, task: NodeId, id: ExprId) -> Option<TermId> {
        let term = self.number(place, id)?;
        let span = self.expr(place, id).span;
        let Some(length) = self.model.terms.constant(term).cloned() else {
            self.report(Diagnostic::at(Code::NotAConstant, span, "`takes` needs a constant"));
            return None;
        };
        if place.is_moot {
            return Some(self.model.terms.push(Term::Number(Number::ONE)));
        }
        if !length.is_integer() || length < Number::ONE {
            let message =
                format!("a task takes a whole number of stages, at least 1, but this is {length}");
            self.report(Diagnostic::at(Code::BadLength, span, message));
            return None;
        }
        if let Some(count) = self.model.own_stages.as_ref().map(|stages| stages.names.len())
            && length > Number::from(count as i64)
            && (place.instance == InstanceId::ROOT || place.round.is_some())
        {
            let message =
                format!("`{}` can never be done: it takes {length} stages", self.local_name(task));
            let note = format!("the plan has {}", counted(count, "stage"));
            self.report(Diagnostic::at(Code::TooLong, span, message).note(note));
        }
        Some(term)
    }

    /// What falls in a stage of some amounts. Within a definition, `None` also means "not yet".
    pub fn sum_in_stage(&mut self, amounts: &[Amount], stage: usize, span: Span) -> Option<TermId> {
        let lengths = Vec::from_iter(amounts.iter().map(|amount| self.length(amount.node)));
        let mut parts = Vec::new();
        for (amount, length) in amounts.iter().zip(lengths) {
            if self.model.nodes[amount.node].role == Role::Task {
                parts.extend(self.share_of_task(amount, length?, stage, span)?);
            } else {
                parts.extend(self.growth(amount.value, stage, stage, span)?);
            }
        }
        let sum = self.model.terms.push(Term::Sum(parts.into()));
        self.model.terms.count_as_total(sum);
        self.model.terms.set_staged(sum, false);
        Some(sum)
    }

    /// A task is under way in a stage if it is finished in that one, or within its length after it.
    fn share_of_task(
        &mut self,
        &Amount { node, value }: &Amount,
        length: usize,
        stage: usize,
        span: Span,
    ) -> Option<Vec<(Number, TermId)>> {
        let latest = stage.saturating_add(length - 1).min(self.stages().last());
        let share = &Number::ONE / &Number::from(length.min(self.stages().names.len()) as i64);
        let terms = &self.model.terms;
        let Term::If([_, satisfied, denied]) = terms[value] else { return None };
        let is_plain = !terms.facts(satisfied).is_staged
            && terms.constant(denied).is_some_and(Number::is_zero);
        if is_plain {
            let parts = self.growth(value, stage, latest, span)?;
            return Some(parts.into_iter().map(|(sign, part)| (&sign * &share, part)).collect());
        }
        let is_finished = self.stages().at(node, latest).term();
        let was_finished = stage.checked_sub(1).map(|before| self.stages().at(node, before).term());
        let terms = &mut self.model.terms;
        let was_open = was_finished.map(|it| terms.push(Term::Not(it)));
        let is_under_way =
            terms.push(Term::And([is_finished].into_iter().chain(was_open).collect()));
        let zero = terms.push(Term::Number(Number::ZERO));
        let amount = terms.push(Term::If([is_under_way, satisfied, zero]));
        self.model.copied_values.push((value, span));
        Some(vec![(share, amount)])
    }

    /// By how much a value grows from the start of one stage to the end of another. It is 0 before the first.
    fn growth(
        &mut self,
        value: TermId,
        first: usize,
        last: usize,
        span: Span,
    ) -> Option<Vec<(Number, TermId)>> {
        let mut parts = vec![(Number::ONE, self.read_in(value, last, span)?)];
        if let Some(before) = first.checked_sub(1) {
            parts.push((Number::from(-1), self.read_in(value, before, span)?));
        }
        Some(parts)
    }
}
