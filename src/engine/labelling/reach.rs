//! What the variables that are not yet in a label can still do to a limit.

use super::Vector;
use super::algebra::Window;
use super::labels::plus;

/// The least and the most that some variables can add to each dimension.
#[derive(Clone)]
pub struct Reach {
    least: Vector,
    most: Vector,
}

impl Reach {
    /// The reach of some alternatives, of which there is at least one.
    pub fn of(mut alternatives: impl Iterator<Item = Vector>) -> Self {
        let first = alternatives.next().expect("there is an alternative");
        let mut reach = Self { least: first.clone(), most: first };
        for amounts in alternatives {
            for (dimension, amount) in amounts.into_iter().enumerate() {
                reach.least[dimension] = reach.least[dimension].min(amount);
                reach.most[dimension] = reach.most[dimension].max(amount);
            }
        }
        reach
    }

    /// The reach of these variables and some others.
    pub fn and(&self, other: &Self) -> Self {
        Self { least: plus(&self.least, &other.least), most: plus(&self.most, &other.most) }
    }

    /// The window for the labels of these variables, which are among those of `all`. The limits are
    /// the last dimensions.
    ///
    /// Labels that are sure to keep a limit are raised to one amount, and so can dominate one another
    /// (Bazgan, Hugot and Vanderpooten, *Solving efficiently the 0-1 multi-objective knapsack problem*).
    pub fn window(&self, all: &Self, limits: &[i64]) -> Window {
        let dimensions = self.least.len();
        let mut window = Window {
            floor: Vector::from_elem(0, dimensions),
            cap: Vector::from_elem(i64::MAX, dimensions),
            ceiling: i64::MAX,
        };
        for (dimension, limit) in (dimensions - limits.len()..).zip(limits) {
            let least_to_come = all.least[dimension] - self.least[dimension];
            let most_to_come = all.most[dimension] - self.most[dimension];
            window.cap[dimension] = limit - least_to_come;
            window.floor[dimension] = (limit - most_to_come).min(self.most[dimension]);
        }
        window
    }
}
