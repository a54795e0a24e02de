//! Exact rationals of any size, with a fast path for machine integers.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use dashu_base::{BitTest, EstimatedLog2, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::limits;

/// An exact rational number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// A value that fits `Small` is never `Big`, so the derived equality is right.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Box<RBig>),
}

/// Why a text is not a number.
#[derive(Debug, PartialEq, Eq)]
pub enum NumberError {
    Malformed,
    TooLong,
}

impl Number {
    /// Also the value of a formula that is false.
    pub const ZERO: Self = Self(Repr::Small(0));
    /// Also the value of a formula that is true.
    pub const ONE: Self = Self(Repr::Small(1));

    /// Reads `30%` as 0.3. `None` without the percent sign.
    pub fn parse_percentage(text: &str) -> Option<Self> {
        let percent = Self::parse(text.trim().strip_suffix('%')?.trim()).ok()?;
        Some(&percent / &Self::from(100))
    }

    /// Reads an unsigned literal such as `12`, `0.1`, `1_000` or `2.5e6`.
    pub fn parse(text: &str) -> Result<Self, NumberError> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        let percent_shift = if text.ends_with('%') { 2 } else { 0 };
        let text = text.strip_suffix('%').unwrap_or(text).replace('_', "");
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
        let digits = format!("{whole}{fraction}");
        if !all_digits(&digits) || !all_digits(exponent.trim_start_matches(['+', '-'])) {
            return Err(NumberError::Malformed);
        }
        let exponent: i32 = exponent.parse().map_err(|_| NumberError::TooLong)?;
        let shift = i64::from(exponent) - fraction.len() as i64 - percent_shift;
        if digits.len() > limits::DIGITS || shift.unsigned_abs() > 2 * limits::DIGITS as u64 {
            return Err(NumberError::TooLong);
        }
        let digits = Self::from(digits.parse::<IBig>().map_err(|_| NumberError::Malformed)?);
        let scale = Self::from(IBig::from(10).pow(shift.unsigned_abs() as usize));
        let number = if shift < 0 { &digits / &scale } else { &digits * &scale };
        if number.is_too_long() { Err(NumberError::TooLong) } else { Ok(number) }
    }

    /// Reads a literal, or a fraction of two, with or without a sign.
    pub fn parse_fraction(text: &str) -> Option<Self> {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let size = Self::parse(above.strip_prefix('-').unwrap_or(above)).ok()?;
        let divisor = Self::parse(below).ok().filter(|divisor| !divisor.is_zero())?;
        let number = &size / &divisor;
        Some(if above.starts_with('-') { -&number } else { number })
    }

    /// Whether the numerator or the denominator has more digits than the limit.
    pub fn is_too_long(&self) -> bool {
        let Repr::Big(big) = &self.0 else { return false };
        let longest = big.numerator().unsigned_abs().max(big.denominator().clone());
        longest.bit_len() > 3 * limits::DIGITS && longest >= UBig::from(10u8).pow(limits::DIGITS)
    }

    /// About the base-2 logarithm of the larger of numerator and denominator.
    pub fn bits(&self) -> f32 {
        match &self.0 {
            Repr::Small(small) => (small.unsigned_abs().max(1) as f32).log2(),
            Repr::Big(big) => big.numerator().log2_est().max(big.denominator().log2_est()),
        }
    }

    /// Whether it is exactly zero: there is no tolerance.
    pub fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    /// Whether it is below zero.
    pub fn is_negative(&self) -> bool {
        *self < Self::ZERO
    }

    /// Whether it is above zero.
    pub fn is_positive(&self) -> bool {
        *self > Self::ZERO
    }

    /// Whether it is whole, of any size.
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_) => true,
            Repr::Big(big) => big.denominator().is_one(),
        }
    }

    /// The distance from zero.
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The greatest whole number that is not above it.
    pub fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(_) => self.clone(),
            Repr::Big(big) => big.floor().into(),
        }
    }

    /// The least whole number that is not below it.
    pub fn ceil(&self) -> Self {
        -&(-self).floor()
    }

    /// The quotient, rounded down.
    pub fn div_floor(&self, divisor: &Self) -> Self {
        match (&self.0, &divisor.0) {
            (Repr::Small(a), Repr::Small(b)) if *b > 0 => a.div_euclid(*b).into(),
            _ => (self / divisor).floor(),
        }
    }

    /// The largest rational of which both are whole multiples.
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return (self + other).abs();
        }
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let Ok(gcd) = i64::try_from(a.unsigned_abs().gcd(b.unsigned_abs()))
        {
            return gcd.into();
        }
        // Of a/b and c/d, it is gcd(a, c) / lcm(b, d).
        let (a, b) = self.fraction();
        let (c, d) = other.fraction();
        RBig::from_parts(a.gcd(c).into(), &b / (&b).gcd(&d) * d).into()
    }

    /// Numerator and denominator, in lowest terms.
    pub fn fraction(&self) -> (IBig, UBig) {
        self.to_big().into_parts()
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        match &self.0 {
            Repr::Small(_) => size_of::<Self>(),
            Repr::Big(_) => size_of::<Self>() + size_of::<RBig>() + self.bits() as usize / 4,
        }
    }

    /// The same value, if it is whole and fits.
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(small) => Some(small),
            Repr::Big(_) => None,
        }
    }

    /// The nearest float: for search and for drawing, never for a result.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(small) => *small as f64,
            Repr::Big(big) => big.to_f64().value(),
        }
    }

    /// Its ratio to a whole as a float, even where neither fits one. It is 0 if the whole is.
    pub fn share_of(&self, whole: &Self) -> f64 {
        if whole.is_zero() {
            0.0
        } else if whole.to_f64().is_normal() && self.to_f64().is_finite() {
            self.to_f64() / whole.to_f64()
        } else {
            (self / whole).to_f64()
        }
    }

    fn to_big(&self) -> RBig {
        match &self.0 {
            Repr::Small(small) => RBig::from(*small),
            Repr::Big(big) => (**big).clone(),
        }
    }
}

