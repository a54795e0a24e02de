//! When to stop, and how far a search has come.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::verdict::Stop;

/// The state of a long search, for display only.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// The position of the objective being worked on.
    pub level: usize,
    /// How much better than the best so far a solution could still be.
    pub gap: f64,
}

/// A deadline and a way to interrupt. Clones share both.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    cancelled: Arc<AtomicBool>,
    progress: Arc<Mutex<Option<Progress>>>,
}

impl Budget {
    /// The time starts now. Without a limit, only [`Self::cancel`] ends it.
    pub fn new(limit: Option<Duration>) -> Self {
        Self::default().within(limit)
    }

    /// A share of this budget, which also ends after `limit`.
    pub fn within(&self, limit: Option<Duration>) -> Self {
        let own = limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { deadline: own.into_iter().chain(self.deadline).min(), ..self.clone() }
    }

    /// Ends this budget, its clones and its shares, from any thread.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether it was cancelled, or its deadline has passed.
    pub fn is_spent(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed) || self.remaining() == Some(Duration::ZERO)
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
        *self.progress.lock().ok()?
    }

    pub(super) fn report(&self, progress: Progress) {
        if let Ok(mut shared) = self.progress.lock() {
            *shared = Some(progress);
        }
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
}
