//! Files that change on disk, with a client that watches nothing.

use serde_json::{Value, json};

use super::client::Client;
#[cfg(unix)]
use super::client::each;
use crate::support::Folder;

const APP: &str = "import \"../lib/lib.cgm\";\nassert Build;\nminimize Penalty;\n";
const LIBRARY: &str = "task Build { Penalty = 3; }\n";

fn client() -> Client {
    let folder = Folder::with(&[("app/m.cgm", APP), ("lib/lib.cgm", LIBRARY)]);
    let mut client = Client::able(folder, json!({}), json!({}));
    client.open_saved("app/m.cgm");
    client.until_summary("optimal: Penalty 3");
    client
}

fn rename(client: &mut Client, place: &str, name: &str) -> Value {
    client.ask("rename", json!({ "position": client.at(place), "newName": name }))
}

#[test]
fn a_rename_lands_on_the_text_that_is_on_disk_now() {
    let mut client = client();
    // The second has the size of the first, and may have its time stamp too.
    for pulled in [format!("// New.\n{LIBRARY}"), format!("{LIBRARY}// New.\n")] {
        client.folder.write("lib/lib.cgm", &pulled);
        client.folder.write("app/m.cgm", APP);
        let edit = rename(&mut client, "B$0uild", "Make");
        client.apply_on_disk(&edit);
        assert_eq!(client.folder.read("lib/lib.cgm"), pulled.replace("Build", "Make"));
    }
}

#[test]
fn results_follow_the_disk_unasked() {
    let mut client = client();
    client.folder.write("lib/lib.cgm", LIBRARY.replace('3', "4"));
    client.until_summary("optimal: Penalty 4");
    std::fs::rename(client.folder.path("lib"), client.folder.path("old")).unwrap();
    client.until_summary("not solved: there are errors");
    assert_eq!(client.problems(), ["E0501 \"../lib/lib.cgm\""]);
    client.folder.write("lib/lib.cgm", LIBRARY);
    client.until_summary("optimal: Penalty 3");
}

#[test]
fn files_outside_the_workspace_are_followed_and_renamed_too() {
    let outside =
        Folder::with(&[("lib.cgm", LIBRARY), ("user.cgm", "import \"lib.cgm\"; deny Build;")]);
    let library = outside.path("lib.cgm").display().to_string().replace('\\', "/");
    let mut client = client();
    client.replace("../lib/lib.cgm", &library);
    client.settled();
    outside.write("lib.cgm", format!("\n{}", LIBRARY.replace('3', "5")));
    client.until_summary("optimal: Penalty 5");

    client.open(&library, &outside.read("lib.cgm"));
    let edit = rename(&mut client, "B$0uild", "Make");
    assert_eq!(edit["changes"].as_object().unwrap().len(), 3, "{edit}");
}

#[cfg(unix)]
#[test]
fn under_a_linked_folder_uris_keep_the_clients_spelling() {
    let real =
        Folder::with(&[("app/m.cgm", APP), ("app/other.cgm", APP), ("lib/lib.cgm", LIBRARY)]);
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink(real.path(""), folder.path("link")).unwrap();
    let mut client = Client::able(folder, json!({}), json!({}));
    client.open_saved("link/app/m.cgm");
    let files = ["app/m.cgm", "app/other.cgm", "lib/lib.cgm"]
        .map(|name| client.uri_of(&format!("link/{name}")));

    assert_eq!(client.ask_at("definition", "B$0uild")["uri"], files[2]);
    let mut found = each(&client.ask_at("references", "B$0uild"), "/uri");
    found.sort();
    assert_eq!(found, files);
    let edit = rename(&mut client, "B$0uild", "Make");
    assert!(edit["changes"].as_object().unwrap().keys().eq(&files), "{edit}");
}

#[cfg(unix)]
#[test]
fn rename_reaches_importers_behind_links() {
    let outside = Folder::with(&[("app/m.cgm", APP), ("lib/lib.cgm", LIBRARY)]);
    let folder = Folder::with(&[("v/app/m.cgm", APP), ("v/lib/lib.cgm", LIBRARY)]);
    std::os::unix::fs::symlink("v/app/m.cgm", folder.path("current.cgm")).unwrap();
    std::os::unix::fs::symlink(outside.path(""), folder.path("link")).unwrap();
    let mut client = Client::able(folder, json!({}), json!({}));
    for top in ["v", "link"] {
        client.open_saved(&format!("{top}/lib/lib.cgm"));
        let files =
            ["app/m.cgm", "lib/lib.cgm"].map(|name| client.uri_of(&format!("{top}/{name}")));
        let edit = rename(&mut client, "B$0uild", "Make");
        assert!(edit["changes"].as_object().unwrap().keys().eq(&files), "{edit}");
    }
}

/// VS Code writes `C:` as `c%3A`, and a model may name a file in any case.
#[cfg(windows)]
#[test]
fn a_file_is_one_file_however_its_uri_is_spelt() {
    let app = APP.replace("../lib/lib", "../LIB/Lib");
    let folder = Folder::with(&[("app é/m.cgm", &app), ("lib/lib.cgm", LIBRARY)]);
    let mut client = Client::able(folder, json!({}), json!({}));
    let [library, app_uri] = ["lib/lib.cgm", "app é/m.cgm"].map(|name| {
        let uri = client.uri_of(name);
        let (drive, rest) = uri.strip_prefix("file:///").unwrap().split_once(':').unwrap();
        format!("file:///{}%3A{rest}", drive.to_lowercase())
    });
    client.open(&library, &LIBRARY.replace('3', "7"));
    client.open(&app_uri, &app);
    client.until_summary("optimal: Penalty 7");
    assert_eq!(client.ask_at("definition", "B$0uild")["uri"], library);
    let edit = rename(&mut client, "B$0uild", "Make");
    assert!(edit["changes"].as_object().unwrap().keys().eq([&app_uri, &library]), "{edit}");
}
