//! From text to a tree, and from text to formatted text.

mod builder;
mod expected;
mod format;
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
pub use lexer::{Lexer, one_line};
pub use parser::parse;
