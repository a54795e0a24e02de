//! `for`: a block that is checked once for each row of a table, with the row's cells in it.
//!
//! The block is never turned into text. So a cell takes its meaning from its place, and a name, a
//! node or a diagnostic from a table has the cell itself as its span.

mod cells;
mod errors;
mod gaps;
mod lists;
mod reading;
mod rows;
mod sources;

pub use gaps::{Asked, Gaps};
pub use reading::read;
