//! The cells of a table, as a `for` reads them.
//!
//! A block is never turned into text. So a cell takes its meaning from its place, and a name, a
//! node or a diagnostic from a table has the cell itself as its span.

mod cells;
mod gaps;
mod lists;
mod lookups;
mod matches;
mod reading;
mod sources;

pub use gaps::Gaps;
pub use lists::List;
pub use lookups::Lookups;
pub use reading::read;
pub use sources::is_listed;

/// The label on the `row.Column` that has read a cell with a fault.
pub const READ_HERE: &str = "read here";
/// The label on a name whose index is a cell with a fault.
pub const NAMED_HERE: &str = "named here";
