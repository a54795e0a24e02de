//! A repair as edits to the document. A statement in a `for` is never edited, since it is that of all rows.

use std::collections::BTreeMap;

use super::{Analysis, point};
use crate::diagnostic::{Edit, Fix, FixKind};
use crate::model::{Claim, InstanceId, NodeId, Rule, ScenarioId, Setting};
use crate::reason::Repair;
use crate::report::Subject;
use crate::source::{FileId, Source, Span, line_end};
use crate::syntax::tree::{Mark, StatementKind};
use crate::words::{abridged, clipped};

impl Analysis {
    /// `None` if the document alone cannot be edited to that effect.
    pub(super) fn repair_fix(&self, subject: Subject, repair: &Repair) -> Option<Fix> {
        let scenario = subject.setting.scenario;
        let marked: Vec<NodeId> =
            repair.rules.iter().filter_map(Rule::mark).map(|(node, _)| node).collect();
        let (own, kept): (Vec<&Rule>, Vec<&Rule>) = repair.rules.iter().partition(|rule| {
            // A scenario frees a mark that it inherits, and leaves it to the others.
            let is_inherited =
                rule.mark().is_some() && !self.model().scenarios[scenario].rules.contains(rule);
            let is_written = rule.instance == InstanceId::ROOT && rule.row.is_none();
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
        Some(Fix { kind: FixKind::Rewrite, title: title(subject, repair), edits })
    }

    /// Edits that take rules out, in order of place.
    fn removals(&self, rules: &[&Rule]) -> Option<Vec<Edit>> {
        let spans: Vec<Span> = rules.iter().map(|rule| rule.span).collect::<Option<_>>()?;
        let mut edits = BTreeMap::new();
        for (rule, &span) in rules.iter().zip(&spans) {
            let statement = self.innermost(span)?;
            let keeping_comments =
                |span| Edit { span, text: self.tree(FileId::ROOT).comments_in(span, self.text()) };
            let with_comments = |span| Edit {
                span: self.with_its_room(self.with_its_title(span)),
                text: String::new(),
            };
            let edit = match (&statement.kind, rule.claim) {
                (StatementKind::Element(element), Claim::Mandatory(_)) => {
                    keeping_comments(span.to(element.keyword.1.before()))
                }
                (StatementKind::Refines { .. }, Claim::Exclusive { node, .. }) => {
                    let words = self.exclusive_words(node).into_iter();
                    edits.extend(words.map(|word| (word, keeping_comments(word))));
                    continue;
                }
                (StatementKind::Mark { nodes, .. }, _) => {
                    let index = nodes.iter().position(|node| node.span() == span)?;
                    // A name goes with the comma after it, unless no name stays after it.
                    match nodes.iter().rposition(|node| !spans.contains(&node.span())) {
                        Some(kept) if kept > index => {
                            keeping_comments(span.to(nodes[index + 1].span().before()))
                        }
                        Some(_) => keeping_comments(nodes[index - 1].span().after().to(span)),
                        None => with_comments(statement.span),
                    }
                }
                _ => with_comments(span),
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
                && self.node_at(target.span().end) == Some(element)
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

    /// A rule with its doc comment, which would else become the title of the next.
    fn with_its_title(&self, rule: Span) -> Span {
        let tree = self.tree(FileId::ROOT);
        let lines = tree.doc_before(rule.start, self.text()).len();
        let before = tree.comments.partition_point(|comment| comment.end <= rule.start);
        if lines == 0 { rule } else { tree.comments[before - lines].to(rule) }
    }

    /// A span with its whole lines if it is alone on them, else with the spaces after it.
    fn with_its_room(&self, span: Span) -> Span {
        let source = self.sources().root();
        let start = source.line_range(source.line_of(span.start)).start;
        let end = source.line_range(source.line_of(span.end) + 1).start;
        let before = &source.text[start..span.range().start];
        let after = &source.text[span.range().end..end];
        if before.trim().is_empty() && after.trim().is_empty() {
            Span::new(FileId::ROOT, start..end)
        } else {
            Span::new(FileId::ROOT, span.range().start..end - after.trim_start_matches(' ').len())
        }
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
    fn edited(&self, edits: &[Edit]) -> Analysis {
        let mut text = self.text().to_owned();
        let mut edits = edits.to_vec();
        edits.sort_by_key(|edit| edit.span);
        for edit in edits.iter().rev() {
            text.replace_range(edit.span.range(), &edit.text);
        }
        let source = Source::new("", self.sources().root().path.clone(), text.as_str());
        Analysis::new(source, &self.imported())
    }

    /// Those of the nodes that have a mark; `None` if the text has an error.
    fn still_marked(&self, scenario: ScenarioId, nodes: &[NodeId]) -> Option<Vec<NodeId>> {
        let marks = Setting::of(self.checked.valid()?, scenario, &[]).marks();
        Some(nodes.iter().copied().filter(|&node| marks[node] != Mark::Free).collect())
    }
}

/// "drop `deny A` (then cost 3)".
fn title(subject: Subject, repair: &Repair) -> String {
    let rules = repair.rules.iter().map(|rule| {
        let copy = subject.copy_of(rule).map_or(String::new(), |copy| format!(" in {copy}"));
        format!("`{}`{copy}", clipped(&subject.rule_text(rule), 50))
    });
    format!("drop {} (then {})", abridged(rules, 3), clipped(&subject.gist(&repair.outcome), 60))
}
