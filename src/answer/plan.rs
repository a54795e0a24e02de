//! One realization, read by the names of its model.

use std::collections::BTreeMap;
use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};

use super::document;
use super::document::Value;
use crate::figures;
use crate::model::tracks::Tracks;
use crate::model::{Model, NodeId, Realization, Setting, SymbolId, Term, TermId};
use crate::number::Number;
use crate::words::first_few;

/// The most names whose values are given with a counterexample.
const MOST_VALUES: usize = 8;

/// A realization, which it dereferences to, with the setting that it is of.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub setting: &'a Setting<'a>,
    pub model: &'a Model,
    pub realization: &'a Realization,
}

impl Deref for Plan<'_> {
    type Target = Realization;

    fn deref(&self) -> &Realization {
        self.realization
    }
}

impl<'a> Plan<'a> {
    /// The realization must be one of this setting.
    pub fn new(setting: &'a Setting<'a>, realization: &'a Realization) -> Self {
        Self { setting, model: setting.model, realization }
    }

    /// "Weight -65, cost 0".
    pub fn scores(self) -> String {
        let items = self.setting.objective.items.iter();
        let scores = items.map(|item| format!("{} {}", item.label(), self.figure(item.term)));
        Vec::from_iter(scores).join(", ")
    }

    /// The value of a number or a formula, for people.
    pub fn figure(self, term: TermId) -> String {
        self.model.terms.notation(term).write(figures::exact, self.value(term))
    }

    /// What a node adds to each attribute that it sets, where that is not zero.
    pub fn attributes(self, node: NodeId) -> impl Iterator<Item = (&'a str, &'a Number)> {
        let set = self.model.nodes[node].attributes.iter();
        set.filter(move |(_, term)| self.setting.defines(*term))
            .map(move |&(attribute, term)| {
                (&*self.model.symbols[attribute].name, self.realization.value(term))
            })
            .filter(|(_, value)| !value.is_zero())
    }

    /// The values of the names that a formula uses: "`cost` is 80".
    pub fn named_values(self, formula: TermId) -> Vec<String> {
        let model = self.model;
        let named =
            model.symbols.iter_enumerated().filter_map(|(id, symbol)| Some((symbol.term?, id)));
        let names: FxHashMap<TermId, SymbolId> = named.collect();
        let mut values = Vec::new();
        let mut stack = vec![formula];
        let mut seen = FxHashSet::default();
        while values.len() < MOST_VALUES
            && let Some(term) = stack.pop()
        {
            if !seen.insert(term) {
                continue;
            }
            if let Some(&symbol) = names.get(&term) {
                let value = match model.terms[term] {
                    Term::Node(_) => state_word(self.holds(term)).into(),
                    _ => self.figure(term),
                };
                values.push(format!("`{}` is {value}", model.symbol_label(symbol)));
            } else {
                stack.extend(Vec::from_iter(model.terms[term].operands()).into_iter().rev());
            }
        }
        values
    }

    /// The realization in a few words: its first tasks and assumptions.
    pub fn sketch(self) -> Vec<String> {
        let tracks = Tracks::new(self.model);
        let chosen =
            tracks.telling().filter_map(|track| tracks.dated(track, |it| self.satisfies(it)));
        let names = first_few(chosen, 30);
        if names.is_empty() { vec!["one with nothing satisfied".into()] } else { names }
    }

    /// The realization by names.
    pub fn document(self) -> document::Realization {
        let named = self.model.named_nodes();
        let satisfied = named.filter(|&node| self.satisfies(node));
        let tracks = self.model.has_stages().then(|| Tracks::new(self.model));
        document::Realization {
            satisfied: satisfied.map(|node| self.model.name(node).into_owned()).collect(),
            stage: tracks.as_ref().and_then(|tracks| self.stages(tracks)),
            moved: tracks.as_ref().and_then(|tracks| self.moves_by_name(tracks)),
            values: self.values(self.setting.values()),
            objectives: self.objectives(),
            proved: true,
        }
    }

    /// The values of some names, for programs.
    pub fn values(
        self,
        names: impl Iterator<Item = (SymbolId, TermId)>,
    ) -> BTreeMap<String, Value> {
        let entry = |(symbol, term)| {
            let name = self.model.symbol_name(symbol).into_owned();
            (name, Value::new(self.value(term), self.model.terms.facts(term).is_bool))
        };
        names.map(entry).collect()
    }

    /// The value of each item of the objective, for programs.
    pub fn objectives(self) -> Vec<String> {
        let items = self.setting.objective.items.iter();
        items.map(|item| self.value(item.term).to_string()).collect()
    }
}

impl Value {
    pub(super) fn new(number: &Number, is_bool: bool) -> Self {
        if is_bool { Self::Bool(!number.is_zero()) } else { Self::Number(number.to_string()) }
    }
}

/// "satisfied" or "denied".
pub fn state_word(is_satisfied: bool) -> &'static str {
    if is_satisfied { "satisfied" } else { "denied" }
}
