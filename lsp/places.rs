//! Spans in any file, open or not, as the protocol's locations and edits.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::path::{Component, Path, PathBuf};

use cgm::source::{Disk, Files, Source, Span, identity};
use tower_lsp::lsp_types::*;

use crate::document::Document;
use crate::positions::Positions;
use crate::state::State;

struct File<'a> {
    uri: Url,
    positions: Positions<'a>,
}

/// Finds the URI and the columns of any file, each once.
pub struct Places<'a> {
    state: &'a State,
    known: RefCell<HashMap<*const Source, Option<File<'a>>>>,
    /// By identity, so that a file which is reached in two ways gets its edits under one URI.
    closed: RefCell<HashMap<PathBuf, Url>>,
}

impl<'a> Places<'a> {
    /// It knows no file yet, and lasts for one request.
    pub fn new(state: &'a State) -> Self {
        Self { state, known: RefCell::default(), closed: RefCell::default() }
    }

    /// An open document keeps the URI that the client spelt.
    fn uri(&self, source: &Source) -> Option<Url> {
        let path = source.identity();
        let documents = || self.state.documents.iter();
        let is_source = |document: &Document| {
            let revision = document.revision.as_ref();
            revision
                .is_some_and(|revision| std::ptr::eq(revision.analysis.sources().root(), source))
        };
        let is_same_file = |document: &Document| path.is_some() && document.identity == path;
        let open = documents()
            .find(|(_, document)| is_source(document))
            .or_else(|| documents().find(|(_, document)| is_same_file(document)));
        if let Some((uri, _)) = open {
            return Some(uri.clone());
        }
        let uri = Url::from_file_path(self.clients_spelling(source.path.as_deref()?)).ok()?;
        Some(self.closed.borrow_mut().entry(path?).or_insert(uri).clone())
    }

    /// A path was joined to one of the client's, and so has its links. One that still has a `..`
    /// leaves a linked folder, which no URI can say.
    fn clients_spelling(&self, path: &Path) -> PathBuf {
        if path.components().all(|component| component != Component::ParentDir) {
            return path.components().collect();
        }
        let real = identity(path);
        let under = |folder: &PathBuf| Some(folder.join(real.strip_prefix(identity(folder)).ok()?));
        self.state.folders.iter().find_map(under).unwrap_or(real)
    }

    fn file(&self, source: &'a Source) -> Option<File<'a>> {
        let uri = self.uri(source)?;
        Some(File { uri, positions: Positions::new(source, self.state.abilities.utf8) })
    }

    /// `None` if the file is neither open nor has a path.
    pub fn location(&self, source: &'a Source, span: Span) -> Option<Location> {
        let mut known = self.known.borrow_mut();
        let file = known.entry(source).or_insert_with(|| self.file(source)).as_ref()?;
        Some(Location::new(file.uri.clone(), file.positions.range(span)))
    }

    /// Fails, with the reason, if the client would spoil a file by saving an edit to it. It reads a
    /// closed file as UTF-8; in an open one, its replacement characters show that it did.
    pub fn ensure_editable(&self, source: &Source) -> Result<(), String> {
        let Some(path) = &source.path else { return Ok(()) };
        let open = self.uri(source).and_then(|uri| self.state.documents.get(&uri));
        let is_read_rightly = open.is_some_and(|document| {
            document.is_open() && !document.source.text.contains(char::REPLACEMENT_CHARACTER)
        });
        if is_read_rightly || !Disk.read(path).is_ok_and(|file| file.encoding.is_legacy()) {
            return Ok(());
        }
        let name = path.file_name().unwrap_or_default().display();
        Err(format!(
            "{name} is not UTF-8, so an edit would destroy its accents. \
             Reopen it with its own encoding, such as Windows-1252, and save it as UTF-8."
        ))
    }

    /// With versions where the client takes them, so that it refuses an edit to text that has changed.
    pub fn edit(
        &self,
        edits: impl IntoIterator<Item = (&'a Source, Span, String)>,
    ) -> WorkspaceEdit {
        let mut changes = BTreeMap::<Url, Vec<TextEdit>>::new();
        for (source, span, text) in edits {
            if let Some(Location { uri, range }) = self.location(source, span) {
                changes.entry(uri).or_default().push(TextEdit::new(range, text));
            }
        }
        if !self.state.abilities.versioned_edits {
            return WorkspaceEdit::new(changes.into_iter().collect());
        }
        let versioned = changes.into_iter().map(|(uri, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier {
                version: self.state.documents.get(&uri).and_then(Document::client_version),
                uri,
            },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(versioned.collect())),
            ..WorkspaceEdit::default()
        }
    }
}
