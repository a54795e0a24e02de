//! A doc comment before a rule is its title, one before an element or a `let` describes it, and the `//!` lines at the top are the model's.

use super::Checker;
use crate::source::{FileId, Span};
use crate::syntax::tree::{Property, Statement, StatementKind, nested};

impl Checker<'_> {
    /// Fills in the model's `title` and `introduction`. An empty line parts two paragraphs.
    fn collect_heading(&mut self) {
        let lines =
            self.program.files[FileId::ROOT].tree.heading(&self.program.sources.root().text);
        let mut lines = lines.into_iter().skip_while(|line| line.is_empty());
        self.model.title = lines.next().map(str::to_owned);
        let lines = Vec::from_iter(lines);
        let paragraphs = lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty());
        self.model.introduction = paragraphs.map(|lines| lines.join(" ")).collect();
    }

    /// Fills in the model's titles.
    pub(super) fn collect_titles(&mut self) {
        self.collect_heading();
        for (id, file) in self.program.files.iter_enumerated() {
            let text = &self.program.sources[id].text;
            if !file.tree.comments.iter().any(|&comment| self.text(comment).starts_with("///")) {
                continue;
            }
            for rule in nested(&file.tree.statements).flat_map(rules_in) {
                let title = file.tree.doc_before(rule.start, text).join(" ");
                // A line of slashes is a divider.
                if title.contains(char::is_alphanumeric) {
                    self.model.rule_titles.push((rule, title.trim().to_owned()));
                }
            }
            let is_described = |it: &&Statement| {
                matches!(it.kind, StatementKind::Element(_) | StatementKind::Let { .. })
            };
            for Statement { span, .. } in nested(&file.tree.statements).filter(is_described) {
                let doc = file.tree.doc_before(span.start, text).join("\n");
                if doc.contains(char::is_alphanumeric) {
                    self.model.docs.push((*span, doc.trim().to_owned()));
                }
            }
        }
    }
}

/// Where a statement states rules or an expectation, in order of place.
fn rules_in(statement: &Statement) -> impl Iterator<Item = Span> {
    use StatementKind::*;
    let own = match statement.kind {
        Relation { .. } | Constraint(_) | Sugar(_) | Mark { .. } | Expect(_) => {
            Some(statement.span)
        }
        Refines { exclusively, .. } => exclusively.map(|word| statement.span.to(word)),
        Element(_)
        | With { .. }
        | Attribute { .. }
        | TextAttribute { .. }
        | Let { .. }
        | Set { .. }
        | Var { .. }
        | Import { .. }
        | Stages(_)
        | Scenario(_)
        | For(_)
        | Prefer { .. }
        | Objective { .. } => None,
    };
    let prerequisites = statement.kind.properties().filter_map(|property| match *property {
        Property::Prerequisite { span, .. } => Some(span),
        Property::Set { .. } | Property::Takes { .. } => None,
    });
    own.into_iter().chain(prerequisites)
}
