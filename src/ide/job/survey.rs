//! The survey of a document: the shown scenario first, then the others, and what takes longest last.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Mutex, mpsc};

use super::{Watched, Work};
use crate::answer::{Cited, Clash, Judged, Plan, Solved};
use crate::diagnostic::{Code, Diagnostic};
use crate::driver::{Driver, Event};
use crate::engine::{Price, Trace};
use crate::ide::results::{Flip, Shown, Topic, Update};
use crate::model::{Earlier, Expect, InstanceId, NodeId, Rule, Setting};
use crate::reason::{Conflict, Judgement, Outcome, Status, Which};
use crate::render::expectations::tally;
use crate::source::Span;
use crate::words::abridged;

/// How many spread points of a front are found first, for the summary and the hints.
const MOST_POINTS: usize = 20;
/// The most dead elements that are faded, and that get their reason before they are hovered.
const MOST_DEAD: usize = 1000;
const MOST_DEAD_REASONS: usize = 20;
/// The most lines of the trace that go to the log for one version.
const MOST_LOG_LINES: usize = 100;

/// The most characters of the values in a summary.
const LONGEST_SUMMARY: usize = 120;

impl<'a> Work<'a> {
    pub(super) fn survey(&self, watched: &Watched) {
        let chosen = &self.chosen.setting;
        let picture = watched.picture.as_ref();
        let mut conflicts = Vec::new();
        let solved = self.solve_chosen(picture.is_some(), &mut conflicts);
        if let Some(picture) = picture {
            self.draw(&solved, picture);
        }
        if watched.comparison {
            self.compare();
        }
        if solved.status == Status::Optimal {
            self.price(&solved);
        }
        for scenario in chosen.model.scenarios.indices() {
            let setting = chosen.as_written(scenario);
            let mut line = if scenario == chosen.scenario {
                summary(&solved)
            } else {
                summary(&self.solve(&self.driver(&setting), false, &mut conflicts, None, |_| {}))
            };
            let has_trials = scenario == chosen.scenario && !chosen.given_marks.is_empty();
            let scope = if has_trials { "without the trial marks, " } else { "" };
            line.extend(self.test(&setting).map(|tested| format!(" · {scope}{tested}")));
            (self.send)(Update::Summary(scenario, line));
        }
        if !solved.realizations.is_empty() {
            self.find_dead();
        }
        if let Some(picture) = picture.filter(|_| solved.limited) {
            self.draw_whole_front(&solved, picture);
        }
    }

