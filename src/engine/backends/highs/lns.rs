//! Large neighbourhood search on a second core, in case time runs out.
//!
//! It keeps most of what a solution gains, and solves for the rest, again and again. What it finds
//! is used only without a proof, so a proved answer is the same on every run.

use std::hash::BuildHasher;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, TryRecvError};
use std::time::Duration;

use highs::HighsModelStatus;
use rustc_hash::FxBuildHasher;

use super::call::Goal;
use super::search::{Run, Search};
use crate::engine::budget::Budget;
use crate::engine::verdict::Values;
use crate::lower::Lit;
use crate::model::Sort;
use crate::number::Number;

/// Most searches end before this, and need no second core.
const HEAD_START: Duration = Duration::from_secs(1);
const ROUND: Duration = Duration::from_millis(400);

/// Runs a search. Under a deadline, its best so far is the better of its own and the neighbourhoods'.
pub fn beside(search: Search, start: Option<&[Number]>, budget: &Budget) -> Run {
    // A search that its steps cut short must end the same way on every run.
    if budget.remaining().is_none() || search.most_iterations.is_some() {
        return search.run(start, &[], budget);
    }
    std::thread::scope(|scope| {
        let (running, ended) = mpsc::channel::<()>();
        let improver = scope.spawn(move || improve(search, start, &ended, budget));
        let mut run = search.run(start, &[], budget);
        drop(running);
        let improved = improver.join().ok().flatten();
        if run.status != HighsModelStatus::Optimal {
            run.values = better(search, run.values, improved);
        }
        run
    })
}

fn improve(
    search: Search,
    start: Option<&[Number]>,
    ended: &Receiver<()>,
    budget: &Budget,
) -> Option<Values> {
    if ended.recv_timeout(HEAD_START) != Err(RecvTimeoutError::Timeout) {
        return None;
    }
    let (_, costs) = search.stage.sum.costs();
    let mut gains = Vec::from_iter(costs.map(|(lit, _)| !lit));
    gains.retain(|lit| search.part.problem.sorts[lit.var()] == Sort::Bool);
    let neighbourhood = Search { goal: Goal::Improvement(ROUND), ..search };
    let mut best = start.map(<[Number]>::to_vec);
    let mut freed_percent = 20;
    for round in 0u64.. {
        if ended.try_recv() != Err(TryRecvError::Empty) || budget.is_spent() {
            break;
        }
        let is_kept = |lit: &Lit| {
            let is_freed = FxBuildHasher.hash_one((round, lit)) % 100 < freed_percent;
            !is_freed && best.as_ref().is_some_and(|best| lit.holds(best))
        };
        let kept = Vec::from_iter(gains.iter().copied().filter(is_kept));
        let run = neighbourhood.run(best.as_deref(), &kept, budget);
        best = better(search, run.values, best);
        // As much is freed as a round can just solve.
        freed_percent = match run.status {
            HighsModelStatus::SolveError => break,
            HighsModelStatus::Optimal => (freed_percent + 3).min(90),
            _ => (freed_percent * 3 / 4).max(2),
        };
    }
    best
}

fn better(search: Search, first: Option<Values>, second: Option<Values>) -> Option<Values> {
    first.into_iter().chain(second).min_by_key(|values| search.stage.sum.value(values))
}
