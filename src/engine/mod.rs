//! Solves a [`Problem`](crate::lower::Problem): presolve splits it into parts, and each part goes to
//! the methods in `strategy.rs`, in order, until one has a proof.
//!
//! The choice rests on structure alone, and effort is counted in steps, so the same problem gets the
//! same answer on every run.

mod agenda;
mod backends;
mod bounds;
mod budget;
mod elimination;
mod front;
mod improve;
mod labelling;
mod lagrangian;
mod maxsat;
mod oracle;
mod presolve;
mod prices;
mod probing;
mod query;
mod solver;
pub mod strategy;
mod sweep;
#[cfg(test)]
mod testing;
mod trace;
mod verdict;
mod wishes;

pub use agenda::Attempt;
pub use backends::versions;
pub use budget::{Budget, Progress, Standing};
pub use elimination::Price;
pub use front::{Front, Point, Size, spread};
pub use oracle::Oracle;
pub use presolve::{Simplified, Traced, simplify, simplify_traced};
pub use prices::Alternatives;
pub use probing::{Probe, Prober};
pub use query::Query;
pub use solver::{Effort, Engine, Method, Odometer, Solver};
pub use trace::{Entry, Trace};
pub use verdict::{Open, Proof, Solution, Stop, Ties, Values, Verdict, Why};
pub use wishes::{Wishes, relative_gap};
