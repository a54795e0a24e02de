//! `analyze`: what holds of all realizations.

use super::Driver;
use crate::answer::{Analyzed, Refusal};
use crate::engine::Budget;
use crate::model::NodeId;
use crate::reason::{Conflict, Reasoner};

/// The elements that no realization has.
pub struct Dead<'d> {
    pub nodes: Vec<NodeId>,
    reasoner: Reasoner<'d>,
    budget: &'d Budget,
}

impl<'m> Driver<'m> {
    /// The core and dead elements, the redundant rules, and each attribute's range.
    pub fn analyze(&self) -> Result<Analyzed<'m>, Refusal> {
        let driver = self.without_objective();
        let mut analysis = driver.reasoner()?.analyze();
        let solved = driver.solved(std::mem::take(&mut analysis.outcome));
        Ok(Analyzed { solved, analysis, is_among_optima: false })
    }

    /// The core and dead elements among the optimal realizations.
    pub fn analyze_optima(&self) -> Result<Analyzed<'m>, Refusal> {
        let mut analysis = self.reasoner()?.survey_optima();
        let solved = self.solved(std::mem::take(&mut analysis.outcome));
        Ok(Analyzed { solved, analysis, is_among_optima: true })
    }

    /// Only the dead elements. An objective would slow this down, so the driver should have none.
    pub fn dead(&self) -> Result<Dead<'_>, Refusal> {
        let reasoner = self.reasoner()?;
        Ok(Dead { nodes: reasoner.survey().backbone.dead, reasoner, budget: &self.solver.budget })
    }
}

impl Dead<'_> {
    /// The rules that leave an element out. `None` once time is up.
    pub fn reason(&self, node: NodeId) -> Option<Conflict> {
        (!self.budget.is_spent()).then(|| self.reasoner.why_dead(node))
    }
}
