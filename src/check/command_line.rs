//! What the command line adds to a model. Each option becomes a file of one statement, which sees
//! all that the model's own file sees.

use super::{Checker, Program};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstanceId, written_path};
use crate::source::{FileId, Source};
use crate::syntax::tree::Sense;

impl Program {
    /// Adds an objective, which replaces the model's.
    pub fn request_objective(&mut self, sense: Sense, expression: &str) {
        self.request(
            &format!("{} {expression};", sense.as_str()),
            "an objective is one expression",
        );
    }

    /// Replaces a constant, over every `set` in the model. The name is as programs give it.
    pub fn request_set(&mut self, name: &str, value: &str) -> FileId {
        let statement = format!("set {} = {value};", written_path(name.trim()));
        self.request(&statement, "a constant's value is one expression")
    }

    /// Whether an error is in what the command line gave, and so is wrong usage.
    pub fn is_requested(&self, error: &Diagnostic) -> bool {
        error.span().is_some_and(|span| self.requested.contains(&span.file))
    }

    fn request(&mut self, statement: &str, if_several: &str) -> FileId {
        let file = self.add(Source::new("<command line>", None, statement), None);
        if let Some(second) = self.files[file].tree.statements.get(1) {
            self.diagnostics.push(Diagnostic::at(Code::Usage, second.span, if_several));
        }
        let root = &self.files[FileId::ROOT];
        let sees = root.sees.clone();
        let incomplete = root.incomplete;
        self.files[file].incomplete |= incomplete;
        self.files[file].sees.extend(sees);
        self.requested.push(file);
        file
    }
}

impl Checker<'_> {
    /// Whether an instance is an option of the command line.
    pub(super) fn is_requested(&self, instance: InstanceId) -> bool {
        self.program.requested.contains(&self.model.instances[instance].file)
    }
}
