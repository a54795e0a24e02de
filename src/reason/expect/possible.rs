//! `expect possible`: each solution that is found settles all the formulas that it has.

use rustc_hash::FxHashSet;

use super::{Judge, Judgement};
use crate::engine::{Solution, Stop};
use crate::lower::Lit;
use crate::syntax::tree::Expectation;

impl Judge<'_> {
    /// Whether some realization of a realizable setting has a formula.
    pub(super) fn in_some(&mut self, formula: Lit) -> Result<Judgement, Stop> {
        if self.unseen.is_none() {
            self.unseen = self.first()?.map(|first| self.unseen_near(first));
        }
        let Some(unseen) = self.unseen.as_mut().filter(|unseen| unseen.contains(&formula)) else {
            return Ok(Judgement::Holds);
        };
        self.reasoner.solver.budget.check()?;
        let Some(found) = self.reasoner.any(&[formula])? else {
            return Ok(Judgement::Impossible(self.reasoner.conflict(&[formula])));
        };
        unseen.retain(|other| !other.holds(&found.values));
        Ok(Judgement::Holds)
    }

    /// The formulas that neither the first solution has, nor one that is quick to find from it.
    fn unseen_near(&self, first: &Solution) -> FxHashSet<Lit> {
        // The groups of other statements may have added gates since it was found.
        let mut first = first.clone();
        self.reasoner.problem().complete(&mut first.values);
        let formulas = self.claims.iter().filter_map(|claim| match claim.expectation {
            Expectation::Possible(formula) => Some(formula),
            _ => None,
        });
        let lacking = Vec::from_iter(formulas.filter(|formula| !formula.holds(&first.values)));
        let mut can_flip = vec![None; first.values.len()];
        if lacking.len() > 1 {
            _ = self.reasoner.settle_quickly(&first, &lacking, &mut can_flip);
        }
        lacking.into_iter().filter(|formula| can_flip[formula.var()] != Some(true)).collect()
    }
}
