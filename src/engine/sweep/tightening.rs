//! Takes out of a limit what is always used of it, so that a label shows how much is really left.
//!
//! A stage's own spending is one total less another. As a row, it counts a task once if the later stage
//! has it, and once more if the earlier does not. One of the two always holds, so only both together use any room.

use rustc_hash::FxHashMap;

use crate::lower::{Circuit, Gate, Lit, Problem, Row};
use crate::number::Number;

/// Rewrites each pair of terms of which a clause demands one. That adds variables, and changes no solution.
pub fn tighten(rows: &mut [Row], problem: Problem) -> Problem {
    let clauses = Vec::from_iter(problem.gates.iter().filter_map(as_pair));
    let mut circuit = Circuit::from(problem);
    for row in rows {
        let positions = FxHashMap::from_iter(
            row.terms.iter().enumerate().map(|(position, term)| (term.0, position)),
        );
        for pair in &clauses {
            let [Some(&first), Some(&second)] = pair.map(|lit| positions.get(&lit)) else {
                continue;
            };
            let shared = (&row.terms[first].1).min(&row.terms[second].1).clone();
            if shared.is_positive() {
                for position in [first, second] {
                    row.terms[position].1 = &row.terms[position].1 - &shared;
                }
                row.bound = &row.bound - &shared;
                row.terms.push((circuit.and(*pair), shared));
            }
        }
        row.terms.retain(|term| term.1 != Number::ZERO);
    }
    circuit.problem
}

/// The literals of a clause of two different variables.
fn as_pair(gate: &Gate) -> Option<[Lit; 2]> {
    let Gate::And { out: Lit::FALSE, inputs } = gate else { return None };
    let [first, second] = inputs[..] else { return None };
    (first.var() != second.var()).then_some([!first, !second])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{choices, clause, number, weighted};

    #[test]
    fn a_task_that_lasts_uses_room_only_in_its_own_stage() {
        let mut problem = choices(&[0; 3]).problem;
        problem.gates.push(clause(&[!Lit::of(1), Lit::of(2)]));
        let mut rows = [Row::new(&weighted(&[-5, 5, 3]).over(&number(7)), false)];
        assert_eq!(rows[0].bound, number(12));
        let problem = tighten(&mut rows, problem);
        assert_eq!(
            rows,
            [Row {
                terms: vec![(Lit::of(3), number(3)), (Lit::of(4), number(5))],
                bound: number(7)
            }]
        );
        assert_eq!(
            problem.gates[1],
            Gate::And { out: Lit::of(4), inputs: [!Lit::of(1), Lit::of(2)][..].into() }
        );
    }
}
