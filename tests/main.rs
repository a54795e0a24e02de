//! All integration tests, in one program so that they link once.

#[cfg(unix)]
mod action;
mod api;
mod cases;
mod choosing;
mod ci;
mod commands;
mod deciding;
mod diagnostics;
mod diagrams;
mod diffs;
mod docs;
#[cfg(unix)]
mod docs_examples;
mod expectations;
mod exports;
mod files;
mod format;
mod fronts;
mod fuzz;
mod losses;
mod lsp;
mod mends;
mod names;
mod paths;
mod pistar;
mod plans;
mod random;
mod reading;
mod regressions;
mod reimport;
mod reparse;
mod rows;
mod support;
mod table_forms;
mod table_import;
mod tables;
mod uvl;
#[cfg(windows)]
mod windows;
