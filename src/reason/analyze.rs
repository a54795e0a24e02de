//! `analyze`: what holds of all realizations. Under a timeout, each of its questions gets a share.

use dashu_int::UBig;

use super::backbone::Backbone;
use super::ranges::Range;
use super::{Outcome, Reasoner, Status};
use crate::engine::Values;
use crate::model::Rule;

/// The answer to `analyze`. Without a realization, it has only its outcome.
#[derive(Debug, Default)]
pub struct Analysis {
    /// Whether there is a realization, and whether all that follows is settled.
    pub outcome: Outcome,
    /// How many realizations there are, where elimination can tell.
    pub count: Option<UBig>,
    pub backbone: Backbone,
    /// Each follows from the others. Two that follow from each other are both here.
    pub redundant: Vec<Rule>,
    /// How many rules were not tested for lack of time.
    pub untested: usize,
    pub ranges: Vec<Range>,
    /// A lean solution, around which to look for others.
    pub(super) example: Values,
}

impl Reasoner<'_> {
    /// Only the status, the count, and the core and dead elements.
    pub fn survey(&self) -> Analysis {
        let mut analysis = Analysis::default();
        match self.optimum(Vec::new(), 0..0) {
            Err(_) => analysis.outcome.stopped = true,
            Ok(None) => {
                analysis.outcome.status = Status::Unrealizable;
                analysis.outcome.conflict = Some(self.conflict(&[]));
            }
            Ok(Some(mut any)) => {
                self.present(&mut any);
                analysis.count = self.ties_of(&any).and_then(|ties| ties.count());
                analysis.backbone = self.backbone(&any.solution);
                analysis.outcome.status = Status::Realizable;
                analysis.outcome.stopped = !analysis.backbone.unsettled.is_empty();
                analysis.example = any.solution.values;
            }
        }
        analysis
    }

    /// The survey, then the redundant rules and each attribute's range.
    pub fn analyze(&mut self) -> Analysis {
        let mut analysis = self.survey();
        if analysis.outcome.status != Status::Realizable {
            return analysis;
        }
        let mut searches = self.range_searches(&mut analysis.example);
        let example = &analysis.example;
        let mut is_redundant = self.plainly_redundant();
        // The two questions take turns, and each goes on from where it was.
        for is_last_turn in [false, true] {
            let share = self.solver.halved_if(!searches.is_empty());
            _ = self.test_redundancy(&share, example, &mut is_redundant);
            self.narrow(
                &self.solver.halved_if(!is_last_turn && is_redundant.contains(&None)),
                &mut searches,
            );
        }
        _ = self.test_redundancy(self.solver, example, &mut is_redundant);
        analysis.ranges = searches.into_iter().map(Range::from).collect();

        for (rule, is_redundant) in self.setting.rules.iter().zip(is_redundant) {
            match is_redundant {
                Some(true) => analysis.redundant.push(*rule),
                Some(false) => {}
                None => analysis.untested += 1,
            }
        }
        analysis.outcome.stopped |=
            analysis.untested > 0 || analysis.ranges.iter().any(Range::is_open);
        analysis
    }
}
