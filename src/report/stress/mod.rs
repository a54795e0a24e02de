//! The answer to `stress`: as `text`, and as a `field` of the document.

mod field;
mod text;

use crate::number::Number;

/// A value that is off by a share of itself.
fn off(written: &Number, share: &Number) -> Number {
    written + &(written * share)
}
