//! The two steps of the GitHub action, with a stand-in for GitHub's `gh`.

use crate::support::{Folder, Ran, root};

const MODEL: &str = "task Build { Penalty = 3; }\nassert Build;\nminimize Penalty;\n";

const GIT: &str =
    "export GIT_AUTHOR_NAME=a GIT_AUTHOR_EMAIL=a@example.invalid GIT_COMMITTER_NAME=a \
    GIT_COMMITTER_EMAIL=a@example.invalid GIT_ALLOW_PROTOCOL=file
    commit() { git add -A && git commit -qm a --allow-empty; }";
const WORSEN: &str = "perl -pi -e s/3/4/ m.cgm";

/// A shallow clone, in `work`, of a branch on which a script has changed one of two models.
fn pull_request(change: &str) -> Folder {
    pull_request_after("true", change)
}

/// The same, where another script has prepared the base. Both run in the first model's folder.
fn pull_request_after(base: &str, change: &str) -> Folder {
    let folder = Folder::with(&[("origin/my models/m.cgm", MODEL), ("origin/other.cgm", MODEL)]);
    let ran = folder.shell(&format!(
        "{GIT}; top=$PWD; cd origin && git init -q -b main && (cd 'my models' && {base}) && commit \
         && git switch -qc change && (cd 'my models' && {change}) && commit \
         && git clone -q --depth 1 --recurse-submodules --shallow-submodules \"file://$PWD\" ../work"
    ));
    assert_eq!(ran.code, 0, "{ran:?}");
    folder
}

fn check(folder: &Folder, inputs: &str) -> Ran {
    check_from(folder, "cd work", inputs)
}

fn check_from(folder: &Folder, start: &str, inputs: &str) -> Ran {
    folder.shell(&format!(
        "top=$PWD; {start}; export GITHUB_WORKSPACE=$PWD GITHUB_STEP_SUMMARY=$top/summary.md CGM=cgm TIMEOUT=60
         AGAINST=$(git -C $top/origin rev-parse main) {inputs} bash '{}'",
        root().join("scripts/action/check.sh").display()
    ))
}

fn annotations<'r>(ran: &'r Ran, level: &str) -> Vec<&'r str> {
    ran.out.lines().filter(|line| line.starts_with(&format!("::{level}"))).collect()
}

fn assert_worse(ran: &Ran) {
    assert!(ran.code == 1 && ran.out.contains("Optimum: worse"), "{ran:?}");
}

fn assert_not_supplied(ran: &Ran) {
    assert!(
        ran.code == 1 && ran.out.contains("git cannot supply") && !ran.out.contains("has errors"),
        "{ran:?}"
    );
}

#[test]
fn a_better_plan_and_a_new_model_pass_and_are_summarized() {
    let folder = pull_request("cp m.cgm new.cgm && perl -pi -e s/3/2/ m.cgm");
    let ran = check(&folder, "");
    assert_eq!(ran.code, 0, "{ran:?}");
    let summary = folder.read("summary.md");
    assert!(summary.contains("Penalty = 2") && summary.contains("new.cgm"), "{summary}");
}

#[test]
fn a_worse_plan_fails_if_it_is_gated() {
    let folder = pull_request("perl -pi -e s/3/4/ m.cgm");
    for (inputs, code) in [
        ("", 1),
        ("AGAINST=origin/main", 1),
        ("PLANS=$'other.cgm\\r\\nmy models\\n'", 1),
        ("PLANS=misspelt.cgm", 1),
        ("PLANS=other.cgm", 0),
        ("AGAINST=", 0),
    ] {
        let ran = check(&folder, inputs);
        assert_eq!(ran.code, code, "{inputs}: {ran:?}");
        let is_compared = code == 1 && !inputs.contains("misspelt");
        assert_eq!(ran.out.contains("Penalty = 4"), is_compared, "{inputs}: {ran:?}");
    }
}

#[test]
fn a_merge_is_compared_with_its_own_parent() {
    let folder = pull_request("perl -pi -e s/3/4/ m.cgm");
    let event =
        "AGAINST=stale BASE=stale GITHUB_REF=refs/pull/1/merge GITHUB_SHA=$(git rev-parse HEAD)";
    let ran = check(&folder, event);
    assert!(ran.code == 1 && ran.out.contains("Penalty = 4"), "{ran:?}");
}

