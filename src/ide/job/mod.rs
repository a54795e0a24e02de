//! The solving for one version of a document, most wanted results first. It runs in a process that can be killed.
//!
//! This only chooses the questions and their order. The answers are the [`Driver`]'s, as on the command line.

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
use crate::answer::{Clash, Explained};
use crate::driver::{Driver, gap};
use crate::engine::{Budget, Engine, Solver};
use crate::fault::guarded;
use crate::model::{Earlier, NodeId, Request, Setting};
use crate::reason::{Alternative, Reason};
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
    /// The best plan of an earlier version's long search.
    pub last_plan: Option<Earlier>,
    /// A percentage such as `1%`; anything else asks for the optimum.
    pub gap: String,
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
            last_plan: None,
            gap: String::new(),
            timeout,
            task,
        }
    }

    /// Sends each result as it is found. The last update is `Done` or `Fault`.
    pub fn run(&self, send: &(dyn Fn(Update) + Sync)) {
        send(guarded(|| self.work(send)).map_or_else(Update::Fault, |()| Update::Done));
    }

    fn work(&self, send: &(dyn Fn(Update) + Sync)) {
        let source = Source::new(&self.name, self.path.clone(), self.text.as_str());
        let analysis = Analysis::new(source, &self.imported);
        let Some(model) = analysis.checked.valid() else { return };
        let since = self.since.as_ref().map(|saved| saved.read(model)).unwrap_or_default();
        let request = Request { since: since.earlier, ..self.request.clone() };
        let solver = Solver::new(Engine::Auto, Budget::default());
        let Ok(mut driver) = Driver::new(&analysis.checked, &request, solver) else { return };
        driver.gap = gap(&self.gap).ok();
        let work = Work { job: self, analysis: &analysis, chosen: driver, send };
        match &self.task {
            Task::Survey(watched) => {
                if !since.findings.is_empty() {
                    send(Update::Findings(Topic::Since, since.findings));
                }
                work.survey(watched);
            }
            Task::Explain(node) => send(Update::Explained(*node, work.explain(*node))),
        }
    }
}

struct Work<'a> {
    job: &'a Job,
    analysis: &'a Analysis,
    /// For the user's scenario and trial marks.
    chosen: Driver<'a>,
    send: &'a (dyn Fn(Update) + Sync),
}

impl<'a> Work<'a> {
    /// A driver with the full time, for the next question.
    fn driver(&self, setting: &Setting<'a>) -> Driver<'a> {
        (self.send)(Update::Busy);
        let mut driver = self.chosen.about(setting.clone());
        driver.solver.budget = Budget::of_process(Some(self.job.timeout));
        driver
    }

    fn explain(&self, node: NodeId) -> Flip {
        let Ok(Explained { solved, reason, .. }) = self.driver(&self.chosen.setting).explain(node)
        else {
            return Flip::Unknown;
        };
        match reason {
            Some(Reason::Forced(conflict)) => {
                Flip::Forced(Clash::new(solved.model(), &conflict).with_places())
            }
            Some(Reason::Chosen(Alternative {
                price,
                is_trade_off,
                has_no_best: false,
                doubt: None,
                ..
            })) => {
                let kind = if is_trade_off { Flip::TradeOff } else { Flip::Costs };
                solved.price(&price).map_or(Flip::Tie, kind)
            }
            Some(Reason::Chosen(_)) | None => Flip::Unknown,
        }
    }
}
