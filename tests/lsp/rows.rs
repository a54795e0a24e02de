//! What the checker and the solver say of a table's rows, in the model and in the table.

use cgm::source::Decoded;
use serde_json::{Value, json};

use super::client::{Client, each, list};
use super::tables::{BACKLOG, PLAN, place, planning};

/// The diagnostics that the backlog has now.
fn marks(client: &Client) -> Vec<Value> {
    let uri = client.uri_of("backlog.csv");
    let latest = client.heard.iter().rfind(|message| message["params"]["uri"] == uri);
    latest.map_or(Vec::new(), |message| list(&message["params"]["diagnostics"]))
}

/// Waits until the backlog has so many diagnostics, and gives their places.
fn marked(client: &mut Client, count: usize) -> Vec<String> {
    client.until(|client| marks(client).len() == count);
    marks(client).iter().map(|mark| place(&mark["code"], &mark["range"])).collect()
}

fn save(client: &mut Client, bytes: impl AsRef<[u8]>) {
    client.folder.write("backlog.csv", bytes);
    client.heard.retain(|message| message["method"] != "cgm/status");
    let changes = [json!({ "uri": client.uri_of("backlog.csv"), "type": 2 })];
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
}

fn messages(client: &mut Client) -> String {
    let errors = client.diagnostics().into_iter().filter(|found| found["severity"] == 1);
    let shown = errors.map(|found| {
        format!("{}\n{}\n", client.under(&found["range"]), found["message"].as_str().unwrap())
    });
    Vec::from_iter(shown).join("\n")
}

fn fix_titles(client: &mut Client, place: &str) -> Vec<String> {
    let at = client.at(place);
    let context = json!({ "diagnostics": [], "only": ["quickfix"] });
    let params = json!({ "range": { "start": at, "end": at }, "context": context });
    each(&client.ask("codeAction", params), "/title")
}

#[test]
fn a_for_counts_its_rows_and_values_follow_the_scenarios_constants() {
    let mut client = planning(&format!("{PLAN}let spare = budget - points;\n"));
    let places = ["fo$0r item", "with `S$0-2`", "item.Te$0am", "let bud$0get", "let sp$0are"];
    let mut seen = Vec::new();
    for scenario in [Value::Null, json!("Rich")] {
        client.execute("cgm.showScenario", &[scenario]);
        client.settled();
        seen.push(client.hinted());
        seen.extend(places.map(|place| client.hover(place)));
    }
    insta::assert_snapshot!(seen.join("\n-----\n"));
}

#[test]
fn a_cell_that_lists_several_names_is_one_line_of_a_hover() {
    let mut client = planning(PLAN);
    save(&mut client, BACKLOG.replace("Web,S-1", "Web,S-1; Index"));
    assert!(client.hover("with `S$0-2`").contains("\"Web\", requires S-1; Index\n"));
}

#[test]
fn a_constant_has_its_value_without_a_realization() {
    let mut client = planning(&format!("{PLAN}constraint budget < 20;\n"));
    client.execute("cgm.showScenario", &[json!("Rich")]);
    assert_eq!(client.settled()["status"], "unrealizable");
    assert!(client.hover("let bud$0get").ends_with("= **22** in Rich, and 11 without a scenario"));
    assert!(client.hinted().contains("{«3 rows»"));
}

#[test]
fn the_count_says_what_it_counts() {
    let mut client = planning(
        "import \"lib.cgm\" as r1;\nimport \"lib.cgm\" as r2;\nstages r1, r2;\nassert r2.`S-1`;\n\
         for team in \"backlog.csv\" by Team { mandatory goal team.Team {} }\n\
         for r in \"backlog.csv\" { mandatory goal r.Key {} task r.Summary { Penalty = 1; } }\n\
         for r in \"backlog.csv\" where r.Value > 15 { deny r1.`S-1`; }\n",
    );
    client.folder.write("lib.cgm", "for r in \"backlog.csv\" { task r.Key { Penalty = 1; } }");
    client.replace("stages", "stages");
    client.settled();
    let hinted = client.hinted();
    let hints = hinted.split('«').skip(1).map(|rest| rest.split('»').next().unwrap());
    assert_eq!(
        Vec::from_iter(hints),
        [
            "0 of 4 rows satisfied",
            "1 of 4 rows satisfied",
            "2 of 2 groups satisfied",
            "4 of 4 goals and 0 of 4 tasks satisfied",
            "2 rows"
        ]
    );
    assert!(client.hover("\"lib.cgm\" a$0s r2").contains("- ✓ r2.S-1\n- ✗ r2.S-2"));
}

#[test]
fn a_bad_cell_is_marked_in_the_table_in_any_encoding_until_it_is_mended() {
    let bad = BACKLOG.replace("Log in,8", "Café,lots").replace("Search,13", "\"Né\nw\",few");
    let mut client = planning(PLAN);
    for sample in [&b"\xEF\xBB\xBFa"[..], b"\xFF\xFEa\0", b"caf\xE9"] {
        let encoding = Decoded::new(sample).unwrap().encoding;
        save(&mut client, encoding.encode(&bad.replace('\n', "\r\n")));
        assert_eq!(marked(&mut client, 2), ["E0805 1:9-13", "E0805 4:3-6"]);
        assert_eq!(client.problems(), ["E0805 item.`Story Points`"]);
        assert!(messages(&mut client).contains("\nbacklog.csv:2: `lots`"));
        save(&mut client, BACKLOG);
        marked(&mut client, 0);
        assert_eq!(client.problems(), [""; 0]);
    }
}

