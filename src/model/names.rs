//! What names stand for, and how they are shown.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    FamilyId, InstanceId, Model, NamespaceId, NodeId, SymbolId, Term, TermId, TextId, VarId,
};
use crate::source::{FileId, Span};
use crate::syntax::spelling::{self, unquoted};
use crate::words::abridged;

/// Something with a name.
#[derive(Debug)]
pub struct Symbol {
    /// With its indices, if it has any.
    pub name: Arc<str>,
    pub family: Option<FamilyId>,
    pub meaning: Meaning,
    pub instance: InstanceId,
    /// The name in its declaration or in a cell, without indices; `None` for a predefined one.
    pub span: Option<Span>,
    pub title: Option<Box<str>>,
    /// Its value; `None` for an alias or a text attribute, or if its definition has an error.
    pub term: Option<TermId>,
}

/// What kind of thing a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Node(NodeId),
    Attribute,
    TextAttribute,
    Let,
    Var,
    /// The alias of an import, with the copy's namespace.
    Alias(NamespaceId),
    Predefined(Predefined),
}

/// The names that every namespace has without a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predefined {
    Penalty,
    Reward,
    Weight,
    UnsatRequirements,
    SatTasks,
    UnsatPrefs,
    Changed,
    NewTasks,
    Moved,
}

impl Meaning {
    /// The node, if it is one.
    pub fn node(self) -> Option<NodeId> {
        match self {
            Self::Node(node) => Some(node),
            _ => None,
        }
    }
}

impl Predefined {
    /// Each with its name and meaning, in the order of the variants.
    pub const ALL: [(Self, &str, &str); 9] = [
        (Self::Penalty, "Penalty", "The attribute that the default objective keeps low"),
        (Self::Reward, "Reward", "The attribute that the default objective keeps high"),
        (Self::Weight, "Weight", "Penalty - Reward"),
        (
            Self::UnsatRequirements,
            "numUnsatRequirements",
            "Nice-to-have requirements that are denied",
        ),
        (Self::SatTasks, "numSatTasks", "Tasks that are satisfied"),
        (Self::UnsatPrefs, "numUnsatPrefs", "Preferences that are unmet"),
        (Self::Changed, "numChanged", "Elements whose state differs from the earlier realization"),
        (Self::NewTasks, "numNewTasks", "Tasks satisfied now and not in the earlier realization"),
        (Self::Moved, "numMoved", "Tasks whose stage differs from the earlier realization"),
    ];

    /// The predefined name that is spelt exactly so, whether or not a declaration hides it.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// Whether a node's body may set it.
    pub fn is_attribute(self) -> bool {
        matches!(self, Self::Penalty | Self::Reward)
    }
}

/// The model itself, or one copy made by `import ... as`.
#[derive(Debug, Default)]
pub struct Namespace {
    /// What its names start with from outside: `hq.`, or nothing.
    pub prefix: String,
    pub names: FxHashMap<Arc<str>, SymbolId>,
    pub families: FxHashMap<Arc<str>, FamilyId>,
    /// The first of its predefined symbols, which follow one another.
    pub first_predefined: SymbolId,
    /// The namespace that it is a copy in.
    pub holder: Option<NamespaceId>,
    /// Whether it is one of some `stages`, and not the last.
    pub is_early_stage: bool,
    /// The namespaces of its direct copies.
    pub copies: Vec<NamespaceId>,
    pub nodes: Vec<NodeId>,
}

impl Namespace {
    /// This namespace's own symbol for a predefined name, even a hidden one.
    pub fn predefined(&self, which: Predefined) -> SymbolId {
        SymbolId::new(self.first_predefined.index() + which as usize)
    }

    /// What a name means here, whichever file declares it.
    pub fn get(&self, name: &str) -> Option<SymbolId> {
        self.declared(name).or_else(|| Some(self.predefined(Predefined::named(name)?)))
    }

    /// The symbol that is declared with a name. Indices may be typed loosely, as in `late[PRD-1,3]`.
    pub fn declared(&self, name: &str) -> Option<SymbolId> {
        let with_indices = || {
            let (base, list) = name.strip_suffix(']')?.split_once('[')?;
            self.families.get(base)?;
            let indices = spelling::indices_in(list);
            self.names.get(&*spelling::indexed(base, indices.iter().map(String::as_str)))
        };
        self.names.get(name).or_else(with_indices).copied()
    }
}

/// One file as part of one namespace.
#[derive(Clone, Copy, Debug)]
pub struct Instance {
    pub file: FileId,
    pub namespace: NamespaceId,
}

/// A name as programs get and give it: in backticks only if it contains a dot.
pub fn display_name(name: &str) -> Cow<'_, str> {
    if name.contains('.') { format!("`{name}`").into() } else { name.into() }
}

impl Model {
    /// The namespace that an instance's declarations go into.
    pub fn namespace_of(&self, instance: InstanceId) -> &Namespace {
        &self.namespaces[self.instances[instance].namespace]
    }

