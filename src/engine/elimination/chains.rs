//! Rewrites long gates as chains of short ones, since a gate's table doubles with each input.

use std::borrow::Cow;

use super::order::fits_table;
use crate::lower::{Circuit, Gate, Lit, Problem, Row};
use crate::number::Number;

const LONGEST: usize = 5;
/// The highest count that a chain of counters may have to reach.
const HIGHEST_COUNT: i64 = 4;

/// The problem with short gates only, if it can be put so. Each new variable follows from the old.
pub fn narrowed(problem: &Problem) -> Option<Cow<'_, Problem>> {
    if !problem.gates.iter().all(|gate| needs_chain(gate) || fits_table(gate)) {
        return None;
    }
    if !problem.gates.iter().any(needs_chain) {
        return Some(Cow::Borrowed(problem));
    }
    let mut circuit = Circuit::from(Problem { sorts: problem.sorts.clone(), gates: Vec::new() });
    for gate in &problem.gates {
        let meaning = match gate {
            Gate::And { inputs, .. } if needs_chain(gate) => {
                inputs.iter().fold(Lit::TRUE, |all, &input| circuit.and([all, input]))
            }
            Gate::AtMost { row, .. } if needs_chain(gate) => {
                if is_low_count(row) {
                    count_up(&mut circuit, row)
                } else {
                    !count_up(&mut circuit, &row.negated())
                }
            }
            _ => {
                circuit.problem.gates.push(gate.clone());
                continue;
            }
        };
        circuit.problem.gates.push(Gate::And { out: gate.out(), inputs: [meaning][..].into() });
    }
    Some(Cow::Owned(circuit.problem))
}

/// Whether a row is better kept out of the tables, if it has at least so many terms.
pub fn is_too_long(row: &Row, terms: usize) -> bool {
    let is_counter = is_low_count(row) || is_low_count(&row.negated());
    row.terms.len() >= terms.min(2 * LONGEST + 1) && (!is_counter || terms == 0)
}

/// Whether a gate is long, and of a kind that a narrow chain can replace.
fn needs_chain(gate: &Gate) -> bool {
    match gate {
        Gate::And { inputs, .. } => inputs.len() > LONGEST,
        Gate::AtMost { row, .. } => {
            row.terms.len() > 2 * LONGEST && (is_low_count(row) || is_low_count(&row.negated()))
        }
        Gate::Compare { .. } | Gate::Choice { .. } => false,
    }
}

fn is_low_count(row: &Row) -> bool {
    row.bound.to_i64().is_some_and(|bound| (0..HIGHEST_COUNT).contains(&bound))
        && row.terms.iter().all(|(_, weight)| *weight == Number::ONE)
}

/// Whether the row holds, by Sinz's sequential counter: its literals are counted in unary.
fn count_up(circuit: &mut Circuit, row: &Row) -> Lit {
    let mut more_than = vec![Lit::FALSE; row.bound.to_i64().unwrap_or(0) as usize + 1];
    for &(lit, _) in &row.terms {
        for count in (0..more_than.len()).rev() {
            let had_as_many = count.checked_sub(1).map_or(Lit::TRUE, |less| more_than[less]);
            let carry = circuit.and([lit, had_as_many]);
            more_than[count] = circuit.or([more_than[count], carry]);
        }
    }
    !more_than[more_than.len() - 1]
}

#[cfg(test)]
mod tests {
    use crate::engine::testing::{knapsack, optimum, solver_with};

    #[test]
    fn three_of_forty_is_narrow() {
        let part = knapsack(&Vec::from_iter(1..=40), &[1; 40], 3);
        assert_eq!(optimum(&solver_with(&["bucket elimination"]), &part), [-117]);
    }
}
