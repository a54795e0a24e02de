//! The requests about names: where they are declared and used, and renaming them and their files.

// The protocol's types have a deprecated field that must be given.
#![expect(deprecated)]

use cgm::ide::moves::Move;
use cgm::ide::names::Target;
use cgm::ide::outline::{Entry, outline, search};
use cgm::source::{FileId, Source};
use cgm::syntax::parse;
use tower_lsp::lsp_types::*;

use crate::convert::{Places, View, look};
use crate::documents::{State, file_path};

const MOST_SYMBOLS: usize = 1000;

impl View<'_> {
    fn target(&self, position: Position) -> Option<Target> {
        Some(self.analysis.target_at(self.positions.offset(position))?.1)
    }

    pub fn definition(&self, position: Position) -> Option<GotoDefinitionResponse> {
        Some(self.location(self.analysis.definition(self.positions.offset(position))?)?.into())
    }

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

    pub fn references(&self, position: Position, with_declaration: bool) -> Option<Vec<Location>> {
        let target = self.target(position)?;
        let (others, places) =
            (self.state.workspace().reached(self.analysis, target), Places::new(self.state));
        let found = self
            .analysis
            .references(target, &others)
            .into_iter()
            .filter(|found| with_declaration || !found.is_declaration);
        Some(found.filter_map(|found| places.location(found.source, found.span)).collect())
    }

    pub fn renamable(&self, position: Position) -> Option<PrepareRenameResponse> {
        let (span, _) = self
            .analysis
            .target_at(self.positions.offset(position))
            .filter(|found| self.analysis.declaration(found.1).is_some())?;
        Some(PrepareRenameResponse::RangeWithPlaceholder {
            range: self.positions.range(span),
            placeholder: self.analysis.sources().text(span).trim_matches('`').into(),
        })
    }

    pub fn rename(&self, position: Position, name: &str) -> Option<Result<WorkspaceEdit, String>> {
        let target = self.target(position)?;
        let (others, places) =
            (self.state.workspace().reached(self.analysis, target), Places::new(self.state));
        let renamed = self.analysis.rename(target, name, &others);
        Some(renamed.map(|(found, text)| {
            places.edit(found.into_iter().map(|found| (found.source, found.span, text.clone())))
        }))
    }

    pub fn outline(&self) -> DocumentSymbolResponse {
        let entries =
            outline(self.analysis.text(), &self.analysis.checked.program.files[FileId::ROOT].tree);
        match self.state.abilities.nested_symbols {
            true => self.nested(entries).into(),
            false => flat(&self.places, self.analysis.sources().root(), search(entries, "")).into(),
        }
    }

    fn nested(&self, entries: Vec<Entry>) -> Vec<DocumentSymbol> {
        let symbols = entries.into_iter().map(|entry| DocumentSymbol {
            name: entry.name,
            detail: entry.title,
            kind: look(entry.category).1,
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
    /// The edit that keeps imports right. The client makes it before it renames the files.
    pub fn redirect_imports(&self, renames: &[FileRename]) -> Option<WorkspaceEdit> {
        let path = |uri: &str| file_path(&uri.parse().ok()?);
        let moves = renames.iter().filter_map(|rename| {
            Some(Move { from: path(&rename.old_uri)?, to: path(&rename.new_uri)? })
        });
        let files = self.workspace().redirect_imports(&moves.collect::<Vec<_>>());
        let edits = files.iter().flat_map(|file| {
            file.edits.iter().map(|edit| (&file.source, edit.span, edit.text.clone()))
        });
        (!files.is_empty()).then(|| Places::new(self).edit(edits))
    }

    pub fn symbols(&self, query: &str) -> Vec<SymbolInformation> {
        let unsaved = self
            .documents
            .values()
            .filter(|document| document.identity.is_none())
            .filter_map(|document| document.revision.as_ref());
        let of = |source: &Source| {
            flat(
                &Places::new(self),
                source,
                search(outline(&source.text, &parse(FileId::ROOT, &source.text).0), query),
            )
        };
        let (workspace, unsaved) =
            (self.workspace(), unsaved.flat_map(|revision| of(revision.analysis.sources().root())));
        unsaved
            .chain(workspace.sources(Vec::new()).flat_map(|source| of(&source)))
            .take(MOST_SYMBOLS)
            .collect()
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
            kind: look(entry.category).1,
            location,
            container_name: None,
            tags: None,
            deprecated: None,
        })
    });
    symbols.collect()
}
