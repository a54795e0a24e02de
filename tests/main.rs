//! All integration tests, in one program so that they link once. The folders mirror those of `src/`.

mod api;
mod check;
mod cli;
mod diagram;
mod docs;
mod driver;
mod engine;
mod exchange;
mod fuzz;
mod house_rules;
mod lsp;
mod random;
mod render;
mod report;
mod source;
mod support;
mod syntax;
mod table;
mod workbook;
