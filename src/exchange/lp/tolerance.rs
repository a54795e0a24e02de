//! Finds the rows in which a solver's tolerances can hide an amount that counts.
//!
//! Solvers take a value within 1e-5 of a whole number, or of its bound, as good. A row multiplies
//! that slip by its factors. So each row's largest factor is held against its *grain*, the least
//! change that it must notice. A real column has the finest grain of the rows that it is in, and
//! passes that on: with `a + b >= 0.5`, the row `a <= 1e8 x` must notice 0.5 too.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::table::{FileRow, Relation};
use crate::lower::Var;
use crate::model::Sort;
use crate::number::Number;

/// One over the loosest usual tolerance.
const SAFE_SPREAD: f64 = 1e5;
/// The objective's row holds no column back, so only far larger factors have misled a solver.
const SAFE_OBJECTIVE_SPREAD: f64 = 1e6;
/// A float's own error in a constant past this many grains reaches the tolerance.
const SAFE_CONSTANT: f64 = 1e9;

/// No solver notices a finer grain, so none is worked out.
const FINEST: f64 = 1e-30;

/// A row that a solver may get wrong.
pub struct Risk {
    pub row: usize,
    /// Its largest number, in grains.
    pub spread: f64,
}

/// The worst row of each statement that has a risky one.
pub fn risks(rows: &[FileRow], sorts: &[Sort]) -> Vec<Risk> {
    let grains = Grains::new(rows, sorts);
    let mut worst = BTreeMap::new();
    for (index, row) in rows.iter().enumerate() {
        let grain = grains.of_row(row);
        let factors = row.sum.terms.iter().map(|(_, factor)| size(factor));
        let largest_factor = factors.fold(0.0, f64::max) / grain;
        let constant = size(&row.sum.constant) / grain;
        let safe = if is_objective(row) { SAFE_OBJECTIVE_SPREAD } else { SAFE_SPREAD };
        if largest_factor >= safe || constant >= SAFE_CONSTANT {
            let spread = if largest_factor >= safe { largest_factor } else { constant };
            let known = worst.entry(row.place).or_insert(Risk { row: index, spread });
            if spread > known.spread {
                *known = Risk { row: index, spread };
            }
        }
    }
    worst.into_values().collect()
}

fn is_objective(row: &FileRow) -> bool {
    row.relation == Relation::Objective
}

fn size(number: &Number) -> f64 {
    number.to_f64().abs()
}

/// The least change of each real column that some row must notice.
struct Grains<'a> {
    sorts: &'a [Sort],
    /// By column; only those of the real ones are used.
    of_columns: Vec<f64>,
}

impl<'a> Grains<'a> {
    /// As in Dijkstra's algorithm, the finest column comes first. Each row passes a grain on once,
    /// so that a circle of rows cannot refine it for ever.
    fn new(rows: &[FileRow], sorts: &'a [Sort]) -> Self {
        let mut grains = Self { sorts, of_columns: vec![f64::INFINITY; sorts.len()] };
        let mut rows_of = vec![Vec::new(); sorts.len()];
        for (index, row) in rows.iter().enumerate() {
            for (var, _) in grains.reals(row) {
                rows_of[var].push(index);
            }
        }
        grains.start_from_bounds(rows, rows_of.clone());
        let mut queue = BinaryHeap::new();
        for row in rows {
            grains.refine(row, grains.own(row), &mut queue);
        }
        let mut has_passed_on = vec![false; rows.len()];
        while let Some(Reverse((_, var))) = queue.pop() {
            for index in std::mem::take(&mut rows_of[var]) {
                if !std::mem::replace(&mut has_passed_on[index], true) {
                    grains.refine(&rows[index], grains.of_row(&rows[index]), &mut queue);
                }
            }
        }
        grains
    }

    /// Two bounds may lie much closer than either's grain: 1/1200 and 1/1201 do. So the real columns
    /// that rows join start from the greatest divisor of 1 and all their bounds.
    fn start_from_bounds(&mut self, rows: &[FileRow], mut rows_of: Vec<Vec<usize>>) {
        let mut is_seen: Vec<bool> = rows.iter().map(is_objective).collect();
        for first in 0..rows.len() {
            let component = self.component(first, rows, &mut rows_of, &mut is_seen);
            let grain = size(&self.divisor_of_bounds(&component));
            for row in component {
                for (var, _) in self.reals(row) {
                    self.of_columns[var] = grain;
                }
            }
        }
    }

