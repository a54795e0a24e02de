//! What the report says. The page and the Markdown have the same blocks, and most tests read the Markdown.
//! The tests in `editors/vscode/test` use the page in a browser.

use crate::support::{Folder, MEETING, endless, hard_portfolio, strings};

const SHOP: &str = "attribute cost; attribute early; attribute value; let budget = 1_500;
    task A { early = 0; cost = 0; value = 9; } task B { early = 3; cost = 1_200; value = 1; }
    constraint cost <= budget; maximize value;
    scenario Pinned { deny A; assert B; }
    scenario Cheap { set budget = 1_000; assert B; }
    scenario Cheaper { set budget = 5; assert B; }";

/// The Markdown, without its backslashes.
fn report_in(folder: &Folder, options: &str) -> String {
    folder.cgm(&format!("draw m.cgm -o m.md {options}"));
    folder.read("m.md").replace('\\', "")
}

fn report(model: &str, options: &str) -> String {
    report_in(&Folder::model(model), options)
}

/// The cells of the table under a heading, without its head.
fn rows(report: &str, heading: &str) -> Vec<Vec<String>> {
    let (_, part) = report.split_once(heading).unwrap_or_else(|| panic!("no {heading}: {report}"));
    let lines = part.lines().skip_while(|line| !line.starts_with('|'));
    let cells = |line: &str| line.trim_matches('|').split('|').map(|it| it.trim().into()).collect();
    lines.take_while(|line| line.starts_with('|')).skip(2).map(cells).collect()
}

#[track_caller]
fn assert_has(report: &str, words: &str) {
    assert!(report.contains(words), "no “{words}” in {report}");
}

#[test]
fn a_report_starts_with_the_decision_and_has_no_part_that_the_model_lacks() {
    let model = "//! Lunch\n//! What we buy.\nattribute joy \"Joy in smiles\"; task A \"Apples\" { joy = 3; } maximize joy;";
    insta::assert_snapshot!(report(model, "").split("## Provenance").next().unwrap());
}

#[test]
fn a_report_names_what_the_command_line_changed() {
    let plain = report(SHOP, "");
    assert!(plain.contains("As modelled") && !plain.contains("With deny"), "{plain}");
    let changed = report(SHOP, "--set budget=7 --deny A --minimize cost --gap 1% --timeout 60");
    assert_has(&changed, "With deny A, minimize cost, set budget = 7");
    assert_has(
        &changed,
        "| Options | deny A; minimize cost; set budget = 7; --gap 1%; --timeout 60 |",
    );
    assert!(!changed.contains("As modelled"), "{changed}");
}

#[test]
fn a_pinned_plan_is_the_best_only_in_its_scenario() {
    assert_has(&report(SHOP, ""), "The best plan; no other");
    assert_has(&report(SHOP, "--scenario Pinned"), "The best plan in this scenario; no other");
}

#[test]
fn a_clash_has_the_values_of_its_constants_its_repairs_and_a_bound_that_is_enough() {
    for (scenario, budget) in [("Cheap", "1,000"), ("Cheaper", "5")] {
        let report = report(SHOP, &format!("--scenario {scenario}"));
        assert_has(&report, &format!("cost <= budget, where budget = {budget}\n"));
        assert_has(&report, "Drop “B is asserted”. Then: value 9.");
        assert_has(&report, &format!("cost <= budget: {budget} → 1,200"));
    }
}

/// A model whose names are its captions, and whose objective has one item.
fn assert_reasons_are_those_of_explain(model: &str, item: &str) {
    let folder = Folder::model(model);
    let rows = rows(&report_in(&folder, ""), "Why the rest is out");
    assert!(rows.len() >= 4, "{rows:?}");
    for row in rows.iter().filter(|row| !row[0].contains("a way to")) {
        let why = row[1].split(" · It gets in").next().unwrap();
        let name = row[0].rsplit(" · ").next().unwrap();
        let explanation =
            &folder.cgm(&format!("explain m.cgm {name} --json")).json()["explanation"];
        let text = folder.cgm(&format!("explain m.cgm {name}")).out;
        match explanation["reason"].as_str().unwrap() {
            "forced" => {
                let rules = explanation["rules"].as_array().unwrap().len();
                assert_eq!(why.strip_prefix("Ruled out by: ").unwrap().split("; ").count(), rules);
            }
            "tie" => assert!(why.starts_with("A tie"), "{row:?}"),
            _ => {
                let price = why.strip_prefix("With it, ").unwrap();
                let price = price.replace("rises by ", "+").replace("falls by ", "-");
                assert_has(&text, &format!("at best: {price}\n"));
                assert!(price.starts_with(item), "{row:?}");
            }
        }
        let changes = strings(&explanation["changes"]);
        for (lead, sign) in [("Dropped: ", '-'), ("Added: ", '+')] {
            let listed = row[2].split(" · ").find_map(|part| part.strip_prefix(lead));
            let mut listed = Vec::from_iter(listed.into_iter().flat_map(|it| it.split("; ")));
            let is_leaf = |name: &&str| !model.contains(&format!("goal {name};"));
            let mut told = Vec::from_iter(
                changes.iter().filter_map(|it| it.strip_prefix(sign)).filter(is_leaf),
            );
            listed.sort_unstable();
            told.sort_unstable();
            assert_eq!(listed, told, "{row:?}");
        }
    }
}

