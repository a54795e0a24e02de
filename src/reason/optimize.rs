//! The optimum, or one for each item.

use std::ops::Range;

use super::lean::Keep;
use super::{Outcome, Reasoner, Status};
use crate::engine::{Open, Proof, Solution, Stop, Ties, Verdict, Why};
use crate::lower::{Linear, Lit};
use crate::model::{Mode, Realization};
use crate::number::Number;

/// One solution, standing for all that obey `within` and score as it does on `items`.
pub(super) struct Optimum {
    pub within: Vec<Lit>,
    pub items: Range<usize>,
    pub solution: Solution,
    /// Set if it is only the best that was found, with a level that counts from the first of `items`.
    pub open: Option<Open>,
    /// If that item is within the gap: what is known of those after it.
    pub later: Vec<Open>,
}

/// Together these hold every optimal realization, unless time ran out.
#[derive(Default)]
pub(super) struct Optima {
    pub list: Vec<Optimum>,
    pub stopped: bool,
}

impl Optimum {
    /// `None` if there is no solution.
    pub fn of(
        verdict: Verdict,
        within: Vec<Lit>,
        items: Range<usize>,
    ) -> Result<Option<Self>, Stop> {
        let open = verdict.open().cloned();
        let solution = match verdict {
            Verdict::Feasible(solution, _) => Some(solution),
            verdict => verdict.optimum()?,
        };
        Ok(solution.map(|solution| Self { within, items, solution, open, later: Vec::new() }))
    }

    /// Whether time ran out before its proof.
    pub fn is_stopped(&self) -> bool {
        self.open.iter().chain(&self.later).any(|open| open.why == Why::Stopped)
    }

    /// Whether the search for it ended at a gap.
    pub fn is_within_gap(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.why == Why::WithinGap)
    }
}

impl Optima {
    /// The optima that are proved optimal.
    pub fn proved(&self) -> impl Iterator<Item = &Optimum> {
        self.list.iter().filter(|optimum| optimum.open.is_none())
    }
}

impl Reasoner<'_> {
    /// Under `lex` or `each`; a front has its own file.
    pub(super) fn optima(&self) -> Optima {
        let mut optima = Optima::default();
        let searched = if self.setting.objective.mode == Mode::Each {
            self.optimum_of_each(&mut optima)
        } else {
            self.steered_optimum(0..self.objectives.len()).map(|found| optima.list.extend(found))
        };
        optima.stopped = searched.is_err() || optima.list.iter().any(Optimum::is_stopped);
        optima
    }

    fn optimum_of_each(&self, optima: &mut Optima) -> Result<(), Stop> {
        for item in 0..self.objectives.len() {
            let Some(best) = self.steered_optimum(item..item + 1)? else { break };
            optima.list.push(best);
        }
        Ok(())
    }

    /// The best on some items, in their order; `None` if there is no solution.
    pub(super) fn optimum(
        &self,
        within: Vec<Lit>,
        items: Range<usize>,
    ) -> Result<Option<Optimum>, Stop> {
        Optimum::of(self.best(&within, &self.objectives[items.clone()]), within, items)
    }

    /// All of an outcome but its realizations.
    pub(super) fn summarize(&self, optima: &Optima) -> Outcome {
        let open = Vec::from_iter(optima.list.iter().flat_map(|optimum| self.open_items(optimum)));
        let status = match open.iter().map(|open| open.why).find(|why| why.rules_out_optimum()) {
            Some(Why::Unbounded) => Status::Unbounded,
            Some(_) => Status::Unattained,
            None if optima.list.is_empty() && optima.stopped => Status::Unknown,
            None if optima.list.is_empty() => Status::Unrealizable,
            None if optima.stopped || !open.is_empty() || self.objectives.is_empty() => {
                Status::Realizable
            }
            None => Status::Optimal,
        };
        let has_one_optimum = status == Status::Optimal && self.setting.objective.mode == Mode::Lex;
        let ties =
            optima.list.first().filter(|_| has_one_optimum).and_then(|only| self.ties_of(only));
        Outcome {
            status,
            numeric: optima.list.iter().any(|optimum| optimum.solution.proof != Proof::Exact),
            stopped: optima.stopped,
            open,
            ties: ties.and_then(|ties| ties.count()),
            conflict: (status == Status::Unrealizable)
                .then(|| self.about_rules(|rules| rules.conflict(&[]))),
            ..Outcome::default()
        }
    }

    /// What is open of an optimum, as the user's items with bounds in their own direction.
    fn open_items(&self, optimum: &Optimum) -> Vec<Open> {
        let as_item = |open: &Open| {
            let level = optimum.items.start + open.level;
            let item = &self.setting.objective.items[level];
            Open {
                level,
                why: open.why,
                bound: open.bound.as_ref().map(|bound| item.signed(bound)),
            }
        };
        optimum.open.iter().chain(&optimum.later).map(as_item).collect()
    }

    /// The solver's ties, if each is a realization of its own. With `var`s, several may agree on every node.
    pub(super) fn ties_of<'o>(&self, optimum: &'o Optimum) -> Option<&'o dyn Ties> {
        optimum.solution.ties.as_deref().filter(|_| self.setting.model.vars.is_empty())
    }

    /// The lean realization of an optimum.
    pub(super) fn present(&self, optimum: &mut Optimum) -> Realization {
        let objectives = self.objectives_of(optimum);
        let keep =
            if optimum.is_within_gap() { Keep::All(objectives) } else { Keep::Lex(objectives) };
        self.make_lean(&mut optimum.solution.values, &optimum.within, keep);
        self.realize(&optimum.solution.values)
    }

    pub(super) fn objectives_of(&self, optimum: &Optimum) -> &[Linear] {
        &self.objectives[optimum.items.clone()]
    }

    pub(super) fn scores_of(&self, optimum: &Optimum) -> Vec<Number> {
        self.query(&[], self.objectives_of(optimum)).scores(&optimum.solution.values)
    }

    /// The literals for "no item of the optimum is worse than there".
    pub(super) fn scoring_as(&mut self, optimum: &Optimum) -> Vec<Lit> {
        let bounds = optimum.items.clone().zip(self.scores_of(optimum));
        bounds.map(|(item, score)| self.item_at_most(item, &score, false)).collect()
    }

    /// A solution as good as the optimum in which some more literals hold, if there is one.
    ///
    /// Optimizing again, unlike demanding the optimum's values, keeps a narrow problem narrow.
    pub(super) fn tie_with(
        &self,
        optimum: &Optimum,
        more: &[Lit],
    ) -> Result<Option<Solution>, Stop> {
        match self.optimum([&optimum.within, more].concat(), optimum.items.clone())? {
            Some(other) if self.scores_of(&other) == self.scores_of(optimum) => {
                Ok(Some(other.solution))
            }
            Some(other) if other.is_stopped() => Err(Stop::OutOfTime),
            _ => Ok(None),
        }
    }
}
