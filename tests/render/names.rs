//! Names that need backticks in a model: people neither type nor see them elsewhere.

use crate::support::Folder;

const CONTROLS: &str = "attribute `cost.eur`;
mandatory requirement `SOC2 A1.2`;
refines `SOC2 A1.2` { `way.1`: `Backup 2.0`; Tape; }
task `Backup 2.0` { `cost.eur` = 3; Reward = 2; }
task Tape { `cost.eur` = 1; }
minimize `cost.eur`;
expect `cost.eur` == 1;
";

#[test]
fn a_dotted_name_is_found_unless_a_copy_has_it_too() {
    let folder = Folder::with(&[
        ("m.cgm", CONTROLS),
        ("part.cgm", "task B { Penalty = 1; }"),
        ("both.cgm", "import \"part.cgm\" as a; task `a.B` { Penalty = 2; } assert `a.B`;"),
    ]);
    for name in ["SOC2 A1.2", "`SOC2 A1.2`"] {
        let ran = folder.cgm(&format!("explain m.cgm '{name}'"));
        assert!(ran.code == 0 && ran.out.contains("SOC2 A1.2"), "{ran:?}");
    }
    assert_eq!(folder.cgm("solve m.cgm --assert 'Backup 2.0' --json").scores(), ["3"]);
    // Without backticks it is the copy's, as it is in a model.
    assert_eq!(folder.cgm("solve both.cgm --assert a.B --json").scores()[0], "3");
}

#[test]
fn pictures_and_reports_have_no_backticks() {
    let folder = Folder::with(&[("m.cgm", CONTROLS), ("new.cgm", &CONTROLS.replace('3', "0"))]);
    for line in [
        "diff m.cgm new.cgm",
        "test m.cgm",
        "solve m.cgm",
        "solve m.cgm --tree",
        "solve m.cgm --any --all",
        "solve m.cgm --minimize 'pareto(`cost.eur`, maximize Reward)'",
        "explain m.cgm Tape",
        "analyze m.cgm",
    ] {
        let ran = folder.cgm(line);
        assert!(ran.code == 0 && !ran.out.contains('`'), "{line}: {}", ran.out);
    }
    for picture in ["m.svg", "m.dot", "m.html"] {
        assert_eq!(folder.cgm(&format!("draw m.cgm -o {picture}")).code, 0);
        let drawn = folder.read(picture);
        // Scripts have backticks of their own, and `data-name` is for programs.
        let markup = drawn.split("<script").next().unwrap();
        let mut pieces = markup.split("data-name=\"");
        let start = pieces.next().unwrap().to_owned();
        let seen = pieces.fold(start, |seen, piece| seen + piece.split_once('"').unwrap().1);
        assert!(seen.contains("SOC2 A1.2") && !seen.contains('`'), "{picture}: {seen}");
    }
    let satisfied = &folder.cgm("solve m.cgm --json").json()["realizations"][0]["satisfied"];
    assert_eq!(satisfied[0], "`SOC2 A1.2`");
}

#[test]
fn column_heads_show_the_direction() {
    for mode in ["pareto", "each"] {
        let line = format!("solve m.cgm --minimize '{mode}(`cost.eur`, maximize Reward)'");
        let ran = Folder::model(CONTROLS).cgm(&line);
        assert!(ran.out.contains("cost.eur (min)  Reward (max)"), "{}", ran.out);
    }
}
