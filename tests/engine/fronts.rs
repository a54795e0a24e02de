//! Fronts at full size, as the command line finds them.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::support::{Folder, endless, strings};

fn points(document: &Value) -> Vec<Vec<i64>> {
    let point = |one: &Value| {
        strings(&one["objectives"]).iter().map(|score| score.parse().unwrap()).collect()
    };
    document["realizations"].as_array().unwrap().iter().map(point).collect()
}

/// Features that customers ask for, up to five each, which is too wide to eliminate.
#[cfg(feature = "highs")]
fn release_plan() -> String {
    let mut random = fastrand::Rng::with_seed(3);
    let mut text =
        "attribute cost; attribute profit; minimize pareto(cost, maximize profit);\n".to_owned();
    for feature in 0..150 {
        text += &format!("task F{feature} {{ cost = {}; }}\n", random.u32(1..10));
    }
    for customer in 0..100 {
        let wishes =
            random.choose_multiple((0..150).map(|feature| format!("F{feature}")), 1 + customer % 5);
        text += &format!("requirement C{customer} {{ profit = {}; }}\n", random.u32(10..50));
        text += &format!("refines C{customer} {{ {}; }}\n", wishes.join(", "));
    }
    text
}

#[test]
fn a_front_under_a_budget_is_that_of_dynamic_programming() {
    const BUDGET: usize = 300;
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = format!(
        "attribute size; attribute a; attribute b; constraint size <= {BUDGET}; maximize pareto(a, b);\n"
    );
    // For each size up to the budget, the most `b` for each `a`.
    let mut best = vec![BTreeMap::from([(0, 0)]); BUDGET + 1];
    for item in 0..60 {
        let size = random.usize(1..20);
        let [a, b] = [0; 2].map(|_| random.i64(1..40));
        text += &format!("task T{item} {{ size = {size}; a = {a}; b = {b}; }}\n");
        for room in (size..=BUDGET).rev() {
            for (first, second) in best[room - size].clone() {
                let most = best[room].entry(first + a).or_default();
                *most = (second + b).max(*most);
            }
        }
    }
    let mut expected = Vec::from_iter(best[BUDGET].iter().rev().map(|(&a, &b)| vec![a, b]));
    expected.dedup_by(|next, kept| next[1] <= kept[1]);
    let document = Folder::model(&text).cgm("solve m.cgm --json").json();
    assert_eq!(points(&document), expected);
    assert_eq!(document["proof"], "exact");
}

#[test]
#[cfg(feature = "highs")]
fn a_wide_front_has_the_optimum_under_each_budget_and_is_the_same_on_every_run() {
    let folder = Folder::model(&release_plan());
    let ran = folder.cgm("solve m.cgm --json --verbose");
    assert!(ran.err.contains("labelling declined, as it is too wide"), "{}", ran.err);
    assert_eq!(ran.out, folder.cgm("solve m.cgm --json --timeout 1000").out);
    let front = points(&ran.json());
    for budget in [90, 250, 400] {
        // A `var` keeps this from the sweeps, so that another method checks them.
        let limit = format!(
            "var budget: int; constraint budget >= 0 and budget <= {budget} and cost <= budget;"
        );
        folder.write("one.cgm", release_plan() + &limit);
        let best =
            folder.cgm("solve one.cgm --json --minimize 'lex(maximize profit, cost)'").scores();
        let point = front.iter().rfind(|point| point[0] <= budget).unwrap();
        assert_eq!(best, [point[1].to_string(), point[0].to_string()]);
    }

    let part = points(&folder.cgm("solve m.cgm --json --limit 12").json());
    assert!(part.len() == 12 && part.iter().all(|point| front.contains(point)));
    assert_eq!([part.first(), part.last()], [front.first(), front.last()]);
    let area = |points: &[Vec<i64>]| -> i64 {
        points.windows(2).map(|pair| (pair[1][0] - pair[0][0]) * pair[0][1]).sum()
    };
    assert!(10 * area(&part) >= 9 * area(&front));
}

#[test]
#[cfg(feature = "highs")]
fn a_front_of_a_trillion_points_ends_as_a_spread_part() {
    let tasks = (0..40).map(|n| format!("task T{n} {{ a = {0}; b = 7 * {0}; }}\n", 1u64 << n));
    let folder = Folder::model(&format!(
        "attribute a; attribute b; minimize pareto(a, maximize b);\n{}",
        String::from_iter(tasks)
    ));
    let ran = folder.cgm("solve m.cgm --json");
    assert_eq!((ran.code, &ran.json()["complete"]), (0, &json!(false)));
    let part = points(&ran.json());
    assert_eq!([part[0][0], part[part.len() - 1][0]], [0, (1 << 40) - 1]);
    assert!(part.windows(2).all(|pair| pair[1][0] - pair[0][0] < (1 << 40) / 30));
    assert!(folder.cgm("solve m.cgm").out.contains("too large to hold"));

    folder.write("within.cgm", folder.read("m.cgm") + "constraint a <= 700000000000;");
    let part = points(&folder.cgm("solve within.cgm --json").json());
    assert_eq!([part[0][0], part[part.len() - 1][0]], [0, 700_000_000_000]);
    assert_eq!(points(&folder.cgm("solve within.cgm --json --limit 12").json()).len(), 12);
}

#[test]
#[cfg(feature = "highs")]
fn so_does_one_that_is_sparse_towards_its_ends() {
    let mut random = fastrand::Rng::with_seed(1);
    let sizes = Vec::from_iter((0..40).map(|_| random.i64(100_000_000..1_000_000_000)));
    let tasks = sizes.iter().enumerate().map(|(n, size)| format!("task T{n} {{ a = {size}; }}\n"));
    let text =
        format!("attribute a; minimize pareto(a, maximize 2 * a);\n{}", String::from_iter(tasks));
    let ran = Folder::model(&text).cgm("solve m.cgm --json --limit 12");
    let part = points(&ran.json());
    assert_eq!((ran.code, part[0][0], part[11][0]), (0, 0, sizes.iter().sum()));
}

