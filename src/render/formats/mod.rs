//! One file for each format. Users' text stays text in all of them.

pub mod csv;
pub mod diagnostics;
pub mod github;
pub mod html;
pub mod json;
pub mod junit;
pub mod markdown;
pub mod terminal;
pub mod xlsx;
