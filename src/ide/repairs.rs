//! A repair as edits to the document. A statement in a `for` is never edited, since it is that of all rounds.

use std::collections::BTreeMap;

use super::{Analysis, point};
use crate::diagnostic::{Edit, Fix};
use crate::model::{Claim, InstanceId, NodeId, Rule, ScenarioId, Setting};

use crate::answer::Repair;
use crate::source::{FileId, Source, Span, line_end};
use crate::syntax::tree::{Mark, StatementKind};
use crate::words::{abridged, clipped};

impl Analysis {
    /// `None` if the document alone cannot be edited to that effect.
    pub(super) fn repair_fix(&self, repair: &Repair) -> Option<Fix> {
        let scenario = repair.then.setting.scenario;
        let marked: Vec<NodeId> =
            repair.rules.iter().filter_map(Rule::mark).map(|(node, _)| node).collect();
        let (own, kept): (Vec<&Rule>, Vec<&Rule>) = repair.rules.iter().partition(|rule| {
            // A scenario frees a mark that it inherits, and leaves it to the others.
            let is_inherited =
                rule.mark().is_some() && !self.model().scenarios[scenario].rules.contains(rule);
            // A pattern states several rules in one place.
            let mut rules = repair.then.setting.rules.iter();
            let is_shared = rules.any(|other| {
                other.span == rule.span
                    && other.claim != rule.claim
                    && other.instance == rule.instance
            });
            let is_written =
                rule.instance == InstanceId::ROOT && rule.round.is_none() && !is_shared;
            is_written && !(is_inherited && rule.span.is_some())
        });
        if kept.iter().any(|rule| rule.mark().is_none()) {
            return None;
        }
        let mut edits = self.removals(&own)?;
        let edited = self.edited(&edits);
        if own.iter().any(|rule| edited.is_still_exclusive(rule)) {
            return None;
        }
        // A mark that the dropped one replaced would return; checking the edited text shows which.
        let returning = edited.still_marked(scenario, &marked)?;
        if !returning.is_empty() {
            edits.push(self.freeing(scenario, &returning)?);
            self.edited(&edits).still_marked(scenario, &marked).filter(Vec::is_empty)?;
        }
        Some(Fix::rewrite(title(repair), edits))
    }

    /// Edits that take rules out, in order of place.
    fn removals(&self, rules: &[&Rule]) -> Option<Vec<Edit>> {
        let spans: Vec<Span> = rules.iter().map(|rule| rule.span).collect::<Option<_>>()?;
        let eraser = self.checked.program.eraser(FileId::ROOT);
        let mut edits = BTreeMap::new();
        for (rule, &span) in rules.iter().zip(&spans) {
            let edit = match rule.claim {
                _ if span.file != FileId::ROOT => return None,
                Claim::Mandatory(_) | Claim::Mark(..) => eraser.mark(span, &spans)?,
                Claim::Exclusive { node, .. } => {
                    let words = self.exclusive_words(node).into_iter();
                    edits.extend(words.map(|word| (word, eraser.words(word))));
                    continue;
                }
                _ => eraser.line(span),
            };
            edits.insert(edit.span, edit);
        }
        Some(edits.into_values().collect())
    }

    /// Each `exclusively` that the top level has for an element, with the space before it.
    fn exclusive_words(&self, element: NodeId) -> Vec<Span> {
        let mut words = Vec::new();
        for statement in &self.tree(FileId::ROOT).statements {
            if let StatementKind::Refines { target, exclusively: Some(word), .. } = &statement.kind
                && self.node_at(target[target.len() - 1].name.end) == Some(element)
            {
                words.push(target.span().after().to(*word));
            }
        }
        words
    }

    /// Whether an `exclusively` that was to be dropped is said elsewhere too.
    fn is_still_exclusive(&self, dropped: &Rule) -> bool {
        let element = |rule: &Rule| match rule.claim {
            Claim::Exclusive { node, .. } => Some(node),
            _ => None,
        };
        let rules = &self.model().scenarios[ScenarioId::TOP_LEVEL].rules;
        element(dropped).is_some() && rules.iter().any(|rule| element(rule) == element(dropped))
    }

    /// An edit that adds `free` for some nodes, at the end of a scenario or of the file.
    fn freeing(&self, scenario: ScenarioId, nodes: &[NodeId]) -> Option<Edit> {
        let text = self.text();
        let end = line_end(text);
        let names =
            Vec::from_iter(nodes.iter().map(|&node| self.model().written_name(node))).join(", ");
        let (offset, indent) = match self.model().scenarios[scenario].span {
            Some(name) => (self.statement_at(name)?.span.end - 1, "    "),
            None => (text.len() as u32, ""),
        };
        let start = if text[..offset as usize].ends_with(['\n', '\r']) { "" } else { end };
        Some(Edit { span: point(offset), text: format!("{start}{indent}free {names};{end}") })
    }

    /// The document after some edits.
    pub(super) fn edited(&self, edits: &[Edit]) -> Analysis {
        let mut text = self.text().to_owned();
        let mut edits = edits.to_vec();
        edits.sort_by_key(|edit| edit.span);
        for edit in edits.iter().rev() {
            text.replace_range(edit.span.range(), &edit.text);
        }
        let source = Source::new("", self.sources().root().path.clone(), text.as_str());
        Analysis::new(source, &self.imported())
    }

    /// The nodes among these that have a mark; `None` if the text has an error.
    fn still_marked(&self, scenario: ScenarioId, nodes: &[NodeId]) -> Option<Vec<NodeId>> {
        let marks = Setting::of(self.checked.valid()?, scenario, &[]).marks();
        Some(nodes.iter().copied().filter(|&node| marks[node] != Mark::Free).collect())
    }
}

/// "drop `deny A` (then cost 3)".
fn title(repair: &Repair) -> String {
    let rules = repair.rules.iter().map(|rule| {
        let rule = repair.then.model().cite(rule);
        let copy = rule.copy().map_or(String::new(), |copy| format!(" in {copy}"));
        format!("`{}`{copy}", clipped(&rule.text(), 50))
    });
    format!("drop {} (then {})", abridged(rules, 3), clipped(&repair.then.gist(), 60))
}
