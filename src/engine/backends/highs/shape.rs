//! What a part's shape says of the presolve that will pay.

use rustc_hash::{FxHashMap, FxHashSet};

use super::call::Presolve;
use crate::lower::{Gate, Linear, Lit, Milp, Problem};

/// The terms from which time that grows with their square is felt.
const LONG_ROW: usize = 300;

/// Whether HiGHS's presolve is slow on it.
pub fn is_long(row: &Linear) -> bool {
    row.terms.len() >= LONG_ROW
}

/// With a long row, the full presolve takes longer than the search. But only it merges pairwise
/// conflicts into cliques, and without that their relaxation is far weaker.
pub fn presolve_for(problem: &Problem, milp: &Milp) -> Presolve {
    if milp.rows.iter().any(is_long) && !has_clique(problem) {
        Presolve::Light
    } else {
        Presolve::Full
    }
}

/// Whether some three literals exclude one another, pair by pair.
fn has_clique(problem: &Problem) -> bool {
    let mut excluded: FxHashMap<Lit, FxHashSet<Lit>> = FxHashMap::default();
    for gate in &problem.gates {
        let Gate::And { out: Lit::FALSE, inputs } = gate else { continue };
        let [a, b] = inputs[..] else { continue };
        excluded.entry(a).or_default().insert(b);
        excluded.entry(b).or_default().insert(a);
        if !excluded[&a].is_disjoint(&excluded[&b]) {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::cycle_cover;

    #[test]
    fn a_triangle_is_a_clique_and_a_square_is_not() {
        assert!(has_clique(&cycle_cover(&[1; 3]).problem));
        assert!(!has_clique(&cycle_cover(&[1; 4]).problem));
    }
}
