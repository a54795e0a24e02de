//! HiGHS searches a wide part in floating point. Its solutions are checked exactly; its "nothing is
//! better" is passed on as numeric; and its "infeasible" is left for another engine to prove.

mod call;
mod grids;
mod improve;
mod search;

use highs::HighsModelStatus;

use self::search::Search;
use super::parts::Part;
use super::{Answer, Budget, Open, Solution, Stopped, Why};
use crate::lower::{Linear, Milp};
use crate::number::Number;

/// The largest factor given to HiGHS: times its tightest tolerance, it is still well below 1.
const LARGEST_FACTOR: f64 = 1e8;
/// The largest factor that packing objectives together may make.
const LARGEST_PACKED: f64 = 1e7;
/// With a factor above this in a row, HiGHS has missed optima, so it must find each in two ways.
const DELICATE_FACTOR: f64 = 1e5;
/// The largest value of any sum, far inside the integers that a float holds.
const LARGEST_SUM: f64 = 1e13;

pub fn version() -> String {
    // SAFETY: these take no argument, and return constants.
    let parts = unsafe {
        [
            highs_sys::Highs_versionMajor(),
            highs_sys::Highs_versionMinor(),
            highs_sys::Highs_versionPatch(),
        ]
    };
    format!("HiGHS {}.{}.{}", parts[0], parts[1], parts[2])
}

/// The optimum of a part, starting from a known solution if there is one. `Ok(None)` proves nothing.
pub fn optimize(part: &Part, known: Option<&Solution>, budget: &Budget) -> Answer {
    let problem = &part.problem;
    let milp =
        grids::grids(part).and_then(|grids| Milp::new(problem, &part.objectives, &grids).ok());
    let Some((stages, mut milp)) =
        milp.and_then(|milp| Some((stages(&milp, &part.objectives)?, milp)))
    else {
        return Ok(None);
    };
    if !milp.rows.iter().chain(stages.iter().map(|stage| &stage.sum)).all(|sum| is_safe(&milp, sum))
    {
        return Ok(None);
    }
    let mut best = known.map(|known| known.values.clone());
    let lex =
        |values: &Vec<Number>| Vec::from_iter(part.objectives.iter().map(|sum| sum.value(values)));
    let is_delicate = milp.rows.iter().any(|row| largest(row) > DELICATE_FACTOR);
    for stage in &stages {
        let ways = if is_delicate && !stage.sum.terms.is_empty() { 2 } else { 1 };
        for presolves in [true, false].into_iter().take(ways) {
            let run = Search { part, milp: &milp, stage, presolves, round: None }
                .run_with_help(best.as_deref(), budget);
            best = run.values.into_iter().chain(best).min_by_key(lex);
            let Some(values) = &best else {
                return if budget.is_spent() { Err(Stopped) } else { Ok(None) };
            };
            // The sum is a whole number, so a bound within 1 of it is a proof.
            if run.status == HighsModelStatus::Optimal
                && (stage.sum.value(values).to_f64() - run.bound).abs() < 0.999
            {
                continue;
            }
            let is_out_of_time =
                run.status == HighsModelStatus::ReachedTimeLimit || budget.is_spent();
            let open = (!part.objectives.is_empty()).then(|| Open {
                level: stage.level,
                why: Why::Stopped,
                bound: stage.bound(run.bound),
            });
            return Ok(is_out_of_time.then(|| Solution {
                values: values.clone(),
                exact: false,
                open,
            }));
        }
        milp.rows.extend(best.iter().map(|values| stage.sum.over(&stage.sum.value(values))));
    }
    let exact = stages.iter().all(|stage| stage.sum.terms.is_empty());
    Ok(best.map(|values| Solution { values, exact, open: None }))
}

/// Consecutive objectives as one whole number, in which each outweighs all that follow.
struct Stage {
    /// The position of the first.
    level: usize,
    sum: Linear,
    /// The first objective is `least + step * floor(sum / place)`.
    least: Number,
    step: Number,
    place: Number,
}

impl Stage {
    /// A bound on the first objective from one on the sum, with room for rounding.
    fn bound(&self, on_sum: f64) -> Option<Number> {
        let on_sum = Number::from(((on_sum - 1e-6 - 1e-9 * on_sum.abs()).ceil() as i64).max(0));
        Some(&self.least + &(&self.step * &on_sum.div_floor(&self.place)))
    }
}

fn stages(milp: &Milp, objectives: &[Linear]) -> Option<Vec<Stage>> {
    let mut stages: Vec<Stage> = Vec::new();
    for (level, objective) in objectives.iter().enumerate() {
        let (least, step) = (milp.least(objective)?, milp.step(objective)?);
        if step.is_zero() {
            continue;
        }
        let sum = objective.over(&least).times(&(&Number::ONE / &step));
        let base = &milp.most(&sum)?.ceil() + &Number::ONE;
        match stages.last_mut().map(|last| (sum.plus(&base, &last.sum), last)) {
            Some((packed, last))
                if largest(&packed) <= LARGEST_PACKED && is_safe(milp, &packed) =>
            {
                (last.sum, last.place) = (packed, &last.place * &base);
            }
            _ => stages.push(Stage { level, sum, least, step, place: Number::ONE }),
        }
    }
    if stages.is_empty() {
        let least = objectives.first().map_or(Some(Number::ZERO), |first| milp.least(first))?;
        stages.push(Stage {
            level: 0,
            sum: Linear::default(),
            least,
            step: Number::ZERO,
            place: Number::ONE,
        });
    }
    Some(stages)
}

fn largest(sum: &Linear) -> f64 {
    sum.terms.iter().map(|term| term.1.to_f64().abs()).fold(1.0, f64::max)
}

fn is_safe(milp: &Milp, sum: &Linear) -> bool {
    let is_small =
        |value: Option<Number>| value.is_some_and(|value| value.to_f64().abs() <= LARGEST_SUM);
    let on_grid = |&(var, ref factor): &(usize, Number)| {
        let column = &milp.columns[var];
        let ends = [&column.lower, &column.upper]
            .map(|end| end.as_ref().map_or(f64::INFINITY, |end| end.to_f64().abs()));
        factor.to_f64().abs() >= 1e-4 && ends[0].max(ends[1]) <= LARGEST_FACTOR
    };
    largest(sum) <= LARGEST_FACTOR
        && sum.terms.iter().all(on_grid)
        && is_small(milp.most(sum))
        && is_small(milp.least(sum))
}