#[test]
fn the_reasons_of_a_narrow_model_are_those_of_explain() {
    let model = "attribute cost; minimize cost; mandatory requirement R; goal G; requirement Wish;
        refines R { A; G; B, C; } refines G { D; E; } refines Wish { F; } F conflicts R;
        task A { cost = 5; } task B { cost = 2; } task C { cost = 4; } task D { cost = 7; } task E { cost = 5; } task F;";
    assert_reasons_are_those_of_explain(model, "cost");
}

#[test]
fn the_reasons_under_a_long_budget_are_those_of_explain() {
    let mut rng = fastrand::Rng::with_seed(3);
    let task = |at| {
        format!("task T{at} {{ cost = {}; value = {}; }}", rng.u32(100..999), rng.u32(1000..99_999))
    };
    let tasks = String::from_iter((0..30).map(task));
    let model = format!(
        "attribute cost; attribute value; maximize value; constraint cost <= 11000; deny T0; {tasks}"
    );
    assert_reasons_are_those_of_explain(&model, "value");
}

#[test]
fn a_reason_without_a_proof_says_so() {
    let report = report(&hard_portfolio(), "--gap 30%");
    let rows = rows(&report, "Why the rest is out");
    let is_marked = |why: &str| why.ends_with("the best so far") || why == "Not worked out";
    assert!(rows.len() > 50 && rows.iter().all(|row| is_marked(&row[1])), "{rows:?}");
    assert!(!report.contains("What more room would buy"));
}

#[test]
fn a_requirement_is_traced_to_its_tasks_assumptions_and_texts() {
    let model = r#"attribute ticket: text "Ticket";
        /// From the inquiry.
        mandatory requirement Respond "Respond in time" { ticket = "AMB-1"; }
        goal Found "The caller is found"; task Gps "Use GPS" { requires Maps; } task Ask { Penalty = 9; }
        assumption Phones "Callers have phones"; assumption Maps "Maps are current";
        refines Respond { Found; } refines Found { Gps, Phones; Ask, Maps; }"#;
    let cells = [
        "Respond in time · Respond · From the inquiry.",
        "✓ yes · mandatory",
        "The caller is found: Use GPS",
        "Maps are current; Callers have phones",
        "AMB-1",
    ];
    assert_eq!(rows(&report(model, ""), "How the requirements are met"), [cells]);
}

#[test]
fn more_room_buys_what_a_solve_with_that_bound_gives() {
    let model = "attribute cost; attribute value; maximize value; let budget = 100;\n/// Budget
        constraint cost <= budget;
        task A { cost = 70; value = 9; } task B { cost = 44; value = 5; } task C { cost = 25; value = 1; }";
    let folder = Folder::model(model);
    let bought = ["Budget: 100 → 114", "value rises by 4", "Dropped: C · Added: B"];
    assert_eq!(rows(&report_in(&folder, ""), "What more room would buy"), [bought]);
    assert_has(&report_in(&folder, ""), "It gets in with any of: Budget: 100 → 114 |");
    assert_eq!(folder.cgm("solve m.cgm --set budget=114 --json").scores(), ["14"]);

    let swept =
        rows(&report_in(&folder, "--over budget=95,100,140"), "What another value of budget");
    let same = ["95, 100", "value 10", "The same tasks and requirements"];
    assert_eq!(swept, [same, ["140", "value 15", "Added: B"]]);
    assert_eq!(folder.cgm("draw m.cgm -o m.svg --over budget=1,2").code, 2);
}

#[test]
fn the_changes_since_an_earlier_plan_are_part_of_the_decision() {
    let folder = Folder::model(MEETING);
    folder.write("earlier.json", folder.cgm("solve m.cgm --json").out);
    assert_has(&report_in(&folder, "--since earlier.json"), "Nothing has changed.");
    let report = report_in(&folder, "--since earlier.json --deny LowCost");
    assert!(report.split("## The plan").next().unwrap().contains("Dropped: "), "{report}");
    assert_has(&report, "--since earlier.json");
}

