//! The paths of imports and tables: completing them, and keeping them right when files move.

use serde_json::json;

use super::client::{Client, each};
use crate::support::Folder;

const FILES: [(&str, &str); 4] = [
    ("top.cgm", "import \"app/m.cgm\";\n"),
    ("app/m.cgm", "import \"../lib/a.cgm\" as a; // Kept.\nimport \"./../lib/b.cgm\";\n"),
    ("lib/a.cgm", "import \"b.cgm\";\n"),
    ("lib/b.cgm", "task B { Penalty = 1; }\n"),
];

fn client() -> Client {
    Client::start(Folder::with(&FILES), json!({}), json!({}))
}

/// Moves as an editor does, and gives the number of files that were edited.
fn make_move(client: &mut Client, from: &str, to: &str) -> usize {
    let files = [json!({ "oldUri": client.uri_of(from), "newUri": client.uri_of(to) })];
    let edit =
        client.request("workspace/willRenameFiles", json!({ "files": files }))["result"].take();
    if !edit.is_null() {
        client.apply_on_disk(&edit);
    }
    std::fs::create_dir_all(client.folder.path(to).parent().unwrap()).unwrap();
    std::fs::rename(client.folder.path(from), client.folder.path(to)).unwrap();
    let ran = client.folder.cgm("check .");
    assert_eq!(ran.code, 0, "{from} to {to}: {ran:?}");
    edit["changes"].as_object().map_or(0, |changes| changes.len())
}

#[test]
fn imports_follow_a_file_or_a_folder() {
    for (from, to, edited) in [
        ("lib/b.cgm", "lib/new name.cgm", 2),
        ("lib/a.cgm", "a.cgm", 2),
        ("app/m.cgm", "deep/er/m.cgm", 2),
        ("lib", "app/parts", 1),
        ("app", "application", 1),
        ("top.cgm", "main.cgm", 0),
    ] {
        assert_eq!(make_move(&mut client(), from, to), edited, "{from} to {to}");
    }
    let mut client = client();
    make_move(&mut client, "lib/a.cgm", "app/a.cgm");
    assert_eq!(client.folder.read("app/m.cgm"), FILES[1].1.replace("../lib/a", "a"));
}

#[test]
fn a_for_follows_its_table() {
    let mut client = client();
    client.folder.write("lib/t.csv", "Key\nimport \"b.cgm\";\n");
    client.folder.write("plan.cgm", "for r in \"lib/t.csv\" { task r.Key { Penalty = 1; } }\n");
    assert!(client.offered["workspace"]["fileOperations"].to_string().contains("csv"));
    assert_eq!(make_move(&mut client, "lib/t.csv", "data/items.csv"), 1);
    assert_eq!(make_move(&mut client, "plan.cgm", "app/plan.cgm"), 1);
    assert!(client.folder.read("app/plan.cgm").contains("in \"../data/items.csv\""));
}

#[cfg(unix)]
#[test]
fn imports_follow_a_file_that_they_reach_through_a_link() {
    let mut client = client();
    std::os::unix::fs::symlink("lib", client.folder.path("link")).unwrap();
    client.folder.write("linked.cgm", "import \"link/b.cgm\";\n");
    assert_eq!(make_move(&mut client, "lib/b.cgm", "lib/c.cgm"), 3);
    assert_eq!(make_move(&mut client, "link", "alias"), 0);
}

#[test]
fn the_path_of_an_import_completes() {
    let mut client = client();
    client.folder.write("lib/notes.txt", "");
    client
        .open("top.cgm", "import \"\";\nimport \"lib/a.cgm\";\ntask T \"lib/\";\nimport \"app/../");
    let mut items = |place| client.ask_at("completion", place)["items"].take();
    assert_eq!(each(&items("\"$0\""), "/label"), ["app/", "lib/"]);
    assert_eq!(each(&items("app/../$0"), "/label"), ["app/", "lib/"]);
    assert!(items("T \"lib/$0").is_null());
    let in_name = items("lib/a$0.cgm");
    assert_eq!(each(&in_name, "/label"), ["a.cgm", "b.cgm"]);
    assert_eq!(client.under(&in_name[0]["textEdit"]["range"]), "a.cgm");
}
