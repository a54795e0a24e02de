//! Reads JSON with the care that a model gets: any space is a space, and a stray character is named.

use serde::de::DeserializeOwned;

use super::characters::{QUOTES, is_invisible, look_alike, named};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

/// If the text is not a `T`, `error` gains the place and the reason.
pub fn read_json<T: DeserializeOwned>(text: &str, error: Diagnostic) -> Result<T, Diagnostic> {
    serde_json::from_str(&with_plain_spaces(text)).map_err(|mistake| {
        // The parser counts line feeds alone, and columns in bytes.
        let line: usize =
            text.split_inclusive('\n').take(mistake.line().saturating_sub(1)).map(str::len).sum();
        let at = text.floor_char_boundary(line + mistake.column().saturating_sub(1));
        let Some(c) = text[at..].chars().next().filter(|c| !c.is_ascii() && mistake.is_syntax())
        else {
            let reason = mistake.to_string();
            let reason = reason.rsplit_once(" at line ").map_or(&*reason, |parts| parts.0);
            return error.label(Span::new(FileId::ROOT, at..at), reason);
        };
        let span = Span::new(FileId::ROOT, at..at + c.len_utf8());
        let error = error.label(span, format!("{} is not part of JSON", named(c)));
        match QUOTES.contains(&c).then_some("\"").or(look_alike(c)) {
            Some(meant) => error.fix(format!("write `{meant}`"), span, meant),
            None if is_invisible(c) => error.fix("remove it", span, ""),
            None => error,
        }
    })
}

/// Outside strings, a no-break space and its like become as many spaces as they have bytes.
fn with_plain_spaces(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut in_string = false;
    let mut is_escaped = false;
    for c in text.chars() {
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        if !in_string && !c.is_ascii() && c.is_whitespace() {
            plain.push_str(&" ".repeat(c.len_utf8()));
        } else {
            plain.push(c);
        }
    }
    plain
}
