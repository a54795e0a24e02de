//! The weights under which a sweep has least to do: the Lagrangian dual of "how far can one go from
//! this corner, in this direction, within the limits?"
//!
//! They come from linear programs, in floating point. Any weights give right results, and bad ones only cost time.

use dashu_ratio::RBig;

use super::relaxation::{LARGEST_SUM, Relaxation};
use crate::engine::backends::{Inequality, LinearProgram, Multipliers};
use crate::engine::budget::Meter;
use crate::engine::labelling::{Narrow, Vector};
use crate::engine::verdict::Stop;
use crate::lower::Linear;
use crate::number::Number;

/// How far a limit, or an objective that is not aimed at, moves along with the others. It keeps each program feasible.
const LEAST_MOVE: f64 = 1e-5;
/// The share of a span within which the cutting planes have met their bound.
const TOLERANCE: f64 = 1e-7;
const MOST_PLANES: usize = 200;
/// The steps to set up a linear program, and the rows for which an iteration takes one step more.
const STEPS_PER_PROGRAM: u64 = 5_000;
const ROWS_PER_STEP: u64 = 20;
const ENTRIES_PER_STEP: u64 = 50;

/// A corner, and the way down from it, for each objective.
pub struct Aim {
    pub corner: Vec<f64>,
    pub way: Vec<f64>,
}

/// An [`Aim`] for every dimension, in shares of its span.
struct Ray {
    spans: Vec<f64>,
    start: Vec<f64>,
    way: Vec<f64>,
}

/// Whole weights, and the multipliers of the inequalities on the same scale.
pub struct Dual {
    pub weights: Vector,
    pub of_inequalities: Vec<i64>,
}

/// For a narrow problem, by Kelley's cutting-plane method: elimination gives each next plane.
pub fn by_cutting_planes(
    relaxation: &Relaxation,
    narrow: &Narrow,
    aim: &Aim,
    meter: &mut Meter,
) -> Result<Vector, Stop> {
    let ray = Ray::new(relaxation, aim);
    let dimensions = ray.spans.len();
    // Each later column is the share of one solution in a blend, and the last row makes them add up.
    let mut program = LinearProgram { columns: 1, rows: ray.rows() };
    program.rows.push(Inequality { terms: Vec::new(), bound: -1.0 });
    let mut shares = vec![1.0 / ray.way.iter().sum::<f64>(); dimensions];
    let mut blend = f64::INFINITY;
    let mut best_bound = f64::NEG_INFINITY;
    let mut best_weights = Vector::new();
    while program.columns <= MOST_PLANES {
        let weights = ray.whole_weights(&shares).weights;
        let Some(amounts) = narrow.lightest(&weights, meter)? else { return Ok(weights) };
        let place = Vec::from_iter(
            amounts.iter().zip(&ray.spans).map(|(&amount, span)| amount as f64 / span),
        );
        let bound =
            (0..dimensions).map(|axis| shares[axis] * (place[axis] - ray.start[axis])).sum();
        if bound > best_bound {
            best_bound = bound;
            best_weights = weights;
        }
        if blend - best_bound < TOLERANCE {
            break;
        }
        for (row, factor) in program.rows.iter_mut().zip(place.into_iter().chain([-1.0])) {
            row.terms.push((program.columns, factor));
        }
        program.columns += 1;
        let multipliers = solve(&program, meter)?;
        blend = multipliers.optimum;
        shares = multipliers.of_rows[..dimensions].into();
    }
    Ok(best_weights)
}

/// For a wide problem, by its linear relaxation.
pub fn by_linear_relaxation(
    relaxation: &Relaxation,
    aim: &Aim,
    meter: &mut Meter,
) -> Result<Dual, Stop> {
    let ray = Ray::new(relaxation, aim);
    let mut rows = ray.rows();
    for ((row, sum), span) in rows.iter_mut().zip(&relaxation.dimensions).zip(&ray.spans) {
        let own = inequality(sum, *span);
        row.terms.extend(own.terms);
        row.bound += own.bound;
    }
    rows.extend(relaxation.inequalities().iter().map(|sum| inequality(sum, 1.0)));
    let program = LinearProgram { columns: relaxation.rest.sorts.len(), rows };
    let multipliers = solve(&program, meter)?;
    let (shares, of_inequalities) = multipliers.of_rows.split_at(ray.spans.len());
    let Scaled { weights, scale } = ray.whole_weights(shares);
    let of_inequalities =
        of_inequalities.iter().map(|multiplier| (multiplier * scale) as i64).collect();
    Ok(Dual { weights, of_inequalities })
}

