//! Which `set` is behind a constant, so that a zero divisor that it causes is its error.

use super::{Constants, SetId};
use crate::check::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::TermId;

impl Constants<'_> {
    /// Records that a `set` has a part in a term.
    pub fn note_cause(&mut self, term: TermId, cause: Option<SetId>) {
        self.causes.extend(cause.map(|cause| (term, cause)));
    }

    /// Forgets the terms of an attempt that is undone.
    pub fn forget_from(&mut self, first: TermId) {
        self.causes.split_off(&first);
    }
}

impl Checker<'_> {
    /// The `set` with the highest rank that has a part in any of some terms.
    pub fn cause_among(&self, terms: impl IntoIterator<Item = TermId>) -> Option<SetId> {
        let Constants { causes, sets, .. } = &self.constants;
        if causes.is_empty() {
            return None;
        }
        let found = terms.into_iter().filter_map(|term| causes.get(&term).copied());
        found.max_by_key(|&set| sets[set].rank)
    }

    /// Moves an error about a term to the `set` that causes it, if one does.
    pub fn blame_set(&self, error: Diagnostic, term: TermId) -> Diagnostic {
        let Some(set) = self.cause_among([term]).map(|set| &self.constants.sets[set]) else {
            return error;
        };
        let Some(fault) = error.span() else { return error };
        let name = &self.model.symbols[set.symbol].name;
        let effect = match error.code {
            Code::ZeroDivisor => "a divisor zero",
            _ => "a number too long",
        };
        Diagnostic::at(error.code, set.span, format!("this value of `{name}` makes {effect}"))
            .label(fault, error.message)
    }
}
