//! Never blocked, and never stale.

use serde_json::json;

use super::TRIP;
use super::client::{Client, list};
use crate::support::{Folder, MEETING, endless, seeds};

#[test]
fn a_burst_of_edits_ends_in_the_last_one() {
    let mut client = Client::with(TRIP);
    for price in 320..520 {
        client.replace(&format!("= {price};"), &format!("= {};", price + 1));
    }
    client.execute("cgm.showScenario", &[json!("Strike")]);
    assert_eq!(client.settled()["summary"], "optimal: cost 520");
    let versions = Vec::from_iter(
        client.heard.iter().filter_map(|message| message["params"]["version"].as_i64()),
    );
    assert!(versions.is_sorted() && versions.last() == Some(&201));
}

#[test]
fn an_old_result_is_never_shown_and_no_request_waits() {
    let mut client = Client::start(Folder::with(&[]), json!({}), json!({ "timeout": 1000 }));
    client.open("m.cgm", TRIP);
    client.settled();
    client.replace("minimize cost;", &endless());
    assert!(!client.hinted().contains('«') && !client.hover("task F$0ly").contains("denied"));
    assert_eq!(client.ask("codeLens", json!({}))[0]["command"]["title"], "● solving…");
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "cgm": { "timeout": 0.2 } } }),
    );
    assert_eq!(client.settled()["status"], "unknown");
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "cgm": { "timeout": 1000, "memory": 1 } } }),
    );
    client.until(|client| {
        client.latest("cgm/status")["summary"] == "the solver needed more than 1 MiB"
    });
}

#[test]
#[cfg(feature = "highs")]
fn a_long_search_shows_its_plan_so_far_and_a_gap_ends_it() {
    let mut client = Client::start(Folder::with(&[]), json!({}), json!({ "timeout": 1000 }));
    let summary = |client: &Client| client.latest("cgm/status")["summary"].to_string();
    client.open("m.cgm", &crate::support::hard_portfolio());
    client.until(|client| summary(client).contains("(the best so far, gap "));
    assert_eq!(client.latest("cgm/status")["state"], "solving");
    assert!(client.hinted().contains("(so far)» {"), "{}", client.hinted());

    // The last plan no longer fits, and is mended.
    client.replace("room = 15000", "room = 14000");
    client.until(|client| {
        client.latest("cgm/status")["version"] == 2 && summary(client).contains("the best so far")
    });
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "cgm": { "gap": 20 } } }),
    );
    client.until(|client| summary(client).contains("% of the optimum)"));
    assert!(!client.hinted().contains("so far"));
}

/// The nearest offset at or before another that is not inside a character or a line end.
fn boundary(text: &str, at: usize) -> usize {
    let at = text.floor_char_boundary(at);
    at - usize::from(text[..at].ends_with('\r'))
}

#[test]
fn random_edits_and_requests_are_all_answered() {
    let pieces: Vec<&str> = TRIP
        .split_inclusive([' ', '\n'])
        .chain([
            "🎉",
            "`",
            "\"",
            "/*",
            "(",
            ")",
            ".",
            "\r\n",
            "é",
            "import \"m.cgm\" as m;",
            "scenario",
        ])
        .collect();
    let methods = [
        "hover",
        "completion",
        "signatureHelp",
        "definition",
        "references",
        "documentHighlight",
        "prepareRename",
        "rename",
        "documentSymbol",
    ];
    let more = [
        "semanticTokens/full",
        "semanticTokens/range",
        "foldingRange",
        "formatting",
        "inlayHint",
        "codeLens",
        "codeAction",
    ];
    for seed in seeds(12) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut client = Client::with([TRIP, MEETING][seed as usize % 2]);
        for step in 0..30 {
            let at = random.usize(..=client.text().len());
            let start = boundary(client.text(), at);
            let end = boundary(client.text(), at + random.usize(..8));
            client.edit(start..end, pieces[random.usize(..pieces.len())]);
            let near = client.position(start);
            for method in methods.into_iter().chain(more) {
                let [position, end] = [0, 1].map(|_| {
                    if random.bool() {
                        near.clone()
                    } else {
                        json!({ "line": random.u32(..140), "character": random.u32(..60) })
                    }
                });
                let context = json!({ "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false });
                let options = json!({ "tabSize": 4, "insertSpaces": true });
                let range = json!({ "start": position, "end": end });
                client.ask(method, json!({ "position": position, "range": range, "context": context, "options": options, "newName": format!("new {step}") }));
            }
        }
        // The server's text is still the client's.
        let text = client.text().to_owned();
        let published = client.diagnostics();
        client.open("m.cgm", &text);
        assert_eq!(
            Vec::from_iter(client.diagnostics().iter().map(|found| found["range"].clone())),
            Vec::from_iter(published.iter().map(|found| found["range"].clone()))
        );
        assert!(!list(&client.ask("semanticTokens/full", json!({}))["data"]).is_empty());
    }
}
