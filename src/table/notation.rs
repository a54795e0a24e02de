//! How one cell writes a number: its sign, its unit and its digits.

use super::cell::is_padding;
use super::currency;
use crate::number::{Number, NumberError};

const MINUS_SIGNS: [char; 3] = ['-', '\u{2212}', '\u{2013}'];

/// What stands beside the digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Plain,
    Percent,
    Currency(&'static str),
    /// A currency sign that has no other spelling.
    Symbol(char),
}

/// The character before a fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// Which decimal marks make sense of some digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Both notations read it alike: `1 234`.
    Whole,
    /// `1,5` or `1,234.5`.
    Only(DecimalMark),
    /// Both notations read it, with different values: `1,234`.
    Ambiguous,
}

/// A number taken apart. Its value may depend on the decimal mark.
#[derive(Debug)]
pub struct Written<'t> {
    is_negative: bool,
    /// With their separators.
    pub digits: &'t str,
    /// With its `e`, or empty.
    exponent: &'t str,
    pub unit: Unit,
    pub reading: Reading,
}

impl DecimalMark {
    fn as_char(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }
}

impl<'t> Written<'t> {
    /// Takes a trimmed text apart, if it is a number.
    pub fn parse(text: &'t str) -> Option<Self> {
        // An apostrophe keeps a spreadsheet from reading what follows.
        let text = text.strip_prefix('\'').unwrap_or(text);
        let Some(first) = text.find(|c: char| c.is_ascii_digit()) else {
            return Self::accounting_zero(text);
        };
        let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
        let before = &text[..first];
        // In `.5` the point is the number's, and in `kr.5` the currency's.
        let has_bare_mark = before
            .strip_suffix(['.', ','])
            .is_some_and(|rest| !rest.ends_with(char::is_alphabetic));
        let start = first - usize::from(has_bare_mark);
        let (is_negative, unit) = surroundings(&text[..start], &text[end..])?;
        let body = &text[start..end];
        let (digits, exponent) = body.split_at(body.find(['e', 'E']).unwrap_or(body.len()));
        if !exponent.is_empty() && !is_digits(without_sign(&exponent[1..])) {
            return None;
        }
        let fits = |mark| is_well_formed(digits, mark, exponent.is_empty());
        let reading = match (fits(DecimalMark::Point), fits(DecimalMark::Comma)) {
            (true, true) if digits.contains(['.', ',']) => Reading::Ambiguous,
            (true, true) => Reading::Whole,
            (true, false) => Reading::Only(DecimalMark::Point),
            (false, true) => Reading::Only(DecimalMark::Comma),
            (false, false) => return None,
        };
        Some(Self { is_negative, digits, exponent, unit, reading })
    }

    /// `- €` or `$ -`, as a spreadsheet shows 0 in its accounting format. A dash alone may mean "unknown".
    fn accounting_zero(text: &str) -> Option<Self> {
        let (sign, dash) = take(text, |c| MINUS_SIGNS.contains(&c));
        let unit = dash.and_then(|_| unit_of(sign)).filter(|&unit| unit != Unit::Percent)?;
        Some(Self { is_negative: false, digits: "0", exponent: "", unit, reading: Reading::Whole })
    }

    /// Its value with a decimal mark that its reading allows.
    pub fn value(&self, mark: DecimalMark) -> Result<Number, NumberError> {
        let mut literal = String::with_capacity(self.digits.len() + self.exponent.len());
        for c in self.digits.chars() {
            if c == mark.as_char() {
                literal.push('.');
            } else if c.is_ascii_digit() {
                literal.push(c);
            }
        }
        literal.push_str(self.exponent);
        let mut value = Number::parse(&literal)?;
        if self.unit == Unit::Percent {
            value = &value / &Number::from(100);
        }
        if value.is_too_long() {
            return Err(NumberError::TooLong);
        }
        Ok(if self.is_negative { -&value } else { value })
    }

    /// Whether a mark stands among its digits, in whichever role.
    pub fn has(&self, mark: DecimalMark) -> bool {
        self.digits.contains(mark.as_char())
    }

    /// Whether it is zero, however it is read.
    pub fn is_zero(&self) -> bool {
        !self.digits.contains(|c| matches!(c, '1'..='9'))
    }
}

