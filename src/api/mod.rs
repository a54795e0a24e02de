//! The public Rust API: a thin shell around the driver, like the command line.

mod options;

use std::path::Path;

pub use options::Options;

use crate::answer::document::{Message, Outcome};
use crate::answer::{Answer, Columns, Refusal, elements, saved};
use crate::check::{Checked, Program, check};
use crate::diagnostic::{Code, Diagnostic};
use crate::driver::{Driver, ExportFormat, Extras, PictureFormat, Version, Versions, gap, margin};
use crate::engine::{Budget, Progress, Solver};
use crate::fault::guarded;
use crate::reason::Status;
use crate::source::{self, Overlay, Source, Sources, shown};
use crate::threads::on_own_thread;

/// A model with all that it imports, checked.
///
/// Each question gives an [`Outcome`]. With errors in the model or the options, its status is `Invalid`,
/// and its diagnostics say why. No work goes on once a question has returned.
#[derive(Debug)]
pub struct Model(Checked);

/// A handle on the questions that were given it by [`Options::control`], for use on another thread.
#[derive(Clone, Debug, Default)]
pub struct Control(Budget);

impl Control {
    /// Ends the questions as a timeout does, with the best so far. Later ones end at once.
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// How far a long search has come, if it can tell.
    pub fn progress(&self) -> Option<Progress> {
        self.0.progress()
    }
}

impl Model {
    /// Reads a file and its imports. Only an unreadable file fails here; see [`Model::check`].
    #[expect(clippy::result_large_err, reason = "the signature is kept for good")]
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Message> {
        let path = path.as_ref();
        let name = shown(path);
        let text =
            source::read(path).map_err(|error| Message::new(&Sources::default(), &name, &error))?;
        Ok(Self::new(Source::new(name, Some(path.into()), text), &Overlay::default()))
    }

    /// Reads a model from text. Messages call it `path`, and its imports are relative to that.
    pub fn from_text(path: impl AsRef<Path>, text: &str) -> Self {
        Self::from_texts(path, text, &[])
    }

    /// Like [`Model::from_text`], with tables and imports in memory: each is a path, as the model
    /// writes it, and a text. Any other comes from the disk.
    pub fn from_texts(path: impl AsRef<Path>, text: &str, files: &[(&str, &str)]) -> Self {
        let path = path.as_ref();
        let folder = path.parent().unwrap_or(path);
        let file = |&(name, text): &(&str, &str)| {
            (source::identity(&folder.join(name)), source::Content::Text(text.into()))
        };
        Self::new(
            Source::new(shown(path), Some(path.into()), text),
            &files.iter().map(file).collect(),
        )
    }

    fn new(source: Source, files: &Overlay) -> Self {
        Self(on_own_thread(|| check(Program::load(source, files))))
    }

    /// The errors and warnings, up to 100 for each file.
    pub fn check(&self) -> Vec<Message> {
        let mut document = Outcome::default();
        report(&mut document, &self.0.program.sources, &self.0.diagnostics);
        document.diagnostics
    }

    /// Finds the best realization; or if there is none, a conflict and its repairs.
    pub fn solve(&self, options: &Options) -> Outcome {
        self.ask(options, |driver, document| take(document, driver.solve(options.which)))
    }

    /// Says why an element, or a labelled refinement, is in or out: see [`Outcome::explanation`].
    pub fn explain(&self, name: &str, options: &Options) -> Outcome {
        self.ask(options, |driver, document| {
            take(document, driver.explain(driver.setting.model.node_named(name)?))
        })
    }

    /// Finds core and dead elements, redundant rules, and each attribute's range: see [`Outcome::analysis`].
    pub fn analyze(&self, options: &Options) -> Outcome {
        self.ask(options, |driver, document| {
            let analyzed =
                if options.is_optimal { driver.analyze_optima() } else { driver.analyze() };
            take(document, analyzed)
        })
    }

    /// Runs every `expect`, each in the scenario that states it: see [`Outcome::tests`].
    ///
    /// The status says whether the model is realizable, and each failure is among the diagnostics.
    pub fn test(&self, options: &Options) -> Outcome {
        self.ask(options, |driver, document| {
            let mut tests = Vec::new();
            driver.test(|judged| {
                report(document, &driver.setting.model.sources, judged.failure().as_slice());
                tests.push(judged.document());
            })?;
            document.status = driver.realizability();
            document.fill_tests(tests);
            Ok(())
        })
    }

    /// Puts scenarios side by side: see [`Outcome::columns`]. The empty name is the top level. With no
    /// name, it takes all scenarios; or after [`Options::over`], the top level.
    pub fn compare(&self, scenarios: &[&str], options: &Options) -> Outcome {
        self.ask(options, |driver, document| {
            let model = driver.setting.model;
            let lineup =
                driver.lineup(&Vec::from_iter(scenarios.iter().map(|&name| name.into())))?;
            report(document, &model.sources, &lineup.warnings(model));
            let mut columns = Columns::default();
            driver.compare(&lineup, Extras::LimitsAndQuickRepairs, |column| columns.add(column))?;
            columns.fill(document);
            Ok(())
        })
    }

