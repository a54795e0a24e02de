//! Workbooks as people save them. `tests/data/workbooks/make.py` tells what is in each.

use cgm::source::Workbook;

use crate::support::{Folder, Ran, root, seeds};
use crate::workbook::xlsx;

const SAVED: [&str; 3] = ["typed.xlsx", "typed.ods", "typed.xls"];

fn saved(name: &str) -> Vec<u8> {
    std::fs::read(root().join("tests/data/workbooks").join(name)).unwrap()
}

/// Runs a command on a model, in which `BOOK` stands for the name of a workbook.
fn run(name: &str, bytes: &[u8], model: &str, command: &str) -> Ran {
    let folder = Folder::model(&model.replace("BOOK", name));
    folder.write(name, bytes);
    folder.cgm(&format!("{command} m.cgm"))
}

fn error(bytes: &[u8], path: &str) -> String {
    let model = format!("for row in \"{path}\" {{ constraint row.Cost > 0; }}");
    let ran = run("t.xlsx", bytes, &model, "check");
    assert_eq!(ran.code, 1, "{ran:?}");
    ran.err
}

#[test]
fn each_format_gives_what_its_cells_hold() {
    let model = "attribute cost; attribute twice; attribute share;
        attribute team: text; attribute due: text; attribute note: text; attribute flag: text;
        for row in \"BOOK#Back log\" {
            task row.ID { cost = row.Cost; twice = row.Twice; share = row.Share;
                team = row.Team; due = row.Due; note = row.Note; flag = row.Flag; }
            assert row.ID;
        }";
    let expected = "\u{feff}name,title,role,cost,twice,share,team,due,note,flag,satisfied
101,,task,1.234,2.468,0.25,Web,2027-03-31,\"a, \"\"b\"\"\nc\",TRUE,yes
102,,task,0.3,0.6,0.5,Web,2027-04-01,,FALSE,yes
007,,task,0.0000001,0.0000002,1,Data,,\"1,5\",TRUE,yes
A-1,,task,1234567.5,2469135,0.125,Data,08:30:00,x,,yes
A-2,,task,12,24,0.1,Ops,,t,,yes
";
    for name in SAVED {
        let ran = run(name, &saved(name), model, "solve --csv");
        assert_eq!((&*ran.out.replace('\r', ""), &*ran.err), (expected, ""), "{name}");
    }
}

#[test]
fn a_defined_table_and_a_hidden_sheet_can_be_named() {
    let model = "for row in \"BOOK#Teams\" { task row.Team { Reward = row.Rate; } }
        for row in \"BOOK#sites\" { task row.Site { Reward = row.Fee; } }
        for row in \"BOOK#Secret\" { task row.Key { Reward = 100; } }
        maximize Reward;";
    for name in ["typed.xlsx", "typed.ods"] {
        assert_eq!(run(name, &saved(name), model, "solve --json").scores(), ["111"], "{name}");
    }
}

#[test]
fn a_cell_without_a_value_is_an_error_only_where_it_is_read() {
    let model = "for row in \"BOOK#Back log\" where row.ID != \"102\" {
        task row.ID { Reward = default(row.Broken, 0); } }";
    for name in SAVED {
        let ran = run(name, &saved(name), model, "check");
        assert!(ran.err.contains("E0810]: this cell holds the error `#REF!`"), "{ran:?}");
        assert!(ran.err.contains(&format!("{name}#Back log!I6")) && !ran.err.contains("DIV"));
    }
    for bytes in
        [saved("stores-zero.xlsx"), saved("stores-nothing.xls"), xlsx(&[("S", "Cost\n=1")])]
    {
        assert!(error(&bytes, "t.xlsx").contains("this formula has no stored result"));
    }
}

