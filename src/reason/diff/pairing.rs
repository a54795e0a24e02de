//! Tells which new statement is an edit of which old one.
//!
//! This is greedy matching, the likeliest pair first: by subject, then by the Sørensen–Dice
//! coefficient of the words, then by place. An inverted index proposes a few partners for each
//! statement, so that many edits do not take quadratic time.

use std::cmp::Reverse;
use std::mem::Discriminant;

use rustc_hash::FxHashMap;

use super::statements::Said;
use crate::syntax::tree::StatementKind;

/// How many partners are looked at for one statement.
const MOST_PARTNERS: usize = 64;

/// What a statement is known again by.
pub struct Traits<'a> {
    scope: String,
    kind: Discriminant<StatementKind>,
    is_claim: bool,
    subject: Option<String>,
    words: Vec<&'a str>,
    /// A key that both versions share for what follows the same unchanged statement.
    place: &'a str,
}

/// Of two, the greater is the likelier pair.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    has_subject: bool,
    /// In thousandths.
    dice: usize,
    has_place: bool,
}

impl<'a> Traits<'a> {
    /// The traits of a statement that follows one with this fact.
    pub fn new(said: Said<'a>, place: &'a str) -> Self {
        Self {
            scope: said.scope(),
            kind: said.kind(),
            is_claim: said.is_claim(),
            subject: said.subject(),
            words: said.words(),
            place,
        }
    }

    fn keys(&self) -> impl Iterator<Item = &str> {
        self.subject.as_deref().into_iter().chain(self.words.iter().copied()).chain([self.place])
    }

    /// `None` if the other is no edit of this one.
    fn likeness(&self, other: &Self) -> Option<Likeness> {
        let shared = self.words.iter().filter(|word| other.words.binary_search(word).is_ok());
        let shared = shared.count();
        let all = self.words.len() + other.words.len();
        let has_subject = self.subject.is_some() && self.subject == other.subject;
        let has_place = self.place == other.place;
        // Most declarations have most of their words in common, so only a new name may differ.
        let is_like = if self.is_claim {
            has_place || 2 * shared >= self.words.len().min(other.words.len())
        } else {
            all - 2 * shared <= 2 && (has_place || shared > 2)
        };
        let is_edit =
            self.scope == other.scope && (has_subject || self.kind == other.kind && is_like);
        is_edit.then(|| Likeness { has_subject, dice: 2000 * shared / all.max(1), has_place })
    }
}

/// For each old statement, the position of the new one that it became.
pub fn partners(old: &[Traits], new: &[Traits]) -> Vec<Option<usize>> {
    let mut index = FxHashMap::<&str, Vec<usize>>::default();
    for (position, traits) in new.iter().enumerate() {
        for key in traits.keys() {
            index.entry(key).or_default().push(position);
        }
    }
    let mut pairs = Vec::new();
    for (own, traits) in old.iter().enumerate() {
        let mut lists = Vec::from_iter(traits.keys().filter_map(|key| index.get(key)));
        lists.sort_by_key(|list| list.len());
        for &other in lists.into_iter().flatten().take(MOST_PARTNERS) {
            pairs.extend(traits.likeness(&new[other]).map(|like| (Reverse(like), own, other)));
        }
    }
    pairs.sort_unstable();
    let mut partners = vec![None; old.len()];
    let mut is_taken = vec![false; new.len()];
    for (_, own, other) in pairs {
        if partners[own].is_none() && !is_taken[other] {
            partners[own] = Some(other);
            is_taken[other] = true;
        }
    }
    partners
}
