//! `sum(attribute under Goal where condition)`: the sum over some of the nodes.
//!
//! A `for` asks for a like subtotal in each row. So ranges are kept and indexed by text, and rows
//! that select the same nodes share one term.

mod conditions;
mod range;
mod warnings;

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::conditions::Condition;
use self::range::Range;
use super::Checker;
use super::definitions::Definition;
use super::place::Place;
use super::resolve::Want;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{InstanceId, NodeId, SymbolId, Term, TermId, TextId};
use crate::source::Span;
use crate::syntax::tree::{Path, Selection};
use crate::words::grouped;

/// What subtotals have looked up so far.
#[derive(Default)]
pub struct Subtotals {
    ranges: FxHashMap<(SymbolId, Option<NodeId>), Rc<Range>>,
    /// The position in `sums` of each query that was answered.
    answered: FxHashMap<Key, usize>,
    /// For each [`Definition::Subtotal`], the assignments that it adds up.
    sums: Vec<Vec<usize>>,
    /// For a text attribute, the texts that nodes have.
    texts: FxHashMap<Arc<str>, FxHashSet<TextId>>,
    nodes_seen: usize,
    /// The error for too many. It waits here, since an attempt at a definition may be undone.
    pub past_limit: Option<Diagnostic>,
    /// The attributes whose total is defined from a subtotal of their own.
    pub in_own_total: FxHashSet<SymbolId>,
}

/// A subtotal with its names resolved, and its cells filled in.
pub struct Query {
    pub span: Span,
    pub attribute: SymbolId,
    pub top: Option<NodeId>,
    pub range: Rc<Range>,
    pub condition: Condition,
}

/// What tells one query from another.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    span: Span,
    attribute: SymbolId,
    top: Option<NodeId>,
    inputs: Vec<usize>,
}

impl Checker<'_> {
    /// The term of a subtotal. Within a definition, `None` also means "not yet".
    pub fn subtotal(&mut self, place: Place, span: Span, selection: &Selection) -> Option<TermId> {
        let mut paths = [&selection.attribute].into_iter().chain(&selection.under);
        if paths.any(|path| self.is_passed_over(place, path)) {
            return Some(self.model.terms.push(Term::Sum([].into())));
        }
        let query = self.query(place, span, selection)?;
        if place.instance == InstanceId::ROOT && self.constants.are_as_written() {
            self.warn_of_unknown_texts(&query.condition);
            self.warn_of_other_copy(&query);
        }
        let current = self.definitions.path.last().map(|step| step.definition);
        if current == Some(Definition::Symbol(query.attribute)) {
            self.subtotals.in_own_total.insert(query.attribute);
        }
        let index = self.answer(place, &query)?;
        self.need_sum(Definition::Subtotal(index))
    }

    /// The term of a [`Definition::Subtotal`].
    pub fn subtotal_value(&mut self, index: usize) -> Option<TermId> {
        let parts = self.subtotals.sums[index].iter().copied().map(Definition::Assignment);
        self.add_up(parts.collect(), None)
    }

    fn query(&mut self, place: Place, span: Span, selection: &Selection) -> Option<Query> {
        let attribute = self.numeric_attribute(place, &selection.attribute)?;
        let whole = self.range(attribute, None);
        let top = selection.under.as_ref().map(|top| self.top(place, top));
        let condition = match selection.filter {
            Some(filter) => self.condition(place, filter, &whole.namespaces)?,
            None => Condition::Fixed(true),
        };
        let top = match top {
            Some(resolved) => Some(resolved?),
            None => None,
        };
        if self.subtotals.past_limit.is_some() {
            return None;
        }
        Some(Query { span, attribute, top, range: self.range(attribute, top), condition })
    }

    /// The node after `under`.
    fn top(&mut self, place: Place, path: &Path) -> Option<NodeId> {
        let named = self.one_name(place, path)?;
        self.resolve_node(place.instance, &named, Want::Node)
    }

    /// Selects the nodes, unless that is done, and gives the position of their sum.
    fn answer(&mut self, place: Place, query: &Query) -> Option<usize> {
        let &Query { span, attribute, top, .. } = query;
        let key = Key { span, attribute, top, inputs: query.condition.inputs() };
        if let Some(&index) = self.subtotals.answered.get(&key) {
            return Some(index);
        }
        let mut selected = query.range.candidates(&self.model, &query.condition);
        self.count_seen(selected.len(), span)?;
        selected.retain(|summand| query.condition.holds(&self.model, summand.node));
        if let Some(row) = place.row {
            self.note_matches(
                row,
                query,
                &Vec::from_iter(selected.iter().map(|summand| summand.node)),
            );
        }
        let index = self.subtotals.sums.len();
        self.subtotals.sums.push(selected.iter().map(|summand| summand.assignment).collect());
        self.subtotals.answered.insert(key, index);
        Some(index)
    }

    fn count_seen(&mut self, nodes: usize, span: Span) -> Option<()> {
        self.subtotals.nodes_seen += nodes;
        if self.subtotals.nodes_seen <= limits::SUBTOTAL_NODES {
            return Some(());
        }
        let limit = grouped(limits::SUBTOTAL_NODES);
        let message = format!("the subtotals go through more than the limit of {limit} nodes");
        self.subtotals.past_limit = Some(Diagnostic::at(Code::ModelTooLarge, span, message));
        None
    }
}
