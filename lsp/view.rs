//! A document as one request sees it.

use cgm::diagnostic::Edit;
use cgm::ide::Analysis;
use cgm::source::Span;
use tower_lsp::lsp_types::{Location, Url, WorkspaceEdit};

use crate::document::Document;
use crate::places::Places;
use crate::positions::Positions;
use crate::revision::Revision;
use crate::state::State;

/// One checked document.
pub struct View<'a> {
    pub state: &'a State,
    pub uri: &'a Url,
    pub document: &'a Document,
    pub revision: &'a Revision,
    pub analysis: &'a Analysis,
    pub positions: Positions<'a>,
    pub places: Places<'a>,
}

impl<'a> View<'a> {
    /// `None` unless the document is open, and its current text is checked.
    pub fn new(state: &'a State, uri: &'a Url) -> Option<Self> {
        let document = state.documents.get(uri)?;
        let revision = document.revision.as_ref()?;
        let positions = Positions::new(revision.analysis.sources().root(), state.abilities.utf8);
        Some(Self {
            state,
            uri,
            document,
            revision,
            analysis: &revision.analysis,
            positions,
            places: Places::new(state),
        })
    }

    /// Where a span is, in any file of the document's model.
    pub fn location(&self, span: Span) -> Option<Location> {
        let span = self.analysis.showable(span);
        self.places.location(&self.analysis.sources()[span.file], span)
    }

    /// Edits to any files of the document's model, as one that the client can make.
    pub fn edit(&self, edits: &[Edit]) -> WorkspaceEdit {
        let sources = self.analysis.sources();
        let edits =
            edits.iter().map(|edit| (&sources[edit.span.file], edit.span, edit.text.clone()));
        self.places.edit(edits)
    }
}
