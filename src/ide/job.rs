//! The solving for one version of a document, most wanted results first. It runs in a process that can be killed.

use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::Analysis;
use super::results::{Flip, Shown, Topic, Update};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Budget, Engine, Solver};
use crate::ids::IndexVec;
use crate::model::{InstanceId, NodeId, Realization, Request, Rule, Setting};
use crate::number::Number;
use crate::reason::{Conflict, Outcome, Reason, Reasoner, Status, Verdict};
use crate::report::diagram::{Diagram, View};
use crate::report::{NOTHING_TO_SOLVE, Subject};
use crate::source::{Overlay, Source};
use crate::syntax::tree::Expectation;
use crate::words::{abridged, clipped, counted};

/// The most points of a front that a summary speaks of.
const MOST_POINTS: usize = 20;
/// The most dead elements that are faded, and that get their reason before they are hovered.
const MOST_DEAD: usize = 1000;
const MOST_DEAD_REASONS: usize = 20;

#[derive(Serialize, Deserialize)]
pub struct Job {
    /// Its name, path and text.
    document: (String, Option<PathBuf>, String),
    imported: Overlay,
    request: Request,
    /// For each question.
    pub timeout: Duration,
    task: Task,
}

#[derive(Serialize, Deserialize)]
pub enum Task {
    /// Everything that the editor shows, with a diagram if one is watched.
    Survey(Option<Picture>),
    Explain(NodeId),
}

/// The part of the diagram that the user watches.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Picture {
    pub focus: Option<String>,
}

impl Job {
    pub fn new(analysis: &Analysis, wish: &Request, timeout: Duration, task: Task) -> Self {
        let source = analysis.sources().root();
        let document = (source.name.clone(), source.path.clone(), source.text.to_string());
        Self {
            document,
            imported: analysis.imported(),
            request: analysis.applicable(wish),
            timeout,
            task,
        }
    }

    pub fn run(&self, send: &dyn Fn(Update)) {
        let (name, path, text) = &self.document;
        let analysis =
            Analysis::new(Source::new(name, path.clone(), text.as_str()), &self.imported);
        if let Some(setting) =
            analysis.checked.valid().and_then(|model| Setting::new(model, &self.request).ok())
        {
            let work = Work { job: self, analysis: &analysis, send };
            match &self.task {
                Task::Survey(picture) => work.survey(&setting, picture.as_ref()),
                Task::Explain(node) => send(Update::Explained(
                    *node,
                    work.explain(&setting, *node).unwrap_or(Flip::Unknown),
                )),
            }
        }
        send(Update::Done);
    }
}

struct Work<'a> {
    job: &'a Job,
    analysis: &'a Analysis,
    send: &'a dyn Fn(Update),
}

