//! The best realization, or one for each item or each point of a front.

use std::ops::Range;

use super::{Outcome, Reasoner, Status, scores};
use crate::engine::{Open, Solution, Stopped, Tabulated, Why};
use crate::lower::Lit;
use crate::model::{Mode, Realization};
use crate::number::Number;

/// One solution, standing for all that obey `within` and score as it does on `items`.
pub(super) struct Optimum {
    pub within: Vec<Lit>,
    pub items: Range<usize>,
    pub solution: Solution,
    pub tables: Option<Tabulated>,
}

/// Together these hold every optimal realization, unless the list was cut.
#[derive(Default)]
pub(super) struct Optima {
    pub list: Vec<Optimum>,
    pub stopped: bool,
    pub limited: bool,
}

impl Reasoner<'_> {
    /// Solves, with at most `limit` points of a front. If there is no realization, the conflict says why.
    pub fn solve(&mut self, limit: usize) -> Outcome {
        let mut optima = self.optima(limit);
        let mut outcome = self.summarize(&optima);
        outcome.realizations =
            optima.list.iter_mut().map(|optimum| self.present(optimum)).collect();
        outcome
    }

    pub(super) fn optima(&mut self, limit: usize) -> Optima {
        let (mut optima, count) = (Optima::default(), self.objectives.len());
        let searched = match self.setting.objective.mode {
            Mode::Pareto => self.front(limit, &mut optima),
            Mode::Lex => self.optimum(Vec::new(), 0..count).map(|found| optima.list.extend(found)),
            Mode::Each => (0..count).try_for_each(|item| {
                if item == optima.list.len() {
                    optima.list.extend(self.optimum(Vec::new(), item..item + 1)?);
                }
                Ok(())
            }),
        };
        optima.stopped =
            searched.is_err() || optima.list.iter().any(|optimum| optimum.solution.is_stopped());
        optima
    }

    pub(super) fn optimum(
        &self,
        within: Vec<Lit>,
        items: Range<usize>,
    ) -> Result<Option<Optimum>, Stopped> {
        let found = self.solver.solve_keeping_tables(
            self.query(&self.rules_and(&within), &self.objectives[items.clone()]),
        )?;
        Ok(found.map(|(solution, tables)| Optimum { within, items, solution, tables }))
    }

    /// All of an outcome but its realizations.
    pub(super) fn summarize(&self, optima: &Optima) -> Outcome {
        let open = optima.list.iter().filter_map(|optimum| {
            let Open { level, why, bound } = optimum.solution.open.as_ref()?;
            let level = optimum.items.start + level;
            let bound = bound.as_ref().filter(|_| self.setting.objective.mode != Mode::Pareto);
            Some(Open {
                level,
                why: *why,
                bound: bound.map(|bound| self.setting.objective.items[level].signed(bound)),
            })
        });
        let open: Vec<Open> = open.collect();
        let status = match open.iter().map(|open| open.why).find(|why| *why != Why::Stopped) {
            Some(Why::Unbounded) => Status::Unbounded,
            Some(_) => Status::Unattained,
            None if optima.list.is_empty() && optima.stopped => Status::Unknown,
            None if optima.list.is_empty() => Status::Unrealizable,
            None if optima.stopped || self.objectives.is_empty() => Status::Realizable,
            None => Status::Optimal,
        };
        let counts_realizations = status == Status::Optimal
            && self.setting.objective.mode == Mode::Lex
            && self.setting.model.vars.is_empty();
        Outcome {
            status,
            numeric: optima.list.iter().any(|optimum| !optimum.solution.exact),
            stopped: optima.stopped,
            limited: optima.limited,
            open,
            ties: optima
                .list
                .first()
                .filter(|_| counts_realizations)
                .and_then(|optimum| optimum.tables.as_ref()?.count()),
            conflict: (status == Status::Unrealizable).then(|| self.conflict(&[])),
            ..Outcome::default()
        }
    }

    /// The lean realization of an optimum.
    pub(super) fn present(&self, optimum: &mut Optimum) -> Realization {
        self.make_lean(
            &mut optimum.solution.values,
            &optimum.within,
            &self.objectives[optimum.items.clone()],
        );
        self.realize(&optimum.solution.values)
    }

    pub(super) fn scores_of(&self, optimum: &Optimum) -> Vec<Number> {
        scores(&self.objectives[optimum.items.clone()], &optimum.solution.values)
    }

    /// The literals for "no item of the optimum is worse than there".
    pub(super) fn scoring_as(&mut self, optimum: &Optimum) -> Vec<Lit> {
        let bounds = optimum.items.clone().zip(self.scores_of(optimum));
        bounds
            .map(|(item, score)| self.at_most(&self.objectives[item].clone(), &score, false))
            .collect()
    }

    /// A solution as good as the optimum in which some more literals hold, if there is one.
    ///
    /// Optimizing again, unlike demanding the optimum's values, keeps a narrow problem narrow.
    pub(super) fn tie_with(
        &self,
        optimum: &Optimum,
        more: &[Lit],
    ) -> Result<Option<Solution>, Stopped> {
        let objectives = &self.objectives[optimum.items.clone()];
        match self.best(&[&optimum.within, more].concat(), objectives)? {
            Some(other) if scores(objectives, &other.values) == self.scores_of(optimum) => {
                Ok(Some(other))
            }
            Some(other) if other.is_stopped() => Err(Stopped),
            _ => Ok(None),
        }
    }
}
