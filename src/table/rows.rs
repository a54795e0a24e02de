//! The rows of a table, with the place of each cell. `csv-core` reads the cells that are quoted.

use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::cell::{Cell, is_padding, trimmed};
use crate::source::{FileId, Span};

/// Reads one row after another, into the same buffers.
pub struct Rows<'s> {
    reader: Reader,
    /// Where in the file the next cell starts.
    at: usize,
    delimiter: u8,
    /// What the reader makes of a cell. It grows to fit the longest.
    scratch: Vec<u8>,
    row: WrittenRow<'s>,
}

/// One row of a file.
pub struct WrittenRow<'s> {
    text: &'s str,
    /// The texts of the quoted cells, end to end.
    unquoted: String,
    places: Vec<CellPlace>,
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
struct CellPlace {
    range: Range<usize>,
    /// For a quoted cell, its text among the row's unquoted ones.
    unquoted: Option<Range<usize>>,
}

impl<'s> Rows<'s> {
    /// The rows of a file's text, from an offset on.
    pub fn new(file: FileId, text: &'s str, start: usize, delimiter: u8) -> Self {
        // A further byte order mark is no part of the first cell.
        let at = text.len() - text[start..].trim_start_matches('\u{FEFF}').len();
        let span = Span::new(file, at..at);
        let row = WrittenRow {
            text,
            unquoted: String::new(),
            places: Vec::new(),
            span,
            number: 0,
            runaway: None,
        };
        let reader = ReaderBuilder::new().delimiter(delimiter).build();
        Self { reader, at, delimiter, scratch: vec![0; 256], row }
    }

    /// The next row that is not empty.
    pub fn advance(&mut self) -> Option<&WrittenRow<'s>> {
        loop {
            self.start_row()?;
            while self.read_cell() {}
            if self.row.runaway.is_some() || !self.row.is_blank() {
                return Some(&self.row);
            }
        }
    }

    /// Passes the line ends before the next row, and counts them. `None` at the end of the file.
    fn start_row(&mut self) -> Option<()> {
        let row = &mut self.row;
        let rest = &row.text[row.span.end as usize..];
        let gap = &rest[..rest.find(|c| c != '\r' && c != '\n')?];
        row.number = row.number.max(1) + gap.len() - gap.matches("\r\n").count();
        self.at = row.span.end as usize + gap.len();
        row.span.start = self.at as u32;
        row.places.clear();
        row.unquoted.clear();
        row.runaway = None;
        Some(())
    }

    /// Adds the next cell to the row, and tells whether another follows it.
    fn read_cell(&mut self) -> bool {
        let bytes = self.row.text.as_bytes();
        let start = self.quote_after_spaces().unwrap_or(self.at);
        let end = if bytes.get(start) == Some(&b'"') {
            self.read_quoted(start)
        } else {
            // The reader takes a byte at a time, which a cell without quotes does not need.
            let length = memchr::memchr3(self.delimiter, b'\n', b'\r', &bytes[start..]);
            let end = length.map_or(bytes.len(), |length| start + length);
            self.row.places.push(CellPlace { range: start..end, unquoted: None });
            end
        };
        self.row.span.end = end as u32;
        self.at = end + 1;
        bytes.get(end) == Some(&self.delimiter)
    }

    /// Adds a cell that starts with a quote, and gives its end.
    fn read_quoted(&mut self, start: usize) -> usize {
        let bytes = self.row.text.as_bytes();
        let mut end = start;
        let mut written = 0;
        loop {
            let (result, read, more) =
                self.reader.read_field(&bytes[end..], &mut self.scratch[written..]);
            end += read;
            written += more;
            match result {
                ReadFieldResult::OutputFull => self.scratch.resize(2 * written, 0),
                ReadFieldResult::Field { .. } if read > 0 => {
                    // The reader has passed the delimiter or the line end.
                    end -= 1;
                    break;
                }
                _ => break,
            }
        }
        let mut place = CellPlace { range: start..end, unquoted: None };
        self.unquote(&mut place, written);
        self.row.places.push(place);
        end
    }

    /// CSV knows a quote only at the very start of a cell, and people type `a, "b, c"`.
    fn quote_after_spaces(&self) -> Option<usize> {
        let text = self.row.text;
        let past_spaces = |from: usize| {
            text.len()
                - text[from..].trim_start_matches(|c| is_padding(c) && !self.ends_cell(c)).len()
        };
        let open =
            Some(past_spaces(self.at)).filter(|&it| it > self.at && text[it..].starts_with('"'))?;
        let next = text[past_spaces(closing(text, open)? + 1)..].chars().next();
        next.is_none_or(|c| self.ends_cell(c)).then_some(open)
    }

    /// Takes the quotes off a cell that starts with one. In `"Quick" checkout`, they are text.
    fn unquote(&mut self, place: &mut CellPlace, written: usize) {
        let Range { start, end } = place.range;
        let text = self.row.text;
        match closing(&text[..end], start) {
            Some(close) if text[close + 1..end].chars().all(is_padding) => {
                let from = self.row.unquoted.len();
                self.row.unquoted += &String::from_utf8_lossy(&self.scratch[..written]);
                *place = CellPlace {
                    range: start + 1..close,
                    unquoted: Some(from..self.row.unquoted.len()),
                };
            }
            Some(close) if !text[start..close].contains(|c| self.ends_cell(c)) => {}
            close => {
                let quote_at = |at: usize| Span::new(self.row.span.file, at..at + 1);
                let runaway = Runaway { open: quote_at(start), close: close.map(quote_at) };
                self.row.runaway.get_or_insert(runaway);
            }
        }
    }

    fn ends_cell(&self, c: char) -> bool {
        c == char::from(self.delimiter) || c == '\n' || c == '\r'
    }
}

/// The quote that closes the one at `open`, past any that are doubled.
fn closing(text: &str, open: usize) -> Option<usize> {
    let mut from = open + 1;
    loop {
        let at = from + text[from..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}

impl WrittenRow<'_> {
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
        let text = match place.unquoted.clone() {
            Some(unquoted) => self.unquoted[unquoted].trim_matches(is_padding),
            None => &self.text[range.clone()],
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
            pair.iter().all(|place| place.unquoted.is_none()) && (is_in_number || is_in_text)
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
        let long = "x".repeat(256);
        assert_eq!(
            read(&format!("\"{long}\",\"{long}y\"")),
            [format!("1 {long}@{long}|{long}y@{long}y")]
        );
        let rows = read("\u{FEFF}\na\r\n\r\n , \r\"b\nc\"\nd,");
        assert_eq!(rows, ["2 a@a", "5 b\nc@b\nc", "6 d@d|@"]);
    }

    #[test]
    fn a_span_leaves_out_quotes_and_padding() {
        let rows = read("\u{A0}é , \" x, \"\"y\"\" \" ,\"Quick\" pay,=\"007\",\"\"");
        assert_eq!(rows, [r#"1 é@é|x, "y"@x, ""y""|"Quick" pay@"Quick" pay|007@007|@"#]);
    }
}
