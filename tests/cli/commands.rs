//! The commands as a user runs them: results, exit codes and JSON.

use serde_json::json;

use crate::support::{Folder, MEETING, endless, root, strings};

#[test]
fn the_meeting_has_the_papers_optimum_on_both_engines() {
    for engine in ["auto", "z3"] {
        let ran = Folder::model(MEETING).cgm(&format!("solve m.cgm --json --engine {engine}"));
        assert_eq!(
            (ran.scores(), &ran.json()["proof"], ran.code),
            (strings(&json!(["-65", "2", "0"])), &json!("exact"), 0)
        );
    }
}

#[test]
fn the_examples_pass_and_are_formatted() {
    let examples = root().join("examples");
    // Z3 alone takes too long over the roadmap and the softgoals.
    let by_z3 = "test --engine z3 architecture.cgm first.cgm meeting.cgm release.cgm controls";
    for command in ["test .", by_z3, "fmt --check .", "check --deny-warnings ."] {
        let ran = Folder::with(&[]).cgm_with(command, |cgm| cgm.current_dir(&examples));
        assert_eq!(ran.code, 0, "{ran:?}");
    }
}

#[test]
fn each_report_reads_as_it_should() {
    let folder = Folder::with(&[
        ("m.cgm", MEETING),
        (
            "new.cgm",
            &MEETING
                .replace("Penalty = 35; cost = 80", "Penalty = 5; cost = 80")
                .replace("R2 binds R7;", ""),
        ),
    ]);
    let lines = [
        "solve m.cgm",
        "solve m.cgm --tree --scenario NoLocalRoom",
        "solve m.cgm --scenario NoRoomAtAll",
        "solve m.cgm --scenario WeightOnly --all --limit 3",
        "solve m.cgm --minimize 'pareto(Weight, workTime, numSatTasks)'",
        "explain m.cgm LowCost",
        "explain m.cgm ManageMeeting",
        "explain m.cgm ByPerson --minimize 'pareto(Weight, workTime, numSatTasks)'",
        "analyze m.cgm",
        "diff m.cgm new.cgm",
    ];
    insta::assert_snapshot!(folder.transcript(&lines));
}

