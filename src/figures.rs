//! A number as people read it, in every format. Programs get its plain `Display`.

use dashu_int::IBig;

use crate::number::Number;
use crate::words::grouped;

/// The digits that a rounded number keeps.
const ROUNDED_DIGITS: usize = 6;

/// How the values of a term are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Plain,
    Percent,
    /// As `true` or `false`.
    Truth,
}

/// Every digit, with thousands separators unless the number is a fraction or astronomical.
pub fn exact(number: &Number) -> String {
    let digits = number.abs().to_string();
    let (whole, decimals) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    if digits.contains('/') || whole.len() > 15 {
        return number.to_string();
    }
    let sign = if number.is_negative() { "-" } else { "" };
    format!("{sign}{}{decimals}", grouped(whole))
}

/// A number for a table's cell: rounded only if it would burst the table.
pub fn amount(number: &Number) -> String {
    within(number, 24)
}

/// A number for a plot or a crowded row: rounded if it is long.
pub fn brief(number: &Number) -> String {
    within(number, 14)
}

/// A difference, as "+5" or "-5".
pub fn signed(difference: &Number) -> String {
    let sign = if difference.is_positive() { "+" } else { "" };
    format!("{sign}{}", amount(difference))
}

/// A share in percent, rounded up to two digits, so that it never understates.
pub fn percent_at_most(share: &Number) -> Number {
    if share.is_zero() {
        return Number::ZERO;
    }
    let percent = share * &Number::from(100);
    let nearly = magnitude(&percent);
    let first_digit = nearly - isize::from(percent < power_of_ten(nearly));
    let step = power_of_ten(first_digit - 1);
    &(&percent / &step).ceil() * &step
}

/// "gap 1.4%".
pub fn gap(share: &Number) -> String {
    format!("gap {}%", exact(&percent_at_most(share)))
}

impl Notation {
    /// A value in this notation, with its digits as [`exact`], [`amount`] or another of these gives them.
    pub fn write(self, digits: fn(&Number) -> String, value: &Number) -> String {
        match self {
            Self::Plain => digits(value),
            Self::Percent => digits(&(value * &Number::from(100))) + "%",
            Self::Truth => (!value.is_zero()).to_string(),
        }
    }
}

/// The exact number if it has at most `longest` characters; else rounded, and marked with "≈".
fn within(number: &Number, longest: usize) -> String {
    if number.to_string().len() <= longest {
        return exact(number);
    }
    // A float holds the digits of any number once it is scaled to about 1.
    let shift = magnitude(number);
    let scaled = number / &power_of_ten(shift);
    let rounded = format!("{:.*e}", ROUNDED_DIGITS - 1, scaled.to_f64());
    let (digits, exponent) = rounded.split_once('e').expect("the format has an exponent");
    let digits = digits.trim_end_matches('0').trim_end_matches('.');
    let exponent = exponent.parse::<isize>().expect("an exponent is whole") + shift;
    let scientific = format!("{digits}e{exponent}");
    let is_plain = (-3..ROUNDED_DIGITS as isize).contains(&exponent);
    let plain = is_plain.then(|| Number::parse_fraction(&scientific)).flatten();
    format!("≈{}", plain.map_or(scientific, |plain| exact(&plain)))
}

/// The base-10 logarithm of a number's size, to within less than one.
pub fn magnitude(number: &Number) -> isize {
    let (numerator, denominator) = number.abs().fraction();
    numerator.to_string().len() as isize - denominator.to_string().len() as isize
}

pub fn power_of_ten(exponent: isize) -> Number {
    let power = Number::from(IBig::from(10).pow(exponent.unsigned_abs()));
    if exponent < 0 { &Number::ONE / &power } else { power }
}
