//! Random choices, and a record of the features that they led to.

use std::ops::Range;

use fastrand::Rng;

/// A seeded source of choices.
pub struct Dice {
    rng: Rng,
    /// What the project uses so far.
    pub features: Vec<&'static str>,
}

impl Dice {
    /// The same seed gives the same choices.
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), features: Vec::new() }
    }

    /// Records that the project uses a feature, if it does.
    pub fn note(&mut self, feature: &'static str, is_used: bool) {
        if is_used {
            self.features.push(feature);
        }
    }

    /// True once in so many times.
    pub fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    /// Decides whether to use a feature, and records it if so.
    pub fn uses(&mut self, feature: &'static str, one_in: u32) -> bool {
        let is_used = self.one_in(one_in);
        self.note(feature, is_used);
        is_used
    }

    /// A number in a range that is not empty.
    pub fn within(&mut self, range: Range<usize>) -> usize {
        self.rng.usize(range)
    }

    /// One of the options, of which there must be some.
    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())].clone()
    }

    /// Different options, in any order: a number of them in the range, or all if there are too few.
    pub fn some<T: Clone>(&mut self, options: &[T], count: Range<usize>) -> Vec<T> {
        let mut chosen = options.to_vec();
        self.shuffle(&mut chosen);
        chosen.truncate(self.within(count));
        chosen
    }

    /// Puts items in any order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        self.rng.shuffle(items);
    }

    /// An amount in hundredths: mostly small and whole, sometimes with a fraction, negative or in thousands.
    pub fn hundredths(&mut self) -> i64 {
        match self.rng.u8(..10) {
            0..2 => self.rng.i64(1..900),
            2 => self.rng.i64(-6..0) * 50,
            3 => self.rng.i64(1000..3000) * 100,
            _ => self.rng.i64(0..10) * 100,
        }
    }

    /// A text in some letter case, perhaps with spaces around it.
    pub fn respelled(&mut self, text: &str) -> String {
        match self.rng.u8(..8) {
            0 => text.to_uppercase(),
            1 => text.to_lowercase(),
            2 => format!(" {text} "),
            _ => text.to_owned(),
        }
    }
}
