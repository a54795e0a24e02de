//! The checked model, and its exact evaluator.

mod demands;
mod earlier;
mod evaluate;
mod families;
mod ids;
mod lookup;
mod loops;
mod names;
mod own_stages;
mod row_keys;
mod scenario;
mod setting;
mod stages;
mod term;
mod texts;
pub mod tracks;
mod values;
mod variants;

use std::sync::Arc;

use smallvec::SmallVec;

pub use demands::{Binding, Clause, Demand, Direction, Inequality};
pub use earlier::Earlier;
pub use evaluate::Realization;
pub use families::{Family, Member};
pub use ids::{
    FamilyId, InstanceId, LoopId, NamespaceId, NodeId, RoundId, ScenarioId, SymbolId, TermId,
    TextId, VarId,
};
pub use loops::{CellUse, Loop, Loops, MatrixCell, Reading, Round, RoundValue, RowCell};
pub use names::{Instance, Meaning, Namespace, Predefined, Symbol, display_name, written_path};
pub use own_stages::{OwnStages, StageName, State};
pub use scenario::{Claim, Expect, Item, Mode, Objective, Preference, Rule, Scenario};
pub use setting::{GivenMark, Request, Setting};
pub use stages::{Lasting, Stages};
pub use term::{Term, Terms};
pub use texts::{NodeText, Text};
pub use variants::Variants;

pub use crate::syntax::tree::Sort;

use crate::ids::IndexVec;
use crate::source::{Sources, Span};
use crate::syntax::tree::Keyword;

/// A goal model with its imports resolved and its copies made.
#[derive(Debug, Default)]
pub struct Model {
    /// The texts that its spans are in.
    pub sources: Sources,
    pub nodes: IndexVec<NodeId, Node>,
    /// Every node, after all that is below it.
    pub bottom_up: Vec<NodeId>,
    pub terms: Terms,
    /// The sort of each `var`.
    pub vars: IndexVec<VarId, Sort>,
    pub symbols: IndexVec<SymbolId, Symbol>,
    /// The model's own first, and each copy after the namespace that holds it.
    pub namespaces: IndexVec<NamespaceId, Namespace>,
    pub instances: IndexVec<InstanceId, Instance>,
    /// The top level first, then the named scenarios.
    pub scenarios: IndexVec<ScenarioId, Scenario>,
    /// The objective given on the command line.
    pub requested_objective: Option<Objective>,
    /// The elements that pass a condition from the command line.
    pub requested_elements: Option<Vec<NodeId>>,
    /// The `set`s and the objective from the command line, as statements.
    pub overrides: Vec<String>,
    /// Each use of a `let`, in order of instance, round and place.
    pub let_uses: Vec<LetUse>,
    /// Each use of a name, in a model's file or in a table's cell.
    pub references: Vec<(Span, SymbolId)>,
    pub families: IndexVec<FamilyId, Family>,
    pub loops: Arc<Loops>,
    /// Each cell that a `row[text]` reads, in order of round.
    pub matrix_cells: Vec<MatrixCell>,
    /// The elements to which no round of an inner loop gives a refinement. They are never
    /// satisfied, which is background too.
    pub without_way: Vec<NodeId>,
    /// The nodes' values whose constants were copied into a product or a selection, with its place.
    pub copied_values: Vec<(TermId, Span)>,
    pub texts: IndexVec<TextId, Text>,
    /// The `stages` whose names are copies.
    pub stages: Vec<Stages>,
    pub own_stages: Option<OwnStages>,
    /// What the stages demand. Like the refinements, it is the background of all rules.
    pub lasting: Vec<Lasting>,
    /// The statements that have a doc comment as their title, in order of place.
    pub rule_titles: Vec<(Span, String)>,
    /// The declarations of elements and `let`s that have a doc comment, in order of place.
    pub docs: Vec<(Span, String)>,
    /// The first `//!` line of the model's own file.
    pub title: Option<String>,
    /// The paragraphs of the other such lines.
    pub introduction: Vec<String>,
}

/// A place where one copy of a file names a `let`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LetUse {
    pub instance: InstanceId,
    /// Set for a name with indices, which may be another in each round.
    pub round: Option<RoundId>,
    pub span: Span,
    pub symbol: SymbolId,
}

