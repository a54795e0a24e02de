//! `compare` and `stress` as people run them. The random tests hold their figures to brute force.

use serde_json::{Value, json};

use crate::support::{Folder, endless, strings};

const SHOP: &str = r#"attribute cost; attribute days; attribute fun;
mandatory requirement Sell "Sell online";
requirement Help "Answer questions" { Reward = 50; }
task Build "Build a shop" { cost = 90; days = 20; fun = 3; }
task Rent "Rent a shop" { cost = 100; days = 2; }
task Chat { cost = 30; days = 1; }
refines Sell { Build; Rent; }
refines Help { Chat; }
let budget = 125;
/// The budget
constraint cost <= budget;
minimize cost + Weight;
scenario Hurry { constraint days <= 5; }
scenario Broke { set budget = 50; }
"#;

fn names(document: &Value) -> Vec<String> {
    let columns = document["columns"].as_array().unwrap();
    columns.iter().map(|column| column["name"].as_str().unwrap().into()).collect()
}

#[test]
fn a_comparison_reads_as_it_should() {
    insta::assert_snapshot!(Folder::model(SHOP).transcript(&[
        "compare m.cgm",
        "compare m.cgm --over budget=70..140:10",
        "compare m.cgm '' Hurry --over budget=100,130",
        "compare m.cgm '' Hurry --minimize 'pareto(cost, days)'",
        "compare m.cgm --format markdown",
        "compare m.cgm --csv",
    ]));
}

#[test]
fn a_stress_reads_as_it_should() {
    insta::assert_snapshot!(Folder::model(SHOP).transcript(&[
        "stress m.cgm --vary cost=2%",
        "stress m.cgm --vary cost=30% --set budget=1000",
        "stress m.cgm --vary cost=30% --vary Reward=10%",
        "stress m.cgm --vary fun=30%",
        "stress m.cgm --vary cost=30% --scenario Broke",
    ]));
}

#[test]
fn mistakes_are_named() {
    let odd =
        "attribute team: text; attribute risk; task Odd { risk = days / budget; team = \"A\"; }";
    let model = format!("{SHOP}{odd}");
    insta::assert_snapshot!(Folder::model(&model).transcript(&[
        "compare m.cgm Hury",
        "compare m.cgm --over budgt=1,2",
        "compare m.cgm --over cost=1,2",
        "compare m.cgm --over budget=1,0",
        "compare m.cgm --over budget=1..1001",
        "stress m.cgm --vary cost=0.3",
        "stress m.cgm --vary cots=30%",
        "stress m.cgm --vary team=30%",
        "stress m.cgm --vary budget=30%",
        "stress m.cgm --vary risk=30%",
        "stress m.cgm --vary cost=30% --vary cost=10%",
        "stress m.cgm --vary cost=30% --minimize 'pareto(cost, days)'",
    ]));
}

#[test]
fn the_document_has_a_column_for_every_value() {
    let ran = Folder::model(SHOP).cgm("compare m.cgm --over budget=80..110:10 --json");
    let document = ran.json();
    assert_eq!(ran.code, 0);
    assert_eq!(names(&document), ["budget=80", "budget=90", "budget=100", "budget=110"]);
    let columns = &document["columns"];
    assert_eq!(columns[0]["status"], "unrealizable");
    assert_eq!(columns[0]["conflict"][1]["title"], "The budget");
    assert_eq!(strings(&columns[3]["realizations"][0]["satisfied"]), ["Sell", "Build"]);
    let scenarios = Folder::model(SHOP).cgm("compare m.cgm --json").json();
    assert_eq!(names(&scenarios), ["", "Hurry", "Broke"]);
}

#[test]
fn a_scenario_that_needs_an_earlier_plan_is_left_out_with_a_warning() {
    let folder = Folder::model(&format!("{SHOP} scenario Upgrade {{ minimize numChanged; }}"));
    let without = folder.cgm("compare m.cgm --json").json();
    assert_eq!(names(&without), ["", "Hurry", "Broke"]);
    assert_eq!(without["diagnostics"][0]["code"], "W0703");
    assert_ne!(folder.cgm("compare m.cgm Upgrade").code, 0);
    folder.write("built.json", folder.cgm("solve m.cgm --json").out);
    assert_eq!(names(&folder.cgm("compare m.cgm --since built.json --json").json()).len(), 4);
}