#[test]
#[cfg(unix)]
fn the_provenance_has_the_commit_and_the_files_that_differ_from_it() {
    let model = "for r in \"t.csv\" { task r.Name; } for r in \"new.csv\" { task r.Name; }";
    let folder =
        Folder::with(&[("m.cgm", model), ("t.csv", "Name\nA\n"), ("new.csv", "Name\nB\n")]);
    assert_has(&report_in(&folder, ""), "| Git commit | None was found. |");
    let commit =
        "git add m.cgm t.csv && git -c user.name=a -c user.email=a@example.org commit -qm a";
    let id = folder.shell(&format!("git init -q && {commit} && git rev-parse HEAD")).out;
    folder.write("m.cgm", model.replace('\n', "\r\n"));
    folder.write("t.csv", "Name\nC\n");
    let rows = rows(&report_in(&folder, ""), "## Provenance");
    assert_eq!(
        rows[0][1],
        "m.cgm · t.csv (changed since the commit) · new.csv (not in the commit)"
    );
    assert_eq!(rows[1][1], format!("{} · The files differ from this commit.", id.trim()));
}

#[test]
fn a_constant_of_a_copy_has_that_copys_value() {
    let folder = Folder::with(&[
        ("m.cgm", "import \"p.cgm\" as a; import \"p.cgm\" as b; set b.most = 1;"),
        ("p.cgm", "let most = 5; task T { Penalty = 2; } assert T; constraint Penalty <= most;"),
    ]);
    let ran = folder.cgm("solve m.cgm --json");
    assert!(ran.err.contains(", where b.most = 1\n"), "{}", ran.err);
    assert_eq!(ran.json()["conflict"][1]["constants"], serde_json::json!({ "b.most": "1" }));
}

#[test]
fn columns_are_in_the_order_of_declaration() {
    let folder = Folder::model(SHOP);
    let out = folder.cgm("solve m.cgm").out;
    assert!(out.contains("cost  early  value\n"), "{out}");
    folder.cgm("draw m.cgm -o m.html");
    assert!(
        folder
            .read("m.html")
            .contains(">cost</th><th class=\"number\">early</th><th class=\"number\">value<")
    );
}

#[test]
fn a_limit_has_one_figure_for_its_bound() {
    let model = "attribute work; task A { work = 30; } maximize work;
for t in \"t.csv\" {\n/// Web\nconstraint work <= 0.8 * t.Cap; }";
    let out = Folder::with(&[("m.cgm", model), ("t.csv", "Cap\n40\n")]).cgm("solve m.cgm").out;
    assert!(out.contains("  Web (Cap 40)  30 of 32\n"), "{out}");
}

#[test]
fn a_hard_scenario_starves_no_other_and_is_named() {
    let rules = endless().replace("constraint ", "constraint not Hard or ");
    let scenarios =
        "scenario A { assert Hard; } scenario B { assert Hard; } scenario Easy { deny Hard; }";
    let folder = Folder::model(&format!("task Hard; {rules} deny Hard; {scenarios}"));
    let ran = folder.cgm("draw m.cgm -o m.html --timeout 4");
    assert_eq!(ran.code, 4, "{ran:?}");
    assert!(ran.out.contains("  A: unknown") && !ran.out.contains("Easy"), "{}", ran.out);
}

#[test]
fn a_report_says_that_a_limit_does_not_bind_and_solves_what_is_easy_in_no_time() {
    let folder = Folder::model(SHOP.split("scenario").next().unwrap());
    assert_eq!(folder.cgm("draw m.cgm -o m.html").code, 0);
    assert!(folder.read("m.html").contains("does not bind"));
    let folder = Folder::model("task A { Reward = 1; }");
    assert_eq!(folder.cgm("draw m.cgm -o m.html --timeout 0").code, 0);
}

#[test]
fn a_repair_that_is_hard_to_solve_holds_up_no_picture_and_no_comparison() {
    let sums = "maximize w0 + w1 + w2 + w3 + w4 + w5; task X; task Y; X conflicts Y; assert X, Y;";
    let folder = Folder::model(&(endless().replace("==", "<=") + sums));
    assert_eq!(folder.cgm("draw m.cgm -o m.svg").code, 3);
    let compared = folder.cgm("compare m.cgm --json").json();
    assert_eq!(compared["columns"][0]["repairs"].as_array().unwrap().len(), 3);
}

#[test]
fn the_provenance_is_of_the_text_that_was_solved() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/first.cgm");
    let drawn =
        cgm::Model::from_text(path, "task A;").draw(cgm::PictureFormat::Html, &Default::default());
    assert!(!drawn.picture.unwrap().contains("The files are as in this commit"));
}

#[test]
fn an_objective_without_a_title_is_explained() {
    let tasks = "attribute cost; task A { cost = 1; Reward = 3; }";
    let named = format!("{tasks}\n/// Twice the cost\nlet bill = 2 * cost; minimize bill;");
    assert_has(&report(&named, ""), "| bill · Twice the cost · less is better | 0 |");
    assert_has(
        &report(&format!("{tasks} minimize cost + Weight;"), ""),
        "Weight is penalty less reward",
    );
}
