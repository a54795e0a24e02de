//! `for`: a block that is checked once for each row of a table, with the row's cells in it.
//!
//! The block is never turned into text. So a cell takes its meaning from its place, and a name, a
//! node or a diagnostic from a table has the cell itself as its span.

mod cells;
mod errors;
mod gaps;
mod lists;
mod matches;
mod reading;
mod rows;
mod sources;

pub use gaps::Gaps;
pub use reading::read;

/// The label on the `row.Column` that has read a cell with a fault.
pub const READ_HERE: &str = "read here";
