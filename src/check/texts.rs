//! Texts: the values of text attributes, and comparisons. Each is known before anything is solved.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::Checker;
use super::definitions::Assignment;
use super::place::{Ban, Place};
use super::resolve::{Resolved, Want};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Meaning, NodeText, Term, TermId, Text, TextId};
use crate::source::Span;
use crate::syntax::functions::{Builtin, Function};
use crate::syntax::spelling;
use crate::syntax::tree::{ExprId, ExprKind, Path};
use crate::table::fold;

/// The texts so far, so that each is stored once.
#[derive(Default)]
pub struct Texts {
    /// Whether the model has a text attribute.
    pub are_declared: bool,
    by_spelling: FxHashMap<Box<str>, TextId>,
    classes: FxHashMap<String, TextId>,
}

/// What an expression is by its form, in the order in which that tells more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    /// A cell takes its type from what stands beside it.
    Cell,
    Other,
    Text,
}

impl<'a> Checker<'a> {
    /// The id of a text.
    pub(super) fn intern(&mut self, text: &str) -> TextId {
        let spelling = text.trim();
        if let Some(&known) = self.texts.by_spelling.get(spelling) {
            return known;
        }
        let id = self.model.texts.next_idx();
        let class = *self.texts.classes.entry(fold(spelling)).or_insert(id);
        self.texts.by_spelling.insert(spelling.into(), id);
        self.model.texts.push(Text { spelling: spelling.into(), class })
    }

    /// Gives a node the text of an assignment.
    pub(super) fn assign_text(&mut self, place: Place, assignment: Assignment) {
        let Assignment { node, attribute, span, satisfied, denied, .. } = assignment;
        if let Some(denied) = denied {
            let message = "a text is the same whether its node is satisfied or denied";
            self.report(Diagnostic::at(Code::WrongType, self.expr(place, denied).span, message));
        }
        let place = place.without_names(Ban::Text);
        let Some(text) = self.text_value(place, satisfied) else { return };
        let text = self.intern(&text);
        match self.model.nodes[node].texts.iter().find(|set| set.attribute == attribute) {
            Some(first) => self.report(self.set_twice(span, first.span)),
            None => self.model.nodes[node].texts.push(NodeText { attribute, text, span }),
        }
    }

    /// Whether an expression is a text, whatever stands beside it.
    pub(super) fn is_text(&self, place: Place, id: ExprId) -> bool {
        self.form(place, id) == Form::Text
    }

    /// Whether the sides of `==` or `!=` are texts: one is, or both are cells.
    pub(super) fn are_texts(&self, place: Place, [left, right]: [ExprId; 2]) -> bool {
        self.form(place, left).max(self.form(place, right)) != Form::Other
    }

    fn form(&self, place: Place, id: ExprId) -> Form {
        match &self.tree(place.instance).ungrouped(id).kind {
            ExprKind::Text => Form::Text,
            ExprKind::Path(_) if self.as_cell(place, id).is_some() => Form::Cell,
            ExprKind::Path(path) if self.ends_in_text_attribute(place, path) => Form::Text,
            &ExprKind::If([_, then, otherwise]) => {
                self.form(place, then).max(self.form(place, otherwise))
            }
            kind => self.as_default(kind).map_or(Form::Other, |[_, value]| self.form(place, value)),
        }
    }

    fn ends_in_text_attribute(&self, place: Place, path: &Path) -> bool {
        if !self.texts.are_declared {
            return false;
        }
        let mut names = path.0.clone();
        if let Some(cell) = self.cell_at(place.row, path) {
            let cell = self.first_cell(cell.row, cell.used.column);
            let node = if cell.text.is_empty() {
                None
            } else {
                Some(self.path_in_cell(place.instance, cell))
            };
            names = node.map(|node| node.0).unwrap_or_default();
            names.extend_from_slice(&path.0[2..]);
        }
        let symbol = self.peek(place.instance, &names);
        symbol.is_some_and(|symbol| self.model.symbols[symbol].meaning == Meaning::TextAttribute)
    }

    /// The arguments of a call of `default`, if that is what it is.
    fn as_default(&self, kind: &ExprKind) -> Option<[ExprId; 2]> {
        let ExprKind::Call(name, arguments) = kind else { return None };
        let is_default = Function::named(&self.name(*name))?.builtin == Builtin::Default;
        arguments[..].try_into().ok().filter(|_| is_default)
    }

