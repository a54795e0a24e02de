//! A Boolean problem whose long limits are taken out, to be dimensions of a label like the objectives.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use super::tightening::tighten;
use crate::engine::elimination::is_too_long;
use crate::engine::labelling::{Narrow, Vector};
use crate::engine::presolve::{Split, simplify};
use crate::engine::query::Query;
use crate::engine::solver::Solver;
use crate::lower::{Gate, Linear, Lit, Milp, Problem, Row};
use crate::number::Number;

/// Further limits stay in the problem, since with so many dimensions few labels dominate others.
const MOST_LIMITS: usize = 8;
/// The table entries of a problem that is eliminated many times over.
const ENTRIES: usize = 1 << 21;
/// The steps to fix and presolve, for each inequality.
const STEPS_PER_INEQUALITY: u64 = 20;
/// No weighted sum is above this, so a few of them add up within an `i64`.
pub const LARGEST_SUM: i64 = 1 << 60;

/// A sum of Booleans, counted in whole steps from its least value.
pub struct Whole {
    pub steps: Linear,
    pub least: Number,
    pub unit: Number,
}

/// What is left of the problem, and the dimensions: the objectives, and then the limits' sums.
pub struct Relaxation {
    /// It has the problem's variables, and perhaps some more that they define.
    pub rest: Problem,
    pub dimensions: Vec<Linear>,
    /// Each dimension lies between 0 and this.
    pub spans: Vector,
    pub limits: Vec<i64>,
    /// Set if the rest is narrow.
    pub narrow: Option<Arc<Narrow>>,
    widest: usize,
    inequalities: OnceLock<Vec<Linear>>,
}

impl Whole {
    /// The sum is `least + unit * steps`.
    pub fn new(sum: &Linear) -> Self {
        let unit = sum.unit();
        let (least, _) = sum.costs();
        Self { steps: sum.over(&least).times(&(&Number::ONE / &unit)), least, unit }
    }
}

impl Relaxation {
    /// The objectives are in whole steps. The error says why the problem cannot be labelled.
    pub fn new(
        problem: &Problem,
        objectives: &[Linear],
        solver: &Solver,
    ) -> Result<Self, &'static str> {
        if !problem.is_boolean() {
            return Err("it has numbers to choose");
        }
        let mut rest = problem.clone();
        let mut rows = take_limits(&mut rest, solver.long_limit);
        if !rows.is_empty() {
            rest = tighten(&mut rows, rest);
        }
        let sums = rows.iter().map(|row| Linear::new(Number::ZERO, row.terms.iter().cloned()));
        let dimensions = Vec::from_iter(objectives.iter().cloned().chain(sums));
        let span = |sum: &Linear| sum.terms.iter().map(|(_, factor)| factor.abs()).sum::<Number>();
        if dimensions.iter().map(span).sum::<Number>() > LARGEST_SUM.into() {
            return Err("its numbers are too large");
        }
        let whole = |number: &Number| number.to_i64().expect("it is within the spans");
        // A limit that nothing can keep is as good as any other such.
        let limit = |row: &Row| whole(&row.bound.clone().clamp(Number::from(-1), row.total()));
        Ok(Self {
            narrow: Narrow::new(&rest, &dimensions, solver.widest, ENTRIES).map(Arc::new),
            spans: dimensions.iter().map(|sum| whole(&span(sum))).collect(),
            limits: rows.iter().map(limit).collect(),
            rest,
            dimensions,
            widest: solver.widest,
            inequalities: OnceLock::new(),
        })
    }

    /// Whether a problem has a limit that would be a dimension.
    pub fn has_limit(problem: &Problem, solver: &Solver) -> bool {
        problem.gates.iter().any(|gate| as_limit(gate, solver.long_limit).is_some())
    }

    /// How many of the dimensions are objectives.
    pub fn objectives(&self) -> usize {
        self.dimensions.len() - self.limits.len()
    }

    /// In how many limits a variable is on average, if it is in any.
    pub fn limits_per_variable(&self) -> usize {
        let mut vars =
            Vec::from_iter(self.dimensions[self.objectives()..].iter().flat_map(Linear::vars));
        let terms = vars.len();
        vars.sort_unstable();
        vars.dedup();
        terms / vars.len().max(1)
    }

    /// The rest as sums of whole numbers that are at most zero. They let a definition err to its own loss.
    pub fn inequalities(&self) -> &[Linear] {
        self.inequalities.get_or_init(|| {
            let milp = Milp::new(&self.rest, &self.dimensions, &Default::default());
            milp.expect("Booleans have bounds and steps").rows
        })
    }

    /// What is left of the inequalities, as one part, if some literals hold and some of them are equations.
    /// Its objectives are the dimensions. `None` if there is plainly no solution.
    pub fn left_under<'s>(
        &self,
        required: &[Lit],
        tight: impl Iterator<Item = &'s Linear>,
    ) -> Option<Split> {
        let at_most_zero =
            |sum: &Linear| Gate::AtMost { out: Lit::TRUE, row: Box::new(Row::new(sum, false)) };
        let mut gates = Vec::from_iter(self.inequalities().iter().map(at_most_zero));
        gates.extend(tight.map(|sum| at_most_zero(&sum.times(&Number::from(-1)))));
        let problem = Problem { sorts: self.rest.sorts.clone(), gates };
        let query = Query { problem: &problem, required, objectives: &self.dimensions };
        let mut left = Split::undivided(simplify(query, &[])?);
        for (sum, constant) in left.parts[0].objectives.iter_mut().zip(&left.constants) {
            sum.constant = constant.clone();
        }
        Some(left)
    }

    /// The steps that `left_under` takes.
    pub fn steps_to_fix(&self) -> u64 {
        STEPS_PER_INEQUALITY * self.inequalities().len() as u64
    }

    /// Like `narrow`, for what fixing has left of the rest.
    pub fn narrow_after_fixing(
        &self,
        left: &Problem,
        dimensions: &[Linear],
    ) -> Option<Arc<Narrow>> {
        Narrow::new(left, dimensions, self.widest, ENTRIES).map(Arc::new)
    }
}

fn as_limit(gate: &Gate, terms: usize) -> Option<&Row> {
    match gate {
        Gate::AtMost { out: Lit::TRUE, row } if is_too_long(row, terms) => Some(row),
        _ => None,
    }
}

/// Removes the longest limits.
fn take_limits(problem: &mut Problem, terms: usize) -> Vec<Row> {
    let row_at = |gate: usize| as_limit(&problem.gates[gate], terms);
    let mut gates = Vec::from_iter((0..problem.gates.len()).filter(|&gate| row_at(gate).is_some()));
    gates.sort_by_key(|&gate| Reverse(row_at(gate).map(|row| row.terms.len())));
    gates.truncate(MOST_LIMITS);
    gates.sort_unstable();
    let rows = gates.iter().filter_map(|&gate| row_at(gate).cloned()).collect();
    for &gate in gates.iter().rev() {
        problem.gates.remove(gate);
    }
    rows
}
