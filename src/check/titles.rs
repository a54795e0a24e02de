//! A doc comment before a rule is its title.

use super::Checker;
use crate::source::Span;
use crate::syntax::tree::{Property, Statement, StatementKind};

impl Checker<'_> {
    /// Fills in the model's `rule_titles`.
    pub(super) fn collect_titles(&mut self) {
        for (id, file) in self.program.files.iter_enumerated() {
            let text = &self.program.sources[id].text;
            if !file.tree.comments.iter().any(|&comment| self.text(comment).starts_with("///")) {
                continue;
            }
            let outer = file.tree.statements.iter();
            let statements = outer.flat_map(|outer| [outer].into_iter().chain(outer.kind.block()));
            for rule in statements.flat_map(rules_in) {
                let title = file.tree.doc_before(rule.start, text).join(" ");
                // A line of slashes is a divider.
                if title.contains(char::is_alphanumeric) {
                    self.model.rule_titles.push((rule, title.trim().to_owned()));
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
        Property::Set { .. } => None,
    });
    own.into_iter().chain(prerequisites)
}