/// "The sum, over a divisor, is at most zero." A variable's column has its number.
fn inequality(sum: &Linear, divisor: f64) -> Inequality {
    let terms = sum.terms.iter().map(|(var, factor)| (*var, factor.to_f64() / divisor));
    Inequality { terms: terms.collect(), bound: -sum.constant.to_f64() / divisor }
}

fn solve(program: &LinearProgram, meter: &mut Meter) -> Result<Multipliers, Stop> {
    let steps_per_iteration = 100 + program.rows.len() as u64 / ROWS_PER_STEP;
    // Long rows make an iteration slower than its steps say, and must not hold up the later methods.
    let entries: usize = program.rows.iter().map(|row| row.terms.len()).sum();
    let iterations = meter.most() / (steps_per_iteration + entries as u64 / ENTRIES_PER_STEP);
    let multipliers = program.solve(iterations, meter.budget());
    meter.budget().check()?;
    let multipliers = multipliers.ok_or(Stop::GaveUp)?;
    meter.spend(STEPS_PER_PROGRAM + multipliers.iterations * steps_per_iteration)?;
    Ok(multipliers)
}

/// Whole weights, and what the multipliers were scaled by.
struct Scaled {
    weights: Vector,
    scale: f64,
}

impl Ray {
    fn new(relaxation: &Relaxation, aim: &Aim) -> Self {
        let spans = Vec::from_iter(relaxation.spans.iter().map(|&span| span.max(1) as f64));
        let in_shares = |amounts: &[f64]| {
            Vec::from_iter(amounts.iter().zip(&spans).map(|(amount, span)| amount / span))
        };
        let mut corner = aim.corner.clone();
        corner.extend(relaxation.limits.iter().map(|&limit| limit as f64));
        let mut way = in_shares(&aim.way);
        way.resize(spans.len(), 0.0);
        let longest = way.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let way = way.iter().map(|length| (length / longest).max(LEAST_MOVE)).collect();
        Self { start: in_shares(&corner), way, spans }
    }

    /// For each dimension, "it is at most the start, moved back by column 0", without the dimension's own terms.
    fn rows(&self) -> Vec<Inequality> {
        let row = |(way, &bound): (&f64, &f64)| Inequality { terms: vec![(0, -way)], bound };
        self.way.iter().zip(&self.start).map(row).collect()
    }

    /// The largest whole weights in the ratios of the multipliers. Simple ratios are kept exactly, so that ties stay ties.
    fn whole_weights(&self, multipliers: &[f64]) -> Scaled {
        let weights =
            Vec::from_iter(multipliers.iter().zip(&self.spans).map(|(share, span)| share / span));
        let heaviest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let ratios = Vec::from_iter(weights.iter().map(|weight| simplest_near(weight / heaviest)));
        let total: f64 =
            ratios.iter().zip(&self.spans).map(|(ratio, span)| ratio.to_f64() * span).sum();
        let largest = Number::from((LARGEST_SUM as f64 / 2.0 / total.max(1.0)) as i64);
        let denominator =
            &Number::ONE / &ratios.iter().fold(Number::ONE, |unit, ratio| unit.gcd(ratio));
        let exact = &largest.div_floor(&denominator) * &denominator;
        let top = if exact.is_zero() { largest } else { exact };
        let whole = |ratio: &Number| (ratio * &top).floor().to_i64().unwrap_or(0);
        Scaled { weights: ratios.iter().map(whole).collect(), scale: top.to_f64() / heaviest }
    }
}

/// The simplest fraction that differs from a float only by its rounding errors.
fn simplest_near(float: f64) -> Number {
    match [1.0 - 1e-10, 1.0 + 1e-10].map(|error| RBig::try_from(float * error)) {
        [Ok(lower), Ok(upper)] if lower < upper => RBig::simplest_in(lower, upper).into(),
        _ => Number::ZERO,
    }
}
