//! Refuses a text that is not worth parsing, with one error.

use super::builder::too_deep;
use super::lexer::Lexer;
use super::token::{Kind, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::FileId;
use crate::words::grouped;

/// Why the text is not to be parsed, if there is a reason.
pub fn refusal(file: FileId, text: &str) -> Option<Diagnostic> {
    refuse_json(file, text).or_else(|| refuse_huge(file, text))
}

/// One error for a JSON document, in place of one for each of its lines.
fn refuse_json(file: FileId, text: &str) -> Option<Diagnostic> {
    let start: Vec<Token> = Lexer::new(file, text).take(3).collect();
    if !start.iter().map(|token| token.kind).eq([Kind::OpenBrace, Kind::String, Kind::Colon]) {
        return None;
    }
    let error = Diagnostic::at(Code::Unexpected, start[0].span, "this is JSON, not a `.cgm` model");
    Some(error.help("`cgm import` converts a file that piStar saved"))
}

/// Refuses a huge file that is past a limit, before its tree takes any memory.
fn refuse_huge(file: FileId, text: &str) -> Option<Diagnostic> {
    // Every node takes two bytes, so a shorter file is safe to parse.
    if text.len() < 2 * limits::NODES {
        return None;
    }
    let mut nodes = 0;
    let mut braces = 0usize;
    let mut brackets = 0usize;
    let mut prefixes = 0;
    let mut in_refines = false;
    for Token { kind, span } in Lexer::new(file, text) {
        let ends_way =
            in_refines && braces == 1 && matches!(kind, Kind::Semicolon | Kind::OpenBrace);
        nodes += usize::from(kind.declares_element() && brackets == 0 || ends_way);
        prefixes =
            if matches!(kind, Kind::Not | Kind::Minus | Kind::If) { prefixes + 1 } else { 0 };
        match kind {
            Kind::OpenBrace => braces += 1,
            Kind::CloseBrace => braces = braces.saturating_sub(1),
            Kind::OpenParen | Kind::OpenBracket => brackets += 1,
            Kind::CloseParen | Kind::CloseBracket => brackets = brackets.saturating_sub(1),
            Kind::Semicolon => brackets = 0,
            _ if kind.starts_statement() => in_refines = kind == Kind::Refines,
            _ => {}
        }
        // A binary minus may precede a run of unary ones.
        if braces.max(brackets).max(prefixes) > limits::NESTING + 1 {
            return Some(too_deep(span));
        }
        if nodes > limits::NODES {
            let message =
                format!("the model is over the limit of {} nodes", grouped(limits::NODES));
            return Some(Diagnostic::at(Code::ModelTooLarge, span, message));
        }
    }
    None
}
