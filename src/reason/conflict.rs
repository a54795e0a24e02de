//! A minimal set of the user's own rules that cannot hold together.

use rustc_hash::FxHashSet;

use super::Reasoner;
use crate::engine::{Engine, Oracle, Stopped};
use crate::ids::IndexVec;
use crate::lower::Lit;
use crate::model::{Claim, Model, NodeId, Rule};

/// The steps that Z3 gets for one check before the other engines are asked.
const CHECK_STEPS: u32 = 2_000_000;
/// The same, once Z3 has shown that the problem is hard for it.
const HARD_CHECK_STEPS: u32 = 100_000;

#[derive(Clone, Debug)]
pub struct Conflict {
    pub rules: Vec<Rule>,
    /// False if time ran out before every rule was shown to be needed.
    pub minimal: bool,
}

/// Decides which sets of rules can hold, with one incremental solver. A rule is its position in the setting.
pub(super) struct Judge<'r> {
    reasoner: &'r Reasoner<'r>,
    /// What holds in any case.
    given: &'r [Lit],
    oracle: Oracle<'r>,
    steps: Option<u32>,
}

impl<'r> Judge<'r> {
    pub fn new(reasoner: &'r Reasoner<'r>, given: &'r [Lit]) -> Self {
        let oracle = reasoner.solver.oracle(reasoner.query(given, &[]));
        Self {
            reasoner,
            given,
            oracle,
            steps: (reasoner.solver.engine == Engine::Auto).then_some(CHECK_STEPS),
        }
    }

    /// `None` if the rules can hold together, else some of them that cannot.
    pub fn refute(&mut self, rules: &[usize]) -> Result<Option<Vec<usize>>, Stopped> {
        let reasoner = self.reasoner;
        let lits: Vec<Lit> = rules.iter().map(|&rule| reasoner.lowering.rules[rule]).collect();
        match self.oracle.check_within(&lits, self.steps) {
            Ok(true) => Ok(None),
            Ok(false) => {
                let mut core: FxHashSet<Lit> = self.oracle.core(&lits).into_iter().collect();
                Ok(Some(
                    rules
                        .iter()
                        .zip(&lits)
                        .filter(|(_, lit)| core.remove(lit))
                        .map(|(rule, _)| *rule)
                        .collect(),
                ))
            }
            Err(Stopped) => {
                reasoner.solver.budget.check()?;
                self.steps = self.steps.map(|_| HARD_CHECK_STEPS);
                let solution =
                    reasoner.solver.solve(reasoner.query(&[self.given, &lits].concat(), &[]))?;
                Ok(solution.is_none().then(|| rules.to_vec()))
            }
        }
    }

    /// Drops from rules that cannot hold together every one that is not needed for that.
    pub fn shrink(&mut self, rules: &mut Vec<usize>) -> Result<(), Stopped> {
        // The first `needed` are needed. The run to drop grows while dropping works.
        let (mut needed, mut run) = (0, 1);
        while needed < rules.len() {
            run = run.min(rules.len() - needed);
            match self.refute(&[&rules[..needed], &rules[needed + run..]].concat())? {
                Some(fewer) => (*rules, run) = (fewer, run * 2),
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
        let (mut judge, mut rules) =
            (Judge::new(self, given), Vec::from_iter(0..self.setting.rules.len()));
        let shrunk = judge.refute(&rules).and_then(|core| {
            rules = core.expect("two engines disagree on whether there is a realization");
            judge.shrink(&mut rules)
        });
        Conflict {
            rules: rules.into_iter().map(|rule| self.setting.rules[rule]).collect(),
            minimal: shrunk.is_ok(),
        }
    }
}

impl Conflict {
    /// For each node, whether a rule speaks of it, by name or through a total.
    pub fn mentioned(&self, model: &Model) -> IndexVec<NodeId, bool> {
        let mut mentioned = model.per_term(false);
        for rule in &self.rules {
            let (a, b) = match rule.claim {
                Claim::Mark(node, _) | Claim::Mandatory(node) => (node.term(), node.term()),
                Claim::Relation(_, a, b) => (a.term(), b.term()),
                Claim::Prerequisite { node, formula, .. } => (node.term(), formula),
                Claim::Constraint(formula) => (formula, formula),
            };
            (mentioned[a], mentioned[b]) = (true, true);
        }
        for (id, term) in model.terms.all().iter_enumerated().rev() {
            if mentioned[id] {
                term.operands().for_each(|operand| mentioned[operand] = true);
            }
        }
        model.nodes.indices().map(|node| mentioned[node.term()]).collect()
    }

    /// The refinements on a path between two nodes that the rules, or `also`, speak of.
    pub fn links(&self, model: &Model, also: Option<NodeId>) -> Vec<NodeId> {
        let mut over = self.mentioned(model);
        also.into_iter().for_each(|node| over[node] = true);
        let mut under = over.clone();
        for &node in &model.bottom_up {
            over[node] |= model.nodes[node].below.iter().any(|&below| over[below]);
        }
        for &node in model.bottom_up.iter().rev() {
            under[node] |= model.nodes[node].above.iter().any(|&above| under[above]);
        }
        model
            .nodes_where(|node| !node.is_element())
            .filter(|&way| over[way] && under[way])
            .collect()
    }
}
