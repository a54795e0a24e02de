//! Costs as single integers, so that one pass finds a whole `lex` optimum.

use dashu_int::IBig;

use crate::lower::Linear;
use crate::number::Number;

/// An integer from zero up, or "impossible".
pub trait Cost: Clone + Ord + 'static {
    const ZERO: Self;
    const IMPOSSIBLE: Self;

    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn from_number(number: &Number) -> Self;
    fn to_number(&self) -> Option<Number>;
}

macro_rules! machine_cost {
    ($integer:ty) => {
        impl Cost for $integer {
            const ZERO: Self = 0;
            const IMPOSSIBLE: Self = Self::MAX;

            fn plus(&self, other: &Self) -> Self {
                self.saturating_add(*other)
            }

            fn minus(&self, other: &Self) -> Self {
                if *self == Self::MAX { Self::MAX } else { self - other }
            }

            fn from_number(number: &Number) -> Self {
                let small = number.to_i64().and_then(|small| small.try_into().ok());
                small
                    .or_else(|| number.fraction().0.try_into().ok())
                    .expect("the packing chose a type that fits")
            }

            fn to_number(&self) -> Option<Number> {
                (*self != Self::MAX).then(|| {
                    i64::try_from(*self).map_or_else(|_| IBig::from(*self).into(), Number::from)
                })
            }
        }
    };
}

machine_cost!(u64);
machine_cost!(u128);

/// A cost of any size.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Big {
    Finite(Number),
    Impossible,
}

impl Cost for Big {
    const ZERO: Self = Self::Finite(Number::ZERO);
    const IMPOSSIBLE: Self = Self::Impossible;

    fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => Self::Finite(a + b),
            _ => Self::Impossible,
        }
    }

    fn minus(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => Self::Finite(a - b),
            _ => Self::Impossible,
        }
    }

    fn from_number(number: &Number) -> Self {
        Self::Finite(number.clone())
    }

    fn to_number(&self) -> Option<Number> {
        match self {
            Self::Finite(number) => Some(number.clone()),
            Self::Impossible => None,
        }
    }
}

/// The objectives as the digits of one number. No digit can carry into the one before.
pub struct Packing {
    /// For each objective: what one step of it is worth, and what one step counts in the number.
    levels: Vec<(Number, Number)>,
    /// Every packed cost is below this.
    limit: Number,
}

impl Packing {
    pub fn new(objectives: &[Linear]) -> Self {
        let (mut levels, mut limit) = (Vec::new(), Number::ONE);
        for objective in objectives.iter().rev() {
            let unit = objective.unit();
            let steps = &objective.terms.iter().map(|term| term.1.abs()).sum::<Number>() / &unit;
            let next = &limit * &(&steps + &Number::ONE);
            levels.push((unit, std::mem::replace(&mut limit, next)));
        }
        levels.reverse();
        Self { levels, limit }
    }

    /// The objectives, without their constants, as one sum of whole numbers.
    pub fn sum_of(objectives: &[Linear]) -> Linear {
        let levels = Self::new(objectives).levels.into_iter().zip(objectives);
        levels.fold(Linear::default(), |all, ((unit, place), sum)| {
            all.plus(&(&place / &unit), &sum.over(&sum.constant))
        })
    }

    /// About what a table entry costs, in entries of 64 bits.
    pub fn entry_weight(&self) -> usize {
        match self.limit.bits() {
            ..62.0 => 1,
            ..126.0 => 2,
            bits => 32 + bits as usize / 16,
        }
    }

    pub fn pack(&self, level: usize, amount: &Number) -> Number {
        let (unit, place) = &self.levels[level];
        &(amount / unit) * place
    }

    /// The amount of each objective in a cost; `None` if it is impossible.
    pub fn unpack(&self, cost: &impl Cost) -> Option<Vec<Number>> {
        let mut rest = cost.to_number()?;
        let amounts = self.levels.iter().map(|(unit, place)| {
            let digit = rest.div_floor(place);
            rest = &rest - &(&digit * place);
            &digit * unit
        });
        Some(amounts.collect())
    }
}
