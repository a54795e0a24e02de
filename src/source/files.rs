//! Where the files that a model names come from.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Decoded, Workbook, disk, paths};
use crate::diagnostic::Diagnostic;

/// All that the checker asks of a file system.
pub trait Files {
    /// One path for all the ways to name a file, whether or not it exists.
    fn identity(&self, path: &Path) -> PathBuf;

    /// Whether a regular file is stored at a path.
    fn is_file(&self, path: &Path) -> bool;

    /// The text of a regular file, or why there is none.
    fn read(&self, path: &Path) -> Result<Decoded, Diagnostic>;

    /// A regular file as a workbook, or why there is none.
    fn workbook(&self, path: &Path) -> Result<Arc<Workbook>, Diagnostic>;

    /// What a folder itself holds, in order of name, as far as it can be read.
    fn entries(&self, folder: &Path) -> Vec<PathBuf>;
}

/// What a file was read as.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Content {
    Text(Arc<str>),
    Workbook(Arc<Workbook>),
}

/// The files as they are saved.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Disk {
    /// Whether a path leads to a folder.
    pub fn is_folder(self, path: &Path) -> bool {
        path.is_dir()
    }

    /// Whether a path is a link.
    pub fn is_link(self, path: &Path) -> bool {
        path.is_symlink()
    }

    /// Whether anything has this name, even a broken link.
    pub fn is_taken(self, path: &Path) -> bool {
        path.symlink_metadata().is_ok()
    }
}

impl Files for Disk {
    fn identity(&self, path: &Path) -> PathBuf {
        paths::identity(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn read(&self, path: &Path) -> Result<Decoded, Diagnostic> {
        disk::decode(&paths::shown(path), &disk::read_regular(path)?)
    }

    fn workbook(&self, path: &Path) -> Result<Arc<Workbook>, Diagnostic> {
        Ok(Workbook::new(disk::read_regular(path)?).into())
    }

    fn entries(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let mut paths = Vec::from_iter(entries.map(|entry| entry.path()));
        paths.sort();
        paths
    }
}

/// The disk, with contents that stand in for some of its files. Each is kept by its file's identity.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Overlay(HashMap<PathBuf, Content>);

impl Files for Overlay {
    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.0.contains_key(&self.identity(path)) || Disk.is_file(path)
    }

    fn read(&self, path: &Path) -> Result<Decoded, Diagnostic> {
        match self.0.get(&self.identity(path)) {
            Some(Content::Text(text)) => Ok(text.clone().into()),
            _ => Disk.read(path),
        }
    }

    fn workbook(&self, path: &Path) -> Result<Arc<Workbook>, Diagnostic> {
        match self.0.get(&self.identity(path)) {
            Some(Content::Workbook(workbook)) => Ok(workbook.clone()),
            _ => Disk.workbook(path),
        }
    }

    fn entries(&self, folder: &Path) -> Vec<PathBuf> {
        Disk.entries(folder)
    }
}

impl FromIterator<(PathBuf, Content)> for Overlay {
    fn from_iter<I: IntoIterator<Item = (PathBuf, Content)>>(contents: I) -> Self {
        Self(contents.into_iter().collect())
    }
}

impl FromIterator<(PathBuf, Arc<str>)> for Overlay {
    fn from_iter<I: IntoIterator<Item = (PathBuf, Arc<str>)>>(texts: I) -> Self {
        texts.into_iter().map(|(file, text)| (file, Content::Text(text))).collect()
    }
}

impl Extend<(PathBuf, Arc<str>)> for Overlay {
    fn extend<I: IntoIterator<Item = (PathBuf, Arc<str>)>>(&mut self, texts: I) {
        self.0.extend(Self::from_iter(texts).0);
    }
}
