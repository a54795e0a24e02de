//! Definitions and references: what the name at a place stands for, and where else it stands.

use std::path::PathBuf;

use super::{Analysis, point};
use crate::model::SymbolId;
use crate::source::{Source, Span, identity};
use crate::syntax::spelling;
use crate::syntax::tree::StatementKind;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Symbol(SymbolId),
    Scenario(usize),
}

/// One place where a name stands, in any model's file.
pub struct Occurrence<'a> {
    pub source: &'a Source,
    pub span: Span,
    pub is_declaration: bool,
}

impl Analysis {
    pub(super) fn occurrences(&self) -> &[(Span, SymbolId)] {
        self.occurrences.get_or_init(|| {
            let declared = self
                .model()
                .symbols
                .iter()
                .enumerate()
                .filter_map(|(id, symbol)| Some((symbol.span?, id)));
            // A name in a line with a syntax error is still that name.
            let skipped = self.tree(0).skipped_names.iter().filter_map(|&span| {
                Some((
                    span,
                    self.model().namespaces[0].get(&spelling::name(self.sources().text(span)))?,
                ))
            });
            let mut all: Vec<_> =
                declared.chain(self.model().references.iter().copied()).chain(skipped).collect();
            all.sort_by_key(|occurrence| occurrence.0);
            all.dedup_by_key(|occurrence| occurrence.0);
            all
        })
    }

    /// Each scenario's name where it is declared and where it is extended.
    pub(super) fn scenario_names(&self) -> impl Iterator<Item = (Span, usize)> {
        let scenarios =
            self.tree(0).statements.iter().filter_map(|statement| match &statement.kind {
                StatementKind::Scenario(scenario) => Some(scenario),
                _ => None,
            });
        (1..).zip(scenarios).flat_map(|(index, scenario)| {
            let parent = self.model().scenarios[index].parent.filter(|&parent| parent > 0);
            [(scenario.name, index)].into_iter().chain(scenario.parent.zip(parent))
        })
    }

    /// The name at an offset, or just before it.
    pub fn target_at(&self, offset: u32) -> Option<(Span, Target)> {
        let all = self.occurrences();
        let started = all.partition_point(|(span, _)| (span.file, span.start) <= (0, offset));
        let symbol = all[..started].last().map(|&(span, symbol)| (span, Target::Symbol(symbol)));
        let scenarios = self.scenario_names().map(|(span, index)| (span, Target::Scenario(index)));
        symbol.into_iter().chain(scenarios).find(|(span, _)| span.touches(point(offset)))
    }

    pub fn declaration(&self, target: Target) -> Option<Span> {
        match target {
            Target::Symbol(symbol) => self.model().symbols[symbol].span,
            Target::Scenario(index) => self.model().scenarios[index].span,
        }
    }

    /// Where the name at an offset is declared, or the start of the file that an import names.
    pub fn definition(&self, offset: u32) -> Option<Span> {
        let imported = self.checked.program.files[0]
            .imports
            .iter()
            .find(|(path, _)| path.touches(point(offset)));
        imported
            .map(|(_, &file)| Span::new(file, 0..0))
            .or_else(|| self.declaration(self.target_at(offset)?.1))
    }

    /// The target's places in this model's files. Copies of one declaration count as one.
    pub fn uses(&self, target: Target) -> impl Iterator<Item = Occurrence<'_>> {
        let declaration = self.declaration(target);
        let is_same = move |other: Target| {
            other == target || declaration.is_some() && self.declaration(other) == declaration
        };
        let symbols =
            self.occurrences().iter().map(|&(span, symbol)| (span, Target::Symbol(symbol)));
        let all = symbols
            .chain(self.scenario_names().map(|(span, index)| (span, Target::Scenario(index))));
        all.filter(move |(_, other)| is_same(*other)).map(move |(span, _)| Occurrence {
            source: &self.sources()[span.file],
            span,
            is_declaration: Some(span) == declaration,
        })
    }

    /// The file that declares a symbol, if other models can import it.
    pub fn home(&self, target: Target) -> Option<PathBuf> {
        let file = self.declaration(target).filter(|_| matches!(target, Target::Symbol(_)))?.file;
        self.sources()[file].path.as_deref().map(identity)
    }

    /// The symbols of another model that come from the target's declaration.
    pub(super) fn counterparts(&self, target: Target, other: &Analysis) -> Vec<SymbolId> {
        let home = self.home(target);
        let file = other
            .sources()
            .iter()
            .find(|(_, source)| home.is_some() && source.path.as_deref().map(identity) == home);
        let Some(span) =
            self.declaration(target).zip(file).map(|(span, (file, _))| Span { file, ..span })
        else {
            return Vec::new();
        };
        (0..other.model().symbols.len())
            .filter(|&symbol| other.model().symbols[symbol].span == Some(span))
            .collect()
    }

    /// The target's places here and in the other models, each once.
    pub fn references<'a>(&'a self, target: Target, others: &'a [Analysis]) -> Vec<Occurrence<'a>> {
        let elsewhere = others.iter().filter_map(|other| {
            Some(other.uses(Target::Symbol(*self.counterparts(target, other).first()?)))
        });
        let (mut seen, mut identities) =
            (rustc_hash::FxHashSet::default(), rustc_hash::FxHashMap::default());
        let is_new = |found: &Occurrence<'a>| {
            let file = identities
                .entry(&found.source.path)
                .or_insert_with(|| found.source.path.as_deref().map(identity));
            seen.insert((file.clone(), found.span.start))
        };
        self.uses(target).chain(elsewhere.flatten()).filter(is_new).collect()
    }
}
