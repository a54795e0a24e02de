//! Characters that look like others, or like nothing.

use std::borrow::Cow;

/// The quotation marks that word processors and other languages put in place of `"`.
pub const QUOTES: [char; 9] = ['“', '”', '„', '«', '»', '‘', '’', '‚', '\''];

/// Whether a character takes no room on the screen, or reorders the text around it.
pub fn is_invisible(c: char) -> bool {
    let is_filler = matches!(c, '\u{115F}' | '\u{1160}' | '\u{3164}' | '\u{FFA0}');
    let is_format = matches!(c, '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{2060}'..='\u{206F}' | '\u{FEFF}');
    is_filler || is_format || shapes_previous(c) || is_direction_override(c)
}

/// Joiners, variation selectors and tags, with which some scripts and emoji are spelt.
fn shapes_previous(c: char) -> bool {
    matches!(c, '\u{34F}' | '\u{17B4}' | '\u{17B5}' | '\u{180B}'..='\u{180F}' | '\u{200C}' | '\u{200D}' | '\u{FE00}'..='\u{FE0F}' | '\u{E0000}'..='\u{E0FFF}')
}

/// Whether a character makes the text after it run the other way.
pub fn is_direction_override(c: char) -> bool {
    matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Whether a character would act on a terminal instead of showing, or is not allowed in XML.
pub fn is_unsafe(c: char) -> bool {
    c.is_control() || is_direction_override(c) || matches!(c, '\u{FFFE}' | '\u{FFFF}')
}

/// Whether a text is plainly safe. With no early exit, this looks at many bytes at once.
pub fn is_printable_ascii(text: &str) -> bool {
    text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'))
}

/// The text with its unsafe characters spelt out.
pub fn safe(text: &str) -> Cow<'_, str> {
    if is_printable_ascii(text) || !text.contains(is_unsafe) {
        return text.into();
    }
    let spelt = |c: char| if is_unsafe(c) { c.escape_default().to_string() } else { c.into() };
    text.chars().map(spelt).collect()
}

/// Whether some editors would break the line here, as the language does not.
pub fn is_false_line_end(c: char) -> bool {
    matches!(c, '\u{B}' | '\u{C}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The invisible characters of a word, but for those that its script spells with.
pub fn invisible_in(word: &str) -> impl Iterator<Item = (usize, char)> {
    word.char_indices().filter(move |&(at, c)| {
        is_invisible(c) && !(shapes_previous(c) && word[..at].ends_with(|b: char| !b.is_ascii()))
    })
}

/// The token that was probably meant.
pub fn look_alike(c: char) -> Option<&'static str> {
    Some(match c {
        '−' | '‐'..='—' | '－' => "-",
        '×' | '∗' => "*",
        '÷' => "/",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '∧' => "and",
        '∨' => "or",
        '¬' => "not",
        '→' | '⇒' => "implies",
        '↔' | '⇔' => "iff",
        '；' | '\u{37E}' => ";",
        '，' => ",",
        '：' => ":",
        '（' => "(",
        '）' => ")",
        _ => return None,
    })
}

/// A character's code point and Unicode name, as in "U+00D7 MULTIPLICATION SIGN".
pub fn named(c: char) -> String {
    let name =
        unicode_names2::name(c).map_or("(a control character)".into(), |name| name.to_string());
    format!("U+{:04X} {name}", u32::from(c))
}
