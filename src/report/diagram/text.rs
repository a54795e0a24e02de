//! Measures and wraps text without a font, erring on the wide side.

use unicode_width::UnicodeWidthChar;

use super::{Line, Shape, Style};
use crate::report::style::safe;
use crate::words::clipped;

/// The width that a shape's text wraps at.
const WIDTH: f64 = 104.0;

impl Style {
    pub(super) fn size(self) -> f64 {
        if self == Self::Name { 13.0 } else { 11.0 }
    }

    pub(super) fn line_height(self) -> f64 {
        self.size() + 3.0
    }
}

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

impl Shape {
    /// Its name and details, cut into lines that fit.
    pub(super) fn wrapped(&self) -> Vec<Line> {
        let name = Line::new(Style::Name, clipped(&self.label(), 100));
        let lines = [&name].into_iter().chain(&self.lines).flat_map(|line| match line.key {
            Some(_) => vec![line.clone()],
            None => wrap(&line.text, line.style)
                .into_iter()
                .map(|text| Line::new(line.style, text))
                .collect(),
        });
        lines.collect()
    }
}

/// Breaks after spaces and signs and before a name's capitals, or anywhere in a word that is too long.
fn wrap(text: &str, style: Style) -> Vec<String> {
    let size = style.size();
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in text.replace('\n', " ").chars() {
        let is_full =
            words.last().is_some_and(|word| width(word, size) > WIDTH && c.width() != Some(0));
        match words.last_mut() {
            Some(word)
                if !(is_full
                    || last == ' '
                    || matches!(last, '_' | '.') && c.is_alphabetic()
                    || style == Style::Name && c.is_uppercase() && last.is_lowercase()) =>
            {
                word.push(c)
            }
            _ => words.push(c.into()),
        }
        last = c;
    }
    let mut lines = Vec::<String>::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if width(line, size) + width(word.trim_end(), size) <= WIDTH => {
                *line += &word
            }
            _ => lines.push(word),
        }
    }
    lines.iter().map(|line| line.trim_end().into()).collect()
}
