//! The statements that differ. Two models are compared as bags of facts, so that order and layout
//! make no difference; each statement with a fact that differs is then shown as it is written.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::changed_rows::changed_rows;
use super::pairing::{Traits, partners};
use super::statements::{Said, by_copy, opened};
use crate::check::Checked;
use crate::model::{Model, Role};
use crate::words::abridged;

/// The most copies that a change is said to be in by name.
const MOST_COPIES: usize = 12;

/// A statement or a row that was removed, added or edited.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// `None` if it was added.
    pub old: Option<String>,
    /// `None` if it was removed.
    pub new: Option<String>,
    /// Whether only a title or a doc comment differs.
    #[serde(skip)]
    pub is_rewording: bool,
}

impl Change {
    /// A change that may change what the model means.
    pub(super) fn new(old: Option<String>, new: Option<String>) -> Self {
        Self { old, new, is_rewording: false }
    }

    /// The same change with other texts.
    fn map(&self, convert: impl Fn(&str) -> String) -> Self {
        Self {
            old: self.old.as_deref().map(&convert),
            new: self.new.as_deref().map(&convert),
            ..*self
        }
    }
}

/// A statement with all that it says.
struct Stated<'a> {
    said: Said<'a>,
    facts: Vec<String>,
}

/// A statement that the other version does not have as it is.
struct Odd<'a> {
    stated: &'a Stated<'a>,
    /// A fact of the nearest statement before it that the other version does have.
    place: &'a str,
}

/// What differs between the old version and the new one: the statements of each copy, then rows.
pub fn changes(old: Option<&Checked>, new: &Checked) -> Vec<Change> {
    let mut before = old.map(by_copy).unwrap_or_default();
    let mut after = by_copy(new);
    let copies = BTreeSet::from_iter(before.keys().chain(after.keys()).cloned());
    let of_copies = copies.into_iter().map(|copy| {
        let old = before.remove(&copy).unwrap_or_default();
        let new = after.remove(&copy).unwrap_or_default();
        (copy, edits(&stated(&old, &new), &stated(&new, &old)))
    });
    let mut changes = once_for_all_copies(of_copies);
    changes.extend(old.into_iter().flat_map(|old| changed_roles(&old.model, &new.model)));
    changes.extend(changed_rows(old, new));
    changes
}

fn stated<'a>(own: &[Said<'a>], others: &[Said]) -> Vec<Stated<'a>> {
    let with_docs =
        |said: Said<'a>| Stated { said, facts: [said.facts(), said.doc_facts()].concat() };
    let all = opened(own, others).into_iter().map(with_docs);
    all.filter(|stated| !stated.facts.is_empty()).collect()
}

/// The changes within one copy, about in the order of its files.
fn edits(old: &[Stated], new: &[Stated]) -> Vec<Change> {
    let removed = odd_ones(old, new);
    let added = odd_ones(new, old);
    let news = facts_to_show(&removed, &added);
    let partners = partners(&traits(&removed), &traits(&added));
    let paired = FxHashSet::from_iter(partners.iter().flatten().copied());

    let mut pairs = Vec::new();
    for (old, partner) in removed.iter().zip(partners) {
        pairs.push((Some(old.stated), partner.map(|partner| added[partner].stated)));
    }
    let unpaired = (0..added.len()).filter(|position| !paired.contains(position));
    pairs.extend(unpaired.map(|position| (None, Some(added[position].stated))));

    let is_news = |stated: &Stated| stated.facts.iter().any(|fact| news.contains(&**fact));
    pairs.retain(|(old, new)| old.is_some_and(is_news) || new.is_some_and(is_news));
    pairs.sort_by_key(|(old, new)| new.or(*old).map(|stated| stated.said.statement.span));
    let wording = |own: Option<&Stated>, other: Option<&Stated>| {
        own.map(|own| own.said.wording(other.map(|other| other.said)))
    };
    let change = |(old, new)| Change {
        old: wording(old, new),
        new: wording(new, old),
        is_rewording: is_rewording(old, new),
    };
    pairs.into_iter().map(change).collect()
}

