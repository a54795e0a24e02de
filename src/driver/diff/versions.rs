//! The two versions of a model. An option may name what only one of them has.

use std::cell::OnceCell;

use crate::answer::Refusal;
use crate::check::{Checked, Program};
use crate::driver::{Aim, Constant, Driver, Overrides};
use crate::engine::Solver;
use crate::model::Request;
use crate::source::{Files, Source};
use crate::syntax::tree::Mark;

/// One version, checked, and the way to load it again.
pub struct Version<'f> {
    pub checked: Checked,
    /// "old" or "new".
    age: &'static str,
    source: Source,
    files: &'f dyn Files,
    /// What tells the names of its files from those of the other version.
    prefix: String,
    overrides: Overrides,
    /// This version with the other's objective.
    rechecked: OnceCell<Checked>,
}

/// What is to be compared.
pub struct Versions<'f> {
    /// `None` if the file is new.
    pub old: Option<Version<'f>>,
    pub new: Version<'f>,
    /// What a reader must know of how they are compared.
    pub notes: Vec<String>,
}

impl<'f> Versions<'f> {
    /// Each version does without the constants that only the other has.
    pub fn new(old: Option<Version<'f>>, mut new: Version<'f>) -> Self {
        let mut old = old.map(|old| Version { age: "old", ..old });
        let mut notes = Vec::new();
        if let Some(old) = &mut old {
            old.drop_constants_of(&new, &mut notes);
            new.drop_constants_of(old, &mut notes);
        }
        Self { old, new, notes }
    }
}

impl<'f> Version<'f> {
    /// Reads the imports and tables from `files`, and checks the model.
    pub fn load(source: Source, files: &'f dyn Files, prefix: &str, overrides: &Overrides) -> Self {
        let checked = check(&source, files, prefix, overrides);
        Self {
            checked,
            age: "new",
            source,
            files,
            prefix: prefix.into(),
            overrides: overrides.clone(),
            rechecked: OnceCell::new(),
        }
    }

    /// This version with another objective.
    pub(super) fn with_objective(&self, aim: Aim) -> &Checked {
        let overrides = Overrides { objective: Some(aim), ..self.overrides.clone() };
        self.rechecked.get_or_init(|| check(&self.source, self.files, &self.prefix, &overrides))
    }

    pub(super) fn driver(&self, request: &Request, solver: &Solver) -> Result<Driver<'_>, Refusal> {
        let solver = Solver { trace: solver.trace.about(self.age), ..solver.clone() };
        let driver = Driver::new(&self.checked, request, solver)?;
        driver.ensure_solvable().map(|()| driver)
    }

    fn drop_constants_of(&mut self, other: &Version, notes: &mut Vec<String>) {
        let has = |checked: &Checked, name: &str| checked.model.find(name.trim()).is_some();
        let is_foreign =
            |it: &mut Constant| !has(&self.checked, &it.name) && has(&other.checked, &it.name);
        let foreign = Vec::from_iter(self.overrides.constants.extract_if(.., is_foreign));
        if !foreign.is_empty() {
            notes.extend(foreign.iter().map(|it| self.not_applied(it.name.trim(), "set")));
            self.checked = check(&self.source, self.files, &self.prefix, &self.overrides);
        }
    }

    /// A request without what only the other version has, and a note on each such thing. What neither
    /// has stays, and so is an error.
    pub(super) fn fitted(
        &self,
        request: &Request,
        other: &Version,
        notes: &mut Vec<String>,
    ) -> Request {
        let own = &self.checked.model;
        let other = &other.checked.model;
        let mut request = request.clone();
        if let Some(name) = request.scenario.clone()
            && own.scenario_named(&name).is_err()
            && let Ok(scenario) = other.scenario_named(&name)
        {
            let mut ancestors = other.lineage(scenario).map(|id| &other.scenarios[id].name);
            request.scenario = ancestors.find(|name| own.scenario_named(name).is_ok()).cloned();
            let instead = request.scenario.as_ref();
            let instead = instead.map_or("top level".into(), |name| format!("scenario {name}"));
            notes.push(format!(
                "The {} version has no scenario {name}, so its {instead} is used.",
                self.age
            ));
        }
        let is_foreign = |(name, _): &mut (String, Mark)| {
            own.node_named(name).is_err() && other.node_named(name).is_ok()
        };
        let foreign = request.marks.extract_if(.., is_foreign);
        notes.extend(foreign.map(|(name, mark)| self.not_applied(&name, mark.as_str())));
        request
    }

    fn not_applied(&self, name: &str, option: &str) -> String {
        format!("The {} version has no {name}, so --{option} applies only to the other.", self.age)
    }
}

fn check(source: &Source, files: &dyn Files, prefix: &str, overrides: &Overrides) -> Checked {
    let mut program = Program::load(source.clone(), files);
    program.sources.prefix_names(prefix);
    overrides.check(program)
}
