//! The public Rust API, and that it answers as the command line does.

use std::error::Error;
use std::num::NonZeroUsize;

use cgm::{Attribute, Model, Options, Reason, Status, TestResult};
use serde_json::json;

use crate::support::{Folder, MEETING, root};

#[test]
fn the_rust_api_loads_checks_and_solves() {
    let model = cgm::Model::load(root().join("examples/meeting.cgm")).unwrap();
    let options = cgm::Options::default()
        .scenario("NoLocalRoom")
        .assert("LowCost")
        .free("MinimalEffort")
        .engine(cgm::Engine::Z3);
    let outcome = model.solve(&options.clone().timeout(std::time::Duration::from_secs(600)));
    assert_eq!(
        (outcome.proof, &outcome.realizations[0].values["cost"]),
        (Some(cgm::Proof::Exact), &cgm::Value::Number("80".into()))
    );
    assert_eq!(model.solve(&options.deny("UsePartnerInstitutions")).conflict.len(), 5);
    assert_eq!(cgm::Model::from_text("m.cgm", "deny X;").check()[0].code, "E0201");
    assert_eq!(cgm::Model::load("gone.cgm").unwrap_err().code, "E0001");
}

#[test]
fn each_answer_is_the_document_of_the_command_line() {
    let text = format!("{MEETING}expect always LowCost;");
    let folder = Folder::with(&[
        ("m.cgm", &text),
        ("old.json", r#"{"format":1,"realizations":[{"satisfied":["LowCost","Gone"]}]}"#),
    ]);
    let model = Model::from_text("m.cgm", &text);
    let plain = Options::default;
    let three = NonZeroUsize::new(3).unwrap();
    for (line, outcome) in [
        ("solve m.cgm", model.solve(&plain())),
        ("solve m.cgm --deny ManageMeeting", model.solve(&plain().deny("ManageMeeting"))),
        ("solve m.cgm --maximize cost", model.solve(&plain().maximize("cost"))),
        ("solve m.cgm --minimize 'cost +'", model.solve(&plain().minimize("cost +"))),
        ("solve m.cgm --any --all --limit 3", model.solve(&plain().any().all().limit(three))),
        ("solve m.cgm --all --minimal", model.solve(&plain().minimal())),
        (
            "solve m.cgm --since old.json --minimize numChanged",
            model.solve(&plain().since(["LowCost", "Gone"]).minimize("numChanged")),
        ),
        ("explain m.cgm LowCost", model.explain("LowCost", &plain())),
        ("explain m.cgm Gone", model.explain("Gone", &plain())),
        ("analyze m.cgm", model.analyze(&plain())),
        ("test m.cgm", model.test(&plain())),
    ] {
        assert_eq!(json!(outcome), folder.cgm(&format!("{line} --json")).json(), "{line}");
    }
}

#[test]
fn constants_rows_and_elements_are_as_on_the_command_line() {
    let folder = Folder::with(&[
        ("t.csv", "Key,Cost\nA,2\n"),
        (
            "m.cgm",
            "attribute cost; attribute team: text; let most = 5; var extra: int;
             for r in \"t.csv\" { task r.Key { cost = r.Cost * most; team = \"Web\"; } assert r.Key; }
             task B { cost = extra; } constraint extra == 1 and cost <= 10;",
        ),
    ]);
    let path = folder.path("m.cgm");
    let model = Model::load(&path).unwrap();
    let options = Options::default().full().set("most", "most + 1");
    for (command, outcome) in [
        ("solve", model.solve(&options)),
        ("analyze", model.analyze(&options)),
        ("test", model.test(&options)),
    ] {
        let line = format!("{command} '{}' --json --full --set 'most=most + 1'", path.display());
        assert_eq!(json!(outcome), folder.cgm(&line).json(), "{command}");
    }
    let outcome = model.solve(&options);
    assert!(
        outcome.conflict.iter().any(|rule| rule.row.as_ref().is_some_and(|row| row.number == 2))
    );
    let elements = outcome.elements.unwrap();
    assert_eq!(elements[0].attributes["cost"], Attribute::Number("12".into()));
    assert_eq!(elements[0].attributes["team"], Attribute::Text("Web".into()));
    assert_eq!(elements[1].attributes["cost"], Attribute::Varies);
}

#[test]
fn the_fields_are_typed() {
    let model = Model::from_text("m.cgm", "task A; task B; oneof(A, B); expect A; minimize 0;");
    let plain = Options::default;
    let solved = model.solve(&plain());
    assert_eq!((solved.complete, solved.ties.as_deref()), (true, Some("2")));
    assert!(!model.solve(&plain().all().limit(NonZeroUsize::MIN)).complete);
    let unrealizable = model.solve(&plain().deny("A").deny("B"));
    assert_eq!((unrealizable.conflict_is_minimal, unrealizable.repairs.len()), (Some(true), 3));
    assert_eq!(model.explain("A", &plain()).explanation.unwrap().reason, Reason::Tie);
    assert_eq!(model.analyze(&plain().deny("A")).analysis.unwrap().core, ["B"]);
    assert_eq!(model.test(&plain()).tests.unwrap().tests[0].result, TestResult::Failed);
    assert_eq!(model.analyze(&plain().scenario("Gone")).status, Status::Invalid);
}

#[test]
fn a_message_is_an_error() {
    let error: Box<dyn Error> = Model::from_text("m.cgm", "\ndeny X;").check().remove(0).into();
    assert!(error.to_string().starts_with("m.cgm:2:6: error[E0201]: "), "{error}");
}
