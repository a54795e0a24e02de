//! All that a report shows: each scenario solved and tested, the reasons for its plan, and the values of `--over`.

use rustc_hash::FxHashMap;

use super::compare::Candidate;
use super::{Driver, Extras, Part};
use crate::answer::{Binds, Case, Dossier, Lineup, Refusal, Solved};
use crate::engine::Engine;
use crate::figures::exact;
use crate::model::tracks::Tracks;
use crate::model::{Expect, Mode, ScenarioId};
use crate::page;
use crate::reason::{Allowance, Judgement, Which};
use crate::render::report::{MOST_LEFT_OUT, Sweep};
use crate::source::Provenance;
use crate::syntax::tree::Expectation;
use crate::threads;

/// The most ties of one scenario, unless a limit says otherwise.
const MOST_TIES: usize = 200;
/// The most reasons in all scenarios together, and the most limits of one that are loosened.
const MOST_REASONS: usize = 2 * MOST_LEFT_OUT;
const MOST_PURCHASES: usize = 12;
/// Without a timeout: the steps for all reasons, for all limits that may bind, and for all that are loosened.
const REASON_STEPS: u64 = 300_000_000;
const BINDING_STEPS: u64 = 100_000_000;
const PURCHASE_STEPS: u64 = 100_000_000;

impl<'m> Driver<'m> {
    /// The dossier, and what each value of `--over` gives.
    pub(super) fn dossier(
        &self,
        part: &Part,
        which: Which,
    ) -> Result<(Dossier<'m>, Sweep), Refusal> {
        let lineup = self.all_scenarios(which).on_page(self.setting.scenario);
        let chosen = lineup.scenarios.partition_point(|&other| other < self.setting.scenario);
        let (provenance, solved) = threads::side_by_side(
            || Provenance::of(&self.checked.model.sources),
            || self.with_half_of_the_time().scenarios(&lineup, which),
        );
        let case = |solved| Case {
            judgements: self.judgements(&solved),
            solved,
            reasons: FxHashMap::default(),
            purchases: Vec::new(),
        };
        let mut scenarios = Vec::from_iter(solved?.into_iter().map(case));
        let sweep = self.with_half_of_the_time().sweep(&scenarios[chosen].solved)?;
        self.explain_all(&mut scenarios, chosen);
        let warnings = &self.checked.diagnostics;
        let options = self.options(part, which);
        Ok((Dossier { scenarios, chosen, lineup, warnings, provenance, options }, sweep))
    }

    fn with_half_of_the_time(&self) -> Self {
        Self { solver: self.solver.halved_if(true), ..self.clone() }
    }

