//! A front as people and programs get it.

use cgm::answer::Solved;
use cgm::driver::Driver;
use cgm::engine::{Budget, Engine, Solver};
use cgm::model::Request;
use cgm::reason::{Outcome, Status, Which};
use cgm::render::json::Names;
use cgm::render::sheet::Sheet;
use cgm::render::{Layout, Render, terminal};
use serde_json::{Value, json};

use crate::support::{Folder, checked, strings};

/// Its front has a knee, and two of its tasks share a title.
const SHOP: &str = r#"attribute cost; attribute value; attribute risk; attribute team: text;
    task Legal "Keep to the law"; assert Legal;
    requirement Search "Search, with filters" { value = 60; }
    refines Search { Index; Vendor; }
    task Index "Build an index" { cost = 3; risk = 2; team = "Core"; }
    task Vendor "Rent a search service" { cost = 7; team = "Core"; }
    task Reviews "Reviews" { cost = 1; value = 9; team = "Web"; }
    task Gifts "Gift cards" { cost = 2; value = 10; risk = 1; team = "Web"; }
    task Chat "Support" { cost = 4; value = 12; team = "Web"; }
    task Phone "Support" { cost = 16; value = 8.5; team = "Web"; }
    task Fax { cost = 5; }
    minimize pareto(cost, maximize value);"#;

/// Each of so many tasks trades one for the other at the same rate.
fn straight(tasks: u32, unit: &str) -> String {
    let task = |n: u32| format!("task T{n} {{ a = {0} * {unit}; b = {0} / 3; }}\n", 1 << n);
    let tasks = String::from_iter((0..tasks).map(task));
    format!("attribute a; attribute b; minimize pareto(a, maximize b);\n{tasks}")
}

/// Solves the shop, changes the outcome as a lack of time or room would, and reports it.
fn reported<T>(change: fn(&mut Outcome), report: impl Fn(&Solved) -> T) -> T {
    let checked = checked(SHOP);

    let solver = Solver::new(Engine::Auto, Budget::new(None));
    let driver = Driver::new(&checked, &Request::default(), solver).unwrap();
    let mut solved = driver.solve(Which::default()).unwrap();
    change(&mut solved.outcome);
    report(&solved)
}

fn stop(outcome: &mut Outcome) {
    outcome.realizations.truncate(6);
    outcome.status = Status::Realizable;
    outcome.stopped = true;
    outcome.unproved = vec![1, 5];
}

fn text(solved: &Solved) -> String {
    let written = terminal::write(solved.blocks(Layout::SCREEN).line(solved.gist()));
    anstream::adapter::strip_str(&written).to_string()
}

/// The data of the first scenario's plans in a report.
fn choices(folder: &Folder, options: &str) -> Value {
    assert_eq!(folder.cgm(&format!("draw m.cgm -o m.html {options}")).code, 0);
    let page = folder.read("m.html");
    let data = page.split("type=\"application/json\">").nth(1).unwrap();
    serde_json::from_str::<Value>(data.split("</script>").next().unwrap()).unwrap()["scenarios"][0]
        ["choices"]
        .take()
}

#[test]
fn a_front_reads_as_it_should() {
    let folder = Folder::with(&[
        ("m.cgm", SHOP),
        ("new.cgm", &SHOP.replace("8.5", "9")),
        ("long.cgm", &straight(2, "1234567e400")),
    ]);
    insta::assert_snapshot!(folder.transcript(&[
        "solve m.cgm",
        "solve m.cgm --minimize 'pareto(cost, maximize value, risk)'",
        "solve m.cgm --minimize 'pareto(cost, maximize value, risk, numSatTasks)' --deny Phone --deny Gifts --deny Chat",
        "solve m.cgm --minimize 'pareto(cost, risk)'",
        "solve m.cgm --minimize 'pareto(cost, risk)' --assert Search --by team",
        "solve long.cgm --deny T1 --tree",
        "solve long.cgm",
        "diff m.cgm new.cgm",
    ]));
}

