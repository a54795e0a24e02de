//! The checker: its diagnostics, their fixes, paths and tables.

mod diagnostics;
mod fixes;
mod paths;
mod tables;
