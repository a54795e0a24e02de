//! The backbone of the optimal realizations: the elements that all of them have, and those that none has.

use std::ops::Range;

use super::backbone::Backbone;
use super::{Analysis, Outcome, Reasoner, Status};
use crate::engine::{Proof, Stop};
use crate::lower::{Linear, Lit};
use crate::model::{Mode, NodeId, Realization};
use crate::number::Number;

/// The solutions that obey `within`, and are then best on some items.
struct Class {
    within: Vec<Lit>,
    items: Range<usize>,
}

impl Reasoner<'_> {
    /// Like [`Self::survey`], among the optimal realizations.
    pub fn survey_optima(&mut self) -> Analysis {
        let mut outcome = self.solve(usize::MAX);
        let mut backbone = Backbone::default();
        if let (Status::Optimal | Status::Realizable, [first, others @ ..]) =
            (outcome.status, &outcome.realizations.clone()[..])
        {
            let mut alike = Vec::from_iter(self.setting.model.elements());
            if outcome.status == Status::Optimal {
                alike.retain(|&it| {
                    others.iter().all(|plan| plan.satisfies(it) == first.satisfies(it))
                });
            }
            let is_whole = outcome.status == Status::Optimal && !outcome.limited;
            if is_whole && self.keep_fixed(&mut alike, &mut outcome).is_ok() {
                (backbone.core, backbone.dead) = alike.iter().partition(|&&it| first.satisfies(it));
            } else {
                backbone.unsettled = alike;
                outcome.stopped = true;
            }
        }
        let untested = self.setting.rules.len();
        Analysis { count: outcome.ties.clone(), outcome, backbone, untested, ..Analysis::default() }
    }

    /// Drops the elements in which some optimal realization differs from the first.
    fn keep_fixed(
        &mut self,
        elements: &mut Vec<NodeId>,
        outcome: &mut Outcome,
    ) -> Result<(), Stop> {
        let first = &outcome.realizations[0];
        if let Some(prices) = self.prices(first)? {
            let is_free = |price: &Vec<Number>| price.iter().all(Number::is_zero);
            elements.retain(|&element| !prices[element].as_ref().is_some_and(is_free));
            return Ok(());
        }
        for (position, plan) in outcome.realizations.iter().enumerate() {
            let class = self.class_of(position, plan);
            outcome.numeric |= self.keep_fixed_in(&class, first, elements)? != Proof::Exact;
        }
        Ok(())
    }

    /// The realizations that one of an outcome's stands for.
    fn class_of(&mut self, position: usize, plan: &Realization) -> Class {
        let items = &self.setting.objective.items;
        match self.setting.objective.mode {
            Mode::Lex => Class { within: Vec::new(), items: 0..items.len() },
            Mode::Each => Class { within: Vec::new(), items: position..position + 1 },
            Mode::Pareto => {
                let scores =
                    items.iter().map(|item| item.signed(plan.value(item.term))).enumerate();
                let within = scores.map(|(item, score)| self.item_at_most(item, &score, false));
                Class { within: within.collect(), items: 0..0 }
            }
        }
    }

    /// Asks for the tie that flips the most of the elements, until that flips none.
    fn keep_fixed_in(
        &self,
        class: &Class,
        first: &Realization,
        elements: &mut Vec<NodeId>,
    ) -> Result<Proof, Stop> {
        let mut proof = Proof::Exact;
        while !elements.is_empty() {
            let kept = Linear::count(elements.iter().map(|&it| !self.flipped(first, it)));
            let objectives = [&self.objectives[class.items.clone()], &[kept]].concat();
            let tie = self.best(&class.within, &objectives).optimum()?.ok_or(Stop::GaveUp)?;
            proof = proof.max(tie.proof);
            let other = self.realize(&tie.values);
            let count = elements.len();
            elements.retain(|&it| other.satisfies(it) == first.satisfies(it));
            if elements.len() == count {
                break;
            }
        }
        Ok(proof)
    }
}
