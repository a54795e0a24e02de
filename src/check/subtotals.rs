//! `sum(attribute under Goal where condition)`: the sum over some of the nodes.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::conditions::{Condition, Test};
use super::definitions::Definition;
use super::place::Place;
use super::resolve::Want;
use super::tables::Asked;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{InstanceId, NamespaceId, NodeId, SymbolId, TermId, TextId};
use crate::source::{FileId, Span};
use crate::syntax::spelling;
use crate::syntax::tree::{Path, Selection};
use crate::words::{closest, grouped};

/// What subtotals have looked up so far, since a `for` asks for a like one in each row.
#[derive(Default)]
pub struct Subtotals {
    ranges: FxHashMap<SymbolId, Rc<Range>>,
    /// For an attribute and a text attribute, the summands with each text.
    by_text: FxHashMap<(SymbolId, Arc<str>), FxHashMap<TextId, Vec<Summand>>>,
    /// For a text attribute, the texts that nodes have.
    had: FxHashMap<Arc<str>, FxHashSet<TextId>>,
    nodes_seen: usize,
    /// The error for too many. It waits here, since an attempt at a definition may be undone.
    pub past_limit: Option<Diagnostic>,
    /// The attributes whose total is defined from a subtotal of their own.
    pub in_own_total: FxHashSet<SymbolId>,
}

/// All that a subtotal of one attribute may add up.
struct Range {
    namespaces: Vec<NamespaceId>,
    /// In order of node.
    summands: Vec<Summand>,
}

/// A node that sets the attribute.
#[derive(Clone, Copy)]
struct Summand {
    node: NodeId,
    assignment: usize,
}

