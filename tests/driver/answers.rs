//! A bound that is enough, the backbone of the optima, and the elements' docs and refinements.

use serde_json::json;

use crate::support::{Folder, strings};

fn enough(rules: &str) -> Vec<String> {
    let tasks =
        "attribute cost; task A { cost = 30; } task B { cost = 24.5; } task C { cost = 40; }";
    let repairs =
        &Folder::model(&format!("{tasks} {rules}")).cgm("solve m.cgm --json").json()["repairs"];
    repairs
        .as_array()
        .unwrap()
        .iter()
        .filter_map(|it| Some(it["enough"].as_str()?.into()))
        .collect()
}

#[test]
fn a_repair_that_drops_one_limit_has_the_tightest_bound_that_is_enough() {
    let needed = "constraint A and (B or C); maximize cost;";
    for limit in ["cost <= 38", "38 >= cost", "not cost > 38", "A implies cost <= 38"] {
        assert_eq!(enough(&format!("{needed} constraint {limit};")), ["54.5"], "{limit}");
    }
    assert_eq!(
        enough(&format!("{needed} let total = cost; with A {{ requires total <= 38; }}")),
        ["54.5"]
    );
    assert_eq!(enough("A conflicts C; constraint cost >= 90;"), ["64.5"]);
    for other in ["cost < 38", "cost <= 38 and cost >= 1", "cost <= C.cost"] {
        assert_eq!(enough(&format!("{needed} constraint {other};")), [""; 0], "{other}");
    }
}

#[test]
fn the_terminal_gives_both_bounds() {
    let model =
        "attribute risk; task A { risk = 12.5%; } assert A;\n/// Risk\nconstraint risk <= 5%;";
    let out = Folder::model(model).cgm("solve m.cgm").out;
    assert!(out.contains("enough: Risk: 5% → 12.5%\n"), "{out}");
}

#[test]
fn analyze_can_keep_to_the_optimal_realizations() {
    let folder = Folder::model(
        "mandatory requirement R; refines R { A, D; B, D; C; } minimize Penalty;
        task A { Penalty = 1; } task B { Penalty = 1; } task C { Penalty = 5; } task D;",
    );
    for engine in ["auto", "z3"] {
        let ran = folder.cgm(&format!("analyze m.cgm --optimal --json --engine {engine}"));
        let [core, dead] = ["core", "dead"].map(|field| strings(&ran.json()[field]).join(" "));
        assert_eq!((ran.code, &*core, &*dead), (0, "R D", "C"));
    }
    assert!(
        folder.cgm("analyze m.cgm --optimal").out.contains("Core, in every optimal realization: 2")
    );
    assert_eq!(Folder::model("var x: int; minimize x;").cgm("analyze m.cgm --optimal").code, 5);
}

#[test]
fn an_element_has_its_doc_and_its_refinements() {
    let model = "/// One.\n/// Two.\nrequirement R; task A; refines R { Both: A, B; B; }
        for name in [\"B\"] {\n/// Each.\ntask name; }";
    let elements = &Folder::model(model).cgm("solve m.cgm --json --full").json()["elements"];
    let ways =
        json!([{ "label": "Both", "sources": ["A", "B"] }, { "label": null, "sources": ["B"] }]);
    assert_eq!(elements[0]["refinements"], ways);
    assert_eq!(
        [0, 1, 2].map(|at| elements[at]["doc"].as_str()),
        [Some("One.\nTwo."), None, Some("Each.")]
    );
}
