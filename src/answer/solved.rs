//! What solving a setting found. Every other answer is built on it.

use std::ops::Deref;

use super::{Answer, Clash, LimitUse, Loosened, Plan, document};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Open, Proof, Why, relative_gap};
use crate::figures;
use crate::model::{Item, Mode, Model, Rule, Setting};
use crate::number::Number;
use crate::reason::{Enough, Outcome, Status, Which};
use crate::syntax::one_line;
use crate::syntax::spelling::unquoted;

/// An outcome, which it dereferences to, with the setting that it is of.
#[derive(Debug)]
pub struct Solved<'m> {
    pub setting: Setting<'m>,
    pub outcome: Outcome,
    /// The realizations that were asked for.
    pub which: Which,
}

/// Rules without which an unrealizable setting has a realization.
#[derive(Debug)]
pub struct Repair<'m> {
    pub rules: Vec<Rule>,
    /// Set if the one rule is a limit.
    pub enough: Option<Enough>,
    /// What solving gives without the rules.
    pub then: Solved<'m>,
}

impl Deref for Solved<'_> {
    type Target = Outcome;

    fn deref(&self) -> &Outcome {
        &self.outcome
    }
}

impl<'m> Solved<'m> {
    /// The answer to a plain question.
    pub fn new(setting: &Setting<'m>, outcome: Outcome) -> Self {
        Self { setting: setting.clone(), outcome, which: Which::default() }
    }

    /// The model with the setting's constants.
    pub fn model(&self) -> &'m Model {
        self.setting.model
    }

    /// The realization at a position.
    pub fn plan(&self, position: usize) -> Plan<'_> {
        Plan::new(&self.setting, &self.realizations[position])
    }

    /// Each realization. Where there is no optimum, one is only an example.
    pub fn plans(&self) -> impl Iterator<Item = Plan<'_>> + Clone {
        self.realizations.iter().map(|realization| Plan::new(&self.setting, realization))
    }

    /// An item's value in the realization that stands for it: the first, or under `each` its own.
    pub fn item_value(&self, item: usize) -> Option<&Number> {
        let objective = &self.setting.objective;
        let position = if objective.mode == Mode::Each { item } else { 0 };
        Some(self.realizations.get(position)?.value(objective.items[item].term))
    }

    /// The most that an item without a proof can be from its optimum, as a share of that.
    pub fn gap(&self, item: usize) -> Option<Number> {
        let open = self.open_at(item).filter(|open| !open.why.rules_out_optimum())?;
        let (value, bound) = (self.item_value(item)?, open.bound.as_ref()?);
        if value == bound { Some(Number::ZERO) } else { relative_gap(value, bound) }
    }

    /// Whether the realizations are plans to follow: the best, or the best so far.
    pub fn has_plans(&self) -> bool {
        matches!(self.status, Status::Optimal | Status::Realizable)
    }

    /// Whether the realizations are the points of a front, each once.
    pub fn is_front(&self) -> bool {
        self.setting.objective.mode == Mode::Pareto
            && !self.which.all
            && !self.realizations.is_empty()
    }

    /// Whether it is a success only because the model is empty.
    pub fn is_vacuous(&self) -> bool {
        self.model().is_empty() && self.has_plans()
    }

    /// What an optimal status rests on.
    pub fn proof(&self) -> Option<Proof> {
        let proof = if self.numeric { Proof::Numeric } else { Proof::Exact };
        (self.status == Status::Optimal).then_some(proof)
    }

    /// The rules that cannot hold together, if there is no realization.
    pub fn clash(&self) -> Option<Clash<'_>> {
        Some(Clash::new(self.model(), self.conflict.as_ref()?))
    }

    /// The ways out of the conflict, if they were looked for.
    pub fn repairs(&self) -> impl Iterator<Item = Repair<'m>> {
        let repairs = self.outcome.repairs.iter();
        repairs.map(|it| Repair {
            rules: it.rules.clone(),
            enough: it.enough.clone(),
            then: Self::new(&self.setting, it.outcome.clone()),
        })
    }

    /// The error on the rules of the conflict, if there is one.
    pub fn unrealizable(&self) -> Option<Diagnostic> {
        let clash = self.clash()?;
        let message = format!("{} is unrealizable: {}", self.setting.noun(), clash.claim());
        Some(clash.labelled(Diagnostic::new(Code::Unrealizable, message)))
    }

    /// What was given outside the file: "deny A", "set budget = 5".
    pub fn overrides(&self) -> Vec<String> {
        let model = self.model();
        let marks = self.setting.given_marks.iter();
        let marks =
            marks.map(|given| format!("{} {}", given.mark.as_str(), model.label(given.node)));
        let statements = model.overrides.iter().map(|statement| unquoted(&one_line(statement)));
        marks.chain(statements).collect()
    }

    /// The limits in force in the first realization, in the order of their rules.
    pub fn limits(&self) -> Vec<LimitUse> {
        self.plans().next().map(|plan| plan.limits(self.binding.as_ref())).unwrap_or_default()
    }

    /// A result document of its own.
    pub fn document(&self) -> document::Outcome {
        let mut document = document::Outcome::default();
        self.fill(&mut document);
        document
    }

    /// Like [`Answer::fill`], without the realizations, for whoever writes those one at a time.
    pub fn summarize(&self, document: &mut document::Outcome) {
        let model = self.model();
        let items = self.setting.objective.items.iter().enumerate();
        document.status = self.status;
        document.proof = self.proof();
        document.objectives =
            items.map(|(at, item)| objective(item, self.open_at(at), self.gap(at))).collect();
        document.set_complete(!self.stopped && !self.limited);
        document.ties = self.ties.as_ref().map(ToString::to_string);
        document.repairs = self.repairs().map(Repair::document).collect();
        document.conflict = self.clash().map(Clash::members).unwrap_or_default();
        document.conflict_is_minimal = self.conflict.as_ref().map(|conflict| conflict.minimal);
        let is_alone = self.realizations.len() == 1 && !self.which.all;
        let limits = if is_alone { self.limits() } else { Vec::new() };
        document.limits = limits.into_iter().map(|limit| limit.document(model)).collect();
    }

    fn named_plans(&self) -> Vec<document::Realization> {
        let named = |(position, plan): (usize, Plan)| document::Realization {
            proved: self.is_proved(position),
            ..plan.document()
        };
        self.plans().enumerate().map(named).collect()
    }
}

