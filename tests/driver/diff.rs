//! `cgm diff`: the plan, the changes in the user's words, the gate, and the old version from git.

use serde_json::{Value, json};

use crate::support::{Folder, Ran, endless, root};

const TRIP: &str = r#"attribute cost;
attribute hours;
mandatory requirement Arrive "Get to the venue";
refines Arrive { Fly; Train, Hotel; }
task Fly "Take the plane" { cost = 320; hours = 3; }
task Train "Take the train" { cost = 90; hours = 9; }
task Hotel "Stay a night" { cost = 110; }
/// The travel budget
constraint cost <= 400;
minimize lex(cost, hours);
"#;

fn diff(old: &str, new: &str, options: &str) -> Ran {
    let folder = Folder::with(&[("old.cgm", old), ("new.cgm", new)]);
    folder.cgm(&format!("diff old.cgm new.cgm {options}"))
}

/// Each change as `old => new`.
fn changes(document: &Value) -> Vec<String> {
    let shown = |change: &Value| {
        let [old, new] = ["old", "new"].map(|side| change[side].as_str().unwrap_or(""));
        format!("{old} => {new}")
    };
    document["changes"].as_array().unwrap().iter().map(shown).collect()
}

/// The verdict and the exit code of the gate.
fn gate(old: &str, new: &str, options: &str) -> (String, i32) {
    let ran = diff(old, new, &format!("--fail-if-worse --json {options}"));
    (ran.json()["verdict"].as_str().unwrap_or_else(|| panic!("{ran:?}")).into(), ran.code)
}

#[test]
fn a_diff_reads_as_it_should() {
    let bus = TRIP.replace("Train, Hotel;", "Bus;").replace(
        "task Hotel \"Stay a night\" { cost = 110; }",
        "task Bus \"Night bus\" { cost = 60; hours = 14; }",
    );
    let folder = Folder::with(&[
        ("trip.cgm", TRIP),
        ("bus.cgm", &bus),
        ("tight.cgm", &TRIP.replace("400", "150")),
        ("quick.cgm", &TRIP.replace("lex(cost, hours)", "hours")),
        (
            "risk.cgm",
            &(TRIP.replace("lex(cost, hours)", "risk")
                + "attribute risk; with Train { risk = 1; }"),
        ),
        ("strike.cgm", &format!("{TRIP}scenario Strike {{ deny Train; }}")),
    ]);
    insta::assert_snapshot!(folder.transcript(&[
        "diff trip.cgm bus.cgm",
        "diff trip.cgm bus.cgm --format markdown",
        "diff trip.cgm bus.cgm --minimize 'each(cost, hours)'",
        "diff trip.cgm tight.cgm",
        "diff trip.cgm tight.cgm --format markdown --fail-if-worse",
        "diff tight.cgm tight.cgm --format markdown",
        "diff tight.cgm trip.cgm",
        "diff trip.cgm quick.cgm --fail-if-worse",
        "diff trip.cgm risk.cgm --fail-if-worse",
        "diff trip.cgm strike.cgm --scenario Strike",
    ]));
}

#[test]
fn an_edited_statement_is_one_change_as_it_is_written() {
    let cases = [
        ("mandatory goal G;", "goal G;", "mandatory goal G => goal G"),
        (
            "constraint B or A;",
            "constraint (B and C) or A;",
            "constraint B or A => constraint (B and C) or A",
        ),
        ("oneof(B, A);", "constraint C;", "oneof(B, A) => constraint C"),
        ("assert A, B;", "assert\n  A; // only", "assert A, B => assert A"),
        ("A requires B;", "A conflicts B;", "A requires B => A conflicts B"),
        (
            "task D { Penalty = 1_0; Reward = 1; }",
            "task D { Penalty = 2; Reward = 3; }",
            "task D { Penalty = 1_0; Reward = 1; } => task D { Penalty = 2; Reward = 3; }",
        ),
        ("task D \"Deploy\";", "task E \"Deploy\";", "task D \"Deploy\" => task E \"Deploy\""),
        (
            "scenario S { deny A; deny C; }",
            "scenario S { deny B; deny C; }",
            "scenario S { deny A; } => scenario S { deny B; }",
        ),
        ("", "scenario S { deny A; deny B; }", " => scenario S { deny A; deny B; }"),
    ];
    for (old, new, change) in cases {
        let [old, new] = [old, new].map(|text| format!("task A; task B; task C; {text}"));
        assert_eq!(changes(&diff(&old, &new, "--json").json()), [change]);
    }
}

