//! The public Rust API: a thin shell, like the command line.

use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Duration;

use crate::check::{Checked, Program, check};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Budget, Engine, Solver};
use crate::fault::guarded;
use crate::model::{Request, Setting};
use crate::reason::{Reasoner, Status, Which, judge, realizability, settings_to_test};
use crate::report::document::{Message, Outcome};
use crate::report::{Subject, saved};
use crate::source::{self, Disk, Source, Sources, shown};
use crate::syntax::tree::{Mark, Sense};

/// A model with all that it imports, checked.
///
/// Each question gives an [`Outcome`]. With errors in the model or the options, its status is `Invalid`,
/// and its diagnostics say why.
#[derive(Debug)]
pub struct Model(Checked);

/// What to solve, and how. Each is named for its option on the command line.
#[derive(Clone, Debug, Default)]
pub struct Options {
    request: Request,
    objective: Option<Objective>,
    constants: Vec<Constant>,
    ignores_objective: bool,
    lists_elements: bool,
    which: Which,
    timeout: Option<Duration>,
    engine: Engine,
}

#[derive(Clone, Debug)]
struct Objective {
    sense: Sense,
    expression: String,
}

#[derive(Clone, Debug)]
struct Constant {
    name: String,
    value: String,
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

    /// Replaces a constant `let`, as `set` does. The value is an expression, such as `1.1 * budget`.
    pub fn set(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.constants.push(Constant { name: name.into(), value: value.into() });
        self
    }

    /// Replaces the objective with an expression, which may be `lex(...)`, `pareto(...)` or `each(...)`.
    pub fn minimize(self, expression: impl Into<String>) -> Self {
        self.objective(Sense::Minimize, expression.into())
    }

    /// Replaces the objective with one to maximize.
    pub fn maximize(self, expression: impl Into<String>) -> Self {
        self.objective(Sense::Maximize, expression.into())
    }

    /// Gives the earlier realization, by its satisfied names, for `numChanged` and `numNewTasks`.
    pub fn since(mut self, satisfied: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.request.since = Some(satisfied.into_iter().map(Into::into).collect());
        self
    }

    /// Makes [`Model::solve`] ignore the objective.
    pub fn any(self) -> Self {
        Self { ignores_objective: true, ..self }
    }

    /// Makes [`Model::solve`] list every optimal realization; after [`Options::any`], every realization.
    pub fn all(mut self) -> Self {
        self.which.all = true;
        self
    }

    /// Like [`Options::all`], with only those whose satisfied set contains no other's.
    pub fn minimal(mut self) -> Self {
        self.which.minimal = true;
        self.all()
    }

    /// Makes [`Model::solve`] list at most so many realizations.
    pub fn limit(mut self, limit: NonZeroUsize) -> Self {
        self.which.limit = Some(limit.get());
        self
    }

