//! `cgm import -o` over a file that is there already.

use crate::support::Folder;

const IMPORT: &str = "import t.csv -o m.cgm";

fn table() -> Folder {
    Folder::with(&[("t.csv", "Key,Cost\nA,3\nB,5\n")])
}

fn add_a_row(folder: &Folder) {
    folder.write("t.csv", folder.read("t.csv") + "C,12\n");
}

#[test]
fn untouched_output_is_replaced() {
    let saved_again: [fn(String) -> String; 3] =
        [|text| text, |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")), |_| String::new()];
    for save in saved_again {
        let folder = table();
        assert_eq!(folder.cgm(IMPORT).code, 0);
        assert_eq!(folder.cgm("fmt --check m.cgm").code, 0);
        folder.write("m.cgm", save(folder.read("m.cgm")));
        add_a_row(&folder);
        assert_eq!(folder.cgm(IMPORT).code, 0);
        assert!(folder.read("m.cgm").contains("let budget = 10;"));
        assert!(!folder.path("m.cgm.bak").exists());
    }
}

#[test]
fn an_edited_or_a_written_model_stays() {
    let edits: [fn(String) -> String; 4] = [
        |text| text.replace("budget = 4", "budget = 7"),
        |text| text + "assert A;\n",
        |text| format!("// Ours\n{text}"),
        |_| "task Mine;\n".into(),
    ];
    for edit in edits {
        let folder = table();
        folder.cgm(IMPORT);
        let edited = edit(folder.read("m.cgm"));
        folder.write("m.cgm", &edited);
        let ran = folder.cgm(IMPORT);
        assert!(ran.code == 1 && ran.err.contains("E0004"), "{ran:?}");
        assert_eq!(folder.read("m.cgm"), edited);
    }
}

#[test]
fn output_without_a_checksum_is_replaced_and_kept() {
    let folder = table();
    let printed = folder.cgm("import t.csv").out;
    let printed = printed.split_once("\n// `cgm import` replaces").unwrap().0.to_owned();
    folder.write("m.cgm", &printed);
    assert_eq!(folder.cgm(IMPORT).code, 0);
    assert!(!folder.path("m.cgm.bak").exists());

    add_a_row(&folder);
    for (text, copy) in
        [(printed.clone(), "m.cgm.bak"), (printed.clone() + "assert A;", "m.cgm.2.bak")]
    {
        folder.write("m.cgm", &text);
        let ran = folder.cgm(IMPORT);
        assert!(ran.code == 0 && ran.err.contains(copy), "{ran:?}");
        assert_eq!(folder.read(copy), text);
    }
    assert_eq!(folder.read("m.cgm.bak"), printed);
}
