//! Files that are checked together. A library is judged with the files beside it that import it.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checked, Program, check};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Disk, FileId, Files, Source};

/// For each imported file by its identity: where the declarations start that its importers use.
type Uses = FxHashMap<PathBuf, FxHashSet<u32>>;

/// The models that one command checks.
#[derive(Default)]
pub struct Together {
    paths: Vec<PathBuf>,
    /// Most runs never ask.
    uses: OnceCell<Uses>,
}

impl Together {
    /// The models at some paths, none of which is read yet.
    pub fn new(paths: &[PathBuf]) -> Self {
        Self { paths: paths.to_vec(), uses: OnceCell::new() }
    }

    /// Drops the warnings that an importer answers: that nothing uses a name, or that there is no element.
    pub fn excuse(&self, checked: &mut Checked) {
        let Some(file) = checked.program.sources.root().identity() else { return };
        let used = || self.uses.get_or_init(|| self.all_uses()).get(&file);
        let is_answered = |found: &Diagnostic| match (found.code, found.span()) {
            (Code::NoElement, _) => used().is_some(),
            (Code::Unused, Some(name)) if name.file == FileId::ROOT => {
                used().is_some_and(|starts| starts.contains(&name.start))
            }
            _ => false,
        };
        checked.diagnostics.retain(|found| !is_answered(found));
    }

    fn all_uses(&self) -> Uses {
        let mut uses = Uses::default();
        if self.paths.len() > 1 {
            for path in &self.paths {
                add_uses(path, &mut uses);
            }
        }
        uses
    }
}

fn add_uses(importer: &Path, uses: &mut Uses) {
    let Ok(text) = Disk.read(importer) else { return };
    let program = Program::load(Source::new("", Some(importer.into()), text), &Disk);
    if program.files[FileId::ROOT].imports.is_empty() {
        return;
    }
    let Checked { program, model, .. } = check(program);
    let mut starts = FxHashMap::<FileId, Vec<u32>>::default();
    let declaration =
        |symbol| model.family_of(symbol).map(|family| family.span).or(model.symbols[symbol].span);
    for name in model.references.iter().filter_map(|&(_, symbol)| declaration(symbol)) {
        starts.entry(name.file).or_default().push(name.start);
    }
    for (file, source) in program.sources.iter().skip(1) {
        if let Some(identity) = source.identity() {
            uses.entry(identity).or_default().extend(starts.remove(&file).unwrap_or_default());
        }
    }
}
