//! Editing a model that reads a workbook.

use serde_json::json;

use super::client::{Client, each};
use crate::support::Folder;
use crate::workbook::xlsx;

const MODEL: &str = "for row in \"plan.xlsx#Backlog\" { task row.Key { Reward = row.Gain; } }
maximize Reward;
";

fn book(gain: &str) -> Vec<u8> {
    xlsx(&[("Backlog", &format!("Key,Gain\nA,{gain}")), ("Teams", "Team\nWeb")])
}

fn client() -> Client {
    let folder = Folder::model(MODEL);
    folder.write("plan.xlsx", book("3"));
    let mut client = Client::able(folder, json!({}), json!({}));
    client.open_saved("m.cgm");
    client.until_summary("optimal: Reward 3");
    client
}

#[test]
fn results_follow_a_save_and_an_error_shows_in_the_model() {
    let mut client = client();
    // Excel writes another file, and gives it the old name.
    client.folder.write("~tmp", book("4"));
    std::fs::rename(client.folder.path("~tmp"), client.folder.path("plan.xlsx")).unwrap();
    client.until_summary("optimal: Reward 4");
    client.folder.write("plan.xlsx", book("=1"));
    client.until_summary("not solved: there are errors");
    assert_eq!(client.problems(), ["E0810 row.Gain"]);
    let message = client.diagnostics()[0]["message"].to_string();
    assert!(message.contains("plan.xlsx#Backlog!B2"), "{message}");
}

#[test]
fn sheets_and_columns_are_completed() {
    let mut client = client();
    let mut offered = |place: &str| {
        let answer = client.ask_at("completion", place);
        each(answer.get("items").unwrap_or(&answer), "/label")
    };
    assert_eq!(offered("plan.xlsx#$0"), ["Backlog", "Teams"]);
    assert_eq!(offered("row.$0Gain"), ["Key", "Gain"]);
}
