//! `--over`: the values that a constant takes in a comparison.

use super::options::constant;
use crate::driver::{Constant, Over};
use crate::limits;
use crate::number::Number;

/// Reads `NAME=FROM..TO:STEP` or `NAME=A,B,C`. Past the limit of columns, the rest are left out.
pub fn parse(text: &str) -> Result<Over, String> {
    let Constant { name, value } = constant(text).map_err(
        |_| "give a constant and its values, as in `budget=300..900:50` or `budget=300,500,900`",
    )?;
    let is_range = value.contains("..") && !value.contains('`');
    let values = if is_range { range(&value)? } else { list(&value)? };
    Ok(Over { name: name.trim().into(), values })
}

/// From one end towards the other, in exact steps.
fn range(text: &str) -> Result<Vec<String>, String> {
    let (ends, step) = text.split_once(':').unwrap_or((text, "1"));
    let (from, to) = ends.split_once("..").ok_or("write a range as `FROM..TO:STEP`")?;
    let from = number(from)?;
    let to = number(to)?;
    let step = number(step)?;
    if step.is_zero() {
        return Err("the step must not be 0".into());
    }
    if step.is_negative() && from < to {
        return Err(format!("steps of {step} never lead from {from} to {to}"));
    }
    let is_rising = from <= to;
    let step = if is_rising { step.abs() } else { -&step.abs() };
    let values = std::iter::successors(Some(from), |value| Some(value + &step));
    let values = values.take_while(|value| if is_rising { *value <= to } else { *value >= to });
    Ok(values.take(limits::COLUMNS + 1).map(|value| value.to_string()).collect())
}

fn number(text: &str) -> Result<Number, String> {
    let text = text.trim();
    Number::parse_fraction(text)
        .ok_or_else(|| format!("`{text}` is not a number; write a range as in `300..900:50`"))
}

/// Splits at the commas outside brackets and backticks.
fn list(text: &str) -> Result<Vec<String>, String> {
    let mut depth = 0;
    let mut is_quoted = false;
    let ends_value = |c: char| {
        is_quoted ^= c == '`';
        if !is_quoted {
            depth += i32::from(c == '(') - i32::from(c == ')');
        }
        c == ',' && depth == 0 && !is_quoted
    };
    let values: Vec<String> = text
        .trim()
        .trim_end_matches(',')
        .split(ends_value)
        .map(|value| value.trim().into())
        .collect();
    if values.iter().any(String::is_empty) {
        return Err("a value between two commas is missing".into());
    }
    // `1,000` would pass for the values 1 and 0.
    let is_group = |value: &&String| {
        value.len() == 3
            && value.starts_with('0')
            && value.bytes().all(|byte| byte.is_ascii_digit())
    };
    match values.iter().find(is_group) {
        Some(group) => {
            Err(format!("a comma separates values, so `{group}` is one; write 1000 or 1_000"))
        }
        None => Ok(values),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(text: &str) -> String {
        parse(text).map_or_else(|error| error, |over| over.values.join(" "))
    }

    #[test]
    fn a_range_is_exact_and_has_its_end() {
        assert_eq!(values("x=0.1..0.3:0.1"), "0.1 0.2 0.3");
        assert_eq!(values("x=-1..1"), "-1 0 1");
        assert_eq!(values("x=10..0:4"), "10 6 2");
        assert_eq!(values("x=10..0:-5"), "10 5 0");
        assert_eq!(values("x=0..1:1/3"), "0 1/3 2/3 1");
        assert_eq!(values("x=5..5:2"), "5");
        assert_eq!(parse("x=0..1e99").unwrap().values.len(), limits::COLUMNS + 1);
    }

    #[test]
    fn a_list_holds_expressions() {
        assert_eq!(values("`a=b`=max(1, 2), 2 * x,`p,q`,"), "max(1, 2) 2 * x `p,q`");
    }

    #[test]
    fn mistakes_are_named() {
        assert_eq!(values("x=1..2:0"), "the step must not be 0");
        assert_eq!(values("x=1..2:-1"), "steps of -1 never lead from 1 to 2");
        assert_eq!(values("x=1,,2"), "a value between two commas is missing");
        assert!(values("x=1..y").starts_with("`y` is not a number"));
        assert!(values("x=1,000,2,000").starts_with("a comma separates values"));
    }
}
