//! One rule as a result cites it: its title, its text, what it means, and where it came from.

use rustc_hash::FxHashSet;

use super::document::{ConflictMember, Value};
use super::{Origin, Place};
use crate::figures::{Notation, exact};
use crate::model::{Claim, LetUse, Model, NodeId, Rule, SymbolId, Term};
use crate::number::Number;
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;
use crate::syntax::tree::{Mark, Relation};
use crate::words::{abridged, clipped};

/// The most constants whose values are given with a rule.
const MOST_CONSTANTS: usize = 6;

/// A rule, with the model that it is in.
#[derive(Clone, Copy)]
pub struct Cited<'m> {
    model: &'m Model,
    pub rule: Rule,
}

impl Model {
    /// One of this model's rules, ready to be put into words.
    pub fn cite(&self, rule: &Rule) -> Cited<'_> {
        Cited { model: self, rule: *rule }
    }

    /// Some rules as the document has them.
    pub(super) fn members(&self, rules: &[Rule]) -> Vec<ConflictMember> {
        rules.iter().map(|rule| self.cite(rule).member()).collect()
    }
}

impl<'m> Cited<'m> {
    /// The doc comment before the rule.
    pub fn title(self) -> Option<&'m str> {
        self.model.rule_title(self.rule.span?)
    }

    /// A title with the values of the rule's loops: "Hours at hand (P3)".
    pub fn in_round(self, title: &str) -> String {
        match self.rule.round {
            Some(round) => format!("{title} ({})", self.model.round_name(round)),
            None => title.into(),
        }
    }

    /// The title of a constraint, which says all that its formula would.
    fn constraint_title(self) -> Option<&'m str> {
        self.title().filter(|_| matches!(self.rule.claim, Claim::Constraint(_)))
    }

    /// The copy that the rule belongs to, if any.
    pub fn copy(self) -> Option<&'m str> {
        self.model.namespace_of(self.rule.instance).prefix.strip_suffix('.')
    }

    /// `file:line`, or that the rule has no place.
    pub fn place(self) -> String {
        self.rule
            .span
            .map_or("given outside the file".into(), |span| self.model.sources.place(span))
    }

    /// The rule as the user wrote it, on one line. Each name of a mark stands alone, and the names
    /// of a round stand in place of their cells and indices, except within a formula.
    pub fn text(self) -> String {
        if let Some(text) = self.text_with_names() {
            return text;
        }
        let written = self.rule.span.map(|span| one_line(self.model.sources.text(span)));
        match (self.rule.claim, written) {
            (Claim::Mark(node, mark), name) => {
                let name = name.unwrap_or_else(|| self.model.name(node).into());
                format!("{} {name}", mark.as_str())
            }
            (_, written) => written.unwrap_or_default().trim_end_matches([';', ' ']).to_owned(),
        }
    }

    /// Whether the rule's text may stand for other names than it has: by cells, variables or indices.
    fn has_variable_names(self) -> bool {
        let Some(span) = self.rule.span else { return false };
        let varies = |round| {
            !self.model.loops.is_lone_row(round) || !self.model.cells_read(round, span).is_empty()
        };
        let text = self.model.sources.text(span);
        self.rule.round.is_some_and(varies) || text.contains('*') && text.contains('[')
    }

    /// `None` unless the rule has variable names, and nothing else that varies.
    fn text_with_names(self) -> Option<String> {
        self.has_variable_names().then_some(())?;
        let name = |node| self.local_name(node);
        Some(match self.rule.claim {
            Claim::Mark(node, mark) => format!("{} {}", mark.as_str(), name(node)),
            Claim::Mandatory(node) => {
                format!("mandatory {} {}", self.model.nodes[node].keyword?.as_str(), name(node))
            }
            Claim::Relation(relation, a, b) => {
                let mutually = if relation == Relation::Mutual { " mutually" } else { "" };
                format!("{} {} {}{mutually}", name(a), relation.as_str(), name(b))
            }
            Claim::Prerequisite { when, .. } => {
                let keyword = if when { "requires" } else { "otherwise" };
                format!("{keyword} {}", name(self.listed_prerequisite()?))
            }
            Claim::Exclusive { node, .. } => format!("refines {} exclusively", name(node)),
            Claim::Constraint(_) => return None,
        })
    }

    /// A node's name in the copy that the rule belongs to.
    fn local_name(self, node: NodeId) -> String {
        let name = self.model.name(node);
        let prefix = &self.model.namespace_of(self.rule.instance).prefix;
        name.strip_prefix(prefix).unwrap_or(&name).to_owned()
    }

    /// The node that a prerequisite from a round or a pattern asks for, if that is all it does.
    fn listed_prerequisite(self) -> Option<NodeId> {
        let formula = self
            .rule
            .formula()
            .filter(|_| self.rule.round.is_some() || self.has_variable_names())?;
        match self.model.terms[formula] {
            Term::Node(node) => Some(node),
            _ => None,
        }
    }

    /// The round that the rule comes from. Of joined rows, that is the one which lists its node.
    pub fn origin(self) -> Option<Origin<'m>> {
        let first = Origin::new(self.model, self.rule.round?, self.rule.span?);
        let listed = match self.rule.claim {
            Claim::Mark(node, _) => vec![self.model.declared(node)],
            Claim::Relation(_, a, b) => vec![b, a],
            _ => Vec::from_iter(self.listed_prerequisite()),
        };
        listed.into_iter().find_map(|node| first.listing(&self.local_name(node))).or(Some(first))
    }

    /// The cells that the rule reads, unless its text and its meaning name them already.
    pub fn cells(self) -> Option<String> {
        let origin = Origin::new(self.model, self.rule.round?, self.rule.span?);
        if self.constraint_title().is_some() {
            return origin.cells_beyond_name();
        }
        origin.cells().filter(|_| self.text_with_names().is_none())
    }

    /// Some words about the rule, and then its cells.
    pub(super) fn with_cells(self, words: String) -> String {
        match self.cells() {
            Some(cells) if self.constraint_title().is_some() => format!("{words}: {cells}"),
            Some(cells) => format!("{words} ({cells})"),
            None => words,
        }
    }

    /// The constant `let`s that the rule names, each once.
    fn constants(self) -> impl Iterator<Item = (SymbolId, &'m Number, Notation)> {
        let Model { let_uses, symbols, terms, .. } = self.model;
        let span = self.rule.formula().and(self.rule.span);
        let uses_in = move |round| {
            let is_before = |used: &LetUse, span| {
                (used.instance, used.round, used.span) < (self.rule.instance, round, span)
            };
            let position = |span| let_uses.partition_point(|used| is_before(used, span));
            &let_uses[span.map_or(0..0, |span| position(span.before())..position(span.after()))]
        };
        let uses = [None].into_iter().chain(self.rule.round.map(Some)).flat_map(uses_in);
        let mut seen = FxHashSet::default();
        uses.filter(move |used| seen.insert(used.symbol)).filter_map(|used| {
            let term = symbols[used.symbol].term?;
            Some((used.symbol, terms.constant(term)?, terms.notation(term)))
        })
    }

    /// Some words about the rule, and then the values of its constants: "…, where budget = 10".
    pub fn with_constants(self, words: String) -> String {
        let stated = |(symbol, value, notation): (_, _, Notation)| {
            format!("{} = {}", self.model.symbol_label(symbol), notation.write(exact, value))
        };
        match abridged(self.constants().map(stated), MOST_CONSTANTS) {
            none if none.is_empty() => words,
            values => format!("{words}, where {values}"),
        }
    }

    /// What the rule demands: "`A` excludes `B`". `this` stands for its formula.
    fn meaning(self, this: &str) -> String {
        let name = |node| format!("`{}`", self.model.label(node));
        let needed = || self.listed_prerequisite().map_or(this.into(), name);
        match self.rule.claim {
            Claim::Mandatory(node) => format!("{} is mandatory", name(node)),
            Claim::Mark(node, mark) if self.model.early_state(node).is_some() => {
                let stage = self.model.early_stage_name(node).unwrap_or_default();
                let fate = if mark == Mark::Assert { "asserted by" } else { "denied in" };
                format!("{} is {fate} {stage}", name(self.model.declared(node)))
            }
            Claim::Mark(node, Mark::Assert) => format!("{} is asserted", name(node)),
            Claim::Mark(node, _) => format!("{} is denied", name(node)),
            Claim::Relation(Relation::Conflicts, a, b) => {
                format!("{} excludes {}", name(a), name(b))
            }
            Claim::Relation(Relation::Mutual | Relation::Binds, a, b) => {
                format!("{} goes with {}", name(a), name(b))
            }
            Claim::Relation(_, a, b) => format!("{} brings {} with it", name(a), name(b)),
            Claim::Prerequisite { node, when, .. } => {
                let without = if when { "" } else { "doing without " };
                format!("{without}{} needs {}", name(node), needed())
            }
            Claim::Exclusive { node, .. } => {
                format!("at most one way to satisfy {} may hold", name(node))
            }
            Claim::Constraint(_) => match self.copy() {
                Some(copy) => format!("{this} must hold in `{copy}`"),
                None => format!("{this} must hold"),
            },
        }
    }

    /// The rule's meaning and its title, as a label on its line. A constraint's title says it all.
    pub(super) fn label(self, this: &str) -> String {
        match (self.title(), self.rule.claim, self.copy()) {
            (None, ..) => self.meaning(this),
            (Some(title), Claim::Constraint(_), None) => self.in_round(title),
            (Some(title), Claim::Constraint(_), Some(copy)) => {
                format!("{}, in `{copy}`", self.in_round(title))
            }
            (Some(title), ..) => format!("{title}: {}", self.meaning(this)),
        }
    }

    /// The rule for a reader who does not see the file.
    pub fn in_words(self) -> String {
        let text = unquoted(&match self.rule.claim {
            Claim::Constraint(_) => self.text(),
            Claim::Prerequisite { node, .. } if self.listed_prerequisite().is_none() => {
                format!("{} {}", self.model.label(node), self.text())
            }
            _ => self.meaning("this"),
        });
        let is_constraint = matches!(self.rule.claim, Claim::Constraint(_));
        // A caption cuts a long line at its end, where the round is.
        let cut =
            |words: &str| if self.cells().is_some() { clipped(words, 70) } else { words.into() };
        let words = match self.title() {
            Some(title) if is_constraint => self.in_round(&cut(title)),
            Some(title) => cut(&format!("{title}: {text}")),
            None => cut(&text),
        };
        let copy = self.copy().filter(|_| is_constraint);
        let copy = copy.map_or(String::new(), |copy| format!(", in {}", unquoted(copy)));
        self.with_cells(words + &copy)
    }

    /// The rule in backticks or by its title, with where it stands and its row.
    pub fn with_place(self) -> String {
        let mut text = self.text();
        if let Claim::Prerequisite { node, .. } = self.rule.claim {
            text = format!("{} {text}", self.local_name(node));
        }
        let text = format!("`{}`", clipped(&unquoted(&text), 80));
        let shown = match (self.title().map(|title| clipped(title, 80)), self.rule.claim) {
            (Some(title), Claim::Constraint(_)) => format!("\"{}\"", self.in_round(&title)),
            (Some(title), _) => format!("\"{title}\", {text}"),
            (None, _) => text,
        };
        let mut place = self.place();
        place.extend(self.copy().map(|copy| format!(", in {copy}")));
        place.extend(
            self.origin().and_then(|origin| origin.place()).map(|line| format!(", for {line}")),
        );
        place.extend(self.cells().map(|cells| format!(": {cells}")));
        format!("{shown} ({place})")
    }

    /// The rule as the document has it.
    pub(super) fn member(self) -> ConflictMember {
        let place = self.rule.span.map(|span| Place::of(&self.model.sources, span));
        let constant = |(symbol, value, notation)| {
            let is_bool = notation == Notation::Truth;
            (self.model.symbol_name(symbol).into_owned(), Value::new(value, is_bool))
        };
        let origin = self.origin();
        ConflictMember {
            line: place.as_ref().map(|place| place.line),
            column: place.as_ref().map(|place| place.column),
            file: place.map(|place| place.file),
            text: self.text(),
            copy: self.copy().map(str::to_owned),
            title: self.title().map(str::to_owned),
            row: origin.as_ref().and_then(Origin::row),
            loops: origin.as_ref().map(Origin::loops).unwrap_or_default(),
            node: match self.rule.claim {
                Claim::Prerequisite { node, .. } => self.rule.round.map(|_| self.local_name(node)),
                _ => None,
            },
            constants: self.constants().map(constant).collect(),
        }
    }
}
