//! The features that need no solver.

use serde_json::json;

use super::TRIP;
use super::client::{Client, each, list};
use crate::support::Folder;

#[test]
fn a_cycle_is_shown_whole() {
    let mut client = Client::with(
        "assert A; goal A; goal B; goal C;\nrefines A { B; }\nrefines B { C; }\nrefines C { A; }\n",
    );
    let found = client.diagnostics();
    assert_eq!((found.len(), &found[0]["code"]), (1, &json!("E0301")));
    assert_eq!(list(&found[0]["relatedInformation"]).len(), 2);
}

#[test]
fn a_half_typed_statement_has_the_diagnostics_of_a_file_just_opened() {
    let mut client = Client::with(&format!("{TRIP}deny Hotle;\n"));
    let mut cursor = TRIP.find("task Train").unwrap();
    for keys in ["task ", "`Café", "` {", " cost = (1", "); }\n"] {
        client.edit(cursor..cursor, keys);
        cursor += keys.len();
        assert_eq!(client.problems(), Client::with(client.text()).problems(), "{keys}");
    }
}

#[test]
fn quick_fixes_mend_mistakes() {
    for (old, new, place, title) in [
        ("Train, Hotel", "Train, Hotle", "Hot$0le", "Did you mean `Hotel`"),
        ("Train, Hotel", "Train, Hotel, Visa", "Vi$0sa", "Declare it: `task"),
        ("minimize cost;", "minimize cost", "minimize cost$0", "Add"),
        ("let perDay", "task Pay; refines Hotel { Pay; } let perDay", "refines H$0otel", ""),
    ] {
        let mut client = Client::with(&TRIP.replace(old, new));
        assert_eq!(client.problems().len(), 1, "{new}");
        client.act(place, title);
        assert_eq!(client.problems(), [""; 0], "{new}");
    }
}

#[test]
fn completion_offers_what_fits() {
    for (typed, wanted, unwanted) in [
        ("$0", "task refines Fly oneof", "cost and"),
        ("refines $0", "Arrive", "Fly Air cost"),
        ("refines Arrive { Tr$0", "Train Fly", "Arrive Air cost task"),
        ("task New { $0", "cost Penalty requires", "Fly perDay"),
        ("Air binds $0", "Air", "Fly"),
        ("Fly $0", "conflicts requires", "Train"),
        ("Fly conflicts $0", "Train", "Air cost"),
        ("prefer Fly over $0", "Train", "Fly Arrive Air"),
        ("deny Fly, $0", "Train Air", "cost"),
        ("constraint Fly.$0", "cost", "Train perDay"),
        ("constraint count(Fly, $0", "Train not", "lex"),
        ("constraint total($0", "cost", "perDay Fly"),
        ("scenario S { maximize $0", "perDay Weight pareto", "Fly oneof"),
        ("scenario S { $0", "deny expect", "task scenario"),
        ("scenario S extends $0", "Strike", "Fly S"),
        ("var x: $0", "real", "Fly"),
        ("task $0", "", "Fly task"),
        ("// Fl$0", "", "Fly"),
        ("task T \"Fl$0", "", "Fly"),
    ] {
        let mut client = Client::with(&format!("{TRIP}{}", typed.replace("$0", "")));
        let labels = each(
            &client.ask("completion", json!({ "position": client.position(client.text().len()) }))
                ["items"],
            "/label",
        );
        assert!(
            wanted.split_whitespace().all(|label| labels.contains(&label.into())),
            "{typed}: {labels:?}"
        );
        assert!(
            !unwanted.split_whitespace().any(|label| labels.contains(&label.into())),
            "{typed}: {labels:?}"
        );
    }
    let mut client = Client::with("attribute `a $b`; task T { `a` }");
    let items = list(&client.ask_at("completion", "{ `a$0`")["items"]);
    let edit = &items.iter().find(|item| item["label"] == "`a $b`").unwrap()["textEdit"];
    assert_eq!((client.under(&edit["range"]), &edit["newText"]), ("`a`", &json!("`a \\$b` = $0;")));
}

