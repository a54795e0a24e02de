//! The table of what is defined from other things, and how far each has got.
//!
//! An expression only asks here for what it uses. The pass in `values.rs` fills the table.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::constants::SetId;
use super::sites::Site;
use crate::ids::IndexVec;
use crate::model::{Meaning, NamespaceId, NodeId, Preference, ScenarioId, SymbolId, TermId, VarId};
use crate::source::Span;
use crate::syntax::tree::ExprId;

/// Something whose value is defined from others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Definition {
    /// A `let`, a predefined name, or an attribute's total.
    Symbol(SymbolId),
    /// The value that a `let` is written with, where a `set` replaces that.
    Replaced(SymbolId),
    /// The value of a `set`.
    Set(SetId),
    /// The plain sum of an attribute.
    Sum(SymbolId),
    /// The sum, the extreme or the count of some selected nodes, by its position among those.
    Subtotal(usize),
    /// How many stages a task takes.
    Length(NodeId),
    /// An attribute on one node, by its position in `Definitions::assignments`.
    Assignment(usize),
}

/// How far a definition has got, once it is begun.
#[derive(Clone, Copy)]
pub enum State {
    /// Being defined, at this position on the path.
    Open(usize),
    /// The definition has its term, or an error.
    Done(Option<TermId>),
}

/// A line of a body that sets an attribute.
#[derive(Clone, Copy)]
pub struct Assignment {
    pub node: NodeId,
    /// Its position among the checker's bodies.
    pub body: u32,
    pub attribute: SymbolId,
    pub span: Span,
    pub satisfied: ExprId,
    pub denied: Option<ExprId>,
}

/// The expression of a `let` or of a redefined total.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub site: Site<'a>,
    pub value: ExprId,
}

/// A definition under way.
pub struct Step {
    pub definition: Definition,
    /// What must be done before its next attempt.
    pub waits_for: Vec<Definition>,
}

/// What an attempt needed and did not get.
#[derive(Default)]
pub struct Unmet {
    /// The definitions that are not begun.
    pub missing: Vec<Definition>,
    /// The earliest position on the path that it came back to.
    pub circle: Option<usize>,
}

/// All the definitions of a model: as they are written, and as far as they have terms.
#[derive(Default)]
pub struct Definitions<'a> {
    pub vars: IndexVec<VarId, SymbolId>,
    pub written: FxHashMap<SymbolId, Written<'a>>,
    /// Which assignment sets an attribute on a node.
    pub assigned: FxHashMap<(NodeId, SymbolId), usize>,
    pub assignments: Vec<Assignment>,
    pub assignments_of: FxHashMap<SymbolId, Vec<usize>>,
    /// For each namespace, its preferences with their scenarios.
    pub preferences: FxHashMap<NamespaceId, Vec<(ScenarioId, Preference)>>,
    pub states: FxHashMap<Definition, State>,
    /// The definitions under way, each needed by the one before.
    pub path: Vec<Step>,
    /// What the current attempt has found to be undefined so far.
    pub unmet: Unmet,
}

/// Whether a symbol's term comes from a [`Definition::Symbol`].
pub fn has_definition(meaning: Meaning) -> bool {
    matches!(meaning, Meaning::Attribute | Meaning::Let | Meaning::Predefined(_))
}

impl Definitions<'_> {
    /// The term of a definition, if something has needed it and it has no error.
    pub fn term_of(&self, definition: Definition) -> Option<TermId> {
        match self.states.get(&definition)? {
            State::Done(term) => *term,
            State::Open(_) => None,
        }
    }

    /// The term of a definition. Within another definition, `None` also means "not yet".
    pub fn need(&mut self, definition: Definition) -> Option<TermId> {
        match self.states.get(&definition) {
            Some(State::Done(term)) => return *term,
            Some(&State::Open(position)) => {
                self.unmet.circle = Some(position.min(self.unmet.circle.unwrap_or(position)));
            }
            None => self.unmet.missing.push(definition),
        }
        None
    }

    /// Puts a definition on the path, unless it is begun.
    pub fn begin(&mut self, definition: Definition) {
        if let Entry::Vacant(state) = self.states.entry(definition) {
            state.insert(State::Open(self.path.len()));
            self.path.push(Step { definition, waits_for: Vec::new() });
        }
    }
}
