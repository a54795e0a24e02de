//! Repairs: the smallest minimal correction sets, by the implicit hitting set method.
//!
//! A correction set takes a rule from every conflict. So take a minimum hitting set of the conflicts
//! that are known; either the other rules can hold, or they show a new conflict.

use std::collections::BTreeMap;

use super::mus::RuleOracle;
use super::{Conflict, Reasoner, Repair};
use crate::engine::{Query, Stop};
use crate::lower::{Circuit, Linear, Lit};
use crate::model::{Claim, Rule, Setting, Sort};

const MOST_REPAIRS: usize = 3;
/// The conflicts after which the search is given up: a model with more is not mended by a quick fix.
const MOST_CONFLICTS: usize = 300;

impl Reasoner<'_> {
    /// Up to three repairs, smallest first, none containing another. Fewer if time runs out.
    pub fn repairs(&self, first: &Conflict) -> Vec<Repair> {
        let mut sets = Vec::new();
        _ = self.about_rules(|rules| rules.find_correction_sets(first, &mut sets));
        sets.iter().map(|dropped| self.repair(dropped)).collect()
    }

    fn repair(&self, dropped: &[usize]) -> Repair {
        let rules =
            |positions: &[usize]| positions.iter().map(|&rule| self.setting.rules[rule]).collect();
        let setting = Setting { rules: rules(&self.all_but(dropped)), ..self.setting.clone() };
        let dropped: Vec<Rule> = rules(dropped);
        let enough = match &dropped[..] {
            [only] => self
                .about(&setting.without_objective())
                .with_solver(&self.solver.halved_if(true))
                .enough(only),
            _ => None,
        };
        Repair { rules: dropped, enough, outcome: self.about(&setting).solve(1) }
    }

    fn all_but(&self, dropped: &[usize]) -> Vec<usize> {
        (0..self.setting.rules.len()).filter(|rule| dropped.binary_search(rule).is_err()).collect()
    }

    fn find_correction_sets(
        &self,
        first: &Conflict,
        sets: &mut Vec<Vec<usize>>,
    ) -> Result<(), Stop> {
        let mut oracle = RuleOracle::new(self, self.lowering.background());
        let mut hitting = HittingSets::default();
        hitting.add_conflict(&self.positions(first));
        let mut conflicts = 1;
        while sets.len() < MOST_REPAIRS && conflicts < MOST_CONFLICTS {
            let Some(dropped) = self.minimum_hitting_set(&hitting)? else { break };
            if let Some(mut conflict) = oracle.core_of(&self.all_but(&dropped))? {
                oracle.shrink(&mut conflict)?;
                hitting.add_conflict(&conflict);
                conflicts += 1;
            } else {
                hitting.forbid_supersets(&dropped);
                sets.push(dropped);
            }
        }
        Ok(())
    }

    /// Where a conflict's rules are in the setting, whose order they have.
    fn positions(&self, conflict: &Conflict) -> Vec<usize> {
        let mut members = conflict.rules.iter().peekable();
        let is_member = |&rule: &usize| members.next_if_eq(&&self.setting.rules[rule]).is_some();
        (0..self.setting.rules.len()).filter(is_member).collect()
    }

    /// The fewest rules to drop. Among as few, giving up a mandatory requirement comes last.
    fn minimum_hitting_set(&self, hitting: &HittingSets) -> Result<Option<Vec<usize>>, Stop> {
        let HittingSets { circuit, drops, required } = hitting;
        let is_mandatory =
            |rule: &usize| matches!(self.setting.rules[*rule].claim, Claim::Mandatory(_));
        let mandatory = drops.keys().filter(|rule| is_mandatory(rule)).map(|rule| drops[rule]);
        let objectives = &[Linear::count(drops.values().copied()), Linear::count(mandatory)];
        let verdict = self.solver.solve(Query { problem: &circuit.problem, required, objectives });
        let Some(best) = verdict.optimum()? else { return Ok(None) };
        Ok(Some(drops.keys().copied().filter(|rule| drops[rule].holds(&best.values)).collect()))
    }
}

/// The choice of rules to drop, as a problem of its own.
#[derive(Default)]
struct HittingSets {
    circuit: Circuit,
    /// For each rule in some conflict, the literal for "it is dropped".
    drops: BTreeMap<usize, Lit>,
    required: Vec<Lit>,
}

impl HittingSets {
    fn add_conflict(&mut self, rules: &[usize]) {
        for &rule in rules {
            self.drops.entry(rule).or_insert_with(|| self.circuit.problem.add_var(Sort::Bool));
        }
        self.required.push(self.circuit.or(rules.iter().map(|rule| self.drops[rule])));
    }

    fn forbid_supersets(&mut self, rules: &[usize]) {
        self.required.push(!self.circuit.and(rules.iter().map(|rule| self.drops[rule])));
    }
}

#[cfg(test)]
mod tests {
    use crate::reason::testing::{ask, lines};

    #[test]
    fn the_rule_that_two_conflicts_share_is_the_first_repair() {
        let text = "task A; task B;
            deny A;
            deny B;
            constraint A and B;";
        let repairs = ask(text, |reasoner, _| {
            let conflict = reasoner.solve(1).conflict.unwrap();
            reasoner.repairs(&conflict)
        });
        let dropped = Vec::from_iter(repairs.iter().map(|repair| lines(text, &repair.rules)));
        assert_eq!(dropped, [vec![4], vec![2, 3]]);
    }
}
