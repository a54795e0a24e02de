//! Gives a term to every `let`, total and attribute value, each after those that it uses.
//!
//! This is a depth-first topological sort that finds its edges as it goes. A chain of definitions may
//! be long, so nothing here recurses. A definition is attempted; if it needs others that are not
//! ready, the attempt is undone, and made again after them. One that needs a definition on the path
//! is in a circle.

use rustc_hash::FxHashSet;

use super::definitions::{Assignment, Definition, State, Unmet, Written, has_definition};
use super::place::Place;
use super::resolve::Want;
use super::{Body, Checker, Site};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Meaning, SymbolId, Term, TermId};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::tree::{ExprId, Property};

/// A definition in a circle, as the user knows it.
struct Link {
    name: String,
    span: Option<Span>,
    /// The rank of a `set`; else 0.
    rank: usize,
}

impl<'a> Checker<'a> {
    /// After this pass, every definition is done but the plain sums that nothing has needed.
    pub(super) fn define_values(&mut self) {
        let of_unknown_attributes = self.collect_assignments();
        self.collect_preferences();
        self.definitions.states.reserve(self.definitions.assignments.len());
        for index in 0..self.definitions.assignments.len() {
            let Assignment { node, attribute, .. } = self.definitions.assignments[index];
            if let Some(term) = self.define(Definition::Assignment(index)) {
                self.model.nodes[node].attributes.push((attribute, term));
            }
        }
        for symbol in self.model.symbols.indices() {
            if has_definition(self.model.symbols[symbol].meaning) {
                self.model.symbols[symbol].term = self.define(Definition::Symbol(symbol));
            }
        }
        // The value of an unknown attribute has its own uses, and maybe its own mistakes.
        for (Body { site, .. }, value) in of_unknown_attributes {
            let place = self.place(site).moot_if(site.round.is_some());
            if !self.is_text(place, value) {
                self.at(site, |checker| checker.expression(place, value));
            }
        }
    }

    /// The term of a sum, a subtotal or a length. Within a definition, `None` also means "not yet".
    pub(super) fn need_or_define(&mut self, wanted: Definition) -> Option<TermId> {
        // Outside a definition, all its parts are done, so there is nothing to wait for.
        if self.definitions.path.is_empty() {
            self.define(wanted)
        } else {
            self.definitions.need(wanted)
        }
    }

    /// Records what the bodies set, and returns the values whose attribute is unknown.
    fn collect_assignments(&mut self) -> Vec<(Body<'a>, ExprId)> {
        let mut unknown = Vec::new();
        for (index, body) in (0..).zip(self.bodies.clone()) {
            let Body { node, site, properties } = body;
            for property in properties {
                let &Property::Set { ref attribute, satisfied, denied } = property else {
                    continue;
                };
                self.at(site, |checker| {
                    let span = attribute.span();
                    let name = checker.spelt(Place::of(site), attribute);
                    match name.and_then(|name| {
                        checker.resolve_symbol(site.instance, &[name], Want::Attribute)
                    }) {
                        Some(attribute) => checker.assign(Assignment {
                            node,
                            body: index,
                            attribute,
                            span,
                            satisfied,
                            denied,
                        }),
                        None => unknown.extend(
                            [satisfied].into_iter().chain(denied).map(|value| (body, value)),
                        ),
                    }
                });
            }
        }
        unknown
    }

    fn assign(&mut self, assignment: Assignment) {
        let Assignment { node, attribute, .. } = assignment;
        if self.model.symbols[attribute].meaning == Meaning::TextAttribute {
            return self.assign_text(Place::of(self.site_of(assignment)), assignment);
        }
        let definitions = &mut self.definitions;
        let index = definitions.assignments.len();
        let first = *definitions.assigned.entry((node, attribute)).or_insert(index);
        definitions.assignments.push(assignment);
        definitions.assignments_of.entry(attribute).or_default().push(index);
        if first != index {
            let first = self.definitions.assignments[first];
            let mut error = self.set_twice(assignment, first.span);
            let loops = &self.model.loops;
            if let Some(row) = self.site_of(first).round.and_then(|it| loops.rows_around(it).next())
            {
                error = error.label(loops.row_span(row), "first set for this row");
            }
            self.report(error);
        }
    }

