//! The questions beyond `solve`, and that every shell answers alike.

mod answers;
mod compare_and_stress;
mod diff;
mod diff_losses;
mod expectations;
#[cfg(feature = "highs")]
mod gaps;
mod shells;