#[test]
fn a_part_of_a_front_says_why_it_is_one() {
    insta::assert_snapshot!(reported(stop, text));
    let overflow = |outcome: &mut Outcome| {
        outcome.limited = true;
        outcome.is_too_large = true;
    };
    let large = reported(overflow, text);
    for words in
        ["too large to hold", "knee among these points", "In each of these", "larger front"]
    {
        assert!(large.contains(words) && !large.contains("--limit"), "{words}: {large}");
    }
}

#[test]
fn only_a_point_that_is_not_proved_is_marked() {
    let marks = reported(stop, |outcome| {
        let names = Names::new(&outcome.setting);
        let mut sheet = Sheet::new(&outcome.setting);
        let mut marks = Vec::new();
        for (position, point) in outcome.plans().enumerate() {
            sheet.add(position.to_string(), point, outcome.is_proved(position));
            marks.push(json!(names.of(point, outcome.is_proved(position)))["proved"].take());
        }
        assert_eq!(json!(names.of(outcome.plan(3), true)), json!(outcome.plan(3).document()));
        let mut table = String::new();
        cgm::render::csv::write(&sheet, |row| table += str::from_utf8(row).unwrap());
        assert!(table.contains(",proof,,,,,yes,no,yes,yes,yes,no\n"), "{table}");
        marks
    });
    assert_eq!(json!(marks), json!([null, false, null, null, null, false]));
}

#[test]
fn a_straight_front_has_no_knee_and_every_point_can_be_had() {
    let folder = Folder::model(&straight(5, "1"));
    let rows = |options: &str| {
        let out = folder.cgm(&format!("solve m.cgm {options}")).out;
        assert!(!out.contains('◆'), "{out}");
        out.lines().filter(|line| line.contains("(+")).count() + 1
    };
    assert_eq!([rows(""), rows("--limit 20"), rows("--full")], [10, 20, 32]);
    let json = folder.cgm("solve m.cgm --json").json();
    assert_eq!(strings(&json["realizations"][31]["objectives"]), ["31", "31/3"]);
    assert_eq!(json["complete"], true);
    assert!(folder.cgm("solve m.cgm --csv").out.contains(",realization 32\n"));
}

#[test]
fn a_step_tells_what_moves_to_another_stage() {
    let folder = Folder::with(&[
        ("work.cgm", "attribute days; task Login \"Signing in\" { days = 3; }"),
        (
            "m.cgm",
            "import \"work.cgm\" as r1; import \"work.cgm\" as r2; stages r1, r2;
            assert r2.Login;
            minimize pareto(r1.days, maximize count(r1.Login));",
        ),
    ]);
    let ran = folder.cgm("solve m.cgm");
    assert!(ran.out.contains("~ Signing in@r2→r1"), "{ran:?}");
    assert!(ran.out.contains("In each of the 2 plans\n  Signing in\n"), "{ran:?}");
    let plans = &choices(&folder, "")["plans"];
    assert_eq!([&plans[0]["texts"]["when1"], &plans[1]["texts"]["when1"]], ["from r2", "from r1"]);
}

#[test]
fn a_report_has_every_point_by_how_it_differs() {
    let choices = choices(&Folder::model(&straight(5, "1")), "");
    let mut states = 0;
    for (position, plan) in choices["plans"].as_array().unwrap().iter().enumerate() {
        for node in plan["flips"].as_array().unwrap() {
            states ^= 1 << node.as_u64().unwrap();
        }
        assert_eq!(states, position);
    }
    assert_eq!(states, 31);
    assert_eq!(choices["columns"].as_array().unwrap().len(), 10);
}

#[test]
fn a_report_thins_a_front_that_would_make_it_large() {
    let followers = (0..300).map(|n| format!("task U{n}; constraint U{n} iff T0;\n"));
    let model = straight(11, "1") + &String::from_iter(followers);
    let choices = choices(&Folder::model(&model), "");
    let plans = choices["plans"].as_array().unwrap();
    assert_eq!(choices["count"], 2048);
    assert!(plans.len() < 1100 && choices["about"].to_string().contains("this page has only"));
    let last = choices["columns"][9].as_u64().unwrap() as usize;
    assert_eq!(plans[last]["number"], 2048);
}
