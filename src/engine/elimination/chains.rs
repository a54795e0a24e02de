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
    let is_long = |gate: &Gate| match gate {
        Gate::And { inputs, .. } => inputs.len() > LONGEST,
        Gate::AtMost { row, .. } => {
            row.terms.len() > 2 * LONGEST && (is_low_count(row) || is_low_count(&row.negated()))
        }
        _ => false,
    };
    if !problem.is_boolean() || !problem.gates.iter().all(|gate| is_long(gate) || fits_table(gate))
    {
        return None;
    }
    if !problem.gates.iter().any(is_long) {
        return Some(Cow::Borrowed(problem));
    }
    let mut circuit = Circuit::from(Problem { sorts: problem.sorts.clone(), gates: Vec::new() });
    for gate in &problem.gates {
        let meaning = match gate {
            Gate::And { inputs, .. } if is_long(gate) => {
                inputs.iter().fold(Lit::TRUE, |all, &input| circuit.and([all, input]))
            }
            Gate::AtMost { row, .. } if is_long(gate) && is_low_count(row) => {
                count_up(&mut circuit, row)
            }
            Gate::AtMost { row, .. } if is_long(gate) => !count_up(&mut circuit, &row.negated()),
            _ => {
                circuit.problem.gates.push(gate.clone());
                continue;
            }
        };
        circuit
            .problem
            .gates
            .push(Gate::And { out: gate.out(), inputs: [meaning].into_iter().collect() });
    }
    Some(Cow::Owned(circuit.problem))
}

fn is_low_count(row: &Row) -> bool {
    row.bound.to_i64().is_some_and(|bound| (0..HIGHEST_COUNT).contains(&bound))
        && row.terms.iter().all(|term| term.1 == Number::ONE)
}

/// Whether the row holds, by counting its literals in unary.
fn count_up(circuit: &mut Circuit, row: &Row) -> Lit {
    let mut more_than = vec![Lit::FALSE; row.bound.to_i64().unwrap_or(0) as usize + 1];
    for &(lit, _) in &row.terms {
        for count in (0..more_than.len()).rev() {
            let carry =
                circuit.and([lit, count.checked_sub(1).map_or(Lit::TRUE, |less| more_than[less])]);
            more_than[count] = circuit.or([more_than[count], carry]);
        }
    }
    !more_than[more_than.len() - 1]
}
