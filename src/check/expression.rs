//! Gives expressions their types and their terms. `None` means that an error was reported.

use super::Checker;
use super::definitions::{Definition, has_definition};
use super::loops::{Start, Variable};
use super::names::NamePath;
use super::place::Place;
use super::resolve::{Resolved, Want};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{LetUse, Meaning, NodeId, Term, TermId};
use crate::number::{Number, NumberError};
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::tree::{Comparison, Expr, ExprId, ExprKind, Path};
use crate::words::grouped;

/// What an expression must be.
#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Formula,
    Number,
}

impl<'a> Checker<'a> {
    /// The syntax of an expression, from the file of its place.
    pub(super) fn expr(&self, place: Place, id: ExprId) -> &'a Expr {
        &self.tree(place.instance)[id]
    }

    /// The term of an expression that must be true or false.
    pub(super) fn formula(&mut self, place: Place, id: ExprId) -> Option<TermId> {
        self.typed(place, id, Type::Formula)
    }

    /// The term of an expression that must be a number.
    pub(super) fn number(&mut self, place: Place, id: ExprId) -> Option<TermId> {
        self.typed(place, id, Type::Number)
    }

    /// Whether a term is true or false, or a number.
    pub(super) fn type_of(&self, term: TermId) -> Type {
        if self.model.terms.facts(term).is_bool { Type::Formula } else { Type::Number }
    }

    /// The term of an expression that must be of a type.
    pub(super) fn typed(&mut self, place: Place, id: ExprId, wanted: Type) -> Option<TermId> {
        let term = self.term(place, id, Some(wanted))?;
        self.ensure_type(term, self.expr(place, id).span, wanted)
    }

    fn ensure_type(&mut self, term: TermId, span: Span, wanted: Type) -> Option<TermId> {
        if self.type_of(term) == wanted {
            return Some(term);
        }
        let (message, help) = match wanted {
            Type::Formula => (
                "expected a formula, but this is a number",
                "compare it with something, as in `x > 0`",
            ),
            Type::Number => (
                "expected a number, but this is true or false",
                "`count(f)` is 1 when `f` holds, and `N.attr` is a node's value",
            ),
        };
        self.report(Diagnostic::at(Code::WrongType, span, message).help(help));
        None
    }

    /// Checks all the operands, even after one has failed.
    pub(super) fn all(
        &mut self,
        place: Place,
        ids: impl Iterator<Item = ExprId>,
        wanted: Type,
    ) -> Option<Box<[TermId]>> {
        let terms: Vec<_> = ids.map(|id| self.typed(place, id, wanted)).collect();
        terms.into_iter().collect()
    }

    /// Whether a round's values and constants give a formula this value, so that they may guard others.
    pub(super) fn is_settled(&self, place: Place, formula: Option<TermId>, truth: bool) -> bool {
        let is_so = |term: TermId| matches!(self.model.terms[term], Term::Bool(it) if it == truth);
        place.round.is_some() && formula.is_some_and(is_so)
    }

    /// Whether an expression that a round rules out goes unread: its indices may name nothing there.
    pub(super) fn is_skipped(&self, place: Place, id: ExprId) -> bool {
        self.tree(place.instance).has_indices(id)
    }

    /// The term of an `if`.
    fn conditional(
        &mut self,
        place: Place,
        span: Span,
        [condition, then, otherwise]: [ExprId; 3],
        wanted: Option<Type>,
    ) -> Option<TermId> {
        let condition = self.formula(place, condition);
        let is_ruled_out = [false, true].map(|truth| self.is_settled(place, condition, truth));
        match is_ruled_out {
            [true, _] if self.is_skipped(place, then) => {
                return self.term(place, otherwise, wanted);
            }
            [_, true] if self.is_skipped(place, otherwise) => {
                return self.term(place, then, wanted);
            }
            _ => {}
        }
        let places = is_ruled_out.map(|is_ruled_out| place.moot_if(is_ruled_out));
        let [then, otherwise] = self.alike(places, [then, otherwise], wanted)?;
        self.build(span, Term::If([condition?, then, otherwise]))
    }

    /// Two operands of the same type, each in its own place.
    fn alike(
        &mut self,
        places: [Place; 2],
        [first, second]: [ExprId; 2],
        wanted: Option<Type>,
    ) -> Option<[TermId; 2]> {
        let Some(first) = self.term(places[0], first, wanted) else {
            return self.term(places[1], second, wanted).and(None);
        };
        Some([first, self.typed(places[1], second, self.type_of(first))?])
    }

    /// The term of an expression of either type.
    pub(super) fn expression(&mut self, place: Place, id: ExprId) -> Option<TermId> {
        self.term(place, id, None)
    }

    /// `wanted` only tells what a cell is: a name in a formula, and else a number.
    fn term(&mut self, place: Place, id: ExprId, wanted: Option<Type>) -> Option<TermId> {
        let Expr { span, kind } = self.expr(place, id);
        let term = match kind {
            // The grammar has `*` only as a whole index, which never comes here.
            ExprKind::Invalid | ExprKind::Wildcard => return None,
            ExprKind::Group(inner) => return self.term(place, *inner, wanted),
            ExprKind::Path(path) => return self.operand(place, path, wanted),
            ExprKind::Dated(value, stage) => {
                let value = self.term(place, *value, wanted);
                return self.dated(place, value, stage);
            }
            ExprKind::Call(function, arguments) => {
                return self.call(place, *span, *function, arguments);
            }
            ExprKind::Chain(..) if self.is_join(place, kind) => return self.refuse_text(*span),
            ExprKind::Chain(_, rest) => return self.chain(place, *span, kind, rest),
            ExprKind::Text => return self.refuse_text(*span),
            ExprKind::Selection(_) => {
                let message = "a selection is the only argument of `sum`, `min`, `max` or `count`";
                self.report(Diagnostic::at(Code::WrongKind, *span, message));
                return None;
            }
            ExprKind::Number => Term::Number(self.literal(*span)?),
            ExprKind::Bool(truth) => Term::Bool(*truth),
            ExprKind::Not(operand) => Term::Not(self.formula(place, *operand)?),
            ExprKind::Negate(operand) => {
                Term::Sum([(Number::from(-1), self.number(place, *operand)?)].into())
            }
            &ExprKind::Compare(comparison @ (Comparison::Equal | Comparison::Unequal), sides) => {
                self.equality(place, sides, comparison)?
            }
            ExprKind::Compare(comparison, sides) => {
                let [left, right] = sides.map(|side| self.number(place, side));
                Term::Compare(*comparison, [left?, right?])
            }
            &ExprKind::If(parts) => return self.conditional(place, *span, parts, wanted),
            ExprKind::Directed(sense, _) => {
                let message = format!(
                    "`{}` belongs before an item of `lex`, `pareto` or `each`",
                    sense.as_str()
                );
                self.report(Diagnostic::at(Code::BadObjective, *span, message));
                return None;
            }
        };
        let term = self.build(*span, term)?;
        if matches!(kind, ExprKind::Number) {
            let is_percent = self.text(*span).ends_with('%');
            self.model.terms.set_percent(term, is_percent);
        }
        if let ExprKind::Compare(_, sides) = kind {
            let sides = sides.map(|side| self.expr(place, side).span);
            self.model.terms.note_sides(term, sides);
        }
        Some(term)
    }

    fn equality(
        &mut self,
        place: Place,
        sides: [ExprId; 2],
        comparison: Comparison,
    ) -> Option<Term> {
        let is_equal = comparison == Comparison::Equal;
        if self.are_texts(place, sides) {
            return Some(Term::Bool(self.are_same_text(place, sides)? == is_equal));
        }
        let sides = self.alike([place; 2], sides, None)?;
        Some(match self.type_of(sides[0]) {
            Type::Formula if is_equal => Term::Iff(sides),
            Type::Formula => Term::Not(self.push_folded(Term::Iff(sides))),
            Type::Number => Term::Compare(comparison, sides),
        })
    }

    /// Adds a term, computed at once if its operands are constants.
    pub(super) fn build(&mut self, span: Span, term: Term) -> Option<TermId> {
        let is_percent = self.model.terms.is_percent(&term);
        let id = self.push_folded(term);
        self.model.terms.set_percent(id, is_percent);
        let too_long = match &self.model.terms[id] {
            Term::Number(number) => number.is_too_long(),
            _ => {
                self.model.terms.facts(id).bits
                    > limits::DIGITS as f32 * std::f32::consts::LOG2_10 + 1.0
            }
        };
        if too_long {
            self.report(self.blame_set(too_many_digits(span), id));
        }
        (!too_long).then_some(id)
    }

    fn literal(&mut self, span: Span) -> Option<Number> {
        match Number::parse(self.text(span)) {
            Ok(number) => return Some(number),
            Err(NumberError::TooLong) => self.report(too_many_digits(span)),
            // A decimal comma, which the parser has reported.
            Err(NumberError::Malformed) => {}
        }
        None
    }

    fn operand(&mut self, place: Place, path: &'a Path, wanted: Option<Type>) -> Option<TermId> {
        let is_formula = wanted == Some(Type::Formula);
        let constant = match self.start_of(place.round, path) {
            Some(Start { variable: Variable::Number(number), .. }) => Term::Number(number.into()),
            Some(Start { variable: Variable::Cell(cell), rest: [] }) if !is_formula => {
                let cell = self.cell(place, cell)?;
                let number = self.number_in_cell(place, cell)?;
                let is_percent = self.first_cell(cell.row, cell.used.column).text.contains('%');
                let term = self.model.terms.push(Term::Number(number));
                self.model.terms.set_percent(term, is_percent);
                return Some(term);
            }
            Some(_) if self.is_passed_over(place, path) && is_formula => Term::Bool(true),
            Some(_) if self.is_passed_over(place, path) => Term::Number(Number::ONE),
            _ => {
                let path = self.one_name(place, path)?;
                return self.path(place, &path);
            }
        };
        Some(self.model.terms.push(constant))
    }

    /// The term of a name from a list, which must be of a type.
    pub(super) fn listed_term(
        &mut self,
        place: Place,
        path: &NamePath,
        wanted: Type,
    ) -> Option<TermId> {
        let term = self.path(place, path)?;
        self.ensure_type(term, path.span(), wanted)
    }

    fn path(&mut self, place: Place, path: &NamePath) -> Option<TermId> {
        let resolved = self.resolve(place.instance, path, Want::Value)?;
        self.note_use(place, path, resolved);
        let (Resolved::Symbol(symbol) | Resolved::Attribute(_, symbol)) = resolved;
        if self.model.symbols[symbol].meaning == Meaning::TextAttribute {
            return self.refuse_text(path.span());
        }
        if let Resolved::Attribute(node, attribute) = resolved {
            return match self.definitions.assigned.get(&(node, attribute)) {
                Some(&index) => self.definitions.need(Definition::Assignment(index)),
                None => {
                    self.warn_of_subtotal(place, path, node, attribute);
                    Some(self.model.terms.push(Term::Sum([].into())))
                }
            };
        }
        if let Some(set) = place.value_of.filter(|&set| self.constants.sets[set].symbol == symbol) {
            return self.replaced_value(set);
        }
        if let Some(node) =
            place.body_of.filter(|&node| self.definitions.assigned.contains_key(&(node, symbol)))
        {
            self.ambiguous(path.span(), node);
            return None;
        }
        if let Meaning::Alias(_) = self.model.symbols[symbol].meaning {
            self.wrong_kind(path.span(), Some(symbol), "a number or a formula");
        }
        if has_definition(self.model.symbols[symbol].meaning) {
            self.definitions.need(Definition::Symbol(symbol))
        } else {
            self.model.symbols[symbol].term
        }
    }

    /// Notes what the model's `references` cannot tell: which node or `let` a place means in this round.
    fn note_use(&mut self, place: Place, path: &NamePath, resolved: Resolved) {
        let (node, symbol) = match resolved {
            Resolved::Symbol(symbol) => (self.model.symbols[symbol].meaning.node(), Some(symbol)),
            Resolved::Attribute(node, _) => (Some(node), None),
        };
        let has_indices = |node: &NodeId| {
            self.model.nodes[*node].symbol.is_some_and(|it| self.model.family_of(it).is_some())
        };
        self.tied_by_cells
            .extend(node.filter(|node| self.is_cell(path.span()) || has_indices(node)));

        let Some(symbol) = symbol.filter(|&it| self.model.symbols[it].meaning == Meaning::Let)
        else {
            return;
        };
        let name = &path[path.len() - 1];
        let is_match = name.indexed.is_none() && self.model.symbols[symbol].family.is_some();
        if !is_match {
            let round = place.round.filter(|_| name.indexed.is_some());
            self.model.let_uses.push(LetUse {
                instance: place.instance,
                round,
                span: name.span,
                symbol,
            });
        }
    }

    fn ambiguous(&mut self, span: Span, node: NodeId) {
        let attribute = self.text(span);
        let message = format!(
            "`{}` could mean this node's value or the model's total",
            spelling::unquoted(attribute)
        );
        let mut error = Diagnostic::at(Code::AmbiguousAttribute, span, message);
        let is_named_by_row = self.is_cell(self.model.nodes[node].span);
        if self.model.nodes[node].symbol.is_some() && !is_named_by_row {
            let own = format!("{}.{attribute}", self.text(self.model.nodes[node].span));
            error = error.fix(format!("for the node's value, write `{own}`"), span, own);
        }
        self.report(error.fix(
            format!("for the total, write `total({attribute})`"),
            span,
            format!("total({attribute})"),
        ));
    }

    /// Adds a term, as a constant if its operands are constants.
    pub(super) fn push_folded(&mut self, term: Term) -> TermId {
        let cause = self.cause_among(term.operands());
        let term = self.model.terms.folded(term);
        let id = self.model.terms.push(term);
        self.constants.note_cause(id, cause);
        id
    }
}

/// The error for a number past the limit.
pub fn too_many_digits(span: Span) -> Diagnostic {
    let message = format!("this number is over the limit of {} digits", grouped(limits::DIGITS));
    Diagnostic::at(Code::NumberTooLong, span, message)
}
