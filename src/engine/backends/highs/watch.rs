//! What goes on when HiGHS calls back: it tells of its progress, is handed the second core's
//! solutions, and may be interrupted. All but the timeout rest on its steps, and so are the same on every run.

use std::ffi::{c_char, c_int, c_void};
use std::time::{Duration, Instant};

use highs_sys::{
    HighsCallbackDataIn, HighsCallbackDataOut, kHighsCallbackCallbackMipUserSolution,
    kHighsCallbackMipImprovingSolution, kHighsCallbackMipInterrupt,
};

use super::program::Carries;
use super::shape::Pace;
use super::stages::Stage;
use crate::engine::budget::Budget;
use crate::engine::improve::Reader;
use crate::engine::wishes::Tolerance;

/// The kinds of call that [`on_callback`] answers.
pub const CALLBACKS: [c_int; 3] = [
    kHighsCallbackMipInterrupt,
    kHighsCallbackMipImprovingSolution,
    kHighsCallbackCallbackMipUserSolution,
];
const BOUND_INTERVAL: Duration = Duration::from_millis(50);

/// How far a call is to go.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The optimum, and a bound that proves it.
    Proof,
    /// A proof, but HiGHS is interrupted if after so many simplex iterations its bound is still below this.
    ProofIfAhead { iterations: i64, bound: f64 },
}

/// What HiGHS tells while it works. None of it is checked.
pub enum News {
    /// On the stage's sum.
    Bound(f64),
    Solution(Vec<f64>),
}

/// All that the callback needs to know.
pub struct Watch {
    pub budget: Budget,
    pub goal: Goal,
    pub stage: Stage,
    /// What the stage's sum is above HiGHS's objective.
    pub shift: f64,
    pub tolerance: Option<Tolerance>,
    pub pace: Pace,
    /// If set, the steps after which HiGHS is interrupted, whatever the goal.
    pub most_steps: Option<u64>,
    pub reader: Option<Reader>,
    pub carries: Carries,
}

/// A watch during its call.
pub struct Watching<'a> {
    watch: &'a mut Watch,
    tell: &'a dyn Fn(News),
    bound_is_due: Instant,
    pub steps: u64,
}

impl<'a> Watching<'a> {
    /// `tell` is called on HiGHS's thread.
    pub fn new(watch: &'a mut Watch, tell: &'a dyn Fn(News)) -> Self {
        Self { steps: watch.pace.setup, watch, tell, bound_is_due: Instant::now() }
    }

    fn is_to_stop(&mut self, state: &HighsCallbackDataOut) -> bool {
        let Watch { pace, shift, stage, .. } = &*self.watch;
        let iterations = state.mip_total_lp_iterations.max(0);
        self.steps = pace.setup + pace.per_iteration * iterations as u64;
        let lower = state.mip_dual_bound + shift;
        let upper = state.mip_primal_bound + shift;
        if Instant::now() >= self.bound_is_due {
            self.bound_is_due = Instant::now() + BOUND_INTERVAL;
            (self.tell)(News::Bound(lower));
        }
        let is_behind = match self.watch.goal {
            Goal::Proof => false,
            Goal::ProofIfAhead { iterations: trial, bound } => iterations >= trial && lower < bound,
        };
        // Once the first objective is proved, the stage goes on to its later ones.
        let is_near = |tolerance: &Tolerance| {
            let (value, bound) = (stage.most(upper), stage.bound(lower));
            value > bound && tolerance.allows(stage.level, &value, &bound)
        };
        is_behind
            || upper.is_finite() && self.watch.tolerance.as_ref().is_some_and(is_near)
            || self.watch.most_steps.is_some_and(|most| self.steps > most)
            || self.watch.budget.is_spent()
    }

    /// The second core's best solution, if HiGHS has not been handed that one.
    fn new_finding(&mut self) -> Option<Vec<f64>> {
        let found = self.watch.reader.as_mut()?.news(self.steps)?;
        Some(self.watch.carries.floats(&found))
    }
}

/// # Safety
/// `watching` must point to a [`Watching`] that nothing else uses, and HiGHS must be the caller.
pub unsafe extern "C" fn on_callback(
    kind: c_int,
    _: *const c_char,
    state: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    watching: *mut c_void,
) {
    // SAFETY: HiGHS passes pointers that are valid or null.
    let pointers =
        unsafe { (state.as_ref(), reply.as_mut(), watching.cast::<Watching>().as_mut()) };
    let (Some(state), Some(reply), Some(watching)) = pointers else { return };
    if kind == kHighsCallbackMipInterrupt {
        reply.user_interrupt = watching.is_to_stop(state).into();
    } else if kind == kHighsCallbackMipImprovingSolution && !state.mip_solution.is_null() {
        let size = state.mip_solution_size as usize;
        // SAFETY: HiGHS holds so many floats there during this call.
        let floats = unsafe { std::slice::from_raw_parts(state.mip_solution, size) };
        (watching.tell)(News::Solution(floats.into()));
    } else if kind == kHighsCallbackCallbackMipUserSolution
        && let Some(floats) = watching.new_finding()
        && floats.len() == reply.user_solution_size as usize
    {
        // SAFETY: HiGHS has room for so many floats there. Its own setter loses the flag below.
        unsafe { reply.user_solution.copy_from(floats.as_ptr(), floats.len()) };
        reply.user_has_solution = 1;
        (watching.tell)(News::Solution(floats));
    }
}
