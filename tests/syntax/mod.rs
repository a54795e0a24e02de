//! The parser and the formatter.

mod format;
mod reparse;