impl Work<'_> {
    /// A solver with the full time, for the next question.
    fn solver(&self) -> Solver {
        (self.send)(Update::Busy);
        Solver::new(Engine::Auto, Budget::new(Some(self.job.timeout)))
    }

    fn subject<'s>(&'s self, setting: &'s Setting) -> Subject<'s> {
        Subject { sources: self.analysis.sources(), setting }
    }

    /// The outcome and its summary. A setting that needs an earlier realization has none here.
    fn solve(&self, setting: &Setting) -> (Outcome, String) {
        if setting.ensure_solvable().is_err() {
            return (
                Outcome::default(),
                "needs an earlier realization: use `cgm solve --since`".into(),
            );
        }
        let outcome = Reasoner::new(setting, &self.solver()).solve(MOST_POINTS);
        let subject = self.subject(setting);
        let gist = clipped(&subject.gist(&outcome), 120);
        let summary = match outcome.status {
            _ if subject.is_vacuous(&outcome) => NOTHING_TO_SOLVE.into(),
            Status::Optimal => format!("optimal: {gist}"),
            _ => gist,
        };
        (outcome, summary)
    }

    fn survey(&self, chosen: &Setting, picture: Option<&Picture>) {
        let (model, subject, (outcome, summary)) =
            (chosen.model, self.subject(chosen), self.solve(chosen));
        (self.send)(Update::Shown(shown(subject, &outcome, &summary)));
        let mut conflicts = Vec::new();
        self.report(chosen, &outcome, &mut conflicts);
        if let Some(picture) = picture {
            let view = View {
                focus: picture.focus.as_ref().and_then(|name| model.find_node(name)),
                depth: None,
            };
            let diagram = Diagram::new(subject, &outcome, view);
            (self.send)(Update::Diagram(
                diagram.svg(""),
                diagram.shapes.iter().map(|shape| shape.node).collect(),
            ));
        }
        if let (Status::Optimal, Some(best)) = (outcome.status, outcome.realizations.first())
            && let Ok(Some(prices)) = Reasoner::new(chosen, &self.solver()).prices(best)
        {
            (self.send)(Update::Prices(
                prices
                    .iter()
                    .map(|price| {
                        price
                            .as_ref()
                            .map_or(Flip::Forced(Vec::new()), |price| flip(subject, price))
                    })
                    .collect(),
            ));
        }
        for index in model.scenarios.indices() {
            let setting = Setting::of(model, index, &[]);
            let summary = if index == chosen.scenario {
                summary.clone()
            } else {
                let (outcome, summary) = self.solve(&setting);
                self.report(&setting, &outcome, &mut conflicts);
                summary
            };
            (self.send)(Update::Summary(index, summary + &self.test(&setting)));
        }
        if !outcome.realizations.is_empty() {
            self.find_dead(chosen);
        }
    }

    /// Sends what is wrong with an outcome, and then again with its repairs. A conflict is reported once.
    fn report(&self, setting: &Setting, outcome: &Outcome, reported: &mut Vec<Vec<Rule>>) {
        let (subject, topic) = (self.subject(setting), Topic::Outcome(setting.scenario));
        let Some(conflict) = &outcome.conflict else {
            return subject
                .no_optimum(outcome)
                .into_iter()
                .for_each(|warning| (self.send)(Update::Findings(topic, vec![warning])));
        };
        let expectations = &setting.model.scenarios[setting.scenario].expectations;
        if expectations.iter().any(|expect| expect.claim == Expectation::Unrealizable)
            || reported.contains(&conflict.rules)
        {
            return;
        }
        reported.push(conflict.rules.clone());
        let mut error = subject.unrealizable(conflict);
        (self.send)(Update::Findings(topic, self.analysis.on_each_rule(&error, conflict)));
        let repairs = Reasoner::new(setting, &self.solver()).repairs(conflict);
        for repair in &repairs {
            error = error.help(format!(
                "{}; then: {}",
                subject.repair_text(repair),
                clipped(&subject.gist(&repair.outcome), 80)
            ));
            error.fixes.extend(self.analysis.repair_fix(subject, repair));
        }
        (self.send)(Update::Findings(topic, self.analysis.on_each_rule(&error, conflict)));
    }

    /// Sends a scenario's failed expectations, and gives the end of its summary.
    fn test(&self, setting: &Setting) -> String {
        let expectations = &setting.model.scenarios[setting.scenario].expectations;
        if expectations.is_empty() || setting.ensure_testable().is_err() {
            return String::new();
        }
        let verdicts = Reasoner::new(setting, &self.solver()).test(expectations);
        let failures: Vec<Diagnostic> = expectations
            .iter()
            .zip(&verdicts)
            .filter_map(|(expect, verdict)| self.subject(setting).failure(expect, verdict))
            .collect();
        if !failures.is_empty() {
            (self.send)(Update::Findings(Topic::Expectations(setting.scenario), failures));
        }
        let held = verdicts.iter().filter(|verdict| matches!(verdict, Verdict::Holds)).count();
        format!(" · {held} of {} met", counted(verdicts.len(), "expectation"))
    }

    fn find_dead(&self, chosen: &Setting) {
        let (setting, solver) = (chosen.without_objective(), self.solver());
        let (model, reasoner) = (setting.model, Reasoner::new(&setting, &solver));
        let dead = reasoner.survey().backbone.dead;
        let dead: Vec<NodeId> = dead
            .into_iter()
            .filter(|&node| model.nodes[node].instance == InstanceId::ROOT)
            .take(MOST_DEAD)
            .collect();
        let note = |node: NodeId, reason: &str| {
            let message = format!(
                "`{}` is dead: no realization of {} has it{reason}",
                model.label(node),
                self.subject(&setting).title()
            );
            Diagnostic::at(Code::Dead, model.nodes[node].span, message)
        };
        let mut notes: Vec<Diagnostic> =
            dead.iter().map(|&node| note(node, "; hover for the reason")).collect();
        if !notes.is_empty() {
            (self.send)(Update::Findings(Topic::Dead, notes.clone()));
            for (index, &node) in dead
                .iter()
                .enumerate()
                .take(MOST_DEAD_REASONS)
                .take_while(|_| !solver.budget.is_spent())
            {
                notes[index] = note(
                    node,
                    &format!(
                        ", because of {}",
                        abridged(self.rules(&setting, &reasoner.why_dead(node)), 4)
                    ),
                );
            }
            (self.send)(Update::Findings(Topic::Dead, notes));
        }
    }

    fn rules(&self, setting: &Setting, conflict: &Conflict) -> Vec<String> {
        conflict.rules.iter().map(|rule| self.subject(setting).rule_with_place(rule)).collect()
    }

    fn explain(&self, setting: &Setting, node: NodeId) -> Option<Flip> {
        let outcome =
            Some(self.solve(setting).0).filter(|outcome| outcome.status == Status::Optimal)?;
        Some(
            match Reasoner::new(setting, &self.solver())
                .explain(outcome.realizations.first()?, node)
                .ok()?
                .reason
            {
                Reason::Forced(conflict) => Flip::Forced(self.rules(setting, &conflict)),
                Reason::Chosen { price, open: false, .. } => flip(self.subject(setting), &price),
                Reason::Chosen { .. } => Flip::Unknown,
            },
        )
    }
}

fn flip(subject: Subject, price: &[Number]) -> Flip {
    subject.price(price).map_or(Flip::Tie, Flip::Costs)
}

fn shown(subject: Subject, outcome: &Outcome, summary: &str) -> Shown {
    let (setting, model, best) =
        (subject.setting, subject.setting.model, outcome.realizations.first());
    let values = |best: &Realization| {
        let varying = model
            .nodes
            .iter()
            .flat_map(|node| &node.attributes)
            .map(|set| set.1)
            .filter(|&term| subject.stated_value(term).is_none());
        let mut terms: Vec<_> = model
            .values()
            .map(|value| value.1)
            .chain(varying)
            .filter(|&term| setting.defines(term))
            .collect();
        terms.sort_unstable();
        terms.into_iter().map(|term| (term, clipped(&subject.value(best, term), 60))).collect()
    };
    Shown {
        scenario: setting.scenario,
        status: outcome.status,
        summary: summary.into(),
        objective: setting.objective.span,
        states: best.map_or(IndexVec::new(), |best| {
            model.nodes.indices().map(|node| best.satisfies(node)).collect()
        }),
        values: best.map_or(Vec::new(), values),
    }
}
