//! From text to a tree, and from text to formatted text.

mod builder;
pub mod characters;
mod expected;
mod format;
mod hints;
mod json;
mod lexer;
mod parser;
mod recovery;
pub mod spelling;
pub mod token;
pub mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/cgm.rs"
);

pub use format::format;
pub use json::read_json;
pub use lexer::{Lexer, one_line};
pub use parser::parse;