fn is_rewording(old: Option<&Stated>, new: Option<&Stated>) -> bool {
    match (old, new) {
        (Some(old), Some(new)) => old.said.means(&new.said),
        _ => old.or(new).is_some_and(|only| only.said.facts().is_empty()),
    }
}

fn traits<'a>(statements: &[Odd<'a>]) -> Vec<Traits<'a>> {
    statements.iter().map(|odd| Traits::new(odd.stated.said, odd.place)).collect()
}

/// The statements that are left when each of the others has cancelled one that says the same.
fn odd_ones<'a>(own: &'a [Stated], others: &[Stated]) -> Vec<Odd<'a>> {
    let mut spare = FxHashMap::<&[String], usize>::default();
    for other in others {
        *spare.entry(&other.facts).or_default() += 1;
    }
    let mut odd = Vec::new();
    let mut place = "";
    for stated in own {
        match spare.get_mut(&stated.facts[..]) {
            Some(count) if *count > 0 => {
                *count -= 1;
                place = &stated.facts[0];
            }
            _ => odd.push(Odd { stated, place }),
        }
    }
    odd
}

/// The facts that one version has more often than the other. A statement is shown whole, so its
/// other facts are shown too, and then so must the places that they have moved from or to.
fn facts_to_show<'a>(removed: &[Odd<'a>], added: &[Odd<'a>]) -> FxHashSet<&'a str> {
    let mut balance = FxHashMap::<&str, isize>::default();
    let mut holders = FxHashMap::<&str, Vec<usize>>::default();
    let all = Vec::from_iter(removed.iter().chain(added).map(|odd| &odd.stated.facts));
    for (position, facts) in all.iter().enumerate() {
        for fact in *facts {
            *balance.entry(fact).or_default() += if position < removed.len() { -1 } else { 1 };
            holders.entry(fact).or_default().push(position);
        }
    }
    balance.retain(|_, balance| *balance != 0);
    let mut pending = Vec::from_iter(balance.into_keys());
    let mut is_shown = vec![false; all.len()];
    let mut shown = FxHashSet::default();
    while let Some(fact) = pending.pop() {
        shown.insert(fact);
        for position in holders.remove(fact).unwrap_or_default() {
            if !std::mem::replace(&mut is_shown[position], true) {
                pending.extend(all[position].iter().map(String::as_str));
            }
        }
    }
    shown
}

/// No statement says that a goal is an imported requirement: it follows from the file that it is in.
fn changed_roles(old: &Model, new: &Model) -> Vec<Change> {
    let only_in = |own: &Model, other: &Model| {
        let imported = own.nodes_where(|node| node.is_leaf() && node.role == Role::Intermediate);
        let names = imported.map(|node| own.name(node)).filter(|name| {
            let twin = other.find_node(name).map(|twin| &other.nodes[twin]);
            twin.is_some_and(|twin| twin.is_leaf() && twin.role != Role::Intermediate)
        });
        let fact = |name| format!("{name} is intermediate, as an imported requirement");
        Vec::from_iter(names.map(fact))
    };
    let removed = only_in(old, new).into_iter().map(|old| Change::new(Some(old), None));
    let added = only_in(new, old).into_iter().map(|new| Change::new(None, Some(new)));
    removed.chain(added).collect()
}

/// Joins the changes that are the same in several copies.
fn once_for_all_copies(
    of_copies: impl Iterator<Item = (Option<String>, Vec<Change>)>,
) -> Vec<Change> {
    let mut joined = Vec::<(Vec<String>, Change)>::new();
    let mut index_of = FxHashMap::default();
    for (copy, changes) in of_copies {
        let mut repeats = FxHashMap::<Change, usize>::default();
        for change in changes {
            let repeat = repeats.entry(change.clone()).or_default();
            *repeat += 1;
            let index =
                *index_of.entry((copy.is_some(), change.clone(), *repeat)).or_insert_with(|| {
                    joined.push((Vec::new(), change));
                    joined.len() - 1
                });
            joined[index].0.extend(copy.clone());
        }
    }
    joined.iter().map(|(copies, change)| change.map(|text| within(copies, text))).collect()
}

fn within(copies: &[String], text: &str) -> String {
    if copies.is_empty() {
        text.into()
    } else {
        format!("in {}: {text}", abridged(copies, MOST_COPIES))
    }
}
