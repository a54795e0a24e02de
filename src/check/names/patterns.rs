//! `Do[*, P3]`: the declared names that match. A hash index finds them in time with their number.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Index, Name, NamePath, NamePaths};
use crate::check::Checker;
use crate::check::place::Place;
use crate::check::resolve::Want;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{FamilyId, Meaning, NamespaceId, SymbolId, TextId};
use crate::syntax::spelling;
use crate::syntax::tree::{ExprId, ExprKind, Path, Segment};

/// A family's members by their indices at some positions.
pub struct MemberIndex {
    positions: Vec<usize>,
    members: FxHashMap<SmallVec<[TextId; 2]>, Vec<SymbolId>>,
}

/// The indices of a pattern; `None` for a `*`.
type Given<'a> = Vec<Option<Index<'a>>>;

impl<'a> Checker<'a> {
    /// The pattern that an expression is, if it is one.
    pub fn as_pattern(&self, place: Place, id: ExprId) -> Option<&'a Path> {
        let tree = self.tree(place.instance);
        match &tree.ungrouped(id).kind {
            ExprKind::Path(path) if tree.is_pattern(path) => Some(path),
            _ => None,
        }
    }

    /// The paths that a pattern stands for, in order of declaration.
    pub fn matches(&mut self, place: Place, pattern: &'a Path) -> Option<NamePaths<'a>> {
        self.ensure_names_allowed(place, pattern.span())?;
        let (start, rest) = self.first_names(place, pattern)?;
        let mut paths: NamePaths = smallvec![start];
        for segment in rest {
            let Some(first) = paths.first() else { break };
            let names = match self.tree(place.instance).is_pattern(std::slice::from_ref(segment)) {
                true => self.matching(place, first, segment)?,
                false => vec![self.spelt(place, segment)?],
            };
            self.count_expansions(paths.len() * names.len(), pattern.span())?;
            paths = extended(paths, names);
        }
        Some(paths)
    }

    /// The names that one segment with a `*` stands for, after some others.
    fn matching(
        &mut self,
        place: Place,
        before: &[Name],
        segment: &Segment,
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
        if symbols.is_empty() && !self.doubts.any_name {
            self.warn_of_no_match(family, segment, &given);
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

    fn warn_of_no_match(&mut self, family: FamilyId, segment: &Segment, given: &Given) {
        let shown =
            given.iter().map(|it| it.as_ref().map_or("*".into(), |it| spelling::index(&it.text)));
        let shown = Vec::from_iter(shown).join(", ");
        let message = format!("no name matches `{}[{shown}]`", self.name(segment.name));
        let warning =
            Diagnostic::new(Code::NoMatch, message).label(segment.span(), "so this list is empty");
        let mut indices = given.iter().enumerate();
        let explained = indices.find_map(|(position, index)| {
            self.about_index(warning.clone(), family, position, index.as_ref()?)
        });
        self.report(explained.unwrap_or(warning));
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
