//! Rows whose cells are not where their author meant them.

use super::dialect::{DELIMITERS, Dialect};
use super::header::Header;
use super::notation::Written;
use super::rows::{Runaway, WrittenRow};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::words::{counted, grouped};

/// The faults in the shape of the rows seen so far.
#[derive(Default)]
pub struct Shape {
    runaways: Tally<Runaway>,
    /// Rows with something past the header's last column.
    overfull: Tally<Surplus>,
    /// Rows with only empty cells there, which a split cell may have pushed out.
    shifted: Tally<Surplus>,
    has_even_row: bool,
    /// Rows of one cell, which another delimiter would split like the header.
    unsplit: Tally<Span>,
    has_split_row: bool,
}

/// The first row with some fault, and how many have it.
struct Tally<T> {
    first: Option<(usize, T)>,
    count: usize,
}

/// What a row has past the header's last column.
struct Surplus {
    span: Span,
    width: usize,
}

impl<T> Default for Tally<T> {
    fn default() -> Self {
        Self { first: None, count: 0 }
    }
}

impl<T> Tally<T> {
    fn add(&mut self, row_number: usize, fault: T) {
        self.first.get_or_insert((row_number, fault));
        self.count += 1;
    }

    fn error(&self, describe: impl Fn(usize, &T) -> Diagnostic) -> Option<Diagnostic> {
        let (row_number, fault) = self.first.as_ref()?;
        let error = describe(*row_number, fault);
        if self.count == 1 {
            return Some(error);
        }
        Some(error.note(format!("this is the first of {}", counted(self.count, "such row"))))
    }
}

impl Shape {
    /// Takes note of a row under a header of some width.
    pub fn inspect(&mut self, row: &WrittenRow, header_width: usize) {
        let width = row.width();
        self.has_split_row |= width > 1;
        if width == 1 && header_width > 1 && splits_into(row.cell(0).text, header_width) {
            self.unsplit.add(row.number, row.span);
        }
        if let Some(runaway) = row.runaway {
            self.runaways.add(row.number, runaway);
        } else if width <= header_width {
            self.has_even_row = true;
        } else if let Some(cell) = row.cells().skip(header_width).find(|c| !c.text.is_empty()) {
            self.overfull.add(row.number, Surplus { span: cell.span, width });
        } else if row.may_have_split_a_cell() {
            self.shifted.add(row.number, Surplus { span: row.span, width });
        }
    }

    /// One error for each kind of fault.
    pub fn errors(&self, header: &Header, dialect: Dialect) -> Vec<Diagnostic> {
        // A delimiter at the end of every row is only a habit.
        let is_habit = !self.has_even_row;
        let wide = if self.overfull.count > 0 || is_habit { &self.overfull } else { &self.shifted };
        let too_wide = wide.error(|number, surplus| too_wide(number, surplus, header, dialect));
        let unsplit = self.unsplit.error(|number, &row| unsplit(number, row, header, dialect));
        let unsplit = unsplit.filter(|_| !self.has_split_row);
        self.runaways.error(runaway_quote).into_iter().chain(too_wide).chain(unsplit).collect()
    }
}

/// Whether some delimiter would split a text into so many cells. That of `1,5` is none.
fn splits_into(text: &str, width: usize) -> bool {
    Written::parse(text).is_none()
        && DELIMITERS
            .into_iter()
            .any(|delimiter| text.split(char::from(delimiter)).count() == width)
}

fn unsplit(row_number: usize, row: Span, header: &Header, dialect: Dialect) -> Diagnostic {
    let message = format!("row {} has another delimiter than the header", grouped(row_number));
    Diagnostic::at(Code::BadTable, row, message)
        .label(header.span, format!("here it is a {}", dialect.delimiter_name()))
        .help("use one delimiter in the whole file")
}

fn too_wide(row_number: usize, surplus: &Surplus, header: &Header, dialect: Dialect) -> Diagnostic {
    let message = format!(
        "row {} has {}, but the header has {}",
        grouped(row_number),
        counted(surplus.width, "cell"),
        grouped(header.width())
    );
    let delimiter = dialect.delimiter_name();
    Diagnostic::at(Code::BadTable, surplus.span, message)
        .label(header.span, "the header")
        .help(format!("put quotes around a cell that holds a {delimiter}, or add a heading"))
}

/// The error for a quote that takes in the cells after it.
pub fn runaway_quote(row_number: usize, runaway: &Runaway) -> Diagnostic {
    let start = format!("a quote in row {}", grouped(row_number));
    let error = match runaway.close {
        None => Diagnostic::at(Code::BadTable, runaway.open, format!("{start} never closes")),
        Some(close) => {
            let message = format!("{start} does not close at the end of its cell");
            Diagnostic::at(Code::BadTable, runaway.open, message)
                .label(close, "all up to this quote would be one cell")
        }
    };
    error.help("close the quote; inside quotes, write a quote twice: `\"a 5\"\" disk\"`")
}
