//! The search for good solutions. Annealing and neighbourhoods take turns on the second core, while the
//! other methods look for a proof on the first.

mod annealing;
mod findings;
mod improver;
mod landscape;
mod neighbourhoods;
mod turns;
mod walk;

use std::time::Duration;

use self::annealing::{Schedule, Temper};
use self::findings::Writer;
pub use self::findings::{Findings, Reader};
use self::improver::Improver;
use self::landscape::Landscape;
use super::agenda::Attempt;
use super::budget::Budget;
use super::solver::{Odometer, Solver};
use super::verdict::{Stop, Verdict};
use super::wishes::Brief;
use crate::threads;

/// Many kernels are solved in this time, and need no second core.
const HEAD_START: Duration = Duration::from_millis(40);
/// The sweeps of a run that has no limit on its steps, and about the steps that one move takes.
const QUICK_SWEEPS: u64 = 30;
const STEPS_PER_MOVE: u64 = 25;

/// Gives the part to the later methods, and improves solutions beside them until they end.
pub fn solve_beside(attempt: &Attempt) -> Result<Verdict, Stop> {
    if attempt.part.query().is_decision() {
        return Ok(Verdict::Declined("it has no objective"));
    }
    if attempt.steps().is_some() {
        return Ok(Verdict::Declined("it gets only a short try"));
    }
    let findings = Findings::default();
    let budget = attempt.solver.budget.branch();
    let (improved, searched) = threads::side_by_side(
        || {
            let writer = findings.writer();
            writer.rest(HEAD_START);
            improve(attempt, &budget, writer)
        },
        || {
            let _ends_the_improver_on_a_panic = budget.cancel_on_drop();
            let solver = Solver { odometer: Odometer::default(), ..attempt.solver.clone() };
            let searched =
                attempt.go_on(&solver, Brief { findings: Some(&findings), ..attempt.brief });
            budget.cancel();
            findings.wake_writer();
            searched
        },
    );
    // A proof stands as it is, since how far the improver has come depends on the clock.
    Ok(searched.with(&improved, attempt.part.query()))
}

/// Improves solutions until the budget or the steps end.
pub fn solve(attempt: &Attempt) -> Result<Verdict, Stop> {
    Ok(improve(attempt, &attempt.solver.budget, Findings::default().writer()))
}

/// One short run of annealing.
pub fn anneal(attempt: &Attempt) -> Result<Verdict, Stop> {
    let Some(land) = Landscape::new(attempt.part) else {
        return Ok(Verdict::Declined("it has numbers to choose"));
    };
    let per_sweep = STEPS_PER_MOVE * land.free.len().max(1) as u64;
    let schedule = Schedule {
        sweeps: attempt.steps().map_or(QUICK_SWEEPS, |steps| steps / per_sweep),
        temper: Temper::WARM,
        unit: land.units.first().copied().unwrap_or(1.0),
    };
    let mut improver = Improver::new(attempt, &attempt.solver.budget, Findings::default().writer());
    _ = improver.anneal(&land, schedule);
    attempt.solver.odometer.add(improver.steps);
    Ok(improver.verdict())
}

fn improve(attempt: &Attempt, budget: &Budget, writer: Writer) -> Verdict {
    let mut improver = Improver::new(attempt, budget, writer);
    _ = improver.run(attempt.steps().unwrap_or(u64::MAX));
    improver.verdict()
}
