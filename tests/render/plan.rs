//! How `solve` lists a plan: by stage, by a text attribute, and as CSV.

use serde_json::json;

use crate::support::{Folder, endless};

/// With a line break in a title, a team in two spellings, and a row without one.
pub const BACKLOG: &str = "\
Key,Summary,Points,Value,Team,Needs
S-1,Sign-up,3,40,Web,S-4
S-2,\"Checkout,
one page\",5,90,web,S-1
S-3,Dark mode,8,4,Web,
S-4,Identity service,4,10,Platform,
S-5,Café menu,2,12,,
";

const PRODUCT: &str = r#"
attribute points;
attribute value;
attribute team: text;
for item in "backlog.csv" {
    task item.Key item.Summary {
        points = item.Points;
        value = item.Value;
        team = item.Team;
        requires item.Needs;
    }
}
mandatory requirement Sell "Take money" { points = 1; team = "Legal"; }
refines Sell { `S-2`, Open; }
assumption Open;
requirement Small { value = 1; requires not `S-2`; }
"#;

const ROADMAP: &str = r#"
import "product.cgm" as r1;
import "product.cgm" as r2;
stages r1, r2;
attribute points;
task Hire { points = 20; }
assert Hire;
deny r1.Open;
constraint r1.points <= 7;
constraint r2.points - r1.points <= 8;
maximize r1.value + r2.value;
"#;

/// A backlog, a plan of two releases for it, and stages in other arrangements.
pub fn shop() -> Folder {
    Folder::with(&[
        ("backlog.csv", BACKLOG),
        ("product.cgm", PRODUCT),
        ("roadmap.cgm", ROADMAP),
        ("copy.cgm", "import \"roadmap.cgm\" as eu; maximize eu.r1.value + eu.r2.value;"),
        ("one.cgm", "attribute cost; task A { cost = 1; } task B { cost = 2 otherwise 5; }"),
        ("two.cgm", "import \"one.cgm\" as x; import \"one.cgm\" as y; stages x, y; task Own {}"),
        (
            "nested.cgm",
            "import \"two.cgm\" as a; import \"two.cgm\" as b; stages a, b;
             assert a.y.A, b.x.B, b.Own; deny b.x.A, a.y.B, a.Own;",
        ),
        (
            "twice.cgm",
            "import \"one.cgm\" as p1; import \"one.cgm\" as p2; stages p1, p2;
             import \"one.cgm\" as q1; import \"one.cgm\" as q2; stages q1, q2;
             assert p1.A, q2.A; deny q1.A;",
        ),
    ])
}

#[test]
fn a_plan_is_listed_by_stage_and_by_group() {
    insta::assert_snapshot!(shop().transcript(&[
        "solve product.cgm --maximize value",
        "solve product.cgm --maximize value --by team",
        "solve roadmap.cgm",
        "solve roadmap.cgm --by team",
        "solve roadmap.cgm --minimize 'pareto(r2.points, maximize r2.value)' --limit 3",
        "explain roadmap.cgm r2.S-5",
        "solve copy.cgm",
        "solve nested.cgm",
        "solve twice.cgm",
    ]));
}

#[test]
fn only_a_text_attribute_groups() {
    insta::assert_snapshot!(shop().transcript(&[
        "solve roadmap.cgm --by taem",
        "solve roadmap.cgm --by points",
        "solve one.cgm --by team",
    ]));
}

#[test]
fn csv_has_a_row_for_each_element() {
    insta::assert_snapshot!(shop().transcript(&[
        "solve product.cgm --csv",
        "solve roadmap.cgm --csv",
        "solve roadmap.cgm --csv --minimize 'pareto(points, maximize r2.value)'",
        "solve one.cgm --csv --all --any --limit 3",
        "solve twice.cgm --csv",
    ]));
}

#[test]
fn csv_keeps_texts_and_numbers_apart_and_is_read_back() {
    let folder = Folder::model(
        "attribute name; attribute `=x`: text; attribute cost; var hours: int;
         task `-A` \"=1+1\" { name = -2; `=x` = \"@é\"; cost = 1/3; }
         task B { name = 1; cost = 2 * hours; }
         task C { cost = 3 * hours; }
         constraint hours == 4; assert `-A`, B; deny C;",
    );
    let written = folder.cgm("solve m.cgm --csv").out;
    let lines = [
        "\u{FEFF}name,title,role,name (attribute),'=x,cost,satisfied",
        "'-A,'=1+1,task,-2,'@é,0.333333333333333,yes",
        "B,,task,1,,8,yes",
        "C,,task,,,varies,no",
    ];
    assert_eq!(Vec::from_iter(written.lines()), lines);
    folder.write("plan.csv", written);
    folder.write(
        "back.cgm",
        "attribute cost; maximize cost;
         for row in \"plan.csv\" where row.satisfied == \"yes\" { task row.name { cost = row.cost; } }",
    );
    assert_eq!(folder.cgm("solve back.cgm --json").scores(), ["8.333333333333333"]);
}

#[test]
fn csv_is_printed_only_for_a_plan() {
    let folder = shop();
    folder.write("open.cgm", "task A { Penalty = 1; } var x: real; minimize x;");
    folder.write("endless.cgm", endless());
    for (line, code, remark) in [
        ("product.cgm --deny S-4", 3, "Smallest repairs"),
        ("open.cgm", 5, "x is unbounded"),
        ("endless.cgm --timeout 0.2", 4, "stopped before"),
        ("product.cgm --tree", 2, "cannot be used with"),
        ("product.cgm --format github", 2, "cannot be used with"),
    ] {
        let ran = folder.cgm(&format!("solve --csv {line}"));
        assert!(ran.code == code && ran.out.is_empty() && ran.err.contains(remark), "{ran:?}");
    }
    assert_eq!(folder.cgm("solve product.cgm --csv --json").json()["status"], "invalid");
}

#[test]
fn full_adds_the_elements_to_json() {
    let folder = shop();
    assert_eq!(folder.cgm("solve product.cgm --json").json().get("elements"), None);
    let first = json!({
        "name": "S-1", "title": "Sign-up", "role": "task", "doc": null, "refinements": [],
        "attributes": { "points": "3", "value": "40", "team": "Web" },
    });
    for command in ["solve", "check", "check --no-solve", "test", "analyze", "diff one.cgm"] {
        let document = folder.cgm(&format!("{command} product.cgm --json --full")).json();
        assert_eq!(document["elements"][0], first, "{command}");
    }
    let worst = folder.cgm("check product.cgm one.cgm --json --full --minimize value").json();
    assert_eq!(worst.get("elements"), None);
}

#[test]
fn the_report_counts_a_task_once_and_names_its_stage() {
    let folder = shop();
    folder.cgm("draw roadmap.cgm -o out.html");
    let page = folder.read("out.html");
    let tables = page.split("id=\"tables").nth(1).unwrap().split("</section>").next().unwrap();
    assert_eq!(tables.matches("Sign-up").count(), 1);
    for text in ["Do 5 of 6 tasks", ">from r2<", ">only in r1<", ">Platform</td>", ">team: Web<"] {
        assert!(page.contains(text), "{text}");
    }
}

#[test]
fn the_report_has_each_scenarios_constants() {
    let folder = Folder::model(
        "attribute cost; let rate = 2; task A { cost = rate; } assert A; minimize cost;
         scenario Dear { set rate = 7; }",
    );
    folder.cgm("draw m.cgm -o out.html");
    let page = folder.read("out.html");
    for text in ["\"figure0\">2<", "\"figure0\">7<", "<td>varies</td>", ">cost\u{A0}7 "] {
        assert!(page.contains(text), "{text}");
    }
}
