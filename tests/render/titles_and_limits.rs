//! What makes a result readable: titles, limits with their use, and the numbers behind a prerequisite.

use serde_json::{Value, json};

use crate::support::{Folder, assert_reached, seeds};

const SHOP: &str = r#"attribute cost; attribute days; attribute value;
requirement Cheap "Stay cheap" { value = 1; requires cost < 2000; }
requirement Quick { value = 1; requires days <= 1; }
task A "Build it" { cost = 900; days = 4; value = 5; }
task B "Buy it" { cost = 800; value = 3; }
assumption Staffed "The team is there";
mandatory requirement Sell "Sell online";
refines Sell { Own: A, Staffed; Bought: B; }
/// The budget
constraint cost <= 1200;
constraint 4 >= days and value > 2;
constraint A implies cost - days >= value;
constraint B implies cost <= 1800;
atmostone(Quick, A);
constraint days == 4 * count(A);
maximize value;
"#;

fn limits(folder: &Folder, line: &str) -> Vec<Value> {
    folder.cgm(line).json()["limits"].as_array().cloned().unwrap_or_default()
}

#[test]
fn results_show_titles_and_limits() {
    insta::assert_snapshot!(Folder::model(SHOP).transcript(&[
        "solve m.cgm",
        "solve m.cgm --tree",
        "solve m.cgm --any --assert B",
        "solve m.cgm --any --all --limit 3",
        "explain m.cgm Cheap",
        "explain m.cgm Quick",
        "explain m.cgm Staffed --deny B",
    ]));
}

#[test]
fn the_document_has_the_limits_of_one_realization() {
    let folder = Folder::model(SHOP);
    let budget = json!({
        "rule": { "file": "m.cgm", "line": 10, "column": 1, "text": "constraint cost <= 1200", "title": "The budget" },
        "caption": "The budget", "used": "900", "comparison": "<=", "bound": "1200", "binds": true,
    });
    assert!(limits(&folder, "solve m.cgm --json").contains(&budget));
    let any = limits(&folder, "solve m.cgm --json --any");
    assert!(!any.is_empty() && any.iter().all(|limit| limit.get("binds").is_none()));
    assert!(limits(&folder, "solve m.cgm --json --minimize 'each(cost, days)'").is_empty());
}

#[test]
fn rows_and_copies_tell_limits_apart() {
    let part = "attribute cost; attribute team: text;
        task T { cost = 3; team = \"Web\"; } task U { cost = 2; team = \"App\"; }
        for t in \"teams.csv\" {\n/// Capacity\nconstraint sum(cost where team == t.Team) <= t.Most; }";
    let folder = Folder::with(&[
        ("m.cgm", "import \"part.cgm\" as a; maximize a.cost;"),
        ("part.cgm", part),
        ("teams.csv", "Team,Most\nApp,2\nWeb,1\n"),
    ]);
    let out = folder.cgm("solve m.cgm").out;
    let lines = "  Capacity (Web), in a  0 of 1  binds\n  Capacity (App), in a  2 of 2\n";
    assert!(out.contains(lines), "{out}");
}

#[test]
fn a_long_list_of_limits_starts_with_those_that_bind() {
    let loose = String::from_iter((10..30).map(|most| format!("constraint cost <= {most};")));
    let folder = Folder::model(&format!(
        "attribute cost; task A {{ cost = 5; }} {loose} constraint cost < 5; maximize cost;"
    ));
    let out = folder.cgm("solve m.cgm").out;
    assert!(out.contains("Limits: 1 binds\n  cost < 5    0, under 5  binds\n"), "{out}");
    assert!(out.contains("… and 9 more"), "{out}");
}

/// A model with each of some comparisons in another kind of place.
fn random_model(seed: u64, dropped: Option<usize>) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = String::from("attribute value; maximize lex(value, minimize numSatTasks);\n");
    for task in 0..6 {
        let amounts = (0..4).map(|index| format!("a{index} = {}; ", random.i32(-2..9)));
        let amounts = String::from_iter(amounts);
        text += &format!("task T{task} {{ {amounts}value = {}; }}\n", random.i32(-2..9));
    }
    text += "requirement G { value = 4; } refines G { T0, T1; T2; } T3 conflicts T4;\n";
    for index in 0..4 {
        let bound = random.i32(4..20);
        let written = [
            format!("total(a{index}) <= {bound}"),
            format!("{bound} > total(a{index})"),
            format!("total(a{index}) >= {bound} - 6"),
            format!("not total(a{index}) > {bound}"),
        ];
        let written = &written[random.usize(..4)];
        let limit = if dropped == Some(index) { "true" } else { written };
        let task = random.usize(..6);
        let places = [
            format!("constraint {limit};"),
            format!("constraint T{task} implies {limit} and not T5;"),
            format!("constraint if T{task} then {limit} else T1;"),
            format!("with T{task} {{ requires {limit}; }}"),
            format!(
                "let ok{index} = {limit}; constraint ok{index}; constraint not (T5 or not ok{index});"
            ),
        ];
        text += &format!("attribute a{index}; {}\n", places[random.usize(..5)]);
    }
    text
}

