//! The connected components of a problem's variables, by union-find with path halving.

use crate::lower::{Problem, Var};

/// For each variable, the first one that gates join it to, through the variables that count.
pub fn components(problem: &Problem, counts: impl Fn(Var) -> bool) -> Vec<Var> {
    let mut parents = Vec::from_iter(0..problem.sorts.len());
    for gate in &problem.gates {
        let mut vars = gate.inputs();
        vars.push(gate.out().var());
        vars.retain(|var| *var != 0 && counts(*var));
        for pair in vars.windows(2) {
            let first = root(&mut parents, pair[0]);
            let second = root(&mut parents, pair[1]);
            parents[first.max(second)] = first.min(second);
        }
    }
    (0..parents.len()).map(|var| root(&mut parents, var)).collect()
}

fn root(parents: &mut [Var], mut var: Var) -> Var {
    while parents[var] != var {
        parents[var] = parents[parents[var]];
        var = parents[var];
    }
    var
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::cycle_cover;

    #[test]
    fn a_cycle_falls_apart_without_two_corners() {
        let problem = cycle_cover(&[1; 6]).problem;
        assert_eq!(components(&problem, |_| true), [0, 1, 1, 1, 1, 1, 1]);
        assert_eq!(components(&problem, |var| var % 3 != 0), [0, 1, 1, 3, 4, 4, 6]);
    }
}
