//! The models around a document: those that are open, and those in the workspace's folders.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::Analysis;
use super::names::Target;
use crate::check::{Overlay, Program};
use crate::source::{self, Source};

pub struct Workspace<'a> {
    pub folders: &'a [PathBuf],
    /// The open documents, which win over the disk.
    pub overlay: Overlay,
}

impl Workspace<'_> {
    /// Every model file that can be read, and some more that may lie elsewhere.
    pub fn sources(&self, more: &[PathBuf]) -> impl Iterator<Item = Source> {
        let saved = self
            .folders
            .iter()
            .flat_map(|folder| source::models_in(folder))
            .flatten()
            .map(|path| source::identity(&path));
        let paths: BTreeSet<PathBuf> =
            saved.chain(self.overlay.keys().chain(more).cloned()).collect();
        paths.into_iter().filter_map(|path| {
            let text = self
                .overlay
                .get(&path)
                .map(|text| text.clone().into())
                .or_else(|| source::read_regular(&path).ok())?;
            Some(Source::new(path.file_name()?.to_string_lossy(), Some(path.clone()), text))
        })
    }

    /// The models that a name of `model` may reach. An imported file is one too, since only there do its scenarios count.
    pub fn reached(&self, model: &Analysis, target: Target) -> Vec<Analysis> {
        let Some(home) = model.home(target) else { return Vec::new() };
        // An attribute reaches on through the totals of its name.
        let is_near =
            |source: &Source| model.is_attribute(target) || source.path.as_ref() == Some(&home);
        let sources = self
            .sources(&model.checked.program.imported_paths)
            .filter(|source| is_near(source) || source.text.contains("import"));
        let programs = sources.map(|source| Program::load(source, &self.overlay));
        programs
            .filter(|program| {
                is_near(&program.sources[0]) || program.imported_paths.contains(&home)
            })
            .map(Analysis::from)
            .collect()
    }
}
