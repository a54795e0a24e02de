//! The editor's features, one file each, in offsets and plain types. No protocol type comes here.

pub mod actions;
pub mod complete;
mod context;
pub mod findings;
pub mod folding;
pub mod following;
pub mod highlight;
pub mod hints;
pub mod hover;
pub mod job;
pub mod lenses;
mod loops;
mod loosening;
pub mod markup;
pub mod moves;
pub mod names;
pub mod outline;
pub mod rename;
mod repairs;
pub mod results;
pub mod signature;
mod tally;
pub mod workspace;

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use crate::check::{Checked, Program, check};
use crate::model::{Meaning, Model, Request, Role, ScenarioId, SymbolId};
use crate::source::{FileId, Files, Overlay, Source, Sources, Span};
use crate::syntax::tree::{Statement, Tree};
use crate::table::fold;

/// One version of a document, checked as the first file of its own model.
pub struct Analysis {
    pub checked: Checked,
    /// Each declaration and use of a name, in order of place.
    occurrences: OnceLock<Vec<(Span, SymbolId)>>,
}

/// What a word is, for its colour and its icon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Node(Role),
    Attribute,
    Value,
    Copy,
    Scenario,
    /// The variable of a `for`.
    Row,
    Column,
    Function,
    Keyword,
    Snippet,
    Comment,
    String,
    Number,
    File,
    Folder,
}

impl From<Program> for Analysis {
    fn from(program: Program) -> Self {
        Self { checked: check(program), occurrences: OnceLock::new() }
    }
}

impl Analysis {
    /// Checks a text, with its imports read from `files`.
    pub fn new(source: Source, files: &dyn Files) -> Self {
        Program::load(source, files).into()
    }

    /// The model as far as it was understood, even if it has errors. Its terms are those of the
    /// top level, which a scenario with a `set` does not share.
    pub fn model(&self) -> &Model {
        &self.checked.model
    }

    /// The document, and every file that it imports or reads as a table.
    pub fn sources(&self) -> &Sources {
        &self.checked.program.sources
    }

    /// The text of the document itself.
    pub fn text(&self) -> &str {
        &self.sources().root().text
    }

    /// The imported files as they were read.
    fn imported(&self) -> Overlay {
        self.checked.program.imported()
    }

    fn tree(&self, file: FileId) -> &Tree {
        &self.checked.program.files[file].tree
    }

    /// The top-level statement that a span starts in.
    fn statement_at(&self, span: Span) -> Option<&Statement> {
        self.tree(span.file).statement_at(span)
    }

    /// The statement that a span starts in; in a scenario or a `for`, the statement of its block.
    fn innermost(&self, span: Span) -> Option<&Statement> {
        self.tree(span.file).innermost(span)
    }

    fn category(&self, symbol: SymbolId) -> Category {
        match self.model().symbols[symbol].meaning {
            Meaning::Node(node) => Category::Node(self.model().nodes[node].role),
            Meaning::Attribute | Meaning::TextAttribute => Category::Attribute,
            Meaning::Alias(_) => Category::Copy,
            Meaning::Let | Meaning::Var | Meaning::Predefined(_) => Category::Value,
        }
    }

    /// The user's choices without the names that this version lacks. They return if the names do.
    pub fn applicable(&self, choices: &Request) -> Request {
        let model = self.model();
        let marks = choices.marks.iter().filter(|(name, _)| model.find_node(name).is_some());
        Request {
            scenario: choices.scenario.clone().filter(|name| model.scenario_named(name).is_ok()),
            marks: marks.cloned().collect(),
            since: None,
        }
    }

    /// The user's scenario, or the top level if this version lacks it.
    fn chosen(&self, choices: &Request) -> ScenarioId {
        let named =
            choices.scenario.as_ref().and_then(|name| self.model().scenario_named(name).ok());
        named.unwrap_or(ScenarioId::TOP_LEVEL)
    }
}

/// The first spelling of each text that is not empty.
fn distinct_texts<'t>(texts: impl Iterator<Item = &'t str>) -> Vec<&'t str> {
    let mut seen = FxHashSet::default();
    texts.filter(|text| !text.is_empty() && seen.insert(fold(text))).collect()
}

/// The empty span at an offset of the document.
pub fn point(offset: u32) -> Span {
    Span { file: FileId::ROOT, start: offset, end: offset }
}
