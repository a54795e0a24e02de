//! A number as people read it.

use cgm::figures::{amount, brief, exact};
use cgm::number::Number;

fn ratio(above: &str, below: &str) -> Number {
    &Number::parse_fraction(above).unwrap() / &Number::parse(below).unwrap()
}

#[test]
fn a_number_is_grouped_and_stays_exact() {
    assert_eq!(amount(&ratio("1234567.0625", "1")), "1,234,567.0625");
    assert_eq!(amount(&ratio("12345678901234567", "1")), "12345678901234567");
    assert_eq!(brief(&ratio("-100000", "1")), "-100,000");
    assert_eq!(exact(&ratio("-1000", "3")), "-1000/3");
}

#[test]
fn only_a_long_number_is_rounded() {
    assert_eq!(brief(&ratio("1", "3")), "1/3");
    assert_eq!(brief(&ratio("-2000000000", "30000001")), "≈-66.6667");
    assert_eq!(brief(&ratio("2000000000000", "30000001")), "≈66,666.7");
    assert_eq!(brief(&ratio("999999999999999999", "1")), "≈1e18");
    assert_eq!(brief(&ratio("1", "3e400")), "≈3.33333e-401");
}
