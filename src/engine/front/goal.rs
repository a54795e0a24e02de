//! The problem whose front is sought, in the form that the methods want.

use super::Size;
use super::point::Scores;
use crate::engine::presolve::Part;
use crate::engine::solver::{Engine, Solver};
use crate::engine::sweep::{Relaxation, Whole};
use crate::lower::{Linear, Problem};
use crate::model::Sort;
use crate::number::Number;

/// A part, with its objectives rescaled. That changes no point's place on the front.
pub struct Goal<'a> {
    pub problem: &'a Problem,
    pub objectives: Vec<Linear>,
    /// Whether they count in whole steps from zero. Only a number such as a `max` prevents that.
    pub is_whole: bool,
    /// The error says why the part cannot be labelled.
    pub relaxation: Result<Relaxation, &'static str>,
    pub size: Size,
    scales: Vec<Whole>,
}

impl<'a> Goal<'a> {
    /// For so many points of a part's front.
    pub fn new(part: &'a Part, size: Size, solver: &Solver) -> Self {
        let problem = &part.problem;
        let is_whole = part
            .objectives
            .iter()
            .flat_map(Linear::vars)
            .all(|var| problem.sorts[var] == Sort::Bool);
        let unscaled =
            |sum: &Linear| Whole { steps: sum.clone(), least: Number::ZERO, unit: Number::ONE };
        let scale = if is_whole { Whole::new } else { unscaled };
        let scales = Vec::from_iter(part.objectives.iter().map(scale));
        let objectives = Vec::from_iter(scales.iter().map(|whole| whole.steps.clone()));
        let relaxation = match solver.engine {
            Engine::Auto => Relaxation::new(problem, &objectives, solver),
            Engine::Z3 => Err("Z3 is to prove everything"),
        };
        Self { problem, objectives, is_whole, relaxation, size, scales }
    }

    /// A solution's scores on the rescaled objectives.
    pub fn scores(&self, values: &[Number]) -> Scores {
        self.objectives.iter().map(|sum| sum.value(values)).collect()
    }

    /// The scores on the part's own objectives, each plus a constant.
    pub fn unscaled(&self, scores: &[Number], constants: &[Number]) -> Scores {
        let own = scores
            .iter()
            .zip(&self.scales)
            .map(|(steps, scale)| &(steps * &scale.unit) + &scale.least);
        own.zip(constants).map(|(own, constant)| &own + constant).collect()
    }
}
