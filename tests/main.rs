//! All integration tests, in one program so that they link once.

mod cases;
mod commands;
mod diagnostics;
mod diagrams;
mod docs;
mod files;
mod format;
mod fuzz;
mod lsp;
mod pistar;
mod random;
mod support;
