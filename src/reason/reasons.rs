//! The reasons of `explain` for many nodes of one realization, with a limit on the effort.
//!
//! Each node gets a short search, and those that are still open get ever longer ones. So where the
//! effort ends, all have a plan so far.

use super::explain::{Baseline, Finding};
use super::{Allowance, Reasoner};
use crate::engine::{Engine, Odometer, Solver, Stop, Verdict};
use crate::model::{NodeId, Realization};
use crate::threads;

/// The steps of each method in the first round, and how they grow from round to round.
const FIRST_STEPS: u64 = 1_000_000;
const GROWTH: u64 = 8;
/// The steps to presolve and to check, for each variable.
const STEPS_PER_VAR: u64 = 60;
/// The searches between two looks at the effort.
const BATCH: usize = 8;
const NARROW_BATCH: usize = 128;

/// A node, and the best that is known with its other state.
struct Inquiry {
    node: NodeId,
    /// `None` once that is proved.
    so_far: Option<Verdict>,
    finding: Option<Finding>,
}

impl Reasoner<'_> {
    /// For each node, why it has its state. `None` where the effort ended before anything was found.
    pub fn reasons(
        &self,
        shown: &Realization,
        nodes: &[NodeId],
        allowance: &mut Allowance,
    ) -> Vec<Option<Finding>> {
        let unasked = |&node: &NodeId| Inquiry {
            node,
            so_far: Some(Verdict::Stopped(Stop::OutOfSteps)),
            finding: None,
        };
        let mut inquiries = Vec::from_iter(nodes.iter().map(unasked));
        _ = self.inquire(shown, &mut inquiries, allowance);
        inquiries.into_iter().map(|inquiry| inquiry.finding).collect()
    }

    fn inquire(
        &self,
        shown: &Realization,
        inquiries: &mut [Inquiry],
        allowance: &mut Allowance,
    ) -> Result<(), Stop> {
        let baseline = self.baseline(shown)?;
        let is_narrow = baseline.alternatives.is_some();
        let rounds = std::iter::successors(Some(FIRST_STEPS), |steps| steps.checked_mul(GROWTH));
        for steps in rounds {
            let mut open = Vec::from_iter(inquiries.iter_mut().filter(|it| it.so_far.is_some()));
            for batch in open.chunks_mut(if is_narrow { NARROW_BATCH } else { BATCH }) {
                self.solver.budget.check()?;
                if allowance.is_spent() {
                    return Err(Stop::OutOfSteps);
                }
                let pursue = |it: &&mut Inquiry| {
                    self.pursue(&baseline, it, steps.min(allowance.0.max(FIRST_STEPS)))
                };
                let pursued = threads::map_apart(batch, pursue);
                for (inquiry, (further, spent)) in batch.iter_mut().zip(pursued) {
                    allowance.spend(spent);
                    if further.finding.is_some() {
                        **inquiry = further;
                    }
                }
            }
        }
        Ok(())
    }

    /// Goes on with one node, and counts the steps that this takes.
    fn pursue(&self, baseline: &Baseline, inquiry: &Inquiry, steps: u64) -> (Inquiry, u64) {
        let node = inquiry.node;
        let solver = Solver { odometer: Odometer::default(), ..self.solver.hurried(steps) };
        let start = inquiry.so_far.as_ref().and_then(Verdict::solution);
        let mut verdict = self.search_flipped(baseline, node, &solver, start);
        let is_priced = verdict.is_proof()
            || verdict.open().is_some_and(|open| open.level + 1 == baseline.objectives.len());
        if !is_priced && solver.engine == Engine::Auto {
            let improved =
                self.search_flipped(baseline, node, &solver.improving(), verdict.solution());
            verdict = improved.with(&verdict, self.query(&[], &baseline.objectives));
        }
        let finding = self.finding(baseline, node, &verdict).ok();
        let spent = solver.odometer.steps() + STEPS_PER_VAR * self.problem().sorts.len() as u64;
        (Inquiry { node, so_far: (!verdict.is_proof()).then_some(verdict), finding }, spent)
    }
}
