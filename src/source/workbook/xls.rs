//! Excel's workbooks from before 2007: `.xls`.

use calamine::{Reader, WorkbookProperties, Xls, XlsError, XlsOptions, Xlsx, XlsxError};

use super::grid::{Area, Grid, used_cells};
use super::value::Value;
use super::{Bytes, Fault, Format, Part};
use crate::limits;

pub struct Book {
    reader: Xls<Bytes>,
    /// Whether it lacks the summary that every spreadsheet saves. A script stores `""` for each formula.
    is_from_script: bool,
}

impl Book {
    pub fn new(bytes: Bytes) -> Result<Self, Fault> {
        // An encrypted `.xlsx` is a compound file too.
        if let Err(XlsxError::Password) = Xlsx::new(bytes.clone()) {
            return Err(Fault::Encrypted);
        }
        let mut options = XlsOptions::default();
        options.max_cells = limits::SHEET_CELLS;
        let mut reader = Xls::new_with_options(bytes, options).map_err(fault)?;
        let is_from_script =
            reader.workbook_properties().is_ok_and(|it| it == WorkbookProperties::default());
        Ok(Self { reader, is_from_script })
    }
}

impl Format for Book {
    fn parts(&self) -> Vec<Part> {
        Part::sheets(self.reader.sheets_metadata()).collect()
    }

    fn grid(&mut self, sheet: &str) -> Result<Grid, Fault> {
        let values = self.reader.worksheet_range(sheet).map_err(fault)?;
        let mut grid = Grid::of(&values)?;
        if self.is_from_script {
            for (at, _) in used_cells(&self.reader.worksheet_formula(sheet).map_err(fault)?) {
                let stored = values.get_value((at.row, at.column)).cloned().and_then(Value::of);
                grid.add(at, stored.is_none().then_some(Value::NeverComputed))?;
            }
        }
        let merges = self.reader.merge_cells_by_sheet_name(sheet).map_err(fault)?;
        grid.merged(merges.into_iter().map(Area::from))
    }
}

fn fault(error: XlsError) -> Fault {
    match error {
        XlsError::Password => Fault::Encrypted,
        XlsError::CellLimitExceeded { .. } => Fault::TooManyCells,
        other => Fault::damaged(other),
    }
}