impl Checker<'_> {
    /// The term of a subtotal. Within a definition, `None` also means "not yet".
    pub(super) fn subtotal(
        &mut self,
        place: Place,
        span: Span,
        selection: &Selection,
    ) -> Option<TermId> {
        let attribute = self.numeric_attribute(place, &selection.attribute)?;
        let range = self.range_of(attribute);
        let top = selection.under.as_ref().map(|top| self.top(place, top));
        let condition = match selection.filter {
            Some(filter) => self.condition(place, filter, &range.namespaces)?,
            None => Condition::Fixed(true),
        };
        if self.subtotals.nodes_seen > limits::SUBTOTAL_NODES {
            return None;
        }
        let candidates = match top {
            Some(top) => Rc::new(self.range_under(top?, &range)),
            None => range,
        };
        let indexed = self.with_required_text(attribute, &candidates, &condition, top.is_none());
        let summands = indexed.as_ref().unwrap_or(&candidates.summands);
        self.count_seen(summands.len(), span)?;
        let passes = |summand: &&Summand| condition.holds(&self.model, summand.node);
        let selected = Vec::from_iter(summands.iter().filter(passes).copied());

        self.warn_of_unknown_texts(place, &condition);
        if let Some(Some(top)) = top
            && candidates.summands.is_empty()
            && place.instance == InstanceId::ROOT
        {
            self.warn_of_other_copy(span, attribute, top);
        }
        if let Some(row) = place.row {
            let is_same_for_all_rows = [&selection.attribute]
                .into_iter()
                .chain(&selection.under)
                .all(|path| self.cell_at(place.row, path).is_none());
            let asked =
                Asked { row, instance: place.instance, span, attribute, is_same_for_all_rows };
            let nodes = |summands: &'_ [Summand]| {
                Vec::from_iter(summands.iter().map(|summand| summand.node))
            };
            self.note_matches(asked, &condition, || nodes(&candidates.summands), &nodes(&selected));
        }
        if self
            .definitions
            .path
            .last()
            .is_some_and(|step| step.definition == Definition::Symbol(attribute))
        {
            self.subtotals.in_own_total.insert(attribute);
        }
        let parts = selected.iter().map(|summand| Definition::Assignment(summand.assignment));
        self.add_up(parts.collect(), None)
    }

    /// The attribute's namespace, and the copies that it counts at any depth.
    fn range_of(&mut self, attribute: SymbolId) -> Rc<Range> {
        if let Some(range) = self.subtotals.ranges.get(&attribute) {
            return range.clone();
        }
        let mut range = Range { namespaces: Vec::new(), summands: Vec::new() };
        let mut pending =
            vec![self.model.instances[self.model.symbols[attribute].instance].namespace];
        while let Some(namespace) = pending.pop() {
            range.namespaces.push(namespace);
            pending.extend(self.model.counted_copies(namespace));
            let Some(namesake) = self.namesake_in(namespace, attribute) else { continue };
            for &assignment in self.definitions.assignments_of.get(&namesake).into_iter().flatten()
            {
                let node = self.definitions.assignments[assignment].node;
                range.summands.push(Summand { node, assignment });
            }
        }
        range.summands.sort_by_key(|summand| summand.node);
        self.subtotals.ranges.entry(attribute).or_insert(range.into()).clone()
    }

    /// The node after `under`.
    fn top(&mut self, place: Place, path: &Path) -> Option<NodeId> {
        let named = self.one_name(place, path)?;
        self.resolve_node(place.instance, &named, Want::Node)
    }

    /// For a sum that is empty since its top is in another copy, or in a stage that it does not count.
    fn warn_of_other_copy(&mut self, span: Span, attribute: SymbolId, top: NodeId) {
        let namespace = self.model.instances[self.model.nodes[top].instance].namespace;
        if self.subtotals.ranges[&attribute].namespaces.contains(&namespace) {
            return;
        }
        let summed = self.model.symbol_label(attribute);
        let message = format!(
            "this is always 0, since `{summed}` does not count `{}`",
            self.model.label(top)
        );
        let mut warning = Diagnostic::at(Code::NotASubtotal, span, message);
        if let Some(own) = self.namesake_in(namespace, attribute) {
            warning = warning.help(format!("`{}` does", self.model.symbol_label(own)));
        }
        self.report(warning);
    }

    /// The part of a range that is a node, or below it.
    fn range_under(&mut self, top: NodeId, range: &Range) -> Range {
        let mut seen = FxHashSet::from_iter([top]);
        let mut pending = vec![top];
        let mut summands = Vec::new();
        while let Some(node) = pending.pop() {
            let found = range.summands.binary_search_by_key(&node, |summand| summand.node);
            summands.extend(found.map(|index| range.summands[index]));
            pending
                .extend(self.model.nodes[node].below.iter().filter(|&&below| seen.insert(below)));
        }
        self.subtotals.nodes_seen += seen.len();
        summands.sort_by_key(|summand| summand.node);
        Range { namespaces: Vec::new(), summands }
    }

    /// Of an attribute's whole range, the summands with a text that the condition demands, if it does.
    fn with_required_text(
        &mut self,
        attribute: SymbolId,
        range: &Range,
        condition: &Condition,
        is_whole: bool,
    ) -> Option<Vec<Summand>> {
        let required = condition.conjuncts().into_iter().filter_map(|conjunct| match conjunct {
            Condition::Has(test) if is_whole => Some(test),
            _ => None,
        });
        // A cell tends to pick fewer nodes than a text that is the same for all rows.
        let test = required.max_by_key(|test| test.reads_cell)?;
        let key = (attribute, test.attribute.clone());
        let index = self.subtotals.by_text.entry(key).or_insert_with(|| {
            let mut index = FxHashMap::<TextId, Vec<Summand>>::default();
            for &summand in &range.summands {
                index
                    .entry(self.model.text_of(summand.node, &test.attribute).class)
                    .or_default()
                    .push(summand);
            }
            index
        });
        Some(index.get(&test.text).cloned().unwrap_or_default())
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

    fn warn_of_unknown_texts(&mut self, place: Place, condition: &Condition) {
        if place.instance != InstanceId::ROOT || !self.constants.are_as_written() {
            return;
        }
        for test in condition.tests(true) {
            let model = &self.model;
            let had = self.subtotals.had.entry(test.attribute.clone()).or_insert_with(|| {
                model
                    .nodes
                    .indices()
                    .map(|node| model.text_of(node, &test.attribute).class)
                    .collect()
            });
            let is_in_doubt = self.doubts.any_name || self.program.files[FileId::ROOT].incomplete;
            if test.text != TextId::EMPTY && !had.contains(&test.text) && !is_in_doubt {
                self.report(self.unknown_text(test));
            }
        }
    }

    fn unknown_text(&self, test: &Test) -> Diagnostic {
        /// More texts than this are not compared for a guess.
        const MOST_COMPARED: usize = 1000;
        let text = &self.model.texts[test.text].spelling;
        let message = format!("no node's `{}` is {}", test.attribute, spelling::quoted(text));
        let warning = Diagnostic::at(Code::UnknownText, test.text_span, message);
        let had = &self.subtotals.had[&test.attribute];
        let texts = had.iter().map(|&text| &*self.model.texts[text].spelling);
        match closest(text, texts.filter(|_| had.len() <= MOST_COMPARED)) {
            Some(meant) => warning.fix_with_guess(meant, test.text_span, spelling::quoted(meant)),
            None => warning,
        }
    }
}
