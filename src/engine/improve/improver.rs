//! The best solution of a part, and the turns that improve it. They rest on steps and a fixed seed, so
//! every run finds the same solutions in the same order.

use std::cmp::Ordering;

use fastrand::Rng;

use super::annealing::{Annealing, Schedule, Temper};
use super::findings::Writer;
use super::landscape::Landscape;
use super::neighbourhoods::{Kind, Neighbourhoods};
use super::turns::{Record, Turns, Way};
use super::walk::Walk;
use crate::engine::agenda::Attempt;
use crate::engine::backends::{relax, sat::SatOracle};
use crate::engine::budget::Budget;
use crate::engine::oracle::Oracle;
use crate::engine::presolve::Part;
use crate::engine::query::Query;
use crate::engine::solver::Solver;
use crate::engine::verdict::{Open, Proof, Solution, Stop, Values, Verdict, check_exactly};
use crate::engine::wishes::{Reporter, Wishes};
use crate::number::Number;

/// The sweeps of the first runs of annealing, before any neighbourhood. Later runs grow slowly.
const FIRST_SWEEPS: [u64; 4] = [8, 24, 72, 216];
/// The sweeps of a run of strategic oscillation.
const SWING_SWEEPS: u64 = 300;
/// The gap from which strategic oscillation takes turns.
const WIDE_GAP: f64 = 0.04;
/// The steps for the SAT solver to find a place that keeps the clauses.
const START_STEPS: u64 = 2_000_000;
/// The steps between two looks at a run's best place.
const STEPS_PER_LOOK: u64 = 1_000_000;
/// The steps to presolve and check, for each variable of the part.
const STEPS_PER_VAR: u64 = 60;
/// Annealing has so many steps to itself, as it finds more than the exact methods do at first.
const STEPS_BEFORE_EXACT: u64 = 15_000_000;
/// The least steps of an exact round, and of a try at the linear relaxation.
const ROUND_STEPS: u64 = 2_000_000;
/// The fewest decisions that are annealed, and the steps for each at first.
const SMALLEST_ANNEALED: f64 = 30.0;
const STEPS_PER_ANNEALED: u64 = 2_000;

/// One thread's search of one part.
pub struct Improver<'a> {
    part: &'a Part,
    budget: &'a Budget,
    start: Option<&'a [Number]>,
    best: Option<Values>,
    /// The bound of the linear relaxation, once that is solved.
    open: Option<Open>,
    /// What the last run of annealing found the limits to be worth.
    prices: Option<Vec<f64>>,
    /// Those of strategic oscillation, which say little of what the limits are worth.
    swinging_prices: Option<Vec<f64>>,
    pub steps: u64,
    writer: Writer,
    reporter: Reporter<'a>,
    rng: Rng,
}

impl<'a> Improver<'a> {
    /// It starts from what the earlier methods know.
    pub fn new(attempt: &'a Attempt, budget: &'a Budget, writer: Writer) -> Self {
        Self {
            part: attempt.part,
            budget,
            start: attempt.brief.start,
            best: attempt.known.solution().map(|known| known.values.clone()),
            open: None,
            prices: None,
            swinging_prices: None,
            steps: 0,
            writer,
            reporter: attempt.brief.reporter(),
            // Each neighbourhood gets a seed of its own.
            rng: Rng::with_seed(attempt.part.vars.iter().sum::<usize>() as u64),
        }
    }

    /// All that it has found.
    pub fn verdict(&self) -> Verdict {
        verdict(&self.best, &self.open)
    }

