//! What the fixes of errors about refinements and marks make of a text.

use crate::support::checked;

/// The text after each fix of the one error that a model has, without the model's declarations.
fn mended(declarations: &str, text: &str) -> Vec<String> {
    let whole = format!("{declarations}\n{text}");
    let mut errors = checked(&whole).diagnostics;
    errors.retain(|found| found.is_error());
    assert_eq!(errors.len(), 1, "{errors:?}");
    let results = errors[0].fixes.iter().map(|fix| {
        let mut mended = whole.clone();
        for edit in fix.edits.iter().rev() {
            mended.replace_range(edit.span.range(), &edit.text);
        }
        assert!(checked(&mended).valid().is_some(), "{}:\n{mended}", fix.title);
        mended.strip_prefix(declarations).unwrap_or(&mended).trim().to_owned()
    });
    results.collect()
}

#[test]
fn a_cycle_loses_its_last_source_or_has_it_as_a_relation() {
    let top = "goal A; goal `B b`; task C; refines A { `B b`; }";
    for (block, rest) in [
        ("refines `B b` { A, C; }", "refines `B b` { C; }"),
        ("refines `B b` { C, /* why */ A; }", "refines `B b` { C /* why */ ; }"),
        ("refines `B b` {\n    C;\n    Way: A;\n}", "refines `B b` {\n    C;\n}"),
        ("refines `B b` { A; }", ""),
    ] {
        let with_relation = format!("{rest}\n`B b` requires A;");
        assert_eq!(mended(top, block), [rest, with_relation.trim()]);
    }
    assert_eq!(mended("goal A; task C;", "refines A { A, C; }"), ["refines A { C; }"]);
}

#[test]
fn a_cycles_fix_loses_no_comment_no_body_and_no_rule() {
    let top = "goal A; goal B; task C; task D;";
    let commented = mended(top, "refines A { B; } refines B { // Why\nA; }");
    assert!(commented.len() == 2 && commented.iter().all(|text| text.contains("// Why")));
    assert_eq!(mended(top, "refines A { B; } refines B { A { Penalty = 5; } }").len(), 1);
    let exclusive = "refines B { C; D; } refines B exclusively { A; }";
    assert_eq!(mended(top, &format!("refines A {{ B; }} {exclusive}"))[0], exclusive);
}

#[test]
fn each_other_error_about_refinements_has_a_fix() {
    let top = "requirement G; task A; task B;";
    for (text, last) in [
        ("refines G { A; Way: ; }", "refines G { A; }"),
        ("refines G {}", ""),
        ("requirement H; refines G { A, H; }", "requirement H; refines G { A; }"),
        ("assumption Sun;", ""),
        ("assumption Sun; refines G { Sun; }", "task Sun; refines G { Sun; }"),
        ("refines G exclusively { A; A, B; }", "refines G exclusively { A; }"),
        (
            "assumption Sun; refines G { A, Sun; } refines Sun { B; }",
            "assumption Sun; refines G { A, Sun; }",
        ),
    ] {
        assert_eq!(mended(top, text).last().unwrap(), last);
    }
}

#[test]
fn either_of_two_marks_can_go() {
    assert_eq!(
        mended("task A; task B;", "assert A, B;\ndeny B;"),
        ["assert A;\ndeny B;", "assert A, B;"]
    );
    assert_eq!(
        mended("", "mandatory requirement R;\ndeny R;"),
        ["requirement R;\ndeny R;", "mandatory requirement R;"]
    );
}
