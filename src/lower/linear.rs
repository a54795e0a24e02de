//! Sums of variables, each times a constant.

use super::{Lit, Var};
use crate::number::Number;

/// A constant plus variables times factors. A Boolean variable counts as 0 or 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    pub constant: Number,
    /// In order of variable, each once, and none times zero.
    pub terms: Vec<(Var, Number)>,
}

impl From<Number> for Linear {
    fn from(constant: Number) -> Self {
        Self { constant, terms: Vec::new() }
    }
}

impl From<Lit> for Linear {
    fn from(lit: Lit) -> Self {
        Self::count([lit])
    }
}

impl Linear {
    /// The sum of literals times factors. A number's variable comes as its positive literal.
    pub fn new(mut constant: Number, lits: impl IntoIterator<Item = (Lit, Number)>) -> Self {
        let mut terms = Vec::new();
        for (lit, factor) in lits {
            match (lit.var(), lit.is_positive()) {
                (0, true) => constant += &factor,
                (0, false) => {}
                (var, true) => terms.push((var, factor)),
                (var, false) => {
                    constant += &factor;
                    terms.push((var, -&factor));
                }
            }
        }
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        Self { constant, terms }
    }

    /// How many of the literals hold.
    pub fn count(lits: impl IntoIterator<Item = Lit>) -> Self {
        Self::new(Number::ZERO, lits.into_iter().map(|lit| (lit, Number::ONE)))
    }

    /// The variables that it depends on, in order.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.terms.iter().map(|term| term.0)
    }

    /// The terms and the constant, as literals with factors, all times `scale`.
    pub fn lits(&self, scale: &Number) -> impl Iterator<Item = (Lit, Number)> {
        let terms = self.terms.iter().map(move |(var, factor)| (Lit::of(*var), factor * scale));
        terms.chain([(Lit::TRUE, &self.constant * scale)])
    }

    /// The terms of a sum of Booleans as what each literal adds to the least value, which is also given.
    pub fn costs(&self) -> (Number, impl Iterator<Item = (Lit, Number)>) {
        let negative: Number =
            self.terms.iter().filter(|term| term.1.is_negative()).map(|term| term.1.clone()).sum();
        let costs = self
            .terms
            .iter()
            .map(|(var, factor)| (Lit::of(*var).is(factor.is_positive()), factor.abs()));
        (&self.constant + &negative, costs)
    }

    /// The sum with its constant and every factor scaled.
    pub fn times(&self, scale: &Number) -> Self {
        Self::new(Number::ZERO, self.lits(scale))
    }

    /// This plus `scale` times `other`.
    pub fn plus(&self, scale: &Number, other: &Self) -> Self {
        Self::new(Number::ZERO, self.lits(&Number::ONE).chain(other.lits(scale)))
    }

    /// The difference, without the terms that cancel.
    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&Number::from(-1), other)
    }

    /// This minus a constant.
    pub fn over(&self, bound: &Number) -> Self {
        Self { constant: &self.constant - bound, terms: self.terms.clone() }
    }

    /// The sum with its variables replaced.
    pub fn map(&self, replace: impl Fn(Var) -> Lit) -> Self {
        Self::new(
            self.constant.clone(),
            self.terms.iter().map(|(var, factor)| (replace(*var), factor.clone())),
        )
    }

    /// The sum with some variables replaced by their values.
    pub fn with_fixed(&self, is_fixed: impl Fn(Var) -> bool, values: &[Number]) -> Self {
        let terms = self.terms.iter().map(|(var, factor)| {
            if is_fixed(*var) {
                (Lit::TRUE, factor * &values[*var])
            } else {
                (Lit::of(*var), factor.clone())
            }
        });
        Self::new(self.constant.clone(), terms)
    }

    /// The largest number of which every factor is a whole multiple; 1 if there is no term.
    pub fn unit(&self) -> Number {
        self.terms
            .iter()
            .map(|term| term.1.abs())
            .reduce(|unit, factor| unit.gcd(&factor))
            .unwrap_or(Number::ONE)
    }

    /// What it adds up to, given a value for each variable.
    pub fn value(&self, values: &[Number]) -> Number {
        &self.constant + &self.terms.iter().map(|(var, factor)| factor * &values[*var]).sum()
    }
}
