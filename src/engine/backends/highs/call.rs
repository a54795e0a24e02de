//! One call of HiGHS, on a thread of its own. Its presolve and cuts heed no interrupt, so it may overrun.
//! A process that is about to end leaves that thread behind; a library's host waits for it.

use std::ffi::{c_char, c_int, c_void};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use highs::{HighsModelStatus, HighsSolutionStatus, Model, RowProblem, Sense};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};

use crate::engine::budget::{Budget, Progress};

const TICK: Duration = Duration::from_millis(50);
/// The ticks that HiGHS may overrun.
const GRACE: usize = 20;
const STACK_BYTES: usize = 16 << 20;

/// On goal models these cost more than they gain: the rows are many and short, and the relaxation is tight.
const TURNED_OFF: [&str; 3] =
    ["mip_heuristic_run_feasibility_jump", "mip_heuristic_run_rins", "mip_allow_restart"];
const COUNTS: [(&str, i32); 2] = [("mip_pool_soft_limit", 1), ("mip_pscost_minreliable", 2)];
/// A bit for each of: parallel rows, sparsifying, probing, enumeration, dual fixing and column stuffing.
const SLOW_PRESOLVE_RULES: i32 = 0b11_1111 << 13;

/// How much of its own presolve HiGHS does.
#[derive(Clone, Copy, PartialEq)]
pub enum Presolve {
    Full,
    /// Without the rules that are slow on a long row.
    Light,
    Off,
}

/// How far a call is to go.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The optimum, and a bound that proves it.
    Proof,
    /// A proof, but HiGHS is interrupted if after so many simplex iterations its bound is still below this.
    ProofIfAhead { iterations: i64, bound: f64 },
    /// A better solution, within this time. If HiGHS overruns only this, it is waited for.
    Improvement(Duration),
}

/// A problem in floats, with the settings that vary.
pub struct Call {
    pub problem: RowProblem,
    pub start: Option<Vec<f64>>,
    pub tolerance: f64,
    pub presolve: Presolve,
    pub watch: Watch,
}

/// What HiGHS's callback needs, to interrupt and to report progress.
pub struct Watch {
    pub budget: Budget,
    pub goal: Goal,
    /// If set, the simplex iterations after which it is interrupted, whatever the goal.
    pub most_iterations: Option<i64>,
    pub level: usize,
    /// What 1 of HiGHS's objective is in the user's units.
    pub scale: f64,
}

/// What HiGHS says, none of it checked.
pub struct Reply {
    pub status: HighsModelStatus,
    pub floats: Option<Vec<f64>>,
    pub bound: f64,
}

impl Call {
    /// `None` if HiGHS failed, or did not end in time.
    pub fn make(self) -> Option<Reply> {
        let budget = self.watch.budget.clone();
        let (sender, replies) = mpsc::channel();
        std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || _ = sender.send(self.solve()))
            .ok()?;
        let mut overrun = 0;
        while overrun < GRACE {
            match replies.recv_timeout(TICK) {
                Err(RecvTimeoutError::Timeout) => {
                    overrun += usize::from(budget.may_abandon && budget.is_spent())
                }
                ended => return ended.ok()?,
            }
        }
        None
    }

    fn solve(mut self) -> Option<Reply> {
        let mut model = std::mem::take(&mut self.problem).try_optimise(Sense::Minimise).ok()?;
        self.configure(&mut model)?;
        if let Some(start) = &self.start {
            _ = model.try_set_solution(Some(start), None, None, None);
        }
        // SAFETY: the watch outlives the solve, the only time at which HiGHS calls back.
        unsafe {
            highs_sys::Highs_setCallback(
                model.as_mut_ptr(),
                Some(on_interrupt_check),
                (&raw const self.watch).cast_mut().cast(),
            );
            highs_sys::Highs_startCallback(
                model.as_mut_ptr(),
                highs_sys::kHighsCallbackMipInterrupt,
            );
        }
        let solved = model.try_solve().ok()?;
        let has_solution = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
        Some(Reply {
            status: solved.status(),
            floats: has_solution.then(|| solved.get_solution().columns().into()),
            bound: solved.double_info_value(c"mip_dual_bound").unwrap_or(f64::NEG_INFINITY),
        })
    }

    fn configure(&self, model: &mut Model) -> Option<()> {
        let round = match self.watch.goal {
            Goal::Improvement(round) => Some(round),
            Goal::Proof | Goal::ProofIfAhead { .. } => None,
        };
        let time = self.watch.budget.remaining().into_iter().chain(round).min();
        let amounts = [
            ("mip_rel_gap", 0.0),
            ("mip_abs_gap", 0.99),
            ("mip_feasibility_tolerance", self.tolerance),
            ("time_limit", time.map_or(f64::INFINITY, |time| time.as_secs_f64())),
        ];
        amounts.into_iter().try_for_each(|(name, value)| model.try_set_option(name, value)).ok()?;
        match self.presolve {
            Presolve::Full => {}
            Presolve::Light => _ = model.try_set_option("presolve_rule_off", SLOW_PRESOLVE_RULES),
            Presolve::Off => model.try_set_option("presolve", "off").ok()?,
        }
        // With more, the choice among ties would depend on the machine's cores.
        model.try_set_option("threads", 1).ok()?;
        if round.is_some() && self.start.is_none() {
            // Any solution will do for the later rounds to improve.
            _ = model.try_set_option("mip_max_improving_sols", 1);
        }
        // These only tune, so a HiGHS that lacks one is as right without it.
        TURNED_OFF.into_iter().for_each(|name| _ = model.try_set_option(name, false));
        COUNTS.into_iter().for_each(|(name, value)| _ = model.try_set_option(name, value));
        Some(())
    }
}

unsafe extern "C" fn on_interrupt_check(
    _: c_int,
    _: *const c_char,
    state: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    watch: *mut c_void,
) {
    // SAFETY: HiGHS passes pointers that are valid or null, and `watch` is the one that `solve` gave it.
    if let (Some(state), Some(reply), Some(watch)) =
        unsafe { (state.as_ref(), reply.as_mut(), watch.cast::<Watch>().as_ref()) }
    {
        if !matches!(watch.goal, Goal::Improvement(_)) {
            let gap = (state.mip_primal_bound - state.mip_dual_bound) * watch.scale;
            watch.budget.report(Progress::Gap { level: watch.level, gap });
        }
        let is_behind = matches!(watch.goal, Goal::ProofIfAhead { iterations, bound }
            if state.mip_total_lp_iterations >= iterations && state.mip_dual_bound < bound);
        let is_over =
            watch.most_iterations.is_some_and(|most| state.mip_total_lp_iterations > most);
        reply.user_interrupt = (is_behind || is_over || watch.budget.is_spent()).into();
    }
}
