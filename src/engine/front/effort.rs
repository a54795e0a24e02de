//! The ways to search a zone, and their order. A zone that is hard waits until the others are done.

/// The steps of a solve in the first round: about a second's work.
const SOLVE_STEPS: u64 = 16_000_000;
/// Each round has so many times the steps of the one before.
const GROWTH: u64 = 8;
/// In this round a solve has all the time that is left.
const LAST_ROUND: u32 = 3;

/// How to search a zone, from what can settle most to what is sure to settle something.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Way {
    #[default]
    Sweep,
    WeightedSum,
    Constrained,
}

/// What is to be tried next on a zone. Its pieces inherit that.
#[derive(Clone, Copy, Default)]
pub struct Stage {
    pub round: u32,
    pub way: Way,
    /// Whether it lies in a dent of the front, which no weighted sum reaches.
    pub is_concave: bool,
}

/// How the sweeps have fared, so that a model which does not suit them pays little for it.
#[derive(Default)]
pub struct Tally {
    pub good_sweeps: usize,
    pub failed_sweeps: usize,
    pub solves: usize,
}

impl Stage {
    /// A solve with no limit on its steps.
    pub const LAST: Self = Self { round: LAST_ROUND, way: Way::Constrained, is_concave: false };

    /// Whether every way has failed, even with all the time.
    pub fn is_exhausted(self) -> bool {
        self.round > LAST_ROUND
    }

    /// What follows if this way got somewhere.
    pub fn after_success(self) -> Self {
        Self { is_concave: self.is_concave, ..Self::default() }
    }

    /// What follows if it did not.
    pub fn after_failure(self) -> Self {
        match self.way {
            Way::Sweep => Self { way: Way::WeightedSum, ..self },
            Way::WeightedSum => Self { way: Way::Constrained, is_concave: true, ..self },
            Way::Constrained => Self { round: self.round + 1, way: Way::Sweep, ..self },
        }
    }

    /// The steps of a sweep, given those in the first round. More would not fit in memory.
    pub fn sweep_steps(self, at_first: u64) -> Option<u64> {
        (self.round <= 1 && at_first > 0).then(|| at_first * GROWTH.pow(self.round))
    }

    /// The steps of a solve, if they are limited.
    pub fn solve_steps(self) -> Option<u64> {
        (self.round < LAST_ROUND).then(|| SOLVE_STEPS * GROWTH.pow(self.round))
    }
}

impl Tally {
    /// Whether a sweep is worth a try.
    pub fn favours_sweeps(&self) -> bool {
        self.failed_sweeps <= 3 + 2 * self.good_sweeps + self.solves / 16
    }
}
