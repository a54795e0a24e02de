//! A `lex` of objectives as one mixed-radix integer, so that one pass finds its whole optimum.

use super::cost::Cost;
use crate::lower::Linear;
use crate::number::Number;

/// The objectives as the digits of one number. No digit can carry into the one before.
pub struct Packing {
    digits: Vec<Digit>,
    /// Every packed cost is below this.
    limit: Number,
}

struct Digit {
    /// What one step of the objective is worth.
    unit: Number,
    /// What that step counts in the number.
    place: Number,
}

impl Packing {
    /// For sums of Booleans, each counted from its least value.
    pub fn new(objectives: &[Linear]) -> Self {
        let mut digits = Vec::new();
        let mut limit = Number::ONE;
        for objective in objectives.iter().rev() {
            let unit = objective.unit();
            let span: Number = objective.terms.iter().map(|(_, factor)| factor.abs()).sum();
            let radix = &(&span / &unit) + &Number::ONE;
            digits.push(Digit { unit, place: limit.clone() });
            limit = &limit * &radix;
        }
        digits.reverse();
        Self { digits, limit }
    }

    /// The objectives, without their constants, as one sum of whole numbers.
    pub fn sum_of(objectives: &[Linear]) -> Linear {
        let mut all = Linear::default();
        for (digit, sum) in Self::new(objectives).digits.iter().zip(objectives) {
            all = all.plus(&(&digit.place / &digit.unit), &sum.over(&sum.constant));
        }
        all
    }

    /// What one step of each objective counts in the number.
    pub fn places(self) -> impl Iterator<Item = Number> {
        self.digits.into_iter().map(|digit| digit.place)
    }

    /// About what a table entry costs, in entries of 64 bits.
    pub fn entry_weight(&self) -> usize {
        match self.limit.bits() {
            ..62.0 => 1,
            ..126.0 => 2,
            bits => 32 + bits as usize / 16,
        }
    }

    /// For each of so many variables, the cost of its being false, and true.
    pub(super) fn own_costs<C: Cost>(&self, objectives: &[Linear], vars: usize) -> Vec<[C; 2]> {
        let mut own = vec![[C::free(), C::free()]; vars];
        for (digit, objective) in self.digits.iter().zip(objectives) {
            let (_, costs) = objective.costs();
            for (lit, amount) in costs {
                let packed = &(&amount / &digit.unit) * &digit.place;
                let cost = &mut own[lit.var()][usize::from(lit.is_positive())];
                *cost = cost.both(&C::from_number(&packed));
            }
        }
        own
    }

    /// The amount of each objective in a cost; `None` if it is impossible.
    pub(super) fn unpack(&self, cost: &impl Cost) -> Option<Vec<Number>> {
        let mut rest = cost.to_number()?;
        let mut amounts = Vec::with_capacity(self.digits.len());
        for digit in &self.digits {
            let steps = rest.div_floor(&digit.place);
            rest = &rest - &(&steps * &digit.place);
            amounts.push(&steps * &digit.unit);
        }
        Some(amounts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{number, weighted};

    #[test]
    fn one_step_of_the_first_outweighs_all_of_the_second() {
        let objectives = [weighted(&[10, 0]), weighted(&[4, -6])];
        let packing = Packing::new(&objectives);
        assert_eq!(packing.own_costs::<u64>(&objectives, 3), [[0, 0], [0, 8], [3, 0]]);
        assert_eq!(packing.unpack(&11u64), Some(vec![number(10), number(10)]));
    }
}
