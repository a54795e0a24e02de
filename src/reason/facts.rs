//! Compares two models as bags of facts, so that order and layout make no difference.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::changed_rows::changed_rows;
use crate::check::Checked;
use crate::ids::IndexVec;
use crate::model::{InstanceId, Model, Namespace, NamespaceId, Role, Stages};
use crate::syntax::canonical::{Fact, Printer};

/// A fact that was removed, added, or replaced by another on the same subject.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Change {
    pub old: Option<String>,
    pub new: Option<String>,
}

/// What each version says on one subject.
#[derive(Default)]
struct Texts {
    /// The copy that says it.
    copy: Option<String>,
    old: Vec<String>,
    new: Vec<String>,
}

/// A fact, and the copy that states it.
struct Stated {
    copy: Option<String>,
    fact: Fact,
}

/// What differs between the old version and the new one: statements in order of subject, then rows.
pub fn changes([old, new]: [&Checked; 2]) -> Vec<Change> {
    let mut by_subject = BTreeMap::<String, Texts>::new();
    for (checked, is_old) in [(old, true), (new, false)] {
        for Stated { copy, fact } in facts(checked) {
            let texts = by_subject.entry(within(copy.as_slice(), fact.subject)).or_default();
            texts.copy = copy;
            let side = if is_old { &mut texts.old } else { &mut texts.new };
            side.push(fact.text);
        }
    }
    let mut firsts = first_stages(&old.model);
    firsts.extend(first_stages(&new.model));
    let mut changes = once_for_all_stages(by_subject.into_values(), &firsts);
    changes.extend(changed_rows([old, new]));
    changes
}

/// Joins the changes that are the same in several stages of one thing.
fn once_for_all_stages(
    subjects: impl Iterator<Item = Texts>,
    first_stages: &FxHashMap<String, String>,
) -> Vec<Change> {
    let mut joined = Vec::<(Vec<String>, Change)>::new();
    let mut index_of = FxHashMap::default();
    for texts in subjects {
        let copy = texts.copy.clone();
        let first_stage = copy.as_ref().map(|copy| &first_stages[copy]);
        for (repeat, change) in texts.changes().enumerate() {
            let index =
                *index_of.entry((first_stage, change.clone(), repeat)).or_insert_with(|| {
                    joined.push((Vec::new(), change));
                    joined.len() - 1
                });
            joined[index].0.extend(copy.clone());
        }
    }
    let said_of = |(copies, change): (Vec<String>, Change)| Change {
        old: change.old.map(|text| within(&copies, text)),
        new: change.new.map(|text| within(&copies, text)),
    };
    joined.into_iter().map(said_of).collect()
}

fn within(copies: &[String], text: String) -> String {
    if copies.is_empty() { text } else { format!("in {}: {text}", copies.join(", ")) }
}

/// For each copy by name, the one that it is in the first of all stages around it.
fn first_stages(model: &Model) -> FxHashMap<String, String> {
    let mut first_of = FxHashMap::default();
    for Stages { copies, .. } in &model.stages {
        first_of.extend(copies.iter().map(|&copy| (copy, copies[0])));
    }
    let mut prefixes = IndexVec::<NamespaceId, String>::new();
    let mut by_name = FxHashMap::default();
    for (id, namespace) in model.namespaces.iter_enumerated() {
        let mut prefix = String::new();
        if let Some(holder) = namespace.holder {
            let first = &model.namespaces[first_of.get(&id).copied().unwrap_or(id)];
            let alias = &first.prefix[model.namespaces[holder].prefix.len()..];
            prefix = format!("{}{alias}", prefixes[holder]);
        }
        by_name.extend(copy_name(namespace).map(|name| (name, prefix.clone())));
        prefixes.push(prefix);
    }
    by_name
}

fn copy_name(namespace: &Namespace) -> Option<String> {
    namespace.prefix.strip_suffix('.').map(str::to_owned)
}

impl Texts {
    /// Cancels what both versions say, and pairs off the rest.
    fn changes(self) -> impl Iterator<Item = Change> {
        let mut removed = Vec::new();
        let mut added = self.new;
        for text in self.old {
            match added.iter().position(|other| *other == text) {
                Some(index) => _ = added.swap_remove(index),
                None => removed.push(text),
            }
        }
        (0..removed.len().max(added.len())).map(move |index| Change {
            old: removed.get(index).cloned(),
            new: added.get(index).cloned(),
        })
    }
}

fn facts(checked: &Checked) -> Vec<Stated> {
    let model = &checked.model;
    let mut facts: Vec<Stated> =
        model.instances.indices().flat_map(|instance| stated(checked, instance)).collect();
    // No statement says this: it follows from the file that the goal is declared in.
    for node in model.nodes_where(|node| node.is_leaf() && node.role == Role::Intermediate) {
        let name = model.name(node);
        let fact = Fact::plain(format!("{name} is intermediate, as an imported requirement"));
        facts.push(Stated { copy: None, fact });
    }
    facts
}

/// What the statements of one file say, in one copy.
fn stated(checked: &Checked, instance: InstanceId) -> Vec<Stated> {
    let file = checked.model.instances[instance].file;
    let tree = &checked.program.files[file].tree;
    let printer = Printer { text: &checked.program.sources[file].text, tree };
    let facts = tree
        .statements
        .iter()
        .filter(|statement| instance == InstanceId::ROOT || statement.kind.applies_when_imported())
        .flat_map(|statement| printer.facts(statement));
    let copy = copy_name(checked.model.namespace_of(instance));
    facts.map(|fact| Stated { copy: copy.clone(), fact }).collect()
}
