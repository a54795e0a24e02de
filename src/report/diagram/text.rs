//! Measures and wraps text without a font, erring on the wide side.

use unicode_width::UnicodeWidthChar;

use super::{Line, Shape, Style};
use crate::report::style::safe;
use crate::words::clipped;

/// The width that a shape's text wraps at.
const WIDTH: f64 = 104.0;
/// The font size of the label on a link.
pub const LABEL_SIZE: f64 = 11.0;

impl Style {
    pub(super) fn size(self) -> f64 {
        if self == Self::Name { 13.0 } else { 11.0 }
    }

    pub(super) fn line_height(self) -> f64 {
        self.size() + 3.0
    }
}

/// The pixels that a text takes at a font size, judged by the usual widths in a sans-serif font.
pub fn width(text: &str, size: f64) -> f64 {
    let em = |c: char| match c {
        'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | '\'' => 0.33,
        'f' | 'r' | 't' | '-' | '(' | ')' => 0.43,
        'a'..='z' if !matches!(c, 'm' | 'w') => 0.62,
        '0'..='9' => 0.64,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.0,
        _ => [0.0, 0.78, 1.2][c.width().unwrap_or(1).min(2)],
    };
    safe(text).chars().map(em).sum::<f64>() * size
}

/// The pixels that lines take, one under another.
pub fn height(lines: &[Line]) -> f64 {
    lines.iter().map(|line| line.style.line_height()).sum()
}

impl Shape {
    /// Its name and details, cut into lines that fit. A text that may be replaced stays on one line.
    pub(super) fn wrapped(&self) -> Vec<Line> {
        let name = Line::new(Style::Name, clipped(&self.label(), 100));
        let mut lines = Vec::new();
        for line in [&name].into_iter().chain(&self.lines) {
            if line.key.is_some() {
                lines.push(line.clone());
            } else {
                let parts = wrap(&line.text, line.style).into_iter();
                lines.extend(parts.map(|text| Line::new(line.style, text)));
            }
        }
        lines
    }
}

/// Greedy line breaking: each line takes words for as long as they fit.
fn wrap(text: &str, style: Style) -> Vec<String> {
    let size = style.size();
    let mut lines = Vec::<String>::new();
    for word in words(text, style) {
        match lines.last_mut() {
            Some(line) if width(line, size) + width(word.trim_end(), size) <= WIDTH => {
                *line += &word
            }
            _ => lines.push(word),
        }
    }
    lines.iter().map(|line| line.trim_end().into()).collect()
}

/// The pieces between which a line may break. A word that is too long is cut anywhere.
fn words(text: &str, style: Style) -> Vec<String> {
    let mut words = Vec::<String>::new();
    let mut last = ' ';
    for c in text.replace('\n', " ").chars() {
        let is_full = |word: &str| width(word, style.size()) > WIDTH && c.width() != Some(0);
        match words.last_mut() {
            Some(word) if !is_full(word) && !starts_word(last, c, style) => word.push(c),
            _ => words.push(c.into()),
        }
        last = c;
    }
    words
}

/// A word starts after a space or a sign, and at a capital inside a name.
fn starts_word(last: char, next: char, style: Style) -> bool {
    let follows_sign = matches!(last, '_' | '.') && next.is_alphabetic();
    let is_hump = style == Style::Name && last.is_lowercase() && next.is_uppercase();
    last == ' ' || follows_sign || is_hump
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_start_after_spaces_and_signs_and_at_a_names_capitals() {
        assert_eq!(
            words("m.BookRoom_now 1.5", Style::Name),
            ["m.", "Book", "Room_", "now ", "1.5"]
        );
        assert_eq!(words("BookRoom", Style::Title), ["BookRoom"]);
    }

    #[test]
    fn a_line_takes_words_while_they_fit() {
        assert_eq!(
            wrap("UseHotelsAndConventionCenters", Style::Name),
            ["UseHotelsAnd", "Convention", "Centers"]
        );
        assert_eq!(wrap(&"m".repeat(12), Style::Detail), ["mmmmmmmmmm", "mm"]);
    }
}
