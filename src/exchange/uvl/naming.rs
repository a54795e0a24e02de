//! The names in the model. A feature keeps its own where it can, since tables will refer to it.

use rustc_hash::FxHashMap;

use super::tree::{FeatureId, Tree, Value};
use crate::exchange::Names;
use crate::exchange::importer::tidy;
use crate::ids::IndexVec;
use crate::model::Predefined;
use crate::syntax::spelling::{normal, written};

/// Each name as it is written in the model, with any backticks.
pub struct Naming<'a> {
    pub features: IndexVec<FeatureId, String>,
    /// In order of first use.
    pub attributes: Vec<Declared<'a>>,
    positions: FxHashMap<Key<'a>, usize>,
    names: Names,
}

/// An attribute that is a number here and a text there becomes two.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key<'a> {
    pub name: &'a str,
    pub is_text: bool,
}

pub struct Declared<'a> {
    pub key: Key<'a>,
    pub name: String,
    /// The features that set it, in ascending order.
    pub owners: Vec<FeatureId>,
}

impl<'a> Naming<'a> {
    pub fn new(tree: &Tree<'a>) -> Self {
        let mut names = Names::default();
        let originals = || tree.features.iter().map(|feature| feature.name.text);
        for name in originals().filter(|name| usable(name) == *name) {
            names.unique(name);
        }
        let mut rename = |name: &str| match usable(name) {
            same if same == name => written(&same).into_owned(),
            other => written(&names.unique(&other)).into_owned(),
        };
        let features = originals().map(&mut rename).collect();
        for (_, predefined, _) in Predefined::ALL {
            names.unique(predefined);
        }
        let mut naming =
            Self { features, attributes: Vec::new(), positions: FxHashMap::default(), names };
        for (id, feature) in tree.features.iter_enumerated() {
            for attribute in
                feature.attributes.iter().filter(|it| !matches!(it.value, Value::Other))
            {
                let is_text = matches!(attribute.value, Value::Text(_));
                naming.declare(Key { name: attribute.name, is_text }, id);
            }
        }
        naming
    }

    fn declare(&mut self, key: Key<'a>, owner: FeatureId) {
        let position = *self.positions.entry(key).or_insert(self.attributes.len());
        if position == self.attributes.len() {
            let name = self.fresh(key.name);
            self.attributes.push(Declared { key, name, owners: Vec::new() });
        }
        self.attributes[position].owners.push(owner);
    }

    pub fn attribute(&self, key: Key<'a>) -> Option<&Declared<'a>> {
        self.positions.get(&key).map(|&position| &self.attributes[position])
    }

    /// A name that nothing else has.
    fn fresh(&mut self, wanted: &str) -> String {
        written(&self.names.unique(&usable(wanted))).into_owned()
    }
}

/// A name without what backticks cannot hold, or would hide.
fn usable(name: &str) -> String {
    match tidy(&normal(name)).replace('`', "'") {
        empty if empty.is_empty() => "unnamed".into(),
        name => name,
    }
}
