//! Gives expressions their types and their terms. `None` means that an error was reported.

use super::Checker;
use super::definitions::{Definition, has_definition};
use super::resolve::{Resolved, Want};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::model::{InstanceId, Meaning, NodeId, Term, TermId};
use crate::number::{Number, NumberError};
use crate::source::Span;
use crate::syntax::tree::{Comparison, Expr, ExprId, ExprKind, Operator, Path};
use crate::words::grouped;

/// Where an expression stands.
#[derive(Clone, Copy)]
pub struct Place {
    pub instance: InstanceId,
    /// The node in whose body it is.
    pub body_of: Option<NodeId>,
}

/// What an expression must be.
#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Formula,
    Number,
}

/// An operand of a product.
struct Factor {
    is_divisor: bool,
    term: TermId,
    span: Span,
}

impl Place {
    /// A place outside any body.
    pub fn at(instance: InstanceId) -> Self {
        Self { instance, body_of: None }
    }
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

    fn type_of(&self, term: TermId) -> Type {
        if self.model.terms.facts(term).is_bool { Type::Formula } else { Type::Number }
    }

    fn typed(&mut self, place: Place, id: ExprId, wanted: Type) -> Option<TermId> {
        let term = self.expression(place, id)?;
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
        self.report(Diagnostic::at(Code::WrongType, self.expr(place, id).span, message).help(help));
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

    /// Two operands of the same type.
    fn alike(&mut self, place: Place, first: ExprId, second: ExprId) -> Option<[TermId; 2]> {
        let Some(first) = self.expression(place, first) else {
            return self.expression(place, second).and(None);
        };
        Some([first, self.typed(place, second, self.type_of(first))?])
    }

    /// The term of an expression of either type.
    pub(super) fn expression(&mut self, place: Place, id: ExprId) -> Option<TermId> {
        let Expr { span, kind } = self.expr(place, id);
        let term = match kind {
            ExprKind::Invalid => return None,
            ExprKind::Group(inner) => return self.expression(place, *inner),
            ExprKind::Path(path) => return self.path(place, path),
            ExprKind::Call(function, arguments) => {
                return self.call(place, *span, *function, arguments);
            }
            ExprKind::Number => Term::Number(self.literal(*span)?),
            ExprKind::Bool(truth) => Term::Bool(*truth),
            ExprKind::Not(operand) => Term::Not(self.formula(place, *operand)?),
            ExprKind::Negate(operand) => {
                Term::Sum([(Number::from(-1), self.number(place, *operand)?)].into())
            }
            ExprKind::Chain(_, rest) => self.chain(place, kind, rest)?,
            &ExprKind::Compare(
                comparison @ (Comparison::Equal | Comparison::Unequal),
                [left, right],
            ) => {
                let sides = self.alike(place, left, right)?;
                match self.type_of(sides[0]) {
                    Type::Formula if comparison == Comparison::Equal => Term::Iff(sides),
                    Type::Formula => Term::Not(self.model.terms.push(Term::Iff(sides))),
                    Type::Number => Term::Compare(comparison, sides),
                }
            }
            ExprKind::Compare(comparison, sides) => {
                let [left, right] = sides.map(|side| self.number(place, side));
                Term::Compare(*comparison, [left?, right?])
            }
            &ExprKind::If([condition, then, otherwise]) => {
                let condition = self.formula(place, condition);
                let [then, otherwise] = self.alike(place, then, otherwise)?;
                Term::If([condition?, then, otherwise])
            }
            ExprKind::Directed(sense, _) => {
                let message = format!(
                    "`{}` belongs before an item of `lex`, `pareto` or `each`",
                    sense.as_str()
                );
                self.report(Diagnostic::at(Code::BadObjective, *span, message));
                return None;
            }
        };
        self.build(*span, term)
    }

    /// Adds a term, computed at once if its operands are constants.
    pub(super) fn build(&mut self, span: Span, term: Term) -> Option<TermId> {
        let id = self.push_folded(term);
        let too_long = match &self.model.terms[id] {
            Term::Number(number) => number.is_too_long(),
            _ => {
                self.model.terms.facts(id).bits
                    > limits::DIGITS as f32 * std::f32::consts::LOG2_10 + 1.0
            }
        };
        if too_long {
            self.report(too_many_digits(span));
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

    fn path(&mut self, place: Place, path: &Path) -> Option<TermId> {
        let symbol = match self.resolve(place.instance, &path.0, Want::Value)? {
            Resolved::Symbol(symbol) => symbol,
            Resolved::Attribute(node, attribute) => {
                return match self.definitions.assigned.get(&(node, attribute)) {
                    Some(&index) => self.definitions.need(Definition::Assignment(index)),
                    None => {
                        self.warn_of_subtotal(path.span(), node, attribute);
                        Some(self.model.terms.push(Term::Sum([].into())))
                    }
                };
            }
        };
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

    fn ambiguous(&mut self, span: Span, node: NodeId) {
        let attribute = self.text(span);
        let message =
            format!("`{}` could mean this node's value or the model's total", self.name(span));
        let mut error = Diagnostic::at(Code::AmbiguousAttribute, span, message);
        if self.model.nodes[node].symbol.is_some() {
            let own = format!("{}.{attribute}", self.text(self.model.nodes[node].span));
            error = error.fix(format!("for the node's value, write `{own}`"), span, own);
        }
        self.report(error.fix(
            format!("for the total, write `total({attribute})`"),
            span,
            format!("total({attribute})"),
        ));
    }

    fn chain(
        &mut self,
        place: Place,
        chain: &ExprKind,
        rest: &[(Operator, ExprId)],
    ) -> Option<Term> {
        use Operator::*;
        let operator = rest[0].0;
        let wanted = match operator {
            Iff | Implies | Or | And => Type::Formula,
            Add | Subtract | Multiply | Divide => Type::Number,
        };
        let mut terms = self.all(place, chain.operands(), wanted)?;
        let last = rest.len();
        // The operator before each operand; the first is neither subtracted nor a divisor.
        let operators = std::iter::once(Add).chain(rest.iter().map(|(operator, _)| *operator));
        Some(match operator {
            And => Term::And(terms),
            Or => Term::Or(terms),
            // `a implies b implies c` is `not a or not b or c`.
            Implies => {
                for premise in &mut terms[..last] {
                    *premise = self.push_folded(Term::Not(*premise));
                }
                Term::Or(terms)
            }
            Iff => {
                let mut left = terms[0];
                for &right in &terms[1..last] {
                    left = self.push_folded(Term::Iff([left, right]));
                }
                Term::Iff([left, terms[last]])
            }
            Add | Subtract => {
                let sign = |operator| Number::from(if operator == Subtract { -1 } else { 1 });
                Term::Sum(operators.map(sign).zip(terms).collect())
            }
            Multiply | Divide => {
                let mut factors = Vec::new();
                for ((operator, term), id) in operators.zip(terms).zip(chain.operands()) {
                    let span = self.expr(place, id).span;
                    factors.push(Factor { is_divisor: operator == Divide, term, span });
                }
                self.product(factors).map_err(|error| self.report(error)).ok()?
            }
        })
    }

    fn push_folded(&mut self, term: Term) -> TermId {
        let term = self.model.terms.folded(term);
        self.model.terms.push(term)
    }

    /// A product as a constant, or as a constant times its one factor that varies.
    fn product(&self, factors: Vec<Factor>) -> Result<Term, Diagnostic> {
        let mut constant = Number::ONE;
        let mut varying = None;
        for Factor { is_divisor, term, span } in factors {
            match &self.model.terms[term] {
                Term::Number(divisor) if is_divisor && divisor.is_zero() => {
                    return Err(Diagnostic::at(Code::ZeroDivisor, span, "this divisor is zero"));
                }
                Term::Number(divisor) if is_divisor => constant = &constant / divisor,
                Term::Number(factor) => constant = &constant * factor,
                _ if is_divisor => {
                    return Err(Diagnostic::new(Code::NonLinear, "a divisor must be a constant")
                        .label(span, "this depends on the realization")
                        .help("to limit a ratio, multiply out: `a <= 2 * b`"));
                }
                _ => {
                    if let Some((_, first)) = varying.replace((term, span)) {
                        let message = "one factor of a product must be a constant";
                        return Err(Diagnostic::new(Code::NonLinear, message)
                            .label(span, "and so does this")
                            .label(first, "this depends on the realization"));
                    }
                }
            }
            if constant.is_too_long() {
                return Err(too_many_digits(span));
            }
        }
        Ok(match varying {
            Some((term, _)) => Term::Sum([(constant, term)].into()),
            None => Term::Number(constant),
        })
    }
}

fn too_many_digits(span: Span) -> Diagnostic {
    let message = format!("this number is over the limit of {} digits", grouped(limits::DIGITS));
    Diagnostic::at(Code::NumberTooLong, span, message)
}