#[test]
fn what_cannot_be_proved_in_time_is_not_called_a_whole_front() {
    let ran = Folder::model(&endless())
        .cgm("solve m.cgm --json --timeout 1 --minimize 'pareto(w0, maximize w1)'");
    assert_eq!((ran.code, &ran.json()["complete"]), (4, &json!(false)));
}

#[test]
fn an_expectation_and_an_explanation_see_a_tie_that_the_front_does_not_show() {
    let folder = Folder::model(
        "attribute cost; attribute value; minimize pareto(cost, maximize value); atmostone(A, B, C);
        task A { cost = 2; value = 5; } task B { cost = 2; value = 5; } task C { cost = 3; value = 5; }
        expect not A;
        expect not B;
        expect not C;",
    );
    assert!(folder.cgm("test m.cgm").out.contains("1 passed, 2 failed"));
    let reasons = ["A", "B", "C"].map(|name| {
        folder.cgm(&format!("explain m.cgm {name} --json")).json()["explanation"]["reason"].take()
    });
    assert_eq!(json!(reasons), json!(["tie", "tie", "cost"]));
}

#[test]
#[cfg(feature = "highs")]
fn a_limit_that_holds_only_sometimes_lets_no_dominated_point_in() {
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let items = Vec::from_iter((0..45).map(|_| [random.i64(-2..8), random.i64(0..7)]));
        let barred = items.iter().map(|item| item[0]).sum::<i64>() / 2;
        let mut text = format!(
            "attribute a; attribute b; constraint a != {barred}; minimize pareto(a, maximize b);\n"
        );
        let mut most_b = BTreeMap::from([(0, 0)]);
        for (item, [a, b]) in items.into_iter().enumerate() {
            text += &format!("task T{item} {{ a = {a}; b = {b}; }}\n");
            for (first, second) in most_b.clone() {
                let most = most_b.entry(first + a).or_default();
                *most = (second + b).max(*most);
            }
        }
        most_b.remove(&barred);
        let mut expected = Vec::from_iter(most_b.into_iter().map(|(a, b)| vec![a, b]));
        expected.dedup_by(|next, kept| next[1] <= kept[1]);
        assert_eq!(
            points(&Folder::model(&text).cgm("solve m.cgm --json").json()),
            expected,
            "seed {seed}"
        );
    }
}

#[test]
#[cfg(feature = "highs")]
fn a_few_points_of_three_objectives_leave_no_wide_gap() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text =
        "attribute a; attribute b; attribute c; minimize pareto(a, maximize b, c);\n".to_owned();
    for task in 0..150 {
        let [a, b, c] = [0; 3].map(|_| random.u32(1..1000));
        text += &format!("task T{task} {{ a = {a}; b = {b}; c = {c}; }}\n");
    }
    let part = points(&Folder::model(&text).cgm("solve m.cgm --json --limit 12").json());
    let range = part[11][0] - part[0][0];
    assert!(part.windows(2).all(|pair| pair[1][0] - pair[0][0] < range / 3), "{part:?}");
}

#[test]
fn a_limit_on_a_stages_own_spending_gives_the_front_that_z3_does() {
    let mut random = fastrand::Rng::with_seed(2);
    let tasks = (0..6).map(|n| {
        format!("task T{n} {{ days = {}; value = {}; }}\n", random.u32(1..6), random.u32(1..9))
    });
    let work =
        format!("attribute days; attribute value; T1 requires T0;\n{}", String::from_iter(tasks));
    let plan = "import \"work.cgm\" as r1; import \"work.cgm\" as r2; stages r1, r2;
        constraint r1.days <= 6 and r2.days - r1.days <= 7;
        minimize pareto(r2.days, maximize r1.value + r2.value);";
    let folder = Folder::with(&[("work.cgm", &work), ("m.cgm", plan)]);
    let [ours, z3] = ["auto", "z3"]
        .map(|engine| points(&folder.cgm(&format!("solve m.cgm --json --engine {engine}")).json()));
    assert!(ours.len() > 5);
    assert_eq!(ours, z3);
}

#[test]
fn ties_under_a_limit_leave_each_point_its_row() {
    let folder = Folder::model(
        "attribute a; attribute b; minimize pareto(a, maximize b); task Free;
        task A { a = 1; b = 1; } task B { a = 2; b = 2; }",
    );
    let costs = |limit: usize| {
        let document = folder.cgm(&format!("solve m.cgm --all --json --limit {limit}")).json();
        (
            Vec::from_iter(points(&document).iter().map(|point| point[0])),
            document["complete"] == true,
        )
    };
    assert_eq!(costs(2), (vec![0, 3], false));
    assert_eq!(costs(5), (vec![0, 0, 1, 2, 3], false));
    assert_eq!(costs(8), (vec![0, 0, 1, 1, 2, 2, 3, 3], true));
}

#[test]
fn a_fronts_page_holds_no_direction_override() {
    let folder = Folder::model(
        "task `A\u{202E}x` \"Title\u{2066}\" { Penalty = 1; Reward = 2; } minimize pareto(Penalty, maximize Reward);",
    );
    assert_eq!(folder.cgm("draw m.cgm -o m.html").code, 0);
    let page = folder.read("m.html");
    assert!(page.contains("Title") && !page.contains(['\u{202E}', '\u{2066}']));
}
