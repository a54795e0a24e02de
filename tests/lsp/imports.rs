//! Models in several files.

use serde_json::json;

use super::TRIP;
use super::client::{Client, each, list};
use crate::support::Folder;

const BOTH: &str = "import \"a b/trip.cgm\" as out;\nimport \"a b/trip.cgm\" as back;\nattribute cost;\ndeny back.Train;\nminimize cost;\n";

fn client() -> Client {
    let folder = Folder::with(&[
        ("a b/trip.cgm", TRIP),
        ("closed.cgm", "import \"a b/trip.cgm\";\ntask Bus;\nBus conflicts Train;\n"),
    ]);
    let mut client = Client::start(folder, json!({}), json!({}));
    client.open("both.cgm", BOTH);
    client
}

fn until_summary(client: &mut Client, summary: &str) {
    client.uri = client.uri_of("both.cgm");
    client.until_summary(summary);
}

#[test]
fn a_change_reaches_the_importer_from_a_buffer_or_the_disk() {
    let mut client = client();
    until_summary(&mut client, "optimal: cost 520");
    client.open("a b/trip.cgm", TRIP);
    client.replace("320", "300");
    until_summary(&mut client, "optimal: cost 500");
    let uri = client.uri_of("a b/trip.cgm");
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    until_summary(&mut client, "optimal: cost 520");
    client.folder.write("a b/trip.cgm", TRIP.replace("Air: Fly", "Air: Fyl"));
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({ "changes": [{ "uri": uri, "type": 2 }] }),
    );
    until_summary(&mut client, "not solved: there are errors");
    assert_eq!(client.problems(), ["E0201 \"a b/trip.cgm\""]);
}

#[test]
fn names_are_followed_across_files() {
    let mut client = client();
    assert_eq!(client.ask_at("definition", "back.T$0rain")["uri"], client.uri_of("a b/trip.cgm"));
    assert_eq!(client.ask_at("definition", "\"a$0 b")["range"]["start"]["line"], 0);
    assert!(
        each(&client.ask_at("completion", "back.$0")["items"], "/label").contains(&"Hotel".into())
    );
    assert_eq!(list(&client.ask_at("references", "back.T$0rain")).len(), 5);
    let edit =
        client.ask("rename", json!({ "position": client.at("back.T$0rain"), "newName": "Rail" }));
    assert_eq!(
        ["both.cgm", "closed.cgm", "a b/trip.cgm"]
            .map(|name| list(&edit["changes"][client.uri_of(name)]).len()),
        [1, 1, 3]
    );
    let clash = json!({ "textDocument": { "uri": client.uri }, "position": client.at("back.T$0rain"), "newName": "Bus" });
    assert_eq!(
        client.request("textDocument/rename", clash)["error"]["message"],
        "The name Bus is taken in closed.cgm."
    );
}

#[test]
fn rename_tells_copies_apart_in_a_broken_line() {
    for (place, renamed) in
        [("task T$0rain", "out.Train and Rail and"), ("back.T$0rain", "out.Rail and Train and")]
    {
        let mut client = client();
        client.replace("minimize cost;", "task Train; constraint out.Train and Train and ;");
        let edit = client.ask("rename", json!({ "position": client.at(place), "newName": "Rail" }));
        client.apply(&edit);
        assert!(client.text().contains(renamed), "{}", client.text());
    }
}

#[test]
fn a_repair_frees_an_imported_mark() {
    let mut client = client();
    client.replace("back.Train", "back.Train, back.Fly");
    client.settled();
    client.act("back.F$0ly", "Drop `mandatory");
    assert!(client.text().ends_with("minimize cost;\nfree back.Arrive;\n"));
    assert_eq!(client.problems(), [""; 0]);
}

#[test]
fn an_attribute_is_renamed_with_the_totals_that_it_feeds() {
    let mut client = client();
    client.folder.write("apart.cgm", "attribute cost;");
    client.replace("minimize cost;", "minimize cost; attribute hours;");
    client.open("a b/trip.cgm", TRIP);
    let edit =
        client.ask("rename", json!({ "position": client.at("$0cost / 3"), "newName": "price" }));
    assert_eq!(
        ["both.cgm", "a b/trip.cgm", "apart.cgm"]
            .map(|name| list(&edit["changes"][client.uri_of(name)]).len()),
        [2, 6, 0]
    );
    assert!(
        client
            .ask("rename", json!({ "position": client.at("$0cost / 3"), "newName": "hours" }))
            .is_null()
    );
}

#[test]
fn a_copys_let_cannot_take_the_name_of_an_importers_attribute() {
    let part = "let fee = 7; task Rent { Penalty = fee; }";
    let main = "import \"part.cgm\" as hq; attribute cost; task Own { cost = 1; } constraint hq.Rent.cost <= 5;";
    let mut client = Client::start(Folder::with(&[("main.cgm", main)]), json!({}), json!({}));
    client.open("part.cgm", part);
    let mut rename = |name: &str| {
        let place = json!({ "textDocument": { "uri": client.uri }, "position": client.at("f$0ee"), "newName": name });
        client.request("textDocument/rename", place)
    };
    assert_eq!(
        rename("cost")["error"]["message"],
        "The name cost would hide another of that name in main.cgm."
    );
    assert!(rename("charge")["error"].is_null());
}
