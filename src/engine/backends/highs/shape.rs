//! What a program's shape says of the presolve and the cuts that will pay, and of HiGHS's pace.

use rustc_hash::{FxHashMap, FxHashSet};

use super::call::Presolve;
use super::safety::largest_factor;
use crate::lower::{Gate, Linear, Lit, Milp, Problem, Var};
use crate::number::Number;

/// The terms from which time that grows with their square is felt.
const LONG_ROW: usize = 300;

/// The terms from which a row with unequal factors is a budget.
const BUDGET_ROW: usize = 8;

/// How a program's budgets lie to each other.
#[derive(Clone, Copy, PartialEq)]
pub enum Budgets {
    /// Only clauses, as in a cover.
    None,
    One,
    /// Each stage has its own, and they add up.
    Staged,
    /// Such as one for each team or person.
    Several,
    /// Most tasks are in three or more, as in a portfolio over some years.
    Overlapping,
}

/// What HiGHS's work on one program comes to in steps.
#[derive(Clone, Copy)]
pub struct Pace {
    pub setup: u64,
    /// For a simplex iteration alone, and for one with its share of the cuts and the branching.
    pub per_plain_iteration: u64,
    pub per_iteration: u64,
}

impl Pace {
    /// The constants are fitted to the benchmark's models. A bad fit only makes one core wait for the other.
    pub fn of(milp: &Milp) -> Self {
        let entries: usize = milp.rows.iter().map(|row| row.terms.len()).sum();
        let size = ((milp.rows.len() + milp.columns.len()) / 3 + entries / 50) as u64;
        Self {
            setup: 40_000 + 50 * entries as u64,
            per_plain_iteration: 100 + size / 2,
            per_iteration: 1300 + size,
        }
    }
}

impl Budgets {
    /// Those among the rows, of which `totals` are the running totals.
    pub fn of(milp: &Milp, totals: &[Linear]) -> Self {
        let budgets = Vec::from_iter(milp.rows.iter().filter(|row| is_budget(row)));
        let terms: usize = budgets.iter().map(|row| row.terms.len()).sum();
        let vars = FxHashSet::from_iter(budgets.iter().flat_map(|row| row.vars())).len();
        if budgets.is_empty() {
            Self::None
        } else if budgets.len() == 1 {
            Self::One
        } else if 2 * terms > 5 * vars {
            Self::Overlapping
        } else if !totals.is_empty() {
            Self::Staged
        } else {
            Self::Several
        }
    }
}

fn is_budget(row: &Linear) -> bool {
    row.terms.len() >= BUDGET_ROW && largest_factor(row) > 1.0
}

/// The sums of budgets that telescope. A stage's own spending is one total less another, which gives HiGHS
/// no cuts. Added to those of the earlier stages, it is a plain knapsack, which does.
pub fn running_totals(rows: &[Linear]) -> Vec<Linear> {
    let negatives = |row: &Linear| row.terms.iter().filter(|term| term.1.is_negative()).count();
    let mut totals = Vec::new();
    // Each budget so far, or its total; and by variable, the last that counts it.
    let mut knapsacks: Vec<Linear> = Vec::new();
    let mut last_with: FxHashMap<Var, (usize, Number)> = FxHashMap::default();
    for row in rows.iter().filter(|row| is_budget(row)) {
        let mut taken_off = row.terms.iter().filter(|term| term.1.is_negative());
        let total = taken_off.find_map(|(var, factor)| {
            let (earlier, counted) = last_with.get(var)?;
            let earlier =
                Some(&knapsacks[*earlier]).filter(|it| it.terms.len() < 3 * row.terms.len())?;
            Some(earlier.plus(&(counted / &factor.abs()), row))
        });
        let total = total.filter(|it| {
            it.terms.len() < 2 * row.terms.len() && 2 * negatives(it) < negatives(row)
        });
        let total = total.map(|total| total.times(&(&Number::ONE / &total.unit())));
        totals.extend(total.clone().filter(is_budget));
        let knapsack = total.unwrap_or_else(|| row.clone());
        for (var, factor) in knapsack.terms.iter().filter(|term| term.1.is_positive()) {
            last_with.insert(*var, (knapsacks.len(), factor.clone()));
        }
        knapsacks.push(knapsack);
    }
    totals
}

/// Whether HiGHS's presolve is slow on it.
pub fn is_long(row: &Linear) -> bool {
    row.terms.len() >= LONG_ROW
}

/// With a long row, the full presolve takes longer than the search. But only it merges pairwise
/// conflicts into cliques, and without that their relaxation is far weaker.
pub fn presolve_for(problem: &Problem, milp: &Milp) -> Presolve {
    if milp.rows.iter().any(is_long) && !has_clique(problem) {
        Presolve::Light
    } else {
        Presolve::Full
    }
}

/// Whether some three literals exclude one another, pair by pair.
fn has_clique(problem: &Problem) -> bool {
    let mut excluded: FxHashMap<Lit, FxHashSet<Lit>> = FxHashMap::default();
    for gate in &problem.gates {
        let Gate::And { out: Lit::FALSE, inputs } = gate else { continue };
        let [a, b] = inputs[..] else { continue };
        excluded.entry(a).or_default().insert(b);
        excluded.entry(b).or_default().insert(a);
        if !excluded[&a].is_disjoint(&excluded[&b]) {
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{cycle_cover, number, weighted};

    #[test]
    fn the_budgets_of_two_stages_add_up_to_one_on_the_later_total() {
        let sizes = [2, 3, 5, 7, 11, 13, 17, 19];
        let first = weighted(&sizes).over(&number(30));
        let second = weighted(&[sizes.map(|size| -2 * size), sizes.map(|size| 2 * size)].concat());
        let total = weighted(&[[0; 8], sizes].concat()).over(&number(50));
        assert_eq!(running_totals(&[first.clone(), second.over(&number(40))]), [total]);
        assert_eq!(running_totals(&[first.clone(), first]).len(), 0);
    }

    #[test]
    fn a_triangle_is_a_clique_and_a_square_is_not() {
        assert!(has_clique(&cycle_cover(&[1; 3]).problem));
        assert!(!has_clique(&cycle_cover(&[1; 4]).problem));
    }
}
