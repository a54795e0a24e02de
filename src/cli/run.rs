//! What all commands share: loading a model with its options, showing diagnostics, and the exit code.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::options::{Constant, Format, Solving, Which};
use super::{console, paths};
use crate::check::{Checked, Program, Together, check};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Budget, Solver, Trace};
use crate::model::{Request, Setting};
use crate::reason::{Outcome, Status};
use crate::report::style::Page;
use crate::report::{Subject, document, github, json, saved, solution, terminal};
use crate::source::{Disk, FileId, Source, Sources, identity, shown};
use crate::syntax::tree::Mark;

/// How a command ended. Of several files' ends, the latest variant is the command's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success,
    NoOptimum,
    Stopped,
    /// Unrealizable, or an expectation failed.
    Failed,
    Invalid,
    Usage,
    Crash,
}

impl Exit {
    /// The number that scripts rely on.
    pub fn code(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::Invalid => 1,
            Self::Usage => 2,
            Self::Failed => 3,
            Self::Stopped => 4,
            Self::NoOptimum => 5,
            Self::Crash => 70,
        }
    }

    /// The end that goes with an outcome.
    pub fn of(outcome: &Outcome) -> Self {
        match outcome.status {
            Status::Unrealizable => Self::Failed,
            Status::Unbounded | Status::Unattained => Self::NoOptimum,
            Status::Unknown => Self::Stopped,
            _ if outcome.stopped => Self::Stopped,
            _ => Self::Success,
        }
    }
}

/// One command at work.
pub struct Run {
    pub options: Solving,
    pub solver: Solver,
    /// What `--json` prints at the end.
    pub document: document::Outcome,
    /// It knows whether the document's start, with its realizations, is printed already.
    pub json: json::Writer,
    /// Whether standard output holds a document for a program, and so no text.
    pub is_silent: bool,
    /// False under `--no-solve`.
    pub solves: bool,
    /// The file being worked on: the place of diagnostics that have none.
    file: String,
    /// The identities of the imports and tables that were read.
    inputs: HashSet<PathBuf>,
    /// The names in `--since`, read once since it may be a pipe.
    since: Option<Vec<String>>,
    together: Together,
}

impl Run {
    /// Starts the clock of `--timeout`.
    pub fn new(options: &Solving) -> Self {
        let mut solver = Solver::new(options.engine, Budget::new(options.timeout));
        if options.output.format == Format::Github {
            console::lock().is_workflow_log = true;
        }
        if options.verbose {
            solver.trace = Trace::to(|entry| console::err(&format!("{entry}\n")));
        }
        Self {
            options: options.clone(),
            solver,
            document: document::Outcome::default(),
            json: json::Writer::default(),
            is_silent: options.output.json,
            solves: true,
            file: String::new(),
            inputs: HashSet::new(),
            since: None,
            together: Together::default(),
        }
    }

    /// From now on, what one of these files uses counts as used in the others.
    pub fn check_together(&mut self, files: &[PathBuf]) {
        self.together = Together::new(files);
    }

    /// How many lines of a list to show.
    pub fn most(&self) -> usize {
        if self.options.output.full { usize::MAX } else { solution::SCREEN }
    }

    /// Whether the result is wanted as Markdown.
    pub fn is_markdown(&self) -> bool {
        self.options.output.format == Format::Markdown
    }

    /// Prints a text result, if one is wanted. False once nobody reads.
    pub fn print(&self, write: impl FnOnce(&mut Page)) -> bool {
        let mut page = Page::default();
        self.is_silent || {
            write(&mut page);
            console::out(&page.finish())
        }
    }

    /// Shows diagnostics, without adding them to the JSON document.
    pub fn show(&self, sources: &Sources, diagnostics: &[Diagnostic]) {
        console::err(&terminal::render(sources, diagnostics));
        if self.options.output.format == Format::Github {
            console::raw(github::render(sources, &self.file, diagnostics).as_bytes());
        }
    }

    /// Shows diagnostics, and adds them to the JSON document.
    pub fn report(&mut self, sources: &Sources, diagnostics: &[Diagnostic]) {
        self.show(sources, diagnostics);
        self.document.add_diagnostics(sources, &self.file, diagnostics);
    }

    /// Reports an error, and gives the exit that goes with it.
    pub fn fail(&mut self, sources: &Sources, error: Diagnostic) -> Exit {
        let exit = if error.code == Code::Usage { Exit::Usage } else { Exit::Invalid };
        self.report(sources, &[error]);
        exit
    }

    /// Like `fail`, for an error that has no place in any text.
    pub fn refuse(&mut self, error: Diagnostic) -> Exit {
        self.fail(&Sources::default(), error)
    }

    /// Reads a file or standard input, which becomes the file being worked on.
    pub fn read(&mut self, path: &Path) -> Result<Source, Exit> {
        self.file = paths::name(path);
        paths::read(path).map_err(|error| self.refuse(error))
    }

    /// Like `read`, for what must be a model.
    pub fn read_model(&mut self, path: &Path) -> Result<Source, Exit> {
        self.file = paths::name(path);
        paths::ensure_no_table(path).map_err(|error| self.refuse(error))?;
        self.read(path)
    }

    /// Reads and checks a model, and shows what is wrong with it.
    pub fn load(&mut self, path: &Path) -> Result<Checked, Exit> {
        let source = self.read_model(path)?;
        self.check(source)
    }

    /// Checks a text with the objective and the constants of the options, and shows what is wrong with it.
    pub fn check(&mut self, source: Source) -> Result<Checked, Exit> {
        self.check_program(self.program(source))
    }

