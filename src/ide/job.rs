//! The solving for one version of a document, most wanted results first. It runs in a process that can be killed.
//!
//! This only chooses the questions and their order. The answers are the [`Reasoner`]'s, as on the command line.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::Analysis;
use super::results::{Drawing, Flip, Shown, Topic, Update};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Budget, Engine, Price, Solver, Trace};
use crate::fault::guarded;
use crate::ids::IndexVec;
use crate::model::{Expect, InstanceId, NodeId, Realization, Request, Rule, Setting, TermId};
use crate::reason::{Alternative, Conflict, Judgement, Outcome, Reason, Reasoner, Status};
use crate::report::diagram::{Diagram, View};
use crate::report::picker::{self, Choices};
use crate::report::tracks::Tracks;
use crate::report::{NOTHING_TO_SOLVE, Subject};
use crate::source::{Overlay, Source, Span};
use crate::syntax::tree::Expectation;
use crate::words::{abridged, clipped, counted};

/// How many spread points of a front are found first, for the summary and the hints.
const MOST_POINTS: usize = 20;
/// The most dead elements that are faded, and that get their reason before they are hovered.
const MOST_DEAD: usize = 1000;
const MOST_DEAD_REASONS: usize = 20;
/// The most lines of the trace that go to the log for one version.
const MOST_LOG_LINES: usize = 100;

/// All that the solving process needs. It reads no file that the server has read.
#[derive(Serialize, Deserialize)]
pub struct Job {
    name: String,
    path: Option<PathBuf>,
    text: String,
    imported: Overlay,
    request: Request,
    /// For each question.
    pub timeout: Duration,
    task: Task,
}

/// What a job is to find out.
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
    /// Of the user's scenario and trial marks, it takes those that this version has.
    pub fn new(analysis: &Analysis, choices: &Request, timeout: Duration, task: Task) -> Self {
        let source = analysis.sources().root();
        Self {
            name: source.name.clone(),
            path: source.path.clone(),
            text: source.text.to_string(),
            imported: analysis.imported(),
            request: analysis.applicable(choices),
            timeout,
            task,
        }
    }

    /// Sends each result as it is found. The last update is `Done` or `Fault`.
    pub fn run(&self, send: &dyn Fn(Update)) {
        send(guarded(|| self.work(send)).map_or_else(Update::Fault, |()| Update::Done));
    }

    fn work(&self, send: &dyn Fn(Update)) {
        let source = Source::new(&self.name, self.path.clone(), self.text.as_str());
        let analysis = Analysis::new(source, &self.imported);
        let Some(model) = analysis.checked.valid() else { return };
        let Ok(setting) = Setting::new(model, &self.request) else { return };
        let work = Work { job: self, analysis: &analysis, send };
        match &self.task {
            Task::Survey(picture) => work.survey(&setting, picture.as_ref()),
            Task::Explain(node) => send(Update::Explained(*node, work.explain(&setting, *node))),
        }
    }
}

struct Work<'a> {
    job: &'a Job,
    analysis: &'a Analysis,
    send: &'a dyn Fn(Update),
}

/// An outcome, and the few words that stand for it.
struct Solved {
    outcome: Outcome,
    summary: String,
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

    fn survey(&self, chosen: &Setting, picture: Option<&Picture>) {
        let (entries, log) = mpsc::channel();
        let trace = Trace::to(move |entry| _ = entries.send(entry));
        let Solved { outcome, summary } = self.solve(chosen, trace);
        (self.send)(Update::Shown(shown(self.subject(chosen), &outcome, &summary)));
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
        if outcome.status == Status::Optimal {
            self.price(chosen, &outcome.realizations[0]);
        }
        for scenario in chosen.model.scenarios.indices() {
            let setting = Setting::of(chosen.variants, scenario, &[]);
            let summary = if scenario == chosen.scenario {
                summary.clone()
            } else {
                let other = self.solve(&setting, Trace::default());
                self.report(&setting, &other.outcome, &mut conflicts);
                other.summary
            };
            (self.send)(Update::Summary(scenario, summary + &self.test(&setting)));
        }
        if !outcome.realizations.is_empty() {
            self.find_dead(chosen);
        }
        if let Some(picture) = picture.filter(|_| outcome.limited) {
            self.draw_whole_front(chosen, &outcome, picture);
        }
    }