    /// Takes turns until the budget or the steps end, or no way is left.
    pub fn run(&mut self, most_steps: u64) -> Result<(), Stop> {
        self.budget.check()?;
        let land = Landscape::new(self.part);
        let mut land = land.as_ref();
        for (run, sweeps) in FIRST_SWEEPS.into_iter().enumerate() {
            self.budget.check()?;
            land = land.filter(|land| self.anneal(land, schedule(land, run, sweeps)).is_ok());
        }
        self.budget.check()?;
        if self.best.is_none() {
            self.find_any();
        }
        let mut near = Neighbourhoods::new(self.part, land);
        let mut turns = Turns::new();
        let mut relaxation_is_due = 0;
        while self.steps < most_steps {
            self.budget.check()?;
            if near.relaxed.is_none() && self.steps >= relaxation_is_due {
                self.relax(&mut near);
                relaxation_is_due = 3 * self.steps;
            }
            let can_anneal = land.is_some_and(|land| !land.free.is_empty());
            let is_ready = |way| match way {
                Way::Whole => can_anneal,
                Way::Oscillating => {
                    can_anneal
                        && land.is_some_and(|it| it.limits.len() > 1)
                        && self.is_far_from_bound()
                }
                Way::Annealed(kind) => self.best.is_some() && near.has(kind) && can_anneal,
                Way::Exact(_) if can_anneal && self.steps < STEPS_BEFORE_EXACT => false,
                Way::Exact(kind) => self.best.is_some() && near.has(kind),
            };
            let Some(record) = turns.next(is_ready) else { return Ok(()) };
            let way = record.way;
            let scores_before = self.scores();
            let steps_before = self.steps;
            match (way, land) {
                (Way::Annealed(kind), _) => self.anneal_near(&near, kind),
                (Way::Exact(kind), _) => self.solve_near(&near, kind, record),
                (Way::Whole, Some(land)) => self.anneal_again(land, record.turns)?,
                (Way::Oscillating, Some(land)) => self.oscillate(land, record.turns)?,
                (_, None) => unreachable!("a walk is ready only with a landscape"),
            }
            turns.tally(way, self.steps - steps_before, self.steps, self.scores() != scores_before);
        }
        Ok(())
    }

    /// Finds any solution with the exact methods, where annealing has found none.
    fn find_any(&mut self) {
        let solver = Solver::of_neighbourhood(self.budget, START_STEPS);
        let found = solver.solve(Query { objectives: &[], ..self.part.query() });
        self.advance(solver.odometer.steps(), found.solution().map(|any| any.values.clone()));
    }

    /// Tries the linear relaxation, with as many steps as all else has had.
    fn relax(&mut self, near: &mut Neighbourhoods) {
        let most = self.steps.max(ROUND_STEPS);
        near.relaxed = relax(self.part, most, self.budget);
        self.open = near.relaxed.as_ref().map(|relaxed| relaxed.open.clone());
        self.advance(near.relaxed.as_ref().map_or(most, |relaxed| relaxed.steps), None);
    }

    fn anneal_again(&mut self, land: &Landscape, turn: u32) -> Result<(), Stop> {
        let growth = 1.3_f64.powi(turn.min(25) as i32 + 1);
        let sweeps = (FIRST_SWEEPS[FIRST_SWEEPS.len() - 1] as f64 * growth) as u64;
        self.anneal(land, schedule(land, FIRST_SWEEPS.len() + turn as usize, sweeps))
    }

    fn oscillate(&mut self, land: &Landscape, turn: u32) -> Result<(), Stop> {
        let schedule = schedule(land, 2 * turn as usize, SWING_SWEEPS);
        std::mem::swap(&mut self.prices, &mut self.swinging_prices);
        let end = self.anneal(land, Schedule { temper: Temper::OSCILLATING, ..schedule });
        std::mem::swap(&mut self.prices, &mut self.swinging_prices);
        end
    }

    fn anneal_near(&mut self, near: &Neighbourhoods, kind: Kind) {
        let widest = (0.3 * near.size() as f64 / SMALLEST_ANNEALED).max(1.5);
        let size = SMALLEST_ANNEALED * widest.powf(self.rng.f64_inclusive().sqrt());
        let steps = size as u64 * (STEPS_PER_ANNEALED + self.steps / 30_000);
        self.search_near(
            near,
            kind,
            size,
            &Solver::of_neighbourhood(self.budget, steps).guessing(),
        );
    }

    fn solve_near(&mut self, near: &Neighbourhoods, kind: Kind, record: &mut Record) {
        let solver = Solver::of_neighbourhood(self.budget, ROUND_STEPS.max(self.steps / 40));
        let was_solved = self.search_near(near, kind, record.size, &solver);
        record.resize(was_solved, near.size());
    }

