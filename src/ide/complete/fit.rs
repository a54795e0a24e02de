//! Which kinds of name a place takes.

use crate::model::{InstanceId, Meaning, Model, Node, NodeId, Role, Symbol, SymbolId};
use crate::syntax::tree::Keyword;

/// The names that fit a place.
#[derive(Clone, Copy, PartialEq)]
pub enum Fit {
    Nothing,
    /// No name, but in a `for`, a cell.
    Cell,
    Node,
    /// A node that is in no copy.
    OwnNode,
    Element,
    Refinement,
    Refinable,
    /// What a refinement of this target may need. The target is `None` if its name is unknown.
    SourceOf(Option<NodeId>),
    /// Of the same kind as this one, for a preference.
    PeerOf(Option<NodeId>),
    /// What a node may set: a number or a text.
    Attribute,
    /// An attribute that is a number.
    Total,
    /// What `sum` takes: a `Total`, or a name with indices.
    Summand,
    Text,
    Constant,
    Copy,
    Number,
    Value,
}

impl Fit {
    /// Whether a name could stand here, or could start a path that does.
    pub fn admits(self, model: &Model, symbol: SymbolId) -> bool {
        let symbol = &model.symbols[symbol];
        if self == Self::Summand {
            return symbol.family.is_some() && symbol.meaning != Meaning::TextAttribute
                || matches!(symbol.meaning, Meaning::Attribute | Meaning::Alias(_));
        }
        match (symbol.meaning, self) {
            (Meaning::Node(node), _) => self.admits_node(model, node),
            (_, Self::Nothing | Self::Cell | Self::OwnNode) => false,
            (Meaning::TextAttribute, _) => matches!(self, Self::Attribute | Self::Text),
            (Meaning::Attribute, Self::Attribute | Self::Total) => true,
            (_, Self::Attribute | Self::Text) => false,
            (Meaning::Alias(_), _) | (_, Self::Value) => true,
            (Meaning::Let, Self::Constant) => may_be_constant(model, symbol),
            _ => self == Self::Number && may_be_number(model, symbol),
        }
    }

    /// Whether `row.Column` could stand here, in a `for`.
    pub fn admits_cell(self) -> bool {
        !matches!(
            self,
            Self::Nothing
                | Self::Attribute
                | Self::Total
                | Self::Summand
                | Self::Constant
                | Self::Copy
        )
    }

    fn admits_node(self, model: &Model, id: NodeId) -> bool {
        let node = &model.nodes[id];
        match self {
            Self::Nothing | Self::Cell | Self::Attribute | Self::Total | Self::Text => false,
            Self::Constant | Self::Copy | Self::Number | Self::Summand => false,
            Self::Node | Self::OwnNode | Self::Value | Self::PeerOf(None) => true,
            Self::Element => node.is_element(),
            Self::Refinement => !node.is_element(),
            Self::Refinable => node.is_element() && node.keyword != Some(Keyword::Task),
            Self::PeerOf(Some(other)) => other != id && are_peers(node, &model.nodes[other]),
            Self::SourceOf(None) => may_be_source(node),
            Self::SourceOf(Some(target)) => {
                let needs_assumptions = model.nodes[target].role == Role::Assumption;
                let suits = !needs_assumptions || node.role == Role::Assumption;
                target != id && may_be_source(node) && suits
            }
        }
    }
}

fn may_be_number(model: &Model, symbol: &Symbol) -> bool {
    symbol.term.is_none_or(|term| !model.terms.facts(term).is_bool)
}

fn may_be_constant(model: &Model, symbol: &Symbol) -> bool {
    symbol.term.is_none_or(|term| model.terms.constant(term).is_some())
}

/// The requirements of the model itself are its roots.
fn may_be_source(node: &Node) -> bool {
    let is_own_requirement =
        node.keyword == Some(Keyword::Requirement) && node.instance == InstanceId::ROOT;
    node.is_element() && !is_own_requirement
}

/// Tasks and intermediate goals count as one kind.
fn are_peers(a: &Node, b: &Node) -> bool {
    let kind = |node: &Node| if node.role == Role::Intermediate { Role::Task } else { node.role };
    kind(a) == kind(b)
}
