//! `Do[*, P3]`: the declared names that match. A hash index finds them in time with their number.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Index, Name, NamePath, NamePaths};
use crate::check::Checker;
use crate::check::place::Place;
use crate::check::resolve::Want;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{FamilyId, Meaning, NamespaceId, SymbolId, TextId};
use crate::syntax::functions::Builtin;
use crate::syntax::spelling;
use crate::syntax::tree::{ExprId, ExprKind, Path, Segment};

/// A family's members by their indices at some positions.
pub struct MemberIndex {
    positions: Vec<usize>,
    members: FxHashMap<SmallVec<[TextId; 2]>, Vec<SymbolId>>,
}

/// A name with a `*`, or `known` of a name with indices.
#[derive(Clone, Copy)]
pub struct Pattern<'a> {
    pub path: &'a Path,
    /// Whether it is in `known`, which expects that some rounds have no match.
    may_be_empty: bool,
}

impl<'a> Pattern<'a> {
    /// A pattern that is not in `known`.
    pub fn new(path: &'a Path) -> Self {
        Self { path, may_be_empty: false }
    }
}

/// The indices of a pattern; `None` for a `*`.
type Given<'a> = Vec<Option<Index<'a>>>;

impl<'a> Checker<'a> {
    /// The pattern that an expression is, if it is one.
    pub fn as_pattern(&self, place: Place, id: ExprId) -> Option<Pattern<'a>> {
        let tree = self.tree(place.instance);
        let kind = &tree.ungrouped(id).kind;
        if let ExprKind::Path(path) = kind {
            return tree.is_pattern(path).then(|| Pattern::new(path));
        }
        let [argument] = self.arguments_of(Builtin::Known, kind)?;
        let ExprKind::Path(path) = &tree.ungrouped(argument).kind else { return None };
        let is_name = path.has_indices() && self.as_cell(place, argument).is_none();
        is_name.then_some(Pattern { path, may_be_empty: true })
    }

    /// The paths that a pattern stands for, in order of declaration.
    pub fn matches(&mut self, place: Place, pattern: Pattern<'a>) -> Option<NamePaths<'a>> {
        let Pattern { path, may_be_empty } = pattern;
        self.ensure_names_allowed(place, path.span())?;
        // Once the limit is passed, no more names are gathered.
        self.count_expansions(0, path.span())?;
        let (start, rest) = self.first_names(place, path)?;
        let mut paths: NamePaths = smallvec![start];
        for segment in rest {
            let Some(first) = paths.first() else { break };
            let has_star = self.tree(place.instance).is_pattern(std::slice::from_ref(segment));
            let names = match has_star || may_be_empty && segment.indices.is_some() {
                true => self.matching(place, first, segment, may_be_empty)?,
                false => vec![self.spelt(place, segment)?],
            };
            self.count_expansions(paths.len() * names.len(), path.span())?;
            paths = extended(paths, names);
        }
        Some(paths)
    }

    /// The names that one segment with indices stands for, after some others.
    fn matching(
        &mut self,
        place: Place,
        before: &[Name],
        segment: &Segment,
        may_be_empty: bool,
    ) -> Option<Vec<Name<'a>>> {
        let namespace = self.namespace_after(place, before, segment)?;
        let family = self.find_family(place.instance, namespace, segment)?;
        let given = segment.indices().iter().map(|&id| match self.expr(place, id).kind {
            ExprKind::Wildcard => Some(None),
            _ => self.index(place, id).map(Some),
        });
        let given: Given = Vec::from_iter(given).into_iter().collect::<Option<_>>()?;
        let mut symbols = self.members_with(family, &given);
        symbols.retain(|&symbol| self.sees(place.instance, self.model.symbols[symbol].instance));
        if symbols.is_empty() && !self.may_be_hidden(place.instance, &self.name(segment.name)) {
            self.warn_of_no_match(family, segment, &given, may_be_empty);
        }
        let first = self.model.families[family].members.first();
        self.families
            .uses
            .extend(first.map(|first| ((place.instance, segment.name), first.symbol)));
        let name = |symbol: SymbolId| Name {
            span: segment.name,
            text: self.model.symbols[symbol].name.to_string().into(),
            indexed: None,
        };
        Some(symbols.into_iter().map(name).collect())
    }

    /// Where a segment is looked up: in a copy, beside a node, or in the place's own namespace.
    fn namespace_after(
        &mut self,
        place: Place,
        before: &[Name],
        segment: &Segment,
    ) -> Option<NamespaceId> {
        let own = self.model.instances[place.instance].namespace;
        if before.is_empty() {
            return Some(own);
        }
        let owner = self.resolve_symbol(place.instance, before, Want::Value)?;
        let owner = &self.model.symbols[owner];
        if let Meaning::Alias(copy) = owner.meaning {
            return Some(copy);
        }
        let beside = self.model.instances[owner.instance].namespace;
        let is_there =
            self.family_named(place.instance, beside, &self.name(segment.name)).is_some();
        Some(if is_there { beside } else { own })
    }

    fn members_with(&mut self, family: FamilyId, given: &Given) -> Vec<SymbolId> {
        let positions = Vec::from_iter((0..given.len()).filter(|&it| given[it].is_some()));
        let key: Option<SmallVec<[TextId; 2]>> =
            given.iter().flatten().map(|index| self.texts.id_of(&index.text)).collect();
        let indices = self.families.member_indices.entry(family).or_default();
        let known = indices.iter().position(|index| index.positions == positions);
        let position = known.unwrap_or_else(|| {
            let mut members = FxHashMap::<_, Vec<SymbolId>>::default();
            for member in &self.model.families[family].members {
                let key = positions.iter().map(|&it| member.indices[it]).collect();
                members.entry(key).or_default().push(member.symbol);
            }
            indices.push(MemberIndex { positions, members });
            indices.len() - 1
        });
        key.and_then(|key| indices[position].members.get(&key).cloned()).unwrap_or_default()
    }

    /// Where a list may be empty, only an index that is written out and never occurs is suspect.
    fn warn_of_no_match(
        &mut self,
        family: FamilyId,
        segment: &Segment,
        given: &Given,
        may_be_empty: bool,
    ) {
        let shown =
            given.iter().map(|it| it.as_ref().map_or("*".into(), |it| spelling::index(&it.text)));
        let shown = Vec::from_iter(shown).join(", ");
        let message = format!("no name matches `{}[{shown}]`", self.name(segment.name));
        let warning =
            Diagnostic::new(Code::NoMatch, message).label(segment.span(), "so this list is empty");
        let mut indices = given.iter().enumerate();
        let explained = indices.find_map(|(position, index)| {
            let index = index.as_ref().filter(|it| !may_be_empty || self.is_written_out(it))?;
            self.about_index(warning.clone(), family, position, index)
        });
        if let Some(explained) = explained {
            self.report(explained);
        } else if !may_be_empty {
            self.report(warning.help("if that is meant, put the pattern in `known(...)`"));
        }
    }

    fn is_written_out(&self, index: &Index) -> bool {
        !self.is_cell(index.span) && self.text(index.span).trim_matches(['"', '`']) == index.text
    }
}

/// Each path with each name after it.
fn extended<'a>(paths: NamePaths<'a>, names: Vec<Name<'a>>) -> NamePaths<'a> {
    let with = |mut path: NamePath<'a>, name| {
        path.0.push(name);
        path
    };
    match &paths[..] {
        [only] => names.into_iter().map(|name| with(only.clone(), name)).collect(),
        _ => paths
            .iter()
            .flat_map(|path| names.iter().map(|name| with(path.clone(), name.clone())))
            .collect(),
    }
}
