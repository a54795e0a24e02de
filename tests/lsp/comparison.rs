//! The comparison of scenarios, and the earlier realization from a setting.

use serde_json::json;

use super::TRIP;
use super::client::{Client, each};
use crate::support::Folder;

const UPGRADE: &str = "attribute cost; mandatory requirement Host;
task Rent { cost = 5; } task Buy { cost = 3; }
refines Host { Rent; } refines Host { Buy; }
minimize lex(numNewTasks, cost);
scenario Afresh { minimize cost; }
scenario Kept { expect numChanged == 0; }
";

fn saved(task: &str) -> String {
    json!({ "format": 1, "realizations": [{ "satisfied": ["Host", task] }] }).to_string()
}

/// A server whose setting names `built.json`, with a model open.
fn with_setting(folder: Folder, name: &str, model: &str) -> Client {
    let mut client = Client::start(folder, json!({}), json!({ "since": "built.json" }));
    client.open(name, model);
    client
}

fn comparison(client: &mut Client) -> String {
    client.execute("cgm.watchComparison", &[json!(true)]);
    client.settled();
    client.latest("cgm/comparison")["html"].as_str().unwrap().replace(" class=\"number\"", "")
}

#[test]
fn the_comparison_is_sent_while_it_is_watched() {
    let mut client = Client::with(TRIP);
    client.execute("cgm.tryMark", &[json!("Train"), json!("deny")]);
    let html = comparison(&mut client);
    assert!(html.contains("<th>top level</th><th>Strike</th>"), "{html}");
    assert!(html.contains("<td>200</td><td>320</td>"), "{html}");
    assert!(html.contains("Trial marks do not count"), "{html}");
    let version = client.latest("cgm/comparison")["version"].clone();
    client.execute("cgm.watchComparison", &[json!(false)]);
    client.replace("Strike", "Storm");
    assert_ne!(client.settled()["version"], version);
    assert!(!client.heard.iter().any(|message| message.to_string().contains(">Storm</th>")));
}

#[test]
fn the_comparison_names_what_lacks_an_earlier_realization() {
    let html = comparison(&mut Client::with(UPGRADE));
    assert!(html.contains("<th>Afresh</th>"), "{html}");
    assert!(html.contains("earlier realization: top level, Kept."), "{html}");
    let html = comparison(&mut Client::with("task A; minimize numChanged;"));
    assert!(!html.contains("<table") && html.contains("realization: top level."), "{html}");
}

#[test]
fn every_scenario_takes_the_earlier_realization_and_follows_its_file() {
    let folder = Folder::with(&[]);
    folder.write("built.json", saved("Rent"));
    let mut client = with_setting(folder, "deep/m.cgm", UPGRADE);
    client.settled();
    assert_eq!(
        each(&client.ask("codeLens", json!({})), "/command/title"),
        [
            "● optimal: numNewTasks 0, cost 5",
            "○ optimal: cost 3",
            "○ optimal: numNewTasks 0, cost 5 · 1 of 1 expectation met"
        ]
    );
    // One beside the model wins over the workspace's.
    client.folder.write("deep/built.json", saved("Buy"));
    client
        .until(|client| client.latest("cgm/status")["summary"] == "optimal: numNewTasks 0, cost 3");
    assert!(client.hinted().contains("task Buy«✓»"));
}

#[test]
fn a_bad_earlier_realization_is_shown_where_it_is_needed() {
    let cases = [
        (None, "there is no `built.json`"),
        (Some("{\n  \"format\": oops".into()), "built.json:2"),
        (Some(saved("Lease")), "names that are gone: `Lease`"),
    ];
    for (text, message) in cases {
        let folder = Folder::with(&[]);
        if let Some(text) = text {
            folder.write("built.json", text);
        }
        let mut client = with_setting(folder, "m.cgm", UPGRADE);
        let first = client.diagnostics().remove(0);
        assert!(first["message"].as_str().unwrap().contains(message), "{first}");
        assert!(client.under(&first["range"]).contains("numNewTasks"), "{first}");
        client.open("trip.cgm", TRIP);
        assert_eq!(client.problems(), [""; 0]);
    }
}
