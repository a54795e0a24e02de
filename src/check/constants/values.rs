//! The value that a `set` gives, and the one that it replaces.

use super::{Set, SetId};
use crate::check::Checker;
use crate::check::definitions::Definition;
use crate::check::place::Place;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{SymbolId, Term, TermId};

impl Checker<'_> {
    /// The value of a `let` that [`super::Constants::is_set`].
    pub fn final_value(&mut self, symbol: SymbolId) -> Option<TermId> {
        self.agreed_value(symbol, &self.constants.latest[&symbol].clone())
    }

    /// What a constant's own name means on the right of a `set`.
    pub fn replaced_value(&mut self, set: SetId) -> Option<TermId> {
        let set = &self.constants.sets[set];
        self.agreed_value(set.symbol, &set.replaces.clone())
    }

    fn agreed_value(&mut self, symbol: SymbolId, sets: &[SetId]) -> Option<TermId> {
        if sets.is_empty() {
            return self.definitions.need(Definition::Replaced(symbol));
        }
        let terms =
            Vec::from_iter(sets.iter().map(|&set| self.definitions.need(Definition::Set(set))));
        let terms: Vec<TermId> = terms.into_iter().collect::<Option<_>>()?;
        let value = |index: usize| self.model.terms.constant(terms[index]);
        let Some(other) = (1..sets.len()).find(|&index| value(index) != value(0)) else {
            return Some(terms[0]);
        };
        let name = &self.model.symbols[symbol].name;
        let message = format!("two imports disagree on the value of `{name}`");
        let error =
            Diagnostic::at(Code::ImportsDisagree, self.constants.sets[sets[other]].span, message)
                .label(self.constants.sets[sets[0]].span, "this sets another");
        self.report(
            error.help(format!("settle it in the file that imports both: `set {name} = ...;`")),
        );
        None
    }

    /// The term of a `set`'s value.
    pub fn set_value(&mut self, id: SetId) -> Option<TermId> {
        let Set { site, value, .. } = self.constants.sets[id];
        let place = Place { value_of: Some(id), ..Place::of(site) };
        let value = self.at(site, |checker| checker.expression(place, value))?;
        let earlier = self.cause_among([value]);
        // A term of its own, since the value may be that of another name.
        let own = match self.model.terms[value] {
            Term::Bool(truth) => Term::Bool(truth),
            _ => Term::Number(self.model.terms.constant(value)?.clone()),
        };
        let own = self.model.terms.push(own);
        self.model.terms.set_percent(own, self.model.terms.facts(value).is_percent);
        let cause =
            earlier.into_iter().chain([id]).max_by_key(|&set| self.constants.sets[set].rank);
        self.constants.note_cause(own, cause);
        Some(own)
    }

    /// Checks that each `set` replaces a constant with another of its type.
    pub fn check_sets(&mut self) {
        for id in self.constants.sets.indices() {
            self.at(self.constants.sets[id].site, |checker| checker.check_set(id));
        }
    }

    fn check_set(&mut self, id: SetId) {
        let Set { symbol, site, value, span, .. } = self.constants.sets[id];
        let place = Place::of(site).moot_if(true);
        let old = self.model.symbols[symbol].term;
        let new = match old {
            Some(old) => self.typed(place, value, self.type_of(old)),
            None => self.expression(place, value),
        };
        let varies = |term: TermId| self.model.terms.constant(term).is_none();
        let symbol = &self.model.symbols[symbol];
        if old.is_some_and(varies) {
            let message = format!("`{}` is not a constant, so it cannot be set", symbol.name);
            let error = Diagnostic::at(Code::NotAConstant, span, message);
            let declared = symbol.span.unwrap_or(span);
            self.report(error.label(declared, "its value depends on the realization"));
        } else if new.is_some_and(varies) {
            let error =
                Diagnostic::new(Code::NotAConstant, "the value of a `set` must be a constant")
                    .label(self.expr(place, value).span, "this depends on the realization");
            self.report(error);
        }
    }
}
