//! The two steps of the GitHub action, with a stand-in for GitHub's `gh`.

use crate::support::{Folder, Ran, root};

const MODEL: &str = "task Build { Penalty = 3; }\nassert Build;\nminimize Penalty;\n";

/// A shallow clone, in `work`, of a branch on which a script has changed one of two models.
fn pull_request(change: &str) -> Folder {
    let folder = Folder::with(&[("origin/my models/m.cgm", MODEL), ("origin/other.cgm", MODEL)]);
    let commit = "git add -A && git -c user.name=a -c user.email=a@example.invalid commit -qm a --allow-empty";
    let ran = folder.shell(&format!(
        "cd origin && git init -q -b main && {commit} && git switch -qc change \
         && (cd 'my models' && {change}) && {commit} && git clone -q --depth 1 \"file://$PWD\" ../work"
    ));
    assert_eq!(ran.code, 0, "{ran:?}");
    folder
}

fn check(folder: &Folder, inputs: &str) -> Ran {
    folder.shell(&format!(
        "cd work; export GITHUB_WORKSPACE=$PWD GITHUB_STEP_SUMMARY=../summary.md CGM=cgm TIMEOUT=60
         AGAINST=$(git -C ../origin rev-parse main) {inputs} bash '{}'",
        root().join("scripts/action/check.sh").display()
    ))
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
    assert!(ran.code == 0 && ran.out.contains("::warning::"), "{ran:?}");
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
