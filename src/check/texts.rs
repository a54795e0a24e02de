//! Texts: the values of text attributes, and comparisons. Each is known before anything is solved.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::definitions::Assignment;
use super::loops::Variable;
use super::place::{Ban, Place};
use super::resolve::{Resolved, Want};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Meaning, NodeText, Term, TermId, Text, TextId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::functions::Builtin;
use crate::syntax::spelling;
use crate::syntax::tree::{ExprId, ExprKind, Operator, Path};
use crate::table::fold;

/// The texts so far, so that each is stored once.
#[derive(Default)]
pub struct Texts {
    /// The names of the text attributes in all copies, without their indices.
    pub attribute_names: FxHashSet<Box<str>>,
    by_spelling: FxHashMap<Box<str>, TextId>,
    classes: FxHashMap<String, TextId>,
}

impl Texts {
    /// The id of a trimmed text, if it has one.
    pub fn id_of(&self, spelling: &str) -> Option<TextId> {
        self.by_spelling.get(spelling).copied()
    }
}

/// What an expression is by its form, in the order in which that tells more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    /// A cell takes its type from what stands beside it.
    Cell,
    Other,
    /// The text attribute of a node. Two of those are not joined by `+`.
    Attribute,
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
            Some(first) => self.report(self.set_twice(assignment, first.span)),
            None => self.model.nodes[node].texts.push(NodeText { attribute, text, span }),
        }
    }

    /// Whether an expression is a text, whatever stands beside it.
    pub(super) fn is_text(&self, place: Place, id: ExprId) -> bool {
        self.form(place, id) > Form::Other
    }

    /// Whether an expression is a text where a text is wanted.
    pub(super) fn may_be_text(&self, place: Place, id: ExprId) -> bool {
        self.form(place, id) != Form::Other
    }

    /// Whether the sides of `==` or `!=` are texts: one is, or both are cells.
    pub(super) fn are_texts(&self, place: Place, [left, right]: [ExprId; 2]) -> bool {
        self.form(place, left).max(self.form(place, right)) != Form::Other
    }

    fn form(&self, place: Place, id: ExprId) -> Form {
        match self.as_variable(place, id) {
            Some(Variable::Cell(_)) => return Form::Cell,
            Some(Variable::Text(_)) => return Form::Text,
            Some(Variable::Number(_)) => return Form::Other,
            None => {}
        }
        match &self.tree(place.instance).ungrouped(id).kind {
            ExprKind::Text => Form::Text,
            ExprKind::Path(path) if self.ends_in_text_attribute(place, path) => Form::Attribute,
            &ExprKind::If([_, then, otherwise]) => {
                self.form(place, then).max(self.form(place, otherwise))
            }
            chain @ ExprKind::Chain(..) if self.is_join(place, chain) => Form::Text,
            kind => self
                .arguments_of(Builtin::Default, kind)
                .map_or(Form::Other, |[_, value]| self.form(place, value)),
        }
    }

    /// Whether a chain is one of `+` that has a text among its operands.
    pub(super) fn is_join(&self, place: Place, chain: &ExprKind) -> bool {
        let ExprKind::Chain(_, rest) = chain else { return false };
        rest.iter().all(|&(operator, _)| operator == Operator::Add)
            && chain.operands().any(|operand| self.form(place, operand) == Form::Text)
    }

    fn ends_in_text_attribute(&self, place: Place, path: &'a Path) -> bool {
        if !self.texts.attribute_names.contains(&*self.name(path[path.len() - 1].name)) {
            return false;
        }
        // Copies may have a number of the same name. That can be told where no index is to be worked out.
        let (mut names, rest) = match self.start_of(place.round, path) {
            _ if path.has_indices() => return true,
            None => (Vec::new(), &path[..]),
            Some(start) => {
                let Variable::Cell(cell) = start.variable else { return true };
                let Some(cell) = self.written_cell(cell) else { return true };
                let cell = self.filled(cell.row, cell.used.column).next();
                let node = cell.map(|cell| self.path_in_cell(place.instance, cell).to_vec());
                (node.unwrap_or_default(), start.rest)
            }
        };
        names.extend(rest.iter().map(|segment| self.plain_name(segment.name)));
        let symbol = self.peek(place.instance, &names);
        symbol.is_some_and(|symbol| self.model.symbols[symbol].meaning == Meaning::TextAttribute)
    }

    /// Whether two texts are equal, letter case and outer spaces aside.
    pub(super) fn are_same_text(&mut self, place: Place, sides: [ExprId; 2]) -> Option<bool> {
        // Several cells need not agree to tell whether they are empty.
        for [side, other] in [sides, [sides[1], sides[0]]] {
            if let Some(cell) = self.as_cell(place, side)
                && self.text(self.tree(place.instance).ungrouped(other).span) == "\"\""
            {
                return self.cell(place, cell).map(|cell| self.is_empty(cell));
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
        match self.as_variable(place, id) {
            Some(Variable::Cell(cell)) => {
                let cell = self.cell(place, cell)?;
                return Some(self.one_cell(cell)?.with_plain_line_ends());
            }
            Some(Variable::Text(string)) => return Some(self.string_at(string)),
            Some(Variable::Number(number)) => return Some(number.to_string().into()),
            None => {}
        }
        let expr = self.tree(place.instance).ungrouped(id);
        if let Some([cell, value]) = self.arguments_of(Builtin::Default, &expr.kind) {
            let cell = self.cell_argument(place, "default", cell)?;
            let text = self.one_cell(cell)?.with_plain_line_ends();
            let default = self.text_unless_skipped(place, value, !text.is_empty());
            return if text.is_empty() { default } else { Some(text) };
        }
        match &expr.kind {
            ExprKind::Invalid => None,
            ExprKind::Text => Some(self.string_at(expr.span)),
            ExprKind::Path(path) => self.text_of_node(place, path),
            &ExprKind::If([condition, then, otherwise]) => {
                let holds = self.condition_on_cells(place.without_names(Ban::Text), condition);
                let then = self.text_unless_skipped(place, then, holds == Some(false));
                let otherwise = self.text_unless_skipped(place, otherwise, holds == Some(true));
                if holds? { then } else { otherwise }
            }
            chain if self.is_join(place, chain) => {
                let parts =
                    Vec::from_iter(chain.operands().map(|it| self.text_or_whole_number(place, it)));
                parts.into_iter().collect::<Option<String>>().map(Cow::Owned)
            }
            _ => self.not_a_text(expr.span),
        }
    }

    fn text_unless_skipped(
        &mut self,
        place: Place,
        id: ExprId,
        is_ruled_out: bool,
    ) -> Option<Cow<'a, str>> {
        if is_ruled_out && self.is_skipped(place, id) { None } else { self.text_value(place, id) }
    }

    /// The text that a string, or the name of a stage, stands for.
    pub(super) fn string_at(&self, string: Span) -> Cow<'a, str> {
        spelling::string_or_name(self.text(string))
    }

    /// The value of `node.attribute`.
    fn text_of_node(&mut self, place: Place, path: &'a Path) -> Option<Cow<'a, str>> {
        if let Some(word) = path.as_word()
            && self
                .peek(place.instance, &[self.plain_name(word)])
                .is_none_or(|_| place.bans_names.is_some())
        {
            return self.not_a_text(word);
        }
        if self.is_passed_over(place, path) {
            return Some("".into());
        }
        let named = self.one_name(place, path)?;
        let resolved = self.resolve(place.instance, &named, Want::Value)?;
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
            error.note("a text is a string, a cell, a loop's variable, the text attribute of a node, or a join of them with `+`")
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

    /// The value of a number, in a place that has only cells and literals. It leaves no term.
    pub(super) fn number_on_cells(&mut self, place: Place, id: ExprId) -> Option<Number> {
        let before = self.model.terms.all().len();
        let term = self.number(Place { is_moot: false, ..place }, id);
        let number = term.and_then(|term| self.model.terms.constant(term).cloned());
        self.model.terms.truncate(before);
        number
    }
}
