//! Optimal recombination: good points between two known ones, quickly, and without a proof.
//!
//! What the two solutions agree on is kept. While the rest is wide, its busiest variables are kept as
//! one of the two has them. Labelling then gives the front of what is left.

use std::cmp::Reverse;
use std::sync::Arc;

use super::Goal;
use super::point::{Point, Witness, spread_part};
use super::region::Zone;
use crate::engine::budget::Meter;
use crate::engine::elimination::{Order, values_of};
use crate::engine::labelling::{Narrow, Wanted};
use crate::engine::presolve::Part;
use crate::engine::sweep::Relaxation;
use crate::engine::verdict::Stop;
use crate::lower::{Lit, Var};
use crate::number::Number;

/// Nothing bounds the labels here, so both the tables and the sets must be small.
const WIDEST: usize = 3;
const BEAM: usize = 300;
/// Each round keeps one in so many of the variables that cannot be eliminated.
const KEPT_PER_ROUND: usize = 12;
/// Enough to cut a zone into small ones.
const MOST_POINTS: usize = 8;

/// Some points in a zone, from the solutions at two of its walls.
pub fn between(
    parents: &[Point; 2],
    zone: &Zone,
    goal: &Goal,
    relaxation: &Relaxation,
    meter: &mut Meter,
) -> Result<Vec<Point>, Stop> {
    let [first, second] = parents.each_ref().map(|parent| {
        let mut values = parent.witness.solution(goal.problem);
        relaxation.rest.complete(&mut values);
        values
    });
    let shared = (1..first.len()).filter(|&var| first[var] == second[var]);
    let shared = Vec::from_iter(shared.map(|var| as_in(&first, var)));
    let mut points = Vec::new();
    for guide in [&first, &second] {
        let children = recombine(shared.clone(), guide, goal, relaxation, meter)?;
        points.extend(children.into_iter().filter(|child| zone.has(&child.scores)));
    }
    points.sort_by(|a, b| a.scores.cmp(&b.scores));
    points.dedup_by(|next, kept| next.scores[1] >= kept.scores[1]);
    Ok(spread_part(&points, MOST_POINTS))
}

/// The front of what is left once enough is kept as the guide has it.
fn recombine(
    mut kept: Vec<Lit>,
    guide: &[Number],
    goal: &Goal,
    relaxation: &Relaxation,
    meter: &mut Meter,
) -> Result<Vec<Point>, Stop> {
    loop {
        meter.spend(relaxation.steps_to_fix())?;
        let left = relaxation.left_under(&kept, [].into_iter()).ok_or(Stop::GaveUp)?;
        let part = &left.parts[0];
        let Some(narrow) = Narrow::new(&part.problem, &part.objectives, WIDEST, usize::MAX / 2)
        else {
            kept.extend(busiest(part).into_iter().map(|var| as_in(guide, part.vars[var])));
            continue;
        };
        let weights = vec![0; relaxation.dimensions.len()];
        let weighed = Arc::new(narrow).weigh(&weights, meter)?.ok_or(Stop::GaveUp)?;
        let harvest = weighed
            .harvest(Wanted { limits: &relaxation.limits, ceiling: 0, beam: Some(BEAM) }, meter)?;
        let point = |position: usize| {
            let mut values = values_of(&left.lift_states(&harvest.states(position)));
            goal.problem.complete(&mut values);
            Point { scores: goal.scores(&values), is_proved: false, witness: Witness::of(&values) }
        };
        return Ok((0..harvest.scores.len()).map(point).collect());
    }
}

/// Of the variables that cannot be eliminated, those in the most gates: at least one.
fn busiest(part: &Part) -> Vec<Var> {
    let order = Order::new(&part.problem, WIDEST, usize::MAX);
    let occurrences = part.problem.occurrences();
    let mut vars = Vec::from_iter(1..part.problem.sorts.len());
    vars.sort_by_key(|&var| Reverse((order.stays(var), occurrences[var].len())));
    vars.truncate(1 + (part.size() - order.steps.len()) / KEPT_PER_ROUND);
    vars
}

/// The literal of a variable that holds in a solution.
fn as_in(solution: &[Number], var: Var) -> Lit {
    Lit::of(var).is(!solution[var].is_zero())
}