#[test]
fn edits_find_their_old_selves_in_any_order() {
    let model = |rules: &str| {
        format!("attribute cost; attribute time; task A {{ cost = 1; time = 1; }} {rules}")
    };
    let old = model("constraint cost <= 5; constraint time <= 5; expect A;");
    let new = model("constraint time <= 6; constraint cost <= 6; deny A;");
    let mut found = changes(&diff(&old, &new, "--json").json());
    found.sort();
    let expected = [
        " => deny A",
        "constraint cost <= 5 => constraint cost <= 6",
        "constraint time <= 5 => constraint time <= 6",
        "expect A => ",
    ];
    assert_eq!(found, expected);
}

#[test]
fn a_long_statement_shows_what_was_edited() {
    let model = |last: u8| {
        let ways = String::from_iter((0..30).map(|way| format!("W{way}: A; ")));
        format!("task A; goal G; refines G {{ {ways} Last: A {{ Penalty = {last}; }} }}")
    };
    let change =
        "refines G { … Last: A { Penalty = 1; } } => refines G { … Last: A { Penalty = 2; } }";
    assert_eq!(changes(&diff(&model(1), &model(2), "--json").json()), [change]);
}

#[test]
fn what_has_only_moved_is_no_change_and_never_seems_to_be_gone() {
    let old = "goal A { Reward = 1; } task B; assert A, B;";
    let moved = "assert B; task B; with A { Reward = 1.0; } mandatory goal A;";
    assert_eq!(diff(old, moved, "").out, "no change in meaning\n");
    let found = changes(&diff(old, "mandatory goal A { Reward = 1; } task B;", "--json").json());
    let expected =
        ["goal A { Reward = 1; } => mandatory goal A { Reward = 1; }", "assert A, B => "];
    assert_eq!(found, expected);
}

#[test]
fn an_edited_row_is_one_change_however_many_loops_read_it() {
    let model = r#"for r in "t.csv" { task r.Key { Penalty = r.Cost; } }
        for r in "t.csv" { r.Needs requires r.Key; }"#;
    let folder = Folder::with(&[
        ("a/m.cgm", model),
        ("b/m.cgm", model),
        ("a/t.csv", "Key,Cost,Needs\nA,1.50,B\nB,2,C\nC,3,A\nD,7,\n"),
        ("b/t.csv", "Key,Cost,Needs\nA,2.50,C\nB,2,C\nC,3,A\nE,7,\n"),
    ]);
    let found = changes(&folder.cgm("diff a/m.cgm b/m.cgm --json").json());
    let edit = "t.csv, row A: Cost = 1.50, Needs = B => t.csv, row A: Cost = 2.50, Needs = C";
    assert_eq!(found, [edit, "t.csv, row D => t.csv, row E"]);
}

#[test]
fn among_ties_the_plan_stays_as_it_was() {
    let choice = |n: u32| format!("task A{n}; task B{n}; oneof(A{n}, B{n});\n");
    let old = String::from_iter((0..300).map(choice)) + "minimize numSatTasks;";
    let swapped = old.replace('A', "_").replace('B', "A").replace('_', "B");
    for engine in ["auto", "z3"] {
        let options = format!("--engine {engine}");
        assert_eq!(diff(&old, &swapped, &options).out, "no change in meaning\n");
        let out = diff(&format!("{old} assert A7;"), &format!("{swapped} deny A7;"), &options).out;
        assert!(out.contains("Plan: 1 in, 1 out\n  + B7\n  - A7\n"), "{out}");
    }
}

#[test]
fn a_task_moves_between_stages() {
    let roadmap = |rule: &str| {
        format!(
            "import \"p.cgm\" as r1; import \"p.cgm\" as r2; stages r1, r2; assert r2.A; {rule}"
        )
    };
    let folder = Folder::with(&[
        ("p.cgm", "task A \"Log in\";"),
        ("old.cgm", &roadmap("assert r1.A;")),
        ("new.cgm", &roadmap("deny r1.A;")),
    ]);
    let out = folder.cgm("diff old.cgm new.cgm").out;
    assert!(out.contains("Plan: 1 moved\n  ~ Log in@r1→r2\n"), "{out}");
}

