//! One document: its text, and what the user has chosen to see of it.

use std::path::{Path, PathBuf};

use cgm::check::Program;
use cgm::diagnostic::{Code, Diagnostic};
use cgm::ide::following::Names;
use cgm::ide::job::Watched;
use cgm::model::{Earlier, Request};
use cgm::source::{Decoded, Disk, Files, Overlay, Source};
use cgm::syntax::Parsed;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::positions::Positions;
use crate::revision::Revision;

/// What outlasts an edit, and the revision, which does not.
pub struct Document {
    pub source: Source,
    pub origin: Origin,
    pub identity: Option<PathBuf>,
    pub version: i32,
    /// The chosen scenario, and the trial marks.
    pub choices: Request,
    /// The choices as the client knows them.
    pub published_choices: Request,
    /// What the choices' names stood for when they last all could.
    pub names: Names,
    pub watched: Watched,
    /// Whether the client is being asked to add the trial marks to the text.
    pub is_saving_marks: bool,
    /// `None` from a change until it is next needed.
    pub revision: Option<Revision>,
    /// What is left of the last revision until then.
    pub earlier: Option<Parsed>,
    /// The best plan of the last long search.
    pub last_plan: Option<Earlier>,
}

/// Where a document's text is from.
#[derive(PartialEq)]
pub enum Origin {
    Client,
    /// The client has closed it, but a panel still shows it.
    Disk,
    /// The editor has closed the document, and its file cannot be read, for this reason.
    Nowhere(String),
}

impl Document {
    /// A document that has no text yet.
    pub fn new(uri: &Url) -> Self {
        let path = file_path(uri);
        let named = path.as_deref().unwrap_or(Path::new(uri.path()));
        let name = named.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let source = Source::new(name, path, "");
        Self {
            identity: source.identity(),
            source,
            origin: Origin::Nowhere(String::new()),
            version: 0,
            choices: Request::default(),
            published_choices: Request::default(),
            names: Names::default(),
            watched: Watched::default(),
            is_saving_marks: false,
            revision: None,
            earlier: None,
            last_plan: None,
        }
    }

    /// Whether the client has it open.
    pub fn is_open(&self) -> bool {
        self.origin == Origin::Client
    }

    /// The version to name to the client, which has none for a closed document.
    pub fn client_version(&self) -> Option<i32> {
        self.is_open().then_some(self.version)
    }

    /// Takes the client's text.
    pub fn open(&mut self, item: &TextDocumentItem) {
        self.replace(Origin::Client, item.text.as_str().into());
        self.version = item.version;
    }

    /// Takes the text of its file, and tells whether that is news.
    pub fn read_disk(&mut self) -> bool {
        let read = match &self.source.path {
            Some(path) => Disk.read(path).map_err(|error| error.message),
            None => Err("the model is closed".into()),
        };
        let (origin, text) = match read {
            Ok(text) => (Origin::Disk, text),
            Err(reason) => (Origin::Nowhere(reason), "".into()),
        };
        let is_news = origin != self.origin || text.text != self.source.text;
        if is_news {
            self.replace(origin, text);
            self.version += 1;
        }
        is_news
    }

    fn replace(&mut self, origin: Origin, text: Decoded) {
        self.source = Source::new(self.source.name.clone(), self.source.path.clone(), text);
        self.origin = origin;
        self.outdate();
    }

    /// Checks the text, with the open documents in place of their files.
    pub fn check(&mut self, overlay: &Overlay) {
        let earlier = self.earlier.take();
        let load = |source| match &self.origin {
            Origin::Nowhere(reason) => {
                Program::unread(source, Diagnostic::new(Code::Unreadable, reason))
            }
            Origin::Client | Origin::Disk => Program::reload(source, overlay, earlier),
        };
        self.revision = Some(Revision::checked(&self.source, |source| load(source).into()));
        self.follow_renames();
    }

    /// Keeps the choices on what they were made for, once the text is checked.
    pub fn follow_renames(&mut self) {
        if let Some(revision) = &self.revision {
            revision.analysis.follow_renames(&mut self.choices, &mut self.names);
        }
    }

    /// Makes one change to the text. Its columns count bytes, or else UTF-16 units.
    pub fn edit(&mut self, change: &TextDocumentContentChangeEvent, in_bytes: bool) {
        let old = &self.source;
        let range = match change.range {
            Some(range) => Positions::new(old, in_bytes).span(range).range(),
            None => 0..old.text.len(),
        };
        let text = [&old.text[..range.start], &change.text, &old.text[range.end..]].concat();
        self.source = Source::new(old.name.clone(), old.path.clone(), text.as_str());
    }

    /// Drops the revision, and keeps its tree for the next check.
    pub fn outdate(&mut self) {
        if let Some(revision) = self.revision.take() {
            self.earlier = Some(revision.analysis.checked.program.into_parsed());
        }
    }

    /// Drops the results, and keeps the check of the text.
    pub fn solve_again(&mut self) {
        self.revision = self.revision.take().map(|revision| Revision::new(revision.analysis));
    }
}

/// The path of a `file:` URI. Others, such as a version in git, only look like paths.
pub fn file_path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}