/// An element or a refinement.
#[derive(Clone, Debug)]
pub struct Node {
    /// `None` for a refinement without a label.
    pub symbol: Option<SymbolId>,
    /// `None` for a refinement.
    pub keyword: Option<Keyword>,
    pub role: Role,
    pub instance: InstanceId,
    /// The round that it was declared in.
    pub round: Option<RoundId>,
    /// Its name, or the sources of a refinement without one. That may be a cell.
    pub span: Span,
    /// The statement that declares it.
    pub statement: Span,
    /// The refinements of an element; the sources of a refinement.
    pub below: SmallVec<[NodeId; 2]>,
    /// The refinements that an element is a source of; the target of a refinement.
    pub above: SmallVec<[NodeId; 2]>,
    /// The attributes that it sets, each with the term for `node.attribute`.
    pub attributes: SmallVec<[(SymbolId, TermId); 1]>,
    /// The text attributes that it sets.
    pub texts: Vec<NodeText>,
}

/// The part that a node plays in the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Requirement,
    Intermediate,
    Task,
    Assumption,
    Refinement,
}

impl Role {
    /// What messages call a node with this role.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Requirement => "requirement",
            Self::Intermediate => "intermediate goal",
            Self::Task => "task",
            Self::Assumption => "assumption",
            Self::Refinement => "refinement",
        }
    }
}

impl Node {
    /// Whether it is a goal or an assumption, and not a refinement.
    pub fn is_element(&self) -> bool {
        self.keyword.is_some()
    }

    /// Whether it has no refinement, so that its state is a free choice.
    pub fn is_leaf(&self) -> bool {
        self.below.is_empty()
    }
}

impl Model {
    /// A table with the same value for each node.
    pub fn per_node<T: Clone>(&self, value: T) -> IndexVec<NodeId, T> {
        vec![value; self.nodes.len()].into()
    }

    /// A table with the same value for each term.
    pub fn per_term<T: Clone>(&self, value: T) -> IndexVec<TermId, T> {
        vec![value; self.terms.all().len()].into()
    }

    /// The nodes that pass a test, in order of declaration.
    pub fn nodes_where(&self, keep: impl Fn(&Node) -> bool) -> impl Iterator<Item = NodeId> {
        self.nodes.iter_enumerated().filter(move |(_, node)| keep(node)).map(|(id, _)| id)
    }

    /// Whether it leaves nothing to choose: it has no element, and no `var`.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.vars.is_empty()
    }

    /// Those of [`Self::nodes_where`] that are no earlier state of own stages.
    pub fn declared_where(&self, keep: impl Fn(&Node) -> bool) -> impl Iterator<Item = NodeId> {
        self.nodes_where(keep).take_while(|&node| self.early_state(node).is_none())
    }

    /// The declared nodes that are not refinements.
    pub fn elements(&self) -> impl Iterator<Item = NodeId> {
        self.declared_where(Node::is_element)
    }

    /// The declared elements and labelled refinements.
    pub fn named_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.declared_where(|node| node.symbol.is_some())
    }

    /// The declared nodes that play this part in the whole model.
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = NodeId> {
        self.declared_where(move |node| node.role == role)
    }

    /// The element that a refinement refines.
    pub fn target(&self, refinement: NodeId) -> NodeId {
        self.nodes[refinement].above[0]
    }

    /// The doc comment before an element's declaration.
    pub fn doc(&self, node: NodeId) -> Option<&str> {
        self.doc_at(self.nodes[node].statement)
    }

    /// The doc comment before the element or the `let` whose statement has a span in it.
    pub fn doc_at(&self, span: Span) -> Option<&str> {
        text_around(&self.docs, span)
    }

    /// The title that a node was declared with.
    pub fn title(&self, node: NodeId) -> Option<&str> {
        self.symbols[self.nodes[node].symbol?].title.as_deref()
    }
}

/// Of some texts in order of place, the one whose place has a span in it.
fn text_around(texts: &[(Span, String)], span: Span) -> Option<&str> {
    let position = texts.partition_point(|(place, _)| place.after() < span.after());
    let (place, text) = texts.get(position)?;
    (place.before() <= span.before()).then_some(text)
}
