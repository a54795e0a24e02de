//! A minimal unsatisfiable subset (MUS) of the rules, by deletion with clause-set refinement.
//!
//! Try the set without some rules. If the rest still cannot hold, the oracle's core replaces it;
//! if one rule's absence lets the rest hold, that rule is needed. Invariant: the set cannot hold.

use rustc_hash::FxHashSet;

use super::{Conflict, Reasoner};
use crate::engine::{Engine, Oracle, Stop};
use crate::lower::Lit;

/// The steps that the oracle gets for one check before the other methods are asked.
const CHECK_STEPS: u64 = 2_000_000;
/// The same, once the problem has shown itself hard for the oracle.
const HARD_CHECK_STEPS: u64 = 100_000;

/// Decides which subsets of the rules can hold. A rule is its position in the setting.
pub(super) struct RuleOracle<'r> {
    reasoner: &'r Reasoner<'r>,
    /// What holds in any case.
    given: &'r [Lit],
    oracle: Box<dyn Oracle + 'r>,
    steps: Option<u64>,
}

impl<'r> RuleOracle<'r> {
    /// One in which no rule holds until it is asked about.
    pub fn new(reasoner: &'r Reasoner<'r>, given: &'r [Lit]) -> Self {
        let oracle = reasoner.solver.oracle(reasoner.query(given, &[]));
        let steps = (reasoner.solver.engine == Engine::Auto).then_some(CHECK_STEPS);
        Self { reasoner, given, oracle, steps }
    }

    /// Some of the rules that cannot hold together; `None` if all of them can.
    pub fn core_of(&mut self, rules: &[usize]) -> Result<Option<Vec<usize>>, Stop> {
        let reasoner = self.reasoner;
        let lit_of = |rule: usize| reasoner.lowering.rules[rule];
        let lits = Vec::from_iter(rules.iter().copied().map(lit_of));
        match self.oracle.check_within(&lits, self.steps) {
            Ok(true) => Ok(None),
            Ok(false) => {
                // Of rules that are the same literal, the first is enough.
                let mut core = FxHashSet::from_iter(self.oracle.core(&lits));
                Ok(Some(rules.iter().copied().filter(|&rule| core.remove(&lit_of(rule))).collect()))
            }
            Err(Stop::OutOfTime) => Err(Stop::OutOfTime),
            Err(Stop::OutOfSteps | Stop::GaveUp) => {
                self.steps = self.steps.map(|_| HARD_CHECK_STEPS);
                let required = [self.given, &lits].concat();
                let solution = reasoner.solver.solve(reasoner.query(&required, &[])).optimum()?;
                Ok(solution.is_none().then(|| rules.to_vec()))
            }
        }
    }

    /// Drops from rules that cannot hold together every one that is not needed for that.
    pub fn shrink(&mut self, rules: &mut Vec<usize>) -> Result<(), Stop> {
        // The first `needed` are needed. The run to drop grows while dropping works.
        let mut needed = 0;
        let mut run = 1;
        while needed < rules.len() {
            run = run.min(rules.len() - needed);
            match self.core_of(&[&rules[..needed], &rules[needed + run..]].concat())? {
                Some(fewer) => {
                    *rules = fewer;
                    run *= 2;
                }
                None if run == 1 => needed += 1,
                None => run /= 2,
            }
        }
        Ok(())
    }
}

impl Reasoner<'_> {
    /// The conflict among the rules, which are known not to hold together with `given`.
    pub(super) fn conflict(&self, given: &[Lit]) -> Conflict {
        let given = [given, self.lowering.background()].concat();
        let mut oracle = RuleOracle::new(self, &given);
        let mut rules = Vec::from_iter(0..self.setting.rules.len());
        let shrunk = oracle.core_of(&rules).and_then(|core| {
            rules = core.expect("two methods disagree on whether there is a realization");
            oracle.shrink(&mut rules)
        });
        let rules = rules.into_iter().map(|rule| self.setting.rules[rule]).collect();
        Conflict { rules, minimal: shrunk.is_ok() }
    }
}

#[cfg(test)]
mod tests {
    use crate::reason::testing::{ask, lines};

    #[test]
    fn a_conflict_has_only_the_rules_that_it_needs() {
        let text = "task A; task B; task C; task D;
            assert A;
            A requires D;
            A requires B;
            B requires C;
            constraint C or D;
            C conflicts A;";
        let conflict = ask(text, |reasoner, _| reasoner.solve(1).conflict.unwrap());
        assert!(conflict.minimal);
        assert_eq!(lines(text, &conflict.rules), [2, 4, 5, 7]);
    }
}
