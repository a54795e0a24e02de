//! What only Windows does: files that other programs hold, its shells, and its paths.

use std::fs::{File, OpenOptions};
use std::os::windows::fs::OpenOptionsExt;
use std::process::Command;

use crate::support::Folder;

const MODEL: &str = "for row in \"t.csv\" { task row.Key { Penalty = row.Cost; } }\nassert Café;\n";
const TABLE: &str = "Key,Cost\r\nCafé,3\r\n";

/// What a program lets others do with a file that it has open.
const SHARE_NOTHING: u32 = 0;
const SHARE_READ: u32 = 1;
const SHARE_ALL: u32 = 7;

fn hold(folder: &Folder, name: &str, share: u32) -> File {
    OpenOptions::new().read(true).write(true).share_mode(share).open(folder.path(name)).unwrap()
}

fn project() -> Folder {
    Folder::with(&[("app/m.cgm", MODEL), ("app/t.csv", TABLE)])
}

#[test]
fn a_table_that_excel_has_open_is_read() {
    let folder = project();
    let _excel = hold(&folder, "app/t.csv", SHARE_READ);
    assert_eq!(folder.cgm("solve app/m.cgm --json").scores()[0], "3");
}

#[test]
fn a_table_that_is_held_is_said_to_be() {
    let folder = project();
    let _holder = hold(&folder, "app/t.csv", SHARE_NOTHING);
    let ran = folder.cgm("solve app/m.cgm");
    assert!(
        ran.code == 1 && ran.err.contains("`app/t.csv`: another program has it open"),
        "{ran:?}"
    );
}

#[test]
fn a_file_that_is_open_is_replaced_whole_or_not_at_all() {
    for share in [SHARE_READ, SHARE_ALL] {
        let folder = Folder::model("task   A;");
        let holder = hold(&folder, "m.cgm", share);
        let ran = folder.cgm("fmt m.cgm");
        drop(holder);
        // Wine and some disks refuse even where the other program would allow it.
        if ran.code == 0 {
            assert_eq!((share, &*folder.read("m.cgm")), (SHARE_ALL, "task A;\n"));
        } else {
            assert!(ran.err.contains("`m.cgm`: another program has it open"), "{ran:?}");
            assert_eq!(folder.read("m.cgm"), "task   A;");
        }
        assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
    }
}

#[test]
fn a_result_can_be_thrown_away() {
    let ran = project().cgm("export app/m.cgm --to smt2 -o NUL");
    assert_eq!(ran.code, 0, "{ran:?}");
}

#[test]
fn wildcards_are_expanded() {
    let folder = Folder::with(&[("a.cgm", "requirement A;"), ("b.cgm", "requirement B;")]);
    let ran = folder.cgm("check *.cgm");
    assert!(ran.code == 0 && ran.out.contains("2 files checked"), "{ran:?}");
}

#[test]
fn json_is_ascii_so_that_no_code_page_changes_it() {
    let ran = Folder::model("requirement `Café 🎉` { Reward = 1; }").cgm("solve m.cgm --json");
    assert!(ran.out.is_ascii());
    assert_eq!(ran.json()["realizations"][0]["satisfied"][0], "Café 🎉");
}

#[test]
fn no_table_is_written_over_under_another_spelling() {
    let folder = project();
    let lower_drive = folder.path("app/t.csv").to_str().unwrap().to_lowercase();
    for output in [r"APP\T.CSV", &lower_drive] {
        let ran = folder.cgm(&format!(r"export 'app\m.cgm' --to smt2 -o '{output}'"));
        assert_eq!((ran.code, &*folder.read("app/t.csv")), (2, TABLE), "{ran:?}");
    }
}

#[test]
fn a_commit_is_read_whatever_the_case_and_the_line_ends() {
    let folder = project();
    folder.write("app/t.csv", TABLE.replace('\r', ""));
    let author = "-c user.name=a -c user.email=a@example.invalid";
    for line in ["init -q -b main", "add -A", &format!("{author} commit -qm first")] {
        let mut git = Command::new("git");
        assert!(
            git.arg("-C").arg(folder.path("")).args(line.split(' ')).status().unwrap().success()
        );
    }
    folder.write("app/m.cgm", MODEL.replace('\n', "\r\n"));
    folder.write("app/t.csv", TABLE.replace('3', "4"));
    let lower_drive = folder.path("app/m.cgm").to_str().unwrap().to_lowercase();
    for model in [r"app\m.cgm", r"APP\M.cgm", &lower_drive] {
        let ran = folder.cgm(&format!("diff --against main '{model}' --fail-if-worse"));
        assert!(ran.code == 3 && ran.out.contains("\n1 change\n"), "{ran:?}");
    }
}
