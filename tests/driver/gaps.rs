//! Questions about a model whose optimum cannot be proved. `--gap` ends each at the same point on every run.

use serde_json::Value;

use crate::support::{Folder, hard_portfolio};

fn number(text: &Value) -> f64 {
    text.as_str().unwrap().parse().unwrap()
}

fn score(outcome: &Value) -> f64 {
    number(&outcome["realizations"][0]["objectives"][0])
}

#[test]
fn a_plan_within_the_gap_is_a_success_with_its_bound() {
    let folder = Folder::model(&hard_portfolio());
    let ran = folder.cgm("solve m.cgm --gap 10% --json");
    let outcome = ran.json();
    assert_eq!(
        (ran.code, &outcome["status"], &outcome["complete"]),
        (0, &"realizable".into(), &true.into())
    );
    let item = &outcome["objectives"][0];
    let percent = 100.0 * (number(&item["bound"]) / score(&outcome) - 1.0);
    assert!(percent > 0.0 && (percent..=10.0).contains(&number(&item["gapPercent"])), "{item}");
    assert_eq!(folder.cgm("solve m.cgm --gap 10% --json").json(), outcome);

    let gap = item["gapPercent"].as_str().unwrap();
    let text = folder.cgm("solve m.cgm --gap 10%").out;
    assert!(
        text.starts_with(&format!("realizable (within {gap}% of the optimum, by a numeric proof)")),
        "{text}"
    );
    let options = cgm::Options::default().gap("10%");
    let by_api = cgm::Model::from_text("m.cgm", &hard_portfolio()).solve(&options);
    assert_eq!(by_api.objectives[0].gap_percent.as_deref(), Some(gap));
}

#[test]
fn a_gap_is_refused_where_it_has_no_meaning() {
    let folder = Folder::model("task A { Reward = 1; Penalty = 1; }");
    for (line, words) in [
        ("solve m.cgm --gap 1", "as a percentage"),
        ("solve m.cgm --gap=-1%", "as a percentage"),
        ("solve m.cgm --gap 1% --all", "cannot be used with"),
        (
            "solve m.cgm --gap 1% --minimize 'pareto(Penalty, maximize Reward)'",
            "`pareto` has a front",
        ),
        ("test m.cgm --gap 1%", "unexpected argument"),
    ] {
        let ran = folder.cgm(line);
        assert!(ran.code == 2 && ran.err.contains(words), "{line}: {}", ran.err);
    }
    assert_eq!(folder.cgm("solve m.cgm --gap 1% --json").json()["status"], "optimal");
}

#[test]
fn a_looser_column_is_never_worse_than_a_tighter_one() {
    let folder = Folder::model(&hard_portfolio());
    let ran = folder.cgm("compare m.cgm --over room=15000..15005:1 --gap 30% --json");
    let document = ran.json();
    assert_eq!((ran.code, &document["status"]), (0, &"realizable".into()));
    let scores = Vec::from_iter(document["columns"].as_array().unwrap().iter().map(score));
    assert!(scores.len() == 6 && scores.is_sorted(), "{scores:?}");
}

#[test]
fn an_explanation_without_a_proof_is_marked_and_never_has_a_negative_price() {
    let folder = Folder::model(&hard_portfolio());
    for project in ["P0", "P1", "P2"] {
        let ran = folder.cgm(&format!("explain m.cgm {project} --gap 30% --json"));
        assert!(number(&ran.json()["objectives"][0]["gapPercent"]) <= 30.0);
        let explanation = &ran.json()["explanation"];
        assert_eq!((ran.code, &explanation["priceIsLeast"]), (0, &false.into()));
        assert!(number(&explanation["price"][0]) >= 0.0);
    }
    assert!(folder.cgm("explain m.cgm P0 --gap 30%").out.contains(" so far."));
}

#[test]
fn the_regret_of_a_plan_within_the_gap_is_a_range() {
    let ran = Folder::model(&hard_portfolio()).cgm("stress m.cgm --vary value=30% --gap 50%");
    assert!(ran.code == 0 && ran.out.contains("Worst regret in value: between"), "{}", ran.out);
}

#[test]
fn the_earlier_plan_is_a_start() {
    let folder = Folder::model(&hard_portfolio());
    let earlier = folder.cgm("solve m.cgm --gap 6% --json");
    folder.write("earlier.json", &earlier.out);
    let again = folder.cgm("solve m.cgm --gap 90% --since earlier.json --json");
    assert!(score(&again.json()) >= score(&earlier.json()));
}
