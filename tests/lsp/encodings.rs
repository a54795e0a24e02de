//! No edit goes to a file that an editor would misread, and then save.

use serde_json::json;

use super::client::{Client, REFUSED};
use crate::support::Folder;

const TOP: &[u8] = b"import \"lib.cgm\"; assert Build; // Caf\xE9\n";

fn client() -> Client {
    let folder = Folder::with(&[("lib.cgm", "task Build { Penalty = 1; }\n")]);
    folder.write("top.cgm", TOP);
    Client::start(folder, json!({}), json!({}))
}

#[test]
fn rename_refuses_to_edit_a_misread_file() {
    let misread = String::from_utf8_lossy(TOP);
    let read_rightly = misread.replace('\u{FFFD}', "é");
    for (open, is_refused) in [(None, true), (Some(&*misread), true), (Some(&*read_rightly), false)]
    {
        let mut client = client();
        if let Some(text) = open {
            client.open("top.cgm", text);
        }
        client.open_saved("lib.cgm");
        let params = json!({ "textDocument": { "uri": client.uri }, "position": client.at("Bu$0ild"), "newName": "Buy" });
        let error = client.request("textDocument/rename", params)["error"].take();
        assert_eq!(error["code"] == REFUSED, is_refused, "{error}");
        assert!(
            !is_refused || error["message"].as_str().unwrap().starts_with("top.cgm is not UTF-8")
        );
    }
}

#[test]
fn a_move_leaves_such_a_file_alone_and_says_so() {
    let mut client = client();
    let files =
        [json!({ "oldUri": client.uri_of("lib.cgm"), "newUri": client.uri_of("parts.cgm") })];
    assert!(
        client.request("workspace/willRenameFiles", json!({ "files": files }))["result"].is_null()
    );
    client.until(|client| client.was_told("top.cgm is not UTF-8"));
}

#[test]
fn no_quick_fix_edits_such_a_file() {
    let mut client = client();
    client.folder.write("old.cgm", b"task Old; // Caf\xE9\n");
    client.open("m.cgm", "import \"old.cgm\"; task New; refines Old { New; }");
    assert!(client.problems().contains(&"E0304 Old".to_owned()));
    assert!(client.actions("refines O$0ld").iter().all(|action| action["edit"].is_null()));
}

#[test]
fn trial_marks_are_not_saved_into_such_a_file() {
    let mut client = client();
    client.uri = client.uri_of("top.cgm");
    client.execute("cgm.watchDiagram", &[json!({})]);
    client.execute("cgm.tryMark", &[json!("Build"), json!("free")]);
    client.execute("cgm.saveTrialMarks", &[]);
    client.until(|client| client.was_told("top.cgm is not UTF-8"));
}
