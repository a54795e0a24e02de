//! Gives its term to a chain of operators of one precedence.

use super::Checker;
use super::expression::Type;
use super::place::Place;
use super::products::Factor;
use crate::model::{Term, TermId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::tree::{ExprId, ExprKind, Operator};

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
                self.product(place, span, factors)?
            }
        };
        let id = self.build(span, term)?;
        self.constants.note_cause(id, cause);
        Some(id)
    }

    /// Formulas of which those after one that a round settles to `deciding` are moot.
    fn until_settled(
        &mut self,
        mut place: Place,
        chain: &ExprKind,
        deciding: bool,
    ) -> Option<Box<[TermId]>> {
        let mut terms = Vec::new();
        let mut is_settled = false;
        for id in chain.operands() {
            // An operand that is skipped gives way to the one that has settled the chain.
            if is_settled && self.is_skipped(place, id) {
                terms.push(Some(self.model.terms.push(Term::Bool(deciding))));
                continue;
            }
            let term = self.formula(place, id);
            is_settled |= self.is_settled(place, term, deciding);
            place = place.moot_if(is_settled);
            terms.push(term);
        }
        terms.into_iter().collect()
    }
}
