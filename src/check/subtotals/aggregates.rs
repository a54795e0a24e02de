//! The term of a `sum`, a `min`, a `max` or a `count` over selected nodes.

use super::range::Summand;
use crate::check::Checker;
use crate::check::definitions::Definition;
use crate::check::time::Amount;
use crate::model::{Term, TermId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::functions::Builtin;

/// A function, and the nodes that it is of.
#[derive(Clone)]
pub struct Aggregate {
    pub span: Span,
    pub builtin: Builtin,
    /// The stage after `in`.
    pub stage: Option<usize>,
    pub selected: Vec<Summand>,
}

/// Whether a node is satisfied, and what it has then.
struct Entry {
    state: TermId,
    value: TermId,
}

impl Checker<'_> {
    /// The term of a [`Definition::Subtotal`].
    pub fn subtotal_value(&mut self, index: usize) -> Option<TermId> {
        let Aggregate { span, builtin, stage, selected } = self.subtotals.aggregates[index].clone();
        let parts = Vec::from_iter(
            selected.iter().filter_map(|it| it.assignment).map(Definition::Assignment),
        );
        if let Some(stage) = stage {
            let values = Vec::from_iter(parts.into_iter().map(|part| self.definitions.need(part)));
            let amounts = selected
                .iter()
                .zip(values)
                .map(|(it, value)| Some(Amount { node: it.node, value: value? }));
            return self.sum_in_stage(&amounts.collect::<Option<Vec<_>>>()?, stage, span);
        }
        match builtin {
            Builtin::Count => Some(
                self.model
                    .terms
                    .push(Term::Count(selected.iter().map(|it| it.node.term()).collect())),
            ),
            Builtin::Min | Builtin::Max => self.extreme(span, parts, builtin == Builtin::Max),
            _ => self.add_up(parts, None),
        }
    }

    /// The least or the greatest value on a satisfied node; 0 if there is none.
    fn extreme(
        &mut self,
        span: Span,
        assignments: Vec<Definition>,
        is_max: bool,
    ) -> Option<TermId> {
        let terms = Vec::from_iter(assignments.into_iter().map(|it| self.definitions.need(it)));
        let mut entries = Vec::new();
        for term in terms.into_iter().collect::<Option<Vec<TermId>>>()? {
            let Term::If([state, value, _]) = self.model.terms[term] else { continue };
            self.model.copied_values.push((term, span));
            entries.push(Entry { state, value });
        }
        let are_constant =
            entries.iter().all(|entry| self.model.terms.constant(entry.value).is_some());
        let extreme = if are_constant {
            self.staircase(entries, is_max)
        } else {
            self.masked_extreme(&entries, is_max)
        };
        self.model.terms.count_as_total(extreme);
        Some(extreme)
    }

    /// The order encoding: with the constants from the extreme down, each step to the next counts if
    /// any node up to there is satisfied. That needs no comparison.
    fn staircase(&mut self, entries: Vec<Entry>, is_max: bool) -> TermId {
        let terms = &mut self.model.terms;
        let valued =
            entries.iter().filter_map(|it| Some((terms.constant(it.value)?.clone(), it.state)));
        let mut valued = Vec::from_iter(valued);
        valued.sort();
        if is_max {
            valued.reverse();
        }
        let levels = Vec::from_iter(valued.chunk_by(|a, b| a.0 == b.0));
        let mut steps = Vec::new();
        let mut is_reached = None;
        for (position, level) in levels.iter().enumerate() {
            let next = levels.get(position + 1).map_or(Number::ZERO, |next| next[0].0.clone());
            let states = level.iter().map(|&(_, state)| state);
            let any = terms.push(Term::Or(states.chain(is_reached).collect()));
            is_reached = Some(any);
            steps.push((&level[0].0 - &next, terms.push(Term::Count([any].into()))));
        }
        terms.push(Term::Sum(steps.into()))
    }

    /// A denied node takes the opposite extreme of all values, and so never decides.
    fn masked_extreme(&mut self, entries: &[Entry], is_max: bool) -> TermId {
        let terms = &mut self.model.terms;
        let extreme = |is_max, of| if is_max { Term::Max(of) } else { Term::Min(of) };
        let mask = terms.push(extreme(!is_max, entries.iter().map(|it| it.value).collect()));
        let masked =
            entries.iter().map(|it| terms.push(Term::If([it.state, it.value, mask]))).collect();
        let of_satisfied = terms.push(extreme(is_max, masked));
        let any = terms.push(Term::Or(entries.iter().map(|it| it.state).collect()));
        let zero = terms.push(Term::Number(Number::ZERO));
        terms.push(Term::If([any, of_satisfied, zero]))
    }
}
