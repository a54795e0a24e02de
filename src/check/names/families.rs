//! Declares names with indices, and says what is wrong with one that is not declared.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::patterns::MemberIndex;
use super::{Index, Indexed, Name};
use crate::check::Checker;
use crate::check::tables::NAMED_HERE;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Family, FamilyId, InstanceId, Member, NamespaceId, SymbolId, TextId};
use crate::source::Span;
use crate::syntax::spelling;
use crate::syntax::tree::Segment;
use crate::words::{abridged, closest, grouped};

/// How many of the texts at a position a message lists.
const MOST_LISTED: usize = 8;

/// What the checker keeps about names with indices.
#[derive(Default)]
pub struct Families {
    /// The words that stand for themselves in brackets.
    pub index_words: BTreeSet<(InstanceId, Span)>,
    /// For each use of a family's word, a member that it stands for in some round.
    pub uses: BTreeMap<(InstanceId, Span), SymbolId>,
    pub(super) member_indices: FxHashMap<FamilyId, Vec<MemberIndex>>,
    /// The texts that members have at a position, for errors.
    texts_at: FxHashMap<(FamilyId, usize), Texts>,
}

struct Texts {
    in_order: Vec<TextId>,
    all: FxHashSet<TextId>,
}

impl<'a> Checker<'a> {
    /// The family that a declaration with indices belongs to. `None` if it disagrees with another.
    pub fn declare_family(
        &mut self,
        instance: InstanceId,
        word: Span,
        arity: usize,
    ) -> Option<FamilyId> {
        let base = self.name(word);
        let namespace = &mut self.model.namespaces[self.model.instances[instance].namespace];
        if let Some(&id) = namespace.families.get(&*base) {
            let &Family { span, arity: first, .. } = &self.model.families[id];
            if first == arity {
                return Some(id);
            }
            self.refuse_other_arity(word, arity, span, first);
            return None;
        }
        if let Some(&plain) = namespace.names.get(&*base) {
            self.refuse_other_arity(word, arity, self.model.symbols[plain].span?, 0);
            return None;
        }
        let family = Family { name: base.into(), instance, span: word, arity, members: Vec::new() };
        namespace.families.insert(family.name.clone(), self.model.families.next_idx());
        Some(self.model.families.push(family))
    }

    /// Reports a declaration that has not as many indices as the first of its name.
    pub fn refuse_other_arity(&mut self, word: Span, arity: usize, first: Span, wanted: usize) {
        let name = self.name(word);
        let message = format!("`{name}` is declared with {} here", indices(arity));
        let error = Diagnostic::at(Code::BadIndex, word, message)
            .label(first, format!("but with {} here", indices(wanted)));
        self.report(error.note("all declarations of one name have the same number of indices"));
        self.doubts.skipped.insert(name);
    }

    /// Adds a new symbol to its family.
    pub fn add_member(&mut self, family: FamilyId, symbol: SymbolId, indexed: &Indexed) {
        let indices = indexed.indices.iter().map(|index| self.intern(&index.text)).collect();
        self.model.families[family].members.push(Member { symbol, indices });
        self.families.member_indices.remove(&family);
    }

    /// The family of a word in a namespace, as far as the viewer sees. It reports nothing.
    pub fn family_named(
        &self,
        viewer: InstanceId,
        namespace: NamespaceId,
        base: &str,
    ) -> Option<FamilyId> {
        let id = *self.model.namespaces[namespace].families.get(base)?;
        self.sees(viewer, self.model.families[id].instance).then_some(id)
    }

    /// The family of a segment with indices. It reports why there is none.
    pub fn find_family(
        &mut self,
        viewer: InstanceId,
        namespace: NamespaceId,
        segment: &Segment,
    ) -> Option<FamilyId> {
        let base = self.name(segment.name);
        let arity = segment.indices().len();
        let family = self.family_named(viewer, namespace, &base);
        let fitting = family.filter(|&id| self.model.families[id].arity == arity);
        if fitting.is_none() && !self.may_be_hidden(viewer, &base) {
            let error = self.no_such_family(viewer, namespace, segment.name, arity);
            self.report(error);
        }
        fitting
    }

