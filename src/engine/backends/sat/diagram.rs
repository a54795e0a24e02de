//! A limit as a binary decision diagram (Eén and Sörensson, *Translating pseudo-Boolean constraints
//! into SAT*).
//!
//! There is a gate for each term and each room that may be left before it. It says that this term
//! and those after it fit in that room.

use std::collections::{BTreeMap, BTreeSet};

use crate::lower::{Circuit, Lit, Row};
use crate::number::Number;

/// The gates that a row may take: this many, and `GATES_PER_TERM` for each of its terms.
const GATES: usize = 500;
const GATES_PER_TERM: usize = 8;

/// The literal for "the row holds"; `None` if that takes too many gates.
pub fn decision_diagram(circuit: &mut Circuit, row: &Row) -> Option<Lit> {
    let layers = rooms_before_each_term(row)?;
    let mut below = BTreeMap::new();
    for ((lit, weight), rooms) in row.terms.iter().zip(layers).rev() {
        let mut layer = BTreeMap::new();
        for room in rooms {
            let if_taken = circuit.implies(*lit, fits(&below, &(&room - weight)));
            let gate = circuit.and([fits(&below, &room), if_taken]);
            layer.insert(room, gate);
        }
        below = layer;
    }
    Some(fits(&below, &row.bound))
}

/// Only the rooms in which the rest may or may not fit.
fn rooms_before_each_term(row: &Row) -> Option<Vec<BTreeSet<Number>>> {
    let mut allowed = GATES + GATES_PER_TERM * row.terms.len();
    let mut rest = row.total();
    let mut rooms = BTreeSet::from([row.bound.clone()]);
    let mut layers = Vec::new();
    for (_, weight) in &row.terms {
        rooms.retain(|room| !room.is_negative() && *room < rest);
        allowed = allowed.checked_sub(rooms.len())?;
        let next = rooms.iter().flat_map(|room| [room.clone(), room - weight]).collect();
        layers.push(std::mem::replace(&mut rooms, next));
        rest = &rest - weight;
    }
    Some(layers)
}

/// A room without a gate is below zero, or enough for all that follows.
fn fits(layer: &BTreeMap<Number, Lit>, room: &Number) -> Lit {
    layer.get(room).copied().unwrap_or(Lit::TRUE.is(!room.is_negative()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{choices, number, weighted};

    #[test]
    fn the_diagram_agrees_with_its_row_everywhere() {
        let row = Row::new(&weighted(&[3, -5, 2, 7, 3]).over(&number(4)), false);
        let mut circuit = Circuit::from(choices(&[0; 5]).problem);
        let holds = decision_diagram(&mut circuit, &row).unwrap();
        for states in (1..64).step_by(2) {
            let mut values = (0..6).map(|var| number(states >> var & 1)).collect();
            circuit.problem.complete(&mut values);
            assert_eq!(holds.holds(&values), row.holds(&values));
        }
    }
}
