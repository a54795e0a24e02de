//! Redundant rules: those that no assignment breaks while it keeps all the others.
//!
//! Chains of implications, and probing around one solution, settle nearly all of them. The rest go to an oracle.

use super::Reasoner;
use super::implications::Implications;
use crate::engine::{Probe, Prober, Solver, Stop};
use crate::lower::Lit;
use crate::number::Number;

/// Rules that share one assumption while another is tested.
const BLOCK: usize = 64;

impl Reasoner<'_> {
    /// For each rule, `Some(true)` if a chain of implications shows that it is redundant.
    pub(super) fn plainly_redundant(&self) -> Vec<Option<bool>> {
        let mut is_redundant = vec![None; self.lowering.rules.len()];
        let graph = Implications::new(self.problem(), &self.lowering.rules);
        _ = graph
            .find_redundant(&self.solver.budget.half(), |rule| is_redundant[rule] = Some(true));
        is_redundant.truncate(self.setting.rules.len());
        is_redundant
    }

    /// Settles the rules that are still `None`, for as long as the solver's time lasts.
    pub(super) fn test_redundancy(
        &self,
        solver: &Solver,
        example: &[Number],
        is_redundant: &mut [Option<bool>],
    ) -> Result<(), Stop> {
        if is_redundant.contains(&None) {
            solver.budget.check()?;
            self.probe_rules(solver, example, is_redundant)?;
        }
        if is_redundant.contains(&None) {
            self.ask_about_rules(solver, is_redundant)?;
        }
        Ok(())
    }

    fn probe_rules(
        &self,
        solver: &Solver,
        example: &[Number],
        is_redundant: &mut [Option<bool>],
    ) -> Result<(), Stop> {
        let rules = &self.lowering.rules;
        let mut prober = Prober::new(self.problem(), example);
        rules.iter().for_each(|&rule| prober.require(rule));
        for (&rule, known) in rules.iter().zip(is_redundant).filter(|(_, known)| known.is_none()) {
            solver.budget.check()?;
            prober.release(rule);
            *known = match prober.probe(!rule) {
                Probe::Found(_) => Some(false),
                Probe::Refuted => Some(true),
                Probe::Unknown => None,
            };
            prober.require(rule);
        }
        Ok(())
    }

    fn ask_about_rules(
        &self,
        solver: &Solver,
        is_redundant: &mut [Option<bool>],
    ) -> Result<(), Stop> {
        let lits_of =
            |rules: &[usize]| Vec::from_iter(rules.iter().map(|&rule| self.lowering.rules[rule]));
        let (open, settled): (Vec<usize>, Vec<usize>) =
            (0..is_redundant.len()).partition(|&rule| is_redundant[rule].is_none());
        let settled = [&lits_of(&settled), self.lowering.background()].concat();
        let mut oracle = solver.oracle(self.query(&settled, &[]));
        let guards: Vec<Lit> =
            open.chunks(BLOCK).map(|block| oracle.all_of(&lits_of(block))).collect();
        for (index, block) in open.chunks(BLOCK).enumerate() {
            for (position, &rule) in block.iter().enumerate() {
                let mut assumed = lits_of(block);
                assumed[position] = !assumed[position];
                assumed.swap(0, position);
                assumed.extend(&guards[index + 1..]);
                is_redundant[rule] = Some(!oracle.check(&assumed)?);
            }
            oracle.add_clause(&[guards[index]]);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::reason::testing::{ask, lines};

    #[test]
    fn probing_and_the_oracle_find_the_same_rules() {
        let text = "task A; task B; task C;
            A requires B;
            B requires C;
            A requires C;
            constraint A or B or C;
            constraint count(A, B, C) >= 1;";
        assert_eq!(lines(text, &ask(text, |reasoner, _| reasoner.analyze().redundant)), [4, 5, 6]);
        ask(text, |reasoner, _| {
            let mut is_redundant = [None; 5];
            reasoner.ask_about_rules(reasoner.solver, &mut is_redundant).unwrap();
            assert_eq!(is_redundant, [false, false, true, true, true].map(Some));
        });
    }
}
