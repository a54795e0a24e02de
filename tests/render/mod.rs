//! How results read.

pub mod dimensions;
mod figures;
mod front;
mod names;
mod plan;
mod rows;
pub mod time;
mod titles_and_limits;
mod workbook;
