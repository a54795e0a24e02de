//! Compares two models as bags of facts, so that order and layout make no difference.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::check::Checked;
use crate::model::{InstanceId, Role};
use crate::syntax::canonical::{Fact, Printer};

/// A fact that was removed, added, or replaced by another on the same subject.
#[derive(Debug, PartialEq, Serialize)]
pub struct Change {
    pub old: Option<String>,
    pub new: Option<String>,
}

/// What each version says on one subject.
#[derive(Default)]
struct Texts {
    old: Vec<String>,
    new: Vec<String>,
}

/// What differs between the old version and the new one, in order of subject.
pub fn changes([old, new]: [&Checked; 2]) -> Vec<Change> {
    let mut by_subject = BTreeMap::<String, Texts>::new();
    for fact in facts(old) {
        by_subject.entry(fact.subject).or_default().old.push(fact.text);
    }
    for fact in facts(new) {
        by_subject.entry(fact.subject).or_default().new.push(fact.text);
    }
    by_subject.into_values().flat_map(Texts::changes).collect()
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

fn facts(checked: &Checked) -> Vec<Fact> {
    let model = &checked.model;
    let mut facts: Vec<Fact> =
        model.instances.indices().flat_map(|instance| stated(checked, instance)).collect();
    // No statement says this: it follows from the file that the goal is declared in.
    for node in model.nodes_where(|node| node.is_leaf() && node.role == Role::Intermediate) {
        let name = model.name(node);
        facts.push(Fact::plain(format!("{name} is intermediate, as an imported requirement")));
    }
    facts
}

/// What the statements of one file say, in one copy.
fn stated(checked: &Checked, instance: InstanceId) -> Vec<Fact> {
    let file = checked.model.instances[instance].file;
    let tree = &checked.program.files[file].tree;
    let printer = Printer { text: &checked.program.sources[file].text, tree };
    let facts = tree
        .statements
        .iter()
        .filter(|statement| instance == InstanceId::ROOT || statement.kind.applies_when_imported())
        .flat_map(|statement| printer.facts(statement));
    match checked.model.namespace_of(instance).prefix.strip_suffix('.') {
        Some(copy) => facts.map(|fact| fact.within(&format!("in {copy}"))).collect(),
        None => facts.collect(),
    }
}