#[test]
fn an_option_may_name_what_only_one_version_has() {
    let old = format!("{TRIP} scenario Strike {{ deny Train; }}");
    let new =
        format!("{old} scenario Rich extends Strike {{}} let fee = 1; task Taxi {{ cost = fee; }}");
    let options = "--json --scenario Rich --set fee=7 --assert Taxi";
    let document = diff(&old, &new, options).json();
    assert_eq!(document["before"]["realizations"][0]["objectives"][0], "320");
    assert_eq!(document["realizations"][0]["objectives"][0], "327");
    let notes = json!([
        "The old version has no fee, so --set applies only to the other.",
        "The old version has no scenario Rich, so its scenario Strike is used.",
        "The old version has no Taxi, so --assert applies only to the other.",
    ]);
    assert_eq!(document["notes"], notes);
    assert_eq!(changes(&document).len(), 3);
    assert_eq!(diff(&new, &old, options).json()["verdict"], "better");
    for unknown in ["--scenario Poor", "--set tip=1", "--deny Boat"] {
        assert_eq!(diff(&old, &new, unknown).code, 2, "{unknown}");
    }
}

#[test]
fn the_gate_judges_both_versions_by_the_new_objective() {
    let dearer = TRIP.replace("110", "111");
    let cases = [
        (TRIP.to_owned(), "same", 0),
        (TRIP.replace("110", "109").replace("hours = 9", "hours = 20"), "better", 0),
        (TRIP.replace("hours = 9", "hours = 10"), "worse", 3),
        (dearer.replace("lex(cost, hours)", "cost - 100"), "worse", 3),
        (TRIP.replace("lex(cost, hours)", "cost + 100"), "same", 0),
        (TRIP.replace("minimize lex(cost, hours);", ""), "same", 0),
        (TRIP.replace("400", "1"), "unrealizable", 3),
        (dearer.replace("lex(cost, hours)", "price") + "let price = cost;", "incomparable", 4),
    ];
    for (new, verdict, code) in cases {
        assert_eq!(gate(TRIP, &new, ""), (verdict.into(), code), "{new}");
        assert_eq!(diff(TRIP, &new, "").code, 0);
    }
}

#[test]
fn a_front_is_worse_if_it_loses_a_point_whatever_it_gains() {
    let new = TRIP.replace("320", "321").replace("110", "10");
    assert_eq!(gate(TRIP, &new, "--minimize 'pareto(cost, hours)'"), ("worse".into(), 3));
    assert_eq!(gate(TRIP, &new, "--minimize 'each(cost, hours)'"), ("better".into(), 0));
}

#[test]
fn the_gate_knows_objectives_without_an_optimum() {
    let model = |rule: &str| format!("task A; var x: real; constraint {rule}; minimize x;");
    let ladder = ["x <= 0", "x > 0", "x >= 1", "x > 1"].map(model);
    for (position, old) in ladder.iter().enumerate() {
        for (other, new) in ladder.iter().enumerate() {
            let expected = if other > position { 3 } else { 0 };
            assert_eq!(gate(old, new, "").1, expected, "{old} {new}");
        }
    }
}

#[test]
fn out_of_time_the_gate_claims_nothing() {
    assert_eq!(gate(&endless(), &endless(), "--timeout 0.3"), ("unknown".into(), 4));
}

#[test]
fn markdown_keeps_text_as_text() {
    let old =
        "task A \"<img src=x> [a](b)\\n# c | d\"; deny A; minimize lex(`a|b`); let `a|b` = 1;";
    let out =
        diff(old, &old.replace("deny", "assert").replace("# c", "```"), "--format markdown").out;
    assert!(out.contains("- enters: \\<img src=x\\> \\[a\\](b) \\`\\`\\` \\| d\n"), "{out}");
    assert!(out.contains("| a\\|b | 1 | 1 | unchanged |\n"), "{out}");
    assert_eq!(out.lines().filter(|line| line.starts_with("```")).count(), 2, "{out}");
}

#[cfg(unix)]
mod against {
    use super::*;