    /// A setting that needs an earlier realization has no outcome here.
    fn solve(&self, setting: &Setting, trace: Trace) -> Solved {
        if setting.ensure_solvable().is_err() {
            let summary = "needs an earlier realization: use `cgm solve --since`".into();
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
        let expectations = &setting.model.scenarios[setting.scenario].expectations;
        let is_expected =
            expectations.iter().any(|expect| expect.claim == Expectation::Unrealizable);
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

    fn draw(&self, setting: &Setting, outcome: &Outcome, picture: &Picture) {
        let focus = picture.focus.as_ref().and_then(|name| setting.model.find_node(name));
        let subject = self.subject(setting);
        let diagram = &Diagram::new(subject, outcome, View { focus, depth: None });
        let tracks = &Tracks::new(setting.model);
        let texts = &|_: &Realization| Vec::new();
        let choices = Choices { subject, outcome, has_ties: false, tracks, diagram, texts };
        (self.send)(Update::Diagram(Drawing {
            svg: diagram.svg(""),
            nodes: diagram.shapes.iter().map(|shape| shape.node).collect(),
            choices: serde_json::json!(choices.picker()),
        }));
    }

    /// Draws again with the points between those of a spread part. It comes last, as it may take long.
    fn draw_whole_front(&self, setting: &Setting, part: &Outcome, picture: &Picture) {
        let whole = Reasoner::new(setting, &self.solver()).solve(picker::MOST_POINTS);
        if whole.realizations.len() > part.realizations.len() {
            (self.send)(Update::Busy);
            self.draw(setting, &whole, picture);
        }
    }

    fn price(&self, setting: &Setting, best: &Realization) {
        let Ok(Some(prices)) = Reasoner::new(setting, &self.solver()).prices(best) else { return };
        let flip = |price: &Price| match price {
            Some(price) => self.subject(setting).price(price).map_or(Flip::Tie, Flip::Costs),
            None => Flip::Forced(Vec::new()),
        };
        (self.send)(Update::Prices(prices.iter().map(flip).collect()));
    }

    /// Sends a scenario's failed expectations, and gives the end of its summary.
    fn test(&self, setting: &Setting) -> String {
        let expectations = &setting.model.scenarios[setting.scenario].expectations;
        if expectations.is_empty() || setting.ensure_testable().is_err() {
            return String::new();
        }
        let subject = self.subject(setting);
        let judgements = Reasoner::new(setting, &self.solver()).test();
        let failures = self.failures(subject, expectations, &judgements);
        if !failures.is_empty() {
            (self.send)(Update::Findings(Topic::Expectations(setting.scenario), failures));
        }
        let held =
            judgements.iter().filter(|judgement| matches!(judgement, Judgement::Holds)).count();
        format!(" · {held} of {} met", counted(judgements.len(), "expectation"))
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

    fn rules(&self, setting: &Setting, conflict: &Conflict) -> Vec<String> {
        conflict.rules.iter().map(|rule| self.subject(setting).rule_with_place(rule)).collect()
    }

    fn explain(&self, setting: &Setting, node: NodeId) -> Flip {
        if setting.ensure_solvable().is_err() {
            return Flip::Unknown;
        }
        match Reasoner::new(setting, &self.solver()).explain(node).reason {
            Some(Reason::Forced(conflict)) => Flip::Forced(self.rules(setting, &conflict)),
            Some(Reason::Chosen(Alternative {
                price, is_trade_off, has_no_best: false, ..
            })) => {
                let kind = if is_trade_off { Flip::TradeOff } else { Flip::Costs };
                self.subject(setting).price(&price).map_or(Flip::Tie, kind)
            }
            Some(Reason::Chosen(_)) | None => Flip::Unknown,
        }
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

fn shown(subject: Subject, outcome: &Outcome, summary: &str) -> Shown {
    let setting = subject.setting;
    let best = outcome.realizations.first();
    let states = |best: &Realization| {
        setting.model.nodes.indices().map(|node| best.satisfies(node)).collect()
    };
    let values = |best: &Realization| {
        let text = |term| clipped(&subject.value(best, term), 60);
        shown_terms(subject).into_iter().map(|term| (term, text(term))).collect()
    };
    Shown {
        scenario: setting.scenario,
        status: outcome.status,
        summary: summary.into(),
        objective: setting.objective.span,
        states: best.map_or(IndexVec::new(), states),
        values: best.map_or(Vec::new(), values),
    }
}

/// In order: the term of each name, and of each attribute of a node that is not constant.
fn shown_terms(subject: Subject) -> Vec<TermId> {
    let model = subject.setting.model;
    let set = model.nodes.iter().flat_map(|node| &node.attributes).map(|(_, term)| *term);
    let varying = set.filter(|&term| subject.stated_value(term).is_none());
    let mut terms = Vec::from_iter(model.values().map(|(_, term)| term).chain(varying));
    terms.retain(|&term| subject.setting.defines(term));
    terms.sort_unstable();
    terms
}
