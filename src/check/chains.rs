//! Gives its term to a chain of operators of one precedence.

use super::Checker;
use super::expression::{Type, too_many_digits};
use super::place::Place;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Term, TermId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::tree::{ExprId, ExprKind, Operator};

/// An operand of a product.
struct Factor {
    is_divisor: bool,
    term: TermId,
    id: ExprId,
}

impl Checker<'_> {
    /// `rest` is the chain after its first operand.
    pub(super) fn chain(
        &mut self,
        place: Place,
        span: Span,
        chain: &ExprKind,
        rest: &[(Operator, ExprId)],
    ) -> Option<TermId> {
        use Operator::*;
        let operator = rest[0].0;
        let mut terms = match operator {
            Iff => self.all(place, chain.operands(), Type::Formula)?,
            Or => self.until_settled(place, chain, true)?,
            And | Implies => self.until_settled(place, chain, false)?,
            Add | Subtract | Multiply | Divide => {
                self.all(place, chain.operands(), Type::Number)?
            }
        };
        let cause = self.cause_among(terms.iter().copied());
        let last = rest.len();
        // The operator before each operand; the first is neither subtracted nor a divisor.
        let operators = std::iter::once(Add).chain(rest.iter().map(|(operator, _)| *operator));
        let term = match operator {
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
                    factors.push(Factor { is_divisor: operator == Divide, term, id });
                }
                self.product(place, factors).map_err(|error| self.report(error)).ok()?
            }
        };
        let id = self.build(span, term)?;
        self.constants.note_cause(id, cause);
        Some(id)
    }

    /// Formulas of which those after one that a row settles to `deciding` are moot.
    fn until_settled(
        &mut self,
        mut place: Place,
        chain: &ExprKind,
        deciding: bool,
    ) -> Option<Box<[TermId]>> {
        let mut terms = Vec::new();
        for id in chain.operands() {
            let term = self.formula(place, id);
            place = place.moot_if(self.is_settled(place, term, deciding));
            terms.push(term);
        }
        terms.into_iter().collect()
    }

    /// A product as a constant, or as a constant times its one factor that varies.
    fn product(&self, place: Place, factors: Vec<Factor>) -> Result<Term, Diagnostic> {
        let mut constant = Number::ONE;
        let mut varying = None;
        for Factor { is_divisor, term, id } in factors {
            let span = self.expr(place, id).span;
            match &self.model.terms[term] {
                Term::Number(divisor) if is_divisor && divisor.is_zero() => {
                    if !place.is_moot {
                        return Err(self.blame_set(self.zero_divisor(place, id), term));
                    }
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
                return Err(self.blame_set(too_many_digits(span), term));
            }
        }
        Ok(match varying {
            Some((term, _)) => Term::Sum([(constant, term)].into()),
            None => Term::Number(constant),
        })
    }

    fn zero_divisor(&self, place: Place, divisor: ExprId) -> Diagnostic {
        let span = match self.as_cell(place, divisor) {
            Some(cell) => self.first_cell(cell.row, cell.used.column).span,
            None => self.expr(place, divisor).span,
        };
        Diagnostic::at(Code::ZeroDivisor, span, "this divisor is zero")
    }
}
