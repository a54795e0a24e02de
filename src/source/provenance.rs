//! The files that a model was read from, and how each stands to the commit that is checked out.

use std::collections::HashSet;

use super::{Commit, Source, Sources, identity, shown};

/// Where a result comes from.
pub struct Provenance {
    /// `None` outside a git repository, or without `git`.
    pub commit: Option<String>,
    pub files: Vec<UsedFile>,
}

/// A model's file, a table or a workbook.
pub struct UsedFile {
    pub name: String,
    /// `None` without a commit.
    pub standing: Option<Standing>,
}

/// How a file stands to a commit.
#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Same,
    Changed,
    /// The commit does not have it, or git cannot supply it.
    Missing,
}

impl Provenance {
    /// Asks git about the files that some sources were read from.
    pub fn of(sources: &Sources) -> Self {
        let root = sources.root();
        let commit = root.path.as_deref().and_then(|path| Commit::find("HEAD", path).ok());
        let mut seen = HashSet::new();
        let used = |source: &Source| {
            let path = source.path.as_deref().filter(|path| seen.insert(identity(path)))?;
            let standing = commit.as_ref().map(|commit| commit.standing_of(source, path));
            Some(UsedFile { name: shown(path), standing })
        };
        let read = sources.iter().map(|(_, source)| source).filter_map(used);
        let unsaved =
            root.path.is_none().then(|| UsedFile { name: root.name.clone(), standing: None });
        let files = unsaved.into_iter().chain(read).collect();
        Self { commit: commit.map(|commit| commit.id().into()), files }
    }
}
