//! `cgm test` with many expectations, and when it is cut short.

use crate::support::{Folder, endless};

fn rows(count: usize, block: &str, rest: &str) -> Folder {
    let rows = String::from_iter((0..count).map(|row| format!("T{row},{}\n", row % 7 + 1)));
    let model = format!(
        "attribute cost; for r in \"t.csv\" {{ task r.id {{ cost = r.cost; }} {block} }} {rest}"
    );
    Folder::with(&[("m.cgm", &model), ("t.csv", &format!("id,cost\n{rows}"))])
}

#[test]
fn the_rows_of_an_expectation_share_their_solves() {
    for (block, rest) in [
        ("expect possible r.id;", ""),
        ("expect possible r.id;", "constraint cost <= 7;"),
        ("expect always r.id implies r.id.cost > 0;", ""),
        ("expect r.id;", "maximize cost;"),
    ] {
        let ran = rows(300, block, rest).cgm("test m.cgm --verbose");
        assert!(ran.code == 0 && ran.out.ends_with("300 passed, 0 failed\n"), "{block}: {ran:?}");
        assert!(ran.err.matches("presolve").count() < 10, "{block}: {}", ran.err);
    }
}

#[test]
fn just_the_rows_that_fail_are_found_among_the_rest() {
    for block in ["expect possible r.id;", "expect r.id;", "expect always r.id or T0;"] {
        let rest = if block.contains("always") { "deny T0;" } else { "maximize cost;" };
        let marks = (0..40).map(|row| match row {
            0 | 17 | 18 | 39 => format!("deny T{row};"),
            _ if block.contains("always") => format!("assert T{row};"),
            _ => String::new(),
        });
        let document =
            rows(40, block, &(String::from_iter(marks) + rest)).cgm("test m.cgm --json").json();
        let tests = document["tests"].as_array().unwrap();
        let failed = (0..40).filter(|&row| tests[row]["result"] != "passed");
        assert_eq!(Vec::from_iter(failed), [0, 17, 18, 39], "{block}");
    }
}

#[test]
fn a_run_that_is_cut_short_lists_what_was_judged() {
    let easy = "task A { Penalty = 1; } expect possible A;";
    let hard =
        endless() + "expect realizable; scenario Free { constraint false; expect unrealizable; }";
    let folder = Folder::with(&[("a.cgm", easy), ("b.cgm", &hard), ("c.cgm", easy)]);
    let ran = folder.cgm("test . --timeout 3 --junit j.xml");
    assert_eq!(ran.code, 4, "{ran:?}");
    assert!(ran.out.ends_with("1 passed, 0 failed, 3 not decided in time\n"), "{ran:?}");
    assert!(folder.read("j.xml").contains(r#"tests="4""#));
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_run_of_easy_failures_with_its_results() {
    // The pipe fills up, so the run cannot end before the interrupt has come.
    let ran = rows(3000, "expect r.id;", "minimize cost;").shell(
        "set -m; mkfifo out; cgm test m.cgm --junit j.xml > out 2> /dev/null & pid=$!
         { read -r; kill -INT $pid; tail -1; } < out; wait $pid; echo $?; grep -c '<testcase' j.xml",
    );
    assert!(ran.out.ends_with("not decided in time\n3\n3000\n"), "{ran:?}");
}

#[test]
fn a_group_of_rows_that_is_hard_is_split_and_never_left_to_floating_point() {
    let rows = String::from_iter((0..400).map(|row| format!("T{row},{}\n", row * 7919 % 97 + 1)));
    let model = "attribute cost; constraint cost <= 500; minimize cost;
        for r in \"t.csv\" { task r.Key { cost = r.Cost; } expect always r.Key implies cost >= r.Cost; }";
    let folder = Folder::with(&[("m.cgm", model), ("t.csv", &format!("Key,Cost\n{rows}"))]);
    let ran = folder.cgm("test m.cgm --verbose");
    assert!(ran.out.ends_with("400 passed, 0 failed\n"), "{ran:?}");
    assert!(!ran.err.contains("HiGHS"), "{}", ran.err);
}
