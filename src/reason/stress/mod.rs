//! `stress`: whether the best realization survives wrong estimates, and how much it may then lose.
//!
//! This is robust optimization under interval uncertainty: `holding` asks for robust feasibility, and
//! `regret` for the maximum regret. An estimate that only pushes one way (`forces`) is at an end of its
//! interval in the worst case, so most models need no search over the estimates at all.

mod cone;
mod estimates;
mod forces;
mod holding;
mod regret;
mod unknowns;

pub use estimates::{Error, Estimates, Margin};
pub use holding::{Breach, Holding, Sides};
pub use regret::{Regret, Rival};

use self::forces::Forces;
use super::{Outcome, Reasoner};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Solver;
use crate::model::{Claim, Mode, Realization, Rule, Setting, TermId};
use crate::number::Number;

/// What wrong estimates can do to a plan.
#[derive(Debug)]
pub struct Stress {
    pub holding: Holding,
    pub regret: Regret,
}

/// A plan, and all that is needed to ask what wrong estimates do to it.
struct Trial<'a> {
    setting: &'a Setting<'a>,
    solver: &'a Solver,
    /// Set if the plan is only within this gap. The regret is then found as roughly.
    gap: Option<&'a Number>,
    estimates: &'a Estimates,
    forces: Forces<'a>,
    plan: &'a Realization,
}

impl Setting<'_> {
    /// Fails unless the objective has one first item, on which to measure regret.
    pub fn ensure_first_item(&self) -> Result<(), Diagnostic> {
        let objective = &self.objective;
        let name = match objective.mode {
            Mode::Pareto if objective.items.len() > 1 => "pareto",
            Mode::Each if objective.items.len() > 1 => "each",
            _ => return Ok(()),
        };
        let message =
            format!("`stress` needs one best plan and a first objective, and `{name}` has neither");
        let error = Diagnostic::new(Code::Usage, message);
        let error = objective.span.into_iter().fold(error, |error, span| error.label(span, ""));
        let first = &objective.items[0];
        let option = format!("--{} '{}'", first.sense.as_str(), first.name);
        Err(error.help(format!("choose an item, or a weighted sum of them: `{option}`")))
    }
}

impl Reasoner<'_> {
    /// Tries the best realization of an outcome, if that is good enough, and notes in the outcome if time runs out.
    /// The setting must have passed `ensure_first_item`.
    pub fn stress(&self, outcome: &mut Outcome, estimates: &Estimates) -> Option<Stress> {
        if !outcome.is_good_enough() {
            return None;
        }
        let trial = Trial {
            setting: self.setting,
            solver: self.solver,
            gap: self.steering.gap.filter(|_| outcome.is_within_gap()),
            estimates,
            forces: Forces::new(&self.setting.model.terms, estimates),
            plan: &outcome.realizations[0],
        };
        let holding = trial.holding();
        // Ties are counted only by elimination.
        let regret = trial.regret(outcome.ties.is_some());
        outcome.stopped |= !holding.untested.is_empty() || regret.is_stopped();
        Some(Stress { holding, regret })
    }
}

impl Trial<'_> {
    /// The rules that estimates have a part in, and that demand something of a realization.
    fn demands(&self, realization: &Realization) -> Vec<Demand> {
        let is_in_force = |rule: &&Rule| match rule.claim {
            _ if rule.throughout.is_some() => true,
            Claim::Prerequisite { node, when, .. } => realization.satisfies(node) == when,
            _ => true,
        };
        let rules = self.setting.rules.iter().filter(is_in_force);
        let demands =
            rules.filter_map(|&rule| Some(Demand { rule, formula: rule.deciding_formula()? }));
        demands.filter(|demand| self.estimates.affect(demand.formula)).collect()
    }
}

/// A rule, and the formula that it needs to hold.
#[derive(Clone, Copy)]
struct Demand {
    rule: Rule,
    formula: TermId,
}
