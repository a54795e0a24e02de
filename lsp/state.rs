//! The documents together: a change to one outdates those that import it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cgm::ide::job::SavedPlan;
use cgm::ide::workspace::Workspace;
use cgm::model::Request;
use cgm::source::Overlay;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::abilities::Abilities;
use crate::document::Document;
use crate::revision::Revision;
use crate::settings::Settings;

/// The diagnostics of each table that has any.
pub type TableMarks = std::collections::BTreeMap<Url, Vec<tower_lsp::lsp_types::Diagnostic>>;

/// All that the server remembers.
#[derive(Default)]
pub struct State {
    /// The documents that are open, or that a panel shows.
    pub documents: BTreeMap<Url, Document>,
    /// The other documents that have a chosen scenario or trial marks. They have no text.
    pub shelved: BTreeMap<Url, Document>,
    /// The documents whose diagnostics are still to be withdrawn.
    pub closed: Vec<Url>,
    /// What the client was last told of the tables.
    pub marked_tables: TableMarks,
    pub folders: Vec<PathBuf>,
    pub settings: Settings,
    pub abilities: Abilities,
}

impl State {
    /// From now on, the client's text stands in for the file.
    pub fn open(&mut self, item: TextDocumentItem) {
        let document = self.unshelve(&item.uri);
        document.open(&item);
        let identity = document.identity.clone();
        self.outdate_importers(identity.as_deref());
    }

    /// A document with its choices, whether or not it was known. It may have no text yet.
    pub fn unshelve(&mut self, uri: &Url) -> &mut Document {
        self.closed.retain(|closed| closed != uri);
        let known = || self.shelved.remove(uri).unwrap_or_else(|| Document::new(uri));
        self.documents.entry(uri.clone()).or_insert_with(known)
    }

    /// Has a document that the client does not have open follow its file if it is watched. Else it is put away.
    pub fn keep_or_shelve(&mut self, uri: &Url) {
        let Some(document) = self.documents.get_mut(uri) else { return };
        if document.watched.is_any() {
            document.read_disk();
        } else if let Some(document) = self.documents.remove(uri) {
            self.closed.push(uri.clone());
            if document.choices != Request::default() {
                let Document { choices, published_choices, names, .. } = document;
                let bare = Document { choices, published_choices, names, ..Document::new(uri) };
                self.shelved.insert(uri.clone(), bare);
            }
        }
    }

    /// Edits a document's text. Checking it waits until that is needed.
    pub fn change(&mut self, uri: &Url, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        let Some(document) = self.documents.get_mut(uri) else { return };
        for change in changes {
            document.edit(change, self.abilities.utf8);
        }
        document.version = version;
        // The next check is quickest in the memory that this frees, so that is not put off.
        document.outdate();
        let identity = document.identity.clone();
        self.outdate_importers(identity.as_deref());
    }

    /// From now on, the file on disk counts again.
    pub fn close(&mut self, uri: &Url) {
        let Some(document) = self.documents.get_mut(uri) else { return };
        let identity = document.identity.clone();
        // The next untitled document gets the same URI.
        if identity.is_none() {
            document.choices = Request::default();
        }
        self.keep_or_shelve(uri);
        self.outdate_importers(identity.as_deref());
    }

    /// Takes new settings. If they differ, every document is solved again.
    pub fn configure(&mut self, settings: Settings) {
        if settings != self.settings {
            self.settings = settings;
            for document in self.documents.values_mut() {
                document.solve_again();
            }
        }
    }

    fn outdate_importers(&mut self, changed: Option<&Path>) {
        let Some(changed) = changed else { return };
        let imports_it = |revision: &Revision| revision.program().depends_on(changed);
        for document in self.documents.values_mut() {
            if document.revision.as_ref().is_some_and(imports_it) {
                document.outdate();
            }
        }
    }

    /// Drops the revisions, of one document or of all, whose files have changed on disk.
    /// It tells whether there were any.
    pub fn outdate_stale(&mut self, only: Option<&Url>) -> bool {
        // A link on the way to a document may lead elsewhere by now.
        for document in self.documents.values_mut() {
            document.identity = document.source.identity();
        }
        let overlay = self.overlay();
        let is_stale = |revision: &Revision| !revision.program().is_current(&overlay);
        let mut found_any = false;
        for (uri, document) in &mut self.documents {
            let is_asked = only.is_none_or(|only| only == uri);
            found_any |= is_asked && !document.is_open() && document.read_disk();
            if is_asked && document.revision.as_ref().is_some_and(is_stale) {
                document.outdate();
                found_any = true;
            }
        }
        self.drop_results_of_old_plans(only) || found_any
    }

    /// Drops the results whose earlier realization has changed on disk.
    fn drop_results_of_old_plans(&mut self, only: Option<&Url>) -> bool {
        let mut found_any = false;
        for (uri, document) in &mut self.documents {
            let used = document.revision.as_ref().and_then(|revision| revision.since.as_ref());
            let current = || SavedPlan::find(&self.settings.since, &document.source, &self.folders);
            if only.is_none_or(|only| only == uri) && used.is_some_and(|used| *used != current()) {
                document.solve_again();
                found_any = true;
            }
        }
        found_any
    }

    /// The earlier realization for a document, if the settings name one.
    pub fn saved_plan(&self, uri: &Url) -> Option<SavedPlan> {
        let name = Some(&self.settings.since).filter(|name| !name.is_empty())?;
        Some(SavedPlan::find(name, &self.documents.get(uri)?.source, &self.folders))
    }

    fn overlay(&self) -> Overlay {
        let documents = self.documents.values().filter(|document| document.is_open());
        documents
            .filter_map(|document| Some((document.identity.clone()?, document.source.text.clone())))
            .collect()
    }

    /// Where to look for other models, with the open texts as they are now.
    pub fn workspace(&self) -> Workspace {
        let open = self.documents.values().filter_map(|document| document.source.path.clone());
        Workspace { folders: self.folders.clone(), open: open.collect(), overlay: self.overlay() }
    }

    /// `None` unless the document is open, and its current text is checked.
    pub fn revision_mut(&mut self, uri: &Url) -> Option<&mut Revision> {
        self.documents.get_mut(uri)?.revision.as_mut()
    }

    /// Whether some document has changed since it was last checked.
    pub fn needs_check(&self) -> bool {
        self.documents.values().any(|document| document.revision.is_none())
    }

    /// Checks a document, unless that is done.
    pub fn analyze(&mut self, uri: &Url) {
        let overlay = self.overlay();
        if let Some(document) = self.documents.get_mut(uri)
            && document.revision.is_none()
        {
            document.check(&overlay);
        }
    }
}
