//! Results of models with nested loops and indices, in every output.

use crate::support::Folder;

pub const FREE: &str = "\
Nurse,Rate,Mon,Tue
Ann Lee,30,\"early, late\",early
Bo,20,late,\"early, late\"
Cy,25,early,
";

pub const DAYS: &str = "Day,Next\nMon,Tue\nTue,\n";

pub const ROTA: &str = "\
//! A <rota>
//! Who works when.
attribute cost;
for n in \"free.csv\" {
    for d in \"days.csv\" {
        for shift in [\"Early\", \"Late\"] where has(n[d.Day], shift) {
            task Work[n.Nurse, d.Day, shift] { cost = n.Rate; }
        }
    }
    for d in \"days.csv\" where d.Next != \"\" {
        /// Rest
        known(Work[n.Nurse, d.Day, Late]) conflicts known(Work[n.Nurse, d.Next, Early]);
    }
    let pay[n.Nurse] = sum(Work[n.Nurse, *, *].cost);
    /// Pay
    constraint pay[n.Nurse] <= 40;
}
for d in \"days.csv\" {
    for shift in [\"Early\", \"Late\"] {
        /// Staffed
        constraint count(Work[*, d.Day, shift]) >= 1;
    }
}
minimize cost;
";

pub fn rota() -> Folder {
    Folder::with(&[("m.cgm", ROTA), ("free.csv", FREE), ("days.csv", DAYS)])
}

#[test]
fn a_rota_reads_as_its_sheet_does() {
    insta::assert_snapshot!(rota().transcript(&[
        "solve m.cgm",
        "solve m.cgm --csv",
        "explain m.cgm 'Work[Bo,Tue,Early]'",
        "explain m.cgm 'pay[Bo]'",
        "solve m.cgm --deny 'Work[Bo, Tue, Lat]'",
        "solve m.cgm --deny 'Work[\"Ann Lee\", Tue, Early]'",
        "stress m.cgm --vary cost=10%",
    ]));
}

#[test]
fn tasks_with_two_indices_are_a_grid_only_where_that_is_smaller() {
    let model = |condition| {
        format!(
            "for i in 1..4 {{ for j in 1..30 {{ task T[i, j] {{ Reward = if {condition} then 1 else -1; }} }} }}"
        )
    };
    let dense = Folder::model(&model("j <= i + 2")).cgm("solve m.cgm").out;
    assert!(dense.contains("  T  1  2  3  4  5  6\n  1  ✓  ✓  ✓  ·  ·  ·\n"), "{dense}");
    let sparse = Folder::model(&model("i == 2 and j == 7")).cgm("solve m.cgm").out;
    assert!(sparse.contains("  T[2, 7]  "), "{sparse}");
}

#[test]
fn json_has_names_as_they_are_typed_and_the_values_of_the_loops() {
    let document = rota().cgm("solve m.cgm --json").json();
    assert_eq!(document["realizations"][0]["values"]["pay[\"Ann Lee\"]"], "30");
    let limit = &document["limits"][3];
    assert_eq!(limit["caption"], "Staffed (Mon, Early)");
    assert_eq!(limit["rule"]["loops"], serde_json::json!({ "d": "Mon", "shift": "Early" }));
}

#[test]
fn a_saved_plan_with_indices_is_read_back() {
    let folder = rota();
    folder.write("old.json", folder.cgm("solve m.cgm --json").out);
    let ran = folder.cgm("solve m.cgm --since old.json --minimize numChanged --json");
    assert_eq!((ran.scores(), &*ran.err), (vec!["0".into()], ""));
}

#[test]
fn the_report_has_the_title_the_introduction_and_the_grids() {
    let folder = rota();
    assert_eq!(folder.cgm("draw m.cgm -o m.html").code, 0);
    let page = folder.read("m.html");
    for part in
        ["<h1>A &lt;rota&gt;</h1>", "<p>Who works when.</p>", "To do: Work", "Values of pay"]
    {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn a_diff_names_the_cell_of_a_matrix_and_the_line_of_an_inner_loop() {
    let folder = rota();
    folder.write("new/days.csv", DAYS);
    folder.write("new/free.csv", FREE.replace("Cy,25,early,", "Cy,25,early,early"));
    folder.write("new/m.cgm", ROTA.replace(">= 1;", "== 1;"));
    insta::assert_snapshot!(folder.transcript(&["diff m.cgm new/m.cgm"]));
}

#[test]
fn a_model_of_quantities_alone_is_no_empty_model() {
    let model =
        "for i in 1..2 { var x[i]: int; constraint x[i] >= 0 and x[i] <= i; } maximize sum(x[*]);";
    let ran = Folder::model(model).cgm("solve m.cgm");
    assert_eq!(ran.err, "");
    assert!(
        ran.out.contains("Values of x\n  1  1\n  2  2\n") && !ran.out.contains("task"),
        "{}",
        ran.out
    );
}

#[test]
fn the_ranges_of_a_matrix_do_not_crowd_out_its_titled_limits() {
    let model = "for i in 1..30 { var x[i]: int; constraint x[i] >= 0; }\n\
                 /// Stock\nconstraint sum(x[*]) <= 9; maximize sum(x[*]);";
    let folder = Folder::model(model);
    folder.cgm("draw m.cgm -o m.svg");
    for out in
        [folder.cgm("solve m.cgm").out, folder.cgm("compare m.cgm").out, folder.read("m.svg")]
    {
        assert!(out.contains("Stock") && !out.contains("x[i]"), "{out}");
    }
}

#[test]
fn a_rule_points_to_the_cell_that_its_round_is_there_for() {
    let folder = rota();
    let closed = "for n in \"free.csv\" { for d in \"days.csv\" where n[d.Day] == \"\" {\n\
                  task Call[n.Nurse, d.Day] { Reward = 1; } deny Call[n.Nurse, d.Day]; } }";
    folder.write("m.cgm", closed);
    let out = folder.cgm("explain m.cgm 'Call[Cy, Tue]'").out;
    assert!(out.contains("(m.cgm:2, for free.csv:4)"), "{out}");
}

#[test]
fn import_writes_nested_loops_for_a_matrix() {
    let folder = Folder::with(&[
        ("prices.csv", "Need,Quantity,Acme,Birch,Cedar\nMail,9,5,,7\nChat,8,4,3,\n"),
        ("stock.csv", "From,Leeds,York,Hull,Pallets\nNorth,£5,£9,£7,8\nSouth,£4,£3,£6,9\n"),
        ("marks.csv", "Job,Ann,Bo,Cy\nDesign,x,,x\nBuild,,x,\n"),
    ]);
    for (table, columns, optimum) in [
        ("prices", "[\"Acme\", \"Birch\", \"Cedar\"]", "8"),
        ("stock", "[\"Leeds\", \"York\", \"Hull\"]", "8"),
        ("marks", "[\"Ann\", \"Bo\", \"Cy\"]", "2"),
    ] {
        folder.cgm(&format!("import {table}.csv -o {table}.cgm"));
        assert!(folder.read(&format!("{table}.cgm")).contains(columns), "{table}");
        assert_eq!(folder.cgm(&format!("check {table}.cgm --deny-warnings")).code, 0);
        assert_eq!(folder.cgm(&format!("solve {table}.cgm --json")).scores(), [optimum]);
    }
}
