//! Pseudo-Boolean constraints: limits on weighted sums of literals.

use super::{Linear, Lit, Lits};
use crate::number::Number;

/// The weights of the literals that hold add up to at most the bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    /// Weights are positive integers, and no variable is here twice.
    pub terms: Vec<(Lit, Number)>,
    pub bound: Number,
}

impl Row {
    /// `sum <= 0`, or `sum < 0`, for a sum of Booleans.
    pub fn new(sum: &Linear, strict: bool) -> Self {
        let unit = sum.unit();
        let (least, costs) = sum.costs();
        let room = &-&least / &unit;
        let bound = if strict { &room.ceil() - &Number::ONE } else { room.floor() };
        Self { terms: costs.map(|(lit, cost)| (lit, &cost / &unit)).collect(), bound }
    }

    /// The sum that the row keeps at or below zero.
    pub fn linear(&self) -> Linear {
        Linear::new(-&self.bound, self.terms.iter().cloned())
    }

    /// The weight of all its literals together.
    pub fn total(&self) -> Number {
        self.terms.iter().map(|term| term.1.clone()).sum()
    }

    /// Whether the values keep within the bound.
    pub fn holds(&self, values: &[Number]) -> bool {
        let weights =
            self.terms.iter().filter(|term| term.0.holds(values)).map(|term| term.1.clone());
        weights.sum::<Number>() <= self.bound
    }

    /// The row that holds exactly when this one does not.
    pub fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|(lit, weight)| (!*lit, weight.clone())).collect();
        Self { terms, bound: &(&self.total() - &self.bound) - &Number::ONE }
    }

    /// Takes out the literals that break the bound alone, and returns their negations.
    pub fn take_forced(&mut self) -> Lits {
        if self.bound.is_negative() {
            return Lits::new();
        }
        let bound = &self.bound;
        self.terms.extract_if(.., |term| term.1 > *bound).map(|term| !term.0).collect()
    }

    /// Saturation, or coefficient tightening: lowers each weight whose literal, by being false, is alone
    /// enough to keep the row. That changes no solution, and makes a linear relaxation tighter.
    pub fn saturate(&mut self) {
        let surplus = &self.total() - &self.bound;
        if !surplus.is_positive() {
            return;
        }
        for (_, weight) in self.terms.iter_mut().filter(|(_, weight)| *weight > surplus) {
            self.bound = &self.bound - &(&*weight - &surplus);
            *weight = surplus.clone();
        }
    }

    /// If the row is no more than a conjunction or its negation: which, and the literals.
    pub fn as_conjunction(&self) -> Option<(bool, Lits)> {
        let total = self.total();
        if self.bound.is_negative() || total <= self.bound {
            return Some((total <= self.bound, Lits::new()));
        }
        let lightest = self.terms.iter().map(|term| &term.1).min()?;
        let lits = self.terms.iter().map(|term| term.0);
        if *lightest > self.bound {
            return Some((true, lits.map(|lit| !lit).collect()));
        }
        (&total - lightest <= self.bound).then(|| (false, lits.collect()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(weights: &[i64], bound: i64) -> Row {
        let terms = (1..).zip(weights).map(|(var, &weight)| (Lit::of(var), weight.into()));
        Row { terms: terms.collect(), bound: bound.into() }
    }

    #[test]
    fn weights_are_divided_and_the_bound_is_rounded() {
        assert_eq!(Row::new(&row(&[4, 6], 7).linear(), false), row(&[2, 3], 3));
        assert_eq!(Row::new(&row(&[4, 6], 6).linear(), true), row(&[2, 3], 2));
    }

    #[test]
    fn saturation_lowers_a_weight_to_the_surplus() {
        let mut limit = row(&[10, 1, 1], 10);
        limit.saturate();
        assert_eq!(limit, row(&[2, 1, 1], 2));
    }

    #[test]
    fn a_row_may_be_a_conjunction_in_disguise() {
        let lits = [Lit::of(1), Lit::of(2)];
        assert_eq!(row(&[2, 3], 4).as_conjunction(), Some((false, lits.into_iter().collect())));
        assert_eq!(row(&[2, 3], 2).as_conjunction(), None);
    }
}
