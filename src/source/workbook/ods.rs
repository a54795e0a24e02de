//! LibreOffice's workbooks: `.ods`.

use calamine::{Ods, OdsError, Reader};

use super::archive::{Archive, Element, Node};
use super::grid::{Address, Area, Grid};
use super::value::Value;
use super::{Bytes, Fault, Format, Part};
use crate::limits;

/// The file with all the sheets, and the one that takes its place in a wholly encrypted workbook.
const CONTENT: &str = "content.xml";
const ENCRYPTED_CONTENT: &str = "encrypted-package";
const MANIFEST: &str = "META-INF/manifest.xml";

pub struct Book {
    reader: Ods<Bytes>,
    survey: Survey,
}

/// What the library does not tell. It comes first, since the library holds every cell up to the last.
#[derive(Default)]
struct Survey {
    sheets: Vec<SheetSurvey>,
    tables: Vec<Part>,
    /// The next cell, and the rows that the current one stands for.
    next: Address,
    rows: u32,
}

#[derive(Default)]
struct SheetSurvey {
    name: String,
    merges: Vec<Area>,
    /// The cells that the library misreads.
    corrections: Vec<Correction>,
    latest: Option<Latest>,
    /// Past the last row and the last column that hold something.
    end: Address,
}

struct Correction {
    area: Area,
    value: Value,
}

/// The latest cell, if its text may correct it.
#[derive(Clone, Copy)]
enum Latest {
    /// It is the last correction, as never computed, until it turns out to have a text.
    FormulaWithoutValue,
    /// LibreOffice stores Excel's `TRUE` as the number 1.
    FormulaWithNumber(Area),
}

/// Whether an archive is such a workbook.
pub fn is_in(archive: &Archive) -> bool {
    archive.has(CONTENT) || archive.has(ENCRYPTED_CONTENT)
}

impl Book {
    pub fn new(bytes: Bytes, archive: &mut Archive) -> Result<Self, Fault> {
        let mut is_encrypted = false;
        archive.visit(MANIFEST, |node| {
            is_encrypted |= matches!(node, Node::Element(it) if it.is("encryption-data"))
        })?;
        if is_encrypted {
            return Err(Fault::Encrypted);
        }
        let mut survey = Survey::default();
        archive.visit(CONTENT, |node| match node {
            Node::Element(element) => survey.take_note_of(&element),
            Node::Text(text) => survey.take_note_of_text(text),
        })?;
        let cells =
            survey.sheets.iter().map(|it| u128::from(it.end.row) * u128::from(it.end.column));
        if cells.sum::<u128>() > limits::SHEET_CELLS as u128 {
            return Err(Fault::TooManyCells);
        }
        Ok(Self { reader: Ods::new(bytes).map_err(fault)?, survey })
    }
}

impl Format for Book {
    fn parts(&self) -> Vec<Part> {
        Part::sheets(self.reader.sheets_metadata()).chain(self.survey.tables.clone()).collect()
    }

    fn grid(&mut self, sheet: &str) -> Result<Grid, Fault> {
        let mut grid = Grid::of(&self.reader.worksheet_range(sheet).map_err(fault)?)?;
        let surveyed = || self.survey.sheets.iter().filter(|it| it.name == sheet);
        for Correction { area, value } in surveyed().flat_map(|it| &it.corrections) {
            for row in area.first.row..=area.last.row {
                for column in area.first.column..=area.last.column {
                    grid.add(Address { row, column }, Some(value.clone()))?;
                }
            }
        }
        grid.merged(surveyed().flat_map(|it| it.merges.clone()))
    }
}

impl Survey {
    fn take_note_of(&mut self, element: &Element) {
        if element.is("table-cell") || element.is("covered-table-cell") {
            self.cell(element);
        } else if element.is("p") {
            if let Some(sheet) = self.sheets.last_mut()
                && let Some(Latest::FormulaWithoutValue) = sheet.latest
            {
                sheet.latest = None;
                sheet.corrections.pop();
            }
        } else if element.is("table-row") {
            self.next = Address { row: self.next.row.saturating_add(self.rows), column: 0 };
            self.rows = element.count("number-rows-repeated").unwrap_or(1);
        } else if element.is("table") {
            self.sheets.push(SheetSurvey {
                name: element.get("name").unwrap_or_default(),
                ..SheetSurvey::default()
            });
            (self.next, self.rows) = Default::default();
        } else if element.is("database-range") {
            self.tables.extend(defined_table(element));
        }
    }

    fn take_note_of_text(&mut self, text: &str) {
        if let "TRUE" | "FALSE" = text
            && let Some(sheet) = self.sheets.last_mut()
            && let Some(Latest::FormulaWithNumber(area)) = sheet.latest.take()
        {
            sheet.corrections.push(Correction { area, value: Value::Text(text.into()) });
        }
    }

    fn cell(&mut self, cell: &Element) {
        let Some(sheet) = self.sheets.last_mut() else { return };
        let first = self.next;
        let columns = cell.count("number-columns-repeated").unwrap_or(1);
        self.next.column = first.column.saturating_add(columns);
        let whole = area(first, self.rows, columns);
        let kind = cell.get("value-type");
        let is_formula = cell.get("formula").is_some();
        sheet.latest = match kind.as_deref() {
            None if is_formula => {
                sheet.corrections.push(Correction { area: whole, value: Value::NeverComputed });
                Some(Latest::FormulaWithoutValue)
            }
            Some("float") if is_formula => Some(Latest::FormulaWithNumber(whole)),
            _ => None,
        };
        if kind.is_some() || is_formula {
            sheet.end.row = first.row.saturating_add(self.rows);
            sheet.end.column = sheet.end.column.max(self.next.column);
        }
        if let Some(rows) = cell.count("number-rows-spanned") {
            sheet.merges.push(area(first, rows, cell.count("number-columns-spanned").unwrap_or(1)));
        }
    }
}

fn area(first: Address, rows: u32, columns: u32) -> Area {
    let last = |start: u32, count: u32| start.saturating_add(count.saturating_sub(1));
    Area {
        first,
        last: Address { row: last(first.row, rows), column: last(first.column, columns) },
    }
}

/// Reads an address such as `'My sheet'.A3:'My sheet'.D9`. A sheet's filter is such a range too, with a made-up name.
fn defined_table(range: &Element) -> Option<Part> {
    let name = range.get("name").filter(|name| !name.starts_with("__Anonymous"))?;
    let address = range.get("target-range-address")?;
    let (first, last) = address.rsplit_once(':')?;
    let (sheet, first) = first.rsplit_once('.')?;
    let area =
        Area { first: Address::parse(first)?, last: Address::parse(last.rsplit('.').next()?)? };
    let sheet = sheet.trim_start_matches('$');
    let unquoted = sheet.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    Some(Part::table(name, unquoted.map_or(sheet.into(), |it| it.replace("''", "'")), area))
}

fn fault(error: OdsError) -> Fault {
    match error {
        OdsError::CellLimitExceeded { .. } => Fault::TooManyCells,
        other => Fault::damaged(other),
    }
}
