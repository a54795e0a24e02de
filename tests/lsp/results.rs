//! What the solver adds: hints, lenses, prices, conflicts, repairs and trial marks.

use serde_json::json;

use super::TRIP;
use super::client::{Client, each};
use crate::support::Folder;

#[test]
fn hints_show_the_realization_of_the_chosen_scenario() {
    let mut client = Client::with(TRIP);
    client.settled();
    insta::assert_snapshot!(client.hinted());
    assert!(client.heard.iter().any(|message| message["method"] == "workspace/inlayHint/refresh"));
    let lenses = client.ask("codeLens", json!({}));
    assert_eq!(
        each(&lenses, "/command/title"),
        ["● optimal: cost 200", "○ optimal: cost 320 · 1 of 1 expectation met"]
    );
    client.run(&lenses[1]["command"]);
    assert_eq!(client.settled()["scenario"], "Strike");
    assert!(client.hinted().contains("task Fly«✓»") && client.hinted().contains("«= 320/3»"));
}

#[test]
fn hover_gives_the_price_of_the_other_choice() {
    let mut client = Client::with(TRIP);
    client.settled();
    insta::assert_snapshot!(
        ["Air: F$0ly", "refines A$0rrive", "A$0ir", "per$0Day >", "St$0rike"]
            .map(|place| client.hover(place))
            .join("\n\n-----\n")
    );
    while !client.hover("refines A$0rrive").contains("forced by mandatory requirement Arrive") {
        std::thread::yield_now();
    }
}

#[test]
fn a_model_too_wide_for_elimination_is_priced_on_demand() {
    let mut client =
        Client::with(&format!("{TRIP}var spare: real; constraint spare + cost == 400;"));
    client.settled();
    let price = std::iter::repeat_with(|| client.hover("task F$0ly"))
        .find(|text| !text.contains("being worked out"))
        .unwrap();
    assert!(price.contains("With it, at best: **cost +120**"), "{price}");
}

#[test]
fn a_conflict_is_an_error_on_each_of_its_lines_unless_expected() {
    let mut client = Client::with(
        &TRIP
            .replace("deny Train;", "deny Train, Fly;")
            .replace("expect perDay > 100", "expect unrealizable"),
    );
    assert_eq!(client.problems(), ["W0202 perDay"]);
    client.replace("expect unrealizable", "constraint perDay >= 0");
    assert_eq!(
        client.problems(),
        ["E0601 mandatory requirement Arrive", "E0601 Train", "E0601 Fly"]
    );
}

#[test]
fn repairs_are_quick_fixes() {
    let model = "mandatory requirement R;\nrefines R { A; }\ntask A;\n";
    for (rest, place, title, mended) in [
        (
            "task B; deny A, // a\n  B; // b\n",
            "deny $0A",
            "Drop `deny A`",
            "task B; deny // a\n  B; // b\n",
        ),
        ("task B; deny B, /* b */ A;\n", "*/ $0A", "Drop `deny A`", "task B; deny B /* b */ ;\n"),
        ("task B; deny A, B;\n", "deny $0A", "Drop `deny A`", "task B; deny B;\n"),
        (
            "scenario S {\n    deny A;\n}\n",
            "deny $0A",
            "Drop `mandatory",
            "scenario S {\n    deny A;\n    free R;\n}\n",
        ),
        ("constraint not A;\n// end\n", "not $0A", "Drop `constraint not A`", "// end\n"),
        ("scenario S {\n    deny A;\n}\n", "deny $0A", "Drop `deny A`", "scenario S {\n}\n"),
        (
            "task B; deny B; B conflicts A;\nscenario S { assert B; }\n",
            "assert $0B",
            "Drop `assert B`",
            "task B; deny B; B conflicts A;\nscenario S { \n    free B;\n}\n",
        ),
    ] {
        let mut client = Client::with(&format!("{model}{rest}"));
        assert!(client.problems()[0].starts_with("E0601"));
        client.act(place, title);
        assert_eq!(client.text(), format!("{model}{mended}"));
        assert_eq!(client.problems(), [""; 0]);
    }
    let mut client = Client::with(&format!("{model}deny A;"));
    client.settled();
    client.act("deny $0A", "Drop `mandatory");
    assert!(client.text().starts_with("requirement R;"));
}

