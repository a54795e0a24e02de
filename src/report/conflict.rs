//! A conflict as labels on the user's own lines and rows.

use super::Subject;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{NodeId, Rule};
use crate::reason::Conflict;
use crate::syntax::spelling::unquoted;
use crate::words::counted;

/// The most linking refinements shown with a conflict.
const MOST_LINKS: usize = 12;
/// How `stages` link the rules of a conflict.
const LASTING: &str = "a task that is satisfied in a stage stays satisfied";

impl Subject<'_> {
    /// The error for a setting without a realization, on the rules of its conflict.
    pub fn unrealizable(&self, conflict: &Conflict) -> Diagnostic {
        let reason = match conflict.rules.len() {
            1 => "this rule can never hold".into(),
            count => format!("these {} cannot all hold", counted(count, "rule")),
        };
        let message = format!("{} is unrealizable: {reason}", self.title());
        self.with_conflict(Diagnostic::new(Code::Unrealizable, message), conflict, None)
    }

    /// Adds a label for each rule of a conflict, for their rows, and for what links them.
    pub fn with_conflict(
        &self,
        mut diagnostic: Diagnostic,
        conflict: &Conflict,
        also: Option<NodeId>,
    ) -> Diagnostic {
        // The rule written last is the likeliest to be the new one, so it is the main place.
        let mut rules: Vec<&Rule> = conflict.rules.iter().collect();
        rules.sort_by_key(|rule| (rule.instance, std::cmp::Reverse(rule.span)));
        let statements = || rules.chunk_by(|a, b| a.row.is_some() && is_same_statement(a, b));
        for rules in statements() {
            diagnostic = match rules[0].span {
                Some(span) => diagnostic.label(span, self.statement_label(rules)),
                None => diagnostic.note(format!(
                    "`{}` was given outside the file",
                    unquoted(&self.rule_text(rules[0]))
                )),
            };
        }
        diagnostic = self.with_links(diagnostic, conflict, also);
        for rule in &rules {
            if let Some(origin) = self.origin_of(rule) {
                diagnostic = diagnostic.label(self.cell_span(origin), self.row_label(rule));
            }
        }
        if conflict.minimal {
            diagnostic
        } else {
            diagnostic
                .note("time ran out before this set was minimal: some rules may not be needed")
        }
    }

    /// For the rules of one statement. Where there are several, their rows say the rest.
    fn statement_label(&self, rules: &[&Rule]) -> String {
        if let [only] = rules {
            return self.titled_meaning(only, "this");
        }
        let title = self.rule_title(rules[0]).map_or(String::new(), |title| format!("{title}: "));
        let copy = self.copy_of(rules[0]).map_or(String::new(), |copy| format!(" in `{copy}`"));
        format!("{title}{}{copy}, each shown at its row", counted(rules.len(), "rule"))
    }

    fn row_label(&self, rule: &Rule) -> String {
        let place = rule.span.map(|span| self.sources.place(span)).unwrap_or_default();
        let meaning = self.titled_meaning(rule, &format!("the rule at {place}"));
        match self.rule_cells(rule) {
            Some(cells) => format!("{meaning} ({cells})"),
            None => meaning,
        }
    }

    fn with_links(
        &self,
        mut diagnostic: Diagnostic,
        conflict: &Conflict,
        also: Option<NodeId>,
    ) -> Diagnostic {
        let model = self.setting.model;
        for span in conflict.stage_links(model, also) {
            diagnostic = diagnostic.label(span, LASTING);
        }
        let links = conflict.links(model, also);
        for &way in links.iter().take(MOST_LINKS) {
            diagnostic = diagnostic.label(
                model.nodes[way].span,
                format!("a way to satisfy `{}`", model.label(model.target(way))),
            );
        }
        if links.len() > MOST_LINKS {
            diagnostic = diagnostic.note(format!(
                "{} link these rules too",
                counted(links.len() - MOST_LINKS, "more refinement")
            ));
        }
        diagnostic
    }

    /// A conflict for a reader who does not see the file: its rules, and the stages if they link them.
    pub fn conflict_in_words(&self, conflict: &Conflict) -> Vec<String> {
        let mut lines = Vec::from_iter(conflict.rules.iter().map(|rule| self.rule_in_words(rule)));
        if !conflict.stage_links(self.setting.model, None).is_empty() {
            lines.push(LASTING.into());
        }
        lines
    }
}

fn is_same_statement(a: &Rule, b: &Rule) -> bool {
    a.span == b.span && a.instance == b.instance
}
