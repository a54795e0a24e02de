//! What the command line adds to a model. Each option becomes a file of one statement, which sees
//! all that the model's own file sees.

use super::place::Place;
use super::{Checker, Program};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstanceId, written_path};
use crate::source::{FileId, Source};
use crate::syntax::spelling::quoted;
use crate::syntax::tree::{ExprId, Sense};

impl Program {
    /// Adds an objective, which replaces the model's.
    pub fn request_objective(&mut self, sense: Sense, expression: &str) {
        let statement = format!("{} {expression}", sense.as_str());
        self.request(&statement, "an objective is one expression");
        self.overrides.push(statement);
    }

    /// Replaces a constant, over every `set` in the model. The name is as programs give it.
    pub fn request_set(&mut self, name: &str, value: &str) {
        let file = self.add_set(name, value);
        self.overrides.push(self.sources[file].text.trim_end_matches(';').into());
    }

    pub(super) fn add_set(&mut self, name: &str, value: &str) -> FileId {
        let statement = format!("set {} = {value}", written_path(name.trim()));
        self.request(&statement, "a constant's value is one expression")
    }

    /// Selects elements by their texts: by a condition as in a subtotal, or by `attribute=text`.
    pub fn request_elements(&mut self, condition: &str) {
        let statement =
            format!("constraint {}", written_out(condition).as_deref().unwrap_or(condition));
        self.request(&statement, "a condition is one expression");
    }

    fn request(&mut self, statement: &str, if_several: &str) -> FileId {
        let file =
            self.add(Source::new(Source::COMMAND_LINE, None, &*format!("{statement};")), None);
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

/// `team=Web` as `team == "Web"`, which a shell would make hard to type.
fn written_out(condition: &str) -> Option<String> {
    let (attribute, text) = condition.split_once('=')?;
    let is_formula = attribute.ends_with(['!', '<', '>']) || text.starts_with('=');
    let text = quoted(text.trim().trim_matches('"'));
    (!is_formula).then(|| format!("{} == {text}", written_path(attribute.trim())))
}

impl Checker<'_> {
    /// The condition sees the text attributes of all copies.
    pub(super) fn select_elements(&mut self, place: Place, condition: ExprId) {
        let namespaces = Vec::from_iter(self.model.namespaces.indices());
        let Some(condition) = self.condition(place, condition, &namespaces) else { return };
        if self.constants.are_as_written() {
            self.warn_of_unknown_texts(&condition);
        }
        let model = &self.model;
        let elements = model.nodes.indices().filter(|&node| model.nodes[node].is_element());
        let passing = elements.filter(|&node| condition.holds(model, node));
        self.model.requested_elements = Some(passing.collect());
    }

    /// Whether an instance is an option of the command line.
    pub(super) fn is_requested(&self, instance: InstanceId) -> bool {
        self.program.requested.contains(&self.model.instances[instance].file)
    }
}
