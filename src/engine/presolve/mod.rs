//! What every problem goes through first: propagation, equivalent literals, and independent parts.

mod components;
mod parts;
mod simplify;

pub use components::components;
pub use parts::{Part, Split};
pub use simplify::{Simplified, Traced, simplify, simplify_traced};
