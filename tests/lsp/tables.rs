//! Editing a model that reads tables: colours, completion, navigation and rename.

use serde_json::{Value, json};

use super::client::{Client, REFUSED, each, list};
use crate::support::Folder;

pub const BACKLOG: &str = "\
Key,Summary,Story Points,Value,Team,Blocked by,Status
S-1,Log in,8,40,Web,,Open
S-2,Reset a *password*,3,15,Web,S-1,Open
S-3,Search,13,20,Core,Index,In review
S-4,Old,1,1,web,,Done
";

pub const PLAN: &str = "\
attribute points;
attribute value;
attribute team: text;
let budget = 11;
task Index { points = 2; }
for item in \"backlog.csv\" where item.Status != \"Done\" {
    /// From the tracker.
    task item.Key item.Summary {
        points = item.`Story Points`;
        value = item.Value;
        team = item.Team;
        requires item.`Blocked by`;
    }
}
with `S-2` { Reward = budget; }
constraint sum(points where team == \"Web\") <= budget;
constraint points <= 2 * budget;
maximize value;
scenario Rich { set budget = 2 * budget; }
";

/// A server with a model open as `m.cgm`, beside the backlog.
pub fn planning(model: &str) -> Client {
    let folder = Folder::with(&[("backlog.csv", BACKLOG), ("m.cgm", model)]);
    let mut client = Client::start(folder, json!({}), json!({}));
    client.open_saved("m.cgm");
    client
}

/// "backlog.csv 2:0-3": a file, a line from 0, and columns.
pub fn place(uri: &Value, range: &Value) -> String {
    let file = uri.as_str().unwrap().rsplit('/').next().unwrap();
    let start = &range["start"];
    format!("{file} {}:{}-{}", start["line"], start["character"], range["end"]["character"])
}

/// Each word with its token type, for the words of a list.
pub fn colours(client: &mut Client, words: &str) -> String {
    let data = list(&client.ask("semanticTokens/full", json!({}))["data"]);
    let legend = &client.offered["semanticTokensProvider"]["legend"]["tokenTypes"];
    let mut coloured = Vec::new();
    let mut line = 0;
    let mut column = 0;
    for token in data.chunks(5) {
        let number = |index: usize| token[index].as_u64().unwrap() as usize;
        line += number(0);
        column = number(1) + if number(0) == 0 { column } else { 0 };
        let word = &client.text().lines().nth(line).unwrap()[column..column + number(2)];
        if words.split(' ').any(|wanted| wanted == word) {
            coloured.push(format!("{word}:{}", legend[number(3)].as_str().unwrap()));
        }
    }
    coloured.join(" ")
}

#[test]
fn a_contextual_keyword_is_coloured_only_in_its_place() {
    let mut client = planning(
        "attribute text: text; task set; task by;\n\
         for in in \"missing.csv\" where in.count > 0 by Team { with set { text = in.by; } }\n\
         refines G exclusively { by; }\n",
    );
    assert_eq!(
        colours(&mut client, "text set by for in where count Team with exclusively"),
        "text:property text:keyword set:function by:function for:keyword in:parameter in:keyword \
         where:keyword in:parameter count:property by:keyword Team:property with:keyword \
         set:function text:property in:parameter by:property exclusively:keyword by:function"
    );
}

#[test]
fn the_new_statements_have_an_outline_folds_and_signatures() {
    let mut client = planning(&format!("{PLAN}stages a, b;\n"));
    let outline = client.ask("documentSymbol", json!({}));
    assert_eq!(
        each(&outline, "/name")[5..],
        ["for item in \"backlog.csv\"", "with `S-2`", "Rich", "stages a, b"]
    );
    assert_eq!(each(&outline[5]["children"], "/name"), ["item.Key"]);
    assert_eq!(each(&outline[7]["children"], "/name"), ["set budget"]);
    assert_eq!(client.ask("foldingRange", json!({}))[0], json!({ "startLine": 5, "endLine": 12 }));
    let help = client.ask_at("signatureHelp", "where team == $0");
    assert_eq!(help["signatures"][0]["label"], "sum(attribute under Goal where condition)");
    assert_eq!(help["activeParameter"], 2);
}

/// The labels at the `$0` of a text.
fn offered(client: &mut Client, text: &str) -> Vec<String> {
    client.edit(0..client.text().len(), &text.replace("$0", ""));
    let position = client.position(text.find("$0").unwrap());
    each(&client.ask("completion", json!({ "position": position }))["items"], "/label")
}

/// Checks the labels at the `$0` of a text against two lists, each joined by `|`.
pub fn assert_offers(client: &mut Client, text: &str, wanted: &str, unwanted: &str) {
    let labels = offered(client, text);
    let has = |label: &str| labels.contains(&label.into());
    assert!(wanted.split_terminator('|').all(has), "{text}: {labels:?}");
    assert!(!unwanted.split('|').any(has), "{text}: {labels:?}");
}

#[test]
fn completion_knows_the_new_statements_and_the_tables() {
    let mut client = planning(PLAN);
    client.folder.write("lib.cgm", "attribute owner: text; attribute cost; let rent = 1;");
    for (typed, wanted, unwanted) in [
        ("$0", "for|with|set|stages", "known|item"),
        ("scenario S { $0", "set|for", "with|stages"),
        ("attribute a: $0", "text", "real"),
        ("refines G $0", "exclusively", "Index"),
        ("refines G exclusively { $0", "Index|`S-1`", "known"),
        ("with $0", "Index|`S-1`", "points|hq"),
        ("let c = points; set $0", "budget|hq", "c|points|Index"),
        ("set hq.$0", "rent", "cost"),
        ("stages hq, $0", "hq", "budget|Index"),
        ("deny `S-$0", "`S-1`|`S-3`", "`S-4`"),
        ("constraint $0", "sum|points", "default|known|team"),
        ("constraint sum($0", "points|hq", "team|Index"),
        ("constraint sum(hq.$0", "cost", "owner|rent"),
        ("constraint sum(points $0", "under|where", "and"),
        ("constraint sum(points under $0", "Index", "points"),
        ("constraint sum(points where $0", "team|owner|not", "points|Index"),
        ("constraint sum(points where team == \"$0", "Web|Core", "web|Open"),
        ("task T { team = \"W$0\"; }", "Web|Core", "Open"),
        ("task T { $0", "team|points", "for"),
        ("for r $0", "in", "Index"),
        ("for r in \"$0", "backlog.csv", "lib.cgm"),
        ("for r in \"backlog.csv\" $0", "where|by", "Index"),
        ("for r in \"backlog.csv\" where $0", "r|default", "Index|budget"),
        ("for r in \"backlog.csv\" where r.$0", "Status|`Story Points`", "points"),
        ("for r in \"backlog.csv\" where r.Status != \"$0", "Open|In review|Done", "Web"),
        ("for r in \"backlog.csv\" where r.Status != \"\" $0", "by|and", "where"),
        ("for r in \"backlog.csv\" by $0", "Team|`Blocked by`", "Index"),
        ("for r in \"backlog.csv\" { $0", "task|with|r|known|let|for", "minimize"),
        ("for r in \"backlog.csv\" { task $0", "r", "Index"),
        ("for r in \"backlog.csv\" { task r.`Sto$0", "`Story Points`", "r"),
        ("for r in \"backlog.csv\" { with r.Key { points = $0", "r|default|budget", "team"),
        ("for r in \"backlog.csv\" { constraint r.Key.$0", "points|team", "Key"),
        ("for r in \"backlog.csv\" { deny known($0", "r", "Index"),
        ("for r in \"backlog.csv\" {} constraint r.$0", "", "Key"),
        ("for r in \"missing.csv\" { deny r.$0", "", "Key"),
    ] {
        let text = format!("{PLAN}import \"lib.cgm\" as hq;\n{typed}");
        assert_offers(&mut client, &text, wanted, unwanted);
    }
}

#[test]
fn a_for_that_is_being_typed_in_still_offers_its_names_and_texts() {
    let mut client = planning(PLAN);
    for (typed, wanted) in [
        ("requires item.Nope and `S$0", "`S-3`"),
        ("requires `S-1`.team == \"$0", "Core"),
        ("requires item.`Blo$0`;", "`Blocked by`"),
    ] {
        let labels = offered(&mut client, &PLAN.replace("requires item.`Blocked by`;", typed));
        assert!(labels.contains(&wanted.into()), "{typed}: {labels:?}");
    }
    let items = client.ask_at("completion", "`Blo$0`")["items"].take();
    assert_eq!(client.under(&items[0]["textEdit"]["range"]), "`Blo`");
    let items = client.ask_at("completion", "\"Do$0ne")["items"].take();
    assert_eq!(client.under(&items[0]["textEdit"]["range"]), "Done");
}

#[test]
fn definitions_and_references_land_on_cells() {
    let mut client = planning(PLAN);
    for (from, to) in [
        ("with `S$0-2`", "backlog.csv 2:0-3"),
        ("item.`Story$0 Points`", "backlog.csv 0:12-24"),
        ("\"back$0log", "backlog.csv 0:0-0"),
        ("it$0em.Value", "m.cgm 5:4-8"),
    ] {
        let found = client.ask_at("definition", from);
        assert_eq!(place(&found["uri"], &found["range"]), to, "{from}");
    }
    for (from, all) in [
        ("task In$0dex", ["m.cgm 4:5-10", "backlog.csv 3:22-27"]),
        ("with `S$0-2`", ["m.cgm 14:5-10", "backlog.csv 2:0-3"]),
        ("item.Te$0am", ["m.cgm 10:20-24", "backlog.csv 0:31-35"]),
    ] {
        let found = list(&client.ask_at("references", from));
        let places = found.iter().map(|found| place(&found["uri"], &found["range"]));
        assert_eq!(Vec::from_iter(places), all, "{from}");
    }
}

fn refusal(client: &mut Client, method: &str, place: &str, name: &str) -> String {
    let position = client.at(place);
    let params =
        json!({ "textDocument": { "uri": client.uri }, "position": position, "newName": name });
    let error = client.request(&format!("textDocument/{method}"), params)["error"].take();
    assert_eq!(error["code"], REFUSED, "{method} {place}");
    error["message"].as_str().unwrap().into()
}

#[test]
fn rename_never_rewrites_a_table_and_says_why() {
    let mut client = planning(&format!("{PLAN}task Audit {{ points = 1; }}\n"));
    client.folder.write("musts.csv", "Name\nAudit\n");
    client.folder.write("top.cgm", "import \"m.cgm\"; for r in \"musts.csv\" { assert r.Name; }");
    for (place, reason) in [
        ("with `S$0-2`", "This name comes from backlog.csv:3. Rename never rewrites a table"),
        ("item.Te$0am", "This name comes from backlog.csv:1."),
        ("task In$0dex", "This name is used in backlog.csv:4, which m.cgm reads."),
        ("task Au$0dit", "This name is used in musts.csv:2, which top.cgm reads."),
    ] {
        for method in ["prepareRename", "rename"] {
            let said = refusal(&mut client, method, place, "New");
            assert!(said.starts_with(reason), "{said}");
        }
    }
}

#[test]
fn rename_keeps_what_a_row_or_a_cell_means() {
    let mut client = planning(
        "attribute cost; task Spare { cost = 1; }\n\
         for item in \"backlog.csv\" { task item.Key { requires known(item.`Blocked by`); } \
         constraint Spare.cost < 9; }\n",
    );
    for (place, name, reason) in [
        ("for it$0em", "Spare", "is taken"),
        ("task Sp$0are", "item", "would hide"),
        ("task Sp$0are", "Index", "stands for something else in backlog.csv:4"),
    ] {
        let said = refusal(&mut client, "rename", place, name);
        assert!(said.contains(reason), "{said}");
    }
}

#[test]
fn rename_reaches_into_the_new_statements() {
    let mut client = planning(&format!(
        "{PLAN}import \"lib.cgm\" as one; import \"lib.cgm\" as two; stages one, two;\n\
         with Index {{ team = \"Core\"; }}\n"
    ));
    client.folder.write("lib.cgm", "task T { Penalty = 1; }");
    for (place, old, new) in [
        ("it$0em.Value", "item", "ticket"),
        ("where te$0am", "team", "owner"),
        ("po$0ints = 2", "points", "effort"),
        ("set bud$0get", "budget", "room"),
        ("stages o$0ne", " one", " early"),
    ] {
        let expected = client.text().replace(old, new);
        let params = json!({ "position": client.at(place), "newName": new });
        let edit = client.ask("rename", params);
        client.apply(&edit);
        assert_eq!(client.text(), expected);
    }
}

/// Sends each request that takes a position, at every place in the text.
pub fn ask_everywhere(client: &mut Client) {
    for offset in 0..client.text().len() {
        let at = client.position(offset);
        let context = json!({ "includeDeclaration": true, "triggerKind": 1, "diagnostics": [] });
        let params =
            json!({ "position": at, "range": { "start": at, "end": at }, "context": context });
        for method in ["hover", "completion", "definition", "documentHighlight", "codeAction"] {
            client.ask(method, params.clone());
        }
    }
}

#[test]
fn every_request_is_answered_at_every_place_beside_a_long_table() {
    let mut client = planning(PLAN);
    client.folder.write("backlog.csv", format!("{}{BACKLOG}", "A title, é\n".repeat(200)));
    client.settled();
    ask_everywhere(&mut client);
    let found = client.ask_at("definition", "with `S$0-2`");
    assert_eq!(place(&found["uri"], &found["range"]), "backlog.csv 202:0-3");
}
