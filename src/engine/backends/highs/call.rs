//! One call of HiGHS, on a thread of its own. Its presolve and cuts heed no interrupt, so it may overrun.
//! A process that is about to end leaves that thread behind; a library's host waits for it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use highs::{HighsModelStatus, HighsSolutionStatus, Model, RowProblem, Sense};

use super::shape::Budgets;
use super::watch::{CALLBACKS, News, Watch, Watching, on_callback};

const TICK: Duration = Duration::from_millis(20);
/// The ticks that HiGHS may overrun.
const GRACE: usize = 3;
const STACK_BYTES: usize = 16 << 20;

/// On goal models these cost more than they gain: the rows are many and short, and the relaxation is tight.
const TURNED_OFF: [&str; 2] = ["mip_heuristic_run_feasibility_jump", "mip_heuristic_run_rins"];
/// These are left out too, where local search finds the solutions.
const HEURISTICS: [&str; 2] = ["mip_heuristic_run_rens", "mip_heuristic_run_root_reduced_cost"];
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

/// What a call is for, which decides what is worth HiGHS's time.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// A proof, with solutions of its own.
    Alone,
    /// A proof, while the second core finds the solutions.
    Helped,
    /// A better solution in a small neighbourhood.
    Neighbourhood,
}

/// A problem in floats, with the settings that vary.
pub struct Call {
    pub problem: RowProblem,
    pub start: Option<Vec<f64>>,
    pub tolerance: f64,
    pub presolve: Presolve,
    pub purpose: Purpose,
    pub budgets: Budgets,
    pub watch: Watch,
}

/// What HiGHS says in the end, none of it checked.
pub struct Reply {
    pub status: HighsModelStatus,
    pub floats: Option<Vec<f64>>,
    pub bound: f64,
    pub steps: u64,
}

impl Call {
    /// `None` if HiGHS failed, or did not end in time.
    pub fn make(self, mut hear: impl FnMut(News)) -> Option<Reply> {
        let budget = self.watch.budget.clone();
        let (sender, news) = mpsc::channel();
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let solving = thread.spawn(move || self.solve(&|it| _ = sender.send(it))).ok()?;
        let mut overrun = 0;
        while overrun < GRACE {
            match news.recv_timeout(TICK) {
                Ok(news) => hear(news),
                Err(RecvTimeoutError::Timeout) => {
                    overrun += usize::from(budget.may_abandon && budget.is_spent())
                }
                Err(RecvTimeoutError::Disconnected) => return solving.join().ok()?,
            }
        }
        None
    }

    fn solve(mut self, tell: &dyn Fn(News)) -> Option<Reply> {
        let mut model = std::mem::take(&mut self.problem).try_optimise(Sense::Minimise).ok()?;
        self.configure(&mut model)?;
        if let Some(start) = &self.start {
            _ = model.try_set_solution(Some(start), None, None, None);
        }
        let mut watching = Watching::new(&mut self.watch, tell);
        // SAFETY: `watching` outlives the solve, the only time at which HiGHS calls back.
        unsafe {
            let watching = (&raw mut watching).cast();
            highs_sys::Highs_setCallback(model.as_mut_ptr(), Some(on_callback), watching);
            for kind in CALLBACKS {
                highs_sys::Highs_startCallback(model.as_mut_ptr(), kind);
            }
        }
        let solved = model.try_solve().ok()?;
        let steps = watching.steps;
        let has_solution = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
        let bound = solved.double_info_value(c"mip_dual_bound").unwrap_or(f64::NEG_INFINITY);
        Some(Reply {
            status: solved.status(),
            floats: has_solution.then(|| solved.get_solution().columns().into()),
            bound: bound + self.watch.shift,
            steps,
        })
    }

    fn configure(&self, model: &mut Model) -> Option<()> {
        let time = self.watch.budget.remaining();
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
        // These only tune, so a HiGHS that lacks one is as right without it.
        TURNED_OFF.into_iter().for_each(|name| _ = model.try_set_option(name, false));
        _ = model.try_set_option("mip_pool_soft_limit", 1);
        // Without a budget, the relaxation is large and the tree small, so strong branching does not pay.
        let is_helped = self.purpose == Purpose::Helped;
        let strong_branchings = if is_helped && self.budgets == Budgets::None { 0 } else { 2 };
        _ = model.try_set_option("mip_pscost_minreliable", strong_branchings);
        if self.purpose != Purpose::Alone {
            HEURISTICS.into_iter().for_each(|name| _ = model.try_set_option(name, false));
            _ = model.try_set_option("mip_heuristic_effort", 0.0);
        }
        // Under several budgets, a good solution fixes many columns, and a restart then presolves them away.
        // With stages, the cuts that a restart loses are worth more.
        let restart_pays = matches!(self.budgets, Budgets::Several | Budgets::Overlapping);
        _ = model.try_set_option("mip_allow_restart", is_helped && restart_pays);
        let cuts_pay = self.budgets != Budgets::Overlapping;
        _ = model.try_set_option("mip_allow_cut_separation_at_nodes", cuts_pay);
        Some(())
    }
}
