//! Reads and checks the two versions: from two files, or from a file and a commit.

use std::path::Path;

use super::requests::not_applied;
use crate::check::{Checked, Program, check};
use crate::cli::args;
use crate::cli::options::{Constant, Solving};
use crate::cli::paths;
use crate::cli::run::{Exit, Run};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Commit, Decoded, Disk, Source, shown};
use crate::words::abridged;

/// The two versions, without errors.
pub struct Both {
    /// `None` if the commit does not have the file.
    pub old: Option<Loaded>,
    pub new: Checked,
    /// What a reader must know of how they are compared.
    pub notes: Vec<String>,
}

/// A version, and the way to load it again.
pub struct Loaded {
    pub checked: Checked,
    pub origin: Origin,
}

/// Where a version comes from, and the constants that are set in it.
pub struct Origin {
    source: Source,
    /// With the name of its revision.
    commit: Option<(Commit, String)>,
    constants: Vec<Constant>,
}

/// Both are checked before either fails, so that the errors of both are shown.
pub fn both(run: &mut Run, args: &args::Diff) -> Result<Both, Exit> {
    let mut notes = Vec::new();
    let (old, new) = match (&args.new, &args.against) {
        (Some(new), _) => (from_disk(run, &args.old).map(Some), from_disk(run, new)),
        (None, revision) => {
            let new = Origin::new(run.read_model(&args.old)?, None, &run.options);
            (from_git(run, revision.as_deref().unwrap_or_default(), &args.old, &mut notes), Ok(new))
        }
    };
    let mut old = old.map(|old| old.map(|old| old.load(&run.options)));
    let mut new = new.map(|new| new.load(&run.options));
    if let (Ok(Some(old)), Ok(new)) = (&mut old, &mut new) {
        old.drop_constants_of(&new.checked, &run.options, "old", &mut notes);
        new.drop_constants_of(&old.checked, &run.options, "new", &mut notes);
        notes.extend(old.files_from_disk());
    }
    let old = old.and_then(|old| old.map(|old| old.accept(run)).transpose());
    let new = new.and_then(|new| new.accept(run));
    Ok(Both { old: old?, new: new?.checked, notes })
}

/// `git difftool` puts a version in a temporary folder, and names its true place in `$BASE`.
fn from_disk(run: &mut Run, path: &Path) -> Result<Origin, Exit> {
    let mut source = run.read_model(path)?;
    let is_from_git = std::env::var_os("GIT_DIFF_PATH_TOTAL").is_some();
    if let Some(base) = std::env::var_os("BASE").filter(|_| is_from_git) {
        source.path = Some(base.into());
    }
    Ok(Origin::new(source, None, &run.options))
}

fn from_git(
    run: &mut Run,
    revision: &str,
    path: &Path,
    notes: &mut Vec<String>,
) -> Result<Option<Origin>, Exit> {
    if paths::is_stdin(path) {
        let message = "`--against` needs a file in a repository, not standard input";
        return Err(run.refuse(Diagnostic::new(Code::Usage, message)));
    }
    let commit = Commit::find(revision, path).map_err(|error| run.refuse(error))?;
    let name = paths::name(path);
    let Some(text) = commit.read_if_there(path).map_err(|error| run.refuse(error))? else {
        notes.push(format!("This file is new: {revision} has no {name}."));
        return Ok(None);
    };
    let source = Source::new(name, Some(path.into()), text);
    Ok(Some(Origin::new(source, Some((commit, revision.into())), &run.options)))
}

impl Origin {
    fn new(source: Source, commit: Option<(Commit, String)>, options: &Solving) -> Self {
        Self { source, commit, constants: options.set.clone() }
    }

    /// Its files and its constants, without an objective from the command line.
    pub fn program(&self) -> Program {
        let Source { name, path, text, encoding, .. } = &self.source;
        let text = Decoded { text: text.clone(), encoding: *encoding };
        let source = Source::new(name, path.clone(), text);
        let mut program = match &self.commit {
            Some((commit, revision)) => {
                let mut program = Program::load(source, commit);
                program.sources.prefix_names(&format!("{revision}:"));
                program
            }
            None => Program::load(source, &Disk),
        };
        for Constant { name, value } in &self.constants {
            program.request_set(name, value);
        }
        program
    }

    fn check(&self, options: &Solving) -> Checked {
        let mut program = self.program();
        options.request_objective(&mut program);
        check(program)
    }

    fn load(self, options: &Solving) -> Loaded {
        Loaded { checked: self.check(options), origin: self }
    }
}

impl Loaded {
    /// Does without each `--set` of a name that only the other version has.
    fn drop_constants_of(
        &mut self,
        other: &Checked,
        options: &Solving,
        age: &str,
        notes: &mut Vec<String>,
    ) {
        let has = |checked: &Checked, name: &str| checked.model.find(name.trim()).is_some();
        self.origin.constants.retain(|Constant { name, .. }| {
            let is_foreign = !has(&self.checked, name) && has(other, name);
            if is_foreign {
                notes.push(not_applied(age, name.trim(), "set"));
            }
            !is_foreign
        });
        if self.origin.constants.len() < options.set.len() {
            self.checked = self.origin.check(options);
        }
    }

    /// A note on the files that git has no old version of.
    fn files_from_disk(&self) -> Option<String> {
        let (commit, _) = self.origin.commit.as_ref()?;
        let imports = self.checked.program.imports.iter();
        let outside = imports.filter(|(_, import)| commit.is_outside(&import.identity));
        let names = abridged(outside.map(|(path, _)| shown(path)), 5);
        let note = format!("Outside the repository, and so read as it is now: {names}.");
        (!names.is_empty()).then_some(note)
    }

    /// Shows what is wrong. Nobody can mend a commit, so its warnings are left out.
    fn accept(mut self, run: &mut Run) -> Result<Self, Exit> {
        if let Some((commit, _)) = &self.origin.commit {
            let Checked { program, diagnostics, .. } = &mut self.checked;
            diagnostics.retain(Diagnostic::is_error);
            let unread = program.imports.iter().filter(|(_, import)| import.text.is_none());
            let failures = unread.filter_map(|(path, _)| commit.failure_to_supply(path));
            diagnostics.splice(0..0, failures);
        }
        Ok(Self { checked: run.accept(self.checked)?, origin: self.origin })
    }
}