#[test]
fn a_plain_expectation_must_hold_in_every_tie() {
    let folder = Folder::model(&MEETING.replace("expect Weight == -65;", "expect cost == 0;"));
    assert_eq!(
        folder.cgm("solve m.cgm --scenario WeightOnly --all --json").json()["realizations"]
            .as_array()
            .unwrap()
            .len(),
        15
    );
    let ran = folder.cgm("test m.cgm --junit out.xml");
    assert!(
        ran.code == 3
            && ran.err.contains("`cost` is 80")
            && ran.out.ends_with("7 passed, 1 failed\n"),
        "{ran:?}"
    );
    assert!(
        folder.read("out.xml").contains(r#"tests="8""#)
            && folder.read("out.xml").contains("<failure")
    );
}

#[test]
fn junit_has_standard_output_to_itself() {
    let folder = Folder::model(MEETING);
    folder.cgm("test m.cgm --junit out.xml");
    assert_eq!(folder.cgm("test m.cgm --junit -").out, folder.read("out.xml"));
    let both = folder.cgm("test m.cgm --junit - --json");
    assert_eq!((both.code, &both.json()["status"]), (2, &json!("invalid")));
}

#[test]
fn what_could_surprise_a_newcomer_is_said() {
    let folder = Folder::with(&[
        ("m.cgm", "task A; task B; assert A; deny B; prefer B over A; minimize Weight;"),
        ("copy.cgm", "import \"m.cgm\" as home; task Unused;"),
    ]);
    for (line, said) in [
        ("solve m.cgm", "Preferences not met\n  B over A"),
        ("solve m.cgm --deny A,B", "repeat the option"),
        ("explain copy.cgm A", "did you mean `home.A`?"),
        ("check copy.cgm --deny-warnings", "copy.cgm: has warnings"),
    ] {
        let ran = folder.cgm(line);
        assert!(ran.out.contains(said) || ran.err.contains(said), "{ran:?}");
    }
}

#[test]
fn the_nearest_realization_to_a_saved_one_is_found() {
    let folder = Folder::model(MEETING);
    let nearest =
        "solve m.cgm --deny LocalRoomAvailable --minimize 'lex(numNewTasks, numChanged)' --json";
    // Saved by format 1, which every later release must read.
    for saved in
        [folder.cgm("solve m.cgm --json").out, include_str!("../data/saved-format-1.json").into()]
    {
        folder.write("built.json", saved);
        assert_eq!(folder.cgm(&format!("{nearest} --since built.json")).scores(), ["1", "3"]);
    }
    assert_eq!(folder.cgm(nearest).json()["diagnostics"][0]["code"], "E0212");
}

#[test]
fn copies_add_up() {
    let both = "import \"meeting.cgm\" as a; import \"meeting.cgm\" as b; attribute cost; deny b.LocalRoomAvailable; minimize lex(Weight, cost);";
    let ran = Folder::with(&[("meeting.cgm", MEETING), ("m.cgm", both)]).cgm("solve m.cgm --json");
    assert_eq!(ran.scores(), ["-130", "80"]);
    assert_eq!(ran.json()["realizations"][0]["values"]["b.cost"], "80");
}

#[test]
fn every_outcome_has_its_exit_code_and_one_json_document() {
    let folder = Folder::with(&[
        ("m.cgm", MEETING),
        ("bad.cgm", "task;"),
        ("low.cgm", "var x: real; minimize x;"),
        ("open.cgm", "var x: real; constraint x > 0; minimize x;"),
        ("hard.cgm", &endless()),
    ]);
    for (line, code, status) in [
        ("check m.cgm", 0, "realizable"),
        ("solve m.cgm --any", 0, "realizable"),
        ("draw m.cgm -o m.svg", 0, "optimal"),
        ("solve bad.cgm", 1, "invalid"),
        ("solve gone.cgm", 1, "invalid"),
        ("solve m.cgm --scenario Gone", 2, "invalid"),
        ("solve m.cgm --frobnicate", 2, "invalid"),
        ("solve m.cgm --minimize 'cost +'", 2, "invalid"),
        ("draw m.cgm -o m.png", 2, "invalid"),
        ("check m.cgm --deny ManageMeeting", 3, "unrealizable"),
        ("analyze m.cgm --deny ManageMeeting", 3, "unrealizable"),
        ("solve hard.cgm --timeout 0.3", 4, "unknown"),
        ("analyze hard.cgm --timeout 0.3 --engine z3", 4, "unknown"),
        ("solve low.cgm", 5, "unbounded"),
        ("solve open.cgm", 5, "unattained"),
    ] {
        let ran = folder.cgm(&format!("{line} --json"));
        assert_eq!(
            (ran.code, &ran.json()["status"], &ran.json()["format"]),
            (code, &json!(status), &json!(1)),
            "{line}"
        );
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_gives_the_best_so_far() {
    // Near a split is easy to find, and hard to prove best.
    let folder =
        Folder::model(&(endless().replace("==", "<=") + "maximize w0 + w1 + w2 + w3 + w4 + w5;"));
    let ran = folder.shell("set -m; cgm solve m.cgm --json & sleep 3; kill -INT $!; wait $!");
    assert_eq!((ran.code, &ran.json()["status"]), (4, &json!("realizable")));
    let [bound, best] =
        [&ran.json()["objectives"][0]["bound"], &ran.json()["realizations"][0]["objectives"][0]]
            .map(|number| number.as_str().unwrap().parse::<i64>().unwrap());
    assert!(best <= bound);
}

#[cfg(unix)]
#[test]
fn diff_serves_as_a_git_difftool_with_imports() {
    let folder = Folder::with(&[
        ("models/parts.cgm", "task A { Penalty = 2; }"),
        ("models/m.cgm", "import \"parts.cgm\";\nrequirement R { Reward = 5; requires A; }\n"),
    ]);
    let ran = folder.shell(
        "git init -q . && git add . && git -c user.name=test -c user.email=test@example.invalid commit -qm first \
         && echo 'deny A;' >> models/m.cgm && git difftool -y -x 'cgm diff' HEAD -- '*.cgm'",
    );
    assert!(ran.out.contains("+ deny A") && ran.out.contains("Weight -3"), "{ran:?}");
}

#[test]
fn among_several_models_the_one_without_the_scenario_is_named() {
    let folder =
        Folder::with(&[("a.cgm", "requirement G;"), ("b.cgm", "requirement G; scenario S {}")]);
    for command in ["check", "test"] {
        let ran = folder.cgm(&format!("{command} a.cgm b.cgm --scenario S --json"));
        assert!(ran.err.contains("the model is `a.cgm`"), "{ran:?}");
        assert_eq!(ran.json()["diagnostics"][0]["file"], "a.cgm");
    }
}

#[test]
fn diff_decides_an_edit_that_touches_every_task() {
    let all = |line: fn(u32) -> String| String::from_iter((0..40).map(line));
    let tasks = all(|n| format!("task G{n} {{ cost = {}; }}\n", 1u64 << n));
    let old = format!("attribute cost; var x: real; constraint x == cost;\n{tasks}");
    for new in [
        old.replace("task", "goal")
            + &all(|n| {
                format!(
                    "task A{n}; task B{n}; A{n} conflicts B{n}; refines G{n} {{ A{n}; B{n}; }}\n"
                )
            }),
        old.clone() + &all(|n| format!("task A{n}; G{n} requires A{n};\n")),
        old.replace("== cost", "== cost + 1"),
        old.replace(" x", " budget"),
    ] {
        let json = Folder::with(&[("a.cgm", &old), ("b.cgm", &new)])
            .cgm("diff a.cgm b.cgm --json --timeout 120")
            .json();
        assert_eq!([&json["lost"]["any"], &json["gained"]["any"]], [false, false], "{new}");
    }
}

#[test]
fn diff_compares_all_of_the_optimum() {
    let old = "attribute a; attribute b; oneof(T0, T1, T2, T3, T4, T5); minimize pareto(a, b);"
        .to_owned()
        + &String::from_iter((0..6).map(|n| format!("task T{n} {{ a = {n}; b = {}; }}", 9 - n)));
    let folder = Folder::with(&[("a.cgm", &old), ("b.cgm", &old.replace("b = 4", "b = 3"))]);
    let text = folder.cgm("diff a.cgm b.cgm").out;
    assert!(text.contains("(a 5, b 4)") && text.contains("(a 5, b 3)"), "{text}");
    for mode in ["lex", "each"] {
        let model = |least: u8| {
            format!("var x: int; var y: int; constraint x >= {least}; minimize {mode}(x, y);")
        };
        let text =
            Folder::with(&[("a.cgm", &model(1)), ("b.cgm", &model(2))]).cgm("diff a.cgm b.cgm").out;
        assert!(text.contains("after:  x 2, y is unbounded"), "{text}");
    }
}

#[test]
fn diff_sees_a_goal_change_its_role_by_changing_its_file() {
    let rest = "requirement G; refines G { X; }";
    let folder = Folder::with(&[
        ("x.cgm", "goal X;"),
        ("a.cgm", &format!("import \"x.cgm\"; {rest}")),
        ("b.cgm", &format!("goal X; {rest}")),
    ]);
    assert!(folder.cgm("diff a.cgm b.cgm").out.contains("- X is intermediate"));
}

#[test]
fn a_list_has_no_repeat_and_keeps_to_its_limit() {
    let count = |text: &str, options: &str| {
        let json = Folder::model(text).cgm(&format!("solve m.cgm --json {options}")).json();
        (json["realizations"].as_array().unwrap().len(), json["complete"] == true)
    };
    assert_eq!(count("task A; var x: real; minimize each(count(A), x);", "--all").0, 1);
    for mode in ["each", "pareto"] {
        let text = format!("task A; task B; oneof(A, B); minimize {mode}(count(A), count(B));");
        assert_eq!([count(&text, "--limit 1"), count(&text, "--limit 2")], [(1, false), (2, true)]);
    }
}

#[test]
fn a_price_that_can_be_undercut_says_so() {
    for (sign, is_least) in [(">=", true), (">", false)] {
        let text = format!(
            "var x: real; constraint x >= 0; task A {{ requires x {sign} 5; }} minimize x;"
        );
        let json = Folder::model(&text).cgm("explain m.cgm A --json").json();
        assert_eq!(json["explanation"]["priceIsLeast"], is_least);
    }
}

#[test]
fn the_helpers_for_set_up_give_what_they_promise() {
    let folder = Folder::with(&[("bad, 100%.cgm", "deny X;")]);
    assert_eq!(
        (folder.cgm("init").code, folder.cgm("solve model.cgm --json").scores()),
        (0, vec!["200".into()])
    );
    assert!(
        folder.cgm("completions bash").out.contains("--scenario")
            && folder.cgm("man").out.contains(".TH cgm")
    );
    assert!(
        folder.cgm("--version").out.contains("Z3 ")
            && folder.cgm("solve --help").out.contains("Examples:")
    );
    assert!(
        folder
            .cgm("check 'bad, 100%.cgm' --format github")
            .out
            .starts_with("::error file=bad%2C 100%25.cgm,line=1,col=6")
    );
}

#[test]
fn users_text_cannot_act_on_a_terminal() {
    let folder = Folder::model(
        "mandatory requirement `a\u{1b}[2Jb` \"\u{7}\u{9b}\"; task `\u{1b}c`; scenario S { deny `a\u{1b}[2Jb`; expect `a\u{1b}[2Jb`; }",
    );
    for command in [
        "solve",
        "solve --tree",
        "solve --all",
        "test",
        "analyze",
        "export --to smt2",
        "export --to lp --minimize Weight",
    ] {
        let ran =
            folder.cgm_with(&format!("{command} m.cgm"), |cgm| cgm.env("CLICOLOR_FORCE", "1"));
        assert!(
            !["\u{1b}[2J", "\u{1b}c", "\u{7}", "\u{9b}"]
                .iter()
                .any(|code| ran.out.contains(code) || ran.err.contains(code)),
            "{command}"
        );
    }
}

#[test]
fn verbose_tells_which_method_solved_each_part_and_why_others_declined() {
    let folder = Folder::model(&format!("{}task Alone {{ Reward = 1; }}", clique(30)));
    let ran = folder.cgm("solve m.cgm --verbose --json");
    let without_times = ran.err.lines().map(|line| line.rsplit_once(" (").unwrap().0);
    insta::assert_snapshot!(Vec::from_iter(without_times).join("\n"));
    assert_eq!((ran.scores(), &ran.json()["proof"]), (vec!["434".into()], &json!("exact")));
    assert_eq!(folder.cgm("solve m.cgm").err, "");
}

/// Tasks with costs from 1 up, of which any two have one satisfied: too wide to eliminate.
fn clique(size: usize) -> String {
    let mut text = "minimize Weight;\n".to_owned();
    for task in 1..=size {
        text += &format!("task T{task} {{ Penalty = {task}; }}\n");
        text.extend((1..task).map(|other| format!("constraint T{task} or T{other};\n")));
    }
    text
}

#[cfg(feature = "highs")]
#[test]
fn a_proof_in_floating_point_is_called_numeric() {
    // Budgets over many tasks, and a number to choose: no table, no labels, and too large for a short try of Z3.
    let mut text = "attribute a; attribute b; var loan: int; constraint loan >= 0 and loan <= 50;
        constraint a <= 3000 + loan; constraint b <= 3000; maximize Reward - loan;"
        .to_owned();
    let mut random = fastrand::Rng::with_seed(1);
    for task in 0..160 {
        let [a, b, reward] = [0; 3].map(|_| random.u32(1..100));
        text += &format!("task T{task} {{ a = {a}; b = {b}; Reward = {reward}; }}\n");
    }
    let folder = Folder::model(&text);
    let ran = folder.cgm("solve m.cgm --json --verbose");
    assert_eq!((ran.code, &ran.json()["proof"]), (0, &json!("numeric")));
    assert!(ran.err.contains(": HiGHS solved, with a numeric proof"), "{}", ran.err);
    assert!(folder.cgm("solve m.cgm").out.contains("optimal (numeric proof)"));
}

#[test]
fn a_hard_range_ends_as_an_interval_and_starves_no_other() {
    let parts = Vec::from_iter((0..6).map(|sum| format!("w{sum}"))).join(" + ");
    let folder = Folder::model(&format!(
        "attribute all = {parts}; {} attribute last; task Last {{ last = 7; }}",
        endless().replace("==", "<=")
    ));
    let ran = folder.cgm("analyze m.cgm --timeout 4 --json");
    let ranges = &ran.json()["ranges"];
    assert_eq!((ran.code, &ran.json()["complete"]), (4, &json!(false)));
    assert_eq!(
        ranges["last"]["max"],
        json!({ "status": "optimal", "value": "7", "proof": "exact" })
    );
    let hard = &ranges["all"]["max"];
    let [reached, bound] =
        ["reached", "bound"].map(|end| hard[end].as_str().unwrap().parse::<i64>().unwrap());
    assert!(hard["status"] == "unknown" && reached <= bound, "{hard}");
}

#[test]
fn a_json_diagnostic_carries_its_help_and_its_fix() {
    let ran = Folder::model("task Café;\ndeny Café, Cafe;").cgm("check m.cgm --json");
    let edit = json!({ "file": "m.cgm", "line": 2, "column": 12, "endLine": 2, "endColumn": 16, "text": "Café" });
    let fix = json!({ "title": "did you mean `Café`?", "edits": [edit] });
    assert_eq!(ran.json()["diagnostics"][0]["fixes"][0], fix);
    let ran = Folder::model("task Train; assert Train;").cgm("solve m.cgm --deny Trains --json");
    assert_eq!(ran.json()["diagnostics"][0]["help"], json!(["did you mean `Train`?"]));
}