    /// Says whether the best realization survives wrong estimates: see [`Outcome::stress`]. Each margin
    /// is an attribute and a percentage, such as `("cost", "30%")`.
    pub fn stress(&self, margins: &[(&str, &str)], options: &Options) -> Outcome {
        self.ask(options, |driver, document| {
            let margins: Result<Vec<_>, _> =
                margins.iter().map(|(name, share)| margin(name, share)).collect();
            take(
                document,
                driver.stress(&margins.map_err(|why| Diagnostic::new(Code::Usage, why))?),
            )
        })
    }

    /// Draws the diagram with its realization, or writes a report: see [`Outcome::picture`].
    pub fn draw(&self, format: PictureFormat, options: &Options) -> Outcome {
        self.ask(options, |driver, document| {
            take(document, driver.draw(format, &options.part, options.which))
        })
    }

    /// Writes the problem for another solver: see [`Outcome::export`].
    pub fn export(&self, format: ExportFormat, options: &Options) -> Outcome {
        self.ask(options, |driver, document| take(document, driver.export(format)))
    }

    /// Says what the change from an old version to this one means: see [`Outcome::diff`].
    pub fn diff(&self, old: &Model, options: &Options) -> Outcome {
        answer(options, |solver, document| {
            let files = [old, self].map(|model| model.0.program.imported());
            let old = Version::load(old.root(), &files[0], "", &options.overrides);
            let new = Version::load(self.root(), &files[1], "", &options.overrides);
            let versions = Versions::new(Some(old), new);
            let all = versions.old.iter().chain([&versions.new]);
            if all.filter(|version| !accept(document, &version.checked, options)).count() > 0 {
                return Ok(());
            }
            let diffed = versions.diff(&options.request, &solver, options.is_full)?;
            document.elements = options.is_full.then(|| elements(diffed.after.model()));
            take(document, Ok(diffed))
        })
    }

    /// Applies the options, and lets a question fill the document.
    fn ask(
        &self,
        options: &Options,
        question: impl FnOnce(Driver, &mut Outcome) -> Result<(), Refusal> + Send,
    ) -> Outcome {
        answer(options, |solver, document| {
            let recheck =
                || options.overrides.check(Program::load(self.root(), &self.0.program.imported()));
            let rechecked = (!options.overrides.is_empty()).then(recheck);
            let checked = rechecked.as_ref().unwrap_or(&self.0);
            if !accept(document, checked, options) {
                return Ok(());
            }
            let driver = Driver::new(checked, &options.request, solver);
            let answered = driver.and_then(|driver| {
                document.elements = options.is_full.then(|| elements(driver.setting.model));
                let gap = options.gap.as_deref().map(gap).transpose();
                let gap = gap.map_err(|why| Diagnostic::new(Code::Usage, why))?;
                question(driver.with_gap(gap)?, document)
            });
            answered
                .map_err(|refusal| Refusal { sources: checked.program.sources.clone(), ..refusal })
        })
    }

    fn root(&self) -> Source {
        self.0.program.sources.root().clone()
    }
}

/// Runs some work with the time of the options. A refusal, or a fault of cgm's own, leaves the document invalid.
fn answer(
    options: &Options,
    work: impl FnOnce(Solver, &mut Outcome) -> Result<(), Refusal> + Send,
) -> Outcome {
    on_own_thread(|| {
        let solver = Solver::new(options.engine, options.control.0.within(options.timeout));
        let mut document = Outcome::default();
        document.status = Status::Invalid;
        let answered = guarded(|| work(solver, &mut document));
        if let Err(refusal) =
            answered.unwrap_or_else(|it| Err(Diagnostic::new(Code::Internal, it).into()))
        {
            report(&mut document, &refusal.sources, &refusal.errors);
        }
        document
    })
}

/// Reports what is wrong with a model, and tells whether it may be solved.
fn accept(document: &mut Outcome, checked: &Checked, options: &Options) -> bool {
    let sources = &checked.program.sources;
    report(document, sources, &checked.diagnostics);
    let Some(model) = checked.valid() else { return false };
    report(document, sources, checked.emptiness_warning().as_slice());
    if let Some(earlier) = &options.request.since {
        report(document, sources, &saved::warnings(model, earlier));
    }
    true
}

fn take(document: &mut Outcome, answer: Result<impl Answer, Refusal>) -> Result<(), Refusal> {
    let answer = answer?;
    report(document, &answer.solved().model().sources, answer.warnings());
    answer.fill(document);
    Ok(())
}

fn report(document: &mut Outcome, sources: &Sources, diagnostics: &[Diagnostic]) {
    let file = sources.iter().next().map_or("", |(_, root)| &root.name);
    document.add_diagnostics(sources, file, diagnostics);
}
