//! Finds a front zone by zone, the largest first, so that what is known at any moment is spread over it
//! (Domínguez-Ríos and others, *Efficient anytime algorithms to solve the bi-objective Next Release Problem*).
//!
//! A few tasks run at once. Their findings are taken in the order in which they were started, and only
//! then is the next one chosen, so every run does the same work.

use std::collections::VecDeque;
use std::thread::{Builder, Scope, ScopedJoinHandle};
use std::time::{Duration, Instant};

use super::archive::Archive;
use super::effort::{Stage, Tally, Way};
use super::region::{Bound, Fact, Region, Zone};
use super::task::{Finding, Task};
use super::{Found, Goal};
use crate::engine::budget::{Budget, Progress};
use crate::engine::solver::Solver;
use crate::engine::trace::{Entry, Trace};
use crate::engine::verdict::Proof;
use crate::limits::STACK_BYTES;
use crate::number::Number;
use crate::words::counted;

/// One more than two cores, so that neither waits for the other.
const TASKS_AT_ONCE: usize = 3;
/// Until about so many points are spread over the front, a solve aims at the middle of its zone.
const COARSE_POINTS: usize = 32;
/// With many objectives there can be far more zones than points. Past this, the front counts as too large.
const MOST_ZONES: usize = 200_000;

/// The state of the search.
pub struct Search<'a> {
    goal: &'a Goal<'a>,
    solver: &'a Solver,
    archive: Archive,
    region: Region,
    tally: Tally,
    proof: Proof,
    is_too_large: bool,
    /// The area of the zones that are closed.
    settled: f64,
}

/// A task that has been started.
struct Running<'scope> {
    zone: usize,
    stage: Stage,
    name: &'static str,
    was_large: bool,
    thread: ScopedJoinHandle<'scope, (Finding, Duration)>,
}

impl<'a> Search<'a> {
    /// Nothing is known yet.
    pub fn new(goal: &'a Goal<'a>, solver: &'a Solver) -> Self {
        // The first point of all is the `lex` optimum, which one plain solve finds.
        let stage = if goal.size.limit == 1 { Stage::LAST } else { Stage::default() };
        let mut region = Region::new(goal.objectives.len(), stage);
        for axis in (0..goal.objectives.len()).filter(|_| goal.is_whole) {
            let mut below_zero = vec![Bound::Open; goal.objectives.len()];
            below_zero[axis] = Bound::Below(Number::ZERO);
            region.learn(Fact::Empty(below_zero));
        }
        Self {
            goal,
            solver,
            archive: Archive::default(),
            region,
            tally: Tally::default(),
            proof: Proof::Exact,
            is_too_large: false,
            settled: 0.0,
        }
    }

    /// Searches until all that is wanted is known, or the budget is spent. That is one branch of the solver's.
    pub fn run(mut self, budget: &Budget) -> Found {
        let worker =
            Solver { budget: budget.branch(), trace: Trace::default(), ..self.solver.clone() };
        std::thread::scope(|scope| {
            let _ending = CancelOnDrop(&worker.budget);
            let mut running = VecDeque::new();
            while self.region.zones.iter().any(|zone| self.is_wanted(zone)) {
                while running.len() < TASKS_AT_ONCE
                    && !budget.is_spent()
                    && let Some(zone) = self.largest_zone(&running)
                {
                    running.push_back(self.start(zone, scope, &worker));
                }
                let Some(oldest) = running.pop_front() else { break };
                self.finish(oldest, budget);
            }
        });
        let is_stopped = self.region.zones.iter().any(|zone| self.is_wanted(zone));
        let mut points = self.archive.into_points();
        points.retain(|point| point.is_proved || is_stopped);
        Found {
            points,
            proof: self.proof,
            is_stopped,
            is_part: !self.region.zones.is_empty(),
            is_too_large: self.is_too_large,
        }
    }

    /// How many points are to be listed.
    fn limit(&self) -> usize {
        let size = self.goal.size;
        if self.is_too_large { size.limit.min(COARSE_POINTS) } else { size.limit }
    }

