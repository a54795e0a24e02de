//! Small models that tools of this kind get wrong, on both engines.

use crate::support::Folder;

#[test]
fn every_case_is_right_on_both_engines() {
    let cases: Vec<&str> = include_str!("../data/cases.txt").split("\n--- ").skip(1).collect();
    assert!(cases.len() > 20);
    for (case, engine) in cases.iter().flat_map(|case| [(case, "auto"), (case, "z3")]) {
        let (header, text) = case.split_once('\n').unwrap();
        let mut expected = header.split_once("=> ").unwrap().1.split_whitespace();
        let status = expected.next().unwrap();
        let ran = Folder::model(text).cgm(&format!("solve m.cgm --json --engine {engine}"));
        let json = ran.json();
        let context = format!("{header} on {engine}: {ran:?}");
        let marked = |mark: &str| -> Vec<u64> {
            (1..)
                .zip(text.lines())
                .filter(|line| line.1.ends_with(mark))
                .map(|line| line.0)
                .collect()
        };
        let lines = |list: &str, severity: Option<&str>| -> Vec<u64> {
            let items = json[list]
                .as_array()
                .unwrap()
                .iter()
                .filter(|item| item["severity"].as_str() == severity);
            items.map(|item| item["line"].as_u64().unwrap()).collect()
        };
        assert_eq!(json["status"], status, "{context}");
        match status {
            "optimal" => assert_eq!(
                (ran.code, ran.scores()),
                (0, expected.map(String::from).collect()),
                "{context}"
            ),
            "unattained" => assert_eq!(
                (ran.code, json["objectives"][0]["bound"].as_str()),
                (5, expected.next()),
                "{context}"
            ),
            "unbounded" => assert_eq!(ran.code, 5, "{context}"),
            "unrealizable" => assert_eq!(
                (ran.code, lines("conflict", None)),
                (3, marked("// conflict")),
                "{context}"
            ),
            _ => {
                let errors = lines("diagnostics", Some("error"));
                assert!(
                    ran.code == 1 && errors.len() == 1 && marked("// error").contains(&errors[0]),
                    "{context}"
                );
            }
        }
    }
}

#[test]
fn z3_is_right_on_many_limits_of_one_sum() {
    let folder = Folder::model(include_str!("../data/many-limits.cgm"));
    let [auto, z3] =
        ["auto", "z3"].map(|engine| folder.cgm(&format!("solve m.cgm --json --engine {engine}")));
    assert_eq!((&z3.json()["status"], z3.scores()), (&"optimal".into(), auto.scores()));
}
