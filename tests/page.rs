//! What the report says beside its diagram. The tests in `editors/vscode/test` use it in a browser.

use crate::support::{Folder, endless};

const SHOP: &str = "attribute cost; attribute early; attribute value; let budget = 1_500;
    task A { early = 0; cost = 0; value = 9; } task B { early = 3; cost = 1_200; value = 1; }
    constraint cost <= budget; maximize value;
    scenario Pinned { deny A; assert B; }
    scenario Cheap { set budget = 1_000; assert B; }
    scenario Cheaper { set budget = 5; assert B; }";

/// The text of each card, without its tags.
fn cards(options: &str) -> Vec<String> {
    let folder = Folder::model(SHOP);
    folder.cgm(&format!("draw m.cgm -o m.html {options}"));
    let text = |card: &str| {
        let pieces = card.split("</div>").next().unwrap().split('<');
        String::from_iter(pieces.map(|piece| format!("{} ", piece.split_once('>').unwrap().1)))
    };
    folder.read("m.html").split("<div class=\"card\"").skip(1).map(text).collect()
}

#[test]
fn a_report_names_what_the_command_line_changed() {
    let plain = &cards("")[0];
    assert!(plain.contains("As modelled") && !plain.contains("With"), "{plain}");
    let changed = &cards("--set budget=7 --deny A --minimize cost")[0];
    assert!(changed.contains("With deny A, minimize cost, set budget = 7"), "{changed}");
    assert!(!changed.contains("As modelled"), "{changed}");
}

#[test]
fn a_pinned_plan_is_the_best_only_in_its_scenario() {
    let cards = cards("");
    assert!(cards[0].contains("The best plan; no other"), "{}", cards[0]);
    assert!(cards[1].contains("The best plan in this scenario; no other"), "{}", cards[1]);
}

#[test]
fn a_clash_has_the_values_of_its_constants_and_its_repairs() {
    for (card, budget) in cards("")[2..].iter().zip(["1,000", "5"]) {
        assert!(card.contains(&format!("cost &lt;= budget, where budget = {budget} ")), "{card}");
        assert!(card.contains("drop “B is asserted”; then: value 9"), "{card}");
    }
}

#[test]
fn a_constant_of_a_copy_has_that_copys_value() {
    let folder = Folder::with(&[
        ("m.cgm", "import \"p.cgm\" as a; import \"p.cgm\" as b; set b.most = 1;"),
        ("p.cgm", "let most = 5; task T { Penalty = 2; } assert T; constraint Penalty <= most;"),
    ]);
    let ran = folder.cgm("solve m.cgm --json");
    assert!(ran.err.contains(", where b.most = 1\n"), "{}", ran.err);
    assert_eq!(ran.json()["conflict"][1]["constants"], serde_json::json!({ "b.most": "1" }));
}

#[test]
fn columns_are_in_the_order_of_declaration() {
    let folder = Folder::model(SHOP);
    let out = folder.cgm("solve m.cgm").out;
    assert!(out.contains("cost  early  value\n"), "{out}");
    folder.cgm("draw m.cgm -o m.html");
    assert!(folder.read("m.html").contains("<th>cost</th><th>early</th><th>value</th>"));
}

#[test]
fn a_limit_has_one_figure_for_its_bound() {
    let model = "attribute work; task A { work = 30; } maximize work;
for t in \"t.csv\" {\n/// Web\nconstraint work <= 0.8 * t.Cap; }";
    let out = Folder::with(&[("m.cgm", model), ("t.csv", "Cap\n40\n")]).cgm("solve m.cgm").out;
    assert!(out.contains("  Web (Cap 40)  30 of 32\n"), "{out}");
}

#[test]
fn a_hard_scenario_starves_no_other_and_is_named() {
    let rules = endless().replace("constraint ", "constraint not Hard or ");
    let scenarios =
        "scenario A { assert Hard; } scenario B { assert Hard; } scenario Easy { deny Hard; }";
    let folder = Folder::model(&format!("task Hard; {rules} deny Hard; {scenarios}"));
    let ran = folder.cgm("draw m.cgm -o m.html --timeout 4");
    assert_eq!(ran.code, 4, "{ran:?}");
    assert!(ran.out.contains("  A: unknown") && !ran.out.contains("Easy"), "{}", ran.out);
}

#[test]
fn a_report_says_that_a_limit_does_not_bind_and_solves_what_is_easy_in_no_time() {
    let folder = Folder::model(SHOP.split("scenario").next().unwrap());
    assert_eq!(folder.cgm("draw m.cgm -o m.html").code, 0);
    assert!(folder.read("m.html").contains("does not bind"));
    let folder = Folder::model("task A { Reward = 1; }");
    assert_eq!(folder.cgm("draw m.cgm -o m.html --timeout 0").code, 0);
}

#[test]
fn a_repair_that_is_hard_to_solve_holds_up_no_picture_and_no_comparison() {
    let sums = "maximize w0 + w1 + w2 + w3 + w4 + w5; task X; task Y; X conflicts Y; assert X, Y;";
    let folder = Folder::model(&(endless().replace("==", "<=") + sums));
    assert_eq!(folder.cgm("draw m.cgm -o m.svg").code, 3);
    let compared = folder.cgm("compare m.cgm --json").json();
    assert_eq!(compared["columns"][0]["repairs"].as_array().unwrap().len(), 3);
}