    /// Whether a zone must be searched. Under a limit, the ends and a choice of proved points are enough.
    fn is_wanted(&self, zone: &Zone) -> bool {
        let limit = self.limit();
        self.archive.proved() <= limit
            || zone.end().is_some_and(|end| end < limit)
            || limit > zone.corner.len() && self.is_large(zone, limit.saturating_mul(2))
            || limit > 1 && self.archive.unproved.iter().any(|scores| zone.borders(scores))
    }

    /// Whether a zone would be cut, were so many points spread evenly.
    fn is_large(&self, zone: &Zone, points: usize) -> bool {
        match zone.corner.len() {
            2 => self.archive.size_of(zone) * points as f64 > 1.0,
            _ => self.archive.count() < points.saturating_mul(2),
        }
    }

    /// Of the zones that have failed least often: an end, or else the largest.
    fn largest_zone(&self, running: &VecDeque<Running>) -> Option<&Zone> {
        let is_free = |zone: &Zone| {
            !zone.stage.is_exhausted() && running.iter().all(|task| task.zone != zone.id)
        };
        let free = self.region.zones.iter().filter(|zone| is_free(zone) && self.is_wanted(zone));
        free.min_by_key(|zone| {
            // The bits of a float that is not negative are in its order.
            let size = std::cmp::Reverse(self.archive.size_of(zone).to_bits());
            (zone.stage.round, zone.end().is_none(), size)
        })
    }

