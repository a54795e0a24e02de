//! The rows that the `csv` crate reads, with the place of each cell.

use std::borrow::Cow;
use std::io::Cursor;
use std::ops::Range;

use csv::{Reader, ReaderBuilder, StringRecord};

use super::cell::{Cell, is_padding, trimmed};
use super::quotes;
use crate::source::{FileId, Span};

/// Reads one row after another, into the same buffers.
pub struct Rows<'s> {
    reader: Reader<Cursor<Cow<'s, [u8]>>>,
    /// Where in the file the reader's bytes start.
    start: usize,
    delimiter: u8,
    row: Row<'s>,
}

/// One row of a file.
pub struct Row<'s> {
    text: &'s str,
    record: StringRecord,
    places: Vec<Place>,
    /// Without its line end.
    pub span: Span,
    /// As a spreadsheet numbers it.
    pub number: usize,
    /// The first quote in it that takes in more than its own cell.
    pub runaway: Option<Runaway>,
}

/// An opening quote that never closes, or that closes in the middle of another cell.
#[derive(Clone, Copy)]
pub struct Runaway {
    pub open: Span,
    pub close: Option<Span>,
}

/// Where a cell is written, inside its quotes if it has them.
struct Place {
    range: Range<usize>,
    is_quoted: bool,
}

impl<'s> Rows<'s> {
    /// The rows of a file's text, from an offset on.
    pub fn new(file: FileId, text: &'s str, start: usize, delimiter: u8) -> Self {
        // The reader would skip a byte order mark without saying so.
        let start = text.len() - text[start..].trim_start_matches('\u{FEFF}').len();
        let bytes = quotes::without_leading_spaces(&text[start..], delimiter);
        let reader = ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .from_reader(Cursor::new(bytes));
        let row = Row {
            text,
            record: StringRecord::new(),
            places: Vec::new(),
            span: Span::new(file, start..start),
            number: 0,
            runaway: None,
        };
        Self { reader, start, delimiter, row }
    }

    /// The next row that is not empty.
    pub fn advance(&mut self) -> Option<&Row<'s>> {
        // Whole characters in memory, in rows of any width, give the reader no cause to fail.
        while self.reader.read_record(&mut self.row.record).ok()? {
            self.pass_line_ends();
            self.place_cells();
            if self.row.runaway.is_some() || !self.row.is_blank() {
                return Some(&self.row);
            }
        }
        None
    }

    /// Moves to the start of the row just read, and counts the empty lines that the reader skipped.
    fn pass_line_ends(&mut self) {
        let row = &mut self.row;
        let rest = &row.text[row.span.end as usize..];
        let gap = &rest[..rest.len() - rest.trim_start_matches(['\r', '\n']).len()];
        let pairs = gap.as_bytes().windows(2).filter(|pair| pair == b"\r\n").count();
        row.number = row.number.max(1) + gap.len() - pairs;
        row.span.start = row.span.end + gap.len() as u32;
    }

    /// Finds the cells of the row just read in the file, since the reader gives only their texts.
    fn place_cells(&mut self) {
        let bytes: &[u8] = self.reader.get_ref().get_ref();
        let row = &mut self.row;
        let file = row.span.file;
        let in_file = |range: Range<usize>| self.start + range.start..self.start + range.end;
        let quote_at = |at: usize| Span::new(file, in_file(at..at + 1));
        row.places.clear();
        row.runaway = None;
        let mut at = row.span.start as usize - self.start;
        for field in &row.record {
            let mut end = at + field.len();
            let mut place = Place { range: in_file(at..end), is_quoted: false };
            if bytes.get(at) == Some(&b'"') {
                let close = quotes::closing(bytes, at);
                end = close.map_or(bytes.len(), |at| quotes::cell_end(bytes, at, self.delimiter));
                place =
                    Place::of_quoted(row.text, in_file(at..end), close.map(|at| self.start + at));
                let takes_in_more = |close: usize| {
                    bytes[at..close].iter().any(|&byte| quotes::ends_cell(byte, self.delimiter))
                };
                if !place.is_quoted && close.is_none_or(takes_in_more) {
                    let runaway = Runaway { open: quote_at(at), close: close.map(quote_at) };
                    row.runaway.get_or_insert(runaway);
                }
            }
            row.places.push(place);
            row.span.end = (self.start + end) as u32;
            at = end + 1;
        }
    }
}

