//! The whole front of a narrow problem, by labelling with no bound.

use std::time::Instant;

use super::point::Point;
use super::{Found, Goal};
use crate::engine::budget::Meter;
use crate::engine::solver::Solver;
use crate::engine::sweep::Sweep;
use crate::engine::trace::Entry;
use crate::engine::verdict::{Proof, Verdict};
use crate::limits;
use crate::words::counted;

/// `None` if the goal is wide, or has too many labels. It adds a line to the trace.
pub fn label(goal: &Goal, solver: &Solver) -> Option<Found> {
    let start = Instant::now();
    let found = try_to_label(goal, solver);
    solver.trace.record(|| Entry {
        depth: 0,
        subject: format!("the front of {}", counted(goal.problem.sorts.len() - 1, "variable")),
        method: "labelling",
        result: found.as_ref().map_or_else(Verdict::to_string, |_| "solved".into()),
        is_proof: found.is_ok(),
        time: start.elapsed(),
    });
    found.ok()
}

/// The error is a verdict that claims nothing.
fn try_to_label(goal: &Goal, solver: &Solver) -> Result<Found, Verdict> {
    let relaxation = goal.relaxation.as_ref().map_err(|why| Verdict::Declined(why))?;
    // Sweeps take over sooner the better they do: with few objectives or points, and most of all under a limit.
    let is_pair = goal.objectives.len() <= 2;
    let wants_few = goal.size.limit <= limits::SPREAD_POINTS;
    let steps = match relaxation.limits[..] {
        [_, ..] if cfg!(feature = "highs") && is_pair => solver.front_steps / 40,
        [_, ..] if cfg!(feature = "highs") => solver.front_steps * 2,
        [] if cfg!(feature = "highs") && (is_pair || wants_few) => solver.front_steps,
        _ => solver.front_steps * 20,
    };
    let mut meter = Meter::new(&solver.budget, steps);
    let sweep = Sweep::of_everything(relaxation, &mut meter).map_err(Verdict::Stopped)?;
    let mut sweep = sweep.ok_or(Verdict::Declined("it is too wide"))?;
    let crop = sweep.pass(None, &mut meter).map_err(Verdict::Stopped)?;

    let count = crop.harvest.scores.len();
    let is_too_large = count > goal.size.most;
    let points = Point::spread_from(&crop, goal.size.listed(is_too_large));
    Ok(Found {
        is_part: points.len() < count,
        points,
        proof: Proof::Exact,
        is_stopped: false,
        is_too_large,
    })
}