/// Whether the texts around the digits make a number negative, and the unit that they give it.
fn surroundings(before: &str, after: &str) -> Option<(bool, Unit)> {
    // `CAD-5` is the key of an item.
    if before.strip_suffix('-').is_some_and(|code| code.ends_with(char::is_alphabetic)) {
        return None;
    }
    let (before, sign) = take(before, |c| c == '+' || c == '(' || MINUS_SIGNS.contains(&c));
    let (after, bracket) = take(after, |c| c == ')');
    if (sign == Some('(')) != bracket.is_some() {
        return None;
    }
    let unit = match (before, after) {
        ("", "") => Unit::Plain,
        (sign, "") | ("", sign) => unit_of(sign)?,
        _ => return None,
    };
    Some((sign.is_some_and(|sign| sign != '+'), unit))
}

/// Takes one character of a kind from either end of a text, and trims the rest.
fn take(text: &str, is_wanted: fn(char) -> bool) -> (&str, Option<char>) {
    let text = text.trim_matches(is_padding);
    if let Some(rest) = text.strip_prefix(is_wanted) {
        (rest.trim_matches(is_padding), text.chars().next())
    } else if let Some(rest) = text.strip_suffix(is_wanted) {
        (rest.trim_matches(is_padding), text.chars().next_back())
    } else {
        (text, None)
    }
}

fn unit_of(sign: &str) -> Option<Unit> {
    if sign == "%" {
        return Some(Unit::Percent);
    }
    currency::named(sign).map(Unit::Currency).or_else(|| currency::symbol(sign).map(Unit::Symbol))
}

fn without_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_well_formed(digits: &str, mark: DecimalMark, may_group: bool) -> bool {
    let whole = match digits.split_once(mark.as_char()) {
        Some((_, fraction)) if !is_digits(fraction) => return false,
        Some(("", _)) => return true,
        Some((whole, _)) => whole,
        None => digits,
    };
    is_digits(whole) || (may_group && is_grouped(whole))
}

/// Whether digits are in groups of three, or in India's way: `12,34,567`.
fn is_grouped(whole: &str) -> bool {
    let is_separator = |c: &char| ".,'’_ \u{A0}\u{2009}\u{202F}".contains(*c);
    let Some(separator) = whole.chars().find(is_separator) else { return false };
    let mut groups = whole.split(separator);
    let first = groups.next().unwrap_or_default();
    let last = groups.next_back().unwrap_or_default();
    let has_size = |size: usize| {
        first.len() <= size && groups.clone().all(|group| is_digits(group) && group.len() == size)
    };
    let has_ends =
        is_digits(first) && !first.starts_with('0') && is_digits(last) && last.len() == 3;
    has_ends && (has_size(3) || (separator == ',' && has_size(2)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> String {
        let written = Written::parse(text).unwrap_or_else(|| panic!("{text} is a number"));
        let mark = match written.reading {
            Reading::Whole => DecimalMark::Point,
            Reading::Only(mark) => mark,
            Reading::Ambiguous => return "ambiguous".into(),
        };
        written.value(mark).unwrap().to_string()
    }

    #[test]
    fn numbers_are_read_as_people_write_them() {
        let cases = "+5=5; −5=-5; (1,234.50)=-1234.5; ($5)=-5; $(5)=-5; (5 €)=-5; -$5=-5; $-5=-5; \
            R$ 1.234,5=1234.5; 12 zł=12; kr.5=5; EUR -5=-5; ₿2=2; 1'234.5=1234.5; 1 234,567=1234.567; \
            12,34,567=1234567; 1.234.567=1234567; 0,125=0.125; 1234,567=1234.567; .5=0.5; '7=7; \
            1,234E+03=1234; 25e-3=0.025; 15%=0.15; 12,5 %=0.125; 007=7; 1,234=ambiguous; \
            -12.500 €=ambiguous";
        for case in cases.split("; ") {
            let (text, expected) = case.split_once('=').unwrap();
            assert_eq!(value(text), expected, "{text}");
        }
    }

    #[test]
    fn what_only_looks_like_a_number_is_refused() {
        let texts = "-; n/a; #REF!; 1/2; 3-5; ABC-5; CAD-5; 01.02.2024; 1.2.3; 2024-01-02; 12:30; \
            1,23,4; 1 2; 5k; 5+; --5; (5; (-5); $5%; 1e; 1e+-2; e5; 1,234.567,8; 1.234 567; <5; 3 days";
        for text in texts.split("; ") {
            assert!(Written::parse(text).is_none(), "{text}");
        }
    }
}
