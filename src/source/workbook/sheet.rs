//! A sheet as the text of a CSV file, in which each cell has the row and the column that it has in the sheet.

use std::fmt::Write;
use std::sync::Arc;

use super::Fault;
use super::grid::{Address, Placed};
use super::value::Value;
use crate::limits;

/// What stands for a formula with no stored result.
const NEVER_COMPUTED: &str = "(not computed)";

/// A sheet, or a table that is defined on one.
#[derive(Debug)]
pub struct Sheet {
    pub name: String,
    pub text: Arc<str>,
    /// Where each row starts. A line break in a cell starts none.
    pub row_starts: Vec<u32>,
    /// By offset, the cells that are more than their text says.
    kinds: Vec<(u32, CellKind)>,
}

/// What the text of a cell does not tell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CellKind {
    /// A number with a fraction, whose `.` is a decimal point in any locale.
    Fraction,
    /// Such as `#REF!`.
    Error,
    NeverComputed,
}

/// A sheet's text so far.
struct Writer {
    text: String,
    row_starts: Vec<u32>,
    kinds: Vec<(u32, CellKind)>,
    /// The cell that the text ends in.
    at: Address,
    /// Each row goes as far as any above it, so that an empty cell under a heading has its own place.
    last_column: u32,
}

impl Sheet {
    /// The cells must be in order.
    pub(super) fn new<'g>(
        name: &str,
        cells: impl Iterator<Item = &'g Placed>,
    ) -> Result<Self, Fault> {
        let mut writer = Writer {
            text: String::new(),
            row_starts: vec![0],
            kinds: Vec::new(),
            at: Address::default(),
            last_column: 0,
        };
        for cell in cells {
            let gap = (cell.at.row - writer.at.row) as usize + cell.at.column as usize;
            if writer.text.len() + gap > limits::FILE_BYTES {
                return Err(Fault::TooMuchText);
            }
            writer.move_to(cell.at);
            writer.write(&cell.value);
        }
        writer.fill_to(writer.last_column);
        let Writer { text, row_starts, kinds, .. } = writer;
        Ok(Self { name: name.into(), text: text.into(), row_starts, kinds })
    }

    /// What the cell is whose text starts at an offset.
    pub fn kind_at(&self, offset: u32) -> Option<CellKind> {
        let position = self.kinds.binary_search_by_key(&offset, |&(start, _)| start).ok()?;
        Some(self.kinds[position].1)
    }

    /// Whether any cell has no value.
    pub fn has_fault(&self) -> bool {
        self.kinds.iter().any(|&(_, kind)| kind != CellKind::Fraction)
    }

    /// The row and the column of an offset, from 1.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let Address { row, column } = self.address(offset);
        (row as usize + 1, column as usize + 1)
    }

    /// `D17`, for an offset.
    pub fn cell_name(&self, offset: u32) -> String {
        self.address(offset).to_string()
    }

    fn address(&self, offset: u32) -> Address {
        let row = self.row_starts.partition_point(|&start| start <= offset) - 1;
        let before = &self.text[self.row_starts[row] as usize..offset as usize];
        let outside_quotes = before.split('"').step_by(2);
        let column: usize = outside_quotes.map(|piece| piece.matches(',').count()).sum();
        Address { row: row as u32, column: column as u32 }
    }
}

impl Writer {
    fn move_to(&mut self, next: Address) {
        if next.row > self.at.row {
            self.fill_to(self.last_column);
            for _ in self.at.row..next.row {
                self.text.push('\n');
                self.row_starts.push(self.text.len() as u32);
            }
            self.at = Address { row: next.row, column: 0 };
        }
        self.fill_to(next.column);
        self.last_column = self.last_column.max(next.column);
    }

    fn fill_to(&mut self, column: u32) {
        self.text.extend((self.at.column..column).map(|_| ','));
        self.at.column = column;
    }

    fn write(&mut self, value: &Value) {
        let start = self.text.len() as u32;
        let kind = match value {
            Value::Text(text) if text.contains([',', '"', '\n', '\r']) => {
                _ = write!(self.text, "\"{}\"", text.replace('"', "\"\""));
                None
            }
            Value::Text(text) => {
                self.text += text;
                None
            }
            // Rust writes the shortest decimal that reads back as the float. Adding zero makes -0 plain.
            Value::Number(number) => {
                _ = write!(self.text, "{}", number + 0.0);
                (number.fract() != 0.0).then_some(CellKind::Fraction)
            }
            Value::Error(word) => {
                self.text.push('#');
                self.text
                    .extend(word.chars().filter(|&c| c.is_alphanumeric() || "!?/:_".contains(c)));
                Some(CellKind::Error)
            }
            Value::NeverComputed => {
                self.text += NEVER_COMPUTED;
                Some(CellKind::NeverComputed)
            }
        };
        self.kinds.extend(kind.map(|kind| (start, kind)));
    }
}
