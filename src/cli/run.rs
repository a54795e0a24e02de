//! What all commands share: loading a model with its options, and showing diagnostics and answers.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::options::{Format, Nearness, Solving};
use super::{console, exit::Exit, paths};
use crate::answer::{Answer, Refusal, Solved, document, elements, saved};
use crate::check::{Checked, Program, Together};
use crate::diagnostic::{Code, Diagnostic};
use crate::driver::{Driver, Overrides};
use crate::engine::{Budget, Solver, Trace};
use crate::model::{Earlier, Model, Request};
use crate::reason::Status;
use crate::render::{
    Block, Blocks, Layout, Render, Text, diagnostics, github, json, markdown, terminal,
};
use crate::source::{Disk, FileId, Source, Sources, identity, shown};
use crate::syntax::tree::Mark;

/// One command at work.
pub struct Run {
    pub options: Solving,
    /// What the options add to each model.
    pub overrides: Overrides,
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
    since: Option<Earlier>,
    together: Together,
}

impl Run {
    /// Starts the clock of `--timeout`.
    pub fn new(options: &Solving) -> Self {
        let mut solver = Solver::new(options.engine, Budget::of_process(options.timeout));
        if options.output.format == Format::Github {
            console::lock().is_workflow_log = true;
        }
        if options.verbose {
            solver.trace = Trace::to(|entry| console::err(&format!("{entry}\n")));
        }
        Self {
            options: options.clone(),
            overrides: options.overrides(),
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

    /// How much of an answer to show.
    pub fn layout<'a>(&self) -> Layout<'a> {
        let most = if self.options.output.full { usize::MAX } else { Layout::SCREEN.most };
        Layout { most, is_terminal: self.options.output.format.is_terminal(), ..Layout::SCREEN }
    }

    /// Prints some of a result, if text is wanted. False once nobody reads.
    pub fn print(&self, blocks: impl FnOnce() -> Blocks) -> bool {
        match self.options.output.format {
            _ if self.is_silent => true,
            Format::Markdown => console::raw(markdown::write(&blocks()).as_bytes()),
            Format::Text | Format::Github => console::out(&terminal::write(&blocks())),
        }
    }

    /// Prints one line of a result, if text is wanted.
    pub fn say(&self, line: impl Into<Text>) {
        self.print(|| Blocks(vec![Block::Line(line.into())]));
    }

    /// Shows diagnostics, without adding them to the JSON document.
    pub fn show(&self, sources: &Sources, diagnostics: &[Diagnostic]) {
        console::err(&diagnostics::render(sources, diagnostics));
        if self.options.output.format == Format::Github {
            console::raw(github::render(sources, &self.file, diagnostics).as_bytes());
        }
    }

    /// Shows diagnostics, and adds them to the JSON document.
    pub fn report(&mut self, sources: &Sources, diagnostics: &[Diagnostic]) {
        self.show(sources, diagnostics);
        self.document.add_diagnostics(sources, &self.file, diagnostics);
    }

    /// Reports why there is no answer, and gives the exit that goes with that.
    pub fn refuse(&mut self, refusal: impl Into<Refusal>) -> Exit {
        let Refusal { sources, errors } = refusal.into();
        if let Some((_, root)) = sources.iter().next() {
            self.file.clone_from(&root.name);
        }
        self.report(&sources, &errors);
        Exit::of_errors(&sources, &errors)
    }

    /// Like `refuse`, for an error whose places are in some texts.
    pub fn fail(&mut self, sources: &Sources, error: Diagnostic) -> Exit {
        self.refuse(Refusal { sources: sources.clone(), errors: vec![error] })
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
        let mut checked = self.overrides.check(Program::load(source, &Disk));
        self.accept(&mut checked).map(|()| checked)
    }

    /// Shows what is wrong with a model, and fails if that is an error.
    pub fn accept(&mut self, checked: &mut Checked) -> Result<(), Exit> {
        let imports = checked.program.imports.values();
        self.inputs.extend(imports.map(|import| import.identity.clone()));
        if self.solves {
            checked.diagnostics.extend(checked.emptiness_warning());
        }
        self.together.excuse(checked);
        self.report(&checked.program.sources, &checked.diagnostics);
        match Exit::of_errors(&checked.program.sources, &checked.diagnostics) {
            Exit::Success => Ok(()),
            exit => Err(exit),
        }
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

    /// The options by name. The first call reads `--since`.
    pub fn request(&mut self, checked: &Checked) -> Result<Request, Exit> {
        if let Some(path) = self.options.since.clone().filter(|_| self.since.is_none()) {
            let file = Sources::from(paths::read(&path).map_err(|error| self.refuse(error))?);
            self.report(&file, file.root().encoding_warning(FileId::ROOT).as_slice());
            let earlier = saved::read(&file.root().name, &file.root().text);
            self.since = Some(earlier.map_err(|error| self.fail(&file, error))?);
        }
        let warnings = self.since.as_ref().map(|earlier| saved::warnings(&checked.model, earlier));
        self.report(&checked.program.sources, &warnings.unwrap_or_default());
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

    /// The driver for the setting that the options ask for.
    pub fn driver<'m>(&mut self, checked: &'m Checked) -> Result<Driver<'m>, Exit> {
        let request = self.request(checked)?;
        let driver =
            Driver::new(checked, &request, self.solver.clone()).map_err(|it| self.refuse(it))?;
        self.list_elements(driver.setting.model);
        Ok(driver)
    }

    /// Like `driver`, for a command that has `--gap`.
    pub fn driver_within<'m>(
        &mut self,
        checked: &'m Checked,
        nearness: &Nearness,
    ) -> Result<Driver<'m>, Exit> {
        self.driver(checked)?.with_gap(nearness.gap.clone()).map_err(|refusal| self.refuse(refusal))
    }

    /// Puts a model's elements in the JSON document, if they are wanted.
    pub fn list_elements(&mut self, model: &Model) {
        if self.options.output.json && self.options.output.full {
            self.document.elements = Some(elements(model));
        }
    }

    /// Shows the conflict of an outcome, if it has one.
    pub fn show_conflict(&self, solved: &Solved) {
        self.show(&solved.model().sources, solved.unrealizable().as_slice());
    }

    /// Shows an answer's warnings and its conflict, and puts the answer in the JSON document.
    pub fn record<A: Answer>(&mut self, answer: Result<A, Refusal>) -> Result<A, Exit> {
        let answer = answer.map_err(|refusal| self.refuse(refusal))?;
        self.report(&answer.solved().model().sources, answer.warnings());
        self.show_conflict(answer.solved());
        if self.options.output.json {
            answer.fill(&mut self.document);
        }
        Ok(answer)
    }

    /// Like `record`, and then prints the answer.
    pub fn present<A: Answer + Render>(&mut self, answer: Result<A, Refusal>) -> Result<A, Exit> {
        let answer = self.record(answer)?;
        self.print(|| answer.blocks(self.layout()));
        Ok(answer)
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
        console::lock().end_progress();
        let failure = console::lock().failure.filter(|failure| *failure != ErrorKind::BrokenPipe);
        failure.map_or(exit, |failure| {
            self.refuse(Diagnostic::new(
                Code::Unwritable,
                format!("cannot write the result: {failure}"),
            ))
        })
    }
}
