//! The values that nobody writes: the plain sum of an attribute, and the predefined names.

use super::Checker;
use super::definitions::Definition;
use crate::model::{Meaning, NamespaceId, NodeId, Predefined, Role, SymbolId, Term, TermId};
use crate::number::Number;

impl Checker<'_> {
    /// The sum over the namespace's own nodes, and each direct copy's total.
    pub(super) fn plain_sum(&mut self, attribute: SymbolId) -> Option<TermId> {
        let own = self.definitions.assignments_of.get(&attribute).into_iter().flatten();
        let mut parts: Vec<Definition> = own.map(|&index| Definition::Assignment(index)).collect();
        let namespace = self.model.instances[self.model.symbols[attribute].instance].namespace;
        let mut copies = Vec::from_iter(self.model.counted_copies(namespace));
        while let Some(copy) = copies.pop() {
            match self.namesake_in(copy, attribute) {
                Some(total) => parts.push(Definition::Symbol(total)),
                None => copies.extend(self.model.counted_copies(copy)),
            }
        }
        self.add_up(parts, None)
    }

    /// A namespace's attribute of numbers that has the same name as this one.
    pub(super) fn namesake_in(
        &self,
        namespace: NamespaceId,
        attribute: SymbolId,
    ) -> Option<SymbolId> {
        let name = &self.model.symbols[attribute].name;
        let namespace = &self.model.namespaces[namespace];
        let namesake = match Predefined::named(name).filter(|which| which.is_attribute()) {
            Some(which) => namespace.predefined(which),
            None => *namespace.names.get(name)?,
        };
        (self.model.symbols[namesake].meaning == Meaning::Attribute).then_some(namesake)
    }

    /// Asks for every part before it gives up, so that one more attempt is enough.
    pub(super) fn add_up(
        &mut self,
        parts: Vec<Definition>,
        last: Option<TermId>,
    ) -> Option<TermId> {
        let parts: Vec<_> = parts.into_iter().map(|part| self.definitions.need(part)).collect();
        let mut terms: Vec<TermId> = parts.into_iter().collect::<Option<_>>()?;
        terms.extend(last);
        let sum = terms.into_iter().map(|term| (Number::ONE, term)).collect();
        let sum = self.model.terms.push(Term::Sum(sum));
        self.model.terms.count_as_total(sum);
        Some(sum)
    }

    /// The term of a predefined name: a count in its own namespace, plus those of the copies.
    pub(super) fn predefined(&mut self, symbol: SymbolId, which: Predefined) -> Option<TermId> {
        let namespace = self.model.instances[self.model.symbols[symbol].instance].namespace;
        let count = match which {
            Predefined::Penalty | Predefined::Reward | Predefined::Weight => {
                return self.weight(namespace);
            }
            // An asserted requirement is never denied, so counting all of them is the same.
            Predefined::UnsatRequirements => {
                let requirements = self.own_nodes(namespace, |role| role == Role::Requirement);
                let denied = |node: &NodeId| self.model.terms.push(Term::Not(node.term()));
                Term::Count(requirements.iter().map(denied).collect())
            }
            Predefined::SatTasks => {
                let tasks = self.own_nodes(namespace, |role| role == Role::Task);
                Term::Count(tasks.iter().map(|task| task.term()).collect())
            }
            Predefined::Changed => {
                Term::Changed(self.own_nodes(namespace, |role| role != Role::Refinement))
            }
            Predefined::NewTasks => {
                Term::Added(self.own_nodes(namespace, |role| role == Role::Task))
            }
            Predefined::Moved => return self.moved(namespace),
            Predefined::UnsatPrefs => Term::Count(self.unmet_preferences(namespace)),
        };
        let count = self.model.terms.push(count);
        let namespaces = &self.model.namespaces;
        let in_copy = |copy: NamespaceId| Definition::Symbol(namespaces[copy].predefined(which));
        let copies = self.model.counted_copies(namespace).map(in_copy).collect();
        self.add_up(copies, Some(count))
    }

    /// The nodes of a namespace itself that have some roles.
    pub(super) fn own_nodes(
        &self,
        namespace: NamespaceId,
        keep: fn(Role) -> bool,
    ) -> Box<[NodeId]> {
        let nodes = self.model.namespaces[namespace].nodes.iter().copied();
        nodes.filter(|&node| keep(self.model.nodes[node].role)).collect()
    }

    fn weight(&mut self, namespace: NamespaceId) -> Option<TermId> {
        let total = |which| Definition::Symbol(self.model.namespaces[namespace].predefined(which));
        let penalty = self.definitions.need(total(Predefined::Penalty));
        let reward = self.definitions.need(total(Predefined::Reward));
        let difference = [(Number::ONE, penalty?), (Number::from(-1), reward?)];
        Some(self.model.terms.push(Term::Sum(difference.into())))
    }

    /// For each preference, the formula that it is in force and unmet.
    fn unmet_preferences(&mut self, namespace: NamespaceId) -> Box<[TermId]> {
        let terms = &mut self.model.terms;
        let mut unmet = Vec::new();
        for &(scenario, preference) in
            self.definitions.preferences.get(&namespace).into_iter().flatten()
        {
            let in_force = terms.push(Term::InScenario(scenario));
            let lacks_better = terms.push(Term::Not(preference.better.term()));
            let parts = [in_force, lacks_better, preference.worse.term()];
            unmet.push(terms.push(Term::And(parts.into())));
        }
        unmet.into()
    }
}
