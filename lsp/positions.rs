//! Between byte offsets and the protocol's lines and columns.

use cgm::source::{FileId, Source, Span};
use tower_lsp::lsp_types::{Position, Range};

/// Converts in either direction by binary search, however long a line is.
pub struct Positions<'a> {
    source: &'a Source,
    /// In order of place. Empty if columns count bytes.
    wide: Vec<WideCharacter>,
}

/// A character that takes more bytes than UTF-16 units.
struct WideCharacter {
    /// The offset just after it.
    end: u32,
    /// How many more bytes than units the text has up to there.
    surplus: u32,
}

impl<'a> Positions<'a> {
    /// Columns count UTF-16 units, or bytes.
    pub fn new(source: &'a Source, in_bytes: bool) -> Self {
        let mut wide = Vec::new();
        let mut surplus = 0;
        if !in_bytes && !source.text.is_ascii() {
            for (at, c) in source.text.char_indices().filter(|(_, c)| !c.is_ascii()) {
                surplus += (c.len_utf8() - c.len_utf16()) as u32;
                wide.push(WideCharacter { end: (at + c.len_utf8()) as u32, surplus });
            }
        }
        Self { source, wide }
    }

    /// The surplus of the wide characters that come before some place.
    fn surplus(&self, is_before: impl Fn(&WideCharacter) -> bool) -> u32 {
        let before = &self.wide[..self.wide.partition_point(is_before)];
        before.last().map_or(0, |wide| wide.surplus)
    }

    /// The units before an offset.
    fn units(&self, offset: u32) -> u32 {
        offset - self.surplus(|wide| wide.end <= offset)
    }

    /// The line and column of an offset, both from 0.
    pub fn position(&self, offset: u32) -> Position {
        let line = self.source.line_of(offset);
        Position::new(line as u32, self.units(offset) - self.units(self.source.line_starts()[line]))
    }

    /// The span must be in this file.
    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position past the end of its line or of the file means that end; one inside a character, its start.
    pub fn offset(&self, position: Position) -> u32 {
        let line = self.source.line_range(position.line as usize);
        let units = self.units(line.start as u32).saturating_add(position.character);
        let offset = units.saturating_add(self.surplus(|wide| wide.end - wide.surplus <= units));
        self.source.text.floor_char_boundary((offset as usize).min(line.end)) as u32
    }

    /// A span of the document's own file, even if the range runs backwards.
    pub fn span(&self, range: Range) -> Span {
        let start = self.offset(range.start);
        let end = self.offset(range.end);
        Span { file: FileId::ROOT, start: start.min(end), end: start.max(end) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_units_or_bytes() {
        let source = Source::new("m.cgm", None, "é\n🎉x\n");
        let in_units = Positions::new(&source, false);
        assert_eq!(in_units.position(7), Position::new(1, 2));
        assert_eq!(in_units.offset(Position::new(1, 2)), 7);
        assert_eq!(Positions::new(&source, true).position(7), Position::new(1, 4));
    }

    #[test]
    fn a_position_that_is_not_in_the_text_goes_back_to_one_that_is() {
        let source = Source::new("m.cgm", None, "é\n🎉x\n");
        let positions = Positions::new(&source, false);
        assert_eq!(positions.offset(Position::new(1, 1)), 3);
        assert_eq!(positions.offset(Position::new(0, 9)), 2);
        assert_eq!(positions.offset(Position::new(9, 0)), 9);
    }
}
