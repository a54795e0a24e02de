//! The work on one zone, which needs nothing of the others and so can have a core of its own.

use super::point::{Point, Witness};
use super::region::{Bound, Fact, Zone};
use super::{Goal, Size, crossover};
use crate::engine::budget::Meter;
use crate::engine::labelling::Loss;
use crate::engine::query::Query;
use crate::engine::solver::Solver;
use crate::engine::sweep::{Aim, Crop, Halfspace, Relaxation, Sweep};
use crate::engine::verdict::{Proof, Stop, Verdict};
use crate::engine::wishes::Wishes;
use crate::limits;
use crate::lower::{Circuit, Linear};
use crate::number::Number;

/// A sweep goes past its own zone, to settle those around it, for so many steps more than it took to set up.
const WORTHWHILE_STEPS: u64 = 60_000;

/// What to do.
pub enum Task {
    Sweep {
        steps: u64,
    },
    /// For two objectives: recombine the solutions at the zone's walls.
    Crossover {
        parents: [Point; 2],
        steps: u64,
    },
    /// For two objectives: minimize the sum that weighs the zone's two points alike (Aneja and Nair).
    WeightedSum {
        steps: Option<u64>,
    },
    /// The ε-constraint method: minimize one objective, and then the others, with those kept below the corner.
    Constrained {
        axis: usize,
        corner: Vec<Bound>,
        start: Option<Point>,
        steps: Option<u64>,
    },
}

/// What came of a task.
pub struct Finding {
    pub points: Vec<Point>,
    pub fact: Option<Fact>,
    /// A halfspace with more points than were kept, in which no solution is dominated.
    pub plane: Option<Halfspace>,
    /// What the fact and the points' proofs rest on.
    pub proof: Proof,
    /// Whether it closed the zone or cut it well, or proved something else of use.
    pub is_success: bool,
    /// Whether it saw more points than can be held.
    pub is_too_large: bool,
}

impl Finding {
    fn nothing() -> Self {
        Self {
            points: Vec::new(),
            fact: None,
            plane: None,
            proof: Proof::Exact,
            is_success: false,
            is_too_large: false,
        }
    }
}

impl Task {
    /// Does the work, within the solver's budget.
    pub fn run(&self, zone: &Zone, goal: &Goal, solver: &Solver) -> Finding {
        let capped =
            |steps: &Option<u64>| steps.map_or_else(|| solver.clone(), |most| solver.capped(most));
        match self {
            Self::Sweep { steps } => {
                let Ok(relaxation) = &goal.relaxation else { return Finding::nothing() };
                let meter = &mut Meter::new(&solver.budget, *steps);
                sweep(relaxation, zone, goal.size, meter).unwrap_or_else(|_| Finding::nothing())
            }
            Self::Crossover { parents, steps } => {
                let Ok(relaxation) = &goal.relaxation else { return Finding::nothing() };
                let meter = &mut Meter::new(&solver.budget, *steps);
                let points =
                    crossover::between(parents, zone, goal, relaxation, meter).unwrap_or_default();
                Finding {
                    is_success: points.iter().any(|point| zone.is_cut_by(&point.scores)),
                    points,
                    ..Finding::nothing()
                }
            }
            Self::WeightedSum { steps } => weighted_sum(zone, goal, &capped(steps)),
            Self::Constrained { axis, corner, start, steps } => {
                constrained(*axis, corner, start.as_ref(), goal, &capped(steps))
            }
        }
    }
}