    /// The scenarios are solved as for [`Self::compare`], so the report has that very comparison.
    fn scenarios(&self, lineup: &Lineup, which: Which) -> Result<Vec<Solved<'m>>, Refusal> {
        let setting = |scenario| self.in_scenario(scenario).setting_for(which);
        let candidate = |&scenario: &ScenarioId| {
            let is_front = setting(scenario).objective.mode == Mode::Pareto && !which.all;
            let most = if is_front { page::MOST_POINTS } else { MOST_TIES };
            Candidate {
                name: self.checked.model.scenarios[scenario].name.clone(),
                scenario,
                value: None,
                which: Which { limit: which.limit.or(Some(most)), ..which },
                extras: Extras::LimitsAndQuickRepairs,
                is_always_tried: true,
            }
        };
        let candidates = Vec::from_iter(lineup.scenarios.iter().map(candidate));
        let mut solved = Vec::new();
        self.solve_each(&candidates, |it, _, outcome| {
            solved.push(Solved { setting: setting(it.scenario), outcome, which: it.which });
        })?;
        Ok(solved)
    }

    /// What speaks of every best plan is not checked where the objective is ignored, or where that
    /// would take the whole of a front that was cut short.
    fn judgements(&self, solved: &Solved<'m>) -> Vec<Option<Judgement>> {
        let driver = self.about(solved.setting.clone()).with_half_of_the_time();
        let setting = &driver.setting;
        let is_cut_front = setting.objective.mode == Mode::Pareto && solved.limited;
        let can_be_checked = |expect: &Expect| match expect.claim {
            Expectation::Optimal(formula) => {
                !solved.which.any && !is_cut_front && setting.defines(formula)
            }
            Expectation::Always(formula) | Expectation::Possible(formula) => {
                setting.defines(formula)
            }
            Expectation::Realizable | Expectation::Unrealizable => true,
        };
        let checked = Vec::from_iter(setting.expectations().iter().copied().filter(can_be_checked));
        let mut judged = driver.judge(&checked);
        let judgement = |expect| if can_be_checked(expect) { judged.next() } else { None };
        setting.expectations().iter().map(judgement).collect()
    }

    fn sweep(&self, decided: &Solved) -> Result<Sweep, Refusal> {
        let mut sweep = Sweep::default();
        if !self.checked.program.alternatives.is_empty() {
            let lineup = Lineup { scenarios: vec![self.setting.scenario], ..Lineup::default() };
            self.in_scenario(self.setting.scenario).ensure_solvable()?;
            let extras = Extras::LimitsAndQuickRepairs;
            self.compare(&lineup, extras, |column| sweep.add(column, decided))?;
        }
        Ok(sweep)
    }

    /// The chosen scenario comes first, and the others get the effort that it leaves.
    fn explain_all(&self, cases: &mut [Case<'m>], chosen: usize) {
        let has_timeout = self.solver.budget.remaining().is_some();
        let allowance = |steps| Allowance(if has_timeout { u64::MAX } else { steps });
        let mut for_reasons = allowance(REASON_STEPS);
        let mut for_binding = allowance(BINDING_STEPS);
        let mut for_purchases = allowance(PURCHASE_STEPS);
        let mut room = MOST_REASONS;
        let others = (0..cases.len()).filter(|&position| position != chosen);
        let order = Vec::from_iter([chosen].into_iter().chain(others));
        for (turn, &position) in order.iter().enumerate() {
            let Case { solved, reasons, purchases, .. } = &mut cases[position];
            if !solved.has_one_plan() || solved.setting.objective.mode != Mode::Lex || room == 0 {
                continue;
            }
            let solver = self.solver.halved_if(turn + 1 < order.len());
            let driver = Self { solver, ..self.about(solved.setting.clone()) };
            let Ok(reasoner) = driver.reasoner() else { continue };
            let hurried = driver.solver.halved_if(true);
            let mut reasoner = reasoner.steered(driver.steering()).with_solver(&hurried);
            reasoner.settle_binding(&mut solved.outcome, &mut for_binding);
            let plan = solved.plan(0);
            let binding = solved.chosen_limits(Binds::Yes).into_iter();
            let rules = Vec::from_iter(binding.map(|limit| limit.rule).take(MOST_PURCHASES));
            *purchases = reasoner.purchases(&plan, &rules, &mut for_purchases);

            let mut nodes = plan.left_out(&Tracks::new(plan.model));
            nodes.truncate(room.min(MOST_LEFT_OUT));
            room -= nodes.len();
            let found =
                reasoner.with_solver(&driver.solver).reasons(&plan, &nodes, &mut for_reasons);
            reasons.extend(nodes.into_iter().zip(found).filter_map(|(node, it)| Some((node, it?))));
        }
    }

    /// What was asked for outside the files.
    fn options(&self, part: &Part, which: Which) -> Vec<String> {
        let values = &self.checked.program.alternatives;
        let over = values.first().map(|first| {
            let all = Vec::from_iter(values.iter().map(|it| &*it.value));
            format!("{}={}", first.constant, all.join(","))
        });
        let with_value = [
            ("--scenario", self.setting.name().map(String::from)),
            (
                "--since",
                self.setting.earlier.as_ref().map(|_| part.since.clone().unwrap_or_default()),
            ),
            ("--over", over),
            ("--gap", self.gap.as_ref().map(|gap| format!("{}%", exact(&(gap * &100.into()))))),
            ("--timeout", part.timeout.map(|time| time.as_secs_f64().to_string())),
            ("--limit", which.limit.map(|limit| limit.to_string())),
            ("--engine", (self.solver.engine == Engine::Z3).then(|| "z3".into())),
            ("--by", part.by.clone()),
            ("--focus", part.focus.clone()),
            ("--depth", part.depth.map(|depth| depth.to_string())),
            ("--where", part.condition.clone()),
        ];
        let flags = [
            ("--any", which.any),
            ("--all", which.all),
            ("--minimal", which.minimal),
            ("--plan", part.is_plan),
        ];
        let mut options = self.solved(Default::default()).overrides();
        options.extend(
            with_value.into_iter().filter_map(|(name, it)| Some(format!("{name} {}", it?))),
        );
        options
            .extend(flags.into_iter().filter(|(_, is_set)| *is_set).map(|(name, _)| name.into()));
        options
    }
}