    /// Whether two texts are equal, letter case and outer spaces aside.
    pub(super) fn are_same_text(&mut self, place: Place, sides: [ExprId; 2]) -> Option<bool> {
        // Several cells need not agree to tell whether they are empty.
        for [side, other] in [sides, [sides[1], sides[0]]] {
            if let Some(cell) = self.as_cell(place, side)
                && self.text(self.tree(place.instance).ungrouped(other).span) == "\"\""
            {
                return Some(self.is_empty(cell));
            }
        }
        let [left, right] = sides.map(|side| self.text_value(place, side));
        let left = left?;
        let right = right?;
        if left.is_ascii() && right.is_ascii() {
            return Some(left.trim().eq_ignore_ascii_case(right.trim()));
        }
        Some(fold(&left) == fold(&right))
    }

    /// The value of an expression that must be a text.
    pub(super) fn text_value(&mut self, place: Place, id: ExprId) -> Option<Cow<'a, str>> {
        if let Some(cell) = self.as_cell(place, id) {
            return Some(self.one_cell(cell.row, cell.used)?.with_plain_line_ends());
        }
        let expr = self.tree(place.instance).ungrouped(id);
        if let Some([cell, value]) = self.as_default(&expr.kind) {
            let cell = self.cell_of_default(place, cell)?;
            let text = self.one_cell(cell.row, cell.used)?.with_plain_line_ends();
            let default = self.text_value(place, value);
            return if text.is_empty() { default } else { Some(text) };
        }
        match &expr.kind {
            ExprKind::Invalid => None,
            ExprKind::Text => Some(spelling::string(self.text(expr.span)).into()),
            ExprKind::Path(path) => self.text_of_node(place, path),
            &ExprKind::If([condition, then, otherwise]) => {
                let holds = self.condition_on_cells(place.without_names(Ban::Text), condition);
                let [then, otherwise] = [then, otherwise].map(|text| self.text_value(place, text));
                if holds? { then } else { otherwise }
            }
            _ => self.not_a_text(expr.span),
        }
    }

    /// The value of `node.attribute`.
    fn text_of_node(&mut self, place: Place, path: &Path) -> Option<Cow<'a, str>> {
        if let [word] = path.0[..]
            && self.peek(place.instance, &path.0).is_none_or(|_| place.bans_names.is_some())
        {
            return self.not_a_text(word);
        }
        if self.is_passed_over(place, path) {
            return Some("".into());
        }
        let named = self.one_name(place, path)?;
        let resolved = self.resolve(place.instance, &named.0, Want::Value)?;
        let (Resolved::Symbol(symbol) | Resolved::Attribute(_, symbol)) = resolved;
        let symbol = &self.model.symbols[symbol];
        if symbol.meaning != Meaning::TextAttribute {
            return self.not_a_text(path.span());
        }
        if let Resolved::Attribute(node, _) = resolved {
            return Some(self.model.text_of(node, &symbol.name).spelling.to_string().into());
        }
        let name = &symbol.name;
        let message = format!("`{name}` is a text attribute, so it has no total");
        let help = format!(
            "write `Node.{name}`, or select nodes by it: `sum(... where {name} == \"...\")`"
        );
        self.report(Diagnostic::at(Code::WrongType, path.span(), message).help(help));
        None
    }

    fn not_a_text<T>(&mut self, span: Span) -> Option<T> {
        let written = spelling::name(self.text(span));
        let error = Diagnostic::at(Code::WrongType, span, "expected a text");
        let is_word = self.text(span).starts_with('`') && !written.contains('`')
            || written.chars().all(|c| c.is_alphanumeric() || c == '_');
        self.report(if is_word {
            error.fix("put it in double quotes", span, spelling::quoted(&written))
        } else {
            error.note("a text is a string, a cell, or the text attribute of a node")
        });
        None
    }

    /// Reports a text in the place of a number or a formula.
    pub(super) fn refuse_text(&mut self, span: Span) -> Option<TermId> {
        let message = "expected a number or a formula, but this is a text";
        let help = "texts are compared with `==` and `!=`, and `attribute name: text;` holds one";
        self.report(Diagnostic::at(Code::WrongType, span, message).help(help));
        None
    }

    /// Whether a formula holds, in a place that has only cells and literals. It leaves no term.
    pub(super) fn condition_on_cells(&mut self, place: Place, id: ExprId) -> Option<bool> {
        let before = self.model.terms.all().len();
        let term = self.formula(place, id);
        let holds = term.map(|term| matches!(self.model.terms[term], Term::Bool(true)));
        self.model.terms.truncate(before);
        holds
    }
}
