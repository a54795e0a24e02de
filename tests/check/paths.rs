//! A model finds its files on every system, or is told why it would not.

use crate::support::{Folder, root};

/// A folder whose `m.cgm` reads a model and a table at these paths, as they are written.
fn project(import: &str, table: &str) -> Folder {
    let model = format!(
        "import \"{import}\";\nfor row in \"{table}\" {{ task row.Key {{ Penalty = row.Cost; }} }}\n"
    );
    Folder::with(&[
        ("m.cgm", &model),
        ("lib/parts.cgm", "task Build { Penalty = 1; }\n"),
        ("data/new.csv", "Key,Cost\nBuy,2\n"),
    ])
}

/// Each diagnostic's code, and the text that its fix would write.
fn findings(folder: &Folder) -> Vec<String> {
    let document = folder.cgm("check m.cgm --json").json();
    let shown = |found: &serde_json::Value| {
        let fix = found["fixes"][0]["edits"][0]["text"].as_str().unwrap_or("no fix");
        format!("{} {fix}", found["code"].as_str().unwrap())
    };
    document["diagnostics"].as_array().unwrap().iter().map(shown).collect()
}

fn mended(codes: [&str; 2]) -> [String; 2] {
    [format!("{} \"lib/parts.cgm\"", codes[0]), format!("{} \"data/new.csv\"", codes[1])]
}

/// Where the path leads to its file it gets a warning, and else an error.
fn codes(is_found: bool) -> [&'static str; 2] {
    if is_found { ["W0501"; 2] } else { ["E0501", "E0801"] }
}

#[test]
fn a_path_that_works_everywhere_gets_no_remark() {
    for (import, table) in
        [("lib/parts.cgm", "data/new.csv"), ("./data/../lib/parts.cgm", "data//new.csv")]
    {
        assert_eq!(findings(&project(import, table)), [""; 0]);
    }
}

#[test]
fn a_name_in_another_case_is_mended() {
    let folder = project("Lib/parts.cgm", "data/NEW.csv");
    assert_eq!(findings(&folder), mended(codes(folder.path("LIB").exists())));
}

#[test]
fn backslashes_are_mended_however_they_are_written() {
    let doubled = project(r"lib\\parts.cgm", r"data\\new.csv");
    assert_eq!(findings(&doubled), mended(codes(cfg!(windows))));
    // `\n` is an escape, and `\p` is none.
    let pasted = project(r"lib\parts.cgm", r"data\new.csv");
    assert_eq!(findings(&pasted), mended(["E0109", "E0801"]));
}

#[test]
fn names_that_differ_in_case_are_one_file_if_the_disk_says_so() {
    let folder = Folder::with(&[
        ("m.cgm", "import \"a.cgm\"; import \"A.cgm\"; assert Build;"),
        ("a.cgm", "task Build { Penalty = 1; }"),
    ]);
    if !folder.path("A.cgm").exists() {
        folder.write("A.cgm", "task Buy { Penalty = 2; }");
    }
    assert_eq!(folder.cgm("solve m.cgm --json").scores()[0], "1");
}

#[test]
fn messages_and_results_have_slashes() {
    let folder = Folder::with(&[
        ("app/m.cgm", "import \"../lib/x.cgm\";"),
        ("lib/x.cgm", "import \"deep/gone.cgm\";"),
    ]);
    let found = folder.cgm("check app --json").json()["diagnostics"][0].take();
    assert_eq!(found["file"], "lib/x.cgm");
    assert_eq!(found["message"], "cannot read `lib/deep/gone.cgm`: no such file or directory");
}

/// Git for Windows checks files out so, unless it is told otherwise.
#[test]
fn a_crlf_checkout_is_formatted_and_gives_the_same_plan() {
    let files = ["roadmap.cgm", "product.cgm", "backlog.csv", "teams.csv"];
    let checkout = |line_end: &str| {
        let folder = Folder::with(&[]);
        for name in files {
            let text = std::fs::read_to_string(root().join("examples/roadmap").join(name)).unwrap();
            folder.write(name, text.replace("\r\n", "\n").replace('\n', line_end));
        }
        assert_eq!(folder.cgm("fmt --check .").code, 0);
        folder.cgm("solve roadmap.cgm --json").scores()
    };
    assert_eq!(checkout("\r\n"), checkout("\n"));
}
