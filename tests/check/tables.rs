//! Tables, texts, subtotals, `set` and stages: the corners that the random models do not reach.

use crate::support::{Folder, strings};

/// Asserts that a model has no diagnostic, and that its expectations hold.
#[track_caller]
fn assert_holds(files: &[(&str, &str)]) {
    let ran = Folder::with(files).cgm("test m.cgm");
    assert!(ran.code == 0 && ran.err.is_empty() && ran.out.contains("ok "), "{ran:?}");
}

/// The codes of a model's diagnostics.
fn codes(folder: &Folder, options: &str) -> Vec<String> {
    let json = folder.cgm(&format!("check m.cgm --no-solve --json {options}")).json();
    let diagnostics = json["diagnostics"].as_array().unwrap();
    diagnostics.iter().map(|found| found["code"].as_str().unwrap().into()).collect()
}

#[test]
fn the_new_words_are_still_names() {
    assert_holds(&[(
        "m.cgm",
        "attribute text; let set = 2; requirement for; task with { text = set; } task in; task by;
         task where; task under; task stages; goal exclusively {}
         refines for { with, in, exclusively; } with requires by; stages requires where;
         for contributes under; assert for; expect sum(text) == 2 and by and under;",
    )]);
}

#[test]
fn a_cell_that_the_row_leads_past_is_not_read() {
    assert_holds(&[
        (
            "m.cgm",
            r#"for row in "t.csv" where row.Days == "" or row.Days < 9 {
                task row.Key { Penalty = if row.Days == "" or row.Days == 0 then 1 else 8 / row.Days; }
                constraint row.After != "" implies row.After;
                assert row.Key;
            }
            task Z;
            expect Penalty == 4 and Z;"#,
        ),
        ("t.csv", "Key,Days,After\nA,,\nB,0,Z\nC,4,\nD,9,\n"),
    ]);
}

#[test]
fn a_cell_is_a_declared_name_before_it_is_a_path_or_a_list() {
    assert_holds(&[
        (
            "m.cgm",
            r#"import "lib.cgm" as hq;
            task `a, b`; task `hq.Login`; task `5" disk`; task `say ""hi""`; task Café;
            for row in "t.csv" { assert row.Names; }
            expect `a, b` and `hq.Login` and not hq.Login and hq.`v1.2` and hq.Other;
            expect `5" disk` and `say ""hi""` and Café;"#,
        ),
        ("lib.cgm", "task Login; task `v1.2`; task Other;"),
        (
            "t.csv",
            "Names,Note\n\"a, b\",\nhq.Login,\n\"hq.v1.2;\nhq.`Other`\",\n\"5\"\" disk\",\nsay \"\"hi\"\",\nCafe\u{301},\n",
        ),
    ]);
}

#[test]
fn columns_with_one_header_are_one_list() {
    assert_holds(&[
        (
            "m.cgm",
            r#"for row in "t.csv" { task row.Key { requires row.Needs; } }
            for row in "t.csv" where row.Key == "c" { assert row.Key; expect count(row.Needs) == 2; }"#,
        ),
        ("t.csv", "Key,Needs, needs\nA,,\nB,,\nC,A,\"B,A\"\n"),
    ]);
}

#[test]
fn several_cells_need_not_agree_to_be_filled() {
    assert_holds(&[
        (
            "m.cgm",
            r#"task A; task B;
            for row in "t.csv" where row.Any != "" { atleastone(row.Any); }
            for row in "t.csv" { constraint row.Top == "" or sum(Reward under row.Top) == 0; }
            expect always A or B;"#,
        ),
        ("t.csv", "Key,Any,Any,Top\nx,,,A\ny,A,B,\n"),
    ]);
}

#[test]
fn joined_rows_have_the_first_spelling_in_a_list_too() {
    assert_holds(&[
        (
            "m.cgm",
            r#"for item in "t.csv" { task item.Key; }
            for epic in "t.csv" by Epic { requirement epic.Epic; refines epic.Epic { epic.Key; } assert epic.Epic; }
            expect always Pay and A and B;"#,
        ),
        ("t.csv", "Key,Epic\nA,Pay\nB,pay\n"),
    ]);
}

#[test]
fn a_name_that_was_left_out_is_not_split() {
    assert_holds(&[
        (
            "m.cgm",
            r#"for row in "t.csv" where row.Status != "Done" { task row.Key { requires known(row.Needs); } }
            expect possible Z and not Login;"#,
        ),
        ("t.csv", "Key,Needs,Status\n\"Login, SSO\",,Done\nLogin,,\nZ,\"Login, SSO\",\n"),
    ]);
}

#[test]
fn rows_that_select_alike_share_one_sum() {
    let rows = String::from_iter((0..8000).map(|row| format!("T{row},team {}\n", row % 4000)));
    let folder = Folder::with(&[
        (
            "m.cgm",
            r#"attribute team: text; requirement G;
            for row in "t.csv" {
                task row.Key { Penalty = 1; team = row.Team; requires sum(Penalty under G) <= 9; }
                refines G { row.Key; }
                constraint sum(Penalty under G where team == row.Team) <= 1;
            }"#,
        ),
        ("t.csv", &format!("Key,Team\n{rows}")),
    ]);
    assert_eq!(codes(&folder, ""), [""; 0]);
}

#[test]
fn a_cell_may_name_a_node_before_an_attribute_and_the_top_of_a_subtotal() {
    assert_holds(&[
        (
            "m.cgm",
            r#"attribute team: text;
            mandatory requirement G; refines G { A, B; }
            task A { Penalty = 2; team = "Web"; } task B { Penalty = 3; }
            for row in "t.csv" {
                expect row.Task.Penalty == row.Own and row.Task.team == default(row.Team, "");
                expect sum(Penalty under row.Top) == row.Below;
            }"#,
        ),
        ("t.csv", "Task,Own,Team,Top,Below\nA,2,web,G,5\nB,3,,B,3\n"),
    ]);
}

