//! The earlier realization that a setting names, for models that need `--since`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::answer::saved;
use crate::diagnostic::{Code, Diagnostic, Label};
use crate::model::{Earlier, Meaning, Setting, Variants};
use crate::source::{Disk, FileId, Files, Source, Sources, Span};

/// A saved `solve --json`, as it was on disk.
#[derive(PartialEq, Clone, Serialize, Deserialize)]
pub struct SavedPlan {
    /// As the setting has it.
    name: String,
    /// The error says why there is none.
    text: Result<Arc<str>, String>,
}

/// What a saved plan is to one model.
#[derive(Default)]
pub(super) struct Since {
    pub earlier: Option<Earlier>,
    /// What is wrong with it, at a place that needs it.
    pub findings: Vec<Diagnostic>,
}

impl SavedPlan {
    /// Reads a file. A relative path is looked for beside the model, and then in the folders.
    pub fn find(name: &str, model: &Source, folders: &[PathBuf]) -> Self {
        let beside = model.path.as_deref().and_then(Path::parent);
        let places = beside.into_iter().chain(folders.iter().map(PathBuf::as_path));
        let paths = places.map(|folder| folder.join(name));
        let absolute = Some(PathBuf::from(name)).filter(|path| path.is_absolute());
        let text = match paths.chain(absolute).find(|path| Disk.is_file(path)) {
            Some(path) => Disk.read(&path).map(|file| file.text).map_err(|error| error.message),
            None => Err(format!("there is no `{name}` beside the model or in the workspace")),
        };
        Self { name: name.into(), text }
    }

    /// It is nothing to a model that does not need it, since one setting serves all.
    pub(super) fn read(&self, model: &Variants) -> Since {
        let Some(need) = first_need(model) else { return Since::default() };
        let at_need = |mut finding: Diagnostic| {
            finding.labels = vec![Label::new(need, "")];
            finding.fixes.clear();
            finding.note("the setting `cgm.since` names the earlier realization")
        };
        match self.earlier() {
            Ok(earlier) => Since {
                findings: saved::warnings(model, &earlier).into_iter().map(at_need).collect(),
                earlier: Some(earlier),
            },
            Err(error) => Since { earlier: None, findings: vec![at_need(error)] },
        }
    }

    /// The place of a mistake goes into the message, since the file is none of the model's.
    fn earlier(&self) -> Result<Earlier, Diagnostic> {
        let text = self.text.clone().map_err(|why| Diagnostic::new(Code::BadSince, why))?;
        let file = Sources::from(Source::new(&self.name, None, text));
        saved::read(&self.name, &file.root().text).map_err(|mut error| {
            if let Some(label) = error.labels.first() {
                error.message += &format!(" ({}: {})", file.place(label.span), label.message);
            }
            error
        })
    }
}

/// A place that needs the earlier realization; in the document itself, if there is one.
fn first_need(model: &Variants) -> Option<Span> {
    let mut needs = Vec::new();
    for scenario in model.scenarios.indices() {
        let setting = Setting::of(model, scenario, &[]);
        let error = setting.ensure_solvable().and_then(|()| setting.ensure_testable()).err();
        needs.extend(error.and_then(|error| error.span()));
    }
    for (id, term) in model.values() {
        let symbol = &model.symbols[id];
        if symbol.meaning == Meaning::Let && model.terms.facts(term).uses_since {
            needs.extend(symbol.span);
        }
    }
    needs.into_iter().min_by_key(|span| span.file != FileId::ROOT)
}
