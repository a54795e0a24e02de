//! When to stop, and how far a search has come.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// The work ended without a proof: time ran out, the user interrupted, or a solver gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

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
    pub fn new(limit: Option<Duration>) -> Self {
        Self {
            deadline: limit.and_then(|limit| Instant::now().checked_add(limit)),
            ..Self::default()
        }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_spent(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed) || self.remaining() == Some(Duration::ZERO)
    }

    pub fn check(&self) -> Result<(), Stopped> {
        if self.is_spent() { Err(Stopped) } else { Ok(()) }
    }

    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn progress(&self) -> Option<Progress> {
        *self.progress.lock().ok()?
    }

    pub(super) fn report(&self, progress: Progress) {
        if let Ok(mut shared) = self.progress.lock() {
            *shared = Some(progress);
        }
    }
}
