//! Whole tables, read from text.

use super::*;
use crate::diagnostic::Diagnostic;

fn read(text: &str, names: &[&str]) -> Result<Table, Vec<Diagnostic>> {
    let span = Span::default();
    let wanted: Vec<Wanted> =
        names.iter().map(|&name| Wanted { name: name.into(), span }).collect();
    Table::read(
        FileId::ROOT,
        &Source::new("t.csv", None, text),
        span,
        &wanted,
        OtherColumns::Dropped,
    )
}

fn errors(text: &str, names: &[&str]) -> Vec<String> {
    read(text, names).unwrap_err().into_iter().map(|error| error.message).collect()
}

/// The values of the column `N`, or their errors.
fn numbers(text: &str) -> Vec<String> {
    let table = read(text, &["N"]).unwrap();
    let column = table.column("n").unwrap();
    let shown = |cell| table.number(column, cell).map_or_else(|e| e.message, |n| n.to_string());
    table.records().flat_map(|record| table.cells(record, column)).map(shown).collect()
}

#[test]
fn repeated_headings_are_one_column_and_short_rows_end_in_empty_cells() {
    let text = "Key,Link,Other,\"LINK\n\"\nA,x,-,y\n\nB,z\n";
    let table = read(text, &["link", "Key", "Link"]).unwrap();
    let link = table.column(" LINK").unwrap();
    let texts = |record| table.cells(record, link).map(|cell| cell.text).collect::<Vec<_>>();
    assert_eq!(table.records().map(texts).collect::<Vec<_>>(), [["x", "y"], ["z", ""]]);
    assert_eq!(table.heading(link), "Link");
    assert_eq!(table.column("Other"), None);

    let second = RecordId::new(1);
    assert_eq!(table.row_number(second), 4);
    assert_eq!(&text[table.record_span(second).range()], "B,z");
    let cell = table.cells(second, link).next().unwrap();
    assert_eq!(table.locate(cell.span), Some(Position { record: second, column: Some(link) }));
    assert_eq!(table.locate(table.record_span(second)).unwrap().column, None);
    assert_eq!(table.locate(Span::new(FileId::ROOT, 0..3)), None);
}

#[test]
fn a_missing_column_gets_a_guess() {
    let errors = read("Key;Custom field (Points)\nA;1", &["Key", "points", "Points"]).unwrap_err();
    assert_eq!(errors.len(), 1);
    assert_eq!(errors[0].message, "`t.csv` has no column `points`");
    assert_eq!(errors[0].fixes[0].edits[0].text, "`Custom field (Points)`");
}

#[test]
fn misplaced_cells_are_refused() {
    let error = |text| errors(text, &["A"]).concat();
    assert_eq!(error(" \n"), "`t.csv` is empty: a table needs at least a header row");
    assert_eq!(error("A,B\nx,1,5\ny,2,5\n"), "row 2 has 3 cells, but the header has 2");
    assert_eq!(error("A,B,C\nx,1,\ny,2,5,\n"), "row 3 has 4 cells, but the header has 3");
    assert_eq!(error("A,B\nx,\"1\ny,2\n"), "a quote in row 2 never closes");
    let swallowing = "A,B\n\"x,1\n\"y\",2\n";
    assert_eq!(error(swallowing), "a quote in row 2 does not close at the end of its cell");
    assert_eq!(numbers("A,N\n1,2,\n3,4,\n"), ["2", "4"]);
}

#[test]
fn an_ambiguous_number_follows_its_column() {
    assert_eq!(numbers("N\n1,234\n2,5"), ["1.234", "2.5"]);
    assert_eq!(numbers("N;A\n1,234\n2.5"), ["1234", "2.5"]);
    assert_eq!(numbers("N,A\n1.234\n\"2,5\""), ["1234", "2.5"]);
    assert_eq!(numbers("N,A\n1.234\n\"1,234\""), ["1.234", "`1,234` could be 1234 or 1.234"]);
    assert_eq!(
        numbers("N;A\n1.234\ntbd"),
        ["`1.234` could be 1234 or 1.234", "`tbd` is not a number"]
    );
    assert_eq!(numbers("N\n1e99999"), ["`1e99999` is over the limit of 10,000 digits"]);
}

#[test]
fn a_column_has_one_unit() {
    assert_eq!(numbers("N\n€5\n6\n7 EUR"), ["5", "6", "7"]);
    assert_eq!(numbers("N\n0\n0.0\n15%"), ["0", "0", "0.15"]);
    assert_eq!(numbers("N\n15%\n15")[1], "`15` is a plain number, beside a percentage");
    assert_eq!(numbers("N\n$1\n€2\n€3")[0], "`$1` is an amount in $, beside an amount in €");
}

#[test]
fn a_total_line_needs_more_than_chance() {
    let has_total = |rows| {
        let table = read(&format!("K,A,B\n{rows}"), &["K", "A", "B"]).unwrap();
        !table.named_totals().is_empty()
            || table.records().last().is_some_and(|last| table.is_total_line(last))
    };
    assert!(has_total("x,10,1\ny,20,1\nSumme:,30,7"));
    assert!(has_total("x,10,1\ny,20,1\nz,30,2"));
    assert!(has_total("x,10\ny,20\n,30"));
    assert!(has_total("w,5\nx,10\ny,20\nz,35"));
    assert!(has_total("x,1200\ny,3450\nz,4650"));
    assert!(has_total("x,33%\ny,33%\nz,33%\nTotal,100%"));
    assert!(has_total("x,10,1\ny,25,2\nAll items,35,1.5\nAverage,17.5"));
    assert!(!has_total("x,10\ny,20\nz,30"));
    assert!(!has_total("x,10,1\ny,10,1"));
    assert!(!has_total("w,5,1\nx,10,1\ny,20,1\nz,35,1"));
    assert!(!has_total("x,10\ny,20\nTotal,31"));
    assert!(!has_total(""));
}

#[test]
fn subtotals_are_totals_too() {
    let totals = |rows: &str| {
        let table = read(&format!("K,A\n{rows}"), &["K", "A"]).unwrap();
        Vec::from_iter(table.named_totals().into_iter().map(|total| table.row_number(total)))
    };
    let groups = "a,10\nb,20\nSubtotal,30\nc,30\nd,5\nSubtotal,35\n";
    assert_eq!(totals(groups), [4, 7]);
    assert_eq!(totals(&format!("{groups}Total,65")), [4, 7, 8]);
    assert_eq!(
        totals(&format!("{groups}{}Subtotal,90\nTotal,155", "e,10\n".repeat(9))),
        [4, 7, 17, 18]
    );
    assert_eq!(totals("a,60\nb,40\nTotal HT,100\nTVA,20\nTotal TTC,120"), [4, 6]);
    // The second row adds up by chance.
    assert_eq!(totals(&format!("a,10\nExport all,10\n{}Total,110", "e,10\n".repeat(9))), [13]);
}

#[test]
fn a_dash_beside_a_currency_is_zero() {
    assert_eq!(numbers("N\n-   €\n€ -\n5 €"), ["0", "0", "5"]);
    assert_eq!(numbers("N\n-\n5")[0], "`-` is not a number");
}
