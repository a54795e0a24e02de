//! Runs the docs' examples. `UPDATE_DOCS=1` writes the real output into them instead.
//!
//! A `cgm` block is a file: the one that its first line names as `// NAME.cgm`, or one that is only
//! checked. With `// add to NAME.cgm`, it is appended. A `console` block's commands are run.
//! A block that opens with `csv NAME.csv` is that table. One that opens with a language and a path
//! in `examples/` quotes that file.

use super::{keep_current, pages};
use crate::support::{Folder, root};

fn save(folder: &Folder, model: &str) {
    let first =
        model.lines().next().unwrap().strip_prefix("// ").filter(|first| first.ends_with(".cgm"));
    let name = first.map_or("example.cgm", |first| first.trim_start_matches("add to "));
    let body = if first.is_some() { model.split_once('\n').unwrap().1 } else { model };
    folder.write(
        name,
        if first.is_some_and(|first| first != name) {
            folder.read(name) + body
        } else {
            body.into()
        },
    );
    let ran = folder.cgm(&format!("check --no-solve {name}"));
    assert_eq!(ran.code, 0, "{model}{}", ran.err);
}

/// Checks a block that quotes an example, or saves one that is a table.
fn take_named_block(folder: &Folder, piece: &str) {
    let Some((opening, body)) = piece.split_once('\n') else { return };
    match opening.split_once(' ') {
        Some(("cgm" | "csv", path)) if path.starts_with("examples/") => {
            assert!(folder.read(path).contains(body), "{path} does not hold:\n{body}");
        }
        Some(("csv", name)) => folder.write(name, body),
        _ => {}
    }
}

#[test]
fn the_examples_in_the_docs_run_as_shown() {
    for page in pages() {
        let folder = Folder::with(&[]);
        folder.shell(&format!("cp -r '{}' .", root().join("examples").display()));
        let text = std::fs::read_to_string(&page).unwrap();
        let pieces = text.split("```").map(|piece| {
            take_named_block(&folder, piece);
            if let Some(model) = piece.strip_prefix("cgm\n") {
                save(&folder, model);
            }
            let Some(transcript) = piece.strip_prefix("console\n") else { return piece.to_owned() };
            let run = |command: &str| {
                format!("$ {command}\n{}", folder.shell(&format!("exec 2>&1; {command}")).out)
            };
            format!(
                "console\n{}",
                transcript
                    .lines()
                    .filter_map(|line| line.strip_prefix("$ "))
                    .map(run)
                    .collect::<String>()
            )
        });
        keep_current(&page, &pieces.collect::<Vec<_>>().join("```"));
    }
}
