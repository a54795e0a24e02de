//! Trade-off fronts.

mod spread;

pub use spread::spread;