    /// The unseen rows that real columns join to the first, by depth-first search. It takes each
    /// column's rows out of `rows_of`, so that they are followed once.
    fn component<'r>(
        &self,
        first: usize,
        rows: &'r [FileRow],
        rows_of: &mut [Vec<usize>],
        is_seen: &mut [bool],
    ) -> Vec<&'r FileRow> {
        let mut component = Vec::new();
        let mut pending = vec![first];
        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut is_seen[index], true) {
                continue;
            }
            component.push(&rows[index]);
            for (var, _) in self.reals(&rows[index]) {
                pending.append(&mut rows_of[var]);
            }
        }
        component
    }

    /// The greatest divisor of 1 and the bounds among the rows: those that have one real column.
    fn divisor_of_bounds(&self, rows: &[&FileRow]) -> Number {
        let mut divisor = Number::ONE;
        for row in rows {
            let reals: Vec<_> =
                row.sum.terms.iter().filter(|(var, _)| self.is_real(*var)).collect();
            if let [(_, factor)] = reals[..]
                && size(&divisor) > FINEST
            {
                divisor = divisor.gcd(&(&self.step(row) / factor));
            }
        }
        divisor
    }

    fn is_real(&self, var: Var) -> bool {
        self.sorts[var] == Sort::Real
    }

    /// Gives a row's real columns its grain, where that is finer, and queues them.
    fn refine(&mut self, row: &FileRow, grain: f64, queue: &mut BinaryHeap<Reverse<(u64, Var)>>) {
        for (var, factor) in self.reals(row) {
            self.of_columns[var] = self.of_columns[var].min(grain / factor);
            // Positive floats are in the order of their bits.
            queue.push(Reverse((self.of_columns[var].to_bits(), var)));
        }
    }

    /// A row's real columns, each with the size of its factor.
    fn reals<'r>(&self, row: &'r FileRow) -> impl Iterator<Item = (Var, f64)> + use<'a, 'r> {
        let sorts = self.sorts;
        let terms = row.sum.terms.iter().filter(move |(var, _)| sorts[*var] == Sort::Real);
        terms.map(|(var, factor)| (*var, size(factor)))
    }

    /// The step of a row's whole columns and its constant; zero if it has neither.
    fn step(&self, row: &FileRow) -> Number {
        // An objective's constant shifts every solution alike.
        let constant = if is_objective(row) { Number::ZERO } else { row.sum.constant.abs() };
        let whole = row.sum.terms.iter().filter(|(var, _)| !self.is_real(*var));
        whole.fold(constant, |step, (_, factor)| step.gcd(factor))
    }

    /// The grain that a row has without its real columns.
    fn own(&self, row: &FileRow) -> f64 {
        let step = self.step(row);
        if step.is_zero() { f64::INFINITY } else { size(&step) }
    }

    fn of_row(&self, row: &FileRow) -> f64 {
        let through_reals = self.reals(row).map(|(var, factor)| factor * self.of_columns[var]);
        through_reals.fold(self.own(row), f64::min)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower::{Linear, Lit};

    /// Variable 0 is the constant; then come two reals and a Boolean.
    const SORTS: [Sort; 4] = [Sort::Bool, Sort::Real, Sort::Real, Sort::Bool];

    fn row(factors: [i64; 4]) -> FileRow {
        let terms = (0..).map(Lit::of).zip(factors.map(Number::from));
        FileRow::new(&Linear::new(Number::ZERO, terms), Relation::AtMost, None)
    }

    #[test]
    fn close_bounds_give_joined_columns_a_fine_grain() {
        let rows = [row([-1, 4, 0, 0]), row([1, -5, 0, 0]), row([0, 1, -1, 0])];
        assert_eq!(Grains::new(&rows, &SORTS).of_columns[1..3], [0.05, 0.05]);
    }

    #[test]
    fn a_row_must_notice_the_grain_of_another() {
        let switch = || row([0, 1, 0, -60_000]);
        assert!(risks(&[switch()], &SORTS).is_empty());
        let found = risks(&[row([1, -2, -2, 0]), switch()], &SORTS);
        assert!(matches!(found[..], [Risk { row: 1, spread: 120_000.0 }]));
    }
}
