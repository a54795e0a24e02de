//! The solving for one version of a document, most wanted results first. It runs in a process that can be killed.
//!
//! This only chooses the questions and their order. The answers are the [`Reasoner`]'s, as on the command line.

mod plans;
mod since;
mod survey;
mod views;

use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};

pub use self::plans::Plans;
pub use self::since::SavedPlan;
use super::Analysis;
use super::results::{Flip, Topic, Update};
use crate::engine::{Budget, Engine, Solver};
use crate::fault::guarded;
use crate::model::{NodeId, Request, Setting};
use crate::reason::{Alternative, Conflict, Reason, Reasoner};
use crate::report::Subject;
use crate::source::{Overlay, Source};

/// All that the solving process needs. It reads no file that the server has read.
#[derive(Serialize, Deserialize)]
pub struct Job {
    name: String,
    path: Option<PathBuf>,
    text: String,
    imported: Overlay,
    request: Request,
    /// For a model that needs an earlier realization.
    pub since: Option<SavedPlan>,
    /// For each question.
    pub timeout: Duration,
    task: Task,
}

/// What a job is to find out.
#[derive(Serialize, Deserialize)]
pub enum Task {
    /// Everything that the editor shows.
    Survey(Watched),
    Explain(NodeId),
}

/// What the user has open beside the text.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Watched {
    pub picture: Option<Picture>,
    pub comparison: bool,
}

impl Watched {
    /// Whether a panel shows the document.
    pub fn is_any(&self) -> bool {
        self.picture.is_some() || self.comparison
    }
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
            since: None,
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
        let since = self.since.as_ref().map(|saved| saved.read(model)).unwrap_or_default();
        let request = Request { since: since.satisfied, ..self.request.clone() };
        let Ok(setting) = Setting::new(model, &request) else { return };
        let work = Work { job: self, analysis: &analysis, request: &request, send };
        match &self.task {
            Task::Survey(watched) => {
                if let Some(finding) = since.finding {
                    send(Update::Findings(Topic::Since, vec![finding]));
                }
                work.survey(&setting, watched);
            }
            Task::Explain(node) => send(Update::Explained(*node, work.explain(&setting, *node))),
        }
    }
}

struct Work<'a> {
    job: &'a Job,
    analysis: &'a Analysis,
    /// The job's, with the earlier realization.
    request: &'a Request,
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