#[test]
fn a_limit_binds_exactly_if_the_optimum_is_better_without_it() {
    let solve = |seed, dropped| {
        let model = cgm::Model::from_text("m.cgm", &random_model(seed, dropped));
        model.solve(&cgm::Options::default())
    };
    let mut met = Vec::new();
    for seed in seeds(150) {
        let outcome = solve(seed, None);
        assert_ne!(outcome.status, cgm::Status::Invalid, "{:?}", outcome.diagnostics);
        for limit in &outcome.limits {
            let index = limit.rule.line.unwrap() - 9;
            let without = solve(seed, Some(index));
            let is_better =
                without.realizations[0].objectives != outcome.realizations[0].objectives;
            if limit.binds.is_some() {
                assert_eq!(limit.binds, Some(is_better), "seed {seed}: {}", limit.caption);
            }
            met.push((limit.binds, limit.used == limit.bound));
        }
    }
    assert!(met.iter().all(|(binds, _)| binds.is_some()));
    assert_reached(&met, &[(Some(true), false), (Some(false), true), (Some(true), true)]);
}

#[test]
fn a_prerequisite_is_taken_apart_on_both_sides() {
    let folder = Folder::model(
        "attribute gain; attribute cost;
        task A \"Advertise\" { gain = 90; cost = 10; } task B { gain = 40; cost = 0 otherwise 7; }
        task C { gain = -10; } task D { cost = 1 otherwise 3; }
        let score = min(100, gain) / 2;
        requirement Pays { Reward = 1; requires score >= cost + 5 + count(C); }
        assert A, B, C; deny D;",
    );
    insta::assert_snapshot!(folder.cgm("explain m.cgm Pays").out);
    let document = folder.cgm("explain m.cgm Pays --json").json();
    let shares = [("A", "45"), ("B", "20"), ("C", "-5")];
    let shares = shares.map(|(name, amount)| json!({ "name": name, "amount": amount }));
    let left =
        json!({ "text": "score", "value": "50", "shares": shares, "capped": "-10", "rest": "0" });
    assert_eq!(document["explanation"]["prerequisites"][0]["left"], left);
    assert_eq!(document["explanation"]["prerequisites"][0]["right"]["rest"], "5");
}

#[test]
fn a_stage_is_charged_only_with_what_is_new_in_it() {
    let main = "import \"p.cgm\" as r1; import \"p.cgm\" as r2; stages r1, r2; assert r1.A, r2.B; deny r1.B;
        requirement Even { Reward = 1; requires r2.cost - r1.cost <= 4; }";
    let part = "attribute cost; task A { cost = 5; } task B { cost = 3; }";
    let folder = Folder::with(&[("m.cgm", main), ("p.cgm", part)]);
    let out = folder.cgm("explain m.cgm Even").out;
    assert!(out.ends_with("  r2.cost - r1.cost is 3\n    +3  r2.B\n"), "{out}");
}

#[cfg(feature = "highs")]
#[test]
fn a_numeric_proof_is_explained() {
    let model = include_str!("../data/many-limits.cgm");
    let out = Folder::model(model).cgm("solve m.cgm").out;
    let (head, _) = out.split_once("\n\n").unwrap();
    assert!(head.starts_with("optimal (numeric proof)\n  m"), "{out}");
    assert!(head.ends_with("--engine z3 gives an exact proof."), "{out}");
}

#[test]
fn a_picture_is_grouped_only_by_a_text() {
    let folder = Folder::model(SHOP);
    for out in ["m.svg", "m.html"] {
        let ran = folder.cgm(&format!("draw m.cgm -o {out} --by cost"));
        assert!(ran.code == 2 && ran.err.contains("`cost` is a number"), "{ran:?}");
    }
}

#[test]
fn a_comparison_is_not_taken_for_the_whole_prerequisite() {
    let folder = Folder::model(
        "attribute cost; task A { cost = 90; } assert A;
        requirement R { cost = 20; requires not (total(cost) > 100); }",
    );
    let out = folder.cgm("explain m.cgm R").out;
    assert!(out.contains("As a whole, `requires not (total(cost) > 100)` holds here."), "{out}");
    assert!(out.contains("With R satisfied, its own values would change"), "{out}");
}
