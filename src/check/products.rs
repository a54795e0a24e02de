//! Products. All factors but one are constants or *choices of constants*, so a product stays linear.
//!
//! A choice is multiplied out: `x * (if c then 2 else 3)` is `if c then 2 * x else 3 * x`. Both branches
//! share the term of `x`, so a product grows with its factors, and not with their combinations.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Checker;
use super::expression::too_many_digits;
use super::place::Place;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Term, TermId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::tree::ExprId;

/// An operand of a product.
pub struct Factor {
    pub is_divisor: bool,
    pub term: TermId,
    pub id: ExprId,
}

impl Checker<'_> {
    /// A product as a constant, or as a constant times a term that varies.
    pub(super) fn product(
        &mut self,
        place: Place,
        span: Span,
        factors: Vec<Factor>,
    ) -> Option<Term> {
        let (constants, mut varying): (Vec<Factor>, Vec<Factor>) = factors
            .into_iter()
            .partition(|factor| matches!(self.model.terms[factor.term], Term::Number(_)));
        let checked = self
            .ensure_linear(place, &varying)
            .and_then(|()| self.constant_product(place, &constants));
        let constant = checked.map_err(|error| self.report(error)).ok()?;
        // The factor that is left whole is the one that is no choice, or else the deepest.
        varying.sort_by_key(|factor| {
            self.model.terms.facts(factor.term).choice_depth.unwrap_or(u32::MAX)
        });
        let Some(whole) = varying.pop() else { return Some(Term::Number(constant)) };
        let mut product = whole.term;
        for choice in varying {
            product = self.multiplied_out(span, choice.term, product)?;
        }
        Some(Term::Sum([(constant, product)].into()))
    }

    fn ensure_linear(&self, place: Place, varying: &[Factor]) -> Result<(), Diagnostic> {
        let span = |factor: &Factor| self.expr(place, factor.id).span;
        if let Some(divisor) = varying.iter().find(|factor| factor.is_divisor) {
            return Err(Diagnostic::new(Code::NonLinear, "a divisor must be a constant")
                .label(span(divisor), "this depends on the realization")
                .help("to limit a ratio, multiply out: `a <= 2 * b`"));
        }
        let mut free =
            varying.iter().filter(|it| self.model.terms.facts(it.term).choice_depth.is_none());
        let (Some(first), Some(second)) = (free.next(), free.next()) else { return Ok(()) };
        let message = "all factors of a product but one must be constants, or choices of constants";
        Err(Diagnostic::new(Code::NonLinear, message)
            .label(span(second), "and so does this")
            .label(span(first), "this depends on the realization")
            .note("only linear arithmetic can be solved exactly")
            .help(
                "if one factor has few values, write it as a choice: `x * (if Big then 3 else 1)`",
            ))
    }

    fn constant_product(&self, place: Place, constants: &[Factor]) -> Result<Number, Diagnostic> {
        let mut product = Number::ONE;
        for &Factor { is_divisor, term, id } in constants {
            match self.model.terms.constant(term) {
                Some(divisor) if is_divisor && divisor.is_zero() && !place.is_moot => {
                    return Err(self.blame_set(self.zero_divisor(place, id), term));
                }
                Some(divisor) if is_divisor && !divisor.is_zero() => product = &product / divisor,
                Some(factor) if !is_divisor => product = &product * factor,
                _ => {}
            }
            if product.is_too_long() {
                return Err(self.blame_set(too_many_digits(self.expr(place, id).span), term));
            }
        }
        Ok(product)
    }

    /// A choice of constants, with each constant times another term.
    fn multiplied_out(&mut self, span: Span, choice: TermId, other: TermId) -> Option<TermId> {
        let parts = self.parts_of_choice(choice);
        self.count_expansions(parts.len(), span)?;
        let mut products = FxHashMap::<TermId, TermId>::default();
        for part in parts {
            let product = match self.model.terms[part] {
                Term::Number(ref constant) => Term::Sum([(constant.clone(), other)].into()),
                Term::Sum(ref parts) => {
                    Term::Sum(parts.iter().map(|(by, it)| (by.clone(), products[it])).collect())
                }
                Term::If([condition, then, otherwise]) => {
                    self.model.copied_values.push((part, span));
                    Term::If([condition, products[&then], products[&otherwise]])
                }
                _ => unreachable!("a choice of constants has no other parts"),
            };
            products.insert(part, self.model.terms.push(product));
        }
        Some(products[&choice])
    }

    /// The numbers that a choice is made of, each after its own parts.
    fn parts_of_choice(&self, choice: TermId) -> BTreeSet<TermId> {
        let terms = &self.model.terms;
        let mut parts = BTreeSet::from([choice]);
        let mut pending = vec![choice];
        while let Some(part) = pending.pop() {
            let numbers = terms[part].operands().filter(|&operand| !terms.facts(operand).is_bool);
            pending.extend(numbers.filter(|&number| parts.insert(number)));
        }
        parts
    }

    fn zero_divisor(&self, place: Place, divisor: ExprId) -> Diagnostic {
        let written = self.expr(place, divisor).span;
        let last_read = self.model.matrix_cells.iter().rev().map(|it| it.cell);
        let cell = self.as_cell(place, divisor).and_then(|path| {
            self.written_cell(path)
                .or_else(|| last_read.into_iter().find(|it| it.used.span == path.first.span()))
        });
        let span = cell.map_or(written, |cell| self.first_cell(cell.row, cell.used.column).span);
        Diagnostic::at(Code::ZeroDivisor, span, "this divisor is zero")
    }
}
