//! `cgm export`: what it warns of, its names, and its files. `random/exports.rs` solves the exports.

use crate::support::Folder;

const PLANTS: &str = "attribute cost;
var a: real;
var b: real;
constraint a >= 0 and a <= 1e8 and b >= 0 and b <= 1e8;
constraint a + b >= 0.5;
task PlantA { cost = 100; otherwise a <= 0; }
task PlantB { cost = 70; otherwise b <= 0; }
minimize cost + a + 3 * b;
";

const LOADS: &str = "attribute load;
task A { load = 1/3; Reward = 5; }
task B { load = 0.142857142857; Reward = 6; }
task C { load = 7; Reward = 9; }
task D { load = 5.5; Reward = 8; }
task F { load = 6.1; Reward = 7; }
constraint load <= 12.9;
maximize Reward;
";

/// The code and line of each diagnostic of an LP export.
fn findings(text: &str) -> Vec<String> {
    let document = Folder::model(text).cgm("export m.cgm --to lp --json").json();
    let diagnostics = document["diagnostics"].as_array().unwrap().iter();
    diagnostics
        .map(|found| format!("{} {}", found["code"].as_str().unwrap(), found["line"]))
        .collect()
}

#[test]
fn a_row_that_tolerances_can_hide_is_named_by_its_line() {
    assert_eq!(findings(PLANTS), ["W0702 6", "W0702 7"]);
    assert_eq!(findings(&PLANTS.replace("1e8", "100")), [""; 0]);
    assert_eq!(findings(LOADS), ["W0702 7"]);
    assert_eq!(findings(&LOADS.replace("0.142857142857", "0.14")), [""; 0]);
}

#[test]
fn bounds_that_nearly_meet_get_a_warning_and_round_costs_none() {
    let close = "task A { Penalty = 1; } var x: real; var y: real; var z: real;
        constraint x >= 1/1200 and x <= 1 and y >= 0 and y <= 1 and z >= 0 and z <= 1/1201;
        constraint x <= y;
        constraint A or y <= z;
        minimize Penalty;";
    assert!(findings(close).contains(&"W0702 4".into()));
    assert_eq!(findings(&close.replace("1/1201", "1/2400")), [""; 0]);
    for costs in [[200_000_000, 100_000_000], [125_431, 80_000]] {
        let [a, b] = costs.map(|cost| format!("{{ Penalty = {cost}; }}"));
        let text = format!("task A {a} task B {b} constraint A or B; minimize Penalty;");
        assert_eq!(findings(&text), [""; 0]);
    }
}

#[test]
fn a_refusal_is_named_by_its_line() {
    assert_eq!(findings(&PLANTS.replace(">= 0.5", "> 0.5")), ["E0703 5"]);
    assert_eq!(findings(&PLANTS.replace(" and b <= 1e8", "")), ["E0703 7"]);
    assert_eq!(
        findings(&LOADS.replace("maximize Reward", "minimize lex(load, Reward)")),
        ["E0703 8"]
    );
}

#[test]
fn no_column_reads_as_an_exponent_or_a_keyword() {
    let names =
        ["EEG", "Eel", "e1", "pwlobj", "gencons", "Scenario", "Bounds", "inf", "nancy", "st"];
    let tasks = names.map(|name| format!("task {name} {{ Penalty = 1; }}"));
    let text = format!("{} constraint {}; minimize Penalty;", tasks.join(" "), names.join(" or "));
    let export = Folder::model(&text).cgm("export m.cgm --to lp").out;
    let columns = export.split_once("\nbinary\n").unwrap().1;
    for name in names {
        assert!(columns.split_whitespace().all(|column| column != name), "{export}");
        assert!(export.contains(&format!("\\ _{name} is {name}\n")), "{export}");
    }
}

#[test]
fn smt_lib_says_how_to_run_it() {
    let export = Folder::model(LOADS)
        .cgm("export m.cgm --to smt2 --minimize 'pareto(load, maximize Reward)'")
        .out;
    let comments: String = export.lines().filter(|line| line.starts_with(';')).collect();
    assert!(
        comments.contains("-optimization=true") && comments.contains("For every point, repeat"),
        "{export}"
    );
}

#[test]
fn the_output_goes_to_a_file_but_never_over_the_input() {
    let saved = r#"{"actors": [], "orphans": [{"id": "1", "type": "istar.Task", "text": "Do"}], "links": []}"#;
    let folder = Folder::with(&[("m.cgm", LOADS), ("saved.txt", saved)]);
    for (line, output) in [("export m.cgm --to lp", "m.lp"), ("import saved.txt", "new.cgm")] {
        assert_eq!(folder.cgm(&format!("{line} -o {output}")).out, format!("wrote {output}\n"));
        assert_eq!(folder.read(output), folder.cgm(line).out);
        assert_eq!(folder.read(output), folder.cgm(&format!("{line} -o -")).out);
    }
    for line in [
        "export m.cgm --to lp -o m.cgm",
        "export m.cgm --to lp -o new.cgm",
        "import saved.txt -o ./saved.txt",
    ] {
        assert_eq!(folder.cgm(line).code, 2, "{line}");
    }
    assert_eq!([folder.read("m.cgm"), folder.read("saved.txt")], [LOADS, saved]);
}