    /// Sends the hints' plan as soon as it is found, the best so far before that, and the trace for the log.
    fn solve_chosen(&self, wants_binding: bool, conflicts: &mut Vec<Vec<Rule>>) -> Solved<'a> {
        let (entries, log) = mpsc::channel();
        let mut driver = self.driver(&self.chosen.setting);
        driver.solver.trace = Trace::to(move |entry| _ = entries.send(entry));
        driver.last_plan =
            self.job.last_plan.as_ref().map(|plan| plan.states(driver.setting.model));
        let last_sent = Mutex::new(None);
        let send = self.send;
        let watcher = |so_far: &Solved| {
            let summary = format!("solving… {}", summary(so_far));
            if last_sent
                .lock()
                .is_ok_and(|mut it| it.replace(summary.clone()).as_ref() != Some(&summary))
            {
                send(Update::Shown(Shown { is_so_far: true, ..Shown::new(so_far, &summary) }));
                send(Update::LastPlan(by_names(so_far.plan(0))));
            }
        };
        self.solve(&driver, wants_binding, conflicts, Some(&watcher), |solved| {
            let was_long = last_sent.lock().is_ok_and(|it| it.is_some());
            if let Some(plan) = solved.plans().next().filter(|_| was_long) {
                send(Update::LastPlan(by_names(plan)));
            }
            let summary = summary(solved);
            (self.send)(Update::Shown(Shown::new(solved, &summary)));
            let lines = log.try_iter().take(MOST_LOG_LINES).map(|entry| format!("\n  {entry}"));
            (self.send)(Update::Log(format!(
                "{}: {summary}{}",
                self.job.name,
                String::from_iter(lines)
            )));
        })
    }

    /// Sends what is wrong with a setting, and then again with the repairs. `reported` has the conflicts
    /// that were sent, as each is sent once.
    fn solve(
        &self,
        driver: &Driver<'a>,
        wants_binding: bool,
        reported: &mut Vec<Vec<Rule>>,
        watcher: Option<&(dyn Fn(&Solved) + Sync)>,
        show: impl Fn(&Solved),
    ) -> Solved<'a> {
        let setting = &driver.setting;
        let is_expected = setting.model.scenarios[setting.scenario].expects_unrealizable();
        let found = driver.watch(
            Which { limit: Some(MOST_POINTS), ..Which::default() },
            watcher,
            |event| {
                let Event::Found(solved) = event else { return ControlFlow::Continue(()) };
                show(solved);
                let is_news = |it: &&Conflict| {
                    !is_expected && !reported.iter().any(|old| are_same(old, &it.rules))
                };
                let new_conflict = solved.conflict.as_ref().filter(is_news);
                reported.extend(new_conflict.map(|conflict| conflict.rules.clone()));
                if new_conflict.is_some() || solved.no_optimum().is_some() {
                    self.report(solved);
                }
                let wants_more =
                    new_conflict.is_some() || wants_binding && solved.conflict.is_none();
                if wants_more { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            },
        );
        if let Some(solved) = found.as_ref().ok().filter(|solved| !solved.repairs.is_empty()) {
            self.report(solved);
        }
        found.unwrap_or_else(|_| {
            let unsolved = Solved::new(setting, Outcome::default());
            show(&unsolved);
            unsolved
        })
    }

    fn report(&self, solved: &Solved) {
        let mut findings = Vec::from_iter(solved.no_optimum());
        if let Some((mut error, conflict)) = solved.unrealizable().zip(solved.conflict.as_ref()) {
            for repair in solved.repairs() {
                error = error.help(repair.line(Cited::with_place));
                error.fixes.extend(self.analysis.loosening_fix(&repair));
                error.fixes.extend(self.analysis.repair_fix(&repair));
            }
            findings = self.analysis.on_each_rule(&error, conflict);
        }
        (self.send)(Update::Findings(Topic::Outcome(solved.setting.scenario), findings));
    }

    fn price(&self, solved: &Solved<'a>) {
        let Some(prices) = self.driver(&solved.setting).prices(solved.plan(0)) else { return };
        let flip = |price: &Price| match price {
            Some(price) => solved.price(price).map_or(Flip::Tie, Flip::Costs),
            None => Flip::Forced(Vec::new()),
        };
        (self.send)(Update::Prices(prices.iter().map(flip).collect()));
    }

    /// Sends one error for each `expect` of a scenario that fails, for however many rows it does, and
    /// counts them all in words.
    fn test(&self, setting: &Setting<'a>) -> Option<String> {
        let expectations = setting.expectations();
        if expectations.is_empty() || setting.ensure_testable().is_err() {
            return None;
        }
        let judgements = Vec::from_iter(self.driver(setting).judge(expectations));
        let mut failed = BTreeMap::<Span, (Judged, Vec<&Expect>)>::new();
        for (expect, judgement) in expectations.iter().zip(&judgements) {
            if !matches!(judgement, Judgement::Holds | Judgement::Unknown) {
                let first = Judged { setting, expect, judgement };
                failed.entry(expect.span).or_insert((first, Vec::new())).1.push(expect);
            }
        }
        let error = |(first, rows): (Judged, Vec<_>)| {
            Some(self.analysis.with_failed_rounds(first.failure()?, &rows))
        };
        let errors = Vec::from_iter(failed.into_values().filter_map(error));
        if !errors.is_empty() {
            (self.send)(Update::Findings(Topic::Expectations(setting.scenario), errors));
        }
        Some(tally(&judgements))
    }

    /// Sends the dead elements, and then again with the reasons for the first few.
    fn find_dead(&self) {
        let driver = self.driver(&self.chosen.setting.without_objective());
        let model = driver.setting.model;
        let Ok(mut dead) = driver.dead() else { return };
        dead.nodes.retain(|&node| model.nodes[node].instance == InstanceId::ROOT);
        dead.nodes.truncate(MOST_DEAD);
        if dead.nodes.is_empty() {
            return;
        }
        let scope = driver.setting.noun();
        let note = |node: NodeId, reason: &str| {
            let message = format!(
                "`{}` is dead: no realization of {scope} has it{reason}",
                model.label(node)
            );
            Diagnostic::at(Code::Dead, model.nodes[node].span, message)
        };
        let bare_note = |&node: &NodeId| {
            let is_hoverable = !self.analysis.is_cell(model.nodes[node].span);
            note(node, if is_hoverable { "; hover for the reason" } else { "" })
        };
        let mut notes = Vec::from_iter(dead.nodes.iter().map(bare_note));
        (self.send)(Update::Findings(Topic::Dead, notes.clone()));
        for (bare, &node) in notes.iter_mut().zip(&dead.nodes).take(MOST_DEAD_REASONS) {
            let Some(conflict) = dead.reason(node) else { break };
            let rules = abridged(Clash::new(model, &conflict).with_places(), 4);
            *bare = note(node, &format!(", because of {rules}"));
        }
        (self.send)(Update::Findings(Topic::Dead, notes));
    }
}

/// The few words that stand for an outcome.
fn summary(solved: &Solved) -> String {
    match solved.setting.ensure_solvable() {
        Ok(()) => solved.summary(LONGEST_SUMMARY),
        Err(_) => "needs an earlier realization: name its file in the setting cgm.since".into(),
    }
}

/// A plan's unrefined elements by name, which outlast an edit.
fn by_names(plan: Plan) -> Earlier {
    let leaves = plan.model.nodes_where(|node| node.is_leaf());
    let names =
        leaves.filter(|&leaf| plan.satisfies(leaf)).map(|leaf| plan.model.name(leaf).into());
    Earlier { satisfied: names.collect(), ..Earlier::default() }
}

/// Whether two lists have the same rules. Scenarios with a `set` have their own terms for one formula.
fn are_same(rules: &[Rule], others: &[Rule]) -> bool {
    let key = |rule: &Rule| {
        let claim = rule.formula().is_none().then_some(rule.claim);
        (rule.span, rule.instance, rule.round, claim)
    };
    rules.iter().map(key).eq(others.iter().map(key))
}
