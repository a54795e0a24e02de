//! The exact values of some terms under errors, without going through the rest of the model.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::estimates::{Errors, EstimateId, Estimates};
use crate::model::{Realization, TermId, Terms};
use crate::number::Number;

/// Past so many errors, no attempt is made to do without each one.
const MOST_TRIED_SINGLY: usize = 64;

/// The cone of influence of some terms: all below them that an estimate has a part in.
pub struct Cone<'a> {
    all_terms: &'a Terms,
    estimates: &'a Estimates,
    /// Each after its operands.
    pub terms: Vec<TermId>,
}

/// A realization's choices, with the values of a cone under some errors. Its rules may not hold.
pub struct Adjusted<'a> {
    choices: &'a Realization,
    values: FxHashMap<TermId, Number>,
}

impl<'a> Cone<'a> {
    pub fn new(
        all_terms: &'a Terms,
        estimates: &'a Estimates,
        roots: impl IntoIterator<Item = TermId>,
    ) -> Self {
        let is_affected = |term: &TermId| estimates.affect(*term);
        let mut pending = BTreeSet::from_iter(roots.into_iter().filter(is_affected));
        let mut terms = Vec::new();
        while let Some(term) = pending.pop_last() {
            pending.extend(all_terms[term].operands().filter(is_affected));
            terms.push(term);
        }
        terms.reverse();
        Self { all_terms, estimates, terms }
    }

    /// It makes no difference under which errors the realization itself was evaluated.
    pub fn under<'r>(&self, choices: &'r Realization, errors: &Errors) -> Adjusted<'r> {
        let mut adjusted = Adjusted { choices, values: FxHashMap::default() };
        adjusted.values.reserve(self.terms.len());
        for &term in &self.terms {
            let value = self.all_terms[term].apply(|operand| adjusted.value(operand));
            let value = value.expect("a term with an estimate in it has only terms as operands");
            adjusted.values.insert(term, self.estimates.adjust(errors, term, value));
        }
        adjusted
    }
}

impl Adjusted<'_> {
    /// The value of a term in the cone, or of one that no estimate has a part in.
    pub fn value(&self, term: TermId) -> &Number {
        self.values.get(&term).unwrap_or_else(|| self.choices.value(term))
    }

    /// Whether a formula holds with the cone's values.
    pub fn holds(&self, term: TermId) -> bool {
        !self.value(term).is_zero()
    }
}

/// A few of some errors that suffice, as all of them together must. The earlier ones are preferred.
///
/// An exponential search finds a short prefix. If each error only adds its own part, largest first,
/// no fewer will do; otherwise each is then tried alone.
pub fn fewest(
    errors: &Errors,
    ranked: &[EstimateId],
    is_additive: bool,
    suffice: impl Fn(&Errors) -> bool,
) -> Vec<EstimateId> {
    let suffice = |kept: &[EstimateId]| suffice(&only(errors, kept));
    let mut least = 0;
    let mut enough = ranked.len();
    while least < enough {
        let count = (2 * least).min((least + enough) / 2);
        if suffice(&ranked[..count]) {
            enough = count;
        } else {
            least = count + 1;
        }
    }
    let mut kept = ranked[..enough].to_vec();
    if !is_additive && enough <= MOST_TRIED_SINGLY {
        for position in (0..enough).rev() {
            let dropped = kept.remove(position);
            if !suffice(&kept) {
                kept.insert(position, dropped);
            }
        }
    }
    kept
}

/// The errors of some estimates, with the others as written.
pub fn only(errors: &Errors, kept: &[EstimateId]) -> Errors {
    kept.iter().map(|id| (*id, errors[id].clone())).collect()
}
