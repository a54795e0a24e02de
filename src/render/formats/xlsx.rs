//! Sheets as an Excel workbook. A text is stored as a text, so none is ever a formula.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use crate::render::sheet::Entry;
use crate::render::workbook::Tab;

/// The most that a column is widened to, in pixels.
const WIDEST_COLUMN: u32 = 420;

/// The file. The error says which of Excel's limits is passed.
pub fn write(tabs: &[Tab]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // With today's date in it, the same plan would be another file on each run.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
    for tab in tabs {
        fill(workbook.add_worksheet().set_name(tab.name)?, &tab.rows)?;
    }
    workbook.save_to_buffer()
}

fn fill(sheet: &mut Worksheet, rows: &[Vec<Entry>]) -> Result<(), XlsxError> {
    let columns = u16::try_from(rows[0].len()).map_err(|_| XlsxError::RowColumnLimitError)?;
    sheet.set_row_format(0, &Format::new().set_bold())?;
    for (row, entries) in (0..).zip(rows) {
        for (column, entry) in (0..columns).zip(entries) {
            match entry {
                Entry::Text(text) => sheet.write_string(row, column, text),
                Entry::Flag(flag) => sheet.write_string(row, column, Entry::flag_word(*flag)),
                Entry::Number(number) if number.to_f64().is_finite() => {
                    sheet.write_number(row, column, number.to_f64())
                }
                Entry::Number(number) => sheet.write_string(row, column, number.to_string()),
            }?;
        }
    }
    sheet.set_freeze_panes(1, 0)?;
    sheet.autofilter(0, 0, rows.len() as u32 - 1, columns - 1)?;
    sheet.set_autofit_max_width(WIDEST_COLUMN).autofit();
    Ok(())
}