impl Answer for Solved<'_> {
    fn solved(&self) -> &Solved<'_> {
        self
    }

    fn fill(&self, document: &mut document::Outcome) {
        self.summarize(document);
        document.realizations = self.named_plans();
    }
}

impl Repair<'_> {
    /// The limit with a bound that would be enough, if the repair has one.
    pub fn loosened(&self) -> Option<Loosened> {
        let Enough { limit, bound, .. } = self.enough.as_ref()?;
        Loosened::new(self.then.model(), &self.rules[0], *limit, bound)
    }

    fn document(self) -> document::Repair {
        document::Repair {
            drop: self.then.model().members(&self.rules),
            status: self.then.status,
            realizations: self.then.named_plans(),
            enough: self.enough.as_ref().map(|enough| enough.bound.to_string()),
            enough_is_tightest: self.enough.as_ref().map(|enough| enough.is_tightest),
        }
    }
}

/// The status of an item that has no proved optimum.
pub(super) fn status_of(open: &Open) -> Status {
    match open.why {
        Why::Unbounded => Status::Unbounded,
        Why::Unattained => Status::Unattained,
        Why::Stopped | Why::WithinGap => Status::Unknown,
    }
}

fn objective(item: &Item, open: Option<&Open>, gap: Option<Number>) -> document::Objective {
    document::Objective {
        name: item.name.clone(),
        sense: item.sense.as_str(),
        status: open.map(status_of).filter(|&status| status != Status::Unknown),
        bound: open.and_then(|open| open.bound.as_ref()).map(ToString::to_string),
        gap_percent: gap.map(|gap| figures::percent_at_most(&gap).to_string()),
    }
}
