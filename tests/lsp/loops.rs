//! Editing a model with nested loops and names with indices.

use serde_json::json;

use super::client::{Client, each, list};
use super::tables::{ask_everywhere, assert_offers, colours, place};
use crate::render::dimensions::{ROTA, rota};

fn editing() -> Client {
    let mut client = Client::start(rota(), json!({}), json!({}));
    client.open_saved("m.cgm");
    client.settled();
    client
}

#[test]
fn hints_and_hovers_summarize_loops_and_families() {
    let mut client = editing();
    let places = [
        "Wo$0rk[*, d.Day",
        "let p$0ay",
        "count(Work[*, d.Day, sh$0ift",
        "f$0or shift",
        "n[d.D$0ay]",
    ];
    let hovers = places.map(|place| format!("== {place}\n{}", client.hover(place)));
    insta::assert_snapshot!(format!("{}\n{}", client.hinted(), hovers.join("\n")));
}

#[test]
fn completion_knows_loops_and_indices() {
    let mut client = editing();
    for (typed, wanted, unwanted) in [
        ("deny $0", "Work", "Work[Bo, Mon, Late]"),
        ("deny Work[$0", "Bo|\"Ann Lee\"|*", "Mon"),
        ("deny Work[Bo, $0]", "Mon|Tue", "Bo"),
        ("for i in 1..2 { for j in [\"a\"] { deny Work[$0", "i|j|Bo", "n"),
        ("for i in 1..2 { for r in \"days.csv\" where $0", "i|r|has", "cost"),
        ("for a in \"free.csv\" { for b in \"days.csv\" { deny Work[a.$0", "Nurse", "Day"),
        ("for a in \"free.csv\" { for b in \"days.csv\" { constraint a[b.$0", "Day", "Nurse"),
        ("constraint sum(Work[*, *, *].$0", "cost", "pay"),
        ("constraint count(task $0", "under|where", "and"),
    ] {
        assert_offers(&mut client, &format!("{ROTA}{typed}"), wanted, unwanted);
    }
}

#[test]
fn a_family_is_found_and_renamed_by_the_word_before_its_brackets() {
    let mut client = editing();
    let found = client.ask_at("definition", "count(Wo$0rk");
    assert_eq!(place(&found["uri"], &found["range"]), "m.cgm 6:17-21");
    assert_eq!(list(&client.ask_at("references", "task Wo$0rk")).len(), 5);
    for (place, old, new) in [("count(Wo$0rk", "Work", "Duty"), ("let p$0ay", "pay", "wage")] {
        let expected = client.text().replace(old, new);
        let edit = client.ask("rename", json!({ "position": client.at(place), "newName": new }));
        client.apply(&edit);
        assert_eq!(client.text(), expected);
    }
    let edit =
        client.ask("rename", json!({ "position": client.at("for sh$0ift"), "newName": "s" }));
    client.apply(&edit);
    assert_eq!(client.text().matches("shift").count(), 2);
    assert_eq!(client.problems(), [""; 0]);
}

#[test]
fn loops_have_colours_and_an_outline() {
    let mut client = editing();
    assert_eq!(
        colours(&mut client, "shift pay"),
        "shift:parameter shift:parameter shift:parameter pay:variable pay:variable \
         shift:parameter shift:parameter"
    );
    let outline = client.ask("documentSymbol", json!({}));
    assert_eq!(each(&outline[1]["children"], "/name")[0], "for d in \"days.csv\"");
}

#[test]
fn every_request_is_answered_at_every_place() {
    let mut client = editing();
    ask_everywhere(&mut client);
    assert_eq!(client.problems(), [""; 0]);
}
