//! What the pre-commit hook and a workflow rely on.

use crate::support::{Folder, root};

const APP: &str = "import \"../lib/x.cgm\";\nassert Build;\n";
const LIBRARY: &str = "task Build { Penalty = 1; }\n";

#[test]
fn the_hook_checks_the_importers_of_what_changed() {
    let hooks = std::fs::read_to_string(root().join(".pre-commit-hooks.yaml")).unwrap();
    let entry =
        hooks.lines().find_map(|line| line.trim().strip_prefix("entry: cgm check")).unwrap();
    let folder = Folder::with(&[
        ("top.cgm", "import \"app/m.cgm\" as app;\n"),
        ("app/m.cgm", APP),
        ("lib/x.cgm", LIBRARY),
        ("apart.cgm", "an error that the commit did not make"),
    ]);
    let hook = |files: &str| folder.cgm(&format!("check {entry} {files}"));
    let ran = hook("lib/x.cgm");
    assert!(ran.code == 0 && ran.out.contains("3 files checked"), "{ran:?}");
    assert_eq!(hook("").code, 0);

    folder.write("lib/x.cgm", LIBRARY.replace("Build", "Buy"));
    assert_eq!(folder.cgm("check lib/x.cgm").code, 0);
    let ran = hook("lib/x.cgm");
    assert!(ran.code == 1 && ran.err.contains("`Build` is not declared"), "{ran:?}");

    // A commit that only deletes names no file.
    std::fs::remove_file(folder.path("lib/x.cgm")).unwrap();
    assert_eq!(hook("").code, 1);
}

#[test]
fn annotations_name_files_from_the_top_of_the_checkout() {
    let folder = Folder::with(&[("app/m.cgm", APP), ("lib/x.cgm", "task Build { Penalty = ; }\n")]);
    let top = folder.path("");
    let check = |path: &str| format!("check {path} --format github");
    for ran in [
        folder.cgm_with(&check("app/m.cgm"), |cgm| cgm.env("GITHUB_WORKSPACE", &top)),
        folder.cgm_with(&check("./app"), |cgm| cgm.env_remove("GITHUB_WORKSPACE")),
        folder.cgm_with(&check("m.cgm"), |cgm| {
            cgm.env("GITHUB_WORKSPACE", &top).current_dir(top.join("app"))
        }),
    ] {
        assert!(ran.out.starts_with("::error file=lib/x.cgm,line=1,"), "{ran:?}");
    }
}

#[test]
fn the_hook_checks_the_models_that_read_a_table() {
    let folder = Folder::with(&[
        ("top.cgm", "import \"lib/x.cgm\"; assert Build;"),
        ("lib/x.cgm", "for r in \"t.csv\" { task r.Name { Penalty = r.Cost; } }"),
        ("lib/t.csv", "Name,Cost\nBuild,1\n"),
        ("unread.TSV", "a\tb\n"),
    ]);
    let hook = |files: &str| folder.cgm(&format!("check --with-importers {files}"));
    let ran = hook("lib/t.csv unread.TSV");
    assert!(ran.code == 0 && ran.out.contains("2 files checked"), "{ran:?}");
    let ran = hook("unread.TSV");
    assert!(ran.code == 0 && ran.out.is_empty(), "{ran:?}");

    folder.write("lib/t.csv", "Name,Cost\nBuy,1\n");
    let ran = hook("lib/t.csv");
    assert!(ran.code == 1 && ran.err.contains("`Build` is not declared"), "{ran:?}");

    std::fs::remove_file(folder.path("lib/t.csv")).unwrap();
    assert_eq!(hook("").code, 1);
}

#[test]
fn a_table_in_place_of_a_model_is_one_error() {
    let folder = Folder::with(&[("t.csv", "Name,Cost\nBuild,1\n")]);
    for command in ["check", "solve", "test", "fmt"] {
        let ran = folder.cgm(&format!("{command} t.csv"));
        assert_eq!((ran.code, ran.err.matches("error").count()), (1, 1), "{ran:?}");
        assert!(ran.err.contains("`cgm import t.csv`"), "{ran:?}");
    }
}

#[test]
fn a_name_is_in_use_if_a_file_that_is_checked_with_it_uses_it() {
    let folder = Folder::with(&[
        ("common.cgm", "attribute cost;"),
        ("main.cgm", "import \"common.cgm\"; task T { cost = 1; }"),
    ]);
    assert_eq!(folder.cgm("check . --deny-warnings").code, 0);
    assert_eq!(folder.cgm("test .").err, "");
    assert_eq!(folder.cgm("check common.cgm --deny-warnings").code, 1);

    folder.write("common.cgm", "attribute cost; attribute idle;");
    let ran = folder.cgm("check . --deny-warnings");
    assert!(ran.code == 1 && ran.err.contains("`idle`") && !ran.err.contains("`cost`"), "{ran:?}");
}

#[cfg(unix)]
#[test]
fn a_name_is_never_a_workflow_command() {
    let model = "task `::error::x` \"##[error]y\" { Reward = 1; } expect not `::error::x`;";
    let folder = Folder::with(&[("::warning::m.cgm", model)]);
    for command in ["solve", "check", "test", "analyze", "compare"] {
        let ran = folder.cgm(&format!("{command} ::warning::m.cgm --format github"));
        for line in
            ran.out.lines().chain(ran.err.lines()).filter(|line| !line.starts_with("::error file="))
        {
            assert!(
                !line.trim_start().starts_with("::") && !line.contains("##["),
                "{command}: {line}"
            );
        }
    }
}
