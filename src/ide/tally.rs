//! How much of what a loop declares is satisfied: for a `for`, and for an import that has one.

use std::collections::BTreeMap;

use super::Analysis;
use super::loops::WrittenLoop;
use super::results::Shown;
use crate::ids::IndexVec;
use crate::model::{Loop, Meaning, NamespaceId, Node, NodeId, Role};
use crate::source::{FileId, Span};
use crate::syntax::spelling;
use crate::syntax::tree::{Keyword, StatementKind, nested};
use crate::words::{abridged, counted, grouped, listed};

/// The elements that one statement brings in from loops.
pub(super) struct Tally<'m> {
    /// The head of the `for`, or the import.
    pub line: Span,
    /// `None` for an import whose elements come from several.
    pub of: Option<&'m Loop>,
    pub elements: Vec<NodeId>,
}

impl Analysis {
    /// The tallies of the statements that touch a part of the document.
    pub(super) fn tallies(&self, within: Span) -> Vec<Tally<'_>> {
        let mut tallies = Vec::new();
        if self.model().loops.all.is_empty() {
            return tallies;
        }
        for statement in nested(&self.tree(FileId::ROOT).statements) {
            let span = statement.span;
            tallies.extend(match statement.kind {
                _ if !span.touches(within) => None,
                StatementKind::For(ref each) => {
                    self.loop_tally(WrittenLoop { span, head: &each.head })
                }
                StatementKind::Import { path, alias } => self.import_tally(span, path, alias),
                _ => None,
            });
        }
        tallies
    }

    fn loop_tally(&self, written: WrittenLoop) -> Option<Tally<'_>> {
        let checked = self.checked_loop(written)?;
        let is_own = |node: &Node| {
            node.is_element() && self.loop_of(node).is_some_and(|of| of.span == checked.span)
        };
        let elements = self.model().declared_where(is_own).collect();
        Some(Tally { line: self.head_of(written), of: Some(checked), elements })
    }

    fn import_tally(&self, line: Span, path: Span, alias: Option<Span>) -> Option<Tally<'_>> {
        let model = self.model();
        let mut elements = match alias {
            Some(alias) => self.nodes_of_copy(alias)?,
            None => self.nodes_of_joined(path)?,
        };
        elements
            .retain(|&node| model.nodes[node].is_element() && model.nodes[node].round.is_some());
        let mut loops = elements.iter().filter_map(|&node| self.loop_of(&model.nodes[node]));
        let first = loops.next()?;
        let of = loops.all(|other| other.span == first.span).then_some(first);
        Some(Tally { line, of, elements })
    }

    fn nodes_of_copy(&self, alias: Span) -> Option<Vec<NodeId>> {
        let model = self.model();
        let name = spelling::name(self.sources().text(alias));
        match model.symbols[model.namespaces[NamespaceId::ROOT].get(&name)?].meaning {
            Meaning::Alias(copy) => Some(model.nodes_within(copy)),
            _ => None,
        }
    }

    fn nodes_of_joined(&self, path: Span) -> Option<Vec<NodeId>> {
        let model = self.model();
        let files = &self.checked.program.files;
        let joined = &files[*files[FileId::ROOT].imports.get(&path)?].sees;
        let mut nodes = model.namespaces[NamespaceId::ROOT].nodes.clone();
        nodes.retain(|&node| joined.contains(&model.instances[model.nodes[node].instance].file));
        Some(nodes)
    }

    /// The `for` that declares a node.
    pub(super) fn loop_of(&self, node: &Node) -> Option<&Loop> {
        let model = self.model();
        Some(model.loops.of(node.round?))
    }

    /// "3 of 40 rows satisfied". Where a round has several elements, each kind is counted.
    pub(super) fn tally_text(&self, tally: &Tally, shown: Option<&Shown>) -> String {
        let states = shown.map(|shown| &shown.states).filter(|states| !states.is_empty());
        let share = |elements: &[NodeId], noun: &str| {
            let all = counted(elements.len(), noun);
            let Some(states) = states else { return all };
            let satisfied = elements.iter().filter(|&&node| states[node]).count();
            format!("{} of {all}", grouped(satisfied))
        };
        let shares = match tally.of {
            Some(of) if tally.elements.is_empty() => {
                return counted(of.rounds.len(), round_noun(of));
            }
            Some(of) if tally.elements.len() == of.rounds.len() && round_noun(of) != "round" => {
                vec![share(&tally.elements, round_noun(of))]
            }
            _ => {
                let kinds = self.by_keyword(&tally.elements).into_iter();
                kinds.map(|(keyword, elements)| share(&elements, keyword.as_str())).collect()
            }
        };
        let Some(states) = states else { return listed(&shares, "and") };
        format!("{} satisfied{}", listed(&shares, "and"), self.by_stage(&tally.elements, states))
    }

    /// ": 3 in Q1, 2 in Q3", for the stages that finish some of the tasks. Empty without own stages.
    fn by_stage(&self, elements: &[NodeId], states: &IndexVec<NodeId, bool>) -> String {
        let model = self.model();
        let Some(stages) = &model.own_stages else { return String::new() };
        let mut counts = BTreeMap::<usize, usize>::new();
        let tasks = elements.iter().filter(|&&node| model.nodes[node].role == Role::Task);
        for stage in tasks.filter_map(|&task| stages.states(task).position(|state| states[state])) {
            *counts.entry(stage).or_default() += 1;
        }
        let parts = counts
            .iter()
            .map(|(&stage, &count)| format!("{} in {}", grouped(count), stages.names[stage].name));
        let kind = if elements.iter().all(|&node| model.nodes[node].role == Role::Task) {
            ""
        } else {
            "tasks "
        };
        if counts.is_empty() { String::new() } else { format!(": {kind}{}", abridged(parts, 6)) }
    }

    fn by_keyword(&self, elements: &[NodeId]) -> Vec<(Keyword, Vec<NodeId>)> {
        let mut kinds = Vec::new();
        for &keyword in Keyword::ALL {
            let has_it = |node: &NodeId| self.model().nodes[*node].keyword == Some(keyword);
            kinds.push((keyword, Vec::from_iter(elements.iter().copied().filter(has_it))));
        }
        kinds.retain(|(_, elements)| !elements.is_empty());
        kinds
    }
}

/// What `by` has joined is more than a row of the table.
fn round_noun(of: &Loop) -> &'static str {
    match of.reading.as_ref().filter(|_| of.outer.is_none()) {
        Some(reading) if reading.by.is_some() => "group",
        Some(_) => "row",
        None => "round",
    }
}
