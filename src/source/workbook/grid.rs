//! The cells of one sheet that hold something, whatever the format.

use calamine::{Data, Range};

use super::Fault;
use super::value::Value;
use crate::limits;

/// A cell's row and column, from 0. The order is that of reading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    pub row: u32,
    pub column: u32,
}

/// A rectangle of cells, from its top left corner to its bottom right one.
#[derive(Clone, Copy)]
pub struct Area {
    pub first: Address,
    pub last: Address,
}

/// A value in its place.
pub struct Placed {
    pub at: Address,
    pub value: Value,
}

#[derive(Default)]
pub struct Grid {
    cells: Vec<Placed>,
    text_bytes: usize,
}

impl From<(u32, u32)> for Address {
    fn from((row, column): (u32, u32)) -> Self {
        Self { row, column }
    }
}

impl Address {
    /// Reads `D17` or `$D$17`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.replace('$', "");
        let (letters, digits) = text.split_at(text.find(|c: char| !c.is_ascii_uppercase())?);
        let digit = |so_far: u32, letter: u8| {
            so_far.checked_mul(26)?.checked_add((letter - b'A' + 1).into())
        };
        let column = letters.bytes().try_fold(0, digit)?.checked_sub(1)?;
        Some(Self { row: digits.parse::<u32>().ok()?.checked_sub(1)?, column })
    }
}

impl std::fmt::Display for Address {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let places = std::iter::successors(Some(self.column), |rest| (rest / 26).checked_sub(1));
        let letters = Vec::from_iter(places.map(|rest| char::from(b'A' + (rest % 26) as u8)));
        write!(formatter, "{}{}", String::from_iter(letters.iter().rev()), self.row + 1)
    }
}

impl From<calamine::Dimensions> for Area {
    fn from(dimensions: calamine::Dimensions) -> Self {
        Self { first: dimensions.start.into(), last: dimensions.end.into() }
    }
}

impl Area {
    fn has(self, at: Address) -> bool {
        (self.first.row..=self.last.row).contains(&at.row)
            && (self.first.column..=self.last.column).contains(&at.column)
    }
}

impl Grid {
    /// The cells of a range of the library's.
    pub fn of(range: &Range<Data>) -> Result<Self, Fault> {
        let mut grid = Self::default();
        for (at, data) in used_cells(range) {
            grid.add(at, Value::of(data.clone()))?;
        }
        Ok(grid)
    }

    /// Puts a value in a cell. A later one replaces an earlier one.
    pub fn add(&mut self, at: Address, value: Option<Value>) -> Result<(), Fault> {
        let Some(value) = value else { return Ok(()) };
        self.text_bytes += value.text_bytes();
        self.cells.push(Placed { at, value });
        if self.text_bytes > limits::FILE_BYTES {
            return Err(Fault::TooMuchText);
        }
        if self.cells.len() > limits::SHEET_CELLS { Err(Fault::TooManyCells) } else { Ok(()) }
    }

    /// The last step. A merged cell's value goes to each of its rows that holds anything else, and what it covers goes.
    pub fn merged(mut self, merges: impl IntoIterator<Item = Area>) -> Result<Self, Fault> {
        self.put_in_order();
        let mut is_covered = vec![false; self.cells.len()];
        let mut copies = Vec::new();
        let mut visited = 0;
        for merge in merges {
            let start = self.cells.partition_point(|cell| cell.at.row < merge.first.row);
            let count = self.cells[start..].partition_point(|cell| cell.at.row <= merge.last.row);
            let rows = &self.cells[start..start + count];
            visited += rows.len();
            if visited > 20 * limits::SHEET_CELLS || copies.len() > limits::SHEET_CELLS {
                return Err(Fault::TooManyCells);
            }
            for (position, cell) in (start..).zip(rows) {
                is_covered[position] |= merge.has(cell.at) && cell.at != merge.first;
            }
            let Ok(origin) = self.cells.binary_search_by_key(&merge.first, |cell| cell.at) else {
                continue;
            };
            for row in rows.chunk_by(|a, b| a.at.row == b.at.row).skip(1) {
                if !row.iter().all(|cell| merge.has(cell.at)) {
                    copies.push((Address { row: row[0].at.row, ..merge.first }, origin));
                }
            }
        }
        for (at, origin) in copies {
            self.add(at, Some(self.cells[origin].value.clone()))?;
        }
        let mut is_covered = is_covered.into_iter();
        self.cells.retain(|_| is_covered.next() != Some(true));
        self.put_in_order();
        Ok(self)
    }

    fn put_in_order(&mut self) {
        if !self.cells.is_sorted_by(|a, b| a.at < b.at) {
            self.cells.reverse();
            self.cells.sort_by_key(|cell| cell.at);
            self.cells.dedup_by_key(|cell| cell.at);
        }
    }

    /// The cells in an area, or all, in order.
    pub fn within(&self, area: Option<Area>) -> impl Iterator<Item = &Placed> {
        let start = area.map_or(0, |area| self.cells.partition_point(|cell| cell.at < area.first));
        let cells = self.cells[start..]
            .iter()
            .take_while(move |cell| area.is_none_or(|it| cell.at <= it.last));
        cells.filter(move |cell| area.is_none_or(|area| area.has(cell.at)))
    }
}

/// The cells of a range of the library's that are not empty, each with its address in the sheet.
pub fn used_cells<T: calamine::CellType>(range: &Range<T>) -> impl Iterator<Item = (Address, &T)> {
    let (top, left) = range.start().unwrap_or_default();
    let placed = move |(row, column, value)| {
        (Address { row: top + row as u32, column: left + column as u32 }, value)
    };
    range.used_cells().map(placed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_reads_as_it_is_written() {
        for (text, row, column) in
            [("A1", 0, 0), ("Z9", 8, 25), ("AA10", 9, 26), ("XFD7", 6, 16_383)]
        {
            assert_eq!(Address::parse(text), Some(Address { row, column }));
            assert_eq!(Address { row, column }.to_string(), text);
        }
        assert_eq!(Address::parse("17"), None);
    }
}
