//! Costs as table entries: the min-plus semiring, on integers of 64 bits, of 128, or of any size.

use dashu_int::IBig;

use super::tables::Semiring;
use crate::number::Number;

/// An integer from zero up, or "impossible", which is above all others.
pub trait Cost: Semiring + Ord + Send + Sync + 'static {
    /// Takes back a part of this cost. What is impossible stays so.
    fn minus(&self, part: &Self) -> Self;

    /// The number must fit.
    fn from_number(number: &Number) -> Self;

    /// `None` if it is impossible.
    fn to_number(&self) -> Option<Number>;
}

macro_rules! machine_cost {
    ($integer:ty) => {
        impl Semiring for $integer {
            fn free() -> Self {
                0
            }

            fn impossible() -> Self {
                Self::MAX
            }

            fn both(&self, other: &Self) -> Self {
                self.saturating_add(*other)
            }

            fn either(&self, other: &Self) -> Self {
                *self.min(other)
            }
        }

        impl Cost for $integer {
            fn minus(&self, part: &Self) -> Self {
                if *self == Self::MAX { Self::MAX } else { self - part }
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

impl Semiring for Big {
    fn free() -> Self {
        Self::Finite(Number::ZERO)
    }

    fn impossible() -> Self {
        Self::Impossible
    }

    fn both(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => Self::Finite(a + b),
            _ => Self::Impossible,
        }
    }

    fn either(&self, other: &Self) -> Self {
        self.min(other).clone()
    }
}

impl Cost for Big {
    fn minus(&self, part: &Self) -> Self {
        match (self, part) {
            (Self::Finite(all), Self::Finite(part)) => Self::Finite(all - part),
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
