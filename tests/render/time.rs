//! Results of a model with its own stages, in every output.

use serde_json::json;

use crate::support::Folder;

pub const PLAN: &str = "\
attribute value;
attribute team: text;
stages Q1, Q2, Q3;
attribute days;
task Base \"Groundwork\" { days = 8; team = \"Web\"; takes 2; }
task Shop { days = 4; value = 9; team = \"Web\"; requires Base; }
task App { days = 5; value = 4; team = \"Apps\"; }
task Maps { days = 5; value = 2; team = \"Apps\"; }
requirement Selling { requires sum(days where team == \"Apps\") <= 10; }
refines Selling { Shop; }
for t in [\"Web\", \"Apps\"] {
    for q in stages {
        /// Capacity
        constraint sum(days in q where team == t) <= 5;
    }
}
for q in stages { let earned[q] = value@q; }
maximize sum(earned[*]);
scenario Late { deny App@Q1; }
";

fn replanning() -> Folder {
    let folder = Folder::model(PLAN);
    folder.write("p.json", folder.cgm("solve m.cgm --json").out);
    folder
}

#[test]
fn a_plan_over_stages() {
    insta::assert_snapshot!(Folder::model(PLAN).transcript(&[
        "solve m.cgm",
        "solve m.cgm --by team",
        "solve m.cgm --csv",
        "solve m.cgm --assert Shop@Q1",
        "explain m.cgm Maps@Q1",
        "analyze m.cgm",
        "stress m.cgm --vary days=30%",
        "solve m.cgm --deny Shop@Q9",
    ]));
}

#[test]
fn every_output_says_what_moved() {
    let folder = replanning();
    insta::assert_snapshot!(folder.transcript(&[
        "solve m.cgm --since p.json --scenario Late --tree",
        "solve m.cgm --since p.json --scenario Late --csv",
        "solve m.cgm --since p.json --scenario Late --minimize 'pareto(maximize sum(earned[*]), numMoved)'",
        "solve m.cgm --since p.json --scenario Late --minimize 'each(maximize value@Q1, numMoved)'",
        "compare m.cgm --since p.json",
    ]));
    let plan =
        &folder.cgm("solve m.cgm --since p.json --scenario Late --json").json()["realizations"][0];
    assert_eq!(plan["satisfied"], json!(["Base", "Shop", "App", "Maps", "Selling"]));
    assert_eq!(
        plan["stage"],
        json!({ "Base": "Q2", "Shop": "Q3", "App": "Q2", "Maps": "Q1", "Selling": "Q3" })
    );
    assert_eq!(plan["moved"][0], json!({ "name": "App", "from": "Q1", "to": "Q2" }));
    assert_eq!(plan["values"]["numMoved"], "2");
    for picture in ["p.svg", "p.html"] {
        folder.cgm(&format!("draw m.cgm --since p.json --scenario Late -o {picture}"));
        assert!(folder.read(picture).contains("Q2, was Q1"), "{picture}");
        assert!(folder.read(picture).contains("Q1–Q2"), "{picture}");
    }
}

#[test]
fn an_earlier_plan_with_other_stages_gets_a_warning() {
    let folder = replanning();
    folder.write("renamed.json", folder.read("p.json").replace("\"Q1\"", "\"Spring\""));
    folder.write("plain.json", r#"{"format": 1, "realizations": [{"satisfied": ["App"]}]}"#);
    assert!(
        folder
            .cgm("solve m.cgm --since renamed.json")
            .err
            .contains("stages that are gone: `Spring`")
    );
    assert!(folder.cgm("solve m.cgm --since plain.json").err.contains("has no stages"));
}

#[test]
fn stages_that_are_copies_count_each_move_once() {
    let model = "import \"t.cgm\" as r1; import \"t.cgm\" as r2; import \"t.cgm\" as r3; stages r1, r2, r3;";
    let folder = Folder::with(&[
        ("m.cgm", model),
        ("t.cgm", "task A { Penalty = 1; } task B { Penalty = 1; }"),
    ]);
    let first = folder.cgm("solve m.cgm --assert r1.A --json");
    assert_eq!(first.json()["realizations"][0]["stage"], json!({ "A": "r1" }));
    folder.write("p.json", first.out);
    let moved = |marks: &str| {
        folder
            .cgm(&format!("solve m.cgm --since p.json --minimize numMoved --json {marks}"))
            .scores()
    };
    assert_eq!(moved(""), ["0"]);
    assert_eq!(moved("--deny r2.A"), ["1"]);
    assert_eq!(moved("--deny r3.A --assert r1.B"), ["2"]);
}

#[test]
fn a_declared_name_wins_over_a_stage() {
    let folder =
        Folder::model("stages Q1, Q2; task A { Penalty = 1; } task `A@Q1` { Penalty = 5; }");
    assert_eq!(folder.cgm("solve m.cgm --assert A@Q1 --json").scores()[0], "5");
    assert_eq!(folder.cgm("solve m.cgm --assert A@Q2 --json").scores()[0], "1");
}

#[test]
fn a_diff_follows_tasks_through_their_stages() {
    let folder = Folder::model(PLAN);
    folder.write("new.cgm", PLAN.replace("takes 2;", "takes 3;") + "deny App@Q1;");
    insta::assert_snapshot!(folder.transcript(&["diff m.cgm new.cgm"]));
}
