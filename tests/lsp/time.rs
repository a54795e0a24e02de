//! Editing a model with its own stages.

use serde_json::json;

use super::client::{Client, list};
use super::tables::{assert_offers, place};
use crate::render::time::PLAN;

#[test]
fn hints_and_hovers_give_stages() {
    let mut client = Client::with(PLAN);
    client.settled();
    let hovers = ["task Ba$0se", "App@Q$01"].map(|place| client.hover(place));
    insta::assert_snapshot!(format!("{}\n{}", client.hinted(), hovers.join("\n==\n")));
    let found = client.ask_at("definition", "App@Q$01");
    assert!(place(&found["uri"], &found["range"]).ends_with("2:7-9"));
    assert_eq!(list(&client.ask_at("references", "stages Q$01")).len(), 2);
}

#[test]
fn a_task_can_be_tried_in_any_stage() {
    let mut client = Client::with(PLAN);
    client.settled();
    client.act("task Ap$0p", "What if: finish App in Q2");
    assert_eq!(client.settled()["trialMarks"], json!([["App@Q2", "assert"], ["App@Q1", "deny"]]));
    assert!(client.hinted().contains("✓ Q2 (trial: assert @Q2, deny @Q1)"));
    client.execute("cgm.tryStage", &[json!("App"), json!("Q3")]);
    assert_eq!(client.settled()["trialMarks"], json!([["App", "assert"], ["App@Q2", "deny"]]));
    client.execute("cgm.saveTrialMarks", &[]);
    client.until(|client| client.text().contains("    assert App;\n    deny App@Q2;"));
}

#[test]
fn completion_knows_stages() {
    let mut client = Client::with(PLAN);
    for (typed, wanted, unwanted) in [
        ("assert App@$0", "Q1|Q3", "Shop"),
        ("for q in stages { constraint value@$0", "q|Q2", "days"),
        ("constraint sum(days $0", "in|under", "and"),
        ("constraint sum(days in $0", "Q1", "days"),
        ("constraint sum(days in Q1 $0", "where", "in"),
        ("task New { $0", "takes|days", "Q1"),
        ("for q in $0", "stages", "Q1"),
    ] {
        assert_offers(&mut client, &format!("{PLAN}{typed}"), wanted, unwanted);
    }
}