    const APP: &str = "import \"../lib/parts.cgm\";\nassert Build;\nminimize Penalty;\n";
    const PARTS: &str = "for row in \"t.csv\" { task row.Key row.Title { Penalty = row.Cost; } }";
    const COMMIT: &str = "git init -q -b main . && git add -A \
        && git -c user.name=a -c user.email=a@example.invalid commit -qm first";
    const EDIT: &str = "t.csv, row Build: Cost = 3 => t.csv, row Build: Cost = 4";

    fn table(cost: u8) -> String {
        format!("Key,Title,Cost\nBuild,Café,{cost}\n")
    }

    /// A repository in `repo`, after a script has run there, whose table has been edited since.
    fn project(before_commit: &str) -> Folder {
        let folder = Folder::with(&[
            ("repo/app/m.cgm", APP),
            ("repo/lib/parts.cgm", PARTS),
            ("repo/lib/t.csv", &table(3)),
        ]);
        let ran = folder.shell(&format!("cd repo && {before_commit} && {COMMIT}"));
        assert_eq!(ran.code, 0, "{ran:?}");
        folder.write("repo/lib/t.csv", table(4));
        folder
    }

    #[test]
    fn imports_and_tables_come_from_the_commit_wherever_it_is_run() {
        let folder = project("true");
        for script in [
            "cgm diff --against main repo/app/m.cgm",
            "cd repo/app; cgm diff --against HEAD m.cgm",
            "cd repo/lib; GIT_DIR=.git cgm diff --against :/first ../app/m.cgm",
            "ln -s repo link; cgm diff --against main \"$PWD/link/app/m.cgm\"",
        ] {
            let ran = folder.shell(&format!("{script} --fail-if-worse --json"));
            assert_eq!((changes(&ran.json()), ran.code), (vec![EDIT.to_owned()], 3), "{script}");
        }
    }

    #[test]
    fn odd_names_are_only_names() {
        for name in [":(top)*.cgm", "-x.cgm", "a\nb.cgm", "é \"$x\".cgm"] {
            let folder = project(&format!("mv app/m.cgm './app/{name}'"));
            let ran =
                folder.shell(&format!("cd repo/app; cgm diff --json --against main -- '{name}'"));
            assert_eq!(changes(&ran.json()), [EDIT], "{name}");
        }
    }

    #[test]
    fn a_link_leads_where_it_led_then() {
        let folder = project("mv lib v1 && ln -s v1 lib && ln -s loop loop");
        let ran = folder.shell(
            "cd repo; cp -r v1 v2; ln -sfn v2 lib; rm -r v1; cgm diff --against main app/m.cgm --json",
        );
        assert_eq!(changes(&ran.json()), [EDIT]);
        let ran =
            folder.shell("cd repo; rm loop; echo 'task A;' > loop; cgm diff --against main loop");
        assert!(ran.code == 1 && ran.err.contains("its links make a loop"), "{ran:?}");
    }

    #[test]
    fn a_submodule_is_read_at_its_own_commit() {
        let folder = project(&format!("(cd lib && {COMMIT})"));
        assert_eq!(
            changes(&folder.cgm("diff --against main repo/app/m.cgm --json").json()),
            [EDIT]
        );
    }

    #[test]
    fn an_old_table_is_decoded_like_any_other() {
        for encoding in ["UTF-16", "WINDOWS-1252"] {
            let folder =
                project(&format!("iconv -f UTF-8 -t {encoding} lib/t.csv > x && mv x lib/t.csv"));
            let ran = folder.cgm("diff --against main repo/app/m.cgm --json");
            assert_eq!((changes(&ran.json()), &*ran.err), (vec![EDIT.to_owned()], ""));
        }
    }

    #[test]
    fn what_is_outside_the_repository_is_read_as_it_is() {
        let folder =
            project("echo 'task X;' > ../x.cgm && echo 'import \"../../x.cgm\";' >> app/m.cgm");
        let out = folder.cgm("diff --against main repo/app/m.cgm").out;
        assert!(
            out.starts_with("Outside the repository, and so read as it is now: x.cgm.\n"),
            "{out}"
        );
    }