/// Deepens a sweep until it has closed or cut the zone, and for as long after that as it is cheap.
fn sweep(
    relaxation: &Relaxation,
    zone: &Zone,
    size: Size,
    meter: &mut Meter,
) -> Result<Finding, Stop> {
    let spans = &relaxation.spans[..relaxation.objectives()];
    let corner =
        Vec::from_iter(zone.corner.iter().zip(spans).map(|(bound, &span)| bound.worst(span)));
    let mut sweep = Sweep::aimed(relaxation, &aim(zone, spans), meter)?;
    let aiming_steps = meter.spent;
    // Where all weigh the same, those that are left after thinning are still proved.
    let mut crop = sweep.pass(sweep.is_flat().then_some(2 * size.most + 2), meter)?;
    let worthwhile =
        (2 * aiming_steps + 12 * sweep.first_steps + WORTHWHILE_STEPS).min(meter.most() / 4);
    let mut is_success;
    loop {
        is_success = sweep.short_of(&corner) <= 0 || cuts(&crop, zone);
        let is_enough = is_success && meter.spent >= worthwhile;
        if is_enough
            || sweep.has_everything()
            || crop.harvest.loss != Loss::None
            || crop.harvest.scores.len() > size.most
        {
            break;
        }
        if is_success {
            meter.limit_to(4 * worthwhile);
        }
        sweep.deepen(&corner);
        let Ok(deeper) = sweep.pass(None, meter) else { break };
        crop = deeper;
    }

    let is_too_large = crop.harvest.scores.len() > size.most || crop.harvest.loss == Loss::Points;
    let is_whole = !is_too_large && crop.harvest.loss == Loss::None;
    Ok(Finding {
        points: Point::spread_from(
            &crop,
            if is_too_large { size.most.min(limits::SPREAD_POINTS) } else { usize::MAX },
        ),
        plane: (crop.harvest.loss != Loss::None).then(|| crop.halfspace.clone()),
        fact: is_whole.then(|| Fact::Swept { halfspace: crop.halfspace, spans: spans.into() }),
        proof: Proof::Exact,
        is_success,
        is_too_large,
    })
}

/// Along the zone's diagonal. An objective without a bound is of no concern.
fn aim(zone: &Zone, spans: &[i64]) -> Aim {
    let mut aim = Aim { corner: Vec::new(), way: Vec::new() };
    for (axis, (bound, &span)) in zone.corner.iter().zip(spans).enumerate() {
        let is_aimed_at = *bound != Bound::Open || zone.end() == Some(axis);
        aim.corner.push(if is_aimed_at {
            bound.worst(span) as f64
        } else {
            2.0 * span as f64 + 1.0
        });
        aim.way.push(if is_aimed_at { zone.side(axis).to_f64().max(1.0) } else { 0.0 });
    }
    aim
}

fn cuts(crop: &Crop, zone: &Zone) -> bool {
    crop.harvest
        .scores
        .iter()
        .any(|scores| zone.is_cut_by(&Vec::from_iter(scores.iter().map(|&score| score.into()))))
}

fn weighted_sum(zone: &Zone, goal: &Goal, solver: &Solver) -> Finding {
    let sum = goal.objectives[0].times(&zone.side(1)).plus(&zone.side(0), &goal.objectives[1]);
    let verdict = solver.solve(Query { problem: goal.problem, required: &[], objectives: &[sum] });
    let mut finding = found_by(&verdict, goal);
    finding.is_success =
        finding.points.iter().any(|point| point.is_proved && zone.has(&point.scores));
    finding
}

fn constrained(
    axis: usize,
    corner: &[Bound],
    start: Option<&Point>,
    goal: &Goal,
    solver: &Solver,
) -> Finding {
    let mut circuit = Circuit::from(goal.problem.clone());
    let mut required = Vec::new();
    let mut in_order: Vec<Linear> = vec![goal.objectives[axis].clone()];
    for other in (0..corner.len()).filter(|&other| other != axis) {
        in_order.push(goal.objectives[other].clone());
        if let Bound::Below(bound) = &corner[other] {
            required.push(circuit.at_most_zero(&goal.objectives[other].over(bound), true));
        }
    }
    let query = Query { problem: &circuit.problem, required: &required, objectives: &in_order };
    let start = start.map(|point| point.witness.solution(&circuit.problem));
    let verdict = solver.search(query, Wishes { start: start.as_deref(), ..Wishes::default() });

    let mut finding = found_by(&verdict, goal);
    let least: Option<Bound> = match &verdict {
        Verdict::Infeasible => Some(Bound::Open),
        Verdict::Optimal(_) => Some(Bound::Below(finding.points[0].scores[axis].clone())),
        _ => None,
    };
    if let Some(least) = least {
        let mut empty = corner.to_vec();
        empty[axis] = least;
        finding.fact = Some(Fact::Empty(empty));
        finding.is_success = true;
    }
    finding
}

/// The point of a verdict. An optimum must be one that nothing dominates.
fn found_by(verdict: &Verdict, goal: &Goal) -> Finding {
    let Some(solution) = verdict.solution() else { return Finding::nothing() };
    let values: &[Number] = &solution.values[..goal.problem.sorts.len()];
    let is_proved = matches!(verdict, Verdict::Optimal(_));
    let scores = goal.scores(values);
    Finding {
        points: vec![Point { scores, is_proved, witness: Witness::of(values) }],
        proof: if is_proved { solution.proof } else { Proof::Exact },
        ..Finding::nothing()
    }
}
