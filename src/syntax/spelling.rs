//! How names and strings are written, and what they mean.

use std::borrow::Cow;

use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::UnicodeNormalization;

use super::characters::invisible_in;
use super::token::Kind;

/// A name as it is compared: in NFC, and with plain spaces for no-break ones.
pub fn normal(name: &str) -> String {
    name.nfc()
        .map(|c| if matches!(c, '\u{A0}' | '\u{2007}' | '\u{202F}') { ' ' } else { c })
        .collect()
}

/// The name that a token stands for: [`normal`], and without backticks.
pub fn name(written: &str) -> Cow<'_, str> {
    let bare = written.trim_matches('`');
    if bare.is_ascii() {
        return bare.into();
    }
    if bare.len() < written.len() {
        return normal(bare).into();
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

/// An index as it can be typed: a word or a whole number as it is, and any other text as a string.
pub fn index(text: &str) -> Cow<'_, str> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_digits = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = text == "0" || is_digits && !digits.starts_with('0');
    if is_number || is_plain(text) { text.into() } else { quoted(text).into() }
}

/// A name with indices, as it is shown and compared: `late["PRD-1", 3]`.
pub fn indexed<'t>(base: &str, indices: impl IntoIterator<Item = &'t str>) -> String {
    let mut name = String::with_capacity(base.len() + 24);
    name += base;
    for (position, text) in indices.into_iter().enumerate() {
        name += if position == 0 { "[" } else { ", " };
        name += &index(text);
    }
    name + "]"
}

/// The texts of some indices that were typed outside a file, where a string needs no quotes
/// unless it has a comma. The brackets are not part of `list`.
pub fn indices_in(list: &str) -> Vec<String> {
    let mut is_in_string = false;
    let mut is_escaped = false;
    let ends_index = |c| {
        is_in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        c == ',' && !is_in_string
    };
    let text = |typed: &str| match typed.trim() {
        typed if typed.starts_with('"') => string(typed).trim().to_owned(),
        typed => typed.trim_matches('`').to_owned(),
    };
    list.split(ends_index).map(text).collect()
}

/// A name or a formula without its backticks, for people to read. Those in its strings stay.
pub fn unquoted(code: &str) -> String {
    let mut plain = String::new();
    let mut is_in_name = false;
    let mut is_in_string = false;
    let mut chars = code.chars();
    while let Some(c) = chars.next() {
        match c {
            '`' if !is_in_string => is_in_name = !is_in_name,
            '\\' if is_in_string => plain.extend([c].into_iter().chain(chars.next())),
            _ => {
                is_in_string ^= c == '"' && !is_in_name;
                plain.push(c);
            }
        }
    }
    plain
}

/// Where a sign first stands outside backticks.
pub fn find_unquoted(text: &str, sign: char) -> Option<usize> {
    let mut is_quoted = false;
    text.find(|c| {
        is_quoted ^= c == '`';
        c == sign && !is_quoted
    })
}

/// A cell's text in a message: as it is, or as a string if a reader could else miss something in it.
pub fn cell(text: &str) -> Cow<'_, str> {
    let is_plain = !text.contains(['`', '"', '\n']) && !text.contains("  ");
    if is_plain { text.into() } else { quoted(text).into() }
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

/// The text that a string or a name stands for.
pub fn string_or_name(written: &str) -> Cow<'_, str> {
    match written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inside) if !inside.contains('\\') => inside.into(),
        _ if written.starts_with('"') => string(written).into(),
        _ => name(written),
    }
}

/// A text as a string token.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}
