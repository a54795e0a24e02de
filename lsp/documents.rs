//! The open documents. All that is known of a version lives in its `Revision`, and goes with it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use cgm::check::Program;
use cgm::diagnostic::{Code, Diagnostic};
use cgm::ide::Analysis;
use cgm::ide::job::Picture;
use cgm::ide::results::{Results, Update};
use cgm::ide::workspace::Workspace;
use cgm::model::{NodeId, Request};
use cgm::source::{Overlay, Source, Span, identity};
use serde_json::Value;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::capabilities::Abilities;
use crate::faults::guarded;
use crate::positions::Positions;
use crate::solving::Running;

#[derive(Default)]
pub struct State {
    pub documents: BTreeMap<Url, Document>,
    /// The documents whose diagnostics are still to be withdrawn.
    pub closed: Vec<Url>,
    pub folders: Vec<PathBuf>,
    pub settings: Settings,
    pub abilities: Abilities,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Settings {
    pub timeout: Duration,
    /// In MiB, for each solver process.
    pub memory: usize,
}

pub struct Document {
    source: Source,
    pub identity: Option<PathBuf>,
    pub version: i32,
    /// The chosen scenario, and the trial marks.
    pub wish: Request,
    pub picture: Option<Picture>,
    /// `None` from a change until it is next needed.
    pub revision: Option<Revision>,
}

pub struct Revision {
    pub analysis: Analysis,
    pub results: Results,
    pub progress: Progress,
    pub news: News,
    pub surveying: Option<Running>,
    pub explaining: Option<(NodeId, Running)>,
}

#[derive(Clone, PartialEq)]
pub enum Progress {
    Invalid,
    Solving,
    Done,
    Failed(String),
}

/// What the client has not been told yet.
#[derive(Default)]
pub struct News {
    pub diagnostics: bool,
    pub hints: bool,
    pub status: bool,
    pub diagram: Option<(String, Vec<NodeId>)>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(10), memory: 2048 }
    }
}

impl Settings {
    /// Takes `timeout` and `memory`, under `cgm` or bare. A value that makes no sense changes nothing.
    pub fn updated(self, settings: &Value) -> Self {
        let number = |name: &str| {
            settings.get("cgm").unwrap_or(settings)[name].as_f64().filter(|number| *number > 0.0)
        };
        let timeout = number("timeout")
            .and_then(|seconds| Duration::try_from_secs_f64(seconds.min(1e6)).ok());
        Self {
            timeout: timeout.unwrap_or(self.timeout),
            memory: number("memory").map_or(self.memory, |memory| memory as usize),
        }
    }
}

impl Document {
    /// Drops the results, and keeps the check of the text.
    pub fn solve_again(&mut self) {
        self.revision = self.revision.take().map(|revision| Revision::new(revision.analysis));
    }
}

impl Revision {
    /// Checks a text. If the checker panics, that is the text's one error.
    fn checked(source: &Source, check: impl FnOnce(Source) -> Analysis) -> Self {
        let copy = || Source::new(&source.name, source.path.clone(), source.text.clone());
        Self::new(guarded(|| check(copy())).unwrap_or_else(|fault| {
            let error = Diagnostic::at(Code::Internal, Span::default(), fault);
            Program::unread(copy(), error).into()
        }))
    }

    fn new(analysis: Analysis) -> Self {
        let checked = &analysis.checked;
        let progress = match checked.diagnostics.first() {
            Some(error) if error.code == Code::Internal => {
                Progress::Failed("the checker crashed".into())
            }
            _ if checked.valid().is_some() => Progress::Solving,
            _ => Progress::Invalid,
        };
        let news = News { diagnostics: true, hints: true, status: true, diagram: None };
        Self {
            analysis,
            results: Results::default(),
            progress,
            news,
            surveying: None,
            explaining: None,
        }
    }

    fn program(&self) -> &Program {
        &self.analysis.checked.program
    }

    /// Whether the hints are still to come.
    pub fn awaits_hints(&self) -> bool {
        self.progress == Progress::Solving && self.results.shown.is_none()
    }

