//! The ways to search a zone, and their order. A zone that is hard waits until the others are done.

/// The steps of a solve in the first round: about a second's work.
const SOLVE_STEPS: u64 = 16_000_000;
/// Each round has so many times the steps of the one before.
const GROWTH: u64 = 8;
/// In this round a solve has all the time that is left.
const LAST_ROUND: u32 = 3;

/// How to search a zone, from what can settle most to what is sure to settle something.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Way {
    #[default]
    Sweep,
    Crossover,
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

impl Way {
    /// Whether it labels, where the others call a solver.
    pub fn is_quick(self) -> bool {
        self <= Self::Crossover
    }

    /// What the trace calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sweep => "a sweep",
            Self::Crossover => "a crossover",
            Self::WeightedSum => "a weighted sum",
            Self::Constrained => "a constrained solve",
        }
    }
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
        // A crossover proves nothing, so it makes no sweep easier.
        if self.way == Way::Crossover {
            self
        } else {
            Self { is_concave: self.is_concave, ..Self::default() }
        }
    }

    /// What follows if it did not.
    pub fn after_failure(self) -> Self {
        match self.way {
            Way::Sweep => Self { way: Way::Crossover, ..self },
            Way::Crossover => Self { way: Way::WeightedSum, ..self },
            Way::WeightedSum => Self { way: Way::Constrained, is_concave: true, ..self },
            Way::Constrained => Self { round: self.round + 1, way: Way::Sweep, ..self },
        }
    }

    /// The steps of a sweep, given those in the first round. After the second there is none, as it would not fit in memory.
    pub fn sweep_steps(self, at_first: u64) -> u64 {
        if self.round <= 1 { at_first * GROWTH.pow(self.round) } else { 0 }
    }

    /// The steps of a solve, if they are limited.
    pub fn solve_steps(self) -> Option<u64> {
        (self.round < LAST_ROUND).then(|| SOLVE_STEPS * GROWTH.pow(self.round))
    }
}
