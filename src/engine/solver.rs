//! A list of methods, with the effort that each may take.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::agenda::{Agenda, Attempt};
use super::budget::{Budget, Progress};
use super::presolve::Part;
use super::query::Query;
use super::trace::Trace;
use super::verdict::{Stop, Verdict, Why};
use super::wishes::{Brief, Tolerance, Wishes};

/// Which engines may answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[non_exhaustive]
pub enum Engine {
    /// The fastest engine for each independent part of the model.
    #[default]
    Auto,
    /// Z3 alone, so that every proof is exact.
    Z3,
}

/// The methods, with the time that they may take.
#[derive(Clone)]
pub struct Solver {
    pub engine: Engine,
    pub methods: Arc<[Method]>,
    pub budget: Budget,
    pub trace: Trace,
    pub odometer: Odometer,
    /// The most neighbours that a variable may have when it is eliminated.
    pub widest: usize,
    /// The terms from which a limit is long, and is first tried with a multiplier in its place.
    pub long_limit: usize,
    /// If set, the steps of a method that otherwise has all the time.
    pub most_steps: Option<u64>,
    /// The steps that a front gets from labelling, before it is searched box by box.
    pub front_steps: u64,
    /// The steps of a first try to sweep a box of a front. With none, each point takes a solve.
    pub sweep_steps: u64,
}

/// One way to solve a part.
#[derive(Clone, Copy)]
pub struct Method {
    /// What the trace calls it.
    pub name: &'static str,
    pub effort: Effort,
    /// An error stands for [`Verdict::Stopped`], so that a method can use `?`.
    pub run: fn(&Attempt) -> Result<Verdict, Stop>,
}

/// How much work a method may do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// It knows its cost beforehand, and declines if that is high.
    Predictable,
    /// After about so many steps, the next method takes over from what it found.
    Steps(u64),
    /// Unless it declines, it has all the time that is left.
    Unlimited,
}

/// The steps that searches have taken. Clones share it.
#[derive(Clone, Default)]
pub struct Odometer(Arc<AtomicU64>);

impl Odometer {
    /// Counts the steps of a search that has ended.
    pub fn add(&self, steps: u64) {
        self.0.fetch_add(steps, Ordering::Relaxed);
    }

    /// The steps so far.
    pub fn steps(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

impl Method {
    /// A line of the strategy.
    pub const fn new(
        name: &'static str,
        effort: Effort,
        run: fn(&Attempt) -> Result<Verdict, Stop>,
    ) -> Self {
        Self { name, effort, run }
    }
}

impl Solver {
    /// Solves a query. With the usual methods it never declines, since Z3 takes anything.
    ///
    /// # Panics
    /// If a method's solution fails the exact check: that is a fault, and the message names the method.
    pub fn solve(&self, query: Query) -> Verdict {
        self.search(query, Wishes::default())
    }

    /// Like [`Self::solve`], with a start, a gap or a listener.
    pub fn search(&self, query: Query, wishes: Wishes) -> Verdict {
        if query.is_decision() {
            return self.search_with(query, Brief::default());
        }
        let so_far = Mutex::new(Verdict::Stopped(Stop::OutOfTime));
        let listener = |news: Verdict| {
            let Ok(mut so_far) = so_far.lock() else { return };
            *so_far = news.with(&so_far, query);
            if let Some((level, gap)) = so_far.distance_to_bound(query) {
                self.budget.report(Progress::Gap { level, gap: gap.to_f64() });
            }
            wishes.listener.inspect(|listener| listener(&so_far));
        };
        let tolerance = wishes.gap.map(|gap| Tolerance::new(gap, query.objectives.len()));
        let brief = Brief {
            start: wishes.start,
            tolerance: tolerance.as_ref(),
            listener: self.most_steps.is_none().then_some(&listener),
            findings: None,
        };
        let verdict = self.search_with(query, brief).concluded(query, brief.tolerance);
        let has_stopped_early = verdict.open().is_some_and(|open| open.why == Why::WithinGap);
        if has_stopped_early && !verdict.is_within(query, brief.tolerance) {
            // Each part was near enough while the others were still far from their best.
            let start = verdict.solution().map(|near| &near.values[..]);
            let closer = wishes.gap.map(|gap| gap / &2.into());
            let again = self.search(query, Wishes { start, gap: closer.as_ref(), ..wishes });
            return again.with(&verdict.cut_short(), query).concluded(query, brief.tolerance);
        }
        verdict
    }

    fn search_with(&self, query: Query, brief: Brief) -> Verdict {
        let agenda = Agenda::of(self);
        match self.engine {
            Engine::Auto => agenda.solve(query, brief),
            Engine::Z3 => agenda.solve_part(&Part::whole(query), 0, brief),
        }
    }

    /// The same solver with less time.
    pub fn within(&self, limit: Option<Duration>) -> Self {
        Self { budget: self.budget.within(limit), ..self.clone() }
    }

    /// The same solver, with half of the time that is left if another question waits.
    pub fn halved_if(&self, another_waits: bool) -> Self {
        let budget = if another_waits { self.budget.half() } else { self.budget.clone() };
        Self { budget, ..self.clone() }
    }

    /// The same solver, with no method that takes more than so many steps. So it may end without a proof.
    pub fn capped(&self, most: u64) -> Self {
        let is_short =
            |method: &Method| !matches!(method.effort, Effort::Steps(steps) if steps > most);
        let methods = self.methods.iter().copied().filter(is_short).collect();
        Self { methods, most_steps: Some(most), ..self.clone() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{cycle_cover, number};
    use crate::engine::{Open, Solution};

    fn solve_with(methods: &[Method]) -> Verdict {
        let solver =
            Solver { methods: methods.into(), ..Solver::new(Engine::Auto, Budget::default()) };
        solver.solve(cycle_cover(&[1, 2, 3]).query())
    }

    /// The cover of the triangle without one corner, and a bound.
    fn cover_without(corner: usize, bound: i64) -> Result<Verdict, Stop> {
        let values = (0..=3).map(|var| (var != corner).into()).collect();
        Ok(Verdict::Feasible(Solution::exact(values), Open::stopped(0, Some(number(bound)))))
    }

    #[test]
    #[should_panic(expected = "guessing gave a solution that fails the exact check")]
    fn a_wrong_solution_is_the_fault_of_its_method() {
        let run =
            |attempt: &Attempt| Ok(Verdict::Optimal(Solution::exact(attempt.part.problem.zeros())));
        solve_with(&[Method::new("guessing", Effort::Unlimited, run)]);
    }

    #[test]
    fn the_best_solution_and_the_best_bound_outlive_their_methods() {
        let verdict = solve_with(&[
            Method::new("good solution", Effort::Steps(1), |_| cover_without(2, 1)),
            Method::new("good bound", Effort::Steps(1), |_| cover_without(1, 2)),
            Method::new("unwilling", Effort::Unlimited, |_| Ok(Verdict::Declined("it is odd"))),
            Method::new("late", Effort::Unlimited, |_| Err(Stop::OutOfTime)),
            Method::new("never asked", Effort::Unlimited, |_| Ok(Verdict::Infeasible)),
        ]);
        assert_eq!(verdict.solution().unwrap().values, [1, 1, 0, 1].map(number));
        assert_eq!(verdict.open(), Some(&Open::stopped(0, Some(number(2)))));
    }
}
