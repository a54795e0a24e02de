//! The warning for nodes that no row selects, where a `for` has `sum(... where attribute == cell)`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::Checker;
use crate::check::subtotals::{Among, Condition, Query};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{NodeId, TextId};
use crate::source::{FileId, Span};
use crate::syntax::spelling::quoted;

/// What the rows' subtotals have selected so far.
#[derive(Default)]
pub struct Matches {
    tallies: BTreeMap<Question, Tally>,
    /// For each subtotal, the ranges whose nodes are in its tallies.
    ranges: FxHashMap<Span, FxHashSet<(Among, Option<NodeId>)>>,
}

/// Several `for`s may share out the rows of a table, so they count together.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Question {
    table: FileId,
    summed: Arc<str>,
    text_attribute: Arc<str>,
}

struct Tally {
    /// The first `attribute == cell`.
    comparison: Span,
    candidates: BTreeSet<NodeId>,
    selected: FxHashSet<NodeId>,
    /// The texts that rows ask for beside those of other loops, which may be why a node is left out.
    asked: FxHashSet<TextId>,
}

impl Checker<'_> {
    /// Notes which nodes a row's subtotal has selected, and among which.
    pub fn note_matches(&mut self, query: &Query, selected: &[NodeId]) {
        let Among::Setters(attribute) = query.among else { return };
        let summed = self.model.symbols[attribute].name.clone();
        let ranges = self.gaps.matches.ranges.entry(query.span).or_default();
        let is_new = ranges.insert((query.among, query.top));
        let candidates = if is_new { self.meant_for_rows(query) } else { Vec::new() };
        let tests = query.condition.tests(false);
        for test in &tests {
            let Some(row) = test.round.filter(|&it| self.model.loops.of(it).reading.is_some())
            else {
                continue;
            };
            let question = Question {
                table: self.reading(row).table.file,
                summed: summed.clone(),
                text_attribute: test.attribute.clone(),
            };
            let first = Tally {
                comparison: test.span,
                candidates: BTreeSet::new(),
                selected: FxHashSet::default(),
                asked: FxHashSet::default(),
            };
            let tally = self.gaps.matches.tallies.entry(question).or_insert(first);
            tally.candidates.extend(&candidates);
            tally.selected.extend(selected);
            let has_other_loop = tests.iter().any(|other| other.round.is_some_and(|it| it != row));
            tally.asked.extend(has_other_loop.then_some(test.text));
        }
    }

    /// The nodes in a subtotal's range that pass the conditions which are the same for all rows.
    fn meant_for_rows(&self, query: &Query) -> Vec<NodeId> {
        let reads_cell =
            |part: &Condition| part.tests(true).iter().any(|test| test.round.is_some());
        let mut conditions = query.condition.conjuncts();
        conditions.retain(|part| !matches!(part, Condition::Fixed(_)) && !reads_cell(part));
        let is_meant = |&node: &NodeId| conditions.iter().all(|part| part.holds(&self.model, node));
        query.range.nodes().filter(is_meant).collect()
    }

    /// One warning for each table, and each set of nodes that it passes over.
    pub fn unmatched_nodes(&self) -> Vec<Diagnostic> {
        let mut seen = FxHashSet::default();
        let mut warnings = Vec::new();
        for (question, tally) in &self.gaps.matches.tallies {
            let is_asked = |node| {
                tally.asked.contains(&self.model.text_of(node, &question.text_attribute).class)
            };
            let unmatched = tally
                .candidates
                .iter()
                .filter(|&&node| !tally.selected.contains(&node) && !is_asked(node));
            let nodes = Vec::from_iter(unmatched.copied());
            if !nodes.is_empty() && seen.insert((question.table, nodes.clone())) {
                warnings.push(self.unmatched(question, tally.comparison, &nodes));
            }
        }
        warnings
    }

    fn unmatched(&self, question: &Question, comparison: Span, nodes: &[NodeId]) -> Diagnostic {
        let Question { table, summed, text_attribute } = question;
        let file = &self.program.sources[*table].name;
        let message = format!("no row of `{file}` matches {}", self.cases(nodes, "node"));
        let text = quoted(&self.model.text_of(nodes[0], text_attribute).spelling);
        Diagnostic::at(Code::NodeUnmatched, comparison, message)
            .label(self.model.nodes[nodes[0]].span, format!("its `{text_attribute}` is {text}"))
            .note(format!("so no sum in this `for` counts their `{summed}`"))
    }
}
