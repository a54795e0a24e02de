//! The public Rust API.

use std::path::Path;
use std::time::Duration;

use crate::check::{Checked, Program, check};
use crate::diagnostic::Diagnostic;
use crate::engine::{Budget, Engine, Solver};
use crate::model::{Request, Setting};
use crate::reason::{Reasoner, Status};
use crate::report::Subject;
use crate::report::json::{Message, Outcome};
use crate::source::{self, Disk, Source, Sources};
use crate::syntax::tree::Mark;

/// A model with all that it imports, checked.
#[derive(Debug)]
pub struct Model(Checked);

/// What to solve, and how.
#[derive(Clone, Debug, Default)]
pub struct Options {
    request: Request,
    timeout: Option<Duration>,
    engine: Engine,
}

impl Options {
    /// Uses a scenario instead of the top level.
    pub fn scenario(mut self, name: impl Into<String>) -> Self {
        self.request.scenario = Some(name.into());
        self
    }

    /// Marks a node satisfied, replacing its mark in the model.
    pub fn assert(self, name: impl Into<String>) -> Self {
        self.mark(name.into(), Mark::Assert)
    }

    /// Marks a node denied, replacing its mark in the model.
    pub fn deny(self, name: impl Into<String>) -> Self {
        self.mark(name.into(), Mark::Deny)
    }

    /// Takes away a node's mark.
    pub fn free(self, name: impl Into<String>) -> Self {
        self.mark(name.into(), Mark::Free)
    }

    /// Stops after this long, with the best so far.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Chooses the engines.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    fn mark(mut self, name: String, mark: Mark) -> Self {
        self.request.marks.push((name, mark));
        self
    }
}

impl Model {
    /// Reads a file and its imports. Only an unreadable file fails here; see [`Model::check`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Message> {
        let (path, name) = (path.as_ref(), path.as_ref().display().to_string());
        let text =
            source::read(path).map_err(|error| Message::new(&Sources::default(), &name, &error))?;
        Ok(Self::new(Source::new(name, Some(path.into()), text)))
    }

    /// Reads a model from text. Messages call it `path`, and its imports are relative to that.
    pub fn from_text(path: impl AsRef<Path>, text: &str) -> Self {
        Self::new(Source::new(
            path.as_ref().display().to_string(),
            Some(path.as_ref().into()),
            text,
        ))
    }

    fn new(source: Source) -> Self {
        Self(crate::on_own_thread(|| check(Program::load(source, &Disk))))
    }

    /// The errors and warnings, up to 100 for each file.
    pub fn check(&self) -> Vec<Message> {
        self.document(&self.0.diagnostics).diagnostics
    }

    /// Finds the best realization. With errors in the model or the options, the status is `Invalid`.
    pub fn solve(&self, options: &Options) -> Outcome {
        let mut document = self.document(&self.0.diagnostics);
        let Some(model) = self.0.valid() else { return document };
        let emptiness = self.0.emptiness_warning();
        document.diagnostics.extend(self.document(emptiness.as_slice()).diagnostics);
        match Setting::new(model, &options.request)
            .and_then(|setting| setting.ensure_solvable().map(|()| setting))
        {
            Ok(setting) => {
                let solver = Solver::new(options.engine, Budget::new(options.timeout));
                let outcome =
                    crate::on_own_thread(|| Reasoner::new(&setting, &solver).solve(usize::MAX));
                document.fill(
                    Subject { sources: &self.0.program.sources, setting: &setting },
                    &outcome,
                );
            }
            Err(error) => document.diagnostics.extend(self.document(&[error]).diagnostics),
        }
        document
    }

    fn document(&self, diagnostics: &[Diagnostic]) -> Outcome {
        let (mut document, sources) = (Outcome::default(), &self.0.program.sources);
        document.status = Status::Invalid;
        document.add_diagnostics(sources, &sources.root().name, diagnostics);
        document
    }
}
