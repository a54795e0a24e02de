//! A sheet as CSV.

use crate::number::Number;
use crate::render::sheet::{Entry, Sheet};
use crate::syntax::characters::is_unsafe;

/// Without this mark, Excel takes UTF-8 for the system's old encoding.
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// Gives the file to `print`, a row at a time.
pub fn write(sheet: &Sheet, mut print: impl FnMut(&[u8])) {
    print(BYTE_ORDER_MARK.as_bytes());
    sheet.each_row(|row| print(&line(&row)));
}

fn written(entry: &Entry) -> String {
    match entry {
        Entry::Text(text) => guarded(text),
        Entry::Number(number) => decimal(number),
        Entry::Flag(flag) => Entry::flag_word(*flag).into(),
    }
}

fn line(row: &[Entry]) -> Vec<u8> {
    const IN_MEMORY: &str = "writing to memory cannot fail";
    let mut writer = csv::Writer::from_writer(Vec::new());
    for cell in row {
        writer.write_field(written(cell)).expect(IN_MEMORY);
    }
    writer.write_record(None::<&[u8]>).expect(IN_MEMORY);
    writer.into_inner().expect(IN_MEMORY)
}

/// A text that no spreadsheet takes for a formula, and that does not act on a terminal.
fn guarded(text: &str) -> String {
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    let mut written = String::from(if is_formula { "'" } else { "" });
    for c in text.chars() {
        if is_unsafe(c) && !matches!(c, '\t' | '\r' | '\n') {
            written.extend(c.escape_default());
        } else {
            written.push(c);
        }
    }
    written
}

/// A spreadsheet takes 1/3 for a date, so a fraction is rounded to the 15 digits that it would keep.
fn decimal(number: &Number) -> String {
    let exact = number.to_string();
    if !exact.contains('/') {
        return exact;
    }
    let mut scale = Number::ONE;
    while (number * &scale).abs() < Number::from(100_000_000_000_000) {
        scale = &scale * &Number::from(10);
    }
    let half = &Number::ONE / &Number::from(2);
    let rounded = (&(number * &scale) + &half).floor();
    (&rounded / &scale).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_fraction_is_rounded() {
        let written = |above: i64, below: i64| decimal(&(&Number::from(above) / &below.into()));
        assert_eq!(written(1, 3), "0.333333333333333");
        assert_eq!(written(-2000, 3), "-666.666666666667");
        assert_eq!(written(1, 1 << 30), "0.000000000931322574615478515625");
    }

    #[test]
    fn a_text_cannot_start_a_formula() {
        for text in ["=1+1", "+1", "-1", "@SUM(A1)", "\tx", "\rx", " =1"] {
            assert_eq!(guarded(text), format!("'{text}"));
        }
        assert_eq!(guarded("a=b\n\u{1b}"), "a=b\n\\u{1b}");
    }
}
