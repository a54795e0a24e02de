//! Warnings about what is missing from a table, and would make a plan look better than it is.
//!
//! Unlike other warnings, these are given for imported files too: their data changes on its own.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::READ_HERE;
use super::matches::Matches;
use crate::check::loops::MOST_MARKED;
use crate::check::{Checker, Site};
use crate::diagnostic::{Code, Diagnostic, has_errors};
use crate::model::{InstanceId, LoopId, Meaning, NodeId, Role, RowCell, SymbolId};
use crate::source::{FileId, Span};
use crate::syntax::tree::{Property, Segment, StatementKind, Way};
use crate::table::Cell;
use crate::words::{abridged, clipped, counted, listed};

/// How many cases a warning names.
const MOST_NAMED: usize = 5;

/// What the other passes have noticed.
#[derive(Default)]
pub struct Gaps<'a> {
    /// What `known` dropped, by its place: the name, and the cell that was read.
    unknown: BTreeMap<Span, (Cow<'a, str>, RowCell)>,
    /// The labels of the refinements that were dropped, with their places.
    pub dropped_labels: FxHashMap<Cow<'a, str>, Span>,
    pub(super) matches: Matches,
}

impl<'a> Checker<'a> {
    /// Whether a cell names what a row that a `where` left out is about.
    pub fn is_left_out(&self, viewer: InstanceId, name: Cell) -> bool {
        let path = self.path_in_cell(viewer, name);
        path.last().is_some_and(|last| self.program.unrolled.left_out.contains(&*last.text))
    }

    /// Notes a name that `known` drops.
    pub fn note_unknown(&mut self, viewer: InstanceId, read: RowCell, name: Cell) {
        if !self.is_left_out(viewer, name) {
            self.gaps.unknown.insert(name.span, (self.name(name.span), read));
        }
    }

    /// Notes a refinement that is dropped.
    pub fn note_dropped(&mut self, site: Site, way: &'a Way) {
        let Some(label) = &way.label else { return };
        if let Some(name) = self.silently(|checker| checker.declared_name(site, label)) {
            self.gaps.dropped_labels.insert(name.text, name.span);
        }
    }

    /// The last pass over the tables.
    pub fn warn_of_gaps(&mut self) {
        let loops = self.model.loops.all.indices();
        let mut warnings = Vec::from_iter(
            loops.filter_map(|id| self.no_rounds(id).or_else(|| self.total_line(id))),
        );
        // An error may be why something is missing.
        if !has_errors(&self.diagnostics) {
            warnings.extend(self.tasks_without_value());
            warnings.extend(self.dropped_names());
            warnings.extend(self.dropped_refinements());
            warnings.extend(self.unmatched_nodes());
            warnings.extend(self.near_misses());
        }
        self.diagnostics.extend(warnings);
    }

    /// A `for` that has no round, though the loop around it has.
    fn no_rounds(&self, id: LoopId) -> Option<Diagnostic> {
        let each = &self.model.loops[id];
        let is_unreached =
            each.outer.is_some_and(|outer| self.model.loops[outer].rounds.is_empty());
        if !each.rounds.is_empty() || is_unreached || self.doubts.any_name {
            return None;
        }
        let Some(reading) = &each.reading else {
            let warning = Diagnostic::at(Code::NoRows, each.domain, "this `for` has no rounds");
            return Some(
                warning.note("a range counts upwards, and `where` may leave all values out"),
            );
        };
        let file = &self.program.sources[reading.table.file].name;
        let why = match reading.table.records().len() {
            0 => format!("`{file}` has none under its header"),
            count => format!("all of `{file}` is left out: {}", counted(count, "row")),
        };
        Some(Diagnostic::new(Code::NoRows, "this `for` has no rows").label(each.domain, why))
    }

    /// A `for` with a "Total" line among its rows.
    fn total_line(&self, id: LoopId) -> Option<Diagnostic> {
        let each = &self.model.loops[id];
        let table = &each.reading.as_ref()?.table;
        let read =
            each.rounds.iter().flat_map(|&row| self.model.loops[row].records().iter().copied());
        let named = table.named_totals();
        let mut totals =
            Vec::from_iter(read.clone().filter(|record| named.binary_search(record).is_ok()));
        let mut seen = FxHashSet::default();
        totals.retain(|&record| seen.insert(record));
        if totals.is_empty() {
            totals.extend(read.max().filter(|&last| table.is_total_line(last)));
        }
        let (&total, others) = totals.split_first()?;
        let message =
            format!("row {} holds the sums of the rows above it", table.row_number(total));
        let warning = Diagnostic::at(Code::TotalLine, table.record_span(total), message)
            .label(each.domain, "this reads it like any other")
            .repeated_at(others.iter().take(MOST_NAMED).map(|&other| table.record_span(other)));
        Some(warning.help("if it is a total, remove it, or leave it out with `where`"))
    }

    /// "2 tasks: `A`, `B`", with each name once, since copies have the same.
    pub fn cases(&self, nodes: &[NodeId], noun: &str) -> String {
        let mut seen = FxHashSet::default();
        let distinct = nodes.iter().filter(|&&node| seen.insert(self.local_name(node)));
        let names = Vec::from_iter(
            distinct.map(|&node| format!("`{}`", clipped(&self.local_name(node), 40))),
        );
        format!("{}: {}", counted(names.len(), noun), abridged(&names, MOST_NAMED))
    }

