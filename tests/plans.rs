//! How `solve` lists a plan: by stage, by a text attribute, and as CSV.

use crate::support::Folder;

const BACKLOG: &str = "\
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

fn shop() -> Folder {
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
        "solve roadmap.cgm --minimize 'pareto(r1.points, maximize r1.value)' --limit 3",
        "explain roadmap.cgm r1.S-1",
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