#[test]
fn a_title_stays_text_in_a_comparison() {
    let title = "=1|<b>[a](b)\u{1b}[31m";
    let folder = Folder::model(&SHOP.replace("Rent a shop", title));
    let markdown = folder.cgm("compare m.cgm --format markdown").out;
    assert!(markdown.contains(r"=1\|\<b\>\[a\]"), "{markdown}");
    let csv = folder.cgm("compare m.cgm --csv").out;
    assert!(csv.contains("Rent,'=1|"), "{csv}");
    for line in ["compare m.cgm", "stress m.cgm --vary cost=30%"] {
        let out = folder.cgm(line).out;
        assert!(out.contains("=1|<b>") && !out.contains('\u{1b}'), "{out}");
    }
}

#[test]
fn the_document_says_what_breaks_and_what_decides() {
    let ran = Folder::model(SHOP).cgm("stress m.cgm --vary cost=10% --json");
    let stress = &ran.json()["stress"];
    assert_eq!((ran.code, &stress["holds"]), (3, &json!(false)));
    assert_eq!(stress["broken"][0]["title"], "The budget");
    // Build costs 99 and Rent 90.
    assert_eq!(stress["regret"], "9");
    assert_eq!(strings(&stress["rival"]["satisfied"]), ["Sell", "Help", "Rent", "Chat"]);
    let rent = json!({
        "name": "Rent", "attribute": "cost", "written": "100", "value": "90", "error": "-0.1", "effect": "10",
    });
    assert_eq!(stress["estimates"][0], rent);
}

#[test]
fn a_hard_column_does_not_starve_the_others() {
    let hard = endless().replace("constraint ", "constraint not Hard or ");
    let scenarios = "task Hard; deny Hard;
        scenario A { assert Hard; } scenario B { assert Hard; } scenario Easy {}";
    let ran = Folder::model(&(hard + scenarios)).cgm("compare m.cgm A B Easy --timeout 3 --json");
    let columns = &ran.json()["columns"];
    assert_eq!(ran.code, 4);
    assert_eq!(columns[0]["status"], "unknown");
    assert_eq!(columns[2]["status"], "optimal");
}

#[test]
fn a_plan_that_is_not_proved_best_is_not_stressed() {
    let model = endless() + "minimize w0;";
    let ran = Folder::model(&model).cgm("stress m.cgm --vary w0=1% --timeout 0.2 --json");
    assert_eq!((ran.code, ran.json().get("stress")), (4, None));
}

#[test]
fn a_regret_may_only_be_approached() {
    let model = "attribute gain; task A { gain = 10; } task B { gain = 9; }
        oneof(A, B); constraint B.gain < 11; maximize gain;";
    let stress = &Folder::model(model).cgm("stress m.cgm --vary gain=30% --json").json()["stress"];
    // A may fall to 7, and B rise to just under 11.
    assert_eq!((&stress["regret"], &stress["regretStatus"]), (&json!("4"), &json!("unattained")));
}

#[test]
fn values_out_of_order_are_all_named() {
    let out = Folder::model(SHOP).cgm("compare m.cgm --over budget=200,900,300").out;
    assert!(out.contains("200, 900, 300"), "{out}");
}

#[test]
fn each_limit_that_binds_has_a_row_that_can_be_told_from_the_others() {
    let title =
        "/// No team may be planned beyond its capacity in this quarter, or in any later one";
    let model = format!("attribute cost; attribute team: text; maximize cost;
task A {{ cost = 2; team = \"Web\"; }} task B {{ cost = 2; team = \"App\"; }} task C {{ cost = 2; }} task D {{ cost = 2; }}
for t in \"t.csv\" {{\n{title}\nconstraint sum(cost where team == t.Team) <= 1; }}
/// Room\nconstraint C.cost <= 1;\n/// Room\nconstraint D.cost <= 1;");
    let out =
        Folder::with(&[("m.cgm", &model), ("t.csv", "Team\nWeb\nApp\n")]).cgm("compare m.cgm").out;
    let rows =
        Vec::from_iter(out.lines().filter_map(|line| line.strip_suffix("binds")).map(str::trim));
    assert_eq!(rows[2..], ["Room (m.cgm:7)", "Room (m.cgm:9)"], "{out}");
    assert!(rows[0].ends_with("(Web)") && rows[1].ends_with("(App)"), "{out}");
}
