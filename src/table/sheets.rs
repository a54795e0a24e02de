//! What a table in a workbook has beyond its text: numbers that need no locale, and cells without a value.

use std::sync::Arc;

use super::header::{Header, key};
use super::rows::WrittenRow;
use super::{Cell, Table};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{CellKind, Sheet};

/// The sheet that a table is in.
#[derive(Debug)]
pub struct InSheet {
    sheet: Arc<Sheet>,
    has_fault: bool,
}

impl From<Arc<Sheet>> for InSheet {
    fn from(sheet: Arc<Sheet>) -> Self {
        Self { has_fault: sheet.has_fault(), sheet }
    }
}

impl Table {
    /// Whether [`Self::fault`] could find anything.
    pub fn has_fault(&self) -> bool {
        self.sheet.as_ref().is_some_and(|sheet| sheet.has_fault)
    }

    /// The error for a cell that has no value.
    pub fn fault(&self, cell: Cell) -> Option<Diagnostic> {
        let error = |message: String| Diagnostic::at(Code::NoValue, cell.span, message);
        Some(match self.kind_of(cell)? {
            CellKind::Fraction => return None,
            CellKind::Error => {
                error(format!("this cell holds the error `{}`", cell.text)).help("mend it in the workbook")
            }
            CellKind::NeverComputed => error("this formula has no stored result".into())
                .help("open the workbook in a spreadsheet, and save it; LibreOffice must first recalculate it, with Ctrl+Shift+F9"),
        })
    }

    /// Whether a sheet holds a cell as a number with a fraction.
    pub(super) fn is_fraction(&self, cell: Cell) -> bool {
        self.kind_of(cell) == Some(CellKind::Fraction)
    }

    fn kind_of(&self, cell: Cell) -> Option<CellKind> {
        self.sheet.as_ref()?.sheet.kind_at(cell.span.start).filter(|_| !cell.text.is_empty())
    }

    /// Whether a row of a sheet is the rest of headings that are merged downwards.
    pub(super) fn continues_header(
        &self,
        row: &WrittenRow,
        header: &Header,
        positions: &[usize],
    ) -> bool {
        let repeats =
            |&position: &usize| key(row.cell(position).text) == key(&header.headings[position]);
        self.sheet.is_some()
            && self.records.is_empty()
            && !positions.is_empty()
            && positions.iter().all(repeats)
    }
}
