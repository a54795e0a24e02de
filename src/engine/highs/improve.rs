//! Makes the best so far better on a second core, in case time runs out.
//!
//! It keeps most of what a solution gains, and solves for the rest, again and again. What it finds
//! is used only without a proof, so a proved answer is the same on every run.

use std::hash::BuildHasher;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, TryRecvError};
use std::time::Duration;

use highs::HighsModelStatus;
use rustc_hash::FxBuildHasher;

use super::search::{Run, Search};
use crate::engine::Budget;
use crate::lower::Lit;
use crate::model::Sort;
use crate::number::Number;

/// Most searches end before this, and get no help.
const HEAD_START: Duration = Duration::from_secs(1);
const ROUND: Duration = Duration::from_millis(400);

impl Search<'_> {
    pub fn run_with_help(self, start: Option<&[Number]>, budget: &Budget) -> Run {
        if budget.remaining().is_none() {
            return self.run(start, &[], budget);
        }
        std::thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let helper = scope.spawn(move || self.improve(start, &ended, budget));
            let mut run = self.run(start, &[], budget);
            drop(running);
            let improved =
                helper.join().ok().flatten().filter(|_| run.status != HighsModelStatus::Optimal);
            run.values = run
                .values
                .into_iter()
                .chain(improved)
                .min_by_key(|values| self.stage.sum.value(values));
            run
        })
    }

    fn improve(
        self,
        start: Option<&[Number]>,
        ended: &Receiver<()>,
        budget: &Budget,
    ) -> Option<Vec<Number>> {
        if ended.recv_timeout(HEAD_START) != Err(RecvTimeoutError::Timeout) {
            return None;
        }
        let gains = self
            .stage
            .sum
            .costs()
            .1
            .map(|(lit, _)| !lit)
            .filter(|lit| self.part.problem.sorts[lit.var()] == Sort::Bool);
        let (gains, mut best, mut freed_percent) =
            (Vec::from_iter(gains), start.map(<[Number]>::to_vec), 20);
        for round in (0u64..)
            .take_while(|_| ended.try_recv() == Err(TryRecvError::Empty) && !budget.is_spent())
        {
            let is_kept = |lit: &Lit| {
                best.as_ref().is_some_and(|best| lit.holds(best))
                    && FxBuildHasher.hash_one((round, lit)) % 100 >= freed_percent
            };
            let kept: Vec<Lit> = gains.iter().copied().filter(is_kept).collect();
            let run = Self { round: Some(ROUND), ..self }.run(best.as_deref(), &kept, budget);
            // As much is freed as a round can just solve.
            freed_percent = if run.status == HighsModelStatus::Optimal {
                freed_percent + 3
            } else {
                freed_percent * 3 / 4
            }
            .clamp(2, 90);
            best = run
                .values
                .into_iter()
                .chain(best)
                .min_by_key(|values| self.stage.sum.value(values));
            if run.status == HighsModelStatus::SolveError {
                break;
            }
        }
        best
    }
}