#[test]
fn mending_a_model_passes_with_a_warning() {
    let folder = pull_request("echo 'assert Typo;' >> m.cgm");
    folder.write("work/my models/m.cgm", MODEL);
    let ran = check(&folder, "AGAINST=HEAD");
    assert!(ran.code == 0 && annotations(&ran, "warning")[0].contains("has errors"), "{ran:?}");

    let forgotten =
        pull_request_after("echo 'import \"x.cgm\";' >> m.cgm", "echo 'attribute cost;' > x.cgm");
    assert_eq!(check(&forgotten, "").code, 0);
}

#[test]
fn a_model_that_is_named_under_a_hidden_folder_is_compared() {
    let folder =
        pull_request_after("mkdir .plans && cp m.cgm .plans", &format!("cd .plans && {WORSEN}"));
    assert_worse(&check(&folder, "MODELS='my models/.plans' PLANS='my models/.plans'"));
    assert_worse(&check(&folder, "PLANS='my models/.plans/m.cgm'"));
    assert_eq!(check(&folder, "").code, 0);
}

#[test]
fn a_model_in_a_submodule_is_compared_if_git_has_its_old_version() {
    let folder = pull_request_after(
        "git init -q -b main $top/parts && cp m.cgm $top/parts && (cd $top/parts && commit) \
         && git submodule -q add file://$top/parts parts && echo 'import \"parts/m.cgm\";' > top.cgm",
        &format!("(cd $top/parts && {WORSEN} && commit) && git -C parts pull -q"),
    );
    let plans = ["PLANS='my models/parts'", "PLANS='my models/top.cgm'"];
    for inputs in plans {
        assert_not_supplied(&check(&folder, inputs));
    }
    assert_eq!(folder.shell("git -C 'work/my models/parts' fetch -q --unshallow").code, 0);
    for inputs in plans {
        assert_worse(&check(&folder, inputs));
    }
}

#[test]
fn a_gate_that_lacks_an_old_file_fails() {
    let reader =
        r#"printf 'for r in "t.csv" {\n    task r.Key { Penalty = r.Cost; }\n}\n' > m.cgm"#;
    let table = "Key,Cost\nA,1\n";
    let in_lfs = format!("{reader} && echo 'version https://git-lfs.github.com/spec/v1' > t.csv");
    for base in [reader, &in_lfs] {
        let folder = pull_request_after(base, "true");
        folder.write("work/my models/t.csv", table);
        assert_not_supplied(&check(&folder, ""));
    }
    let replaced = pull_request_after(&in_lfs, "rm t.csv && cp ../other.cgm m.cgm");
    assert_not_supplied(&check(&replaced, ""));
    assert_not_supplied(&check(&pull_request("true"), "AGAINST=gone"));
}

#[test]
fn a_checkout_may_be_in_a_folder_and_belong_to_another_user() {
    let folder = pull_request(WORSEN);
    let inputs = "MODELS=work PLANS=work";
    // The stand-in for GitHub's side of a fetch is a local git too, and must serve.
    folder
        .write("trust", format!("[safe]\ndirectory = {}\n", folder.path("origin/.git").display()));
    assert_worse(&check_from(
        &folder,
        "true",
        &format!("{inputs} GIT_TEST_ASSUME_DIFFERENT_OWNER=1 GIT_CONFIG_GLOBAL=$top/trust"),
    ));
}