    fn start<'scope>(
        &self,
        zone: &Zone,
        scope: &'scope Scope<'scope, '_>,
        worker: &'scope Solver,
    ) -> Running<'scope>
    where
        'a: 'scope,
    {
        let spread_over =
            if self.limit() == usize::MAX { COARSE_POINTS } else { self.limit().saturating_mul(2) };
        let was_large = zone.end().is_none() && self.is_large(zone, spread_over);
        let task = self.task_for(zone, was_large);
        let way = match task {
            Task::Sweep { .. } => Way::Sweep,
            Task::WeightedSum { .. } => Way::WeightedSum,
            Task::Constrained { .. } => Way::Constrained,
        };
        let name = task.name();
        let goal = self.goal;
        let own_zone = zone.clone();
        let work = move || {
            let start = Instant::now();
            (task.run(&own_zone, goal, worker), start.elapsed())
        };
        let thread = Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        Running {
            zone: zone.id,
            stage: Stage { way, ..zone.stage },
            name,
            was_large,
            thread: thread.expect("a thread can be started"),
        }
    }

    /// The first way that suits a zone, from its stage on.
    fn task_for(&self, zone: &Zone, is_large: bool) -> Task {
        let stage = zone.stage;
        if stage.way == Way::Sweep
            && self.goal.relaxation.is_ok()
            && self.tally.favours_sweeps()
            && let Some(steps) = stage.sweep_steps(self.solver.sweep_steps)
        {
            return Task::Sweep { steps };
        }
        let steps = stage.solve_steps();
        if stage.way != Way::Constrained && !stage.is_concave && is_large && zone.corner.len() == 2
        {
            return Task::WeightedSum { steps };
        }
        let axis = self.axis_for(zone);
        let mut inner =
            [2, 4].into_iter().filter(|_| is_large).map(|part| self.drawn_in(zone, axis, part));
        let corner =
            inner.find(|corner| !self.region.is_closed(corner)).unwrap_or(zone.corner.clone());
        Task::Constrained { axis, corner, steps }
    }

    /// The objective to minimize. Its wall keeps the other bounds, so that there is a solution.
    /// If that wall is proved, the solve starts from the others, which may not be.
    fn axis_for(&self, zone: &Zone) -> usize {
        let mut best = None;
        for (axis, wall) in zone.walls.iter().enumerate() {
            let Some(wall) = wall else { continue };
            let is_inside = (0..wall.len())
                .all(|other| other == axis || zone.corner[other].admits(&wall[other]));
            best = best.max(Some((is_inside, self.archive.has_proved(wall), axis)));
        }
        best.map_or(0, |(.., axis)| axis)
    }

    /// The corner, with the other bounds moved by a part of the way to the wall of one objective.
    fn drawn_in(&self, zone: &Zone, axis: usize, part: i64) -> Vec<Bound> {
        let mut corner = zone.corner.clone();
        let Some(wall) = &zone.walls[axis] else { return corner };
        for (bound, score) in corner.iter_mut().zip(wall.iter()) {
            if let Bound::Below(bound) = bound
                && *score < *bound
            {
                let moved = &*bound - &(&(&*bound - score) / &part.into());
                *bound = if self.goal.is_whole { moved.ceil() } else { moved };
            }
        }
        corner
    }

    /// Waits for a task, and takes in what it found.
    fn finish(&mut self, task: Running, budget: &Budget) {
        let (finding, time) =
            task.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        let known = self.archive.count();
        let is_success = finding.is_success;
        let way = task.stage.way;
        match way {
            Way::Sweep if is_success => self.tally.good_sweeps += 1,
            Way::Sweep => self.tally.failed_sweeps += 1,
            Way::WeightedSum | Way::Constrained => self.tally.solves += 1,
        }
        if let Some(zone) = self.region.zone(task.zone) {
            // Even without a proof, a point in a large zone helps to spread the front.
            let is_spreading = task.was_large
                && way == Way::Constrained
                && finding.points.iter().any(|point| zone.has(&point.scores));
            zone.stage = match is_success {
                true => task.stage.after_success(),
                false if is_spreading => task.stage,
                false => task.stage.after_failure(),
            };
        }
        self.take_in(finding, budget);
        // A sweep that had too many points to keep may have left its zone as it was.
        if way == Way::Sweep
            && let Some(zone) = self.region.zone(task.zone)
        {
            zone.stage = task.stage.after_failure();
        }

        self.solver.trace.record(|| Entry {
            depth: 1,
            subject: format!("zone {}", task.zone + 1),
            method: task.name,
            result: format!(
                "{} {}, and left {}",
                if is_success { "found" } else { "fell short with" },
                counted(self.archive.count().saturating_sub(known), "new point"),
                counted(self.region.zones.len(), "open zone")
            ),
            is_proof: is_success,
            time,
        });
        self.report();
    }

    fn take_in(&mut self, mut finding: Finding, budget: &Budget) {
        self.proof = self.proof.max(finding.proof);
        for (position, point) in finding.points.into_iter().enumerate() {
            if !point.is_proved && !self.region.zones.iter().any(|zone| zone.has(&point.scores)) {
                continue;
            }
            let has_too_many_zones = self.region.zones.len() > MOST_ZONES;
            self.is_too_large |= has_too_many_zones;
            if position > 0 && (has_too_many_zones || budget.is_spent()) {
                // The fact would close zones that still hold this point.
                finding.fact = None;
            } else {
                self.region.exclude(&point.scores);
            }
            self.archive.add(point, finding.proof);
        }
        if let Some(fact) = finding.fact {
            self.region.learn(fact);
        }
        for zone in self.region.close() {
            self.settled += self.area_of(&zone);
        }
        self.archive.confirm(&self.region.zones);
        self.is_too_large |= finding.is_too_large || self.archive.proved() > self.goal.size.most;
    }

    /// A front has one dimension fewer than it has objectives.
    fn area_of(&self, zone: &Zone) -> f64 {
        self.archive.size_of(zone).powi(zone.corner.len() as i32 - 1)
    }

    fn report(&self) {
        let open: f64 = self.region.zones.iter().map(|zone| self.area_of(zone)).sum();
        let settled = if open > 0.0 { self.settled / (self.settled + open) } else { 0.0 };
        self.solver.budget.report(Progress::Front { points: self.archive.count(), settled });
    }
}

/// Ends the tasks that are still running, also if one has panicked.
struct CancelOnDrop<'a>(&'a Budget);

impl Drop for CancelOnDrop<'_> {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
