//! From text to a tree, and from text to formatted text.

mod builder;
pub mod canonical;
pub mod characters;
mod eraser;
mod expr;
mod format;
pub mod functions;
mod halves;
mod hints;
mod json;
mod lexer;
pub mod mentions;
mod parser;
mod paths;
pub mod precedence;
mod precheck;
mod recovery;
mod repairs;
mod reparse;
mod shift;
pub mod spelling;
mod spelt;
pub mod token;
mod trail;
pub mod tree;
mod unexpected;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/cgm.rs"
);

pub use eraser::Eraser;
pub use format::format;
pub use halves::parse_in_halves;
pub use hints::SPACED_HEADER;
pub use json::read_json;
pub use lexer::{Lexer, one_line};
pub use parser::parse;
pub use reparse::{Parsed, reparse};
