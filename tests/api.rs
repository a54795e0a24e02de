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

#[test]
fn compare_stress_diff_and_export_are_those_of_the_command_line() {
    let new = "attribute cost; let budget = 5; task A { cost = 4; Reward = 9; } task B { cost = 2; Reward = 3; }
constraint cost <= budget; scenario Poor { set budget = 1; assert A; }";
    let old = new.replace("cost = 4", "cost = 3");
    let folder = Folder::with(&[("m.cgm", new), ("old.cgm", &old)]);
    let model = Model::from_text("m.cgm", new);
    let plain = &Options::default();
    let over = plain.clone().over("budget", (2..=6).step_by(2));
    let pairs = [
        (model.compare(&["Poor", ""], plain), "compare m.cgm Poor ''"),
        (model.compare(&[], &over), "compare m.cgm --over budget=2..6:2"),
        (model.stress(&[("cost", "30%")], plain), "stress m.cgm --vary cost=30%"),
        (model.diff(&Model::from_text("old.cgm", &old), plain), "diff old.cgm m.cgm"),
        (model.export(cgm::ExportFormat::Lp, plain), "export m.cgm --to lp"),
        (model.compare(&["Por"], plain), "compare m.cgm Por"),
        (model.diff(&model, &plain.clone().full()), "diff m.cgm m.cgm --full"),
    ];
    for (outcome, line) in &pairs {
        assert_eq!(json!(outcome), folder.cgm(&format!("{line} --json")).json(), "{line}");
    }
    assert_eq!(pairs[2].0.stress.as_ref().unwrap().holds, Some(false));
    assert_eq!(pairs[3].0.diff.as_ref().unwrap().verdict, cgm::Trend::Worse);
    assert_eq!(model.stress(&[("cost", "30")], plain).diagnostics[0].code, "E0701");
    let broken = Model::from_text("old.cgm", "deny X;");
    assert_eq!(model.diff(&broken, plain).status, Status::Invalid);
}

#[test]
fn tables_and_imports_can_be_given_in_memory() {
    let text = "import \"lib/cost.cgm\"; let most = 5; constraint cost <= most; maximize cost;
for row in \"t.csv\" { task row.Key { cost = row.Cost; } }";
    let files = [("t.csv", "Key,Cost\nA,4\nB,7\n"), ("lib/cost.cgm", "attribute cost;")];
    let model = Model::from_texts("nowhere/m.cgm", text, &files);
    assert_eq!(model.solve(&Options::default()).realizations[0].satisfied, ["A"]);
    assert_eq!(model.solve(&Options::default().set("most", "8")).realizations[0].satisfied, ["B"]);
    let drawn = model.draw(cgm::PictureFormat::Dot, &Options::default().plan()).picture.unwrap();
    assert!(drawn.contains("✓ A") && !drawn.contains("\"B"), "{drawn}");
}

#[test]
#[cfg(feature = "highs")]
fn a_question_tells_its_progress_and_can_be_cancelled() {
    let model = Model::from_text("m.cgm", &crate::support::endless().replace("==", "<="));
    let control = cgm::Control::default();
    let options = Options::default().maximize("w0 + w1 + w2 + w3 + w4 + w5").control(&control);
    let outcome = std::thread::scope(|scope| {
        let solving = scope.spawn(|| model.solve(&options));
        while control.progress().is_none() && !solving.is_finished() {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        control.cancel();
        solving.join().unwrap()
    });
    assert!(matches!(control.progress(), Some(cgm::Progress::Gap { level: 0, .. })));
    assert!(outcome.status != Status::Optimal && !outcome.complete, "{outcome:?}");
}