impl From<i64> for Number {
    fn from(small: i64) -> Self {
        Self(Repr::Small(small))
    }
}

impl From<bool> for Number {
    fn from(holds: bool) -> Self {
        i64::from(holds).into()
    }
}

impl From<IBig> for Number {
    fn from(integer: IBig) -> Self {
        RBig::from(integer).into()
    }
}

impl From<RBig> for Number {
    fn from(big: RBig) -> Self {
        match i64::try_from(big.numerator()) {
            Ok(small) if big.denominator().is_one() => small.into(),
            _ => Self(Repr::Big(Box::new(big))),
        }
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

macro_rules! arithmetic {
    ($operator:ident, $method:ident, $checked:expr) => {
        impl $operator for &Number {
            type Output = Number;

            #[inline]
            fn $method(self, other: &Number) -> Number {
                if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
                    && let Some(small) = $checked(*a, *b)
                {
                    return small.into();
                }
                self.to_big().$method(other.to_big()).into()
            }
        }
    };
}

arithmetic!(Add, add, i64::checked_add);
arithmetic!(Sub, sub, i64::checked_sub);
arithmetic!(Mul, mul, i64::checked_mul);
arithmetic!(Div, div, exact_quotient);

fn exact_quotient(a: i64, b: i64) -> Option<i64> {
    (a.checked_rem(b)? == 0).then(|| a / b)
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        &Number::ZERO - self
    }
}

impl AddAssign<&Number> for Number {
    fn add_assign(&mut self, other: &Number) {
        *self = &*self + other;
    }
}

impl Sum for Number {
    fn sum<I: Iterator<Item = Self>>(numbers: I) -> Self {
        numbers.fold(Self::ZERO, |sum, number| &sum + &number)
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An exact decimal where there is one, else a fraction.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (numerator, denominator) = self.fraction();
        if denominator.is_one() {
            return write!(f, "{numerator}");
        }
        let twos = denominator.trailing_zeros().unwrap_or(0);
        let mut rest = &denominator >> twos;
        let fives = rest.remove(&UBig::from(5u8)).unwrap_or(0);
        if !rest.is_one() {
            return write!(f, "{numerator}/{denominator}");
        }
        let places = twos.max(fives);
        let digits = numerator.unsigned_abs() * UBig::from(10u8).pow(places) / denominator;
        let digits = digits.to_string();
        let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - places);
        write!(f, "{}{whole}.{fraction}", if self.is_negative() { "-" } else { "" })
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ratio(a: i64, b: i64) -> Number {
        &Number::from(a) / &Number::from(b)
    }

    #[test]
    fn literals_are_exact() {
        for (text, shown) in
            [("0.1", "0.1"), ("1_000", "1000"), ("2.5e6", "2500000"), ("25e-3", "0.025")]
        {
            assert_eq!(Number::parse(text).unwrap().to_string(), shown);
        }
        assert!(Number::parse("1e9999").is_ok());
        for text in ["1e10000", "1e-10000", "1e999999999", "1e99999999999999999999"] {
            assert_eq!(Number::parse(text), Err(NumberError::TooLong));
        }
    }

    #[test]
    fn machine_integers_overflow_into_big_ones() {
        let min = Number::from(i64::MIN);
        let max = Number::from(i64::MAX);
        assert_eq!((&max + &Number::ONE).to_string(), "9223372036854775808");
        assert_eq!(-&min, &max + &Number::ONE);
        assert_eq!(&min / &Number::from(-1), -&min);
        assert_eq!(min.gcd(&min), -&min);
        assert_eq!(&(&max * &max) / &max, max);
    }

    #[test]
    fn fractions_round_and_print() {
        assert_eq!(ratio(-1, 3).to_string(), "-1/3");
        assert_eq!(ratio(-1, 8).to_string(), "-0.125");
        assert_eq!((ratio(-7, 2).floor(), ratio(-7, 2).ceil()), ((-4).into(), (-3).into()));
        assert_eq!(ratio(3, 4).gcd(&ratio(-9, 10)), ratio(3, 20));
    }
}
