//! A document as one request sees it, and `cgm`'s types as the protocol's.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use cgm::diagnostic::{self, Code, FixKind};
use cgm::ide::{Analysis, Category};
use cgm::model::Role;
use cgm::source::{Source, Span, identity};
use tower_lsp::lsp_types::*;

use crate::documents::{Document, Revision, State};
use crate::positions::Positions;

pub const TOKEN_TYPES: [&str; 14] = [
    "class",
    "interface",
    "function",
    "enumMember",
    "typeParameter",
    "property",
    "variable",
    "namespace",
    "type",
    "macro",
    "keyword",
    "comment",
    "string",
    "number",
];
/// The most related places of one diagnostic.
const MOST_RELATED: usize = 200;

/// A category's position in `TOKEN_TYPES`, and its icons, from those that every client must know.
pub fn look(category: Category) -> (u32, SymbolKind, CompletionItemKind) {
    use {CompletionItemKind as Item, SymbolKind as Symbol};
    match category {
        Category::Node(Role::Requirement) => (0, Symbol::CLASS, Item::CLASS),
        Category::Node(Role::Intermediate) => (1, Symbol::INTERFACE, Item::INTERFACE),
        Category::Node(Role::Task) => (2, Symbol::METHOD, Item::METHOD),
        Category::Node(Role::Assumption) => (3, Symbol::CONSTANT, Item::VALUE),
        Category::Node(Role::Refinement) => (4, Symbol::CONSTRUCTOR, Item::CONSTRUCTOR),
        Category::Attribute => (5, Symbol::PROPERTY, Item::PROPERTY),
        Category::Value => (6, Symbol::VARIABLE, Item::VARIABLE),
        Category::Copy => (7, Symbol::MODULE, Item::MODULE),
        Category::Scenario => (8, Symbol::ENUM, Item::ENUM),
        Category::Function => (9, Symbol::FUNCTION, Item::FUNCTION),
        Category::Keyword => (10, Symbol::STRING, Item::KEYWORD),
        Category::Snippet => (10, Symbol::STRING, Item::SNIPPET),
        Category::Comment => (11, Symbol::STRING, Item::TEXT),
        Category::String => (12, Symbol::STRING, Item::TEXT),
        Category::Number => (13, Symbol::NUMBER, Item::VALUE),
        Category::File => (12, Symbol::FILE, Item::FILE),
        Category::Folder => (12, Symbol::FILE, Item::FOLDER),
    }
}

type File<'a> = (Url, Positions<'a>);

/// Finds the URI and the columns of any file, each once.
pub struct Places<'a> {
    state: &'a State,
    known: RefCell<HashMap<*const Source, Option<File<'a>>>>,
    /// By identity, so that a file which is reached in two ways gets its edits under one URI.
    closed: RefCell<HashMap<PathBuf, Url>>,
}

impl<'a> Places<'a> {
    pub fn new(state: &'a State) -> Self {
        Self { state, known: RefCell::default(), closed: RefCell::default() }
    }

    /// An open document keeps the URI that the client spelt.
    fn uri(&self, source: &Source) -> Option<Url> {
        let (path, documents) = (source.identity(), || self.state.documents.iter());
        let is_source = |document: &Document| {
            document
                .revision
                .as_ref()
                .is_some_and(|revision| std::ptr::eq(revision.analysis.sources().root(), source))
        };
        let open = documents().find(|(_, document)| is_source(document)).or_else(|| {
            documents().find(|(_, document)| path.is_some() && document.identity == path)
        });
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

    pub fn location(&self, source: &'a Source, span: Span) -> Option<Location> {
        let mut known = self.known.borrow_mut();
        let file = known
            .entry(source)
            .or_insert_with(|| {
                Some((self.uri(source)?, Positions::new(source, self.state.abilities.utf8)))
            })
            .as_ref()?;
        Some(Location::new(file.0.clone(), file.1.range(span)))
    }

    /// With versions where the client takes them, so that it refuses an edit to text that has changed.
    pub fn edit(
        &self,
        edits: impl IntoIterator<Item = (&'a Source, Span, String)>,
    ) -> WorkspaceEdit {
        let mut changes = std::collections::BTreeMap::<Url, Vec<TextEdit>>::new();
        for (Location { uri, range }, text) in edits
            .into_iter()
            .filter_map(|(source, span, text)| Some((self.location(source, span)?, text)))
        {
            changes.entry(uri).or_default().push(TextEdit::new(range, text));
        }
        if !self.state.abilities.versioned_edits {
            return WorkspaceEdit::new(changes.into_iter().collect());
        }
        let versioned = changes.into_iter().map(|(uri, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier {
                version: self.state.documents.get(&uri).map(|document| document.version),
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

    pub fn location(&self, span: Span) -> Option<Location> {
        self.places.location(&self.analysis.sources()[span.file], span)
    }

    pub fn edit(&self, edits: &[diagnostic::Edit]) -> WorkspaceEdit {
        self.places.edit(
            edits.iter().map(|edit| {
                (&self.analysis.sources()[edit.span.file], edit.span, edit.text.clone())
            }),
        )
    }

    /// Its first label must be in this document.
    pub fn diagnostic(&self, found: &diagnostic::Diagnostic) -> Diagnostic {
        let (own, is_dead) = (&found.labels[0], found.code == Code::Dead);
        let guess = found.fixes.first().filter(|fix| fix.kind == FixKind::Guess);
        let notes: Vec<String> = found.notes.iter().map(ToString::to_string).collect();
        let lines = [&found.message, &own.message]
            .into_iter()
            .chain(guess.map(|fix| &fix.title))
            .chain(&notes)
            .filter(|line| !line.is_empty());
        let related = found.labels[1..].iter().take(MOST_RELATED).filter_map(|label| {
            let message =
                if label.message.is_empty() { "here".into() } else { label.message.clone() };
            Some(DiagnosticRelatedInformation { location: self.location(label.span)?, message })
        });
        let severity = match (is_dead, found.is_error()) {
            (true, _) => DiagnosticSeverity::HINT,
            (_, true) => DiagnosticSeverity::ERROR,
            _ => DiagnosticSeverity::WARNING,
        };
        Diagnostic {
            range: self.positions.range(own.span),
            severity: Some(severity),
            code: Some(NumberOrString::String(found.code.as_str().into())),
            source: Some("cgm".into()),
            message: lines.map(String::as_str).collect::<Vec<_>>().join("\n"),
            related_information: Some(related.collect::<Vec<_>>())
                .filter(|related| !related.is_empty()),
            tags: (is_dead || found.code == Code::Unused).then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }
}