#[test]
fn with_known_skips_the_rows_that_were_left_out() {
    assert_holds(&[
        (
            "m.cgm",
            r#"for row in "t.csv" where row.Status != "Done" { task row.Key; assert row.Key; }
            for row in "t.csv" { with known(row.Key) { Penalty = row.Cost; } }
            expect Penalty == 2;"#,
        ),
        ("t.csv", "Key,Status,Cost\nA,Done,1\nB,,2\n"),
    ]);
}

#[test]
fn a_dropped_refinement_leaves_the_order_of_the_rest() {
    let folder = Folder::with(&[
        (
            "m.cgm",
            r#"mandatory requirement G;
            for row in "t.csv" { refines G { row.Label: row.Parts { Penalty = 1; } } task row.Key; assert row.Key; }
            mandatory requirement H; refines H { B; }"#,
        ),
        ("t.csv", "Key,Label,Parts\nA,,\nB,Both,A;B\n"),
    ]);
    let json = folder.cgm("solve m.cgm --json").json();
    assert_eq!(strings(&json["realizations"][0]["satisfied"]), ["G", "A", "Both", "B", "H"]);
    assert_eq!(json["realizations"][0]["values"]["Penalty"], "1");
}

#[test]
fn an_imported_table_keeps_its_warnings_and_not_its_expectations() {
    let folder = Folder::with(&[
        ("m.cgm", r#"import "lib/p.cgm" as a; import "lib/p.cgm" as b; expect realizable;"#),
        (
            "lib/p.cgm",
            r#"for row in "t.csv" { task row.Key { requires known(row.Needs); } expect false; }"#,
        ),
        ("lib/t.csv", "Key,Needs\nA,Typo\n"),
    ]);
    assert_eq!(codes(&folder, ""), ["W0802"]);
    assert_eq!(folder.cgm("test m.cgm").code, 0);
}

#[test]
fn only_the_final_constants_can_make_a_divisor_zero() {
    assert_holds(&[
        (
            "m.cgm",
            r#"import "lib.cgm" as a; set a.days = 4;
            let n = 0; let b = 1; let c = b;
            expect a.rate == 0.25;
            scenario Some { set n = 2; expect 1 / n == 0.5; }
            scenario Heir extends Some { expect 4 / n == 2; }
            let d = 1; minimize 1 / d;
            scenario Own { set d = 0; minimize d; expect d == 0; }
            scenario Both { set b = c + 1; set c = 5; expect b == 6; }"#,
        ),
        ("lib.cgm", "let days = 0; let rate = 1 / days; task A;"),
    ]);
}

#[test]
fn the_set_that_causes_an_error_is_its_place() {
    let folder = Folder::with(&[
        (
            "m.cgm",
            "import \"lib.cgm\" as a;\nimport \"lib.cgm\" as b;\nset a.n = 0;\nset b.n = 3;\n",
        ),
        ("lib.cgm", "let n = 1; task A { Penalty = 6 / (2 * n); }"),
    ]);
    let json = folder.cgm("check m.cgm --json").json();
    assert_eq!(json["diagnostics"].as_array().unwrap().len(), 1);
    assert_eq!(json["diagnostics"][0]["line"], 3);
    assert_eq!(folder.cgm("check m.cgm --set a.n=2").code, 0);
    for wrong in ["a.n=0", "a.m=1", "a.n=true", "a.n", "'a.n=1; deny a.A'", "a.n=1 --set a.n=2"] {
        assert_eq!(folder.cgm(&format!("check m.cgm --set {wrong}")).code, 2, "{wrong}");
    }
}

#[test]
fn that_tasks_last_is_in_no_conflict_and_no_repair() {
    let folder = Folder::with(&[
        (
            "m.cgm",
            "import \"p.cgm\" as a; import \"p.cgm\" as b; stages a, b;\nassert a.T;\ndeny b.T;\n",
        ),
        ("p.cgm", "task T;"),
    ]);
    let json = folder.cgm("solve m.cgm --json").json();
    let lines = json["conflict"].as_array().unwrap().iter().map(|member| member["line"].clone());
    assert_eq!(Vec::from_iter(lines), [2, 3]);
    assert_eq!(json["repairs"].as_array().unwrap().len(), 2);
    folder.write("m.cgm", folder.read("m.cgm").replace("deny", "assert"));
    let json = folder.cgm("analyze m.cgm --json").json();
    assert_eq!(json["redundant"][0]["line"], 3);
}

#[test]
fn what_a_table_writes_out_has_limits() {
    let keys = String::from_iter((0..3000).map(|row| format!("T{row},all,G\n")));
    let folder = Folder::with(&[("t.csv", &format!("Key,Group,Top\n{keys}"))]);
    let tasks = "for row in \"t.csv\" { task row.Key { Penalty = 1; } }";
    for more in [
        format!("for row in \"t.csv\" {{ {} }}", "assert row.Key;".repeat(2000)),
        String::from_iter((0..1001).map(|n| format!("scenario S{n} {{ set k = {n}; }}")))
            + "let k = 0;",
        "for all in \"t.csv\" by Group { all.Key conflicts all.Key; }".into(),
    ] {
        folder.write("m.cgm", format!("{tasks}\n{more}"));
        assert_eq!(codes(&folder, ""), ["E0504"]);
    }
}
