//! `cgm import` of tables.

use crate::support::{Folder, Ran, root, strings};

/// Imports a table as `m.cgm`, which must be formatted and solve.
fn imported(table: &str) -> (Folder, Ran) {
    let folder = Folder::with(&[("t.csv", table)]);
    let ran = folder.cgm("import t.csv -o m.cgm");
    assert_eq!(ran.code, 0, "{ran:?}");
    assert_eq!(folder.cgm("fmt --check m.cgm").code, 0);
    let solved = folder.cgm("solve m.cgm --json");
    assert_eq!(solved.code, 0, "{}\n{}", folder.read("m.cgm"), solved.err);
    (folder, solved)
}

fn satisfied(solved: &Ran) -> Vec<String> {
    strings(&solved.json()["realizations"][0]["satisfied"])
}

#[test]
fn the_exports_of_trackers_and_spreadsheets_solve() {
    let mut shown = String::new();
    for (name, best) in
        [("jira.csv", "110"), ("azure.csv", "800"), ("github.tsv", "2"), ("excel-de.csv", "80")]
    {
        let table = std::fs::read_to_string(root().join("tests/data/tables").join(name)).unwrap();
        let (folder, solved) = imported(&table);
        assert_eq!(solved.scores(), [best], "{name}");
        shown += &format!("--- {name}\n{}\n", folder.read("m.cgm"));
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn a_missing_estimate_counts_as_the_worst() {
    let (folder, solved) = imported("Key,Cost,Value\nA,2,5\nB,6,1\nC,,4\nD,tbd,\nE,1,3\n");
    let model = folder.read("m.cgm");
    assert!(model.contains("let unknownCost = 6;") && model.contains("let unknownValue = 1;"));
    assert!(model.contains("let budget = 11;"), "{model}");
    assert_eq!(satisfied(&solved), ["A", "C", "E"]);
}

#[test]
fn what_is_not_used_as_its_heading_suggests_is_said() {
    for (table, words) in [
        ("Key,Points,Hours\nA,1,\"1,200\"\nB,2,\nC,3,\n", "Not counted: `Hours`"),
        ("Key,Points,Needs\nA,1,\nB,2,the first\n", "Not used: `Needs`"),
        ("Key,Points,Needs\nA,1,A\nB,2,A\n", "`A` lists itself"),
        ("Key,Title\nA,One\nA,Two\n", "`A` is there twice, so `Title` does"),
    ] {
        let model = imported(table).0.read("m.cgm");
        assert!(model.contains(words), "{model}");
    }
}

#[test]
fn the_models_own_names_avoid_those_of_the_rows() {
    let (_, solved) = imported("Name,Cost,If,Blocks\ncost,1,1,\nitem,1,2,cost\nbudget,9,3,\n");
    assert_eq!(satisfied(&solved), ["cost", "item"]);
}

#[test]
fn the_path_is_right_for_where_the_model_is() {
    let folder = Folder::with(&[("data/t.csv", "Key,Cost\nA,1\nB,2\n"), ("plans/.keep", "")]);
    let whole = folder.path("data/t.csv").display().to_string();
    for (table, model, written) in [
        ("data/t.csv", "m.cgm", "data/t.csv"),
        ("data/t.csv", "data/m.cgm", "t.csv"),
        ("./data/t.csv", "plans/m.cgm", "../data/t.csv"),
        (whole.as_str(), "plans/m.cgm", "../data/t.csv"),
    ] {
        folder.cgm(&format!("import '{table}' -o {model}"));
        assert!(folder.read(model).contains(&format!("in \"{written}\"")), "{table}, {model}");
        assert_eq!(folder.cgm(&format!("solve {model}")).code, 0);
    }
    let piped = folder.piped("import -", b"Key;Cost\nA;1\n");
    assert!(piped.out.contains("in \"table.csv\"") && piped.err.contains("`table.csv`"));
}

#[test]
fn what_would_mislead_is_refused_with_its_cause() {
    for (name, table, words) in [
        ("t.xlsx", "PK\0", "is damaged"),
        ("t.csv", "Login,3\nSearch,5\n", "has no header row"),
        ("t.csv", "Oak|4|\nElm|9|Oak\nAsh|3|\n", "has no header row"),
        (
            "t.csv",
            "Key,Text,Tags,Cost\nA,one, two,x; y; z,5\nB,so, too,x; v; w,3\n",
            "has 5 cells, but the header has 4",
        ),
        ("t.csv", "", "is empty"),
        ("t.csv", "Key,Cost\n", "has no rows"),
        ("t.csv", "Key,Cost\nA,1\nA,2\n", "`A` is there twice"),
        ("t.csv", "Key,Cost\nA,1\nB,3-5\nC,2\n", "`3-5` is not a number"),
        ("t.txt", "Key;Cost\nA;1.200\n", "could be 1200 or 1.2"),
    ] {
        let ran = Folder::with(&[(name, table)]).cgm(&format!("import {name}"));
        assert!(ran.code == 1 && ran.out.is_empty() && ran.err.contains(words), "{ran:?}");
    }
}

#[test]
fn subtotals_are_left_out_and_headings_keep_their_small_digits() {
    let table = "Nom;Coût;Gain;CO₂ (t);Prérequis\nA;10;1;1;\nB;20;9;1;A\nSous-total;30;10;2;\n\
                 C;25;6;1;\nD;5;1;1;\nSous-total;30;7;2;\nTotal;60;17;4;\n";
    let folder = Folder::with(&[("t.csv", table)]);
    let ran = folder.cgm("import t.csv -o m.cgm");
    assert!(ran.err.contains("Left out: rows 4, 7, 8, which sum others"), "{ran:?}");
    assert!(folder.read("m.cgm").contains("attribute co2 "));
    let ran = folder.cgm("solve m.cgm --json");
    assert_eq!(
        (&*ran.err, &ran.json()["realizations"][0]["satisfied"]),
        ("", &serde_json::json!(["A", "B"]))
    );
}
