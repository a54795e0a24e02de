//! Names with indices. All that have the same word before their brackets are a *family*.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{InstanceId, Model, SymbolId, TextId};
use crate::source::Span;

/// The names that differ only in their indices, in one namespace.
#[derive(Debug)]
pub struct Family {
    /// The word before the brackets.
    pub name: Arc<str>,
    pub instance: InstanceId,
    /// That word in the first declaration.
    pub span: Span,
    /// How many indices each member has.
    pub arity: usize,
    /// In order of declaration.
    pub members: Vec<Member>,
}

/// One name with indices.
#[derive(Debug)]
pub struct Member {
    pub symbol: SymbolId,
    pub indices: SmallVec<[TextId; 2]>,
}

impl Family {
    /// The texts that its members have as one index, each once.
    pub fn texts_at(&self, position: usize) -> Vec<TextId> {
        let mut seen = FxHashSet::default();
        let texts = self.members.iter().map(|member| member.indices[position]);
        texts.filter(|&text| seen.insert(text)).collect()
    }
}

impl Model {
    /// The family of a name with indices.
    pub fn family_of(&self, symbol: SymbolId) -> Option<&Family> {
        Some(&self.families[self.symbols[symbol].family?])
    }

    /// A name's indices; none for a plain name.
    pub fn indices(&self, symbol: SymbolId) -> &[TextId] {
        let members = self.family_of(symbol).map_or(&[][..], |family| &family.members);
        let position = members.binary_search_by_key(&symbol, |member| member.symbol);
        position.map_or(&[], |position| &members[position].indices)
    }

    /// A symbol's name without its indices.
    pub fn base_name(&self, symbol: SymbolId) -> &str {
        self.family_of(symbol).map_or(&self.symbols[symbol].name, |family| &family.name)
    }
}
