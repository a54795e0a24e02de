//! When to stop, and how far a search has come.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::verdict::Stop;
use crate::number::Number;

/// The steps between two looks at the clock.
const STEPS_PER_LOOK: u64 = 1 << 14;

/// The state of a long search, for display only.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Progress {
    /// An optimum is being proved.
    Gap {
        /// The position of the objective's item.
        level: usize,
        /// How much better than the best so far a realization could still be.
        gap: f64,
    },
    /// A front is being searched.
    Front {
        /// The points found.
        points: usize,
        /// The share of the space between them that is proved to hold no more.
        settled: f64,
    },
}

/// The best realization so far, for display only.
#[derive(Clone, Debug)]
pub struct Standing {
    /// The first item that is not proved, and its value.
    pub item: String,
    pub value: Number,
    pub gap: Option<Number>,
}

#[derive(Debug, Default)]
struct Latest {
    progress: Option<Progress>,
    standing: Option<Standing>,
}

/// A deadline and a way to interrupt. Clones share both.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    cancelled: Arc<AtomicBool>,
    /// What this one is a branch of.
    trunk: Option<Arc<Self>>,
    latest: Arc<Mutex<Latest>>,
    /// Whether a solver that overruns may be left running, since the process is about to end.
    pub may_abandon: bool,
}

/// Counts the steps of some work, and ends it after so many, or with the budget.
pub struct Meter {
    budget: Budget,
    pub spent: u64,
    most: u64,
}

impl Budget {
    /// The time starts now. Without a limit, only [`Self::cancel`] ends it.
    pub fn new(limit: Option<Duration>) -> Self {
        Self::default().within(limit)
    }

    /// The budget of a process that ends with its work, and so need not wait for a solver that overruns.
    pub fn of_process(limit: Option<Duration>) -> Self {
        Self { may_abandon: true, ..Self::new(limit) }
    }

    /// A share of this budget, which also ends after `limit`.
    pub fn within(&self, limit: Option<Duration>) -> Self {
        let own = limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { deadline: own.into_iter().chain(self.deadline).min(), ..self.clone() }
    }

    /// A share with half of the time that is left, for work that another question waits behind.
    pub fn half(&self) -> Self {
        self.within(self.remaining().map(|time| time / 2))
    }

    /// A budget that ends with this one, but can be cancelled alone, and has its own progress.
    pub fn branch(&self) -> Self {
        Self {
            trunk: Some(Arc::new(self.clone())),
            cancelled: Arc::default(),
            latest: Arc::default(),
            ..*self
        }
    }

    /// Ends this budget, its clones, its shares and its branches, from any thread.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Cancels this budget once the result is dropped, even by a panic.
    pub fn cancel_on_drop(&self) -> impl Drop {
        struct Guard<'a>(&'a Budget);
        impl Drop for Guard<'_> {
            fn drop(&mut self) {
                self.0.cancel();
            }
        }
        Guard(self)
    }

    /// Whether it was cancelled, or its deadline has passed.
    pub fn is_spent(&self) -> bool {
        self.is_cancelled() || self.remaining() == Some(Duration::ZERO)
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
            || self.trunk.as_deref().is_some_and(Self::is_cancelled)
    }

    /// Fails once it is spent.
    pub fn check(&self) -> Result<(), Stop> {
        if self.is_spent() { Err(Stop::OutOfTime) } else { Ok(()) }
    }

    /// The time to the deadline, if there is one.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// What a search last reported.
    pub fn progress(&self) -> Option<Progress> {
        self.latest.lock().ok()?.progress
    }

    pub(super) fn report(&self, progress: Progress) {
        if let Ok(mut latest) = self.latest.lock() {
            latest.progress = Some(progress);
        }
    }

    /// The realization that an interrupt would leave, if a search has told of one.
    pub fn standing(&self) -> Option<Standing> {
        self.latest.lock().ok()?.standing.clone()
    }

    /// Replaces what [`Self::standing`] gives.
    pub fn set_standing(&self, standing: Option<Standing>) {
        if let Ok(mut latest) = self.latest.lock() {
            latest.standing = standing;
        }
    }
}

impl Meter {
    /// A meter that allows so many steps.
    pub fn new(budget: &Budget, most: u64) -> Self {
        Self { budget: budget.clone(), spent: 0, most }
    }

    /// The time that the work has.
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The steps that it allows in all.
    pub fn most(&self) -> u64 {
        self.most
    }

    /// Lowers the steps that it allows.
    pub fn limit_to(&mut self, most: u64) {
        self.most = self.most.min(most);
    }

    /// Counts steps that are about to be taken, and fails if they may not be.
    pub fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        let looks = self.spent / STEPS_PER_LOOK;
        self.spent += steps;
        if self.spent / STEPS_PER_LOOK > looks {
            self.budget.check()?;
        }
        if self.spent > self.most { Err(Stop::OutOfSteps) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_ends_alone_or_with_the_whole() {
        let whole = Budget::default();
        assert!(whole.within(Some(Duration::ZERO)).is_spent());
        assert!(!whole.is_spent());
        let share = whole.within(None);
        whole.cancel();
        assert!(share.is_spent());
        assert!(Budget::new(Some(Duration::ZERO)).within(Some(Duration::MAX)).is_spent());
    }

    #[test]
    fn a_branch_is_cancelled_alone_or_with_its_trunk() {
        let trunk = Budget::default();
        trunk.branch().cancel();
        assert!(!trunk.is_spent());
        let branch = trunk.branch();
        trunk.cancel();
        assert!(branch.is_spent());
    }
}
