//! From a model and a scenario to a [`Problem`] that names no solver.

mod bounds;
mod circuit;
mod linear;
mod lowering;
mod milp;
mod polarity;
mod problem;
mod row;

pub use bounds::{Domain, domains};
pub use circuit::{Circuit, tidy};
pub use linear::Linear;
pub use lowering::{Inputs, Lowering};
pub use milp::{Inexpressible, Milp, Refusal};
pub use problem::{Gate, Lit, Lits, Problem, Var};
pub use row::Row;
