//! The shown scenario, the trial marks and the chosen plan: what they outlast, and what is said of them.

use serde_json::{Value, json};

use super::TRIP;
use super::client::{Client, each};
use crate::support::{Folder, endless};

fn deny(client: &mut Client, name: &str) {
    client.execute("cgm.tryMark", &[json!(name), json!("deny")]);
}

fn lenses(client: &mut Client) -> Vec<String> {
    client.settled();
    each(&client.ask("codeLens", json!({})), "/command/title")
}

fn choices(client: &mut Client) -> Value {
    let status = client.settled();
    json!([status["scenario"], status["trialMarks"]])
}

fn close(client: &mut Client) {
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": client.uri } }));
}

fn until_drawn(client: &mut Client, words: &str) {
    client.until(|client| {
        client.latest("cgm/diagram")["svg"].as_str().is_some_and(|svg| svg.contains(words))
    });
}

#[test]
fn a_watched_model_follows_its_files_once_it_is_closed() {
    let model = "for r in \"t.csv\" { task r.Key { Reward = r.Gain; } } maximize Reward;";
    let folder = Folder::with(&[("m.cgm", model), ("t.csv", "Key,Gain\nA,1\nB,20\n")]);
    let mut client = Client::start(folder, json!({}), json!({}));
    client.open("m.cgm", &model.replace("maximize", "minimize"));
    client.execute("cgm.watchDiagram", &[json!({})]);
    deny(&mut client, "A");
    until_drawn(&mut client, "With deny A");
    close(&mut client);
    until_drawn(&mut client, "maximize Reward = 20");
    client.folder.write("t.csv", "Key,Gain\nA,1\nB,30\n");
    until_drawn(&mut client, "maximize Reward = 30");
    client.execute("cgm.clearTrialMarks", &[]);
    until_drawn(&mut client, "maximize Reward = 31");
    std::fs::remove_file(client.folder.path("m.cgm")).unwrap();
    client.until(|client| client.latest("cgm/status")["state"] == "failed");
}

#[test]
fn choices_outlast_closing_and_can_be_given_to_another_server() {
    let mut client = Client::with(TRIP);
    client.execute("cgm.showScenario", &[json!("Strike")]);
    deny(&mut client, "Hotel");
    let chosen = choices(&mut client);
    let kept = client.latest("cgm/choices")["choices"].take();
    close(&mut client);
    client.execute("cgm.watchComparison", &[json!(false)]);
    client.open("m.cgm", TRIP);
    assert_eq!(choices(&mut client), chosen);

    let mut next = Client::start(Folder::with(&[]), json!({}), json!({}));
    next.uri = next.uri_of("m.cgm");
    next.execute("cgm.setChoices", &[kept]);
    next.open("m.cgm", TRIP);
    assert_eq!(choices(&mut next), json!(["Strike", [["Hotel", "deny"]]]));
}

#[test]
fn choices_follow_a_rename_and_no_other_edit() {
    let mut client = Client::with(TRIP);
    client.execute("cgm.showScenario", &[json!("Strike")]);
    deny(&mut client, "Hotel");
    let edit =
        client.ask("rename", json!({ "position": client.at("task Ho$0tel"), "newName": "Inn" }));
    client.apply(&edit);
    client.replace("Strike", "Walkout");
    assert_eq!(choices(&mut client), json!(["Walkout", [["Inn", "deny"]]]));

    for (old, new) in [
        ("Train, Inn;", "Train;"),
        ("task Inn { cost = 110; }", ""),
        ("let perDay", "task Tent { cost = 1; } let perDay"),
    ] {
        client.replace(old, new);
        client.settled();
    }
    assert_eq!(choices(&mut client), json!(["Walkout", []]));
}

#[test]
fn a_double_click_saves_the_marks_once() {
    let mut client = Client::with(TRIP);
    deny(&mut client, "Hotel");
    let save = json!({ "command": "cgm.saveTrialMarks", "arguments": [client.uri] });
    client.send(json!({ "id": "first", "method": "workspace/executeCommand", "params": save }));
    client.run(&save);
    client.until(|client| client.latest("cgm/status")["scenario"] == "WhatIf");
    client.settled();
    assert_eq!(client.text().matches("scenario WhatIf").count(), 1);

    client.run(&save);
    client.until(|client| client.was_told("no trial marks to save"));
}

#[test]
fn the_first_fix_of_a_conflict_clears_its_trial_mark() {
    let mut client = Client::with(TRIP);
    client.execute("cgm.tryMark", &[json!("Train"), json!("assert")]);
    deny(&mut client, "Hotel");
    deny(&mut client, "Fly");
    client.settled();
    for place in ["mandat$0ory", "task Ho$0tel"] {
        let actions = client.actions(place);
        assert_eq!(actions[0]["title"], "Clear the trial mark `deny Fly`");
        assert_eq!(actions.iter().filter(|action| action["isPreferred"] == true).count(), 1);
    }
    client.act("mandat$0ory", "Clear the trial mark `deny Fly`");
    assert_eq!(choices(&mut client), json!([null, [["Train", "assert"], ["Hotel", "deny"]]]));
    assert_eq!(client.text(), TRIP);
}

#[test]
fn a_lens_says_how_its_expectations_were_judged() {
    let mut client = Client::with(&format!("{TRIP}expect cost == 200;"));
    deny(&mut client, "Hotel");
    assert_eq!(
        lenses(&mut client)[0],
        "● optimal: cost 320 · without the trial marks, 1 of 1 expectation met"
    );

    let hard = endless().replace("constraint ", "constraint Hard implies ");
    let mut client = Client::start(Folder::with(&[]), json!({}), json!({ "timeout": 1 }));
    client
        .open("m.cgm", &(hard + "task Hard; minimize 0; expect realizable; expect possible Hard;"));
    let lens = lenses(&mut client).remove(0);
    assert!(lens.ends_with("not decided in time") && !lens.contains("of 2"), "{lens}");
}

#[test]
fn the_hints_are_those_of_the_plan_that_is_chosen() {
    let mut client = Client::with(
        "attribute cost; task A { cost = 1; Reward = 5; } task B { cost = 2; Reward = 6; }
        var third: real; constraint 3 * third == cost; minimize pareto(cost, maximize Reward);",
    );
    client.execute("cgm.watchDiagram", &[json!({})]);
    client.settled();
    assert!(client.hinted().contains("task B«✗»"));
    client.execute("cgm.showPlan", &[json!(3)]);
    let hinted = client.hinted();
    for hint in ["cost;«= 2»", "A«✗»", "B«✓»", "real;«= 2/3»", "«showing plan 3: cost 2, Reward 6»"]
    {
        assert!(hinted.contains(hint), "{hint}: {hinted}");
    }
    client.execute("cgm.showPlan", &[json!(99)]);
    assert_eq!(client.hinted(), hinted);
}
