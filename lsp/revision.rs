//! All that is known of one version of a document, and the jobs that add to it.

use cgm::check::Program;
use cgm::diagnostic::{Code, Diagnostic};
use cgm::fault::guarded;
use cgm::ide::Analysis;
use cgm::ide::job::SavedPlan;
use cgm::ide::results::{Drawing, Results, Update};
use cgm::model::NodeId;
use cgm::source::{Source, Span};
use tokio::task::JoinHandle;

/// A checked text with its results. Dropping it stops its jobs, so no old result is ever shown.
pub struct Revision {
    pub analysis: Analysis,
    pub results: Results,
    /// The earlier realization, as it was when the survey began.
    pub since: Option<SavedPlan>,
    pub progress: Progress,
    pub unpublished: Unpublished,
    /// The job that finds all that the editor shows.
    pub surveying: Option<RunningJob>,
    /// The job that explains the node last hovered.
    pub explaining: Option<(NodeId, RunningJob)>,
}

/// How far the survey has come.
#[derive(Clone, PartialEq)]
pub enum Progress {
    /// The text has errors, so there is none.
    Invalid,
    Solving,
    Done,
    /// With the reason, for the user.
    Failed(String),
}

/// What has changed since the client was last told.
#[derive(Default)]
pub struct Unpublished {
    pub diagnostics: bool,
    pub hints: bool,
    pub status: bool,
    pub choices: bool,
    pub diagram: Option<Drawing>,
    pub comparison: Option<String>,
}

/// A job that is under way. Dropping it kills its process.
pub struct RunningJob(pub JoinHandle<()>);

impl Drop for RunningJob {
    fn drop(&mut self) {
        self.0.abort();
    }
}

impl Unpublished {
    /// Whether the client is up to date.
    pub fn is_empty(&self) -> bool {
        let has_view = self.diagram.is_some() || self.comparison.is_some();
        !(self.diagnostics || self.hints || self.status || self.choices || has_view)
    }
}

impl Revision {
    /// Checks a text. If the checker panics, that is the text's one error.
    pub fn checked(source: &Source, check: impl FnOnce(Source) -> Analysis) -> Self {
        let copy = || Source::new(&source.name, source.path.clone(), source.text.clone());
        let analysis = guarded(|| check(copy())).unwrap_or_else(|fault| {
            let error = Diagnostic::at(Code::Internal, Span::default(), fault);
            Program::unread(copy(), error).into()
        });
        Self::new(analysis)
    }

    /// A revision that has no results yet, and of which the client knows nothing.
    pub fn new(analysis: Analysis) -> Self {
        let checked = &analysis.checked;
        let progress = match checked.diagnostics.first() {
            Some(error) if error.code == Code::Internal => {
                Progress::Failed("the checker crashed".into())
            }
            Some(error) if error.code == Code::Unreadable => {
                Progress::Failed(error.message.clone())
            }
            _ if checked.valid().is_some() => Progress::Solving,
            _ => Progress::Invalid,
        };
        Self {
            analysis,
            results: Results::default(),
            since: None,
            progress,
            unpublished: Unpublished {
                diagnostics: true,
                hints: true,
                status: true,
                ..Unpublished::default()
            },
            surveying: None,
            explaining: None,
        }
    }

    /// The files that it was checked from.
    pub fn program(&self) -> &Program {
        &self.analysis.checked.program
    }

    /// Whether it can be solved, and that has not begun.
    pub fn needs_survey(&self) -> bool {
        self.progress == Progress::Solving && self.surveying.is_none()
    }

    /// Whether a job for this node would tell more than is known or under way.
    pub fn needs_explanation(&self, node: NodeId) -> bool {
        let is_under_way = self.explaining.as_ref().is_some_and(|(other, _)| *other == node);
        self.results.lacks_reason(node) && !is_under_way
    }

    /// Whether the hints are still to come.
    pub fn awaits_hints(&self) -> bool {
        self.progress == Progress::Solving && self.results.shown.is_none()
    }

    /// Keeps a job's result, and notes what the client must be told of it.
    pub fn apply(&mut self, update: Update) {
        match update {
            Update::Shown(shown) => {
                self.results.shown = Some(shown);
                self.unpublished.hints = true;
                self.unpublished.status = true;
            }
            Update::Summary(scenario, summary) => {
                self.results.summaries.insert(scenario, summary);
                self.unpublished.status = true;
            }
            Update::Findings(topic, findings) => {
                self.results.findings.insert(topic, findings);
                self.unpublished.diagnostics = true;
            }
            Update::Prices(prices) => self.results.prices = prices,
            Update::Explained(node, flip) => _ = self.results.explained.insert(node, flip),
            Update::Diagram(mut drawing) => {
                self.results.plans = std::mem::take(&mut drawing.plans);
                self.unpublished.diagram = Some(drawing);
            }
            Update::Comparison(html) => self.unpublished.comparison = Some(html),
            Update::LastPlan(_)
            | Update::Log(_)
            | Update::Fault(_)
            | Update::Busy
            | Update::Done => {}
        }
    }

    /// What stands for a result that is not there.
    pub fn pending(&self) -> &str {
        match &self.progress {
            Progress::Invalid => "not solved: there are errors",
            Progress::Solving => "solving…",
            Progress::Done => "not solved",
            Progress::Failed(why) => why,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_the_checker_is_the_documents_error() {
        let source = Source::new("m.cgm", None, "goal G;");
        let revision = Revision::checked(&source, |_| panic!("no such node"));
        let findings = revision.analysis.findings(&revision.results);
        assert_eq!(findings.len(), 1);
        assert_eq!(findings[0].code.as_str(), "E0901");
        assert!(findings[0].message.contains("no such node"), "{}", findings[0].message);
        assert_eq!(revision.pending(), "the checker crashed");
        assert_eq!(revision.analysis.text(), "goal G;");
    }
}
