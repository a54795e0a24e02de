//! Which zone is searched next, and how.

use std::cmp::Reverse;

use super::effort::{Stage, Way};
use super::point::Point;
use super::region::{Bound, Zone};
use super::state::State;
use super::task::Task;

/// A zone with a quick way left counts as so many times larger.
const QUICK_PREFERENCE: f64 = 8.0;

/// The rules for the choice, and how each way has fared, so that a model pays little for one that does not suit it.
pub struct Chooser {
    /// In the first round. With none, no way that labels is tried.
    sweep_steps: u64,
    good_sweeps: usize,
    failed_sweeps: usize,
    solves: usize,
    /// The solves in large zones that found a new point, and those that did not.
    good_cuts: usize,
    failed_cuts: usize,
}

/// A zone, and the way that it is searched.
#[derive(Clone)]
pub struct Job {
    pub zone: Zone,
    pub way: Way,
    pub is_large: bool,
}

/// The least goes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    round: u32,
    is_end: Reverse<bool>,
    is_urgent: Reverse<bool>,
    /// The bits of a float that is not negative are in its order.
    size: Reverse<u64>,
}

impl Job {
    /// The zone's stage, without the ways that were passed over.
    pub fn stage(&self) -> Stage {
        Stage { way: self.way, ..self.zone.stage }
    }

    fn is_urgent(&self) -> bool {
        self.is_large && self.way.is_quick()
    }
}

impl Chooser {
    /// For a search whose first sweeps get so many steps.
    pub fn new(state: &State, sweep_steps: u64) -> Self {
        let sweep_steps = if state.goal.relaxation.is_ok() { sweep_steps } else { 0 };
        Self {
            sweep_steps,
            good_sweeps: 0,
            failed_sweeps: 0,
            solves: 0,
            good_cuts: 0,
            failed_cuts: 0,
        }
    }

    /// Notes how a job ended.
    pub fn tally(&mut self, job: &Job, is_success: bool, has_new_point: bool) {
        match job.way {
            Way::Sweep if is_success => self.good_sweeps += 1,
            Way::Sweep => self.failed_sweeps += 1,
            Way::Crossover => {}
            Way::WeightedSum | Way::Constrained => self.solves += 1,
        }
        if job.way == Way::Constrained && job.is_large {
            self.good_cuts += usize::from(has_new_point);
            self.failed_cuts += usize::from(is_success && !has_new_point);
        }
    }

    /// Of the zones that have failed least often: an end, or else the largest. `None` if it is best to wait.
    pub fn next(&self, state: &State, running: &[&Job]) -> Option<Job> {
        let is_free = |zone: &&Zone| {
            !zone.stage.is_exhausted() && running.iter().all(|job| job.zone.id != zone.id)
        };
        let zone = state.wanted().filter(is_free).min_by_key(|zone| self.rank(state, zone))?;
        let job = Job {
            zone: zone.clone(),
            way: self.way_for(state, zone),
            is_large: state.is_large(zone),
        };
        // A solve can take long, and holds up all that starts after it. So the gaps are cut first.
        let must_wait = !job.way.is_quick() && running.iter().any(|job| job.is_urgent());
        (!must_wait).then_some(job)
    }

    fn rank(&self, state: &State, zone: &Zone) -> Rank {
        let is_quick = self.way_for(state, zone).is_quick();
        let size = state.archive.size_of(zone) * if is_quick { QUICK_PREFERENCE } else { 1.0 };
        Rank {
            round: zone.stage.round,
            is_end: Reverse(zone.end().is_some()),
            is_urgent: Reverse(is_quick && state.is_large(zone)),
            size: Reverse(size.to_bits()),
        }
    }

    /// The first way that suits a zone, from its stage on.
    fn way_for(&self, state: &State, zone: &Zone) -> Way {
        let stage = zone.stage;
        let are_sweeps_paying = self.failed_sweeps <= 3 + 2 * self.good_sweeps + self.solves / 16;
        let is_large_gap = || state.is_large(zone) && parents(state, zone).is_some();
        if stage.way == Way::Sweep && are_sweeps_paying && stage.sweep_steps(self.sweep_steps) > 0 {
            Way::Sweep
        } else if stage.way <= Way::Crossover && self.sweep_steps > 0 && is_large_gap() {
            Way::Crossover
        } else if stage.way <= Way::WeightedSum && !stage.is_concave && is_large_gap() {
            Way::WeightedSum
        } else {
            Way::Constrained
        }
    }

    /// All that a job needs to know of the state.
    pub fn task_for(&self, state: &State, job: &Job) -> Task {
        let zone = &job.zone;
        match job.way {
            Way::Sweep => Task::Sweep { steps: zone.stage.sweep_steps(self.sweep_steps) },
            Way::Crossover => {
                let parents = parents(state, zone).expect("the way was chosen for them");
                Task::Crossover { parents: parents.map(Point::clone), steps: self.sweep_steps }
            }
            Way::WeightedSum => Task::WeightedSum { steps: zone.stage.solve_steps() },
            Way::Constrained => {
                let axis = axis_for(state, zone);
                // A large zone is searched up to its middle or, if that half is empty, three quarters of the way.
                // On a sparse front that only takes more solves.
                let are_cuts_paying = self.failed_cuts <= 2 + self.good_cuts / 2;
                let parts: &[i64] = if job.is_large && are_cuts_paying { &[2, 4] } else { &[] };
                let mut inner = parts.iter().map(|&part| drawn_in(state, zone, axis, part));
                let corner = inner.find(|corner| !state.region.is_closed(corner));
                Task::Constrained {
                    axis,
                    corner: corner.unwrap_or(zone.corner.clone()),
                    start: zone.walls[axis]
                        .as_ref()
                        .and_then(|wall| state.archive.get(wall))
                        .cloned(),
                    steps: zone.stage.solve_steps(),
                }
            }
        }
    }
}

/// With two objectives, the points at the walls of a zone. Each is better than the other in one.
fn parents<'s>(state: &'s State, zone: &Zone) -> Option<[&'s Point; 2]> {
    let [Some(first), Some(second)] = &zone.walls[..] else { return None };
    Some([state.archive.get(first)?, state.archive.get(second)?])
}

/// The objective to minimize. Its wall keeps the other bounds, so that there is a solution. A proved
/// wall is best, since the solve then settles what lies beside the others.
fn axis_for(state: &State, zone: &Zone) -> usize {
    let merit = |&axis: &usize| {
        let wall = zone.walls[axis].as_ref()?;
        Some((zone.has_on_wall(wall, axis), state.archive.has_proved(wall)))
    };
    zone.end().or_else(|| (0..zone.corner.len()).max_by_key(merit)).unwrap_or(0)
}

/// The corner, with the other bounds moved by a part of the way to the wall of one objective.
fn drawn_in(state: &State, zone: &Zone, axis: usize, part: i64) -> Vec<Bound> {
    let mut corner = zone.corner.clone();
    let Some(wall) = &zone.walls[axis] else { return corner };
    for (bound, score) in corner.iter_mut().zip(wall.iter()) {
        if let Bound::Below(bound) = bound
            && *score < *bound
        {
            let moved = &*bound - &(&(&*bound - score) / &part.into());
            *bound = if state.goal.is_whole { moved.ceil() } else { moved };
        }
    }
    corner
}
