//! Finds a front zone by zone, the largest first, so that what is known at any moment is spread over it
//! (Domínguez-Ríos and others, *Efficient anytime algorithms to solve the bi-objective Next Release Problem*).
//!
//! A few tasks run at once. Their findings are taken in the order in which they were started, and only
//! then is the next one chosen, so every run does the same work.

use std::collections::VecDeque;
use std::thread::{Builder, ScopedJoinHandle};
use std::time::{Duration, Instant};

use super::choice::{Chooser, Job};
use super::effort::Way;
use super::state::State;
use super::task::Finding;
use super::{Found, Goal};
use crate::engine::budget::Budget;
use crate::engine::solver::Solver;
use crate::engine::trace::{Entry, Trace};
use crate::fault::joined;
use crate::limits::STACK_BYTES;
use crate::words::counted;

/// One more than two cores, so that neither waits for the other.
const TASKS_AT_ONCE: usize = 3;

struct Running<'scope> {
    job: Job,
    thread: ScopedJoinHandle<'scope, Timed>,
}

struct Timed {
    finding: Finding,
    time: Duration,
}

/// Searches until all that is wanted is known, or the budget is spent. That is a branch of the solver's.
pub fn search(goal: &Goal, solver: &Solver, budget: &Budget) -> Found {
    let mut state = State::new(goal);
    let mut chooser = Chooser::new(&state, solver.sweep_steps);
    let worker = &Solver { budget: budget.branch(), trace: Trace::default(), ..solver.clone() };
    std::thread::scope(|scope| {
        let _ends_the_tasks = worker.budget.cancel_on_drop();
        let mut running: VecDeque<Running> = VecDeque::new();
        while state.wanted().next().is_some() {
            while running.len() < TASKS_AT_ONCE && !budget.is_spent() {
                let jobs = Vec::from_iter(running.iter().map(|task| &task.job));
                let Some(job) = chooser.next(&state, &jobs) else { break };
                let task = chooser.task_for(&state, &job);
                let zone = job.zone.clone();
                let thread =
                    Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                        let start = Instant::now();
                        Timed { finding: task.run(&zone, goal, worker), time: start.elapsed() }
                    });
                running
                    .push_back(Running { job, thread: thread.expect("a thread can be started") });
            }

            let Some(Running { job, thread }) = running.pop_front() else { break };
            let Timed { finding, time } = joined(thread);
            let known = state.archive.count();
            let is_success = finding.is_success;
            finish(&mut state, &job, finding, budget);
            chooser.tally(&job, is_success, state.archive.count() > known);
            solver.budget.report(state.progress());
            solver.trace.record(|| Entry {
                depth: 1,
                subject: format!("zone {}", job.zone.id + 1),
                method: job.way.name(),
                result: summary(&state, known, is_success),
                is_proof: is_success,
                time,
            });
        }
    });
    state.into_found()
}

/// Takes in a finding, and sets what is tried next on the job's zone, or on its pieces.
fn finish(state: &mut State, job: &Job, finding: Finding, budget: &Budget) {
    let stage = job.stage();
    let is_success = finding.is_success;
    if let Some(zone) = state.region.zone(job.zone.id) {
        zone.stage = match job.way {
            _ if is_success => stage.after_success(),
            // Even without a proof, such a solve helps to spread the front.
            Way::Constrained if job.is_large => stage,
            _ => stage.after_failure(),
        };
    }
    state.take_in(finding, budget);
    // If the zone is still as it was, only a solve that has emptied some of it may be repeated.
    if let Some(zone) = state.region.zone(job.zone.id) {
        zone.stage =
            if is_success && job.way == Way::Constrained { stage } else { stage.after_failure() };
    }
}

fn summary(state: &State, known: usize, is_success: bool) -> String {
    let verb = if is_success { "found" } else { "fell short with" };
    let new = counted(state.archive.count().saturating_sub(known), "new point");
    format!("{verb} {new}, and left {}", counted(state.region.zones.len(), "open zone"))
}
