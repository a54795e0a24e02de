//! Builds a problem in which every gate defines a new variable, and equal gates are shared.
//!
//! This is Tseitin's encoding with *structural hashing*, as in an and-inverter graph. A gate's inputs
//! are put in a normal form, constants are folded, and a table finds the gate if it is there already.
//! So no two gates are alike, and each output is a later variable than its inputs.

use rustc_hash::FxHashMap;

use super::{Gate, Linear, Lit, Lits, Problem, Row};
use crate::model::Sort;
use crate::number::Number;

/// The most terms that a conditional number is multiplied out to; past it, it gets a variable.
const MOST_PRODUCTS: usize = 64;
/// The most terms that a row may be left with, if those that break it alone are to be taken out.
const SHORT_ROW: usize = 64;

/// A problem under construction, with the tables that find its gates by their inputs.
#[derive(Clone, Debug, Default)]
pub struct Circuit {
    pub problem: Problem,
    conjunctions: FxHashMap<Lits, Lit>,
    /// The other gates, with `Lit::TRUE` for the output.
    shared: FxHashMap<Gate, Lit>,
}

impl From<Problem> for Circuit {
    fn from(problem: Problem) -> Self {
        Self { problem, ..Self::default() }
    }
}

/// Sorts the inputs of a conjunction, without repeats or `TRUE`. False if they cannot all hold.
pub fn tidy(lits: &mut Lits) -> bool {
    lits.sort_unstable();
    lits.dedup();
    lits.retain(|lit| *lit != Lit::TRUE);
    lits.first() != Some(&Lit::FALSE) && !lits.windows(2).any(|pair| pair[0] == !pair[1])
}

impl Circuit {
    /// The literal that holds when all of these do; `TRUE` for none.
    pub fn and(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let mut inputs: Lits = lits.into_iter().collect();
        if !tidy(&mut inputs) {
            return Lit::FALSE;
        }
        match inputs[..] {
            [] => Lit::TRUE,
            [only] => only,
            _ => *self.conjunctions.entry(inputs).or_insert_with_key(|inputs| {
                let out = self.problem.add_var(Sort::Bool);
                self.problem.gates.push(Gate::And { out, inputs: inputs.clone() });
                out
            }),
        }
    }

    /// The literal that holds when one of these does; `FALSE` for none.
    pub fn or(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(lits.into_iter().map(|lit| !lit))
    }

    /// The literal that fails only if the premise holds and the conclusion does not.
    pub fn implies(&mut self, premise: Lit, conclusion: Lit) -> Lit {
        self.or([!premise, conclusion])
    }

    /// The literal that is `then` if the condition holds, else `otherwise`.
    pub fn either(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        let branches = [self.implies(condition, then), self.implies(!condition, otherwise)];
        self.and(branches)
    }

    /// The literal that holds when the two agree.
    pub fn iff(&mut self, a: Lit, b: Lit) -> Lit {
        self.either(a, b, !b)
    }

    /// Whether `sum <= 0`, or, if strict, `sum < 0`.
    pub fn at_most_zero(&mut self, sum: &Linear, strict: bool) -> Lit {
        if !self.is_boolean(sum) {
            let sum = Box::new(sum.times(&(&Number::ONE / &sum.unit())));
            return self.share(Sort::Bool, |out| Gate::Compare { out, sum: sum.clone(), strict });
        }
        let mut row = Row::new(sum, strict);
        // A row that stays long is kept whole, so that its negation is one limit too.
        let light = row.terms.iter().filter(|term| term.1 <= row.bound).count();
        let mut all = if light <= SHORT_ROW { row.take_forced() } else { Lits::new() };
        all.push(match row.as_conjunction() {
            Some((state, lits)) => self.and(lits).is(state),
            None => self.share(Sort::Bool, |out| Gate::AtMost { out, row: Box::new(row.clone()) }),
        });
        self.and(all)
    }

    /// The number that is `then` if the condition holds, else `otherwise`.
    pub fn choose(&mut self, condition: Lit, then: Linear, otherwise: Linear) -> Linear {
        if condition.var() == 0 {
            return if condition == Lit::TRUE { then } else { otherwise };
        }
        let difference = then.minus(&otherwise);
        if difference.terms.len() + otherwise.terms.len() <= MOST_PRODUCTS
            && self.is_boolean(&difference)
        {
            let products = difference
                .lits(&Number::ONE)
                .map(|(lit, factor)| (self.and([condition, lit]), factor));
            return Linear::new(Number::ZERO, products.chain(otherwise.lits(&Number::ONE)));
        }
        let branches = Box::new([then, otherwise]);
        self.share(Sort::Real, |out| Gate::Choice { out, condition, branches: branches.clone() })
            .into()
    }

    fn is_boolean(&self, sum: &Linear) -> bool {
        sum.vars().all(|var| self.problem.sorts[var] == Sort::Bool)
    }

    /// The output of a gate, which is added if it is new. `gate` makes it for a given output.
    fn share(&mut self, sort: Sort, gate: impl Fn(Lit) -> Gate) -> Lit {
        *self.shared.entry(gate(Lit::TRUE)).or_insert_with(|| {
            let out = self.problem.add_var(sort);
            self.problem.gates.push(gate(out));
            out
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_inputs<const N: usize>() -> (Circuit, [Lit; N]) {
        let mut circuit = Circuit::default();
        let inputs = std::array::from_fn(|_| circuit.problem.add_var(Sort::Bool));
        (circuit, inputs)
    }

    #[test]
    fn equal_gates_are_one_gate() {
        let (mut circuit, [a, b]) = with_inputs();
        let both = circuit.and([a, b]);
        assert_eq!(circuit.and([b, Lit::TRUE, a, b]), both);
        assert_eq!(circuit.or([!a, !b]), !both);
        assert_eq!(circuit.problem.gates.len(), 1);
    }

    #[test]
    fn trivial_gates_are_folded() {
        let (mut circuit, [a, b]) = with_inputs();
        assert_eq!(circuit.and([a, b, !a]), Lit::FALSE);
        assert_eq!(circuit.or([a, Lit::FALSE]), a);
        assert_eq!(circuit.iff(b, Lit::TRUE), b);
        assert_eq!(circuit.problem.gates, []);
    }

    #[test]
    fn a_limit_is_shared_with_its_multiples() {
        let (mut circuit, inputs) = with_inputs::<3>();
        let sum = Linear::count(inputs).over(&Number::ONE);
        let at_most_one = circuit.at_most_zero(&sum, false);
        assert_eq!(circuit.at_most_zero(&sum.times(&Number::from(7)), false), at_most_one);
        assert_eq!(circuit.problem.gates.len(), 1);
    }
}
