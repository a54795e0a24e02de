//! How names and strings are written, and what they mean.

use std::borrow::Cow;

use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::UnicodeNormalization;

use super::token::Kind;

/// Whether a character takes no room on the screen, or reorders the text around it.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}'..='\u{2064}' | '\u{FEFF}' | '\u{61C}')
        || is_direction_override(c)
}

pub fn is_direction_override(c: char) -> bool {
    matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The invisible characters of a word, but for the joiners that some scripts spell with.
pub fn invisible_in(word: &str) -> impl Iterator<Item = (usize, char)> {
    word.char_indices().filter(move |&(at, c)| {
        let joins =
            matches!(c, '\u{200C}' | '\u{200D}') && word[..at].ends_with(|b: char| !b.is_ascii());
        is_invisible(c) && !joins
    })
}

/// The name that a token stands for: without backticks, and in NFC.
pub fn name(written: &str) -> Cow<'_, str> {
    let bare = written.trim_matches('`');
    if bare.is_ascii() {
        return bare.into();
    }
    if bare.len() < written.len() {
        return bare.nfc().collect();
    }
    // The lexer has reported these; leaving them out keeps one mistake to one error.
    let mut hidden = invisible_in(bare).peekable();
    let visible = bare.char_indices().filter(|found| hidden.next_if_eq(found).is_none());
    visible.map(|(_, c)| c).nfc().collect()
}

/// Whether a name can be written without backticks.
pub fn is_plain(name: &str) -> bool {
    name.starts_with(|c| c == '_' || is_xid_start(c))
        && name.chars().all(is_xid_continue)
        && invisible_in(name).next().is_none()
        && Kind::spelt(name).is_none()
}

/// A name as it is written in a file.
pub fn written(name: &str) -> Cow<'_, str> {
    if is_plain(name) { name.into() } else { format!("`{name}`").into() }
}

/// The text that a string token stands for.
pub fn string(written: &str) -> String {
    let mut chars = written.chars();
    chars.next();
    chars.next_back();
    let mut text = String::new();
    while let Some(c) = chars.next() {
        match c {
            '\\' => text.extend(chars.next().map(|c| if c == 'n' { '\n' } else { c })),
            _ => text.push(c),
        }
    }
    text
}

/// A text as a string token.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}
