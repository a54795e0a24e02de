//! A model's elements as they are declared, for programs and spreadsheets.

use std::collections::BTreeMap;

use super::document::{Attribute, Element, Refinement};
use crate::figures::exact;
use crate::model::{Model, NodeId, Role, SymbolId, Term, TermId, display_name};
use crate::number::Number;

/// What `--full` adds to the document. Each stage has its own, as in a realization.
pub fn elements(model: &Model) -> Vec<Element> {
    let name = |&node: &NodeId| model.name(node).into_owned();
    let refinement = |way: &NodeId| Refinement {
        label: model.nodes[*way].symbol.map(|_| name(way)),
        sources: model.nodes[*way].below.iter().map(name).collect(),
    };
    let element = |node| Element {
        name: name(&node),
        title: model.title(node).map(str::to_owned),
        role: role_word(model.nodes[node].role),
        attributes: attributes(model, node),
        doc: model.doc(node).map(str::to_owned),
        refinements: model.nodes[node].below.iter().map(refinement).collect(),
    };
    model.elements().map(element).collect()
}

/// What a node's attribute is set to, if that is constant: "80", or "40 otherwise 500".
pub fn stated_value(model: &Model, term: TermId) -> Option<String> {
    let Term::If([_, satisfied, denied]) = model.terms[term] else { return None };
    let exact = |value| model.terms.notation(term).write(exact, value);
    let satisfied = exact(model.terms.constant(satisfied)?);
    Some(match model.terms.constant(denied)? {
        denied if denied.is_zero() => satisfied,
        denied => format!("{satisfied} otherwise {}", exact(denied)),
    })
}

fn attributes(model: &Model, node: NodeId) -> BTreeMap<String, Attribute> {
    let name = |attribute: SymbolId| display_name(&model.symbols[attribute].name).into_owned();
    let mut attributes = BTreeMap::new();
    for &(attribute, term) in &model.nodes[node].attributes {
        let value = when_satisfied(model, term).map(ToString::to_string);
        attributes.insert(name(attribute), value.map_or(Attribute::Varies, Attribute::Number));
    }
    for set in &model.nodes[node].texts {
        let text = model.texts[set.text].spelling.to_string();
        attributes.insert(name(set.attribute), Attribute::Text(text));
    }
    attributes
}

/// The value of a node's attribute when the node is satisfied, if that is constant.
pub fn when_satisfied(model: &Model, term: TermId) -> Option<&Number> {
    let Term::If([_, satisfied, _]) = model.terms[term] else { return None };
    model.terms.constant(satisfied)
}

/// A role as programs get it: the first word of its noun.
pub fn role_word(role: Role) -> &'static str {
    role.noun().split(' ').next().unwrap_or_default()
}
