//! Every diagnostic: when it is given, how it looks, and that its fix mends the file.

use std::fmt::Write;

use cgm::diagnostic::Code;

use crate::docs::keep_current;
use crate::support::{Folder, MEETING, checked, root};

const MISTAKES: &str = include_str!("../data/mistakes.txt");
/// What starts each line of a case's expected messages.
const EXPECTED: &str = "//>";

/// Each case's header, and its files.
fn cases() -> impl Iterator<Item = (&'static str, &'static str)> {
    let inputs = MISTAKES.split("\n--- ").skip(1).map(|case| case.split("\n//>").next().unwrap());
    inputs.map(|input| input.trim_end_matches('\n').split_once('\n').unwrap())
}

fn codes(rendered: &str) -> Vec<&str> {
    let headers =
        rendered.lines().filter(|line| line.starts_with("error[") || line.starts_with("warning["));
    headers.map(|line| &line.split_once('[').unwrap().1[..5]).collect()
}

#[test]
fn each_mistake_gives_exactly_its_diagnostics() {
    let mut shown = MISTAKES.split("\n--- ").next().unwrap().to_owned();
    for (header, text) in cases() {
        let mut files = text.split("=== ");
        let folder = Folder::model(files.next().unwrap());
        for file in files {
            let (name, text) = file.split_once('\n').unwrap();
            folder.write(name, text);
        }
        let ran = folder.cgm("solve m.cgm");
        assert_eq!(
            codes(&ran.err).join(" "),
            header.split_once(':').unwrap().0,
            "{header}\n{}",
            ran.err
        );
        writeln!(shown, "\n--- {header}\n{text}").unwrap();
        for line in ran.err.trim_end().lines() {
            writeln!(shown, "{}", format!("{EXPECTED} {line}").trim_end()).unwrap();
        }
    }
    keep_current(&root().join("tests/data/mistakes.txt"), &shown);
}