    /// Frees so many decisions, and tells whether the solver has proved their optimum.
    fn search_near(
        &mut self,
        near: &Neighbourhoods,
        kind: Kind,
        size: f64,
        solver: &Solver,
    ) -> bool {
        let Some(best) = &self.best else { return false };
        let kept = near.kept(best, kind, size as usize, &mut self.rng);
        let query = Query { required: &kept, ..self.part.query() };
        let verdict = solver.search(query, Wishes { start: Some(best), ..Wishes::default() });
        let steps = solver.odometer.steps() + STEPS_PER_VAR * best.len() as u64;
        self.advance(steps, verdict.solution().map(|found| found.values.clone()));
        verdict.is_proof()
    }

    /// One run of annealing.
    pub fn anneal(&mut self, land: &Landscape, schedule: Schedule) -> Result<(), Stop> {
        let start = self.place_to_start(land)?;
        let mut annealing = Annealing::new(land, &start, self.prices.take());
        let per_look = STEPS_PER_LOOK.max(4 * STEPS_PER_VAR * start.len() as u64);
        let end = annealing.run(schedule, &mut self.rng.fork(), |annealing, steps| {
            let is_due = (self.steps + steps) / per_look > self.steps / per_look;
            self.advance(steps, is_due.then(|| annealing.best()).flatten());
            self.budget.check()
        });
        self.advance(start.len() as u64, annealing.best());
        self.prices = Some(annealing.soft_prices);
        end
    }

    /// The best solution; or else a place that keeps the clauses, as near to the start as moves get.
    fn place_to_start(&mut self, land: &Landscape) -> Result<Values, Stop> {
        if let Some(best) = &self.best {
            return Ok(best.clone());
        }
        let query = Query { problem: &land.clauses, required: &[], objectives: &[] };
        let mut oracle = SatOracle::new(query, self.budget).map_err(|_| Stop::GaveUp)?;
        let is_found = oracle.check_within(&[], Some(START_STEPS));
        self.steps += oracle.steps();
        if !is_found? {
            return Err(Stop::GaveUp);
        }
        let mut walk = Walk::new(land, &oracle.values()?);
        for &var in &land.free {
            let lit = walk.other_state(var);
            if self.start.is_some_and(|start| lit.holds(start)) && walk.make(lit, &mut self.rng) {
                walk.keep();
            } else {
                walk.undo();
            }
        }
        Ok(walk.values())
    }

    /// Whether the linear relaxation says little, as where each limit holds only a few large tasks.
    fn is_far_from_bound(&self) -> bool {
        let (Some(best), Some(Open { level, bound: Some(bound), .. })) = (&self.best, &self.open)
        else {
            return true;
        };
        let value = self.part.objectives[*level].value(best).to_f64();
        value - bound.to_f64() > WIDE_GAP * value.abs()
    }

    fn scores(&self) -> Option<Vec<Number>> {
        self.best.as_ref().map(|best| self.part.query().scores(best))
    }

    /// Counts some steps, and keeps what they found if it is no worse than the best.
    fn advance(&mut self, steps: u64, found: Option<Values>) {
        self.steps += steps;
        let mut is_news = false;
        if let Some(mut values) = found {
            self.part.problem.complete(&mut values);
            check_exactly(&self.part.problem, &values, "local search");
            let order = self
                .scores()
                .map_or(Ordering::Less, |best| self.part.query().scores(&values).cmp(&best));
            is_news = order.is_lt();
            if order.is_le() {
                self.best = Some(values);
            }
        }
        self.writer.advance(self.steps, self.best.as_ref().filter(|_| is_news));
        self.reporter.report(|| verdict(&self.best, &self.open));
    }
}

/// After the first runs the tempers alternate. Each pair of runs is at the scale of the next objective.
fn schedule(land: &Landscape, run: usize, sweeps: u64) -> Schedule {
    let temper = match run.checked_sub(FIRST_SWEEPS.len()) {
        None if run == 0 => Temper::WARM,
        None => Temper::HOT,
        Some(later) => [Temper::WARM, Temper::HOT][later % 2],
    };
    let unit = land.units.iter().cycle().nth(run / 2).copied().unwrap_or(1.0);
    Schedule { sweeps, temper, unit }
}

fn verdict(best: &Option<Values>, open: &Option<Open>) -> Verdict {
    match (best.clone(), open.clone()) {
        (Some(values), Some(open)) => {
            Verdict::Feasible(Solution { proof: Proof::Numeric, ..Solution::exact(values) }, open)
        }
        (Some(values), None) => Verdict::found(values),
        (None, _) => Verdict::Declined("local search found no solution"),
    }
}
