//! The survey of a document: the shown scenario first, then the others, and what takes longest last.

use std::collections::BTreeMap;
use std::sync::mpsc;

use super::{Watched, Work};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Price, Solver, Trace};
use crate::ide::results::{Flip, Shown, Topic, Update};
use crate::model::{Expect, InstanceId, NodeId, Realization, Rule, Setting};
use crate::reason::{Judgement, Outcome, Reasoner, Status, judge};
use crate::report::{NOTHING_TO_SOLVE, Subject};
use crate::source::Span;
use crate::words::{abridged, clipped, counted, grouped};

/// How many spread points of a front are found first, for the summary and the hints.
const MOST_POINTS: usize = 20;
/// The most dead elements that are faded, and that get their reason before they are hovered.
const MOST_DEAD: usize = 1000;
const MOST_DEAD_REASONS: usize = 20;
/// The most lines of the trace that go to the log for one version.
const MOST_LOG_LINES: usize = 100;

/// An outcome, and the few words that stand for it.
struct Solved {
    outcome: Outcome,
    summary: String,
}

impl Work<'_> {
    pub(super) fn survey(&self, chosen: &Setting, watched: &Watched) {
        let picture = watched.picture.as_ref();
        let (entries, log) = mpsc::channel();
        let trace = Trace::to(move |entry| _ = entries.send(entry));
        let Solved { outcome, summary } = self.solve(chosen, trace);
        (self.send)(Update::Shown(Shown::new(self.subject(chosen), &outcome, &summary)));
        let lines = log.try_iter().take(MOST_LOG_LINES).map(|entry| format!("\n  {entry}"));
        (self.send)(Update::Log(format!(
            "{}: {summary}{}",
            self.job.name,
            String::from_iter(lines)
        )));

        let mut conflicts = Vec::new();
        self.report(chosen, &outcome, &mut conflicts);
        if let Some(picture) = picture {
            self.draw(chosen, &outcome, picture);
        }
        if watched.comparison {
            self.compare();
        }
        if outcome.status == Status::Optimal {
            self.price(chosen, &outcome.realizations[0]);
        }
        for scenario in chosen.model.scenarios.indices() {
            let setting = chosen.as_written(scenario);
            let summary = if scenario == chosen.scenario {
                summary.clone()
            } else {
                let other = self.solve(&setting, Trace::default());
                self.report(&setting, &other.outcome, &mut conflicts);
                other.summary
            };
            let has_trials = scenario == chosen.scenario && !self.request.marks.is_empty();
            let summary = match self.test(&setting) {
                Some(tested) if has_trials => {
                    format!("{summary} · without the trial marks, {tested}")
                }
                Some(tested) => format!("{summary} · {tested}"),
                None => summary,
            };
            (self.send)(Update::Summary(scenario, summary));
        }
        if !outcome.realizations.is_empty() {
            self.find_dead(chosen);
        }
        if let Some(picture) = picture.filter(|_| outcome.limited) {
            self.draw_whole_front(chosen, &outcome, picture);
        }
    }

    /// A setting that lacks its earlier realization has no outcome.
    fn solve(&self, setting: &Setting, trace: Trace) -> Solved {
        if setting.ensure_solvable().is_err() {
            let summary =
                "needs an earlier realization: name its file in the setting cgm.since".into();
            return Solved { outcome: Outcome::default(), summary };
        }
        let outcome = Reasoner::new(setting, &Solver { trace, ..self.solver() }).solve(MOST_POINTS);
        let subject = self.subject(setting);
        let gist = clipped(&subject.gist(&outcome), 120);
        let summary = match outcome.status {
            _ if subject.is_vacuous(&outcome) => NOTHING_TO_SOLVE.into(),
            Status::Optimal => format!("optimal: {gist}"),
            _ => gist,
        };
        Solved { outcome, summary }
    }

    /// Sends what is wrong with an outcome, and then again with its repairs. A conflict is reported once.
    fn report(&self, setting: &Setting, outcome: &Outcome, reported: &mut Vec<Vec<Rule>>) {
        let subject = self.subject(setting);
        let topic = Topic::Outcome(setting.scenario);
        let Some(conflict) = &outcome.conflict else {
            if let Some(warning) = subject.no_optimum(outcome) {
                (self.send)(Update::Findings(topic, vec![warning]));
            }
            return;
        };
        let is_expected = setting.model.scenarios[setting.scenario].expects_unrealizable();
        if is_expected || reported.iter().any(|rules| are_same(rules, &conflict.rules)) {
            return;
        }
        reported.push(conflict.rules.clone());
        let mut error = subject.unrealizable(conflict);
        (self.send)(Update::Findings(topic, self.analysis.on_each_rule(&error, conflict)));
        for repair in Reasoner::new(setting, &self.solver()).repairs(conflict) {
            let then = clipped(&subject.gist(&repair.outcome), 80);
            error = error.help(format!("{}; then: {then}", subject.repair_text(&repair)));
            error.fixes.extend(self.analysis.repair_fix(subject, &repair));
        }
        (self.send)(Update::Findings(topic, self.analysis.on_each_rule(&error, conflict)));
    }

    fn price(&self, setting: &Setting, best: &Realization) {
        let Ok(Some(prices)) = Reasoner::new(setting, &self.solver()).prices(best) else { return };
        let flip = |price: &Price| match price {
            Some(price) => self.subject(setting).price(price).map_or(Flip::Tie, Flip::Costs),
            None => Flip::Forced(Vec::new()),
        };
        (self.send)(Update::Prices(prices.iter().map(flip).collect()));
    }

    /// Sends a scenario's failed expectations, and counts them all in words.
    fn test(&self, setting: &Setting) -> Option<String> {
        let expectations = setting.expectations();
        if expectations.is_empty() || setting.ensure_testable().is_err() {
            return None;
        }
        let judgements = Vec::from_iter(judge(setting, &self.solver(), expectations));
        let failures = self.failures(self.subject(setting), expectations, &judgements);
        if !failures.is_empty() {
            (self.send)(Update::Findings(Topic::Expectations(setting.scenario), failures));
        }
        Some(tally(&judgements))
    }

    /// One error for each `expect` that fails, for however many rows it does.
    fn failures(
        &self,
        subject: Subject,
        all: &[Expect],
        judgements: &[Judgement],
    ) -> Vec<Diagnostic> {
        let mut failed = BTreeMap::<Span, (&Judgement, Vec<&Expect>)>::new();
        for (expect, judgement) in all.iter().zip(judgements) {
            if !matches!(judgement, Judgement::Holds | Judgement::Unknown) {
                let (_, rows) = failed.entry(expect.span).or_insert((judgement, Vec::new()));
                rows.push(expect);
            }
        }
        let errors = failed.into_values().filter_map(|(first, rows)| {
            Some(self.analysis.with_failed_rows(subject.failure(rows[0], first)?, &rows))
        });
        errors.collect()
    }

    /// Sends the dead elements, and then again with the reasons for the first few.
    fn find_dead(&self, chosen: &Setting) {
        let setting = chosen.without_objective();
        let model = setting.model;
        let solver = self.solver();
        let reasoner = Reasoner::new(&setting, &solver);
        let mut dead = reasoner.survey().backbone.dead;
        dead.retain(|&node| model.nodes[node].instance == InstanceId::ROOT);
        dead.truncate(MOST_DEAD);
        if dead.is_empty() {
            return;
        }
        let title = self.subject(&setting).title();
        let note = |node: NodeId, reason: &str| {
            let message = format!(
                "`{}` is dead: no realization of {title} has it{reason}",
                model.label(node)
            );
            Diagnostic::at(Code::Dead, model.nodes[node].span, message)
        };
        let bare_note = |&node: &NodeId| {
            let is_hoverable = !self.analysis.is_cell(model.nodes[node].span);
            note(node, if is_hoverable { "; hover for the reason" } else { "" })
        };
        let mut notes = Vec::from_iter(dead.iter().map(bare_note));
        (self.send)(Update::Findings(Topic::Dead, notes.clone()));
        for (index, &node) in dead.iter().enumerate().take(MOST_DEAD_REASONS) {
            if solver.budget.is_spent() {
                break;
            }
            let rules = abridged(self.rules(&setting, &reasoner.why_dead(node)), 4);
            notes[index] = note(node, &format!(", because of {rules}"));
        }
        (self.send)(Update::Findings(Topic::Dead, notes));
    }
}

/// "2 of 3 expectations met". One that ran out of time is neither met nor unmet, so it is counted apart.
fn tally(judgements: &[Judgement]) -> String {
    let held = judgements.iter().filter(|it| matches!(it, Judgement::Holds)).count();
    let open = judgements.iter().filter(|it| matches!(it, Judgement::Unknown)).count();
    let met =
        format!("{} of {} met", grouped(held), counted(judgements.len() - open, "expectation"));
    match open {
        0 => met,
        _ if open == judgements.len() => {
            format!("{} not decided in time", counted(open, "expectation"))
        }
        _ => format!("{met}, and {} more not decided in time", grouped(open)),
    }
}

/// Whether two lists have the same rules. Scenarios with a `set` have their own terms for one formula.
fn are_same(rules: &[Rule], others: &[Rule]) -> bool {
    let key = |rule: &Rule| {
        let claim = rule.formula().is_none().then_some(rule.claim);
        (rule.span, rule.instance, rule.row, claim)
    };
    rules.iter().map(key).eq(others.iter().map(key))
}
