//! How results show the rows of tables, and the titles of rules.

use serde_json::json;

use super::plan::{BACKLOG, shop};
use crate::support::Folder;

const TEAMS: &str = "Team,Capacity,Must\nWeb,5,S-2\nPlatform,9,\"S-4;S-5\"\n";

const TIGHT: &str = r#"import "product.cgm";
free Sell;
for t in "teams.csv" {
    /// A team's capacity
    constraint sum(points where team == t.Team) <= t.Capacity;
    assert t.Must;
}
"#;

const EXPECTING: &str = r#"import "product.cgm";
for t in "teams.csv" {
    expect always t.Capacity >= 6;
    constraint sum(points where team == t.Team) <= 10 * t.Capacity;
}
/// Selling needs a login
expect always `S-1`;
"#;

const LATE: &str = r#"import "product.cgm" as r1;
import "product.cgm" as r2;
import "product.cgm" as r3;
stages r1, r2, r3;
free r3.Sell;
assert r1.`S-2`;
/// The service is being retired
deny r3.`S-4`;
"#;

fn folder() -> Folder {
    let folder = shop();
    folder.write("teams.csv", TEAMS);
    folder.write("tight.cgm", TIGHT);
    folder.write("expecting.cgm", EXPECTING);
    folder.write("late.cgm", LATE);
    folder
}

#[test]
fn a_rule_is_shown_with_its_title_and_its_row() {
    insta::assert_snapshot!(folder().transcript(&[
        "solve tight.cgm",
        "check late.cgm --format github",
        "check product.cgm --deny S-4",
        "explain late.cgm r2.S-2 --free r3.S-4",
        "analyze expecting.cgm",
        "test expecting.cgm",
    ]));
}

#[test]
fn programs_can_tell_rows_and_names_apart() {
    let folder = folder();
    let document = folder.cgm("solve tight.cgm --json").json();
    let members = document["conflict"].as_array().unwrap();
    let needs = json!({
        "file": "product.cgm", "line": 10, "column": 9, "text": "requires S-1", "node": "S-2",
        "row": { "file": "backlog.csv", "line": 3, "number": 3, "cells": { "Needs": "S-1" } },
    });
    assert!(members.contains(&needs), "{members:?}");
    assert!(members.iter().any(|member| member["text"] == "assert S-2"));
    let titled = members.iter().find(|member| member["title"] == "A team's capacity").unwrap();
    assert_eq!(titled["row"]["cells"], json!({ "Team": "Web", "Capacity": "5" }));

    let tests = &folder.cgm("test expecting.cgm --json --junit out.xml").json()["tests"];
    assert_eq!(tests[1]["row"]["number"], 3);
    assert_eq!(tests[2]["title"], "Selling needs a login");
    assert!(folder.read("out.xml").contains("(for teams.csv:3: Capacity = 9)"));
}

#[test]
fn pictures_and_exports_name_the_row() {
    let folder = folder();
    for file in ["out.html", "out.svg", "out.dot"] {
        folder.cgm(&format!("draw tight.cgm -o {file}"));
        assert!(folder.read(file).contains("A team's capacity (Web): Capacity = 5"));
    }
    let export = folder.cgm("export tight.cgm --to smt2").out;
    assert!(export.contains("; `assert S-5` (tight.cgm:6, for teams.csv:3)"), "{export}");
}

#[test]
fn a_diagram_shows_cells_as_text() {
    let folder = Folder::with(&[
        ("t.csv", "Way,Note\n<b>&,\"one\r\n\"\"two\"\"\"\n\\N,\n"),
        (
            "m.cgm",
            "attribute note: text; mandatory requirement G;
             for r in \"t.csv\" { task r.Way r.Note { note = r.Note; } refines G exclusively { r.Way; } }",
        ),
    ]);
    folder.cgm("draw m.cgm -o out.svg");
    folder.cgm("draw m.cgm -o out.dot");
    let svg = folder.read("out.svg");
    assert!(!svg.contains("<b>") && svg.contains(">one &quot;two&quot;<"), "{svg}");
    let dot = folder.read("out.dot");
    assert!(dot.contains("\\\\N") && dot.contains("one way at most"), "{dot}");
}

#[test]
fn a_bad_cell_is_readable_in_any_row() {
    let wide = "word ".repeat(80);
    let folder = Folder::model(
        "attribute cost; for r in \"t.csv\" { task r.Key { cost = r.Cost; } } minimize cost;",
    );
    let tables = [
        format!("Key,Note,Cost,More\nA,{wide},lots,{wide}\n"),
        "Key,Cost,Note\nA,,x\n".into(),
        "Key,Cost\r\nA,\"1\r\nor 2\"\r\n".into(),
        format!("Key,Cost,Note\nA,\"1\nor 2\",{wide}\n"),
    ];
    let shown = tables.map(|table| {
        folder.write("t.csv", table);
        folder.cgm("check m.cgm").err
    });
    insta::assert_snapshot!(shown.concat());
}

/// The changes from the shop's roadmap to one with some files replaced, each as `old => new`.
fn changes(files: &[(&str, &str)]) -> Vec<String> {
    let old = shop();
    let new = shop();
    for (name, text) in files {
        new.write(name, text);
    }
    let line = format!("diff '{}' roadmap.cgm --json", old.path("roadmap.cgm").display());
    let document = new.cgm(&line).json();
    let shown = |change: &serde_json::Value| {
        let side = |side: &str| change[side].as_str().unwrap_or("").to_owned();
        format!("{} => {}", side("old"), side("new"))
    };
    document["changes"].as_array().unwrap().iter().map(shown).collect()
}