#[test]
fn troubles_outside_the_text_are_diagnostics_too() {
    let deep = format!("constraint {}true{};", "(".repeat(257), ")".repeat(257));
    let folder = Folder::with(&[
        ("m.cgm", MEETING),
        ("deep.cgm", &deep),
        ("fails.cgm", "task A { Penalty = 2; }\nexpect A or Penalty > 1;\n"),
        ("messy.cgm", "requirement   G;\n"),
        (
            "far.cgm",
            "task A { Penalty = 1e7; }\ntask B { Penalty = 1; }\nconstraint Penalty <= 1e7;\nmaximize Penalty;\n",
        ),
        (
            "strict.cgm",
            "var x: real;\ntask A { requires x > 0; }\nconstraint x >= 0 and x <= 9;\nminimize x;\n",
        ),
        ("old.json", r#"{"format": 1, "realizations": [{"satisfied": ["Gone"]}]}"#),
        ("none.json", r#"{"format": 1, "realizations": []}"#),
        ("d65.cgm", ""),
        ("c30.cgm", ""),
    ]);
    folder.write("latin.cgm", b"task Caf\xE9 { Penalty = 1; }\n");
    folder.write("binary.cgm", b"\x89PNG\0\0");
    std::fs::File::create(folder.path("huge.cgm")).unwrap().set_len((64 << 20) + 1).unwrap();
    for level in 0..65 {
        folder.write(&format!("d{level}.cgm"), format!("import \"d{}.cgm\";\n", level + 1));
    }
    for level in 0..30 {
        folder.write(
            &format!("c{level}.cgm"),
            format!("import \"c{0}.cgm\" as a;\nimport \"c{0}.cgm\" as b;\n", level + 1),
        );
    }
    let mut shown = String::new();
    for (line, code, exit) in [
        ("check .gone/", "E0001", 1),
        ("check huge.cgm", "E0002", 1),
        ("check binary.cgm", "E0003", 1),
        ("init m.cgm", "E0004", 1),
        ("check deep.cgm", "E0110", 1),
        ("check d0.cgm", "E0503", 1),
        ("check c0.cgm", "E0504", 1),
        ("test fails.cgm", "E0602", 3),
        ("solve m.cgm --deny LowCots", "E0701", 2),
        ("solve m.cgm --since none.json", "E0702", 1),
        ("export strict.cgm --to lp", "E0703", 1),
        ("import old.json", "E0704", 1),
        ("fmt --check messy.cgm", "E0705", 1),
        ("check latin.cgm", "W0001", 0),
        ("solve m.cgm --since old.json", "W0701", 0),
        ("export far.cgm --to lp", "W0702", 0),
    ] {
        let ran = folder.cgm(line);
        assert_eq!((codes(&ran.err).first(), ran.code), (Some(&code), exit), "{line}\n{}", ran.err);
        let first = ran.err.split_inclusive("\n\n").next().unwrap();
        writeln!(shown, "$ cgm {line}\n{}", first).unwrap();
    }
    insta::assert_snapshot!("troubles", shown);
}

#[test]
fn a_fix_mends_its_mistake() {
    let mut fixes = 0;
    for (header, text) in
        cases().filter(|(_, text)| !text.contains("import") && !text.contains("=== "))
    {
        let before = checked(text).diagnostics;
        for (diagnostic, fix) in before
            .iter()
            .flat_map(|diagnostic| diagnostic.fixes.iter().map(move |fix| (diagnostic, fix)))
        {
            let mut mended = text.to_owned();
            for edit in fix.edits.iter().rev() {
                mended.replace_range(edit.span.range(), &edit.text);
            }
            let alike = |list: &[cgm::diagnostic::Diagnostic]| {
                list.iter().filter(|other| other.message == diagnostic.message).count()
            };
            assert!(
                alike(&checked(&mended).diagnostics) < alike(&before),
                "{header}: {}\n{mended}",
                fix.title
            );
            fixes += 1;
        }
    }
    assert!(fixes > 25);
}

#[test]
fn every_code_is_documented() {
    let page = std::fs::read_to_string(root().join("docs/diagnostics.md")).unwrap();
    for code in Code::ALL {
        assert!(page.contains(&format!("| `{}` |", code.as_str())), "{code:?}");
    }
}

#[test]
fn a_file_shows_a_hundred_diagnostics_then_a_count() {
    let text: String = (0..130)
        .map(|n| format!("task Unused{n};\n"))
        .chain((0..20).map(|n| format!("constraint x{n};\n")))
        .collect();
    let ran = Folder::model(&text).cgm("check m.cgm --json");
    assert_eq!((codes(&ran.err).len(), ran.err.matches("error[").count()), (100, 20));
    assert!(ran.err.contains("50 more diagnostics"));
    assert_eq!(ran.json()["omittedDiagnostics"], 50);
}

#[test]
fn what_is_met_for_free_fails_a_strict_check() {
    let whole = "mandatory requirement Obligation; refines Obligation { Respond; }
        goal Respond; refines Respond { Call; } task Call { Penalty = 1; }";
    let check = |text: &str| Folder::model(text).cgm("check m.cgm --deny-warnings");
    assert_eq!(check(whole).code, 0);
    for (deleted, code) in
        [("refines Obligation { Respond; }", "W0304"), ("refines Respond { Call; }", "W0305")]
    {
        let ran = check(&whole.replace(deleted, ""));
        assert_eq!(ran.code, 1);
        assert!(codes(&ran.err).contains(&code), "{ran:?}");
    }
}

#[test]
fn an_empty_pipe_is_not_called_optimal() {
    let folder = Folder::with(&[]);
    let ran = folder.piped("solve -", b"");
    assert_eq!(ran.out, "nothing to solve\n");
    assert_eq!(codes(&ran.err), ["W0603"]);
    for line in ["solve - --all", "solve - --any", "solve - --tree", "analyze -"] {
        assert!(!folder.piped(line, b"").out.contains("optimal"), "{line}");
    }
    assert_eq!(folder.piped("check - --deny-warnings", b"").code, 1);
    assert_eq!(folder.piped("check - --deny-warnings --no-solve", b"").code, 0);
}

#[test]
fn plus_minus_still_subtracts_and_warns_after_fmt() {
    let folder = Folder::model("task A { Penalty = 100 +- 30; } assert A; minimize Penalty;");
    assert_eq!(folder.cgm("fmt m.cgm").code, 0);
    let ran = folder.cgm("solve m.cgm --json");
    assert_eq!(ran.scores(), ["70"]);
    assert_eq!(codes(&ran.err), ["W0102"]);
}
