//! The requests about names: where they are declared and used, and renaming them and their files.

// The protocol's types have a deprecated field that must be given.
#![expect(deprecated)]

use cgm::ide::moves::Move;
use cgm::ide::names::Target;
use cgm::ide::outline::{Entry, outline, search};
use cgm::source::{FileId, Source};
use cgm::syntax::parse;
use tower_lsp::lsp_types::*;

use crate::categories::look;
use crate::document::file_path;
use crate::places::Places;
use crate::state::State;
use crate::view::View;

const MOST_SYMBOLS: usize = 1000;

/// What to do about files that are about to be renamed.
pub struct Redirection {
    pub edit: Option<WorkspaceEdit>,
    /// Why each file that it leaves out cannot be edited.
    pub refusals: Vec<String>,
}

impl View<'_> {
    fn target(&self, position: Position) -> Option<Target> {
        let (_, target) = self.analysis.target_at(self.positions.offset(position))?;
        Some(target)
    }

    /// Where a name is declared, or the file that a path names.
    pub fn definition(&self, position: Position) -> Option<GotoDefinitionResponse> {
        Some(self.location(self.analysis.definition(self.positions.offset(position))?)?.into())
    }

    /// The places of a name in this document alone.
    pub fn highlights(&self, position: Position) -> Option<Vec<DocumentHighlight>> {
        let uses = self
            .analysis
            .uses(self.target(position)?)
            .filter(|found| found.span.file == FileId::ROOT);
        let kind = |is_declaration| {
            if is_declaration { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }
        };
        Some(
            uses.map(|found| DocumentHighlight {
                range: self.positions.range(found.span),
                kind: Some(kind(found.is_declaration)),
            })
            .collect(),
        )
    }

    /// The places of a name in every model of the workspace that it reaches.
    pub fn references(&self, position: Position, with_declaration: bool) -> Option<Vec<Location>> {
        let target = self.target(position)?;
        let others = self.state.workspace().reached(self.analysis, target);
        let places = Places::new(self.state);
        let found = self.analysis.references(target, &others).into_iter().filter(|found| {
            found.source.sheet.is_none() && (with_declaration || !found.is_declaration)
        });
        Some(found.filter_map(|found| places.location(found.source, found.span)).collect())
    }

    /// The name at a position, unless it is predefined. The error is the reason why it must stay.
    pub fn renamable(&self, position: Position) -> Option<Result<PrepareRenameResponse, String>> {
        let (span, target) = self.analysis.target_at(self.positions.offset(position))?;
        self.analysis.declaration(target)?;
        let others = self.state.workspace().reached(self.analysis, target);
        let name = PrepareRenameResponse::RangeWithPlaceholder {
            range: self.positions.range(span),
            placeholder: self.analysis.sources().text(span).trim_matches('`').into(),
        };
        Some(self.analysis.ensure_renamable(target, &others).map(|()| name))
    }

    /// `None` if no name is there. The error is the reason to refuse.
    pub fn rename(&self, position: Position, name: &str) -> Option<Result<WorkspaceEdit, String>> {
        let target = self.target(position)?;
        let others = self.state.workspace().reached(self.analysis, target);
        let places = Places::new(self.state);
        let renamed = self.analysis.rename(target, name, &others);
        Some(renamed.and_then(|(found, text)| {
            for in_one_file in found.chunk_by(|a, b| std::ptr::eq(a.source, b.source)) {
                places.ensure_editable(in_one_file[0].source)?;
            }
            Ok(places.edit(found.into_iter().map(|found| (found.source, found.span, text.clone()))))
        }))
    }

    /// The document's declarations, nested if the client takes that.
    pub fn outline(&self) -> DocumentSymbolResponse {
        let entries =
            outline(self.analysis.text(), &self.analysis.checked.program.files[FileId::ROOT].tree);
        if self.state.abilities.nested_symbols {
            self.nested(entries).into()
        } else {
            flat(&self.places, self.analysis.sources().root(), search(entries, "")).into()
        }
    }

    fn nested(&self, entries: Vec<Entry>) -> Vec<DocumentSymbol> {
        let symbols = entries.into_iter().map(|entry| DocumentSymbol {
            name: entry.name,
            detail: entry.title,
            kind: look(entry.category).symbol,
            range: self.positions.range(entry.span),
            selection_range: self.positions.range(entry.name_span),
            children: Some(self.nested(entry.children)),
            tags: None,
            deprecated: None,
        });
        symbols.collect()
    }
}

impl State {
    /// The edit that keeps the paths of imports and tables right. The client makes it before it renames the files.
    pub fn redirect_imports(&self, renames: &[FileRename]) -> Redirection {
        let path = |uri: &str| file_path(&uri.parse().ok()?);
        let moves = renames.iter().filter_map(|rename| {
            Some(Move { from: path(&rename.old_uri)?, to: path(&rename.new_uri)? })
        });
        let mut files = self.workspace().redirect_imports(&moves.collect::<Vec<_>>());
        let mut refusals = Vec::new();
        files.retain(|file| {
            let editable = Places::new(self).ensure_editable(&file.source);
            editable.map_err(|reason| refusals.push(reason)).is_ok()
        });
        let edits = files.iter().flat_map(|file| {
            file.edits.iter().map(|edit| (&file.source, edit.span, edit.text.clone()))
        });
        Redirection { edit: (!files.is_empty()).then(|| Places::new(self).edit(edits)), refusals }
    }

    /// The declarations that match a query, in unsaved documents first and then in the workspace.
    pub fn symbols(&self, query: &str) -> Vec<SymbolInformation> {
        let unsaved = self
            .documents
            .values()
            .filter(|document| document.identity.is_none())
            .filter_map(|document| document.revision.as_ref());
        let matches = |source: &Source| {
            let (tree, _) = parse(FileId::ROOT, &source.text);
            flat(&Places::new(self), source, search(outline(&source.text, &tree), query))
        };
        let workspace = self.workspace();
        let in_unsaved = unsaved.flat_map(|revision| matches(revision.analysis.sources().root()));
        let in_files = workspace.sources(Vec::new()).flat_map(|source| matches(&source));
        in_unsaved.chain(in_files).take(MOST_SYMBOLS).collect()
    }
}

fn flat<'a>(
    places: &Places<'a>,
    source: &'a Source,
    entries: Vec<Entry>,
) -> Vec<SymbolInformation> {
    let symbols = entries.into_iter().filter_map(|entry| {
        let location = places.location(source, entry.name_span)?;
        Some(SymbolInformation {
            name: entry.name,
            kind: look(entry.category).symbol,
            location,
            container_name: None,
            tags: None,
            deprecated: None,
        })
    });
    symbols.collect()
}
