//! What the second core has found, by the steps that it had taken then.
//!
//! A search for a proof asks for what was found by some step, and waits if the second core is not that
//! far yet. So it gets the same solutions at the same points on every run, whichever core is quicker.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::engine::agenda::Attempt;
use crate::engine::verdict::Values;

/// Findings are handed over only at steps with so many leading bits, so that few need be kept.
const BITS: u32 = 4;
/// A reader asks for less than its own steps, so that it seldom has to wait.
const PERCENT_AWAITED: u64 = 70;
/// With numbers to choose there is no annealing, and the second core is slow to find much.
const EARLIEST_WITHOUT_ANNEALING: u64 = 8_000_000;

/// A record that one thread writes, and others read. Clones share it.
#[derive(Clone, Default)]
pub struct Findings(Arc<Shared>);

#[derive(Default)]
struct Shared {
    record: Mutex<Record>,
    has_changed: Condvar,
}

#[derive(Default)]
struct Record {
    /// The steps that the writer has taken.
    steps: u64,
    /// Whether the writer is to start at once.
    is_awaited: bool,
    entries: Vec<Entry>,
}

/// The best solution by some step.
struct Entry {
    steps: u64,
    best: Values,
}

/// The end that writes. Once it is dropped, no reader waits.
pub struct Writer(Findings);

/// The end that a search for a proof reads.
pub struct Reader {
    findings: Findings,
    /// The steps that the first core had taken before that search.
    steps_before: u64,
    /// Before so many steps, nothing is worth waiting for.
    earliest: u64,
    /// The steps of the last entry that was read.
    seen: Option<u64>,
}

impl Reader {
    /// `None` unless the second core is at work on the attempt's part.
    pub fn of(attempt: &Attempt) -> Option<Self> {
        let findings = attempt.brief.findings?.clone();
        let earliest =
            if attempt.part.problem.is_boolean() { 0 } else { EARLIEST_WITHOUT_ANNEALING };
        Some(Self { findings, steps_before: attempt.solver.odometer.steps(), earliest, seen: None })
    }

    /// The best solution once the search has taken so many steps, unless that was read before.
    pub fn news(&mut self, own_steps: u64) -> Option<Values> {
        let steps = (self.steps_before + own_steps) / 100 * PERCENT_AWAITED;
        let steps = steps - steps % spacing(steps);
        if steps < self.earliest {
            return None;
        }
        self.findings.wake_writer();
        let Findings(shared) = &self.findings;
        let record = shared.has_changed.wait_while(self.findings.record(), |it| it.steps <= steps);
        let record = record.unwrap_or_else(PoisonError::into_inner);
        let entry = record.entries.iter().rfind(|entry| entry.steps <= steps)?;
        (self.seen.replace(entry.steps) != Some(entry.steps)).then(|| entry.best.clone())
    }
}

impl Findings {
    /// There must be one writer, or readers wait for ever.
    pub fn writer(&self) -> Writer {
        Writer(self.clone())
    }

    /// Ends the writer's [`Writer::rest`].
    pub fn wake_writer(&self) {
        if !std::mem::replace(&mut self.record().is_awaited, true) {
            self.0.has_changed.notify_all();
        }
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.record.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Writer {
    /// Waits so long, unless it is woken.
    pub fn rest(&self, time: Duration) {
        let Writer(findings) = self;
        drop(
            findings.0.has_changed.wait_timeout_while(findings.record(), time, |it| !it.is_awaited),
        );
    }

    /// Notes the steps that have been taken, with the best solution if that is news.
    pub fn advance(&self, steps: u64, news: Option<&Values>) {
        let mut record = self.0.record();
        record.steps = steps;
        if let Some(best) = news {
            let steps = steps.next_multiple_of(spacing(steps));
            record.entries.pop_if(|last| last.steps == steps);
            record.entries.push(Entry { steps, best: best.clone() });
        }
        self.0.0.has_changed.notify_all();
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        self.advance(u64::MAX, None);
    }
}

/// The steps between two hand-overs, after so many.
fn spacing(steps: u64) -> u64 {
    1 << (u64::BITS - steps.leading_zeros()).saturating_sub(BITS)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::number;

    #[test]
    fn a_reader_gets_what_was_known_at_its_step_however_early_it_asks() {
        let findings = Findings::default();
        let writer = findings.writer();
        let reader =
            || Reader { findings: findings.clone(), steps_before: 0, earliest: 0, seen: None };
        let read_at = |steps: [u64; 4]| {
            let mut reader = reader();
            steps.map(|steps| reader.news(steps).map(|values| values[0].to_i64().unwrap()))
        };
        std::thread::scope(|scope| {
            let early = scope.spawn(|| read_at([100, 200, 300, 5000]));
            for steps in [100, 1000] {
                writer.advance(steps, Some(&vec![number(steps as i64)]));
            }
            drop(writer);
            assert_eq!(early.join().unwrap(), [None, Some(100), None, Some(1000)]);
        });
        assert_eq!(read_at([100, 200, 300, 5000]), [None, Some(100), None, Some(1000)]);
    }
}