#[test]
fn the_token_is_used_to_fetch() {
    let folder = pull_request(WORSEN);
    // This git fetches only with the header that GitHub wants for the token `secret`.
    let git = r#"#!/bin/bash
        PATH=${PATH#*:}
        header=$(git config --get-urlmatch http.extraheader https://github.com/owner/private)
        [[ $1 != fetch || $header == *"basic eC1hY2Nlc3MtdG9rZW46c2VjcmV0" ]] && exec git "$@""#;
    folder.write("bin/git", git);
    let start = "chmod +x bin/git; PATH=$PWD/bin:$PATH; cd work";
    assert_not_supplied(&check_from(&folder, start, "TOKEN=wrong"));
    assert_worse(&check_from(&folder, start, "TOKEN=secret"));
}

#[test]
fn a_lost_requirement_warns_and_fails_only_if_that_is_asked() {
    let base = "printf 'mandatory requirement Run { requires Build; }\\n' >> m.cgm";
    let folder = pull_request_after(base, "perl -pi -e 's/mandatory //' m.cgm");
    let ran = check(&folder, "");
    assert!(
        ran.code == 0 && annotations(&ran, "warning")[0].contains("loses a requirement"),
        "{ran:?}"
    );
    assert!(folder.read("summary.md").contains("Run is no longer mandatory"));
    let ran = check(&folder, "FAIL_IF_LOST=true");
    assert!(
        ran.code == 1 && annotations(&ran, "error")[0].contains("loses a requirement"),
        "{ran:?}"
    );
}

#[test]
fn the_log_has_each_message_once_and_unrealizable_first() {
    let folder = pull_request(
        "for n in $(seq 12); do echo 'task  A { Penalty = 1; }' > a$n.cgm; done \
         && printf 'let idle = 1;\\n/// ##[error]x\\nconstraint Penalty < 0;\\n' >> m.cgm",
    );
    let ran = check(&folder, "");
    assert!(annotations(&ran, "error")[0].contains("title=E0601"), "{ran:?}");
    assert_eq!(annotations(&ran, "warning").len(), 1, "{ran:?}");
    assert_eq!(ran.err.matches("nothing uses").count(), 1, "{ran:?}");
    let mut log = ran.out.lines().chain(ran.err.lines()).filter(|line| !line.starts_with("::"));
    assert!(!log.any(|line| line.contains("##[")), "{ran:?}");
}

#[test]
fn each_check_fails_the_job_and_marks_its_line() {
    for (line, code) in [
        ("task   Messy {}", "E0705"),
        ("constraint Penalty < 0;", "E0601"),
        ("expect Penalty == 0;", "E0602"),
    ] {
        let folder = pull_request(&format!("echo '{line}' >> m.cgm"));
        let ran = check(&folder, "AGAINST=");
        let is_mark =
            |line: &str| line.starts_with("::error file=my models/m.cgm") && line.contains(code);
        assert!(ran.code == 1 && ran.out.lines().any(is_mark), "{ran:?}");
        assert_eq!(check(&folder, "AGAINST= MODELS=other.cgm").code, 0);
    }
}

#[test]
fn cgm_comes_from_the_release_of_the_actions_version_if_its_checksum_holds() {
    let gh = "#!/bin/sh\necho \"$*\" > ../asked; cp ../release/* .\n";
    let folder = Folder::with(&[("gh", gh)]);
    let install = |damage: &str| {
        folder.shell(&format!(
            "top=$PWD; export GITHUB_ACTION_PATH='{}' RUNNER_TEMP=$top/temp REPOSITORY=owner/cgm
             export GITHUB_PATH=$top/path GITHUB_OUTPUT=$top/output PATH=$top:$PATH
             name=$(cd \"$GITHUB_ACTION_PATH\"; source scripts/release/platform.sh host; echo cgm-$version-$platform)
             chmod +x gh; mkdir -p temp release $name/bin; echo program > $name/bin/cgm
             tar -czf release/$name.tar.gz $name; cd release; shasum -a 256 cgm-* > SHA256SUMS; {damage}
             bash \"$GITHUB_ACTION_PATH/scripts/action/install.sh\"",
            root().display()
        ))
    };
    let ran = install("echo more >> $name.tar.gz");
    assert!(
        ran.code != 0 && ran.out.contains("FAILED") && !folder.path("output").exists(),
        "{ran:?}"
    );

    let ran = install("");
    assert_eq!(ran.code, 0, "{ran:?}");
    let asked = format!("release download v{} --repo owner/cgm ", env!("CARGO_PKG_VERSION"));
    assert!(folder.read("asked").starts_with(&asked));
    assert_eq!(
        folder.read(folder.read("output").trim().strip_prefix("cgm=").unwrap()),
        "program\n"
    );
}