    /// Adds the model's elements to the answer: see [`Outcome::elements`].
    pub fn full(self) -> Self {
        Self { lists_elements: true, ..self }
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

    fn objective(self, sense: Sense, expression: String) -> Self {
        Self { objective: Some(Objective { sense, expression }), ..self }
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
        Ok(Self::new(Source::new(name, Some(path.into()), text)))
    }

    /// Reads a model from text. Messages call it `path`, and its imports are relative to that.
    pub fn from_text(path: impl AsRef<Path>, text: &str) -> Self {
        let path = path.as_ref();
        Self::new(Source::new(shown(path), Some(path.into()), text))
    }

    fn new(source: Source) -> Self {
        Self(crate::on_own_thread(|| check(Program::load(source, &Disk))))
    }

    /// The errors and warnings, up to 100 for each file.
    pub fn check(&self) -> Vec<Message> {
        let mut document = Outcome::default();
        report(&mut document, &self.0.program.sources, &self.0.diagnostics);
        document.diagnostics
    }

    /// Finds the best realization; or if there is none, a conflict and its repairs.
    pub fn solve(&self, options: &Options) -> Outcome {
        self.ask(options, |Subject { sources, setting }, solver, document| {
            let setting =
                if options.ignores_objective { &setting.without_objective() } else { setting };
            setting.ensure_solvable()?;
            let mut reasoner = Reasoner::new(setting, solver);
            let mut outcome = reasoner.find(options.which);
            reasoner.find_binding(&mut outcome);
            if let Some(conflict) = &outcome.conflict {
                outcome.repairs = reasoner.repairs(conflict);
            }
            document.fill(Subject { sources, setting }, &outcome);
            if options.which.all {
                // A list has none, however short it turns out.
                document.limits.clear();
            }
            Ok(())
        })
    }

    /// Says why an element, or a labelled refinement, is in or out: see [`Outcome::explanation`].
    pub fn explain(&self, name: &str, options: &Options) -> Outcome {
        self.ask(options, |subject, solver, document| {
            subject.setting.ensure_solvable()?;
            let node = subject.setting.model.node_named(name)?;
            let explained = Reasoner::new(subject.setting, solver).explain(node);
            document.fill(subject, &explained.outcome);
            document.explanation = subject.explanation_field(node, &explained);
            Ok(())
        })
    }

    /// Finds core and dead elements, redundant rules, and each attribute's range: see [`Outcome::analysis`].
    pub fn analyze(&self, options: &Options) -> Outcome {
        self.ask(options, |subject, solver, document| {
            let subject = Subject { setting: &subject.setting.without_objective(), ..subject };
            subject.setting.ensure_solvable()?;
            let analysis = Reasoner::new(subject.setting, solver).analyze();
            document.fill(subject, &analysis.outcome);
            document.analysis = Some(subject.analysis_fields(&analysis));
            Ok(())
        })
    }

    /// Runs every `expect`, each in the scenario that states it: see [`Outcome::tests`].
    ///
    /// The status says whether the model is realizable, and each failure is among the diagnostics.
    pub fn test(&self, options: &Options) -> Outcome {
        self.ask(options, |chosen, solver, document| {
            let mut tests = Vec::new();
            for setting in settings_to_test(chosen.setting.variants, &options.request)? {
                setting.ensure_testable()?;
                let judgements = judge(&setting, solver, setting.expectations());
                for tested in (Subject { setting: &setting, ..chosen }).tested(judgements) {
                    report(document, chosen.sources, tested.failure.as_slice());
                    tests.push(tested.test);
                }
            }
            document.status = realizability(chosen.setting, solver);
            document.fill_tests(tests);
            Ok(())
        })
    }

    /// Applies the options, and lets a question fill the document. Its error makes that invalid.
    fn ask(
        &self,
        options: &Options,
        question: impl FnOnce(Subject, &Solver, &mut Outcome) -> Result<(), Diagnostic> + Send,
    ) -> Outcome {
        crate::on_own_thread(|| {
            let solver = Solver::new(options.engine, Budget::new(options.timeout));
            let adds_text = options.objective.is_some() || !options.constants.is_empty();
            let rechecked = adds_text.then(|| self.with(options));
            let checked = rechecked.as_ref().unwrap_or(&self.0);
            let sources = &checked.program.sources;
            let mut document = Outcome::default();
            document.status = Status::Invalid;
            report(&mut document, sources, &checked.diagnostics);
            let Some(model) = checked.valid() else { return document };
            report(&mut document, sources, checked.emptiness_warning().as_slice());
            let earlier = options.request.since.as_deref().unwrap_or_default();
            report(&mut document, sources, saved::names_gone(model, earlier).as_slice());

            let answered = guarded(|| {
                let setting = &Setting::new(model, &options.request)?;
                let subject = Subject { sources, setting };
                document.elements = options.lists_elements.then(|| subject.elements());
                question(subject, &solver, &mut document)
            });
            if let Err(error) =
                answered.unwrap_or_else(|fault| Err(Diagnostic::new(Code::Internal, fault)))
            {
                report(&mut document, sources, &[error]);
            }
            document
        })
    }

    /// The same texts, checked again with the objective and the constants of the options.
    fn with(&self, options: &Options) -> Checked {
        let root = self.0.program.sources.root();
        let mut copy = Source::new(&root.name, root.path.clone(), root.text.clone());
        copy.encoding = root.encoding;
        let mut program = Program::load(copy, &self.0.program.imported());
        if let Some(Objective { sense, expression }) = &options.objective {
            program.request_objective(*sense, expression);
        }
        for Constant { name, value } in &options.constants {
            program.request_set(name, value);
        }
        check(program)
    }
}

fn report(document: &mut Outcome, sources: &Sources, diagnostics: &[Diagnostic]) {
    document.add_diagnostics(sources, &sources.root().name, diagnostics);
}
