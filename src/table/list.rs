//! A cell that lists several names.

use super::cell::{Cell, is_padding};

/// What parts the names.
const SEPARATORS: [char; 4] = [',', ';', '\n', '\r'];
/// The opening and closing marks that keep a name with a separator in one piece.
const QUOTES: [[char; 2]; 4] = [['"', '"'], ['`', '`'], ['“', '”'], ['„', '“']];

impl<'t> Cell<'t> {
    /// Whether it could be a list of several names.
    pub fn has_separator(&self) -> bool {
        self.text.contains(SEPARATORS)
    }

    /// The names that it lists, each with any quotes that it has. None is empty.
    pub fn pieces(self) -> impl Iterator<Item = Cell<'t>> {
        let mut start = 0;
        let pieces = std::iter::from_fn(move || {
            let rest = self.text.get(start..)?;
            let length = quoted_length(rest).or_else(|| rest.find(SEPARATORS));
            let range = start..start + length.unwrap_or(rest.len());
            start = range.end + 1;
            Some(self.part(range))
        });
        pieces.filter(|piece| !piece.text.is_empty())
    }

    /// What stands between its quotes, if it has quotes around something.
    pub fn unquoted(self) -> Cell<'t> {
        let inside = QUOTES.iter().find_map(|&[open, close]| {
            let text = self.text.strip_prefix(open)?.strip_suffix(close)?;
            Some(self.part(open.len_utf8()..open.len_utf8() + text.len()))
        });
        inside.filter(|inside| !inside.text.is_empty()).unwrap_or(self)
    }
}

/// The bytes up to the next separator, if all that comes before it is one name in quotes.
fn quoted_length(list: &str) -> Option<usize> {
    let is_space = |c| is_padding(c) && !SEPARATORS.contains(&c);
    let name = list.trim_start_matches(is_space);
    let [open, close] = QUOTES.into_iter().find(|[open, _]| name.starts_with(*open))?;
    let inside = &name[open.len_utf8()..];
    let end = inside.find([open, close]).filter(|&end| inside[end..].starts_with(close))?;
    let rest = inside[end + close.len_utf8()..].trim_start_matches(is_space);
    (rest.is_empty() || rest.starts_with(SEPARATORS)).then(|| list.len() - rest.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::{FileId, Span};

    fn names(text: &str) -> Vec<&str> {
        let cell = Cell { text, span: Span::new(FileId::ROOT, 0..text.len()) };
        cell.pieces().map(|piece| piece.unquoted().text).collect()
    }

    #[test]
    fn quotes_keep_a_name_whole() {
        assert_eq!(names("\"Login, SSO\",Search"), ["Login, SSO", "Search"]);
        assert_eq!(names("A; “B; C” \n `D, E`,, „F, G“"), ["A", "B; C", "D, E", "F, G"]);
    }

    #[test]
    fn a_quote_within_a_name_is_part_of_it() {
        assert_eq!(names("24\" screen, 27\" screen"), ["24\" screen", "27\" screen"]);
        assert_eq!(names("\"Pro\" plan, \"Open"), ["\"Pro\" plan", "\"Open"]);
    }
}
