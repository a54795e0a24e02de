//! Decides whether expectations hold.

use super::optimize::Optima;
use super::{Conflict, Reasoner, Status};
use crate::engine::{Solution, Stopped};
use crate::lower::{Linear, Lit};
use crate::model::{Expect, Realization, TermId};
use crate::syntax::tree::Expectation;

#[derive(Debug)]
pub enum Verdict {
    Holds,
    /// This realization shows that it does not hold.
    Counterexample(Realization),
    /// It needs a realization, and there is none.
    Unrealizable(Conflict),
    /// These rules make the formula impossible.
    Impossible(Conflict),
    /// It speaks of optimal realizations, and there is none.
    NoOptimum(Status),
    /// Time ran out.
    Unknown,
}

impl Verdict {
    pub fn fails(&self) -> bool {
        !matches!(self, Self::Holds | Self::Unknown)
    }
}

impl Reasoner<'_> {
    /// A verdict for each expectation.
    pub fn test(&mut self, expectations: &[Expect]) -> Vec<Verdict> {
        let mut optima = None;
        expectations
            .iter()
            .map(|expect| self.verdict(expect.claim, &mut optima).unwrap_or(Verdict::Unknown))
            .collect()
    }

    fn verdict(
        &mut self,
        claim: Expectation<TermId>,
        optima: &mut Option<Optima>,
    ) -> Result<Verdict, Stopped> {
        let claim = claim.map(|formula| self.lowering.formula(formula));
        if let Expectation::Optimal(formula) = claim {
            let optima = optima.get_or_insert_with(|| self.optima(usize::MAX));
            return self.in_every_optimum(formula, optima);
        }
        Ok(match (claim, self.best(&[], &[])?) {
            (Expectation::Unrealizable, None) => Verdict::Holds,
            (_, None) => Verdict::Unrealizable(self.conflict(&[])),
            (Expectation::Unrealizable, Some(any)) => self.counterexample(any, &[], &[]),
            (Expectation::Always(formula), _) => match self.best(&[!formula], &[])? {
                Some(other) => self.counterexample(other, &[!formula], &[]),
                None => Verdict::Holds,
            },
            (Expectation::Possible(formula), _) if self.best(&[formula], &[])?.is_none() => {
                Verdict::Impossible(self.conflict(&[formula]))
            }
            _ => Verdict::Holds,
        })
    }

    fn in_every_optimum(&self, formula: Lit, optima: &Optima) -> Result<Verdict, Stopped> {
        if optima.stopped {
            return Err(Stopped);
        }
        let outcome = self.summarize(optima);
        if let Some(conflict) = outcome.conflict {
            return Ok(Verdict::Unrealizable(conflict));
        }
        // Under `each`, an item without an optimum takes nothing from the others.
        let mut proved =
            optima.list.iter().filter(|optimum| optimum.solution.open.is_none()).peekable();
        if proved.peek().is_none() {
            return Ok(Verdict::NoOptimum(outcome.status));
        }
        for optimum in proved {
            if let Some(other) = self.tie_with(optimum, &[!formula])? {
                let kept = [&optimum.within[..], &[!formula]].concat();
                return Ok(self.counterexample(
                    other,
                    &kept,
                    &self.objectives[optimum.items.clone()],
                ));
            }
        }
        Ok(Verdict::Holds)
    }

    fn counterexample(
        &self,
        mut solution: Solution,
        kept: &[Lit],
        objectives: &[Linear],
    ) -> Verdict {
        self.make_lean(&mut solution.values, kept, objectives);
        Verdict::Counterexample(self.realize(&solution.values))
    }
}