    fn tasks_without_value(&self) -> Vec<Diagnostic> {
        // For each `with`, the attributes that the same tasks lack.
        let mut lacking = BTreeMap::<(Span, Vec<NodeId>), Vec<SymbolId>>::new();
        let mut statements = FxHashSet::default();
        let mut attributes = FxHashSet::default();
        for site in self.claims.iter().filter(|site| site.round.is_some()) {
            let StatementKind::With { target, body } = &site.statement.kind else { continue };
            let instance = site.instance;
            if !statements.insert((instance, target.span())) {
                continue;
            }
            for property in body {
                // An attribute with indices is a cell of a matrix, which may well be empty.
                if let Property::Set { attribute: Segment { name, indices: None }, .. } = *property
                    && let Some(attribute) = self.peek(instance, &[self.plain_name(name)])
                    && attributes.insert(attribute)
                {
                    lacking
                        .entry((target.span(), self.tasks_lacking(instance, attribute)))
                        .or_default()
                        .push(attribute);
                }
            }
        }
        lacking.retain(|(_, tasks), _| !tasks.is_empty());
        let warning = |((span, tasks), attributes): ((Span, Vec<NodeId>), Vec<SymbolId>)| {
            let symbols = attributes.iter().map(|&attribute| &self.model.symbols[attribute]);
            let names = Vec::from_iter(symbols.clone().map(|symbol| format!("`{}`", symbol.name)));
            let has_number = symbols.clone().any(|symbol| symbol.meaning == Meaning::Attribute);
            let value = if has_number { "0" } else { "`\"\"`" };
            let message =
                format!("no row gives {} to {}", listed(&names, "or"), self.cases(&tasks, "task"));
            Diagnostic::at(Code::TaskWithoutValue, span, message)
                .label(self.model.nodes[tasks[0]].span, format!("this counts as {value}"))
                .help(format!(
                    "add the missing rows, or set {value} in the task's body if that is meant"
                ))
        };
        lacking.into_iter().map(warning).collect()
    }

    fn tasks_lacking(&self, instance: InstanceId, attribute: SymbolId) -> Vec<NodeId> {
        let lacks = |&id: &NodeId| {
            let node = &self.model.nodes[id];
            node.role == Role::Task
                && !self.definitions.assigned.contains_key(&(id, attribute))
                && !node.texts.iter().any(|set| set.attribute == attribute)
        };
        self.model.namespace_of(instance).nodes.iter().copied().filter(lacks).collect()
    }

    fn dropped_names(&self) -> Vec<Diagnostic> {
        let mut by_column = BTreeMap::<(FileId, &str), Vec<Span>>::new();
        for (&span, (_, read)) in &self.gaps.unknown {
            let heading = self.reading(read.row).table.heading(read.used.column);
            by_column.entry((span.file, heading)).or_default().push(span);
        }
        let warning = |((_, heading), spans): ((FileId, &str), Vec<Span>)| {
            let mut seen = FxHashSet::default();
            let names = spans
                .iter()
                .map(|span| &self.gaps.unknown[span].0)
                .filter(|name| seen.insert(*name));
            let names = Vec::from_iter(names.map(|name| format!("`{}`", clipped(name, 40))));
            let message = format!(
                "`known` drops {} that no row has, in column `{heading}`: {}",
                counted(names.len(), "name"),
                abridged(&names, MOST_NAMED)
            );
            Diagnostic::at(Code::NameDropped, spans[0], message)
                .label(self.gaps.unknown[&spans[0]].1.used.span, READ_HERE)
                .repeated_at(spans[1..].iter().copied().take(MOST_MARKED))
                .note("a name that is misspelt, or outside the export, holds nothing back")
        };
        by_column.into_iter().map(warning).collect()
    }

    /// The elements for which refinements were written, though none is left, by the place of the target.
    pub fn emptied_elements(&self) -> BTreeMap<Span, Vec<NodeId>> {
        let mut emptied = BTreeMap::<Span, Vec<NodeId>>::new();
        let mut seen = FxHashSet::default();
        for block in self.blocks.iter().filter(|block| block.site.statement.kind.node_count() > 0) {
            if let Some(element) = block.element
                && self.model.nodes[element].is_leaf()
                && seen.insert(element)
            {
                emptied.entry(block.target.span()).or_default().push(element);
            }
        }
        emptied
    }

    fn dropped_refinements(&self) -> Vec<Diagnostic> {
        let warning = |(span, elements): (Span, Vec<NodeId>)| {
            let message = format!("no refinement is left for {}", self.cases(&elements, "element"));
            Diagnostic::new(Code::RefinementsDropped, message)
                .label(span, "a way that lists no name is dropped")
                .label(self.model.nodes[elements[0]].span, "so this is met for free")
                .help("leave such rows out with `where`, or give them a source")
        };
        self.emptied_elements().into_iter().map(warning).collect()
    }
}
