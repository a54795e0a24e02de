//! Gives a term to every `let`, total and attribute value, each after those that it uses.
//!
//! A chain of definitions may be long, so nothing here recurses. A definition is attempted; if it
//! needs others that are not ready, the attempt is undone, and made again after them.

use rustc_hash::FxHashMap;

use super::Checker;
use super::expression::Place;
use super::resolve::Want;
use crate::diagnostic::{Code, Diagnostic};
use crate::ids::IndexVec;
use crate::model::{
    InstanceId, Meaning, NamespaceId, NodeId, Predefined, Role, ScenarioId, SymbolId, Term, TermId,
    VarId,
};
use crate::number::Number;
use crate::source::Span;
use crate::syntax::tree::{ExprId, Property};

/// Something whose value is defined from others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Definition {
    /// A `let`, a predefined name, or an attribute's total.
    Symbol(SymbolId),
    /// The plain sum of an attribute.
    Sum(SymbolId),
    /// An attribute on one node, by its position in `Definitions::assignments`.
    Assignment(usize),
}

#[derive(Clone, Copy)]
enum State {
    /// Being defined, at this position on the path.
    Open(usize),
    Done(Option<TermId>),
}

#[derive(Clone, Copy)]
struct Assignment {
    node: NodeId,
    attribute: SymbolId,
    span: Span,
    satisfied: ExprId,
    denied: Option<ExprId>,
}

#[derive(Default)]
pub struct Definitions {
    pub vars: IndexVec<VarId, SymbolId>,
    /// The expression of each `let` and redefined total, with its instance.
    pub written: FxHashMap<SymbolId, (InstanceId, ExprId)>,
    /// Which assignment sets an attribute on a node.
    pub assigned: FxHashMap<(NodeId, SymbolId), usize>,
    assignments: Vec<Assignment>,
    assignments_of: FxHashMap<SymbolId, Vec<usize>>,
    /// For each namespace, its preferences with their scenarios.
    preferences: FxHashMap<NamespaceId, Vec<(ScenarioId, NodeId, NodeId)>>,
    states: FxHashMap<Definition, State>,
    /// The definitions under way, each with those that it still waits for.
    path: Vec<(Definition, Vec<Definition>)>,
    /// What the current attempt needed and did not get.
    missing: Vec<Definition>,
    /// The earliest place on the path that the current attempt came back to.
    circle: Option<usize>,
}

impl Definitions {
    /// The term of a definition, if something has needed it and it has no error.
    pub fn term_of(&self, definition: Definition) -> Option<TermId> {
        match self.states.get(&definition)? {
            State::Done(term) => *term,
            State::Open(_) => None,
        }
    }
}