impl Place {
    /// The place of a cell that starts with a quote. In `"Quick" checkout`, the quotes are text.
    fn of_quoted(text: &str, whole: Range<usize>, close: Option<usize>) -> Self {
        match close {
            Some(close) if text[close + 1..whole.end].chars().all(is_padding) => {
                let open = trimmed(text, whole).start;
                Self { range: open + 1..close, is_quoted: true }
            }
            _ => Self { range: whole, is_quoted: false },
        }
    }
}

impl Row<'_> {
    /// How many cells are written, empty ones too.
    pub fn width(&self) -> usize {
        self.places.len()
    }

    /// The cell at a position from 0. Past the row's end, it is empty.
    pub fn cell(&self, index: usize) -> Cell<'_> {
        let Some(place) = self.places.get(index) else {
            return Cell { text: "", span: self.span.after() };
        };
        let range = trimmed(self.text, place.range.clone());
        let text = if place.is_quoted {
            self.record[index].trim_matches(is_padding)
        } else {
            &self.text[range.clone()]
        };
        without_formula(Cell { text, span: Span::new(self.span.file, range) })
    }

    /// The cells that are written, from the left.
    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.width()).map(|index| self.cell(index))
    }

    /// Whether it is empty, or the fence around a table that was copied from a chat or a README.
    fn is_blank(&self) -> bool {
        let is_fence =
            self.width() == 1 && matches!(self.cell(0).text, "```" | "```csv" | "```tsv");
        is_fence || self.cells().all(|cell| cell.text.is_empty())
    }

    /// Whether some delimiter looks like part of a text or a number, as in `one, two` and `1,5`.
    pub fn may_have_split_a_cell(&self) -> bool {
        self.places.windows(2).any(|pair| {
            let left = &self.text[pair[0].range.clone()];
            let right = &self.text[pair[1].range.clone()];
            let is_digit = |c: char| c.is_ascii_digit();
            let is_in_number = left.ends_with(is_digit)
                && self.text[pair[0].range.end..].starts_with(',')
                && right.starts_with(is_digit);
            let is_in_text = right.starts_with(' ') && !right.trim().is_empty();
            !pair[0].is_quoted && !pair[1].is_quoted && (is_in_number || is_in_text)
        })
    }
}

/// The `007` of `="007"`, which is how exports keep Excel from changing a value.
fn without_formula(cell: Cell) -> Cell {
    match cell.text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) if !inner.contains('"') => cell.part(2..2 + inner.len()),
        _ => cell,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each row as its number, and each cell as `text@written`.
    fn read(text: &str) -> Vec<String> {
        let shown = |cell: Cell| format!("{}@{}", cell.text, &text[cell.span.range()]);
        let mut rows = Rows::new(FileId::ROOT, text, 0, b',');
        let mut lines = Vec::new();
        while let Some(row) = rows.advance() {
            let cells: Vec<String> = row.cells().map(shown).collect();
            lines.push(format!("{} {}", row.number, cells.join("|")));
        }
        lines
    }

    #[test]
    fn rows_are_numbered_as_in_a_spreadsheet() {
        let rows = read("\u{FEFF}\na\r\n\r\n , \r\"b\nc\"\nd,");
        assert_eq!(rows, ["2 a@a", "5 b\nc@b\nc", "6 d@d|@"]);
    }

    #[test]
    fn a_span_leaves_out_quotes_and_padding() {
        let rows = read("\u{A0}é , \" x, \"\"y\"\" \" ,\"Quick\" pay,=\"007\",\"\"");
        assert_eq!(rows, [r#"1 é@é|x, "y"@x, ""y""|"Quick" pay@"Quick" pay|007@007|@"#]);
    }
}
