//! Measures and wraps text without a font, erring on the wide side.

use unicode_width::UnicodeWidthChar;

use super::{Line, Style};
use crate::syntax::characters::safe;
use crate::words;

/// A word that is wider than this is cut anywhere.
const WIDEST_WORD: f64 = 300.0;
/// The font size of the label on a link or a tag.
pub const LABEL_SIZE: f64 = 11.0;
/// What stands between two details on one line.
const JOINT: &str = " · ";
/// The room that a value which changes with the realization may grow into.
const GROWTH: f64 = 14.0;

impl Style {
    /// As in the style sheet.
    pub(super) fn size(self) -> f64 {
        match self {
            Self::Name => 14.0,
            Self::Title => 12.0,
            Self::Detail | Self::Score => 11.0,
        }
    }

    pub(super) fn line_height(self) -> f64 {
        self.size() + 3.0
    }

    /// The pixels that a text takes in this style.
    pub(super) fn width(self, text: &str) -> f64 {
        let boldness = if matches!(self, Self::Name | Self::Score) { 1.12 } else { 1.0 };
        width(text, self.size() * boldness)
    }
}

impl Line {
    /// The width to keep for it.
    pub(super) fn room(&self) -> f64 {
        self.style.width(&self.text) + if self.key.is_some() { GROWTH } else { 0.0 }
    }
}

/// The pixels that a text takes at a font size, judged by the usual widths in a sans-serif font.
pub fn width(text: &str, size: f64) -> f64 {
    let em = |c: char| match c {
        'i' | 'j' | 'l' | 'I' | ' ' | '\u{A0}' | '.' | ',' | ':' | '·' | '\'' => 0.32,
        'f' | 'r' | 't' | '-' | '(' | ')' => 0.41,
        'c' | 's' | 'z' => 0.55,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.98,
        'a'..='z' => 0.62,
        '0'..='9' => 0.64,
        _ => [0.0, 0.76, 1.2][c.width().unwrap_or(1).min(2)],
    };
    safe(text).chars().map(em).sum::<f64>() * size
}

/// The pixels that lines take, one under another.
pub fn height(lines: &[Line]) -> f64 {
    lines.iter().map(|line| line.style.line_height()).sum()
}

/// Lines cut to a width. Short details share a line, and a text that may be replaced keeps its own.
pub fn wrapped<'a>(lines: impl Iterator<Item = &'a Line>, most: f64) -> Vec<Line> {
    let is_detail =
        |line: &Line| line.style == Style::Detail && line.key.is_none() && !line.is_from_right;
    let mut all = Vec::<Line>::new();
    for line in lines {
        match all.last_mut().filter(|last| is_detail(last) && is_detail(line)) {
            Some(last) if last.room() + Style::Detail.width(JOINT) + line.room() <= most => {
                last.text += &format!("{JOINT}{}", line.text)
            }
            _ if line.key.is_some() => all.push(line.clone()),
            _ => all.extend(wrap(&line.text, line.style, most)),
        }
    }
    all
}

/// A text in lines of at most so many pixels.
pub fn wrap(text: &str, style: Style, most: f64) -> Vec<Line> {
    let words = words(text, style);
    let lines = words::wrapped(&words, |line| style.width(line.concat().trim_end()) <= most);
    let is_from_right = words::runs_from_right(text);
    let line =
        |words: &&[String]| Line { is_from_right, ..Line::new(style, words.concat().trim_end()) };
    lines.iter().map(line).collect()
}

/// The pieces between which a line may break.
fn words(text: &str, style: Style) -> Vec<String> {
    let has_humps = style == Style::Name && !text.contains(' ');
    let mut words = Vec::<String>::new();
    let mut last = ' ';
    let mut rest = text.chars().map(|c| if c == '\n' { ' ' } else { c }).peekable();
    while let Some(c) = rest.next() {
        let is_full = |word: &str| word.len() > 16 && style.width(word) > WIDEST_WORD;
        let ends_capitals = last.is_uppercase() && rest.peek().is_some_and(|c| c.is_lowercase());
        let is_hump = has_humps && c.is_uppercase() && (last.is_lowercase() || ends_capitals);
        match words.last_mut() {
            Some(word)
                if c.width() == Some(0) || !(is_full(word) || is_hump || breaks(last, c)) =>
            {
                word.push(c)
            }
            _ => words.push(c.into()),
        }
        last = c;
    }
    words
}

/// A line may break after a space, between the parts of a name, and between ideographs.
fn breaks(last: char, next: char) -> bool {
    let follows_sign = matches!(last, '_' | '.' | '/') && next.is_alphabetic();
    let are_ideographs = [last, next].iter().all(|c| c.is_alphabetic() && c.width() == Some(2));
    last == ' ' || follows_sign || are_ideographs
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(lines: Vec<Line>) -> Vec<String> {
        lines.into_iter().map(|line| line.text).collect()
    }

    #[test]
    fn words_start_after_spaces_and_signs_and_at_a_names_capitals() {
        assert_eq!(words("m.BookRoom_now", Style::Name), ["m.", "Book", "Room_", "now"]);
        assert_eq!(words("FindARoom", Style::Name), ["Find", "A", "Room"]);
        assert_eq!(words("Use PostgreSQL 1.5", Style::Name), ["Use ", "PostgreSQL ", "1.5"]);
        assert_eq!(words("会議室", Style::Title), ["会", "議", "室"]);
    }

    #[test]
    fn a_long_word_stays_whole() {
        let lines = wrap("Sign an Auftragsverarbeitungsvertrag now", Style::Title, 100.0);
        assert_eq!(texts(lines), ["Sign an", "Auftragsverarbeitungsvertrag", "now"]);
        assert_eq!(wrap(&"m".repeat(40), Style::Detail, 100.0).len(), 2);
    }

    #[test]
    fn short_details_share_a_line() {
        let details = ["cost 5", "days 2", "value 10"].map(|text| Line::new(Style::Detail, text));
        assert_eq!(texts(wrapped(details.iter(), 100.0)), ["cost 5 · days 2", "value 10"]);
    }
}
