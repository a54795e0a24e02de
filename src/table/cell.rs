//! A cell's text with its place, and how texts are compared.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use crate::source::Span;
use crate::syntax::spelling;

/// What one cell holds, or a piece of that.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'t> {
    /// Unquoted and trimmed.
    pub text: &'t str,
    /// That text in the file. It is longer than the text only where quotes are doubled.
    pub span: Span,
}

impl<'t> Cell<'t> {
    /// A piece of the text, trimmed, with its exact span.
    pub fn part(&self, range: Range<usize>) -> Cell<'t> {
        let range = trimmed(self.text, range);
        let span = Span::new(self.span.file, self.offset(range.start)..self.offset(range.end));
        Cell { text: &self.text[range], span }
    }

    /// The text with `\n` for each line break, whichever the file has.
    pub fn with_plain_line_ends(&self) -> Cow<'t, str> {
        if self.text.contains('\r') {
            self.text.replace("\r\n", "\n").replace('\r', "\n").into()
        } else {
            self.text.into()
        }
    }

    /// Where a byte of the text is in the file.
    fn offset(&self, index: usize) -> usize {
        let plain = self.span.start as usize + index;
        if self.span.range().len() == self.text.len() {
            return plain;
        }
        plain + memchr::memchr_iter(b'"', &self.text.as_bytes()[..index]).count()
    }
}

/// Whether a character means nothing at either end of a cell: a space of any width, a byte order
/// mark, a direction mark, or the end-of-file mark of DOS.
pub(super) fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{1A}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}')
}

/// A range of a text without its padding.
pub(super) fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let end = range.start + text[range.clone()].trim_end_matches(is_padding).len();
    let start = end - text[range.start..end].trim_start_matches(is_padding).len();
    start..end
}

/// A text as it is compared: trimmed, in NFC, with plain spaces for no-break ones, and in one case.
pub fn fold(text: &str) -> String {
    let text = text.trim_matches(is_padding);
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    // The way through upper case joins `ß` with `ss`, and the two small sigmas.
    let lower = spelling::normal(text).to_lowercase();
    lower.to_uppercase().chars().flat_map(char::to_lowercase).nfc().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::FileId;

    #[test]
    fn a_part_knows_its_place_among_doubled_quotes() {
        let file = r#"a ""b""; c "#;
        let cell = Cell { text: r#"a "b"; c"#, span: Span::new(FileId::ROOT, 0..10) };
        assert_eq!(&file[cell.part(1..5).span.range()], r#"""b"""#);
        assert_eq!(cell.part(6..8).text, "c");
        assert_eq!(cell.part(6..8).span.range(), 9..10);
    }

    #[test]
    fn folding_ignores_case_padding_and_composition() {
        assert_eq!(fold(" Story Points\t"), "story points");
        assert_eq!(fold("\u{FEFF}GRO\u{308}SSE\u{A0}2\u{200B}"), fold("Größe 2"));
        assert_eq!(fold("ΟΔΟΣ"), fold("οδος"));
        assert_ne!(fold("Große"), fold("Größe"));
    }
}