    /// Parses a text and its imports, with the objective and the constants of the options.
    pub fn program(&self, source: Source) -> Program {
        let mut program = Program::load(source, &Disk);
        self.options.request_objective(&mut program);
        for Constant { name, value } in &self.options.set {
            program.request_set(name, value);
        }
        program
    }

    /// The second half of [`Self::check`].
    pub fn check_program(&mut self, program: Program) -> Result<Checked, Exit> {
        self.accept(check(program))
    }

    /// Shows what is wrong with a model, and fails if that is an error.
    pub fn accept(&mut self, mut checked: Checked) -> Result<Checked, Exit> {
        let imports = checked.program.imports.values();
        self.inputs.extend(imports.map(|import| import.identity.clone()));
        if self.solves {
            checked.diagnostics.extend(checked.emptiness_warning());
        }
        self.together.excuse(&mut checked);
        match self.reject(&checked.program, &checked.diagnostics) {
            Exit::Success => Ok(checked),
            exit => Err(exit),
        }
    }

    /// Reports diagnostics, and gives the exit that goes with their errors: wrong usage if all are in options.
    pub fn reject(&mut self, program: &Program, diagnostics: &[Diagnostic]) -> Exit {
        self.report(&program.sources, diagnostics);
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let exit = |error| if program.is_requested(error) { Exit::Usage } else { Exit::Invalid };
        errors.map(exit).min().unwrap_or(Exit::Success)
    }

    /// Fails if a result would be written over a file that a model has read.
    pub fn ensure_no_input(&mut self, output: &Path) -> Result<(), Exit> {
        if !self.inputs.contains(&identity(output)) {
            return Ok(());
        }
        let message = format!("the model reads `{}`, so that is not written over", shown(output));
        let error = Diagnostic::new(Code::Usage, message);
        Err(self.refuse(error.help("give the result a name of its own")))
    }

    /// The setting that the options ask for.
    pub fn setting<'m>(&mut self, checked: &'m Checked) -> Result<Setting<'m>, Exit> {
        let request = self.request(checked)?;
        self.resolve(checked, &request)
    }

    /// Like `setting`, without the objective under `--any`, and with all that it needs to be solved.
    pub fn solvable_setting<'m>(
        &mut self,
        checked: &'m Checked,
        which: Which,
    ) -> Result<Setting<'m>, Exit> {
        let setting = self.setting(checked)?;
        let setting = if which.any { setting.without_objective() } else { setting };
        self.ensure_solvable(checked, &setting)?;
        Ok(setting)
    }

    /// An error names the model, since a command may take several. The document takes its elements.
    pub fn resolve<'m>(
        &mut self,
        checked: &'m Checked,
        request: &Request,
    ) -> Result<Setting<'m>, Exit> {
        let sources = &checked.program.sources;
        let setting = Setting::new(&checked.model, request).map_err(|error| {
            self.file.clone_from(&sources.root().name);
            self.refuse(error.note(format!("the model is `{}`", self.file)))
        })?;
        if self.options.output.json && self.options.output.full {
            self.document.elements = Some(Subject { sources, setting: &setting }.elements());
        }
        Ok(setting)
    }

    /// Fails if the setting needs `--since`.
    pub fn ensure_solvable(&mut self, checked: &Checked, setting: &Setting) -> Result<(), Exit> {
        setting.ensure_solvable().map_err(|error| self.fail(&checked.program.sources, error))
    }

    /// The options by name. The first call reads `--since`.
    pub fn request(&mut self, checked: &Checked) -> Result<Request, Exit> {
        if let Some(path) = self.options.since.clone().filter(|_| self.since.is_none()) {
            let file = Sources::from(paths::read(&path).map_err(|error| self.refuse(error))?);
            self.report(&file, file.root().encoding_warning(FileId::ROOT).as_slice());
            let names = saved::read(&file.root().name, &file.root().text);
            self.since = Some(names.map_err(|error| self.fail(&file, error))?);
        }
        let gone = saved::names_gone(&checked.model, self.since.as_deref().unwrap_or_default());
        self.report(&checked.program.sources, gone.as_slice());
        let Solving { scenario, assert, deny, free, .. } = &self.options;
        let marks = [(assert, Mark::Assert), (deny, Mark::Deny), (free, Mark::Free)];
        let marks = marks
            .into_iter()
            .flat_map(|(names, mark)| names.iter().map(move |name| (name.clone(), mark)));
        Ok(Request {
            scenario: scenario.clone(),
            marks: marks.collect(),
            since: self.since.clone(),
        })
    }

    /// Shows an outcome's conflict, and puts the outcome in the JSON document.
    pub fn record(&mut self, subject: Subject, outcome: &Outcome) {
        if let Some(conflict) = &outcome.conflict {
            self.show(subject.sources, &[subject.unrealizable(conflict)]);
        }
        if self.options.output.json {
            self.document.fill(subject, outcome);
        }
    }

    /// Prints the JSON document if it is wanted, and settles the exit code.
    pub fn finish(mut self, exit: Result<Exit, Exit>) -> Exit {
        let exit = exit.unwrap_or_else(|early| early);
        if matches!(exit, Exit::Invalid | Exit::Usage) {
            self.document.status = Status::Invalid;
            self.document.proof = None;
        }
        if self.options.output.json {
            console::raw(self.json.finish(&self.document).as_bytes());
        }
        console::lock().progress("");
        let failure = console::lock().failure.filter(|failure| *failure != ErrorKind::BrokenPipe);
        failure.map_or(exit, |failure| {
            self.refuse(Diagnostic::new(
                Code::Unwritable,
                format!("cannot write the result: {failure}"),
            ))
        })
    }
}