#[test]
fn a_table_is_marked_once_until_its_last_model_closes() {
    let mut client = planning(PLAN);
    save(&mut client, BACKLOG.replace("15,Web,S-1", "15,Web,Indxe"));
    assert_eq!(marked(&mut client, 1), ["E0201 2:32-37"]);
    assert_eq!(fix_titles(&mut client, "item.`Blo$0cked"), [""; 0]);
    client.open("top.cgm", "task Own { Penalty = 1; }\nimport \"m.cgm\";\n");
    assert_eq!(client.problems(), ["E0201 \"m.cgm\""]);
    for (name, left) in [("m.cgm", 1), ("top.cgm", 0)] {
        let document = json!({ "uri": client.uri_of(name) });
        client.notify("textDocument/didClose", json!({ "textDocument": document }));
        client.request("workspace/symbol", json!({ "query": "" }));
        marked(&mut client, left);
    }
}

#[test]
fn a_table_that_cannot_be_read_shows_on_its_path() {
    let mut client = planning(&format!("import \"lib.cgm\";\n{PLAN}"));
    client.folder.write("lib.cgm", "");
    save(&mut client, BACKLOG.replace("Search", "\"Search"));
    client.until(|client| marks(client).len() == 1);
    assert_eq!(client.problems(), ["E0802 \"backlog.csv\""]);
}

#[test]
fn a_saved_table_is_noticed_without_a_watcher() {
    let mut client = planning(PLAN);
    assert_eq!(client.settled()["summary"], "optimal: value 55");
    let watching = client.heard.iter().find(|it| it["method"] == "client/registerCapability");
    assert!(watching.unwrap().to_string().contains("csv"));
    client.folder.write("backlog.csv", BACKLOG.replace("8,40", "8,1000"));
    client.until(|client| client.latest("cgm/status")["summary"] == "optimal: value 1,015");
}

#[test]
fn a_dead_element_fades_in_its_table() {
    let mut client = planning(&format!("{PLAN}deny Index;\n"));
    assert_eq!(marked(&mut client, 1), ["W0602 3:0-3"]);
    assert_eq!(client.problems(), [""; 0]);
}

#[test]
fn a_line_of_a_for_has_one_error_for_all_its_rows() {
    let mut client = planning(&format!(
        "{PLAN}for r in \"backlog.csv\" where r.Status == \"Open\" {{ expect not r.Key; }}\n"
    ));
    let failed = messages(&mut client);
    client.replace("expect not r.Key; }", "assert r.Key; }\nconstraint points < 10;");
    insta::assert_snapshot!(format!("{failed}\n-----\n{}", messages(&mut client)));
    let titles = fix_titles(&mut client, "assert r.K$0ey");
    assert_eq!(titles.len(), 1, "{titles:?}");
    assert!(titles[0].contains("points < 10"), "{titles:?}");
}

#[test]
fn a_scenario_frees_the_mark_of_one_row() {
    let mut client = planning(
        "for r in \"backlog.csv\" { task r.Key { Penalty = 1; } assert r.Key; }\n\
         scenario S {\n    constraint not `S-2`;\n}\n",
    );
    let before = client.text().to_owned();
    client.settled();
    let titles = fix_titles(&mut client, "assert r.K$0ey");
    client.act("assert r.K$0ey", titles.iter().find(|title| title.contains("assert")).unwrap());
    assert_eq!(client.text(), before.replace(";\n}", ";\n    free `S-2`;\n}"));
}

#[test]
fn a_repair_drops_only_the_word_exclusively_or_a_rule_with_its_title() {
    let model = "goal G; task A; task B; task C;\nrefines G exclusively { A; B; }\n\
                 refines G exclusively { C; }\n/// Both!\nconstraint A and B;\nassert G;\n";
    for (title, gone) in [
        ("Drop `refines", " exclusively"),
        ("Drop `constraint", "/// Both!\nconstraint A and B;\n"),
    ] {
        let mut client = Client::with(model);
        client.settled();
        let titles = fix_titles(&mut client, "const$0raint");
        assert!(titles.iter().any(|it| it.starts_with(title)), "{titles:?}");
        client.act("const$0raint", title);
        assert_eq!(client.text(), model.replace(gone, ""));
    }
}

#[test]
fn a_quick_fix_loosens_a_bound_to_what_is_enough() {
    let tasks = "attribute cost; task A { cost = 30; } task B { cost = 24.5; } assert A, B;\n";
    for limit in ["constraint cost <= 38;", "let budget = 38; constraint budget >= cost;"] {
        let model = format!("{tasks}{limit}");
        let mut client = Client::with(&model);
        client.settled();
        client.act("const$0raint", "Loosen");
        assert_eq!(client.text(), model.replace("38", "54.5"));
    }
    let shared = "let budget = 38; constraint cost <= budget; constraint A.cost <= budget;";
    let mut client = Client::with(&format!("{tasks}{shared}"));
    client.settled();
    let titles = fix_titles(&mut client, "const$0raint");
    assert!(!titles.is_empty() && !titles.iter().any(|it| it.starts_with("Loosen")), "{titles:?}");
}
