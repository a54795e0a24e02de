//! From a name to its symbol.

use super::Checker;
use super::names::{Name, place_of};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstanceId, Meaning, NamespaceId, NodeId, Predefined, SymbolId};
use crate::source::Span;

/// What kind of symbol fits a place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Want {
    Node,
    Element,
    /// Of numbers or of texts.
    Attribute,
    Text,
    Copy,
    Constant,
    Value,
}

impl Want {
    /// What a message calls it.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Node => "an element or a refinement",
            Self::Element => "an element",
            Self::Attribute => "an attribute",
            Self::Text => "a text attribute",
            Self::Copy => "a copy",
            Self::Constant => "a constant `let`",
            Self::Value => "a number or a formula",
        }
    }
}

/// What a path stands for.
#[derive(Clone, Copy)]
pub enum Resolved {
    Symbol(SymbolId),
    /// `node.attribute`
    Attribute(NodeId, SymbolId),
}

impl Checker<'_> {
    /// Whether the file of `viewer` can see what `owner` declares, given a name that reaches both.
    pub(super) fn sees(&self, viewer: InstanceId, owner: InstanceId) -> bool {
        if viewer == owner || viewer == InstanceId::ROOT {
            return true;
        }
        let viewer = self.model.instances[viewer];
        let owner = self.model.instances[owner];
        if viewer.namespace == owner.namespace {
            self.program.files[viewer.file].sees.contains(&owner.file)
        } else {
            owner.namespace > viewer.namespace
        }
    }

    /// What a name means in a namespace, as far as the viewer sees. It reports nothing.
    pub(super) fn lookup(
        &self,
        viewer: InstanceId,
        namespace: NamespaceId,
        name: &str,
    ) -> Option<SymbolId> {
        let namespace = &self.model.namespaces[namespace];
        let declared = namespace.declared(name);
        declared
            .filter(|&symbol| {
                viewer == InstanceId::ROOT || self.sees(viewer, self.model.symbols[symbol].instance)
            })
            .or_else(|| Some(namespace.predefined(Predefined::named(name)?)))
    }

    /// The symbol of each name in a path, as far as it can be followed. It reports nothing.
    fn follow(&self, viewer: InstanceId, path: &[Name]) -> impl Iterator<Item = SymbolId> {
        let own = self.model.instances[viewer].namespace;
        let mut namespace = own;
        let mut is_after_node = false;
        path.iter().map_while(move |Name { text: name, .. }| {
            let attribute = || self.lookup(viewer, own, name).filter(|_| is_after_node);
            let symbol = self.lookup(viewer, namespace, name).or_else(attribute)?;
            match self.model.symbols[symbol].meaning {
                Meaning::Alias(copy) => namespace = copy,
                _ => is_after_node = true,
            }
            Some(symbol)
        })
    }

    /// The symbol that a path ends in, if it can be followed. It reports nothing.
    pub(super) fn peek(&self, viewer: InstanceId, path: &[Name]) -> Option<SymbolId> {
        self.follow(viewer, path).nth(path.len().checked_sub(1)?)
    }

    /// Records a use of a name. The word of a family counts once, whichever members it stands for.
    pub(super) fn record_use(&mut self, viewer: InstanceId, span: Span, symbol: SymbolId) {
        if self.model.symbols[symbol].family.is_some() && !self.is_cell(span) {
            self.families.uses.entry((viewer, span)).or_insert(symbol);
        } else {
            self.model.references.push((span, symbol));
        }
    }

    /// Resolves a path to a node of the wanted kind.
    pub(super) fn resolve_node(
        &mut self,
        viewer: InstanceId,
        path: &[Name],
        want: Want,
    ) -> Option<NodeId> {
        let symbol = self.resolve_symbol(viewer, path, want)?;
        self.model.symbols[symbol].meaning.node()
    }

    /// Resolves a path to a symbol of the wanted kind.
    pub(super) fn resolve_symbol(
        &mut self,
        viewer: InstanceId,
        path: &[Name],
        want: Want,
    ) -> Option<SymbolId> {
        let found = match self.resolve(viewer, path, want)? {
            Resolved::Symbol(symbol) if self.fits(symbol, want) => return Some(symbol),
            Resolved::Symbol(symbol) => Some(symbol),
            Resolved::Attribute(..) => None,
        };
        self.wrong_kind(place_of(path), found, want.noun());
        None
    }

    /// Follows a path through the copies. `want` only guides the suggestion for an unknown name.
    pub(super) fn resolve(
        &mut self,
        viewer: InstanceId,
        path: &[Name],
        want: Want,
    ) -> Option<Resolved> {
        let mut namespace = self.model.instances[viewer].namespace;
        for (index, name) in path.iter().enumerate() {
            let rest = &path[index + 1..];
            let want = if rest.is_empty() { want } else { Want::Value };
            let symbol = self.find(viewer, namespace, name, want)?;
            match (self.model.symbols[symbol].meaning, rest) {
                (_, []) => return Some(Resolved::Symbol(symbol)),
                (Meaning::Alias(copy), _) => namespace = copy,
                (Meaning::Node(node), [name]) => {
                    let attribute = self.node_attribute(viewer, namespace, name)?;
                    return Some(Resolved::Attribute(node, attribute));
                }
                _ => {
                    self.wrong_kind(
                        name.whole(),
                        Some(symbol),
                        "a copy, or a node before one attribute",
                    );
                    break;
                }
            }
        }
        None
    }

    /// The attribute that is named after a node of a namespace.
    fn node_attribute(
        &mut self,
        viewer: InstanceId,
        namespace: NamespaceId,
        name: &Name,
    ) -> Option<SymbolId> {
        // A copy's node has the copy's attributes; any other attribute is 0 on it.
        let is_own = self.lookup(viewer, namespace, &name.text).is_some();
        let namespace = if is_own { namespace } else { self.model.instances[viewer].namespace };
        let attribute = self.find(viewer, namespace, name, Want::Attribute)?;
        if self.fits(attribute, Want::Attribute) {
            return Some(attribute);
        }
        self.wrong_kind(name.whole(), Some(attribute), Want::Attribute.noun());
        None
    }

    /// Looks a name up, and records its use or reports it as unknown.
    fn find(
        &mut self,
        viewer: InstanceId,
        namespace: NamespaceId,
        name: &Name,
        want: Want,
    ) -> Option<SymbolId> {
        let symbol = self.lookup(viewer, namespace, &name.text);
        match symbol {
            Some(symbol) => self.record_use(viewer, name.span, symbol),
            None => self.unknown(viewer, namespace, name, want),
        }
        symbol
    }

    /// Whether a symbol is of the wanted kind.
    pub(super) fn fits(&self, symbol: SymbolId, want: Want) -> bool {
        match (self.model.symbols[symbol].meaning, want) {
            (Meaning::Node(node), Want::Element) => self.model.nodes[node].is_element(),
            (Meaning::Node(_), Want::Node)
            | (Meaning::Attribute | Meaning::TextAttribute, Want::Attribute)
            | (Meaning::TextAttribute, Want::Text)
            | (Meaning::Alias(_), Want::Copy)
            | (Meaning::Let, Want::Constant)
            | (_, Want::Value) => true,
            _ => false,
        }
    }

    /// Reports a name that does not suit its place, unless an earlier error may explain that.
    pub(super) fn wrong_kind(&mut self, span: Span, found: Option<SymbolId>, wanted: &str) {
        if found.is_some_and(|symbol| self.doubts.meant.contains(&symbol)) {
            return;
        }
        let found = found.map(|symbol| &self.model.symbols[symbol]);
        let kind = match found.map(|symbol| symbol.meaning) {
            Some(Meaning::Node(node)) if self.model.nodes[node].is_element() => "an element",
            Some(Meaning::Node(_)) => "a refinement",
            Some(Meaning::Attribute) => "an attribute",
            Some(Meaning::TextAttribute) => "a text attribute",
            Some(Meaning::Let) => "a `let`",
            Some(Meaning::Var) => "a `var`",
            Some(Meaning::Alias(_)) => "a copy",
            Some(Meaning::Predefined(_)) => "a predefined total",
            None => "a node's value",
        };
        let message = format!(
            "`{}` is {kind}, but this place needs {wanted}",
            self.text(span).trim_matches('`')
        );
        let mut error = Diagnostic::at(Code::WrongKind, span, message);
        if let Some(declared) = found.and_then(|symbol| symbol.span) {
            error = error.label(declared, "declared here");
        }
        self.report(error);
    }
}
