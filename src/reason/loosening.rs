//! One limit with a looser bound: which would be enough for a realization, and what more would buy.

use super::{Allowance, Alternative, Reasoner};
use crate::engine::{Solver, Verdict, Wishes};
use crate::lower::{Linear, Lit};
use crate::model::{Inequality, Realization, Rule, Setting};
use crate::number::Number;

/// By how many percent a bound is loosened, in turn, until that buys something.
const PERCENTAGES: [i64; 4] = [10, 25, 50, 100];
/// The steps of each method in one of those solves.
const PURCHASE_STEPS: u64 = 16_000_000;

/// A bound with which a limit could stay in an unrealizable setting.
#[derive(Clone, Debug)]
pub struct Enough {
    pub limit: Inequality,
    pub bound: Number,
    /// Whether it is proved that no tighter one would do.
    pub is_tightest: bool,
}

/// A better realization that one limit holds back.
#[derive(Debug)]
pub struct Purchase {
    pub rule: Rule,
    pub limit: Inequality,
    /// The best under a bound that it just keeps.
    pub better: Alternative,
}

impl Reasoner<'_> {
    /// For the one rule that this setting lacks, and that no realization keeps: the least that a
    /// realization uses of it. `None` if the rule is no plain limit.
    pub(super) fn enough(&mut self, rule: &Rule) -> Option<Enough> {
        let limit = rule.only_limit(&self.setting.model.terms)?;
        let used = self.use_of(limit);
        let waived = self.rule_under(rule, limit, Lit::TRUE);
        let verdict = self.best(&[waived], &[used]);
        let bound = self.realize(&verdict.solution()?.values).value(limit.used).clone();
        Some(Enough { limit, bound, is_tightest: matches!(verdict, Verdict::Optimal(_)) })
    }

    /// What a little more room in each of some rules would gain over the optimum, where that is found.
    pub fn purchases(
        &self,
        best: &Realization,
        rules: &[Rule],
        allowance: &mut Allowance,
    ) -> Vec<Purchase> {
        let solver = self.solver.hurried(PURCHASE_STEPS);
        let found =
            allowance.answers(rules, &solver, |rule, solver| self.purchase(best, rule, solver));
        found.into_iter().flatten().collect()
    }

    fn purchase(&self, best: &Realization, rule: &Rule, solver: &Solver) -> Option<Purchase> {
        let limit = rule.only_limit(&self.setting.model.terms)?;
        let rules = self.setting.rules.iter().filter(|other| *other != rule).copied().collect();
        let without = Setting { rules, ..self.setting.clone() };
        let size = best.value(limit.bound).abs();
        let rooms = PERCENTAGES.into_iter().map(|percent| &(&size * &percent.into()) / &100.into());
        let better = rooms.filter(Number::is_positive).find_map(|room| {
            self.about(&without).with_solver(solver).better_with(best, rule, limit, &room)
        })?;
        Some(Purchase { rule: *rule, limit, better })
    }

    /// The best realization if a rule that this setting lacks has so much more room, unless that is no better.
    fn better_with(
        &mut self,
        best: &Realization,
        rule: &Rule,
        limit: Inequality,
        room: &Number,
    ) -> Option<Alternative> {
        let bound = best.value(limit.bound);
        let looser = if limit.direction.is_upper() { bound + room } else { room - bound };
        let excess = self.use_of(limit).over(&looser);
        let is_within = self.lowering.circuit.at_most_zero(&excess, false);
        let holds = self.rule_under(rule, limit, is_within);
        let objectives = self.objectives_near(best);
        let start = self.values_of(best);
        let wishes = Wishes { start: Some(&start), ..Wishes::default() };
        let verdict =
            self.solver.search(self.query(&self.rules_and(&[holds]), &objectives), wishes);
        self.alternative(best, &objectives, &verdict).filter(Alternative::is_better)
    }

    /// What a limit bounds, turned so that less is safer.
    fn use_of(&mut self, limit: Inequality) -> Linear {
        let used = self.lowering.number(limit.used);
        if limit.direction.is_upper() { used } else { used.times(&Number::from(-1)) }
    }

    /// The literal of a rule whose limit counts as kept wherever another literal holds.
    fn rule_under(&mut self, rule: &Rule, limit: Inequality, is_kept: Lit) -> Lit {
        self.lowering.rule_with(rule, limit.demand.formula, is_kept.is(limit.demand.truth))
    }
}