    #[test]
    fn a_new_file_fails_only_if_it_is_unrealizable() {
        let folder = project("true");
        folder.write("repo/new/trip.cgm", TRIP);
        let line = "diff --against main repo/new/trip.cgm --fail-if-worse";
        let ran = folder.cgm(line);
        assert!(ran.code == 0 && ran.out.starts_with("This file is new: main has no"), "{ran:?}");
        let document = folder.cgm(&format!("{line} --json")).json();
        assert_eq!([&document["verdict"], &document["before"]], [&json!("new"), &Value::Null]);
        assert_eq!(folder.cgm(&format!("{line} --deny Fly --deny Train")).code, 3);
    }

    #[test]
    fn each_trouble_has_a_clear_error() {
        let folder = project(
            "echo lib/t.csv > .gitignore && truncate -s 65M big.cgm && echo 'task;' > bad.cgm",
        );
        for name in ["loose.cgm", "repo/big.cgm", "repo/bad.cgm"] {
            folder.write(name, "task A;");
        }
        let cases = [
            ("cgm diff --against main repo/app/m.cgm", 1, "in `main`: it was not committed"),
            ("cgm diff --against main repo/bad.cgm", 1, "main:repo/bad.cgm:1:"),
            ("cgm diff --against main repo/big.cgm", 1, "`main:repo/big.cgm` is over the limit"),
            ("cgm diff --against main repo/gone.cgm", 1, "cannot read `repo/gone.cgm`"),
            ("cgm diff --against nope repo/bad.cgm", 2, "has no commit `nope`"),
            ("cgm diff --against=--all repo/bad.cgm", 2, "has no commit `--all`"),
            ("cgm diff --against main:lib repo/bad.cgm", 2, "has no commit `main:lib`"),
            ("cgm diff --against ^main repo/bad.cgm", 2, "has no commit `^main`"),
            ("cgm diff --against main - < loose.cgm", 2, "not standard input"),
            ("cgm diff --against main loose.cgm loose.cgm", 2, "cannot be used with"),
            ("cgm diff --against main loose.cgm", 1, "`loose.cgm` is in no git repository"),
            (
                "p=$(command -v cgm); PATH=$PWD $p diff --against main repo/bad.cgm",
                1,
                "needs the program `git`",
            ),
            (
                "git clone -q --depth 1 \"file://$PWD/repo\" c; cgm diff --against HEAD^ c/app/m.cgm",
                2,
                "is shallow",
            ),
        ];
        for (script, code, message) in cases {
            let ran = folder.shell(script);
            assert!(ran.code == code && ran.err.contains(message), "{script}: {ran:?}");
        }
    }
}

#[test]
fn an_edited_scenario_that_is_not_compared_is_named() {
    let old =
        format!("{TRIP} scenario Poor {{ constraint cost <= 300; }} scenario Same {{ deny Fly; }}");
    let new = old.replace("<= 300", "<= 30");
    let note = json!(["Edited too, and compared only with --scenario: Poor."]);
    assert_eq!(diff(&old, &new, "--json").json()["notes"], note);
    assert_eq!(diff(&old, &new, "--json --scenario Poor").json().get("notes"), None);
}

#[test]
fn a_stage_with_a_new_name_moves_nothing_and_the_diff_ends() {
    let roadmap = |name| std::fs::read(root().join("examples/roadmap").join(name)).unwrap();
    let folder = Folder::with(&[]);
    for name in ["roadmap.cgm", "product.cgm", "backlog.csv", "teams.csv"] {
        folder.write(name, roadmap(name));
    }
    folder.write("new.cgm", folder.read("roadmap.cgm").replace("r3", "later"));
    let ran = folder.cgm("diff roadmap.cgm new.cgm");
    assert!(ran.code == 0 && ran.out.contains("Plan: unchanged"), "{ran:?}");
}

#[test]
fn what_is_left_out_of_a_plans_moves_is_counted_under_its_own_kind() {
    let tasks = String::from_iter((0..15).map(|n| format!("task T{n} {{ Reward = 1; }}\n")));
    let folder = Folder::with(&[("old.cgm", "task Gone { Reward = 1; }"), ("new.cgm", &tasks)]);
    let out = folder.cgm("diff old.cgm new.cgm").out;
    assert!(
        out.contains("  + T11 (new)\n  … and 3 more (--full shows all)\n  - Gone (deleted)\n"),
        "{out}"
    );
}