impl Checker<'_> {
    pub(super) fn define_values(&mut self) {
        let mut homeless = Vec::new();
        for (node, body) in self.bodies.clone() {
            for property in body {
                if let &Property::Set { attribute, satisfied, denied } = property
                    && self.assign(node, attribute, satisfied, denied).is_none()
                {
                    homeless
                        .extend([satisfied].into_iter().chain(denied).map(|value| (node, value)));
                }
            }
        }
        for (index, scenario) in self.model.scenarios.iter_enumerated() {
            for preference in &scenario.preferences {
                let namespace = self.model.instances[preference.instance].namespace;
                self.definitions.preferences.entry(namespace).or_default().push((
                    index,
                    preference.better,
                    preference.worse,
                ));
            }
        }
        self.definitions.states.reserve(self.definitions.assignments.len());
        for index in 0..self.definitions.assignments.len() {
            let Assignment { node, attribute, .. } = self.definitions.assignments[index];
            let term = self.define(Definition::Assignment(index));
            self.model.nodes[node].attributes.extend(term.map(|term| (attribute, term)));
        }
        for symbol in self.model.symbols.indices() {
            if self.is_defined(symbol) {
                self.model.symbols[symbol].term = self.define(Definition::Symbol(symbol));
            }
        }
        // The value of an unknown attribute has its own uses, and maybe its own mistakes.
        for (node, value) in homeless {
            self.expression(Place::at(self.model.nodes[node].instance), value);
        }
    }

    pub(super) fn is_defined(&self, symbol: SymbolId) -> bool {
        matches!(
            self.model.symbols[symbol].meaning,
            Meaning::Attribute | Meaning::Let | Meaning::Predefined(_)
        )
    }

    fn assign(
        &mut self,
        node: NodeId,
        span: Span,
        satisfied: ExprId,
        denied: Option<ExprId>,
    ) -> Option<()> {
        let instance = self.model.nodes[node].instance;
        let attribute = self.resolve_symbol(instance, &[span], Want::Attribute)?;
        let definitions = &mut self.definitions;
        let index = definitions.assignments.len();
        let first = *definitions.assigned.entry((node, attribute)).or_insert(index);
        definitions.assignments.push(Assignment { node, attribute, span, satisfied, denied });
        definitions.assignments_of.entry(attribute).or_default().push(index);
        if first != index {
            let error = Diagnostic::at(
                Code::AttributeSetTwice,
                span,
                format!("`{}` is set twice on this node", self.name(span)),
            );
            self.report(error.label(self.definitions.assignments[first].span, "first set here"));
        }
        Some(())
    }

    /// The term of a definition. Within another definition, `None` also means "not yet".
    pub(super) fn need(&mut self, definition: Definition) -> Option<TermId> {
        let definitions = &mut self.definitions;
        match definitions.states.get(&definition) {
            Some(State::Done(term)) => return *term,
            Some(&State::Open(place)) => {
                definitions.circle = Some(place.min(definitions.circle.unwrap_or(place)))
            }
            None if definitions.path.is_empty() => return self.define(definition),
            None => definitions.missing.push(definition),
        }
        None
    }

    fn define(&mut self, wanted: Definition) -> Option<TermId> {
        if let Some(State::Done(term)) = self.definitions.states.get(&wanted) {
            return *term;
        }
        self.open(wanted);
        // Definitions before this place on the path are in a circle that was reported.
        let (mut term, mut reported_up_to) = (None, 0);
        while let Some((definition, waiting)) = self.definitions.path.last_mut() {
            let definition = *definition;
            if let Some(next) = waiting.pop() {
                if !self.definitions.states.contains_key(&next) {
                    self.open(next);
                }
                continue;
            }
            let before =
                (self.model.terms.all().len(), self.diagnostics.len(), self.model.references.len());
            term = self.attempt(definition);
            let (missing, circle) =
                (std::mem::take(&mut self.definitions.missing), self.definitions.circle.take());
            let top = self.definitions.path.len() - 1;
            if !missing.is_empty() {
                self.model.terms.truncate(before.0);
                self.diagnostics.truncate(before.1);
                self.model.references.truncate(before.2);
                self.definitions.path[top].1 = missing;
                continue;
            }
            if let Some(start) = circle.filter(|&start| start >= reported_up_to) {
                self.report_circle(start);
                reported_up_to = top;
            }
            self.definitions.path.pop();
            self.definitions.states.insert(definition, State::Done(term));
            reported_up_to = reported_up_to.min(top);
        }
        term
    }

    fn open(&mut self, definition: Definition) {
        self.definitions.states.insert(definition, State::Open(self.definitions.path.len()));
        self.definitions.path.push((definition, Vec::new()));
    }

    fn attempt(&mut self, definition: Definition) -> Option<TermId> {
        match definition {
            Definition::Sum(attribute) => self.plain_sum(attribute),
            Definition::Assignment(index) => {
                let Assignment { node, satisfied, denied, .. } =
                    self.definitions.assignments[index];
                let place =
                    Place { instance: self.model.nodes[node].instance, body_of: Some(node) };
                let satisfied = self.number(place, satisfied);
                let denied = match denied {
                    Some(denied) => self.number(place, denied)?,
                    None => self.model.terms.push(Term::Number(Number::ZERO)),
                };
                Some(self.model.terms.push(Term::If([node.term(), satisfied?, denied])))
            }
            Definition::Symbol(symbol) => {
                let written = self.definitions.written.get(&symbol).copied();
                match (self.model.symbols[symbol].meaning, written) {
                    (Meaning::Predefined(which), _) => self.predefined(symbol, which),
                    (Meaning::Let, Some((instance, value))) => {
                        self.expression(Place::at(instance), value)
                    }
                    (_, Some((instance, total))) => self.number(Place::at(instance), total),
                    (_, None) => self.need(Definition::Sum(symbol)),
                }
            }
        }
    }

    /// The sum over the namespace's own nodes, and each direct copy's total.
    fn plain_sum(&mut self, attribute: SymbolId) -> Option<TermId> {
        let own = self.definitions.assignments_of.get(&attribute).into_iter().flatten();
        let mut parts: Vec<Definition> = own.map(|&index| Definition::Assignment(index)).collect();
        let symbol = &self.model.symbols[attribute];
        let mut copies = self.model.namespace_of(symbol.instance).copies.clone();
        while let Some(copy) = copies.pop() {
            let copy = &self.model.namespaces[copy];
            let total = match Predefined::named(&symbol.name).filter(|which| which.is_attribute()) {
                Some(which) => Some(copy.predefined(which)),
                None => copy.names.get(&symbol.name).copied(),
            };
            match total.filter(|&total| self.model.symbols[total].meaning == Meaning::Attribute) {
                Some(total) => parts.push(Definition::Symbol(total)),
                None => copies.extend(&copy.copies),
            }
        }
        self.add_up(None, parts)
    }

    fn add_up(&mut self, own: Option<TermId>, parts: Vec<Definition>) -> Option<TermId> {
        let parts: Vec<_> =
            parts.into_iter().map(|part| self.need(part)).chain(own.map(Some)).collect();
        let terms =
            parts.into_iter().map(|term| Some((Number::ONE, term?))).collect::<Option<_>>()?;
        Some(self.model.terms.push(Term::Sum(terms)))
    }

    fn predefined(&mut self, symbol: SymbolId, which: Predefined) -> Option<TermId> {
        let model = &mut self.model;
        let index = model.instances[model.symbols[symbol].instance].namespace;
        let (namespace, terms) = (&model.namespaces[index], &mut model.terms);
        let own = |keep: fn(Role) -> bool| {
            namespace
                .nodes
                .iter()
                .copied()
                .filter(|&node| keep(model.nodes[node].role))
                .collect::<Box<[NodeId]>>()
        };
        let count = match which {
            Predefined::Penalty | Predefined::Reward | Predefined::Weight => {
                let totals = [Predefined::Penalty, Predefined::Reward]
                    .map(|total| namespace.predefined(total));
                let [penalty, reward] = totals.map(|total| self.need(Definition::Symbol(total)));
                return Some(self.model.terms.push(Term::Sum(
                    [(Number::ONE, penalty?), (Number::from(-1), reward?)].into(),
                )));
            }
            // An asserted requirement is never denied, so counting all of them is the same.
            Predefined::UnsatRequirements => Term::Count(
                own(|role| role == Role::Requirement)
                    .iter()
                    .map(|&node| terms.push(Term::Not(node.term())))
                    .collect(),
            ),
            Predefined::SatTasks => {
                Term::Count(own(|role| role == Role::Task).iter().map(|node| node.term()).collect())
            }
            Predefined::Changed => Term::Changed(own(|role| role != Role::Refinement)),
            Predefined::NewTasks => Term::Added(own(|role| role == Role::Task)),
            Predefined::UnsatPrefs => {
                let preferences = self.definitions.preferences.get(&index).into_iter().flatten();
                let unmet = preferences.map(|&(scenario, better, worse)| {
                    let parts = [
                        terms.push(Term::InScenario(scenario)),
                        terms.push(Term::Not(better.term())),
                        worse.term(),
                    ];
                    terms.push(Term::And(parts.into()))
                });
                Term::Count(unmet.collect())
            }
        };
        let copies = namespace
            .copies
            .iter()
            .map(|&copy| Definition::Symbol(model.namespaces[copy].predefined(which)))
            .collect();
        let count = terms.push(count);
        self.add_up(Some(count), copies)
    }

    fn report_circle(&mut self, start: usize) {
        let steps =
            self.definitions.path[start..].iter().filter_map(|(definition, _)| match *definition {
                Definition::Sum(_) => None,
                Definition::Symbol(id) => {
                    let written = self
                        .definitions
                        .written
                        .get(&id)
                        .map(|&(instance, value)| self.tree(instance)[value].span);
                    Some((
                        self.model.symbols[id].name.to_string(),
                        self.model.symbols[id].span.or(written),
                    ))
                }
                Definition::Assignment(index) => {
                    let Assignment { node, span, .. } = self.definitions.assignments[index];
                    Some((format!("{}.{}", self.local_name(node), self.name(span)), Some(span)))
                }
            });
        let steps: Vec<_> = steps.collect();
        let mut error = Diagnostic::new(
            Code::CircularDefinition,
            format!("`{}` depends on itself", steps[0].0),
        );
        for (index, (name, span)) in steps.iter().enumerate() {
            if let Some(span) = span {
                error = error.label(
                    *span,
                    format!("`{name}` needs `{}`", steps[(index + 1) % steps.len()].0),
                );
            }
        }
        if let (Definition::Symbol(id), [(name, _)]) = (self.definitions.path[start].0, &steps[..])
            && self.model.symbols[id].meaning == Meaning::Attribute
        {
            error = error.help(format!("`sum({name})` is the plain sum over the nodes"));
        }
        self.report(error);
    }
}
