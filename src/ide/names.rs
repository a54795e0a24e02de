//! Definitions and references: what the name at a place stands for, and where else it stands.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Analysis, point};
use crate::model::{Meaning, NamespaceId, ScenarioId, Symbol, SymbolId};
use crate::source::{FileId, Source, Span};
use crate::syntax::spelling;
use crate::syntax::tree::{StatementKind, nested};

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Symbol(SymbolId),
    Scenario(ScenarioId),
    /// One of the own stages, by its position.
    Stage(usize),
    /// A loop's, with its name after `for`.
    Variable(Span),
    /// With its cell in the header.
    Column(Span),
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
                .iter_enumerated()
                .filter_map(|(id, symbol)| Some((symbol.span?, id)));
            let mut all: Vec<_> = declared
                .chain(self.model().references.iter().copied())
                .chain(self.family_declarations())
                .chain(self.skipped())
                .collect();
            all.sort_by_key(|&(span, _)| span);
            all.dedup_by_key(|&mut (span, _)| span);
            all
        })
    }

    /// A declaration with indices is of its family even if its loop has no round.
    fn family_declarations(&self) -> impl Iterator<Item = (Span, SymbolId)> {
        let model = self.model();
        let statements = nested(&self.tree(FileId::ROOT).statements);
        let names = statements.flat_map(|statement| statement.kind.declared());
        names.filter(|name| name.has_indices()).filter_map(move |name| {
            let word = spelling::name(self.sources().text(name[0].name));
            let family = *model.namespaces.first()?.families.get(&*word)?;
            Some((name[0].name, model.families[family].members.first()?.symbol))
        })
    }

    /// A name in a line with a syntax error is still that name.
    fn skipped(&self) -> impl Iterator<Item = (Span, SymbolId)> {
        let model = self.model();
        let mut last: Option<(Span, Option<SymbolId>)> = None;
        self.tree(FileId::ROOT).skipped_names.iter().filter_map(move |&span| {
            let is_joined = |before: Span| {
                self.text()
                    .get(before.range().end..span.range().start)
                    .is_some_and(|gap| gap.trim() == ".")
            };
            let namespace = match last.filter(|&(before, _)| is_joined(before)) {
                None => Some(NamespaceId::ROOT),
                Some((_, owner)) => owner.map(|owner| match &model.symbols[owner] {
                    Symbol { meaning: Meaning::Alias(copy), .. } => *copy,
                    node => model.instances[node.instance].namespace,
                }),
            };
            let name = spelling::name(self.sources().text(span));
            let symbol = namespace.map(|id| &model.namespaces[id]).and_then(|namespace| {
                let first_member =
                    || model.families[*namespace.families.get(&*name)?].members.first();
                namespace.get(&name).or_else(|| Some(first_member()?.symbol))
            });
            last = Some((span, symbol));
            Some((span, symbol?))
        })
    }

    /// Each scenario's name where it is declared and where it is extended.
    pub(super) fn scenario_names(&self) -> impl Iterator<Item = (Span, ScenarioId)> {
        let scenarios = self.tree(FileId::ROOT).statements.iter().filter_map(|statement| {
            match &statement.kind {
                StatementKind::Scenario(scenario) => Some(scenario),
                _ => None,
            }
        });
        (1..).map(ScenarioId::new).zip(scenarios).flat_map(|(index, scenario)| {
            let parent = self.model().scenarios[index]
                .parent
                .filter(|&parent| parent != ScenarioId::TOP_LEVEL);
            [(scenario.name, index)].into_iter().chain(scenario.parent.zip(parent))
        })
    }

    /// The names in the document that stand for no symbol.
    fn other_names(&self) -> impl Iterator<Item = (Span, Target)> {
        let scenarios = self.scenario_names().map(|(span, index)| (span, Target::Scenario(index)));
        let stages = self.stage_names().map(|(span, stage)| (span, Target::Stage(stage)));
        scenarios.chain(stages).chain(self.loop_names())
    }

    /// Each own stage's name where it is declared, and after an `@` or an `in`.
    pub(super) fn stage_names(&self) -> impl Iterator<Item = (Span, usize)> {
        self.model().own_stages.iter().flat_map(|stages| {
            let declared = stages.names.iter().map(|stage| stage.span).zip(0..);
            declared.chain(stages.uses.iter().map(|(&span, &stage)| (span, stage)))
        })
    }

    /// The name at an offset, or just before it.
    pub fn target_at(&self, offset: u32) -> Option<(Span, Target)> {
        let all = self.occurrences();
        let started =
            all.partition_point(|(span, _)| (span.file, span.start) <= (FileId::ROOT, offset));
        let symbol = all[..started].last().map(|&(span, symbol)| (span, Target::Symbol(symbol)));
        symbol.into_iter().chain(self.other_names()).find(|(span, _)| span.touches(point(offset)))
    }

    /// The name in its declaration, or in the first of its family; `None` if it is predefined.
    pub fn declaration(&self, target: Target) -> Option<Span> {
        match target {
            Target::Symbol(symbol) => match self.model().family_of(symbol) {
                Some(family) => Some(family.span),
                None => self.model().symbols[symbol].span,
            },
            Target::Scenario(index) => self.model().scenarios[index].span,
            Target::Stage(stage) => Some(self.model().own_stages.as_ref()?.names[stage].span),
            Target::Variable(span) | Target::Column(span) => Some(span),
        }
    }

    /// Where the name at an offset is declared, or the start of the file that a path names.
    pub fn definition(&self, offset: u32) -> Option<Span> {
        let imports = &self.checked.program.files[FileId::ROOT].imports;
        if let Some((_, &file)) = imports.iter().find(|(path, _)| path.touches(point(offset))) {
            return Some(Span::new(file, 0..0));
        }
        let mut loops = self.written_loops();
        if let Some(written) = loops.find(|written| {
            written.head.domain.table().is_some_and(|path| path.touches(point(offset)))
        }) {
            return Some(Span::new(self.table_of(written)?, 0..0));
        }
        match self.target_at(offset)? {
            (_, Target::Symbol(symbol)) => self.model().symbols[symbol].span,
            (_, target) => self.declaration(target),
        }
    }

    /// The target's places in this model's files. Copies of one declaration count as one.
    pub fn uses(&self, target: Target) -> impl Iterator<Item = Occurrence<'_>> {
        let declaration = self.declaration(target);
        let is_same = move |other: Target| {
            other == target || declaration.is_some() && self.declaration(other) == declaration
        };
        let symbols =
            self.occurrences().iter().map(|&(span, symbol)| (span, Target::Symbol(symbol)));
        let heading = declaration.filter(|_| matches!(target, Target::Column(_)));
        let all = symbols.chain(self.other_names()).chain(heading.map(|span| (span, target)));
        all.filter(move |(_, other)| is_same(*other)).map(move |(span, _)| Occurrence {
            source: &self.sources()[span.file],
            span,
            is_declaration: Some(span) == declaration,
        })
    }

    /// The file that declares a symbol, if other models can import it.
    pub fn declaring_file(&self, target: Target) -> Option<PathBuf> {
        let file = self.declaration(target).filter(|_| matches!(target, Target::Symbol(_)))?.file;
        self.sources()[file].identity()
    }

    /// Whether the target is an attribute, whose name joins it to those of other models.
    pub fn is_attribute(&self, target: Target) -> bool {
        let Target::Symbol(symbol) = target else { return false };
        matches!(self.model().symbols[symbol].meaning, Meaning::Attribute | Meaning::TextAttribute)
    }

    /// The symbols of a model that come from the target's declaration.
    pub(super) fn counterparts(&self, target: Target, other: &Analysis) -> Vec<SymbolId> {
        let home = self.declaring_file(target);
        let declaration = self.declaration(target);
        let file =
            other.sources().iter().find(|(_, source)| home.is_some() && source.identity() == home);
        let span = if std::ptr::eq(self, other) {
            declaration
        } else {
            declaration.zip(file).map(|(span, (file, _))| Span { file, ..span })
        };
        other
            .model()
            .symbols
            .indices()
            .filter(|&symbol| span.is_some() && other.declaration(Target::Symbol(symbol)) == span)
            .collect()
    }

    /// If the symbol is an attribute: those of a name that it would add up, or be added up in, through copies.
    pub(super) fn totals_with(
        &self,
        symbol: SymbolId,
        name: &str,
    ) -> impl Iterator<Item = SymbolId> {
        let model = self.model();
        let own = &model.namespace_of(model.symbols[symbol].instance).prefix;
        let related = model
            .namespaces
            .iter()
            .filter(move |other| other.prefix.starts_with(own) || own.starts_with(&other.prefix));
        let has_indices = model.family_of(symbol).is_some();
        let named = related.filter_map(move |namespace| match has_indices {
            true => Some(model.families[*namespace.families.get(name)?].members.first()?.symbol),
            false => namespace.names.get(name).copied(),
        });
        named.filter(move |&other| {
            [symbol, other].into_iter().all(|symbol| self.is_attribute(Target::Symbol(symbol)))
        })
    }

    /// The declarations that must keep one name: the target's, and those of the totals that are joined to it.
    /// A breadth-first search finds them, with the list as its queue.
    pub(super) fn namesakes<'a>(
        &'a self,
        target: Target,
        others: &'a [Analysis],
    ) -> Vec<(&'a Analysis, Target)> {
        let key = |(model, target): (&Analysis, Target)| {
            (model.declaring_file(target), model.declaration(target).map(|span| span.start))
        };
        let mut found = vec![(self, target)];
        let mut seen = FxHashSet::from_iter([key((self, target))]);
        let mut next = 0;
        while let Some(&(owner, target)) = found.get(next).filter(|_| self.is_attribute(target)) {
            for model in [self].into_iter().chain(others) {
                let joined = owner
                    .counterparts(target, model)
                    .into_iter()
                    .flat_map(|twin| model.totals_with(twin, model.model().base_name(twin)));
                let declarations = BTreeMap::from_iter(joined.map(|symbol| {
                    (model.model().symbols[symbol].span, (model, Target::Symbol(symbol)))
                }));
                found.extend(
                    declarations.into_values().filter(|&namesake| seen.insert(key(namesake))),
                );
            }
            next += 1;
        }
        found
    }

    /// The places of the target and its namesakes, here and in the other models, each once.
    pub fn references<'a>(&'a self, target: Target, others: &'a [Analysis]) -> Vec<Occurrence<'a>> {
        let everywhere = self.namesakes(target, others).into_iter().flat_map(|(owner, target)| {
            let models = [self].into_iter().chain(others);
            models
                .filter_map(move |model| {
                    Some(model.uses(Target::Symbol(*owner.counterparts(target, model).first()?)))
                })
                .flatten()
        });
        let mut seen = FxHashSet::default();
        let mut identities = FxHashMap::default();
        let is_new = |found: &Occurrence<'a>| {
            let file =
                identities.entry(&found.source.path).or_insert_with(|| found.source.identity());
            seen.insert((file.clone(), found.span.start))
        };
        self.uses(target).chain(everywhere).filter(is_new).collect()
    }
}
