//! The plan that the hints show: the first that was found, or the one that is chosen in the diagram.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::SavedPlan;
use crate::answer::{Plan, Solved, stated_value};
use crate::ide::Analysis;
use crate::ide::results::{ChosenPlan, Results, Shown};
use crate::ids::IndexVec;
use crate::model::{Model, NodeId, Realization, Request, Setting, TermId};
use crate::number::Number;
use crate::reason::Outcome;
use crate::render::changes::timings;
use crate::words::clipped;

/// The plans that a diagram offers, each given by how it differs from the one before.
#[derive(Default, Serialize, Deserialize)]
pub struct Plans(Vec<PlanDelta>);

#[derive(Serialize, Deserialize)]
struct PlanDelta {
    /// The plan's place in its outcome, from 1.
    number: usize,
    /// The unrefined elements whose state differs.
    flips: Vec<NodeId>,
    vars: Vec<String>,
}

impl Plans {
    /// The realizations with these numbers, in order.
    pub(super) fn new(
        model: &Model,
        outcome: &Outcome,
        numbers: impl Iterator<Item = usize>,
    ) -> Self {
        let leaves = Vec::from_iter(model.nodes_where(|node| node.is_leaf()));
        let mut last: Option<&Realization> = None;
        let steps = numbers.map(|number| {
            let plan = &outcome.realizations[number - 1];
            let before = last.replace(plan);
            let differs = |&leaf: &NodeId| {
                plan.satisfies(leaf) != before.is_some_and(|it| it.satisfies(leaf))
            };
            let flips = leaves.iter().copied().filter(differs).collect();
            PlanDelta {
                number,
                flips,
                vars: plan.vars(model).iter().map(Number::to_string).collect(),
            }
        });
        Self(steps.collect())
    }

    fn realization(&self, setting: &Setting, number: usize) -> Option<Realization> {
        let position = self.0.iter().position(|step| step.number == number)?;
        let mut states = setting.model.per_node(false);
        for &leaf in self.0[..=position].iter().flat_map(|step| &step.flips) {
            states[leaf] = !states[leaf];
        }
        let vars = self.0[position].vars.iter().map(|text| Number::parse_fraction(text));
        setting.evaluate(|leaf| states[leaf], &vars.collect::<Option<IndexVec<_, _>>>()?)
    }
}

impl Analysis {
    /// The shown outcome with another of the diagram's plans; `None` if it has none of that number.
    pub fn with_plan(
        &self,
        results: &Results,
        choices: &Request,
        since: Option<&SavedPlan>,
        number: usize,
    ) -> Option<Shown> {
        let model = self.checked.valid()?;
        let since = since.and_then(|saved| saved.read(model).earlier);
        let setting = Setting::new(model, &Request { since, ..self.applicable(choices) }).ok()?;
        let plan = results.plans.realization(&setting, number)?;
        let plan = Plan::new(&setting, &plan);
        let chosen = ChosenPlan { number, scores: clipped(&plan.scores(), 80) };
        Some(Shown { plan: Some(chosen), ..results.shown.clone()?.with(plan) })
    }
}

impl Shown {
    /// An outcome with its first realization.
    pub(super) fn new(solved: &Solved, summary: &str) -> Self {
        let rules = solved.conflict.iter().flat_map(|conflict| &conflict.rules);
        let trials = rules.filter(|rule| rule.span.is_none()).filter_map(|rule| rule.mark());
        let bare = Self {
            scenario: solved.setting.scenario,
            status: solved.status,
            summary: summary.into(),
            is_so_far: false,
            objective: solved.setting.objective.span,
            clashing_trials: trials.map(|(node, _)| node).collect(),
            plan: None,
            states: IndexVec::new(),
            timings: BTreeMap::new(),
            values: Vec::new(),
        };
        match solved.plans().next() {
            Some(first) => bare.with(first),
            None => bare,
        }
    }

    fn with(self, plan: Plan) -> Self {
        let states = plan.model.nodes.indices().map(|node| plan.satisfies(node));
        let value = |term| (term, clipped(&plan.figure(term), 60));
        let values = shown_terms(plan.setting).into_iter().map(value);
        Self { states: states.collect(), timings: timings(plan), values: values.collect(), ..self }
    }
}

/// In order: the term of each name, and of each attribute of a node that is not constant.
fn shown_terms(setting: &Setting) -> Vec<TermId> {
    let model = setting.model;
    let set = model.nodes.iter().flat_map(|node| &node.attributes).map(|(_, term)| *term);
    let varying = set.filter(|&term| stated_value(model, term).is_none());
    let mut terms = Vec::from_iter(model.values().map(|(_, term)| term).chain(varying));
    terms.retain(|&term| setting.defines(term));
    terms.sort_unstable();
    terms
}
