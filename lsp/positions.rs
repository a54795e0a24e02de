//! Between byte offsets and the protocol's lines and columns.

use cgm::source::{FileId, Source, Span};
use tower_lsp::lsp_types::{Position, Range};

pub struct Positions<'a> {
    source: &'a Source,
    /// After each character that is not ASCII: its end, and how many more bytes than units the text has up to there.
    surplus: Vec<(u32, u32)>,
}

impl<'a> Positions<'a> {
    /// Columns count UTF-16 units, or bytes.
    pub fn new(source: &'a Source, in_bytes: bool) -> Self {
        let (mut total, mut surplus) = (0, Vec::new());
        if !in_bytes && !source.text.is_ascii() {
            for (at, c) in source.text.char_indices().filter(|(_, c)| !c.is_ascii()) {
                total += (c.len_utf8() - c.len_utf16()) as u32;
                surplus.push(((at + c.len_utf8()) as u32, total));
            }
        }
        Self { source, surplus }
    }

    /// The units before an offset.
    fn units(&self, offset: u32) -> u32 {
        offset
            - self.surplus[..self.surplus.partition_point(|entry| entry.0 <= offset)]
                .last()
                .map_or(0, |entry| entry.1)
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.source.line_of(offset);
        Position::new(line as u32, self.units(offset) - self.units(self.source.line_starts()[line]))
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position past the end of its line or of the file means that end; one inside a character, its start.
    pub fn offset(&self, position: Position) -> u32 {
        let line = self.source.line_range(position.line as usize);
        let units = self.units(line.start as u32).saturating_add(position.character);
        let before = self.surplus.partition_point(|(end, total)| end - total <= units);
        let offset = units.saturating_add(self.surplus[..before].last().map_or(0, |entry| entry.1));
        self.source.text.floor_char_boundary((offset as usize).min(line.end)) as u32
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span { file: FileId::ROOT, start: start.min(end), end: start.max(end) }
    }
}