#[test]
fn a_place_in_json_is_the_cells_row_and_column() {
    let book = xlsx(&[("S", "A title\n\nKey,Note,Cost\nA,long text,1\nB,more text,many")]);
    let model = "for row in \"BOOK\" { task row.Key { Reward = row.Cost; } }";
    let shown = run("t.xlsx", &book, model, "check");
    assert!(shown.err.contains("t.xlsx#S!C5") && shown.err.contains("B,more text,many"));
    let json = run("t.xlsx", &book, model, "solve --json").json();
    let found = &json["diagnostics"][0];
    assert_eq!((&found["line"], &found["column"]), (&5.into(), &3.into()), "{json}");
}

#[test]
fn a_total_and_a_misspelled_filter_get_the_warnings_of_any_table() {
    let rows = "Key,Cost,Team\nA,1,Web\nB,2,Web\nC,4,Data\nTotal,7,";
    let model = "for row in \"BOOK\" { task row.Key { Reward = row.Cost; } }
        for row in \"BOOK\" where row.Team == \"Dta\" { deny row.Key; }";
    let warnings = |ran: Ran| {
        Vec::from_iter(
            ran.err.lines().filter(|it| it.starts_with("warning")).map(|it| it[..14].to_owned()),
        )
    };
    let of_csv = warnings(run("t.csv", rows.as_bytes(), model, "check"));
    assert_eq!(of_csv.len(), 2);
    assert_eq!(warnings(run("t.xlsx", &xlsx(&[("S", rows)]), model, "check")), of_csv);
}

#[test]
fn what_cannot_be_read_says_why() {
    let typed = saved("typed.xlsx");
    assert!(error(&typed, "t.xlsx").contains("has several sheets: `Back log`, `Rates`\n"));
    assert!(error(&typed, "t.xlsx#Ratse").contains("did you mean `Rates`"));
    assert!(error(&typed[..typed.len() / 2], "t.xlsx#Rates").contains("is damaged"));
    assert!(error(&saved("encrypted.xlsx"), "t.xlsx").contains("is encrypted"));

    // The size that the archive's directory claims for its last file.
    let mut bomb = xlsx(&[("S", "Cost\n1")]);
    let entry = bomb.windows(4).rposition(|it| it == b"PK\x01\x02").unwrap();
    bomb[entry + 24..entry + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    assert!(error(&bomb, "t.xlsx").contains("unpacks to more than the limit of 512 MiB"));
}

#[test]
fn a_changed_byte_gives_a_sheet_or_an_error() {
    let intact = saved("typed.xls");
    let is_read = |seed: u64| {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut bytes = intact.clone();
        for _ in 0..4 {
            bytes[random.usize(..intact.len())] = [0, 1, 255][random.usize(..3)];
        }
        Workbook::new(bytes).sheet("t.xls", Some("Back log")).is_ok()
    };
    let outcomes = Vec::from_iter(seeds(1000).map(is_read));
    assert!(outcomes.contains(&true) && outcomes.contains(&false));
}

#[cfg(unix)]
#[test]
fn a_diff_against_git_names_the_row() {
    let folder = Folder::model("for row in \"t.xlsx#S\" { task row.Key { Reward = row.Gain; } }");
    folder.write("t.xlsx", xlsx(&[("S", "Key,Gain\nA,1\nB,2")]));
    folder.shell("git init -q && git add -A && git -c user.name=a -c user.email=a@example.invalid commit -qm first");
    folder.write("t.xlsx", xlsx(&[("S", "Key,Gain\nB,3\nA,1")]));
    let ran = folder.cgm("diff --against HEAD m.cgm");
    assert!(ran.out.contains("row B: Gain = 3") && !ran.out.contains("row A"), "{ran:?}");
}

#[test]
fn a_changed_workbook_checks_the_models_that_read_it() {
    let book = xlsx(&[("S", "Key,Gain\nA,many")]);
    let model = "for row in \"BOOK#S\" { task row.Key { Reward = row.Gain; } }";
    let folder = Folder::model(&model.replace("BOOK", "t.xlsx"));
    folder.write("t.xlsx", book);
    let ran = folder.cgm("check --with-importers t.xlsx");
    assert!(ran.code == 1 && ran.err.contains("t.xlsx#S!B2"), "{ran:?}");
}
