//! What the protocol asks of any server: its exit code, bad messages, and clients that can do little.

use serde_json::{Value, json};

use super::TRIP;
use super::client::{Client, list};
use crate::support::Folder;

#[test]
fn the_exit_code_says_whether_there_was_a_shutdown() {
    for (is_shut_down, code) in [(true, 0), (false, 1)] {
        let mut client = Client::with(TRIP);
        if is_shut_down {
            assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
        }
        client.notify("exit", Value::Null);
        // Waiting closes the input, which would end the server too.
        let _input = client.server.stdin.take();
        assert_eq!(client.server.wait().unwrap().code(), Some(code));
    }
}

#[test]
fn a_message_that_cannot_be_read_costs_only_itself() {
    let mut client = Client::with(TRIP);
    for body in [&b"{"[..], b"", b"[]", b"{\"id\":1}", b"\xFF\xFE", b"\"\\", b"\"\\\xC3\xA9\\ud8"] {
        client.send_bytes(body);
    }
    client.replace("= 90", "= 80");
    assert_eq!(client.settled()["summary"], "optimal: cost 190");
}

#[test]
fn broken_characters_in_a_text_keep_their_columns() {
    let mut client = Client::with("");
    let change = json!({ "textDocument": { "uri": client.uri, "version": 1 }, "contentChanges": [{ "text": "/* … */ assert Lost;" }] });
    let message = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": change })
        .to_string();
    let (before, after) = message.split_once('…').unwrap();
    client.settled();
    for (broken, units) in
        [(&br"\ud83d"[..], 1), (br"\ude00\ud83d\ude00\ud83d", 4), (br"\\ud83d", 6), (b"\xE9", 1)]
    {
        client.heard.clear();
        client.send_bytes(&[before.as_bytes(), broken, after.as_bytes()].concat());
        assert_eq!(client.diagnostics()[0]["range"]["start"]["character"], 14 + units);
    }
}

#[test]
fn a_client_without_capabilities_gets_only_what_all_must_take() {
    let mut client = Client::able(Folder::with(&[]), json!({}), json!({}));
    client.open("m.cgm", TRIP);
    client.execute("cgm.tryMark", &[json!("Fly"), json!("assert")]);
    client.settled();
    assert_eq!(
        (&client.offered["codeActionProvider"], &client.offered["renameProvider"]),
        (&json!(true), &json!(true))
    );
    let at = client.at("task F$0ly");
    let actions = list(&client.ask(
        "codeAction",
        json!({ "range": { "start": at, "end": at }, "context": { "diagnostics": [] } }),
    ));
    assert!(!actions.is_empty() && actions.iter().all(|action| action["command"].is_string()));
    let symbols = list(&client.ask("documentSymbol", json!({})));
    let completions = list(&client.ask_at("completion", "deny $0Train")["items"]);
    assert!(symbols.iter().all(|symbol| symbol["location"].is_object()) && !completions.is_empty());
    assert!(symbols.iter().chain(&completions).all(|item| item["kind"].as_u64().unwrap() <= 18));
    let save = json!({ "command": "cgm.saveTrialMarks", "arguments": [client.uri] });
    assert!(client.request("workspace/executeCommand", save)["error"].is_object());
    assert!(client.heard.iter().all(|message| message["id"].is_null()));
}

#[test]
fn a_client_that_prefers_plain_text_gets_no_markdown() {
    let capabilities =
        json!({ "textDocument": { "hover": { "contentFormat": ["plaintext", "markdown"] } } });
    let mut client = Client::able(Folder::with(&[]), capabilities, json!({}));
    client.open("m.cgm", TRIP);
    client.settled();
    assert_eq!(client.ask_at("hover", "task F$0ly")["contents"]["kind"], "plaintext");
    assert_eq!(
        client.hover("task F$0ly"),
        "task Fly\n\nTake the plane\n\nQuick, but *dear*.\n\n\
        ✗ denied: a matter of cost. With it, at best: cost +120\n\ncost = 320\n\nServes ✓ Arrive"
    );
    assert_eq!(client.hover("attribute c$0ost"), "attribute cost \"Cost in euros\";\n\n= 200");
}

/// Helix has no lenses, and asks for hints only after an edit.
#[test]
fn a_client_like_helix_chooses_scenarios_and_gets_fresh_hints() {
    let capabilities = json!({
        "workspace": { "applyEdit": true, "workspaceEdit": { "documentChanges": true } },
        "textDocument": {
            "inlayHint": {},
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
        },
    });
    let mut client = Client::able(Folder::with(&[]), capabilities, json!({}));
    client.open("m.cgm", TRIP);
    assert!(client.hinted().contains("task Train«✓»"));
    for (place, action, hint) in [
        ("$0attribute", "Show the scenario Strike", "task Train«✗»"),
        ("$0attribute", "Show the model without", "task Train«✓»"),
        ("task F$0ly", "What if: assert Fly", "task Fly«✓ (trial: assert)»"),
    ] {
        let version = client.documents[&client.uri].1;
        client.act(place, action);
        client.until(|client| client.documents[&client.uri].1 > version);
        assert_eq!(client.text(), TRIP);
        assert!(client.hinted().contains(hint), "{action}");
    }
    let outcome = "optimal: cost 320. Press a key for the new hints.";
    client.until(|client| {
        client.heard.iter().filter(|heard| heard["params"]["message"] == outcome).count() == 2
    });
}

#[test]
fn an_unknown_request_gets_an_answer_whatever_its_name() {
    let mut client = Client::with("");
    assert_eq!(client.request("$/unheardOf", json!({}))["error"]["code"], -32601);
}

#[test]
fn a_client_may_have_kinds_of_its_own() {
    let capabilities = json!({ "textDocument": {
        "foldingRange": { "foldingRangeKind": { "valueSet": ["comment", "its own"] } },
        "hover": { "contentFormat": ["its own", "markdown"] },
        "rename": { "prepareSupport": true },
    } });
    let client = Client::able(Folder::with(&[]), capabilities, json!({}));
    assert_eq!(client.offered["renameProvider"], json!({ "prepareProvider": true }));
}
