//! Which parts of a definition a solver could gain by breaking, so that the rest can be left out.
//!
//! This is the Plaisted-Greenbaum encoding. A literal has *positive polarity* if making it true helps
//! the objective or some row. Only then must it imply what it stands for. Any other wrong value gains
//! nothing, so computing the defined variables afresh keeps a solution, and makes it no worse.

use super::{Gate, Linear, Lit, Problem, Var};

/// By literal: whether it has positive polarity. For a number, its positive literal means "larger".
#[derive(Debug)]
pub struct Polarity(Vec<bool>);

impl Polarity {
    /// The polarities that come from minimizing the objectives.
    pub fn new(problem: &Problem, objectives: &[Linear]) -> Self {
        let mut polarity = Self(vec![false; 2 * problem.sorts.len()]);
        for objective in objectives {
            polarity.keep_small(objective, None);
        }
        polarity
    }

    /// Notes the literals that make a sum smaller, but for those of the variable that it defines.
    pub fn keep_small(&mut self, sum: &Linear, defined: Option<Var>) {
        for (var, factor) in sum.terms.iter().filter(|(var, _)| Some(*var) != defined) {
            self.0[Lit::of(*var).is(factor.is_negative()).index()] = true;
        }
    }

    /// Whether something gains if the literal holds, so that it must be justified.
    pub fn is_positive(&self, lit: Lit) -> bool {
        self.0[lit.index()]
    }
}

/// By variable: whether it is a comparison that only chooses between its own two sides, as those of
/// `min` and `max` do. At a tie either state gives the same number, so no row need be strict.
pub fn tie_free(
    problem: &Problem,
    objectives: &[Linear],
    definitions: &[Option<usize>],
) -> Vec<bool> {
    let compared = |var: Var| match &problem.gates[definitions[var]?] {
        Gate::Compare { sum, .. } => Some(sum),
        _ => None,
    };
    let mut is_free = Vec::from_iter((0..definitions.len()).map(|var| compared(var).is_some()));
    for var in objectives.iter().flat_map(Linear::vars) {
        is_free[var] = false;
    }
    for (index, gate) in problem.gates.iter().enumerate() {
        let mut read = gate.inputs();
        let out = gate.out().var();
        if definitions[out] != Some(index) {
            read.push(out);
        }
        if let Gate::Choice { condition, branches, .. } = gate
            && compared(condition.var()).is_some_and(|sum| is_gap_between(sum, branches))
        {
            read = branches.iter().flat_map(Linear::vars).collect();
        }
        for var in read {
            is_free[var] = false;
        }
    }
    is_free
}

/// Whether a sum is the difference of two branches, up to a factor.
fn is_gap_between(sum: &Linear, [a, b]: &[Linear; 2]) -> bool {
    let gap = a.minus(b);
    let scale = &gap.unit() / &sum.unit();
    [sum.times(&scale), sum.times(&-&scale)].contains(&gap)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower::Circuit;
    use crate::model::Sort;

    #[test]
    fn what_lowers_the_objective_is_positive() {
        let mut problem = Problem::default();
        let [cost, gain] = [Sort::Bool; 2].map(|sort| problem.add_var(sort));
        let polarity = Polarity::new(&problem, &[Linear::from(cost).minus(&gain.into())]);
        let found = [cost, !cost, gain, !gain].map(|lit| polarity.is_positive(lit));
        assert_eq!(found, [false, true, true, false]);
    }

    #[test]
    fn the_comparison_of_a_minimum_is_tie_free_until_something_else_reads_it() {
        let mut circuit = Circuit::default();
        let [x, y] = [Sort::Real; 2].map(|sort| Linear::from(circuit.problem.add_var(sort)));
        let x_is_less = circuit.at_most_zero(&x.minus(&y), false);
        let minimum = circuit.choose(x_is_less, x, y);
        let problem = &circuit.problem;
        let is_free =
            |objective| tie_free(problem, &[objective], &problem.definitions())[x_is_less.var()];
        assert!(is_free(minimum));
        assert!(!is_free(x_is_less.into()));
    }
}