    pub fn apply(&mut self, update: Update) {
        let (results, news) = (&mut self.results, &mut self.news);
        match update {
            Update::Shown(shown) => {
                (results.shown, news.hints, news.status) = (Some(shown), true, true)
            }
            Update::Summary(scenario, summary) => {
                results.summaries.insert(scenario, summary);
                news.status = true;
            }
            Update::Findings(topic, findings) => {
                results.findings.insert(topic, findings);
                news.diagnostics = true;
            }
            Update::Prices(prices) => results.prices = prices,
            Update::Explained(node, flip) => _ = results.explained.insert(node, flip),
            Update::Diagram(svg, nodes) => news.diagram = Some((svg, nodes)),
            Update::Busy | Update::Done => {}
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

impl State {
    pub fn open(&mut self, item: TextDocumentItem) {
        let path = file_path(&item.uri);
        let name = Path::new(path.as_deref().unwrap_or(item.uri.path().as_ref()))
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let (identity, source) =
            (path.as_deref().map(identity), Source::new(name, path, item.text.as_str()));
        self.outdate_importers(identity.as_deref());
        self.closed.retain(|closed| *closed != item.uri);
        self.documents.insert(
            item.uri,
            Document {
                source,
                identity,
                version: item.version,
                wish: Request::default(),
                picture: None,
                revision: None,
            },
        );
    }

    pub fn change(
        &mut self,
        uri: &Url,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(document) = self.documents.get_mut(uri) else { return };
        for change in changes {
            let old = &document.source;
            let range = change.range.map_or(0..old.text.len(), |range| {
                Positions::new(old, self.abilities.utf8).span(range).range()
            });
            let text = [&old.text[..range.start], &change.text, &old.text[range.end..]].concat();
            document.source = Source::new(old.name.clone(), old.path.clone(), text.as_str());
        }
        (document.version, document.revision) = (version, None);
        let identity = document.identity.clone();
        self.outdate_importers(identity.as_deref());
    }

    pub fn close(&mut self, uri: Url) {
        let identity = self.documents.remove(&uri).and_then(|document| document.identity);
        self.outdate_importers(identity.as_deref());
        self.closed.push(uri);
    }

    fn outdate_importers(&mut self, changed: Option<&Path>) {
        let Some(changed) = changed else { return };
        for document in self.documents.values_mut() {
            document.revision.take_if(|revision| revision.program().depends_on(changed));
        }
    }

    /// Drops the revisions, of one document or of all, whose imports have changed on disk.
    /// It tells whether there were any.
    pub fn outdate_stale(&mut self, only: Option<&Url>) -> bool {
        // A link on the way to a document may lead elsewhere by now.
        for document in self.documents.values_mut() {
            document.identity = document.source.identity();
        }
        let overlay = self.overlay();
        let is_stale = |revision: &mut Revision| !revision.program().is_current(&overlay);
        let documents =
            self.documents.iter_mut().filter(|(uri, _)| only.is_none_or(|only| only == *uri));
        documents.filter_map(|(_, document)| document.revision.take_if(is_stale)).count() > 0
    }

    fn overlay(&self) -> Overlay {
        let documents = self.documents.values();
        documents
            .filter_map(|document| Some((document.identity.clone()?, document.source.text.clone())))
            .collect()
    }

    pub fn workspace(&self) -> Workspace {
        let open = self.documents.values().filter_map(|document| document.source.path.clone());
        Workspace { folders: self.folders.clone(), open: open.collect(), overlay: self.overlay() }
    }

    /// Checks a document, unless that is done.
    pub fn analyze(&mut self, uri: &Url) {
        let overlay = self.overlay();
        if let Some(Document { source, revision: revision @ None, .. }) =
            self.documents.get_mut(uri)
        {
            *revision = Some(Revision::checked(source, |source| Analysis::new(source, &overlay)));
        }
    }
}

/// The path of a `file:` URI. Others, such as a version in git, only look like paths.
pub fn file_path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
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
