//! One rule in words: its title, its text, what it means, and the row that it came from.

use super::Subject;
use crate::model::{Claim, NodeId, Rule, Term};
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::{Mark, Relation};
use crate::words::clipped;

impl<'a> Subject<'a> {
    /// The doc comment before a rule.
    pub fn rule_title(&self, rule: &Rule) -> Option<&'a str> {
        self.setting.model.rule_title(rule.span?)
    }

    /// The copy that a rule belongs to, if any.
    pub fn copy_of(&self, rule: &Rule) -> Option<&str> {
        self.setting.model.namespace_of(rule.instance).prefix.strip_suffix('.')
    }

    /// A rule as the user wrote it, on one line. Each name of a mark stands alone, and the names
    /// from a row stand in place of their cells, except within a formula.
    pub fn rule_text(&self, rule: &Rule) -> String {
        if let Some(text) = self.text_with_names(rule) {
            return text;
        }
        let written = rule.span.map(|span| one_line(self.sources.text(span)));
        match (rule.claim, written) {
            (Claim::Mark(node, mark), name) => {
                let name = name.unwrap_or_else(|| self.setting.model.name(node).into());
                format!("{} {name}", mark.as_str())
            }
            (_, written) => written.unwrap_or_default().trim_end_matches([';', ' ']).to_owned(),
        }
    }

    /// `None` unless the rule reads cells, and only for names.
    fn text_with_names(&self, rule: &Rule) -> Option<String> {
        let span = rule.span?;
        let first = self.setting.model.reading_of(rule.row?).uses_in(span).first()?;
        let name = |node| self.name_in(rule, node);
        Some(match rule.claim {
            Claim::Mark(node, mark) => format!("{} {}", mark.as_str(), name(node)),
            Claim::Mandatory(node) => {
                let keywords = self.sources.text(span.to(first.span.before()));
                format!("{} {}", one_line(keywords).trim_end(), name(node))
            }
            Claim::Relation(relation, a, b) => {
                let mutually = if relation == Relation::Mutual { " mutually" } else { "" };
                format!("{} {} {}{mutually}", name(a), relation.as_str(), name(b))
            }
            Claim::Prerequisite { when, .. } => {
                let keyword = if when { "requires" } else { "otherwise" };
                format!("{keyword} {}", name(self.listed_prerequisite(rule)?))
            }
            Claim::Exclusive { node, .. } => format!("refines {} exclusively", name(node)),
            Claim::Constraint(_) => return None,
        })
    }

    /// A node's name in the copy that a rule belongs to.
    pub(super) fn name_in(&self, rule: &Rule, node: NodeId) -> String {
        let model = self.setting.model;
        let name = model.name(node);
        name.strip_prefix(&model.namespace_of(rule.instance).prefix).unwrap_or(&name).to_owned()
    }

    /// The node that a row's prerequisite asks for, if that is all it does.
    pub(super) fn listed_prerequisite(&self, rule: &Rule) -> Option<NodeId> {
        match self.setting.model.terms[rule.row.and(rule.formula())?] {
            Term::Node(node) => Some(node),
            _ => None,
        }
    }

    /// The cells that a rule reads, unless its text and its meaning name them already.
    pub(super) fn rule_cells(&self, rule: &Rule) -> Option<String> {
        let cells = self.cells_in_words(rule.row?, rule.span?);
        cells.filter(|_| self.text_with_names(rule).is_none())
    }

    /// What a rule demands, as a label on its line: "`A` excludes `B`". `this` stands for its formula.
    fn rule_meaning(&self, rule: &Rule, this: &str) -> String {
        let name = |node| format!("`{}`", self.setting.model.label(node));
        let needed = || self.listed_prerequisite(rule).map_or(this.into(), name);
        match rule.claim {
            Claim::Mandatory(node) => format!("{} is mandatory", name(node)),
            Claim::Mark(node, Mark::Assert) => format!("{} is asserted", name(node)),
            Claim::Mark(node, _) => format!("{} is denied", name(node)),
            Claim::Relation(Relation::Conflicts, a, b) => {
                format!("{} excludes {}", name(a), name(b))
            }
            Claim::Relation(Relation::Mutual | Relation::Binds, a, b) => {
                format!("{} goes with {}", name(a), name(b))
            }
            Claim::Relation(_, a, b) => format!("{} brings {} with it", name(a), name(b)),
            Claim::Prerequisite { node, when: true, .. } => {
                format!("{} needs {}", name(node), needed())
            }
            Claim::Prerequisite { node, .. } => {
                format!("doing without {} needs {}", name(node), needed())
            }
            Claim::Exclusive { node, .. } => {
                format!("at most one way to satisfy {} may hold", name(node))
            }
            Claim::Constraint(_) => match self.copy_of(rule) {
                Some(copy) => format!("{this} must hold in `{copy}`"),
                None => format!("{this} must hold"),
            },
        }
    }

    /// The same with its title. That of a constraint says more than "this must hold".
    pub(super) fn titled_meaning(&self, rule: &Rule, this: &str) -> String {
        match (self.rule_title(rule), rule.claim, self.copy_of(rule)) {
            (None, ..) => self.rule_meaning(rule, this),
            (Some(title), Claim::Constraint(_), None) => title.into(),
            (Some(title), Claim::Constraint(_), Some(copy)) => format!("{title}, in `{copy}`"),
            (Some(title), ..) => format!("{title}: {}", self.rule_meaning(rule, this)),
        }
    }

    /// A rule for a reader who does not see the file.
    pub fn rule_in_words(&self, rule: &Rule) -> String {
        let title = self.rule_title(rule);
        let text = unquoted(&match rule.claim {
            Claim::Constraint(_) => self.rule_text(rule),
            Claim::Prerequisite { node, .. } if self.listed_prerequisite(rule).is_none() => {
                format!("{} {}", self.setting.model.label(node), self.rule_text(rule))
            }
            _ => self.rule_meaning(rule, "this"),
        });
        let is_constraint = matches!(rule.claim, Claim::Constraint(_));
        let words = match title {
            Some(title) if is_constraint => title.into(),
            Some(title) => format!("{title}: {text}"),
            None => text,
        };
        let copy = self.copy_of(rule).filter(|_| is_constraint);
        let copy = copy.map_or(String::new(), |copy| format!(", in {}", unquoted(copy)));
        match self.rule_cells(rule) {
            // A caption cuts a long line at its end, where the row is.
            Some(cells) => format!("{}{copy} ({cells})", clipped(&words, 70)),
            None => words + &copy,
        }
    }

    /// A rule in backticks or by its title, with where it stands and its row.
    pub fn rule_with_place(&self, rule: &Rule) -> String {
        let mut text = self.rule_text(rule);
        if let Claim::Prerequisite { node, .. } = rule.claim {
            text = format!("{} {text}", self.name_in(rule, node));
        }
        let text = format!("`{}`", clipped(&unquoted(&text), 80));
        let shown = match (self.rule_title(rule).map(|title| clipped(title, 80)), rule.claim) {
            (Some(title), Claim::Constraint(_)) => format!("\"{title}\""),
            (Some(title), _) => format!("\"{title}\", {text}"),
            (None, _) => text,
        };
        let mut place =
            rule.span.map_or("given outside the file".into(), |span| self.sources.place(span));
        if let Some(copy) = self.copy_of(rule) {
            place += &format!(", in {copy}");
        }
        if let Some(origin) = self.origin_of(rule) {
            place += &format!(", for {}", self.row_place(origin));
        }
        if let Some(cells) = self.rule_cells(rule) {
            place += &format!(": {cells}");
        }
        format!("{shown} ({place})")
    }
}
