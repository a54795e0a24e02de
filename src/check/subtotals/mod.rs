//! `sum(attribute in Stage under Goal where condition)`: the sum over some of the nodes. `min`, `max` and `count` select alike.
//!
//! A `for` asks for a like subtotal in each round. So ranges are kept and indexed by text, and rounds
//! that select the same nodes share one term.

mod aggregates;
mod conditions;
mod range;
mod warnings;

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::aggregates::Aggregate;
pub use self::conditions::Condition;
use self::conditions::Input;
pub use self::range::Among;
use self::range::Range;
use super::Checker;
use super::definitions::Definition;
use super::place::Place;
use super::resolve::Want;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{InstanceId, NodeId, Role, SymbolId, Term, TermId, TextId};
use crate::source::Span;
use crate::syntax::functions::{Builtin, Function};
use crate::syntax::tree::{Path, Selected, Selection};
use crate::words::grouped;

/// What subtotals have looked up so far.
#[derive(Default)]
pub struct Subtotals {
    ranges: FxHashMap<(Among, Option<NodeId>), Rc<Range>>,
    /// The position in `aggregates` of each query that was answered.
    answered: FxHashMap<Key, usize>,
    /// For each [`Definition::Subtotal`], what it is made of.
    aggregates: Vec<Aggregate>,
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
    pub builtin: Builtin,
    pub among: Among,
    pub stage: Option<usize>,
    pub top: Option<NodeId>,
    pub range: Rc<Range>,
    pub condition: Condition,
}

/// What tells one query from another.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    span: Span,
    among: Among,
    stage: Option<usize>,
    top: Option<NodeId>,
    inputs: Vec<Input>,
}

impl<'a> Checker<'a> {
    /// The term of a subtotal. Within a definition, `None` also means "not yet".
    pub fn subtotal(
        &mut self,
        place: Place,
        span: Span,
        function: &Function,
        selection: &'a Selection,
    ) -> Option<TermId> {
        if selection.paths().any(|path| self.is_passed_over(place, path)) {
            return Some(self.model.terms.push(Term::Sum([].into())));
        }
        let query = self.query(place, span, function, selection)?;
        if place.instance == InstanceId::ROOT && self.constants.are_as_written() {
            self.warn_of_unknown_texts(&query.condition);
            self.warn_of_other_copy(&query);
        }
        let current = self.definitions.path.last().map(|step| step.definition);
        if let Among::Setters(attribute) = query.among
            && current == Some(Definition::Symbol(attribute))
        {
            self.subtotals.in_own_total.insert(attribute);
        }
        let index = self.answer(place, &query)?;
        self.need_or_define(Definition::Subtotal(index))
    }

    /// The nodes that a selection is among, if they suit the function.
    fn among(
        &mut self,
        place: Place,
        span: Span,
        function: &Function,
        of: &'a Selected,
    ) -> Option<Among> {
        self.ensure_names_allowed(place, span)?;
        let namespace = self.model.instances[place.instance].namespace;
        let message = match (of, function.builtin == Builtin::Count) {
            (Selected::Tasks, true) => return Some(Among::Role(Role::Task, namespace)),
            (Selected::Requirements, true) => {
                return Some(Among::Role(Role::Requirement, namespace));
            }
            (Selected::Attribute(path), false) => {
                return self.numeric_attribute(place, path).map(Among::Setters);
            }
            (Selected::Attribute(_), true) => {
                "`count` selects among `task` or `requirement`, as in `count(task where ...)`"
                    .into()
            }
            (_, false) => format!(
                "`{}` selects by an attribute; `count` counts tasks and requirements",
                function.name
            ),
        };
        self.report(Diagnostic::at(Code::WrongKind, span, message));
        None
    }

    fn query(
        &mut self,
        place: Place,
        span: Span,
        function: &Function,
        selection: &'a Selection,
    ) -> Option<Query> {
        let among = self.among(place, span, function, &selection.of)?;
        let whole = self.range(among, None);
        let stage = selection.stage.as_ref().map(|stage| self.stage_of_sum(place, function, stage));
        let top = selection.under.as_ref().map(|top| self.top(place, top));
        let condition = match selection.filter {
            Some(filter) => self.condition(place, filter, &whole.namespaces)?,
            None => Condition::Fixed(true),
        };
        let top = top.map_or(Some(None), |resolved| resolved.map(Some))?;
        let stage = stage.map_or(Some(None), |resolved| resolved.map(Some))?;
        if self.subtotals.past_limit.is_some() {
            return None;
        }
        Some(Query {
            span,
            builtin: function.builtin,
            among,
            stage,
            top,
            range: self.range(among, top),
            condition,
        })
    }

    /// The stage after `in`.
    fn stage_of_sum(&mut self, place: Place, function: &Function, path: &'a Path) -> Option<usize> {
        if function.builtin == Builtin::Sum {
            return self.stage(place, path);
        }
        let error =
            Diagnostic::at(Code::WrongKind, path.span(), "only `sum` takes `in` and a stage");
        self.report(error.help(match function.builtin {
            Builtin::Count => "`count(task)@Q2` counts the tasks that are finished by Q2; for those under way, set an attribute to the stages that each takes, and sum that".into(),
            _ => format!("for the end of a stage, write `{}(...)@Q2`", function.name),
        }));
        None
    }

    /// The node after `under`.
    fn top(&mut self, place: Place, path: &'a Path) -> Option<NodeId> {
        let named = self.one_name(place, path)?;
        self.resolve_node(place.instance, &named, Want::Node)
    }

    /// Selects the nodes, unless that is done, and gives the position of their sum.
    fn answer(&mut self, place: Place, query: &Query) -> Option<usize> {
        let &Query { span, builtin, among, stage, top, .. } = query;
        let key = Key { span, among, stage, top, inputs: query.condition.inputs() };
        if let Some(&index) = self.subtotals.answered.get(&key) {
            return Some(index);
        }
        let mut selected = query.range.candidates(&self.model, &query.condition);
        self.count_seen(selected.len(), span)?;
        selected.retain(|summand| query.condition.holds(&self.model, summand.node));
        if place.round.is_some() && builtin == Builtin::Sum {
            self.note_matches(query, &Vec::from_iter(selected.iter().map(|summand| summand.node)));
        }
        let index = self.subtotals.aggregates.len();
        self.subtotals.aggregates.push(Aggregate { span, builtin, stage, selected });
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
