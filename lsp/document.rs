//! One open document: its text, and what the user has chosen to see of it.

use std::path::{Path, PathBuf};

use cgm::ide::job::Watched;
use cgm::model::Request;
use cgm::source::Source;
use cgm::syntax::Parsed;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::positions::Positions;
use crate::revision::Revision;

/// What outlasts an edit, and the revision, which does not.
pub struct Document {
    pub source: Source,
    pub identity: Option<PathBuf>,
    pub version: i32,
    /// The chosen scenario, and the trial marks.
    pub choices: Request,
    pub watched: Watched,
    /// `None` from a change until it is next needed.
    pub revision: Option<Revision>,
    /// What is left of the last revision until then.
    pub earlier: Option<Parsed>,
}

impl Document {
    /// A document as the client opens it, not yet checked.
    pub fn new(item: &TextDocumentItem) -> Self {
        let path = file_path(&item.uri);
        let named = path.as_deref().unwrap_or(Path::new(item.uri.path()));
        let name = named.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let source = Source::new(name, path, item.text.as_str());
        Self {
            identity: source.identity(),
            source,
            version: item.version,
            choices: Request::default(),
            watched: Watched::default(),
            revision: None,
            earlier: None,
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
