//! The rules of `docs/architecture.md` that the compiler does not keep.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::root;

/// The modules of `src/`. Each may name only those before it.
const STAGES: &str = "fault ids limits words number figures threads source diagnostic syntax table \
    model check lower engine reason answer render diagram page exchange driver ide api cli";

/// A file of the product, without its comments and its tests.
struct File {
    path: String,
    code: String,
}

fn files() -> Vec<File> {
    let walk = ["src", "lsp"].into_iter().flat_map(|folder| ignore::Walk::new(root().join(folder)));
    let paths = walk.map(|entry| entry.unwrap().into_path());
    let file = |path: std::path::PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap();
        let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
        let code =
            Vec::from_iter(lines.filter(|line| !line.trim_start().starts_with("//"))).join("\n");
        File { path: cgm::source::shown(path.strip_prefix(root()).unwrap()), code }
    };
    let all = paths.filter(|path| path.extension().is_some_and(|end| end == "rs")).map(file);
    all.filter(|file| !file.path.ends_with("/testing.rs") && !file.path.ends_with("/tests.rs"))
        .collect()
}

/// The paths that start with a prefix such as `crate::`, without it, and with one level of braces undone.
fn paths_after<'c>(code: &'c str, prefix: &str) -> Vec<&'c str> {
    let path = |text: &'c str| {
        text.trim_start().split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).next().unwrap()
    };
    let named = |rest: &'c str| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').map(path).collect(),
        None => vec![path(rest)],
    };
    code.split(prefix).skip(1).flat_map(named).collect()
}

/// The files outside a folder that have any of some words.
fn outside(folder: &str, words: &[&str]) -> Vec<String> {
    let has_word = |file: &File| words.iter().any(|word| file.code.contains(word));
    let files = Vec::from_iter(files().into_iter().filter(has_word).map(|file| file.path));
    assert!(files.iter().any(|path| path.starts_with(folder)), "{folder} has none of {words:?}");
    files.into_iter().filter(|path| !path.starts_with(folder)).collect()
}

#[test]
fn no_stage_imports_a_later_one() {
    let rank = |module: &str| STAGES.split_whitespace().position(|stage| stage == module);
    let mut faults = BTreeSet::new();
    for File { path, code } in files() {
        let Some(module) = path.strip_prefix("src/") else { continue };
        let module = module.split(['/', '.']).next().unwrap();
        if ["lib", "main"].contains(&module) {
            continue;
        }
        let own = rank(module).unwrap_or_else(|| panic!("`{module}` is not among the stages"));
        for used in paths_after(&code, "crate::") {
            let used = used.split("::").next().unwrap();
            // A diagnostic has spans, and reading a file gives diagnostics.
            if rank(used) > Some(own) && [module, used] != ["source", "diagnostic"] {
                faults.insert(format!("{path} uses {used}"));
            }
        }
    }
    assert_eq!(faults, BTreeSet::new());
}

#[test]
fn only_the_driver_makes_a_reasoner() {
    assert_eq!(outside("src/driver/", &["Reasoner::new"]), [""; 0]);
}

#[test]
fn only_one_place_reads_the_disk() {
    let reads = [
        "fs::read",
        "File::open",
        "metadata()",
        ".exists()",
        ".is_file()",
        ".is_dir()",
        ".is_symlink()",
        "read_link",
        "canonicalize",
        "WalkBuilder",
    ];
    assert_eq!(outside("src/source/", &reads), [""; 0]);
}

#[test]
fn only_the_backends_name_a_solvers_library() {
    assert_eq!(
        outside("src/engine/backends/", &["use z3::", "use highs::", "use batsat::"]),
        [""; 0]
    );
}

#[test]
fn the_files_of_the_server_and_of_exchange_import_one_another_in_no_circle() {
    // A folder counts as one, since its `mod.rs` and its parts need each other.
    for (folder, prefixes) in
        [("lsp/", &["crate::"][..]), ("src/exchange/", &["crate::exchange::", "super::"])]
    {
        let mut uses = BTreeMap::<String, BTreeSet<String>>::new();
        for File { path, code } in files() {
            let Some(name) = path.strip_prefix(folder) else { continue };
            let own = name.split(['/', '.']).next().unwrap();
            let is_top = !name.contains('/') || name.ends_with("/mod.rs");
            let prefixes = prefixes.iter().filter(|&&prefix| is_top || prefix != "super::");
            let used = prefixes.flat_map(|prefix| paths_after(&code, prefix));
            let used = used.map(|path| path.split("::").next().unwrap().to_owned());
            uses.entry(own.into()).or_default().extend(used.filter(|used| used != own));
        }
        assert!(uses.len() > 5, "{uses:?}");
        while let Some(free) =
            uses.keys().find(|&it| uses[it].iter().all(|used| !uses.contains_key(used)))
        {
            uses.remove(&free.clone());
        }
        assert_eq!(uses, BTreeMap::new());
    }
}
