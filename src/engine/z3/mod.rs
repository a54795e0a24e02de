//! Z3, the reference engine: it can answer everything alone.
//!
//! Z3's own `Optimize` has given wrong answers, so every claim here rests on its plain solver. Two
//! searches take turns on each objective: one raises a lower bound with unsatisfiable cores, the
//! other asks for better solutions. Each is fast where the other is slow.

mod cores;
mod descent;
mod encode;
mod oracle;
mod polyhedron;

pub use oracle::Oracle;

use self::cores::Cores;
use self::descent::Descent;
use super::{Answer, Budget, Open, Progress, Query, Solution, Stopped, Why};
use crate::lower::Linear;
use crate::number::Number;

/// The steps of the first turn; each round doubles them.
const FIRST_TURN: u32 = 50_000;

pub fn version() -> String {
    let version = z3::full_version();
    format!("Z3 {}", version.trim_start_matches("Z3 "))
}

/// Solves a query, giving up after about `steps` steps for each objective if there is such a limit.
pub fn optimize(query: Query, budget: &Budget, steps: Option<u32>) -> Answer {
    budget.check()?;
    let mut oracle = Oracle::new(query, budget);
    if !oracle.check_within(&[], steps)? {
        return Ok(None);
    }
    let (mut values, mut held) = (oracle.values()?, Vec::new());
    for (level, objective) in
        query.objectives.iter().enumerate().filter(|(_, sum)| !sum.terms.is_empty())
    {
        let mut search =
            Search { oracle: &mut oracle, objective, held: &held, best: values, lower: None };
        let why = search.run(level, steps).unwrap_or(Some(Why::Stopped));
        values = search.best;
        if let Some(why) = why {
            let open = Open { level, why, bound: search.lower };
            return Ok(Some(Solution { values, exact: true, open: Some(open) }));
        }
        held.push(objective.over(&objective.value(&values)));
    }
    Ok(Some(Solution { values, exact: true, open: None }))
}

/// The state of the work on one objective.
struct Search<'a, 'p> {
    oracle: &'a mut Oracle<'p>,
    objective: &'a Linear,
    /// Each is at most zero while an earlier objective keeps its optimum.
    held: &'a [Linear],
    best: Vec<Number>,
    /// No solution is below this.
    lower: Option<Number>,
}

impl Search<'_, '_> {
    /// Finds the optimum and holds the solver to it, or says why there is none.
    fn run(&mut self, level: usize, limit: Option<u32>) -> Result<Option<Why>, Stopped> {
        let mut cores = self.oracle.is_boolean(self.objective).then(|| Cores::new(self));
        let mut descent = Descent::default();
        let mut steps = limit.unwrap_or(FIRST_TURN);
        loop {
            if let Some(cores) = &mut cores
                && self.turn(steps, |search| cores.step(search, steps))?.is_some()
            {
                return Ok(None);
            }
            if let Some(end) = self.turn(steps, |search| descent.step(search, steps))? {
                return Ok(end);
            }
            if limit.is_some() || steps == u32::MAX {
                return Err(Stopped);
            }
            let gap =
                self.lower.as_ref().map_or(f64::INFINITY, |lower| (&self.upper() - lower).to_f64());
            self.oracle.budget.report(Progress { level, gap });
            steps = steps.saturating_mul(2);
        }
    }

    /// Repeats a step until it ends the search, or the turn's steps are spent.
    fn turn<T>(
        &mut self,
        steps: u32,
        mut step: impl FnMut(&mut Self) -> Result<Option<T>, Stopped>,
    ) -> Result<Option<T>, Stopped> {
        let start = self.oracle.steps();
        while self.oracle.steps().wrapping_sub(start) < steps / 2 {
            match step(self) {
                Ok(None) => {}
                Err(Stopped) => break,
                end => return end,
            }
        }
        self.oracle.budget.check().map(|()| None)
    }

    fn upper(&self) -> Number {
        self.objective.value(&self.best)
    }

    /// Keeps the solver's solution if it is no worse than the best.
    fn take_solution(&mut self) -> Result<(), Stopped> {
        let values = self.oracle.values()?;
        if self.objective.value(&values) <= self.upper() {
            self.best = values;
        }
        Ok(())
    }

    fn raise(&mut self, lower: Number) {
        self.lower = self.lower.take().max(Some(lower));
    }
}
