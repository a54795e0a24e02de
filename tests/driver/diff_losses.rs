//! What `diff` says is lost: requirements, and scenarios. And the changes that lose nothing.

use serde_json::json;

use crate::support::{Folder, Ran, endless, strings};

const PRIVACY: &str = "attribute cost; mandatory requirement Privacy; task Encrypt { cost = 9; }
    refines Privacy { Encrypt; } minimize cost;";
const WAYS: &str =
    "attribute cost; mandatory requirement R; task A { cost = 1; } task B { cost = 2; }
    refines R { A; B; } minimize cost; scenario NoA { deny A; }";
const WISHES: &str =
    "requirement X { Reward = 5; requires Room; } requirement Y { Reward = 5; requires Room; }
    task Room;";

fn diff(old: &str, new: &str, options: &str) -> Ran {
    Folder::with(&[("old.cgm", old), ("new.cgm", new)])
        .cgm(&format!("diff old.cgm new.cgm {options}"))
}

/// The lost requirements and the broken scenarios, which the gate must agree with.
fn lost(old: &str, new: &str) -> Vec<String> {
    let ran = diff(old, new, "--json --fail-if-lost");
    let names = [strings(&ran.json()["lostRequirements"]), strings(&ran.json()["brokenScenarios"])]
        .concat();
    assert_eq!(ran.code, if names.is_empty() { 0 } else { 3 }, "{ran:?}");
    names
}

#[test]
fn a_requirement_that_is_given_up_comes_first() {
    let new = PRIVACY.replace("mandatory ", "");
    let ran = diff(PRIVACY, &new, "--fail-if-worse");
    let start = "Lost: 1 requirement\n  Privacy is no longer mandatory, and no longer met\n\nOptimum: better, but";
    assert!(ran.code == 0 && ran.out.starts_with(start), "{ran:?}");
    assert_eq!(diff(PRIVACY, &new, "--json").json()["verdict"], "better");
    assert_eq!(lost(PRIVACY, &new), ["Privacy"]);
    assert_eq!(lost(PRIVACY, &new.replace("minimize", "maximize")), ["Privacy"]);
    assert_eq!(
        lost(PRIVACY, "attribute cost; task Encrypt { cost = 9; } minimize cost;"),
        ["Privacy"]
    );
    assert_eq!(lost(PRIVACY, &format!("{PRIVACY} deny Encrypt;")), ["Privacy"]);
    assert!(lost(PRIVACY, &format!("{new} assert Privacy;")).is_empty());
    assert!(lost(&new, PRIVACY).is_empty());

    let subgoal = "requirement R; goal G; task A; task B; refines R { G; B; } refines G { A; }";
    assert_eq!(lost(&format!("{subgoal} assert G;"), subgoal), ["G"]);
}

#[test]
fn a_tie_loses_no_requirement_unless_each_tie_loses_one() {
    for choice in ["X", "Y"] {
        let tie = format!("{WISHES} X conflicts Y;");
        assert!(lost(&format!("{tie} constraint {choice};"), &tie).is_empty());
    }
    assert_eq!(lost(WISHES, &format!("{WISHES} X conflicts Y;")).len(), 1);

    // The tie that is nearest to the old plan drops R, and a farther one keeps it.
    let ways =
        "requirement R; task A; task B; task C; task D; refines R { A; B, C, D; } minimize 0;";
    assert!(lost(&format!("{ways} constraint A;"), &format!("{ways} deny A;")).is_empty());
}

#[test]
fn a_front_loses_a_requirement_that_none_of_its_plans_meets() {
    for mode in ["pareto", "each"] {
        let old = format!(
            "{WISHES} with Room {{ Penalty = 1; }} minimize {mode}(Penalty, maximize Reward);"
        );
        assert_eq!(lost(&old, &format!("{old} deny Y;")), ["Y"]);
        assert!(lost(&old, &format!("{old} X conflicts Y;")).is_empty());
    }
}

#[test]
fn a_requirement_is_followed_to_the_last_stage() {
    let plan = |stages: &[&str]| {
        let imports = stages.iter().map(|stage| format!("import \"p.cgm\" as {stage};"));
        format!("{} stages {};", String::from_iter(imports), stages.join(", "))
    };
    let folder = Folder::with(&[("p.cgm", PRIVACY), ("old.cgm", &plan(&["r1", "r2"]))]);
    for (new, names) in [
        (plan(&["r1", "r2", "r3"]), json!([])),
        (plan(&["r1", "r2"]) + "deny r2.Privacy;", json!(["r2.Privacy"])),
    ] {
        folder.write("new.cgm", new);
        assert_eq!(folder.cgm("diff old.cgm new.cgm --json").json()["lostRequirements"], names);
    }
}

