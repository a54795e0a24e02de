//! Writes small workbooks for the tests.

use std::fmt::Write as _;
use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// A workbook of named sheets, each given as lines of cells between commas. `=` starts a formula with no result.
pub fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut files = Vec::new();
    let mut list = String::new();
    let mut relations = String::new();
    for (id, (name, rows)) in (1..).zip(sheets) {
        write!(list, r#"<sheet name="{name}" sheetId="{id}" r:id="r{id}"/>"#).unwrap();
        relations += &relation(id, "worksheet", &format!("worksheets/sheet{id}.xml"));
        let rows = String::from_iter((1..).zip(rows.lines()).map(|(number, it)| row(number, it)));
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        files.push((format!("xl/worksheets/sheet{id}.xml"), sheet));
    }
    let book = format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{list}</sheets></workbook>"#);
    let start = relation(1, "officeDocument", "xl/workbook.xml");
    files.push(("xl/workbook.xml".into(), book));
    for (name, relations) in [("xl/_rels/workbook.xml.rels", relations), ("_rels/.rels", start)] {
        files.push((name.into(), format!("<Relationships>{relations}</Relationships>")));
    }
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn relation(id: u32, kind: &str, target: &str) -> String {
    format!(r#"<Relationship Id="r{id}" Type="{RELATIONS}/{kind}" Target="{target}"/>"#)
}

fn row(number: u32, line: &str) -> String {
    let cell = |(column, text): (char, &str)| match text.strip_prefix('=') {
        Some(formula) => format!(r#"<c r="{column}{number}"><f>{formula}</f></c>"#),
        None if text.parse::<f64>().is_ok() => {
            format!(r#"<c r="{column}{number}"><v>{text}</v></c>"#)
        }
        None => format!(r#"<c r="{column}{number}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let cells = ('A'..).zip(line.split(',')).filter(|(_, text)| !text.is_empty()).map(cell);
    format!(r#"<row r="{number}">{}</row>"#, String::from_iter(cells))
}
