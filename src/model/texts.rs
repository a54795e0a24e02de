//! Text attributes: labels that are the same whether a node is satisfied or denied.

use super::{Meaning, Model, NodeId, SymbolId, TextId};
use crate::source::Span;

/// A text as it was written, without its outer spaces.
#[derive(Debug)]
pub struct Text {
    pub spelling: Box<str>,
    /// The first text that equals it, letter case aside. Two texts are equal if they have the same.
    pub class: TextId,
}

/// The value of a text attribute on a node.
#[derive(Clone, Copy, Debug)]
pub struct NodeText {
    pub attribute: SymbolId,
    pub text: TextId,
    /// The attribute's name, where the node sets it.
    pub span: Span,
}

impl Model {
    /// The names of the attributes of one kind in all copies, each once, in order of declaration.
    pub fn attribute_names(&self, kind: Meaning) -> Vec<&str> {
        let mut seen = rustc_hash::FxHashSet::default();
        let attributes = self.symbols.iter().filter(|symbol| symbol.meaning == kind);
        attributes.map(|symbol| &*symbol.name).filter(|name| seen.insert(*name)).collect()
    }

    /// A node's text attribute of this name, whichever copy declares it.
    pub fn text_of(&self, node: NodeId, attribute: &str) -> &Text {
        let mut texts = self.nodes[node].texts.iter();
        let set = texts.find(|set| &*self.symbols[set.attribute].name == attribute);
        &self.texts[set.map_or(TextId::EMPTY, |set| set.text)]
    }
}
