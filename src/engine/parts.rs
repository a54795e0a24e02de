//! Splits a problem into parts that share no variable, and joins their solutions.
//!
//! A sum, and a `lex` of sums, is at its optimum when each part is.

use super::simplify::{Simplified, simplify};
use super::{Open, Query, Solution, Why};
use crate::lower::{Linear, Lit, Problem, Var};
use crate::number::Number;

/// A problem with variables of its own.
#[derive(Clone)]
pub struct Part {
    pub problem: Problem,
    pub objectives: Vec<Linear>,
    /// For each of its variables, that of the whole.
    pub vars: Vec<Var>,
}

impl Part {
    pub fn query(&self) -> Query<'_> {
        Query { problem: &self.problem, required: &[], objectives: &self.objectives }
    }
}

pub struct Split {
    pub parts: Vec<Part>,
    /// The share of each objective that belongs to no part.
    constants: Vec<Number>,
    pub stand_ins: Vec<Lit>,
    /// For each live variable, its part and its variable there.
    pub homes: Vec<Option<(usize, Var)>>,
}

impl Split {
    /// Simplifies and splits; `None` if that shows that there is no solution.
    pub fn new(query: Query, watched: &[Lit]) -> Option<Self> {
        simplify(query, watched).map(Self::from)
    }

    /// Joins one solution for each part into values for the live variables.
    pub fn join(&self, solutions: impl Iterator<Item = Solution>) -> Solution {
        let solutions: Vec<Solution> = solutions.collect();
        let mut values = vec![Number::ZERO; self.homes.len()];
        values[0] = Number::ONE;
        for (part, solution) in self.parts.iter().zip(&solutions) {
            part.vars
                .iter()
                .zip(&solution.values)
                .skip(1)
                .for_each(|(&var, value)| values[var] = value.clone());
        }
        let first_open = solutions
            .iter()
            .filter_map(|solution| solution.open.as_ref())
            .map(|open| (open.level, open.why))
            .min();
        let open = first_open.map(|(level, why)| {
            let bounds =
                self.parts.iter().zip(&solutions).map(|(part, solution)| match &solution.open {
                    Some(open) if open.level == level => open.bound.clone(),
                    _ => Some(part.objectives[level].value(&solution.values)),
                });
            let bound = bounds.sum::<Option<Number>>().filter(|_| why != Why::Unbounded);
            Open { level, why, bound: bound.map(|bound| &bound + &self.constants[level]) }
        });
        Solution { values, exact: solutions.iter().all(|solution| solution.exact), open }
    }

    /// Values for all of the original circuit, from those of the live variables.
    pub fn restore(&self, original: &Problem, live: &[Number]) -> Vec<Number> {
        let value = |lit: &Lit| {
            if lit.is_positive() { live[lit.var()].clone() } else { lit.holds(live).into() }
        };
        let mut values = self.stand_ins.iter().map(value).collect();
        original.complete(&mut values);
        values
    }
}

impl From<Simplified> for Split {
    fn from(Simplified { problem, objectives, stand_ins, live }: Simplified) -> Self {
        let leaders = leaders(&problem, |_| true);
        let (mut parts, mut homes) = (Vec::<Part>::new(), vec![None::<(usize, Var)>; live.len()]);
        for var in (0..live.len()).filter(|&var| live[var]) {
            let index = homes[leaders[var]].map_or(parts.len(), |home| home.0);
            if index == parts.len() {
                parts.push(Part {
                    problem: Problem::default(),
                    objectives: vec![Linear::default(); objectives.len()],
                    vars: vec![0],
                });
            }
            homes[var] = Some((index, parts[index].problem.add_var(problem.sorts[var]).var()));
            parts[index].vars.push(var);
        }
        for gate in &problem.gates {
            if let Some((index, _)) = gate.scope().first().and_then(|&var| homes[var]) {
                parts[index]
                    .problem
                    .gates
                    .push(gate.map(|var| Lit::of(homes[var].map_or(0, |home| home.1))));
            }
        }
        for (level, objective) in objectives.iter().enumerate() {
            for ((index, var), factor) in
                objective.terms.iter().filter_map(|(var, factor)| Some((homes[*var]?, factor)))
            {
                parts[index].objectives[level].terms.push((var, factor.clone()));
            }
        }
        Self {
            parts,
            constants: objectives.into_iter().map(|sum| sum.constant).collect(),
            stand_ins,
            homes,
        }
    }
}

/// For each variable, the first that gates join it to, through the variables that count.
pub fn leaders(problem: &Problem, counts: impl Fn(Var) -> bool) -> Vec<Var> {
    let mut leaders = Vec::from_iter(0..problem.sorts.len());
    for gate in &problem.gates {
        let mut scope = gate.scope();
        scope.retain(|var| counts(*var));
        for pair in scope.windows(2) {
            let (a, b) = (leader(&mut leaders, pair[0]), leader(&mut leaders, pair[1]));
            leaders[a.max(b)] = a.min(b);
        }
    }
    (0..leaders.len()).map(|var| leader(&mut leaders, var)).collect()
}

/// The root of a variable in a union-find forest.
fn leader(leaders: &mut [Var], mut var: Var) -> Var {
    while leaders[var] != var {
        leaders[var] = leaders[leaders[var]];
        var = leaders[var];
    }
    var
}