#[test]
fn names_are_found_in_a_half_typed_unsaved_file_with_crlf_and_emoji() {
    let mut client = Client::start(Folder::with(&[]), json!({}), json!({}));
    client.open(
        "untitled:One",
        &format!("constraint Fly and ;\n{TRIP}")
            .replace("task Fly", "/* 🎉é */ task Fly")
            .replace('\n', "\r\n"),
    );
    let definition = client.ask_at("definition", "Air: F$0ly");
    assert_eq!(
        (&definition["uri"], &definition["range"]["start"]),
        (&json!("untitled:One"), &json!({ "line": 8, "character": 15 }))
    );
    for method in ["references", "documentHighlight"] {
        let found = list(&client.ask_at(method, "task Fly$0"));
        assert_eq!(
            Vec::from_iter(found.iter().map(|place| client.under(&place["range"]))),
            ["Fly"; 3]
        );
    }
    assert!(client.hover("Air: F$0ly").contains("Take the plane"));
    assert_eq!(
        each(&client.request("workspace/symbol", json!({ "query": "trn" }))["result"], "/name"),
        ["Train"]
    );
}

#[test]
fn columns_are_bytes_if_the_client_offers_that() {
    let mut client = Client::start(
        Folder::with(&[]),
        json!({ "positionEncodings": ["utf-16", "utf-8"] }),
        json!({}),
    );
    client.open("m.cgm", "/* 🎉 */ deny X;");
    assert_eq!(client.offered["positionEncoding"], "utf-8");
    assert_eq!(client.diagnostics()[0]["range"]["start"]["character"], 16);
}

#[test]
fn rename_adds_backticks_and_refuses_a_clash() {
    let mut client = Client::with(&format!("{TRIP}scenario Worse extends Strike {{}}\n"));
    assert_eq!(client.ask_at("prepareRename", "deny T$0rain")["placeholder"], "Train");
    for (place, name, old, new) in [
        ("deny T$0rain", "Night train", "Train", "`Night train`"),
        ("extends S$0trike", "if", "Strike", "`if`"),
        ("$0cost /", "price", "cost", "price"),
    ] {
        let expected = client.text().replace(old, new);
        let edit = client.ask("rename", json!({ "position": client.at(place), "newName": name }));
        client.apply(&edit);
        assert_eq!(client.text(), expected);
    }
    for name in ["Fly", "Weight", "", "a`b", "two\nlines"] {
        let params = json!({ "textDocument": { "uri": client.uri }, "position": client.at("task H$0otel"), "newName": name });
        assert_eq!(
            client.request("textDocument/rename", params)["error"]["code"],
            super::client::REFUSED,
            "{name}"
        );
    }
}

#[test]
fn the_structure_of_a_file_is_shown() {
    let mut client = Client::with(TRIP);
    let outline = client.ask("documentSymbol", json!({}));
    assert_eq!(
        each(&outline, "/name"),
        ["cost", "Arrive", "refines Arrive", "Fly", "Train", "Hotel", "perDay", "Strike"]
    );
    assert_eq!(each(&outline[2]["children"], "/name"), ["Air"]);
    assert_eq!(
        client.ask("foldingRange", json!({})),
        json!([{ "startLine": 2, "endLine": 4 }, { "startLine": 12, "endLine": 14 }])
    );
    let tokens = list(&client.ask("semanticTokens/full", json!({}))["data"]);
    let types = tokens.chunks(5).map(|token| {
        &client.offered["semanticTokensProvider"]["legend"]["tokenTypes"]
            [token[3].as_u64().unwrap() as usize]
    });
    assert_eq!(
        Vec::from_iter(types.take(6)),
        ["keyword", "property", "string", "keyword", "keyword", "class"]
    );
    assert_eq!(tokens[5..10], [0, 10, 4, 5, 1]);
}

#[test]
fn signature_help_follows_the_arguments() {
    let mut client = Client::with("constraint alt(max(1, 2) > 0, (A");
    let help = client.ask_at("signatureHelp", "(A$0");
    assert_eq!(
        (&help["signatures"][0]["label"], &help["activeParameter"]),
        (&json!("alt(a, b)"), &json!(1))
    );
    assert_eq!(
        client.ask_at("signatureHelp", "max($0")["signatures"][0]["label"],
        "max(number, ...)"
    );
    assert!(client.hover("ma$0x").contains("The largest"));
}

#[test]
fn formatting_keeps_line_ends_and_leaves_a_broken_file() {
    let tidy = TRIP.replace('\n', "\r\n");
    let options = json!({ "options": { "tabSize": 4, "insertSpaces": true } });
    let mut client = Client::with(&tidy.replace("task Train {", "task   Train{"));
    let edits = client.ask("formatting", options.clone());
    client.apply(&json!({ "changes": { &client.uri: edits } }));
    assert_eq!(client.text(), tidy);
    client.replace("task Train", "task  ");
    assert!(client.ask("formatting", options).is_null());
}
