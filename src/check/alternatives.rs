//! Values to try for a constant, one at a time. The files are read and parsed once for all of them.

use super::{Checked, Checker, Program, Run};
use crate::diagnostic::Diagnostic;
use crate::model::{Meaning, ScenarioId, Term, Variants};
use crate::number::Number;
use crate::source::FileId;

/// A `set` from the command line that is in force only where it is asked for.
#[derive(Clone, Debug)]
pub struct Alternative {
    file: FileId,
    pub constant: String,
    /// An expression.
    pub value: String,
}

impl Program {
    /// Adds a value that [`Checked::with`] can give to a constant.
    pub fn offer_set(&mut self, name: &str, value: &str) {
        let file = self.add_set(name, value);
        self.alternatives.push(Alternative {
            file,
            constant: name.trim().into(),
            value: value.into(),
        });
    }
}

impl Checked {
    /// A valid model with one more `set`, or the errors that this causes. It serves that one scenario.
    pub fn with(
        &self,
        alternative: &Alternative,
        scenario: ScenarioId,
    ) -> Result<Variants, Vec<Diagnostic>> {
        let run = |sets_of| {
            let checker = Checker::new(&self.program, sets_of, Vec::new());
            let checker = Checker { alternative: Some(alternative.file), ..checker };
            let Run { model, mut diagnostics, .. } = checker.run();
            diagnostics.retain(Diagnostic::is_error);
            if diagnostics.is_empty() { Ok(model) } else { Err(super::distinct(diagnostics)) }
        };
        if !self.plainly_fits(alternative) {
            run(None)?;
        }
        let top_level = run(Some(self.model.scenarios[scenario].constants))?;
        Ok(Variants { top_level, ..Variants::default() })
    }

    /// Whether it puts a number in place of a number, so that names and types need no run of their own.
    fn plainly_fits(&self, alternative: &Alternative) -> bool {
        let model = &self.model;
        let Some(symbol) = model.find(&alternative.constant) else { return false };
        let symbol = &model.symbols[symbol];
        let is_number =
            symbol.term.is_some_and(|term| matches!(model.terms[term], Term::Number(_)));
        Number::parse(&alternative.value).is_ok() && symbol.meaning == Meaning::Let && is_number
    }
}

impl Checker<'_> {
    /// The options of the command line that are in force in this run.
    pub(super) fn requested_files(&self) -> Vec<FileId> {
        let Program { requested, alternatives, .. } = self.program;
        let is_offered =
            |file: &FileId| alternatives.binary_search_by_key(file, |it| it.file).is_ok();
        let always = requested.iter().filter(|file| !is_offered(file));
        always.copied().chain(self.alternative).collect()
    }
}
