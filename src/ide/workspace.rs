//! The models around a document: those that are open or beside an open one, and those in the
//! workspace's folders.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::Analysis;
use super::names::Target;
use crate::check::Program;
use crate::source::{self, Disk, Files, Overlay, Source};

/// Its paths are spelt as the editor spells them, links and all.
#[derive(Default)]
pub struct Workspace {
    pub folders: Vec<PathBuf>,
    pub open: Vec<PathBuf>,
    /// The texts of the open documents, which win over the disk.
    pub overlay: Overlay,
}

impl Workspace {
    /// Every model file that can be read, and some more that may lie elsewhere, each once.
    pub fn sources(&self, more: Vec<PathBuf>) -> impl Iterator<Item = Source> {
        let folders = self.folders.iter().map(PathBuf::as_path).chain(self.linked_folders());
        let saved = folders.flat_map(source::models_in).flatten();
        let paths = self.open.iter().cloned().chain(saved).chain(self.neighbours()).chain(more);
        // A file's imports were written for its own folder, not for that of a link to it.
        let (links, files): (Vec<PathBuf>, Vec<PathBuf>) =
            paths.partition(|path| Disk.is_link(path));
        let linked = links.iter().map(|link| source::identity(link));
        let mut by_identity = BTreeMap::new();
        for path in files.into_iter().chain(linked) {
            by_identity.entry(source::identity(&path)).or_insert(path);
        }
        by_identity.into_values().filter_map(|path| {
            let text = self.overlay.read(&path).ok()?;
            let name = path.file_name()?.to_string_lossy().into_owned();
            Some(Source::new(name, Some(path), text))
        })
    }

    /// The links inside the workspace under which a document is open. A walk follows none itself.
    fn linked_folders(&self) -> BTreeSet<&Path> {
        let is_inside = |folder: &&Path| {
            self.folders.iter().any(|top| folder.starts_with(top) && folder != top)
        };
        let above = self.open.iter().flat_map(|path| path.ancestors().skip(1));
        above.filter(is_inside).filter(|folder| Disk.is_link(folder)).collect()
    }

    /// The models beside the open ones, which may be outside every folder of the workspace.
    fn neighbours(&self) -> impl Iterator<Item = PathBuf> {
        let folders: BTreeSet<&Path> = self.open.iter().filter_map(|path| path.parent()).collect();
        folders.into_iter().flat_map(|it| Disk.entries(it)).filter(|path| source::is_model(path))
    }

    /// The models that may import others, or read tables.
    pub fn importers(&self) -> impl Iterator<Item = Program> {
        self.sources(Vec::new()).filter(may_import).map(|source| self.load(source))
    }

    /// The models that a name of `model` may reach. An imported file is one too, since only there
    /// do its scenarios count.
    pub fn reached(&self, model: &Analysis, target: Target) -> Vec<Analysis> {
        let Some(home) = model.declaring_file(target) else { return Vec::new() };
        let is_home = |source: &Source| source.identity().as_ref() == Some(&home);
        // An attribute reaches on through the totals of its name.
        let is_near = |source: &Source| model.is_attribute(target) || is_home(source);
        let imported = imported_models(&model.checked.program);
        self.sources(imported)
            .filter(|source| is_near(source) || may_import(source))
            .map(|source| self.load(source))
            .filter(|program| is_near(program.sources.root()) || program.depends_on(&home))
            .map(Analysis::from)
            .collect()
    }

    fn load(&self, source: Source) -> Program {
        Program::load(source, &self.overlay)
    }
}

/// The paths of all that a program imports, without its tables.
pub(super) fn imported_models(program: &Program) -> Vec<PathBuf> {
    let imported = program.sources.iter().skip(1);
    let models = imported.filter(|(file, _)| !program.files[*file].is_table);
    models.filter_map(|(_, source)| source.path.clone()).collect()
}

/// A quick look, which spares most files the parser.
fn may_import(source: &Source) -> bool {
    source.text.contains("import") || source.text.contains("for")
}