    /// The error for an attribute that a node has already.
    pub(super) fn set_twice(
        &self,
        Assignment { attribute, span, .. }: Assignment,
        first: Span,
    ) -> Diagnostic {
        let message = format!("`{}` is set twice on this node", self.model.symbols[attribute].name);
        let error = Diagnostic::at(Code::AttributeSetTwice, span, message);
        if first == span { error } else { error.label(first, "first set here") }
    }

    fn site_of(&self, assignment: Assignment) -> Site<'a> {
        self.bodies[assignment.body as usize].site
    }

    fn collect_preferences(&mut self) {
        for (id, scenario) in self.model.scenarios.iter_enumerated() {
            for &preference in &scenario.preferences {
                let namespace = self.model.instances[preference.instance].namespace;
                self.definitions.preferences.entry(namespace).or_default().push((id, preference));
            }
        }
    }

    fn define(&mut self, wanted: Definition) -> Option<TermId> {
        self.definitions.begin(wanted);
        // Definitions before this position on the path are in a circle that was reported.
        let mut reported_up_to = 0;
        while let Some(step) = self.definitions.path.last_mut() {
            if let Some(next) = step.waits_for.pop() {
                self.definitions.begin(next);
                continue;
            }
            let definition = step.definition;
            let top = self.definitions.path.len() - 1;
            let (term, unmet) = self.attempt(definition);
            if !unmet.missing.is_empty() {
                self.definitions.path[top].waits_for = unmet.missing;
                continue;
            }
            if let Some(start) = unmet.circle.filter(|&start| start >= reported_up_to) {
                self.report_circle(start);
                reported_up_to = top;
            }
            self.definitions.path.pop();
            self.definitions.states.insert(definition, State::Done(term));
            reported_up_to = reported_up_to.min(top);
        }
        self.definitions.term_of(wanted)
    }

    /// Tries to build a definition's term. If something is missing, it leaves no trace.
    fn attempt(&mut self, definition: Definition) -> (Option<TermId>, Unmet) {
        let terms = self.model.terms.all().len();
        let diagnostics = self.diagnostics.len();
        let held = self.held.len();
        let references = self.model.references.len();
        let copied_values = self.model.copied_values.len();
        let readings = self.time.readings.count();
        let term = match definition {
            Definition::Sum(attribute) => self.plain_sum(attribute),
            Definition::Assignment(index) => {
                let assignment = self.definitions.assignments[index];
                self.at(self.site_of(assignment), |checker| checker.assigned_value(assignment))
            }
            Definition::Symbol(symbol) if self.constants.is_set(symbol) => self.final_value(symbol),
            Definition::Symbol(symbol) | Definition::Replaced(symbol) => self.symbol_value(symbol),
            Definition::Subtotal(index) => self.subtotal_value(index),
            Definition::Set(set) => self.set_value(set),
            Definition::Length(task) => self.length_value(task),
        };
        let unmet = std::mem::take(&mut self.definitions.unmet);
        if !unmet.missing.is_empty() {
            self.model.terms.truncate(terms);
            self.constants.forget_from(TermId::new(terms));
            self.diagnostics.truncate(diagnostics);
            self.held.truncate(held);
            self.model.references.truncate(references);
            self.model.copied_values.truncate(copied_values);
            self.time.readings.truncate(readings);
        }
        (term, unmet)
    }

    fn assigned_value(&mut self, assignment: Assignment) -> Option<TermId> {
        let Assignment { node, satisfied, denied, .. } = assignment;
        let place = Place { body_of: Some(node), ..self.place(self.site_of(assignment)) };
        let satisfied = self.number(place, satisfied);
        let denied = match denied {
            Some(denied) => self.number(place, denied)?,
            None => self.model.terms.push(Term::Number(Number::ZERO)),
        };
        Some(self.model.terms.push(Term::If([node.term(), satisfied?, denied])))
    }

    fn symbol_value(&mut self, symbol: SymbolId) -> Option<TermId> {
        let written = self.definitions.written.get(&symbol).copied();
        match (self.model.symbols[symbol].meaning, written) {
            (Meaning::Predefined(which), _) => self.predefined(symbol, which),
            (Meaning::Let, Some(Written { site, value })) => {
                self.at(site, |checker| checker.expression(checker.place(site), value))
            }
            (_, Some(Written { site, value })) => {
                self.at(site, |checker| checker.number(checker.place(site), value))
            }
            (_, None) => self.definitions.need(Definition::Sum(symbol)),
        }
    }

    /// Reports the circle from a position on the path to its end.
    fn report_circle(&mut self, start: usize) {
        let circle = &self.definitions.path[start..];
        let mut links: Vec<Link> =
            circle.iter().filter_map(|step| self.link(step.definition)).collect();
        // If a `set` closes the circle, the error belongs there.
        let culprit = (0..links.len()).rev().max_by_key(|&index| links[index].rank);
        links.rotate_left(culprit.unwrap_or(0));
        let first = &links[0].name;
        let mut error =
            Diagnostic::new(Code::CircularDefinition, format!("`{first}` depends on itself"));
        let mut labelled = FxHashSet::default();
        for (link, next) in links.iter().zip(links.iter().cycle().skip(1)) {
            // A circle through the rounds of a loop comes by one place many times.
            if let Some(span) = link.span.filter(|&span| labelled.insert(span)) {
                error = error.label(span, format!("`{}` needs `{}`", link.name, next.name));
            }
        }
        if let Definition::Symbol(symbol) = circle[0].definition
            && links.len() == 1
            && self.model.symbols[symbol].meaning == Meaning::Attribute
        {
            error = error.help(format!("`sum({first})` is the plain sum over the nodes"));
        }
        match circle[0].definition {
            Definition::Assignment(index) => {
                self.report_at(self.site_of(self.definitions.assignments[index]), error)
            }
            Definition::Symbol(symbol) if self.definitions.written.contains_key(&symbol) => {
                self.report_at(self.definitions.written[&symbol].site, error)
            }
            _ => self.report(error),
        }
    }

    /// Where the expression of a `let` or a total stands.
    pub(super) fn span_of(&self, written: Written) -> Span {
        self.tree(written.site.instance)[written.value].span
    }

    /// `None` for what has no name: a sum, and the choice among a constant's values.
    fn link(&self, definition: Definition) -> Option<Link> {
        match definition {
            Definition::Sum(_) | Definition::Subtotal(_) => None,
            Definition::Symbol(id) if self.constants.is_set(id) => None,
            Definition::Length(task) => {
                let name = format!("{} takes", self.local_name(task));
                Some(Link { name, span: Some(self.length_span(task)), rank: 0 })
            }
            Definition::Set(id) => {
                let set = &self.constants.sets[id];
                let name = self.model.symbols[set.symbol].name.to_string();
                Some(Link { name, span: Some(set.span), rank: set.rank })
            }
            Definition::Symbol(id) | Definition::Replaced(id) => {
                let symbol = &self.model.symbols[id];
                let written = self.definitions.written.get(&id);
                let value = written.map(|&written| self.span_of(written));
                Some(Link { name: symbol.name.to_string(), span: symbol.span.or(value), rank: 0 })
            }
            Definition::Assignment(index) => {
                let Assignment { node, span, attribute, .. } = self.definitions.assignments[index];
                let name =
                    format!("{}.{}", self.local_name(node), self.model.symbols[attribute].name);
                Some(Link { name, span: Some(span), rank: 0 })
            }
        }
    }
}
