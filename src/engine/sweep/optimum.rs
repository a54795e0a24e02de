//! One optimum under long limits, by a sweep that goes on until it meets a solution.

use super::{Aim, Halfspace, Relaxation, Sweep, Whole};
use crate::engine::agenda::Attempt;
use crate::engine::budget::Meter;
use crate::engine::elimination::{Packing, values_of};
use crate::engine::presolve::Part;
use crate::engine::verdict::{Solution, Stop, Verdict};

/// Each pass goes through the whole part, so a part gets its steps once more for so many variables.
const VARS_PER_SHARE: usize = 4_000;
/// The most variables of a part that may get a longer sweep.
const SMALL_PART: usize = 150;

/// Solves a Boolean part with a few long limits, if what is near the bound is narrow.
pub fn solve(attempt: &Attempt) -> Result<Verdict, Stop> {
    let Attempt { solver, part, .. } = attempt;
    if !Relaxation::has_limit(&part.problem, solver) {
        return Ok(Verdict::Declined("it has no long limit"));
    }
    let Some(level) = part.objectives.iter().position(|sum| !sum.terms.is_empty()) else {
        return Ok(Verdict::Declined("it has no objective"));
    };
    // The later objectives only break ties, so they are one dimension, and get no weight.
    let later = Packing::sum_of(&part.objectives[level + 1..]);
    let objectives = [&part.objectives[level], &later].map(|sum| Whole::new(sum).steps);
    let relaxation = match Relaxation::new(&part.problem, &objectives, solver) {
        Ok(relaxation) => relaxation,
        Err(why) => return Ok(Verdict::Declined(why)),
    };
    let mut shares = 1 + (part.problem.sorts.len() / VARS_PER_SHARE) as u64;
    if solver.most_steps.is_none() && part.size() <= SMALL_PART {
        // Where each task is in several limits, HiGHS's cuts are weak, and a longer sweep often beats it.
        shares = shares.max(relaxation.limits_per_variable() as u64);
    }
    let steps = attempt.steps().map_or(u64::MAX, |steps| steps.saturating_mul(shares));
    let mut meter = Meter::new(&solver.budget, steps);
    let verdict = deepen(attempt.part, &relaxation, &mut meter);
    solver.odometer.add(meter.spent);
    verdict
}

fn deepen(part: &Part, relaxation: &Relaxation, meter: &mut Meter) -> Result<Verdict, Stop> {
    let aim =
        Aim { corner: vec![0.0, 2.0 * relaxation.spans[1] as f64 + 1.0], way: vec![1.0, 0.0] };
    let mut sweep = Sweep::aimed(relaxation, &aim, meter)?;
    let Halfspace { weights, most } = sweep.halfspace();
    if weights[1] != 0 {
        return Err(Stop::GaveUp);
    }
    let above_bound = most
        .checked_div_euclid(weights[0])
        .map_or(0, |bound| (bound + 1).clamp(0, relaxation.spans[0]));
    loop {
        let crop = sweep.pass(None, meter)?;
        if !crop.harvest.scores.is_empty() {
            let mut values = values_of(&crop.states(0));
            part.problem.complete(&mut values);
            return Ok(Verdict::Optimal(Solution::exact(values)));
        }
        if sweep.has_everything() {
            return Ok(Verdict::Infeasible);
        }
        // The optimum is often the first whole number above the bound, and then needs no more slack than that.
        sweep.deepen(&[above_bound, 0]);
    }
}