    /// The full name of a symbol, as programs get it.
    pub fn symbol_name(&self, symbol: SymbolId) -> Cow<'_, str> {
        let own = self.name_in_copy(symbol);
        match self.namespace_of(self.symbols[symbol].instance).prefix.as_str() {
            "" => own,
            prefix => format!("{prefix}{own}").into(),
        }
    }

    /// The name of a symbol as programs get it, without the prefix of its copy.
    pub fn name_in_copy(&self, symbol: SymbolId) -> Cow<'_, str> {
        let name = &*self.symbols[symbol].name;
        let base = self.base_name(symbol);
        match display_name(base) {
            Cow::Borrowed(_) => name.into(),
            Cow::Owned(quoted) => (quoted + &name[base.len()..]).into(),
        }
    }

    /// The full name of a node; for a refinement without a label, its sources in braces.
    pub fn name(&self, node: NodeId) -> Cow<'_, str> {
        match self.nodes[node].symbol {
            Some(symbol) => match self.early_stage_name(node) {
                Some(stage) => format!("{}@{stage}", self.symbol_name(symbol)).into(),
                None => self.symbol_name(symbol),
            },
            None => {
                let sources = self.nodes[node].below.iter().map(|&source| self.name(source));
                format!("{{{}}}", abridged(sources, 4)).into()
            }
        }
    }

    /// The full name of a symbol for people to read: it has no backticks.
    pub fn symbol_label(&self, symbol: SymbolId) -> String {
        unquoted(&self.symbol_name(symbol))
    }

    /// The full name of a node for people to read: it has no backticks.
    pub fn label(&self, node: NodeId) -> String {
        unquoted(&self.name(node))
    }

    /// The full name of a node as it is written in the model's own file.
    pub fn written_name(&self, node: NodeId) -> String {
        if let Some(stage) = self.early_stage_name(node) {
            return format!(
                "{}@{}",
                self.written_name(self.declared(node)),
                spelling::written(stage)
            );
        }
        let Some(symbol) = self.nodes[node].symbol.filter(|&it| self.family_of(it).is_some())
        else {
            return written_path(&self.name(node));
        };
        let prefix = &self.namespace_of(self.symbols[symbol].instance).prefix;
        let base = written_path(&format!("{prefix}{}", display_name(self.base_name(symbol))));
        let is_let = |it: SymbolId| self.symbols[it].meaning == Meaning::Let;
        let written = |&index: &TextId| match &*self.texts[index].spelling {
            text if self.namespaces[NamespaceId::ROOT].get(text).is_some_and(is_let) => {
                spelling::quoted(text).into()
            }
            text => spelling::index(text),
        };
        format!("{base}[{}]", Vec::from_iter(self.indices(symbol).iter().map(written)).join(", "))
    }

    /// The symbol with a full name, as programs give it.
    pub fn find(&self, name: &str) -> Option<SymbolId> {
        let name = spelling::normal(name);
        let mut segments = segments(&name);
        let first = self.namespaces.first()?.get(&segments.next()?)?;
        segments.try_fold(first, |symbol, segment| match self.symbols[symbol].meaning {
            Meaning::Alias(copy) => self.namespaces[copy].get(&segment),
            _ => None,
        })
    }

    /// Like [`Self::find`], for a name that must be a node's. With own stages, it may end in `@` and one of them.
    pub fn find_node(&self, name: &str) -> Option<NodeId> {
        let declared = |name| self.symbols[self.find(name)?].meaning.node();
        declared(name).or_else(|| {
            let (name, stage) = self.split_stage(name)?;
            Some(self.own_stages.as_ref()?.at(declared(name)?, stage))
        })
    }

    /// Each `var`, with its position in `vars`.
    pub fn var_symbols(&self) -> impl Iterator<Item = (SymbolId, VarId)> {
        self.values().filter_map(|(symbol, term)| {
            match (self.symbols[symbol].meaning, &self.terms[term]) {
                (Meaning::Var, Term::Var(var, _)) => Some((symbol, *var)),
                _ => None,
            }
        })
    }

    /// Every attribute, `let`, `var` and unshadowed predefined name, with its term.
    pub fn values(&self) -> impl Iterator<Item = (SymbolId, TermId)> {
        self.symbols.iter_enumerated().filter_map(|(id, symbol)| {
            let is_value = !matches!(symbol.meaning, Meaning::Node(_) | Meaning::Alias(_))
                && self.namespace_of(symbol.instance).get(&symbol.name) == Some(id);
            Some((id, symbol.term.filter(|_| is_value)?))
        })
    }
}

/// A full name as programs give it, as it is written in a file.
pub fn written_path(name: &str) -> String {
    let parts = segments(name).map(|segment| spelling::written(&segment).into_owned());
    parts.collect::<Vec<_>>().join(".")
}

/// The parts of a full name, without their backticks. A dot among indices parts nothing.
fn segments(name: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let mut is_quoted = false;
    let mut is_in_brackets = false;
    let has_indices = name.ends_with(']');
    let ends_part = move |c| {
        match c {
            '`' if !is_in_brackets => is_quoted = !is_quoted,
            '[' if !is_quoted => is_in_brackets = has_indices,
            ']' => is_in_brackets = false,
            _ => {}
        }
        c == '.' && !is_quoted && !is_in_brackets
    };
    name.split(ends_part).map(|part| match part {
        _ if part.starts_with('`') && part.ends_with(']') => unquoted(part).into(),
        _ => part.trim_matches('`').into(),
    })
}
