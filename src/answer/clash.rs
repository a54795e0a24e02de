//! A conflict as labels on the user's own lines and rows, and in words for a reader without the file.

use super::{Cited, document};
use crate::diagnostic::Diagnostic;
use crate::model::{Model, Rule};
use crate::reason::Conflict;
use crate::syntax::spelling::unquoted;
use crate::words::{abridged, counted};

/// The most linking refinements shown with a conflict.
const MOST_LINKS: usize = 12;
/// How `stages` link the rules of a conflict.
const LASTING: &str = "a task that is satisfied in a stage stays satisfied";

/// A conflict, with the model that it is in.
#[derive(Clone, Copy)]
pub struct Clash<'a> {
    model: &'a Model,
    conflict: &'a Conflict,
}

impl<'a> Clash<'a> {
    /// The conflict must be of this model.
    pub fn new(model: &'a Model, conflict: &'a Conflict) -> Self {
        Self { model, conflict }
    }

    /// The rules that cannot hold together.
    pub fn rules(self) -> impl Iterator<Item = Cited<'a>> {
        self.conflict.rules.iter().map(|rule| self.model.cite(rule))
    }

    /// "these 3 rules cannot all hold".
    pub fn claim(self) -> String {
        match self.conflict.rules.len() {
            1 => "this rule can never hold".into(),
            count => format!("these {} cannot all hold", counted(count, "rule")),
        }
    }

    /// The caveat on a conflict that is not proved to be minimal.
    pub fn doubt(self) -> Option<&'static str> {
        let doubt = "time ran out before this set was minimal: some rules may not be needed";
        (!self.conflict.minimal).then_some(doubt)
    }

    /// A line for each rule, and for the background that links the rules.
    pub fn in_words(self) -> Vec<String> {
        let rules = self.rules().map(|rule| rule.with_constants(rule.in_words()));
        let is_staged = !self.conflict.stage_links(self.model, None).is_empty();
        let without_way = self.conflict.without_way(self.model).into_iter().take(MOST_LINKS);
        let without_way =
            without_way.map(|it| format!("there is no way to satisfy {}", self.model.label(it)));
        rules
            .chain(is_staged.then(|| LASTING.into()))
            .chain(without_way)
            .chain(self.lengths(""))
            .collect()
    }

    /// "A takes 2 stages", for the long tasks that the rules name, each between some quotes.
    fn lengths(self, quote: &str) -> impl Iterator<Item = String> {
        let tasks = self.conflict.long_tasks(self.model).into_iter().take(MOST_LINKS);
        tasks.filter_map(move |task| {
            let length = self.model.own_stages.as_ref()?.length(task);
            Some(format!(
                "{quote}{}{quote} takes {}",
                self.model.label(task),
                counted(length, "stage")
            ))
        })
    }

    /// A line for each rule, with where it stands.
    pub fn with_places(self) -> Vec<String> {
        self.rules().map(|rule| rule.with_constants(rule.with_place())).collect()
    }

    pub(super) fn members(self) -> Vec<document::ConflictMember> {
        self.model.members(&self.conflict.rules)
    }

    /// Adds a label for each rule, for the rules' rows, and for what links the rules.
    pub(super) fn labelled(self, mut diagnostic: Diagnostic) -> Diagnostic {
        // The rule written last is the likeliest to be the new one, so it is the main place.
        let mut rules = Vec::from_iter(self.rules());
        rules.sort_by_key(|Cited { rule, .. }| (rule.instance, std::cmp::Reverse(rule.span)));
        for rules in rules.chunk_by(|a, b| is_same_statement(&a.rule, &b.rule)) {
            diagnostic = match rules[0].rule.span {
                Some(span) => {
                    diagnostic.label(span, rules[0].with_constants(statement_label(rules)))
                }
                None => {
                    let text = unquoted(&rules[0].text());
                    diagnostic.note(format!("`{text}` was given outside the file"))
                }
            };
        }
        diagnostic = self.with_links(diagnostic);
        for element in self.conflict.without_way(self.model).into_iter().take(MOST_LINKS) {
            let label =
                format!("no round gives `{}` a way to be satisfied", self.model.label(element));
            diagnostic = diagnostic.label(self.model.nodes[element].span, label);
        }
        for rule in rules {
            if let Some(cell) = rule.origin().and_then(|origin| origin.span()) {
                let label = rule.with_cells(rule.label(&format!("the rule at {}", rule.place())));
                diagnostic = diagnostic.label(cell, label);
            }
        }
        diagnostic = self.lengths("`").fold(diagnostic, Diagnostic::note);
        self.doubt().into_iter().fold(diagnostic, Diagnostic::note)
    }

    fn with_links(self, mut diagnostic: Diagnostic) -> Diagnostic {
        let model = self.model;
        for span in self.conflict.stage_links(model, None) {
            diagnostic = diagnostic.label(span, LASTING);
        }
        let links = self.conflict.links(model, None);
        for &way in links.iter().take(MOST_LINKS) {
            let label = format!("a way to satisfy `{}`", model.label(model.target(way)));
            diagnostic = diagnostic.label(model.nodes[way].span, label);
        }
        if links.len() > MOST_LINKS {
            let more = counted(links.len() - MOST_LINKS, "more refinement");
            diagnostic = diagnostic.note(format!("{more} link these rules too"));
        }
        diagnostic
    }
}

/// The label for the rules of one statement. Where there are several, their rows say the rest.
fn statement_label(rules: &[Cited]) -> String {
    let has_row = rules[0].origin().and_then(|origin| origin.span()).is_some();
    if let [only] = rules {
        return if has_row { only.label("this") } else { only.with_cells(only.label("this")) };
    }
    let title = rules[0].title().map_or(String::new(), |title| format!("{title}: "));
    let copy = rules[0].copy().map_or(String::new(), |copy| format!(" in `{copy}`"));
    let count = counted(rules.len(), "rule");
    if has_row {
        return format!("{title}{count}{copy}, each shown at its row");
    }
    let round = |rule: &Cited| match rule.origin() {
        Some(origin) => format!("({})", origin.name()),
        None => format!("`{}`", unquoted(&rule.text())),
    };
    format!("{title}{count}{copy}: {}", abridged(rules.iter().map(round), MOST_LINKS))
}

/// Whether two rules come from one statement of a `for`, or from one pattern.
fn is_same_statement(a: &Rule, b: &Rule) -> bool {
    a.span.is_some() && a.span == b.span && a.instance == b.instance
}
