//! The pages of the manual, and their links.

#[cfg(unix)]
mod examples;

use std::path::Path;

use crate::support::root;

/// Fails unless a file holds this text. With `UPDATE_DOCS` set, it writes the text first.
pub fn keep_current(path: &Path, current: &str) {
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, current).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == current,
        "{} is out of date; run the tests with UPDATE_DOCS=1",
        path.display()
    );
}

/// The README and each page in `docs/`.
pub fn pages() -> Vec<std::path::PathBuf> {
    let docs = std::fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.is_file()).chain([root().join("README.md")]).collect()
}

#[test]
fn each_link_in_the_docs_leads_to_a_file() {
    for page in pages() {
        for rest in std::fs::read_to_string(&page)
            .unwrap()
            .split("](")
            .skip(1)
            .filter(|rest| !rest.starts_with("http"))
        {
            let target = rest.split([')', '#']).next().unwrap();
            assert!(page.parent().unwrap().join(target).exists(), "{}: {target}", page.display());
        }
    }
}
