//! `-o FILE.xlsx`.

use std::io::Read;

use calamine::{Data, Reader, Xlsx, open_workbook};

use crate::support::Folder;

const SHOP: &str = r#"attribute cost; attribute value; attribute code: text; let budget = 5; maximize value;
    task A "=1+1" { cost = 4.5; value = 5; code = "007"; } task B { cost = 2; value = 2; }
    /// Budget
    constraint cost <= budget;"#;

/// Each row, with its texts in quotes.
fn sheet(folder: &Folder, name: &str) -> Vec<String> {
    let mut workbook: Xlsx<_> = open_workbook(folder.path("p.xlsx")).unwrap();
    let cell = |cell: &Data| match cell {
        Data::String(text) => format!("'{text}'"),
        other => other.to_string(),
    };
    let range = workbook.worksheet_range(name).unwrap();
    range.rows().map(|row| Vec::from_iter(row.iter().map(cell)).join(",")).collect()
}

#[test]
fn the_plan_is_the_table_of_csv_with_numbers_as_numbers_and_texts_as_texts() {
    let folder = Folder::model(SHOP);
    assert_eq!(folder.cgm("solve m.cgm -o p.xlsx").out, "optimal (exact proof)\nwrote p.xlsx\n");
    let plan = sheet(&folder, "Plan");
    assert_eq!(plan[1..], ["'A','=1+1','task',4.5,5,'007','yes'", "'B',,'task',2,2,,'no'"]);
    let csv = folder.cgm("solve m.cgm --csv").out.replace(['\u{FEFF}', '\''], "");
    assert_eq!(plan.join("\n").replace('\'', ""), csv.trim_end());
    assert_eq!(
        sheet(&folder, "Limits")[1],
        "'realization 1','Budget',4.5,'<=',5,0.5,'yes','m.cgm:4'"
    );

    let mut archive =
        zip::ZipArchive::new(std::fs::File::open(folder.path("p.xlsx")).unwrap()).unwrap();
    let mut xml = String::new();
    archive.by_name("xl/worksheets/sheet1.xml").unwrap().read_to_string(&mut xml).unwrap();
    assert!(
        xml.contains("state=\"frozen\"")
            && xml.contains("<autoFilter ref=\"A1:G3\"")
            && !xml.contains("<f>")
    );
}

#[test]
fn changes_are_since_the_earlier_plan_or_the_column_before() {
    let folder = Folder::model(SHOP);
    folder.write("earlier.json", folder.cgm("solve m.cgm --json").out);
    folder.cgm("solve m.cgm --since earlier.json --set budget=9 -o p.xlsx");
    assert_eq!(
        sheet(&folder, "Changes")[1..],
        ["'realization 1','earlier','B',,'task','added','no','yes'"]
    );
    assert_eq!(
        folder.cgm("compare m.cgm --over budget=5,9 -o p.xlsx --json").json()["status"],
        "optimal"
    );
    assert_eq!(
        sheet(&folder, "Changes")[1..],
        ["'budget=9','budget=5','B',,'task','added','no','yes'"]
    );
}

#[test]
fn nothing_is_written_without_a_plan_or_over_an_input() {
    let folder = Folder::model(SHOP);
    assert_eq!(folder.cgm("solve m.cgm --assert A --assert B -o p.xlsx").code, 3);
    assert!(!folder.path("p.xlsx").exists());
    assert_eq!(folder.cgm("solve m.cgm -o p.csv").code, 2);

    let input = crate::workbook::xlsx(&[("Tasks", "Name\nA")]);
    folder.write("p.xlsx", &input);
    folder.write("m.cgm", "for row in \"p.xlsx#Tasks\" { task row.Name; }");
    for command in ["solve", "compare"] {
        assert_eq!(folder.cgm(&format!("{command} m.cgm -o p.xlsx")).code, 2);
    }
    assert_eq!(std::fs::read(folder.path("p.xlsx")).unwrap(), input);
}

#[test]
fn a_text_that_no_cell_can_hold_is_an_error() {
    let folder = Folder::model(&format!("task A \"{}\";", "a".repeat(40_000)));
    let ran = folder.cgm("solve m.cgm -o p.xlsx");
    assert!(ran.code == 1 && ran.err.contains("cannot hold the result"), "{}", ran.err);
}
