//! The smallest sets of rules without which a model is realizable.
//!
//! A repair takes a rule from every conflict. So take the smallest set that does this for the
//! conflicts known; either it works, or what is left shows a new conflict.

use std::collections::BTreeMap;

use super::conflict::Judge;
use super::{Conflict, Outcome, Reasoner};
use crate::engine::{Query, Stopped};
use crate::lower::{Circuit, Linear, Lit};
use crate::model::{Claim, Rule, Setting, Sort};

const MOST_REPAIRS: usize = 3;
/// The conflicts after which the search is given up: a model with more is not mended by a quick fix.
const MOST_CONFLICTS: usize = 300;

#[derive(Debug)]
pub struct Repair {
    pub rules: Vec<Rule>,
    /// What solving gives without them.
    pub outcome: Outcome,
}

impl Reasoner<'_> {
    /// Up to three repairs, smallest first, none containing another. Fewer if time runs out.
    pub fn repairs(&self, first: &Conflict) -> Vec<Repair> {
        let mut sets = Vec::new();
        _ = self.find_repairs(first, &mut sets);
        let repairs = sets.into_iter().map(|dropped| {
            let kept = self.all_but(&dropped).into_iter().map(|rule| self.setting.rules[rule]);
            let setting = Setting { rules: kept.collect(), ..self.setting.clone() };
            let rules = dropped.into_iter().map(|rule| self.setting.rules[rule]).collect();
            Repair { rules, outcome: Reasoner::new(&setting, self.solver).solve(1) }
        });
        repairs.collect()
    }

    fn all_but(&self, dropped: &[usize]) -> Vec<usize> {
        (0..self.setting.rules.len()).filter(|rule| dropped.binary_search(rule).is_err()).collect()
    }

    fn find_repairs(&self, first: &Conflict, repairs: &mut Vec<Vec<usize>>) -> Result<(), Stopped> {
        let (mut judge, mut choice) = (Judge::new(self, &[]), Choice::default());
        let mut members = first.rules.iter().peekable();
        choice.hit(
            (0..self.setting.rules.len())
                .filter(|&rule| members.next_if_eq(&&self.setting.rules[rule]).is_some()),
        );
        let mut conflicts = 1;
        while repairs.len() < MOST_REPAIRS && conflicts < MOST_CONFLICTS {
            let Some(dropped) = self.smallest(&choice)? else { break };
            match judge.refute(&self.all_but(&dropped))? {
                Some(mut conflict) => {
                    judge.shrink(&mut conflict)?;
                    choice.hit(conflict.into_iter());
                    conflicts += 1;
                }
                None => {
                    choice
                        .required
                        .push(!choice.circuit.and(dropped.iter().map(|rule| choice.drops[rule])));
                    repairs.push(dropped);
                }
            }
        }
        Ok(())
    }

    /// The fewest rules to drop. Among as few, giving up a mandatory requirement comes last.
    fn smallest(&self, choice: &Choice) -> Result<Option<Vec<usize>>, Stopped> {
        let mandatory = choice
            .drops
            .iter()
            .filter(|(rule, _)| matches!(self.setting.rules[**rule].claim, Claim::Mandatory(_)));
        let objectives = [
            Linear::count(choice.drops.values().copied()),
            Linear::count(mandatory.map(|(_, lit)| *lit)),
        ];
        match self.solver.solve(Query {
            problem: &choice.circuit.problem,
            required: &choice.required,
            objectives: &objectives,
        })? {
            Some(solution) if solution.is_stopped() => Err(Stopped),
            found => Ok(found.map(|found| {
                choice
                    .drops
                    .iter()
                    .filter(|(_, lit)| lit.holds(&found.values))
                    .map(|(rule, _)| *rule)
                    .collect()
            })),
        }
    }
}

/// The choice of rules to drop, as a problem of its own.
#[derive(Default)]
struct Choice {
    circuit: Circuit,
    drops: BTreeMap<usize, Lit>,
    required: Vec<Lit>,
}

impl Choice {
    fn hit(&mut self, conflict: impl Iterator<Item = usize>) {
        let drops = conflict.map(|rule| {
            *self.drops.entry(rule).or_insert_with(|| self.circuit.problem.add_var(Sort::Bool))
        });
        let drops: Vec<Lit> = drops.collect();
        self.required.push(self.circuit.or(drops));
    }
}
