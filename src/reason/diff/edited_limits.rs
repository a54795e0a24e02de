//! Lemmas that tie each limit of one version to the nearest of the other.
//!
//! That no solution keeps `a <= 0` and breaks `b <= 0` is hard for a search to see, even if one factor is
//! all that differs. But `b - a > 0` follows from those, as in a cutting-planes proof, and is short.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::lower::{Circuit, Gate, Linear, Lit, Row};
use crate::number::Number;

/// The most limits that one term is looked up in.
const MOST_CANDIDATES: usize = 64;

struct EditedLimit<'a> {
    holds: Lit,
    row: &'a Row,
}

/// A limit of each version, and the other's sum less one's own.
struct Edit {
    own: Lit,
    other: Lit,
    difference: Linear,
}

/// The positions of the limits that have each term.
type Index<'a> = FxHashMap<&'a (Lit, Number), Vec<usize>>;

/// Literals that hold in every solution. The circuit's first gates are one version's, and the rest the other's.
pub fn lemmas(circuit: &mut Circuit, own_gates: usize) -> Vec<Lit> {
    let (own, others) = circuit.problem.gates.split_at(own_gates);
    let own = limits(own);
    let mut index = Index::default();
    for (position, limit) in own.iter().enumerate() {
        for term in &limit.row.terms {
            index.entry(term).or_default().push(position);
        }
    }
    let edits = limits(others).into_iter().filter_map(|other| nearest(&other, &own, &index));
    let mut lemmas = Vec::new();
    for Edit { own, other, difference } in Vec::from_iter(edits) {
        let other_is_stricter = !circuit.at_most_zero(&difference, false);
        lemmas.push(circuit.or([!own, other, other_is_stricter]));
    }
    lemmas
}

/// The edit from the limit that differs in the fewest terms, if that is shorter than the limit itself.
fn nearest(other: &EditedLimit, own: &[EditedLimit], index: &Index) -> Option<Edit> {
    let mut shared = BTreeMap::<usize, usize>::new();
    for positions in other.row.terms.iter().filter_map(|term| index.get(term)) {
        for &position in positions.iter().take(MOST_CANDIDATES) {
            *shared.entry(position).or_default() += 1;
        }
    }
    let length = other.row.terms.len();
    let distance =
        |position: &usize| own[*position].row.terms.len() + length - 2 * shared[position];
    let own = &own[shared.keys().copied().min_by_key(distance)?];
    let difference = other.row.linear().minus(&own.row.linear());
    (difference.terms.len() < length).then_some(Edit {
        own: own.holds,
        other: other.holds,
        difference,
    })
}

fn limits(gates: &[Gate]) -> Vec<EditedLimit<'_>> {
    let mut limits = Vec::new();
    for gate in gates {
        if let Gate::AtMost { out, row } = gate {
            limits.push(EditedLimit { holds: *out, row });
        }
    }
    limits
}