    /// The error for a name that is not declared, if it has indices or should have some.
    pub fn unknown_member(
        &mut self,
        viewer: InstanceId,
        namespace: NamespaceId,
        name: &Name,
    ) -> Option<Diagnostic> {
        let Some(indexed) = &name.indexed else {
            self.family_named(viewer, namespace, &name.text)?;
            return Some(self.no_such_family(viewer, namespace, name.span, 0));
        };
        let arity = indexed.indices.len();
        let family = self.family_named(viewer, namespace, &indexed.base);
        let Some(family) = family.filter(|&id| self.model.families[id].arity == arity) else {
            return Some(self.no_such_family(viewer, namespace, name.span, arity));
        };
        self.doubts.families.insert(family);
        let message = format!("`{}` is not declared", name.text);
        let mut wrong = indexed.indices.iter().enumerate();
        let error = wrong.find_map(|(position, index)| {
            self.about_index(Diagnostic::new(Code::UnknownName, &message), family, position, index)
        });
        Some(match error {
            Some(error) if !error.labels[0].span.touches(indexed.span) => {
                error.label(indexed.span, NAMED_HERE)
            }
            Some(error) => error,
            None => Diagnostic::at(Code::UnknownName, indexed.span, message)
                .label(self.model.families[family].span, "this declares each index, but not all together")
                .help("give this loop the same `where`; or where a list fits, put the name in `known(...)`, which is empty if it is not declared"),
        })
    }

    /// Adds to a diagnostic that no member has an index at a position. `None` if one has.
    pub(super) fn about_index(
        &mut self,
        diagnostic: Diagnostic,
        family: FamilyId,
        position: usize,
        index: &Index,
    ) -> Option<Diagnostic> {
        let own = self.texts.id_of(&index.text);
        let name = &self.model.families[family].name;
        let texts = self.families.texts_at.entry((family, position)).or_insert_with(|| {
            let in_order = self.model.families[family].texts_at(position);
            Texts { all: in_order.iter().copied().collect(), in_order }
        });
        if own.is_some_and(|own| texts.all.contains(&own)) {
            return None;
        }
        let label = format!("no `{name}` has the index `{}` here", spelling::cell(&index.text));
        let diagnostic = diagnostic.label(index.span, label);
        let spellings = || texts.in_order.iter().map(|&text| &*self.model.texts[text].spelling);
        if texts.in_order.is_empty() || !self.suggestions.afford(texts.in_order.len()) {
            return Some(diagnostic);
        }
        let is_number = index.text.parse::<i64>().is_ok();
        let Some(meant) = closest(&index.text, spellings()).filter(|_| !is_number) else {
            let known = abridged(spellings().map(spelling::index), MOST_LISTED);
            let diagnostic = diagnostic.note(format!("that index is one of {known}"));
            let is_computed = is_number && self.program.sources.text(index.span) != index.text;
            let help = "guard a loop's first or last round, as in `if m == 1 then 0 else x[m - 1]`";
            return Some(if is_computed { diagnostic.help(help) } else { diagnostic });
        };
        let written = self.program.sources.text(index.span);
        let is_literal = written.trim_matches(['"', '`']) == index.text;
        Some(match is_literal {
            true => diagnostic.fix_with_guess(meant, index.span, spelling::index(meant)),
            false => diagnostic.help_with_guess(meant),
        })
    }

    /// The error for a word that no family has with so many indices.
    fn no_such_family(
        &mut self,
        viewer: InstanceId,
        namespace: NamespaceId,
        word: Span,
        arity: usize,
    ) -> Diagnostic {
        let base = self.name(word);
        let wrong_number = |wanted: usize| {
            let message =
                format!("`{base}` has {}, but here it has {}", indices(wanted), indices(arity));
            Diagnostic::at(Code::BadIndex, word, message)
        };
        if let Some(id) = self.family_named(viewer, namespace, &base) {
            self.doubts.families.insert(id);
            let family = &self.model.families[id];
            let stars = vec!["*"; family.arity].join(", ");
            let error = wrong_number(family.arity).label(family.span, "declared here");
            return error.help(format!(
                "where a list fits, `{}[{stars}]` stands for them all",
                self.text(word)
            ));
        }
        if let Some(plain) = self.lookup(viewer, namespace, &base) {
            self.doubts.meant.insert(plain);
            let declared = self.model.symbols[plain].span;
            return declared
                .into_iter()
                .fold(wrong_number(0), |error, span| error.label(span, "declared here"));
        }
        let error = Diagnostic::at(Code::UnknownName, word, format!("`{base}` is not declared"));
        let families = &self.model.namespaces[namespace].families;
        if let Some(&hidden) = families.get(&*base) {
            return error.label(
                self.model.families[hidden].span,
                "this file does not import this declaration",
            );
        }
        let names = families.keys().map(|name| &**name);
        let Some(meant) =
            self.suggestions.afford(families.len()).then(|| closest(&base, names)).flatten()
        else {
            self.doubts.any_source = true;
            return error;
        };
        self.doubts.families.insert(families[meant]);
        error.fix_with_guess(meant, word, spelling::written(meant))
    }
}

/// "no index", "1 index", "2 indices".
fn indices(count: usize) -> String {
    match count {
        0 => "no index".into(),
        1 => "1 index".into(),
        _ => format!("{} indices", grouped(count)),
    }
}
