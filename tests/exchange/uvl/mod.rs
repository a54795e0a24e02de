//! `cgm import` of feature models.

mod random;

use crate::support::{Folder, root};

const PHONE: &str = include_str!("../../data/phone.uvl");

fn imported(text: &str) -> String {
    Folder::with(&[("m.uvl", text)]).transcript(&["import m.uvl"])
}

#[test]
fn each_construct_is_mapped_or_counted() {
    insta::assert_snapshot!(imported(PHONE));
}

#[test]
fn the_result_is_formatted_and_has_no_warning() {
    let folder = Folder::with(&[("m.uvl", PHONE)]);
    folder.cgm("import m.uvl -o m.cgm");
    assert_eq!(folder.cgm("fmt --check m.cgm").code, 0);
    let checked = folder.cgm("check m.cgm --deny-warnings");
    assert_eq!(checked.code, 0, "{checked:?}");
}

#[test]
fn the_example_is_what_its_feature_model_gives() {
    let folder = Folder::with(&[("bike.uvl", include_str!("../../../examples/bikes/bike.uvl"))]);
    let model = root().join("examples/bikes/bike.cgm");
    crate::docs::keep_current(&model, &folder.cgm("import bike.uvl").out);
}

#[test]
fn the_format_is_told_from_the_content() {
    let pistar = r#"{"actors": [], "orphans": [{"id": "1", "text": "Eat", "type": "istar.Goal"}]}"#;
    for name in ["m.txt", "m.csv", "m.json", "m.uvl", "m"] {
        let import = |text| Folder::with(&[(name, text)]).cgm(&format!("import {name}")).out;
        assert!(import(PHONE).contains("mandatory requirement Phone;"), "{name}");
        assert!(import(pistar).contains("requirement Eat;"), "{name}");
    }
    let folder = Folder::with(&[]);
    assert!(folder.piped("import -", PHONE.as_bytes()).out.contains("task Radio"));
    for table in ["features\nR&D ($1)\nSales\n", "namespace\tcost\nweb\t3\nmobile\t4\n"] {
        assert!(folder.piped("import -", table.as_bytes()).out.contains("for item in"), "{table}");
    }
}

#[test]
fn spaces_line_ends_and_a_mark_change_nothing() {
    let plain = imported(PHONE);
    assert_eq!(imported(&PHONE.replace('\t', "   ")), plain);
    assert_eq!(imported(&PHONE.replace('\n', " \r\n")), plain);
    assert_eq!(imported(&format!("\u{FEFF}{}", PHONE.trim_end())), plain);
}

#[test]
fn a_mistake_or_what_has_no_counterpart_is_an_error_at_its_line() {
    let head = "features\n\tR\n\t\toptional\n\t\t\tA {n 1, t 'x'}\n\t\t\tInteger I\n";
    let deep = format!("constraints\n\t{}A", "!".repeat(300));
    let cases = [
        ("\t\t\tA", "E0706", "there are two features `A`"),
        ("\tSecond", "E0706", "a second root"),
        ("\t\tor", "E0706", "this group has no feature"),
        ("\t\t[3..2]", "E0706", "ends below its start"),
        ("\t\t\tWi-Fi", "E0706", "in double quotes"),
        ("                        B", "E0706", "tabs alone"),
        ("\t\t\tB {n '2'}\nconstraints\n\tsum(n) > 1", "E0707", "a sum of texts"),
        ("\t\t\tB {n 1", "E0706", "never closed"),
        ("\t\t\tB cardinality [1..3]", "E0707", "a cardinality on a feature"),
        ("\t\t\tB {more {constraint A}}", "E0707", "inside an attribute"),
        ("imports\n\tother as o", "E0707", "an import"),
        ("constraints\n\tA => Nobody", "E0706", "there is no feature `Nobody`"),
        ("constraints\n\tA.n", "E0706", "where a condition is needed"),
        ("constraints\n\tA.n / 0 > 1", "E0706", "divides by zero"),
        ("constraints\n\tI > 3", "E0707", "a typed feature"),
        ("constraints\n\tA.t == 'x'", "E0707", "no number"),
        ("constraints\n\tavg(n) > 1", "E0707", "`avg`"),
        ("constraints\n\tsum(n) * sum(n) > 1", "E0707", "a product of two sums"),
        (&deep, "E0504", "nests past the limit"),
    ];
    for (tail, code, words) in cases {
        let text = format!("{head}{tail}");
        let ran = Folder::with(&[("m.uvl", &text)]).cgm("import m.uvl -o m.cgm");
        let place = format!("m.uvl:{}:", text.lines().count());
        assert_eq!(ran.code, 1, "{ran:?}");
        assert!([code, words, &place].iter().all(|part| ran.err.contains(part)), "{ran:?}");
    }
}

#[test]
fn a_typed_feature_can_be_a_condition() {
    let text = "features\n\tR\n\t\toptional\n\t\t\tA\n\t\t\tInteger I\nconstraints\n\tA => I";
    assert!(imported(text).contains("constraint A implies I;"));
}
