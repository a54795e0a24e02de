//! Models that are hard to solve rightly. `random` holds the methods to brute force.

mod cases;
mod fronts;
mod regressions;