#[test]
fn a_scenario_that_breaks_comes_first_unless_it_expects_to() {
    let new = format!("{WAYS} deny B;");
    let ran = diff(WAYS, &new, "");
    assert!(
        ran.code == 0
            && ran.out.starts_with("Lost: 1 scenario\n  scenario NoA became unrealizable"),
        "{ran:?}"
    );
    assert_eq!(lost(WAYS, &new), ["NoA"]);
    assert!(lost(WAYS, &new.replace("deny A;", "deny A; expect unrealizable;")).is_empty());
    assert!(lost(&new, &new.replace("cost = 1", "cost = 0")).is_empty());
}

#[test]
fn a_scenario_that_stays_open_is_a_note_and_fails_only_the_gate() {
    let old = endless().replace("constraint ", "constraint Hard implies ")
        + "task Hard; deny Hard; minimize 0;";
    let [old, new] =
        ["free", "assert"].map(|mark| format!("{old} scenario Split {{ {mark} Hard; }}"));
    for (options, code) in [("", 0), ("--fail-if-lost", 4)] {
        let ran = diff(&old, &new, options);
        assert!(ran.code == code && ran.out.contains("perhaps unrealizable now: Split"), "{ran:?}");
    }
}

#[test]
fn a_scenario_that_needs_an_earlier_realization_is_left_out_with_a_note() {
    let old = format!("{WAYS} scenario Replan {{ constraint numChanged <= 2; }}");
    let ran = diff(&old, &old.replace("cost = 1", "cost = 0"), "--fail-if-lost");
    assert!(
        ran.code == 0 && ran.out.starts_with("Not checked without --since: Replan."),
        "{ran:?}"
    );
}

#[test]
fn a_number_that_is_read_another_way_shows_its_values() {
    let model = "for r in \"t.csv\" { task r.Key { Reward = r.Gain; } }";
    let [old, new] = ["2.5", "2,5"].map(|other| format!("Key;Gain;Other\nA;1.250;{other}\n"));
    let files =
        [("old/m.cgm", model), ("old/t.csv", &old), ("new/m.cgm", model), ("new/t.csv", &new)];
    let ran = Folder::with(&files).cgm("diff old/m.cgm new/m.cgm");
    assert!(
        ran.out.contains("1.250, read as 1.25\n") && ran.out.contains("1.250, read as 1250\n"),
        "{ran:?}"
    );
}

#[test]
fn a_doc_comment_or_a_title_is_listed_and_changes_no_meaning() {
    let model = "/// One\nrequirement R \"Two\" {\n/// Three\nrequires A; }\ntask A;\n/// Four\nconstraint R;
        /// Five\nscenario S \"Six\" {\n/// Seven\ndeny A; }\n// Eight";
    for word in ["One", "Two", "Three", "Four", "Five", "Six", "Seven"] {
        let ran = diff(model, &model.replace(word, "Other"), "--fail-if-lost");
        let lines = Vec::from_iter(ran.out.lines());
        assert_eq!(
            (ran.code, &lines[..3]),
            (0, &["no change in meaning", "", "1 change of wording"][..]),
            "{ran:?}"
        );
        assert!(lines[3].contains(word) && lines[4].contains("Other"), "{ran:?}");
    }
    assert_eq!(diff(model, &model.replace("Eight", "Other"), "").out, "no change in meaning\n");
    let both = model.replace("Four\nconstraint R", "Other\nconstraint R or A");
    let change =
        json!([{ "old": "/// Four ⏎ constraint R", "new": "/// Other ⏎ constraint R or A" }]);
    assert_eq!(diff(model, &both, "--json").json()["changes"], change);
}

#[test]
fn an_edit_to_a_file_with_three_copies_is_one_change() {
    let top = "import \"p.cgm\" as a; import \"p.cgm\" as b; import \"p.cgm\" as c;";
    let edited = PRIVACY.replace('9', "8");
    let folder = Folder::with(&[
        ("old/m.cgm", top),
        ("old/p.cgm", PRIVACY),
        ("new/m.cgm", top),
        ("new/p.cgm", &edited),
    ]);
    let change = json!({ "old": "in a, b, c: task Encrypt { cost = 9; }", "new": "in a, b, c: task Encrypt { cost = 8; }" });
    assert_eq!(folder.cgm("diff old/m.cgm new/m.cgm --json").json()["changes"], json!([change]));
}