#[test]
fn diff_lists_each_row_that_differs_once() {
    let edited = BACKLOG.replace("up,3", "up,2").replace("S-3,Dark mode,8", "S-6,Search,5");
    assert_eq!(
        changes(&[("backlog.csv", &edited)]),
        [
            "backlog.csv, row S-1: Points = 3 => backlog.csv, row S-1: Points = 2",
            "backlog.csv, row S-3: Needs is empty, Points = 8, Summary = Dark mode, Team = Web, Value = 4 => ",
            " => backlog.csv, row S-6: Needs is empty, Points = 5, Summary = Search, Team = Web, Value = 4",
        ]
    );
}

#[test]
fn another_spelling_of_a_table_is_no_change() {
    let respelt = "Unread;value;Key;Summary;Points;Team;Needs\r\n\
        a;12,0;S-5;Café menu;2;;\r\n\
        b;1e1;S-4;Identity service;4;Platform;\r\n\
        c;4;S-3;Dark mode;8,00;Web;\r\n\
        d;90;S-2;\"Checkout,\r\none page\";5;web;\"S-1;\"\r\n\
        e;40;S-1;Sign-up;3;Web;S-4\r\n";
    assert_eq!(changes(&[("backlog.csv", respelt)]), [""; 0]);
}

#[test]
fn a_text_that_looks_like_a_number_is_compared_as_a_text() {
    let model = "attribute v: text; for r in \"t.csv\" { task r.Key { v = r.V; } }";
    let folder = Folder::with(&[("a/t.csv", "Key,V\nA,1.1\n"), ("b/t.csv", "Key,V\nA,1.10\n")]);
    folder.write("a/m.cgm", model);
    folder.write("b/m.cgm", model);
    assert!(folder.cgm("diff a/m.cgm b/m.cgm").out.contains("+ t.csv, row A: V = 1.10\n"));
}

#[test]
fn diff_knows_the_statements_of_stages() {
    let read = |name| shop().read(name);
    let product = read("product.cgm").replace("refines Sell", "refines Sell exclusively")
        + "let rate = 1; with Open { value = rate; }";
    let roadmap =
        read("roadmap.cgm").replace("stages r1, r2", "stages r2, r1") + "set r1.rate = 2;";
    assert_eq!(
        changes(&[("product.cgm", &product), ("roadmap.cgm", &roadmap)]),
        [
            "stages r1, r2 => stages r2, r1",
            " => set r1.rate = 2",
            "in r1, r2: refines Sell { `S-2`, Open; } => in r1, r2: refines Sell exclusively { `S-2`, Open; }",
            " => in r1, r2: let rate = 1",
            " => in r1, r2: with Open { value = rate; }",
        ]
    );
}

#[cfg(unix)]
#[test]
fn git_difftool_finds_the_tables() {
    let ran = shop().shell(
        "git init -q && git add . && git -c user.name=a -c user.email=a@example.org commit -qm first
         echo 'assert `S-3`;' >> product.cgm
         git difftool -y -x 'cgm diff' -- '*.cgm'",
    );
    assert!(ran.out.contains("\n1 change\n  + assert S-3\n"), "{ran:?}");
}

#[test]
fn no_result_is_written_over_a_table_that_is_read() {
    let table = "Key,Cost\nA,2\n";
    let model = r#"for row in "t.txt" { task row.Key { Penalty = row.Cost; } } expect realizable;"#;
    let folder = Folder::with(&[("m.cgm", model), ("t.txt", table)]);
    for command in ["export m.cgm --to smt2 -o t.txt", "test m.cgm --junit ./t.txt"] {
        assert_eq!(folder.cgm(command).code, 2, "{command}");
        assert_eq!(folder.read("t.txt"), table);
    }
}

#[test]
fn diff_sees_a_row_pass_another_where_and_what_the_eye_misses() {
    let model = r#"attribute team: text;
        for row in "t.csv" { task row.Key { team = row.Team; } }
        for row in "t.csv" where row.Must == "yes" { expect row.Key; }"#;
    let folder = Folder::with(&[
        ("old/m.cgm", model),
        ("new/m.cgm", model),
        ("old/t.csv", "Key,Team,Must\nA,a b,no\nB,x,no\nC,x,no\nD,x,yes\n"),
        ("new/t.csv", "Key,Team,Must\nA,a  b,no\nB,x,yes\nC,`x`,maybe\nD,x,YES\n"),
    ]);
    let out = folder.cgm("diff old/m.cgm new/m.cgm").out;
    let expected = [
        "3 changes",
        "  - t.csv, row A: Team = a b",
        "  + t.csv, row A: Team = \"a  b\"",
        "  - t.csv, row B: left out by where row.Must == \"yes\"",
        "  + t.csv, row B",
        "  - t.csv, row C: Team = x",
        "  + t.csv, row C: Team = \"`x`\"",
    ];
    assert!(out.contains(&expected.join("\n")), "{out}");
}

#[test]
fn a_rule_of_joined_rows_has_the_row_that_lists_its_node() {
    let model = r#"for row in "t.csv" { task row.Item; }
        for team in "t.csv" by Team { assert team.Item; } constraint not `1.2`;"#;
    let folder = Folder::with(&[("m.cgm", model), ("t.csv", "Team,Item\nWeb,1.1\nWeb,1.2\n")]);
    assert_eq!(folder.cgm("solve m.cgm --json").json()["conflict"][0]["row"]["line"], 3);
    let sheet = folder.cgm("solve m.cgm --free 1.2 --csv").out;
    assert_eq!(sheet.lines().nth(1), Some("1.1,,task,yes"));
}
