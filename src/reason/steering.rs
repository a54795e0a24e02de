//! The search for the plan that the user waits for. It may stop at a gap, start from an earlier plan,
//! and tell of the best so far.

use std::ops::Range;
use std::sync::Mutex;

use super::optimize::{Optima, Optimum};
use super::{Outcome, Reasoner};
use crate::engine::{
    Open, Query, Solution, Solver, Standing, Stop, Verdict, Why, Wishes, relative_gap,
};
use crate::ids::IndexVec;
use crate::lower::Linear;
use crate::model::{Mode, NodeId};
use crate::number::Number;
use crate::threads;

/// What the user adds to a search.
#[derive(Clone, Copy, Default)]
pub struct Steering<'a> {
    /// The share of the optimum by which each item may fall short.
    pub gap: Option<&'a Number>,
    /// Each node's state in a plan for an earlier text. It is improved beside the search, and never decides a tie.
    pub last_plan: Option<&'a IndexVec<NodeId, bool>>,
    /// Now and then, a long search gives it the outcome that an interrupt would leave.
    pub watcher: Option<&'a (dyn Fn(Outcome) + Sync)>,
}

impl<'s> Reasoner<'s> {
    /// The same reasoner, for a user who waits for its plans.
    pub fn steered(self, steering: Steering<'s>) -> Self {
        Self { steering, ..self }
    }

    /// The best on some items, in their order, or a solution within the gap; `None` if there is none.
    pub(super) fn steered_optimum(&self, items: Range<usize>) -> Result<Option<Optimum>, Stop> {
        let query = self.query(&self.lowering.rules, &self.objectives[items.clone()]);
        let so_far = Mutex::new(Verdict::Stopped(Stop::OutOfTime));
        let listener = |news: &Verdict| {
            let Ok(mut so_far) = so_far.lock() else { return };
            *so_far = news.clone().with(&so_far, query);
            self.tell(so_far.clone(), items.clone());
        };
        let start =
            self.setting.earlier.as_ref().map(|states| self.values_with(|leaf| states[leaf], []));
        let wishes =
            Wishes { start: start.as_deref(), gap: self.steering.gap, listener: Some(&listener) };
        let verdict = match self.steering.last_plan.filter(|_| !query.is_decision()) {
            Some(states) => {
                self.search_beside(&self.values_with(|leaf| states[leaf], []), query, wishes)
            }
            None => self.solver.search(query, wishes),
        };
        self.solver.budget.set_standing(None);
        let mut optimum = Optimum::of(verdict, Vec::new(), items)?;
        if let Some(near) = optimum.as_mut().filter(|it| it.is_within_gap()) {
            self.optimize_later_items(near);
        }
        Ok(optimum)
    }

    /// Searches as if there were no last plan, so that a proved answer is that of the command line.
    fn search_beside(&self, last_plan: &[Number], query: Query, wishes: Wishes) -> Verdict {
        let improver = Solver { budget: self.solver.budget.branch(), ..self.solver.improving() };
        let (improved, searched) = threads::side_by_side(
            || improver.search(query, Wishes { start: Some(last_plan), gap: None, ..wishes }),
            || {
                let _ends_the_improver = improver.budget.cancel_on_drop();
                self.solver.search(query, wishes)
            },
        );
        searched.with(&improved, query)
    }

    /// Holds each item that is within the gap at its value, and goes on to the next.
    fn optimize_later_items(&self, near: &mut Optimum) {
        let mut circuit = self.lowering.circuit.clone();
        let mut required = self.lowering.rules.clone();
        let mut objectives = self.objectives_of(near).to_vec();
        let mut next = near.open.as_ref().map_or(0, |open| open.level + 1);
        while next < objectives.len() {
            let mut start = near.solution.values.clone();
            for held in objectives[..next].iter_mut().map(std::mem::take) {
                required.push(circuit.at_most_zero(&held.over(&held.value(&start)), false));
            }
            circuit.problem.complete(&mut start);
            let query =
                Query { problem: &circuit.problem, required: &required, objectives: &objectives };
            let wishes = Wishes { start: Some(&start), gap: self.steering.gap, listener: None };
            let verdict = self.solver.search(query, wishes);
            let Some(Solution { values, proof, .. }) = verdict.solution() else {
                return near.later.push(Open::stopped(next, None));
            };
            near.solution.values = values[..self.problem().sorts.len()].into();
            near.solution.proof = near.solution.proof.max(*proof);
            let first_open = verdict.open().map_or(objectives.len(), |open| open.level.max(next));
            // No plan that keeps what is held is better in these items.
            let met = |(level, sum): (usize, &Linear)| Open {
                level,
                why: Why::WithinGap,
                bound: Some(sum.value(values)),
            };
            near.later.extend(objectives.iter().enumerate().take(first_open).skip(next).map(met));
            match verdict.open() {
                Some(open) if open.level < next => {
                    return near.later.push(Open::stopped(next, None));
                }
                Some(open) if open.why == Why::WithinGap => near.later.push(open.clone()),
                // What has no optimum among these plans may have one among the optimal plans.
                Some(open) if open.why.rules_out_optimum() => {
                    return near.later.push(Open::stopped(open.level, open.bound.clone()));
                }
                open => return near.later.extend(open.cloned()),
            }
            next = first_open + 1;
        }
    }

    /// Passes on what a search has so far.
    fn tell(&self, so_far: Verdict, items: Range<usize>) {
        let Ok(Some(mut best)) = Optimum::of(so_far.cut_short(), Vec::new(), items) else { return };
        let Some(open) = &best.open else { return };
        let level = best.items.start + open.level;
        let item = &self.setting.objective.items[level];
        let value = self.objectives[level].value(&best.solution.values);
        self.solver.budget.set_standing(Some(Standing {
            item: item.label().to_string(),
            gap: open.bound.as_ref().and_then(|bound| relative_gap(&value, bound)),
            value: item.signed(&value),
        }));
        if let Some(watcher) =
            self.steering.watcher.filter(|_| self.setting.objective.mode == Mode::Lex)
        {
            let realizations = vec![self.present(&mut best)];
            watcher(Outcome {
                realizations,
                ..self.summarize(&Optima { list: vec![best], stopped: true })
            });
        }
    }
}
