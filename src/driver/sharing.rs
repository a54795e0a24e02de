//! The columns of a comparison try each other's plans. So a tie shows no change, and a looser column is
//! never worse than a tighter one because its search was less lucky.

use super::Extras;
use crate::engine::{Open, Solver};
use crate::ids::IndexVec;
use crate::model::{Model, NodeId, Realization, Setting, VarId};
use crate::number::Number;
use crate::reason::{Outcome, Reasoner, Status};

/// The most plans that one column tries.
const MOST_TRIED: usize = 100;

/// The choices of each column's first plan, which any other column can try.
#[derive(Default)]
pub struct Pool(Vec<Choices>);

struct Choices {
    column: usize,
    states: IndexVec<NodeId, bool>,
    vars: IndexVec<VarId, Number>,
}

impl Pool {
    /// Keeps the first plan of an outcome, if it has one.
    pub fn add(&mut self, column: usize, model: &Model, outcome: &Outcome) {
        let Some(plan) = outcome.realizations.first() else { return };
        let states = model.nodes.indices().map(|node| plan.satisfies(node)).collect();
        self.0.push(Choices { column, states, vars: plan.vars(model) });
    }

    /// Gives an outcome without a proof the best plan of the nearest columns, if that is better than its own.
    pub fn improve(
        &self,
        column: usize,
        setting: &Setting,
        solver: &Solver,
        outcome: &mut Outcome,
    ) {
        let scores = |plan: &Realization| {
            let items = setting.objective.items.iter();
            Vec::from_iter(items.map(|item| item.signed(plan.value(item.term))))
        };
        let own = outcome.realizations.first().map(scores);
        // Each item that is within the gap must stay so.
        let is_better = |other: &Vec<Number>| match &own {
            Some(own) if outcome.is_within_gap() => {
                other != own && other.iter().zip(own).all(|(a, b)| a <= b)
            }
            Some(own) => other < own,
            None => true,
        };
        let mut nearest = Vec::from_iter(&self.0);
        nearest.sort_by_key(|choices| choices.column.abs_diff(column));
        let tried = nearest.into_iter().take(MOST_TRIED);
        let fitting = tried.filter_map(|it| setting.evaluate(|leaf| it.states[leaf], &it.vars));
        let Some(best) = fitting.filter(|plan| is_better(&scores(plan))).min_by_key(scores) else {
            return;
        };
        outcome.realizations = vec![Reasoner::new(setting, solver).made_lean(&best)];
        if outcome.status == Status::Unknown {
            outcome.status = Status::Realizable;
            outcome
                .open
                .extend((!setting.objective.items.is_empty()).then(|| Open::stopped(0, None)));
        }
        outcome.conclude(&setting.objective);
    }
}

/// Replaces the best plan by the first neighbour's that is as good here, so that a tie shows no change.
pub fn follow<'a>(
    setting: &Setting,
    solver: &Solver,
    extras: Extras,
    outcome: &mut Outcome,
    neighbours: impl Iterator<Item = &'a Realization>,
) {
    let model = setting.model;
    let [best] = &outcome.realizations.clone()[..] else { return };
    let is_as_good = |other: &Realization| {
        setting.objective.items.iter().all(|item| other.value(item.term) == best.value(item.term))
    };
    for plan in neighbours {
        if model
            .nodes_where(|node| node.is_leaf())
            .all(|it| plan.satisfies(it) == best.satisfies(it))
        {
            return;
        }
        let with_vars_of =
            |source: &Realization| setting.evaluate(|it| plan.satisfies(it), &source.vars(model));
        if let Some(tie) = [best, plan].into_iter().filter_map(with_vars_of).find(is_as_good) {
            let mut reasoner = Reasoner::new(setting, solver);
            let tie = reasoner.made_lean(&tie);
            let demands = |plan: &Realization| {
                Vec::from_iter(setting.limits(plan).into_iter().map(|(_, it)| it.demand))
            };
            let has_same_limits = demands(&tie) == demands(best);
            outcome.realizations = vec![tie];
            if !has_same_limits && extras != Extras::None {
                reasoner.find_binding(outcome);
            }
            return;
        }
    }
}
