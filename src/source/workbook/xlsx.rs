//! Excel's workbooks: `.xlsx` and `.xlsm`.

use std::collections::HashMap;

use calamine::{DataRef, Reader, Xlsx};

use super::archive::{Archive, Element, Node};
use super::grid::{Address, Area, Grid};
use super::value::Value;
use super::{Bytes, Fault, Format, Part};

pub struct Book {
    reader: Xlsx<Bytes>,
    /// The area of each defined table, by its name.
    tables: HashMap<String, Area>,
    /// Set by a script that leaves the formulas to the spreadsheet, and stores 0 or nothing for each.
    computes_on_loading: bool,
}

impl Book {
    pub fn new(bytes: Bytes, archive: &mut Archive) -> Result<Self, Fault> {
        let mut reader = Xlsx::new(bytes).map_err(Fault::damaged)?;
        reader.load_tables().map_err(Fault::damaged)?;
        let mut book = Self { reader, tables: HashMap::new(), computes_on_loading: false };
        let is_wanted = |name: &str| {
            name.ends_with("workbook.xml") || name.contains("/tables/") && name.ends_with(".xml")
        };
        for name in archive.names(is_wanted) {
            archive.visit(&name, |node| book.take_note_of(node))?;
        }
        Ok(book)
    }

    fn take_note_of(&mut self, node: Node) {
        let Node::Element(element) = node else { return };
        if element.is("calcPr") {
            self.computes_on_loading =
                matches!(element.get("fullCalcOnLoad").as_deref(), Some("1" | "true"));
        } else if element.is("table") {
            self.tables.extend(element.get("displayName").zip(area_without_totals(&element)));
        }
    }
}

fn area_without_totals(table: &Element) -> Option<Area> {
    let corners = table.get("ref")?;
    let (first, last) = corners.split_once(':')?;
    let last = Address::parse(last)?;
    let row = last.row.checked_sub(table.count("totalsRowCount").unwrap_or(0))?;
    Some(Area { first: Address::parse(first)?, last: Address { row, ..last } })
}

impl Format for Book {
    fn parts(&self) -> Vec<Part> {
        let mut parts = Vec::from_iter(Part::sheets(self.reader.sheets_metadata()));
        for sheet in self.reader.sheet_names() {
            for name in self.reader.table_names_in_sheet(&sheet) {
                parts.extend(
                    self.tables
                        .get(name)
                        .map(|&area| Part::table(name.clone(), sheet.clone(), area)),
                );
            }
        }
        parts
    }

    fn grid(&mut self, sheet: &str) -> Result<Grid, Fault> {
        let mut grid = Grid::default();
        let mut cells = self.reader.worksheet_cells_reader(sheet).map_err(Fault::damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(Fault::damaged)? {
            let is_stand_in = match &cell.value {
                DataRef::Empty => true,
                DataRef::Float(number) => self.computes_on_loading && *number == 0.0,
                DataRef::DateTime(serial) => self.computes_on_loading && serial.as_f64() == 0.0,
                DataRef::String(text) => self.computes_on_loading && text.is_empty(),
                _ => false,
            };
            let value = match cell.formula {
                Some(_) if is_stand_in => Some(Value::NeverComputed),
                _ => Value::of(cell.value.into()),
            };
            grid.add(cell.pos.into(), value)?;
        }
        drop(cells);
        let merges = self.reader.merge_cells_by_sheet_name(sheet).map_err(Fault::damaged)?;
        grid.merged(merges.into_iter().map(Area::from))
    }
}
