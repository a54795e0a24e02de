//! Which way to improve is tried next. Each gets a share of the steps, and more after a success.

use super::neighbourhoods::Kind;

/// What a success is still worth after another way has had one.
const FADING: f64 = 0.85;
/// The decisions that the exact methods get at first.
const FIRST_SIZE: f64 = 40.0;

/// A way to improve the best solution.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    /// Annealing of the whole part.
    Whole,
    /// A cold walk of the whole part, in and out of its limits.
    Oscillating,
    /// Annealing of a neighbourhood.
    Annealed(Kind),
    /// The exact methods on a neighbourhood.
    Exact(Kind),
}

/// A way, and how it has fared.
pub struct Record {
    pub way: Way,
    pub turns: u32,
    /// For the exact methods: the decisions that they can just solve.
    pub size: f64,
    /// Its recent successes.
    credit: f64,
    /// Its steps, each divided by the share that it had then.
    debt: f64,
}

/// The record of every way.
pub struct Turns(Vec<Record>);

impl Turns {
    /// No way has had a turn.
    pub fn new() -> Self {
        let kinds = [Kind::Doubtful, Kind::Close, Kind::OfLimits];
        let of_the_whole = [Way::Whole, Way::Oscillating].into_iter();
        let ways = of_the_whole.chain(kinds.map(Way::Annealed)).chain(kinds.map(Way::Exact));
        Self(
            ways.map(|way| Record { way, turns: 0, size: FIRST_SIZE, credit: 0.0, debt: 0.0 })
                .collect(),
        )
    }

    /// Of the ways that are ready, the one that is furthest behind its share. The others keep up with it,
    /// so that none has steps to catch up on once it is ready.
    pub fn next(&mut self, is_ready: impl Fn(Way) -> bool) -> Option<&mut Record> {
        let ready = self.0.iter().enumerate().filter(|(_, record)| is_ready(record.way));
        let (next, &Record { debt, .. }) = ready.min_by(|a, b| a.1.debt.total_cmp(&b.1.debt))?;
        self.0.iter_mut().for_each(|record| record.debt = record.debt.max(debt));
        Some(&mut self.0[next])
    }

    /// Notes a turn, which took so many of all the steps so far.
    pub fn tally(&mut self, way: Way, steps: u64, all_steps: u64, is_success: bool) {
        let fading =
            if is_success { FADING } else { 1.0 } * (1.0 - steps as f64 / all_steps.max(1) as f64);
        for record in &mut self.0 {
            if record.way == way {
                let least_share =
                    if matches!(way, Way::Whole | Way::Oscillating) { 1.0 } else { 0.3 };
                record.turns += 1;
                record.credit += f64::from(is_success);
                record.debt += steps as f64 / (least_share + record.credit);
            }
            record.credit *= fading;
        }
    }
}

impl Record {
    /// Frees more decisions after a round that was solved, and fewer after one that was not.
    pub fn resize(&mut self, was_solved: bool, decisions: usize) {
        let growth = 1.0 + (2.0 / (2.0 + f64::from(self.turns))).max(0.12);
        let size = if was_solved { self.size * growth } else { self.size / growth };
        self.size = size.min(decisions as f64).max(4.0);
    }
}