#[test]
fn failed_expectations_are_errors_and_dead_elements_are_faded() {
    let mut client = Client::with(
        &format!("{TRIP}constraint cost < 300; expect Fly;")
            .replace("deny Train;", "")
            .replace("> 100", "> 0"),
    );
    let found = client.diagnostics();
    assert_eq!(client.problems(), ["E0602 expect Fly;"]);
    assert_eq!((client.under(&found[1]["range"]), &found[1]["tags"]), ("Fly", &json!([1])));
    assert!(found[1]["message"].as_str().unwrap().contains("because of `constraint cost < 300`"));
}

#[test]
fn trial_marks_change_the_result_and_can_be_saved() {
    let mut client = Client::with(TRIP);
    client.act("task H$0otel", "What if: deny Hotel");
    assert_eq!(client.settled()["summary"], "optimal: cost 320");
    assert!(client.hinted().contains("Hotel«✗ (trial: deny)»"));
    client.execute("cgm.tryMark", &[json!("Fly"), json!("deny")]);
    assert_eq!(
        client.problems(),
        ["E0601 mandatory requirement Arrive", "E0601 Hotel", "E0601 Fly"]
    );
    client.act("$0attribute", "Clear");
    assert_eq!(client.settled()["summary"], "optimal: cost 200");
    client.act("task F$0ly", "What if: assert");
    client.act("$0attribute", "Save");
    client.until(|client| client.latest("cgm/status")["scenario"] == "WhatIf");
    assert_eq!(client.text(), format!("{TRIP}\nscenario WhatIf {{\n    assert Fly;\n}}\n"));
    let status = client.settled();
    assert_eq!(
        (&status["summary"], &status["trialMarks"]),
        (&json!("optimal: cost 320"), &json!([]))
    );
}

#[test]
fn a_watched_diagram_follows_edits() {
    let mut client = Client::start(Folder::with(&[]), json!({}), json!({}));
    client.open("m.cgm", TRIP);
    client.execute("cgm.watchDiagram", &[json!({})]);
    client.replace("cost = 90", "cost = 91");
    client.until(|client| client.latest("cgm/diagram")["version"] == 2);
    let diagram = client.latest("cgm/diagram");
    assert!(diagram["svg"].as_str().unwrap().contains("cost = 201"));
    assert_eq!(client.under(&diagram["locations"]["0"]["range"]), "Arrive");
}

#[test]
fn a_watched_front_comes_as_a_part_and_then_whole() {
    let tasks = (0..5).map(|bit| format!("task T{bit} {{ a = {0}; b = {0}; }}", 1 << bit));
    let text = "attribute a; attribute b; minimize pareto(a, maximize b);".to_owned();
    let mut client = Client::with(&(text + &String::from_iter(tasks)));
    client.settled();
    client.execute("cgm.watchDiagram", &[json!({})]);
    client.until(|client| client.latest("cgm/diagram")["choices"]["count"] == 32);
    let summary = client.settled()["summary"].to_string();
    assert!(summary.contains("20 points of a larger front: a 0 to 31, b 0 to 31"), "{summary}");
    assert_eq!(client.latest("cgm/diagram")["choices"]["plans"][4]["flips"], json!([0, 1, 2]));
}

#[test]
fn hover_and_explain_agree_on_a_trade_off() {
    let text = "attribute cost; attribute time; oneof(Slow, Fast); minimize pareto(cost, time);
        task Slow { cost = 1; time = 9; } task Fast { cost = 5; time = 2; }";
    let mut client = Client::with(text);
    client.settled();
    let hover = std::iter::repeat_with(|| client.hover("task F$0ast"))
        .find(|text| !text.contains("being worked out"))
        .unwrap();
    let explained = crate::support::Folder::model(text).cgm("explain m.cgm Fast").out;
    for answer in [hover.replace(['*', '\\'], ""), explained] {
        assert!(answer.contains("a trade-off."), "{answer}");
        assert!(
            answer.contains("With it, a realization is optimal too: cost +4, time -7"),
            "{answer}"
        );
    }
}

#[test]
fn the_log_tells_which_method_answered() {
    let mut client = Client::with(TRIP);
    let is_log = |message: &serde_json::Value| message["method"] == "window/logMessage";
    client.until(|client| client.heard.iter().any(is_log));
    let log = client.heard.iter().find(|message| is_log(message)).unwrap();
    assert!(
        log["params"]["message"].as_str().unwrap().contains("bucket elimination solved"),
        "{log}"
    );
}
