//! The protocol's handlers. They run in order, so each sees every edit that came before it.
//! Only the one for hints may wait.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cgm::ide::job::Task;
use serde_json::{Value, json};
use tokio::sync::Notify;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use crate::capabilities::{self, Abilities};
use crate::convert::View;
use crate::documents::{Document, State, file_path};
use crate::faults::guarded;

const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

#[derive(Clone)]
pub struct Server {
    pub client: Client,
    pub shared: Shared,
}

pub type Shared = Arc<Common>;

#[derive(Default)]
pub struct Common {
    state: Mutex<State>,
    /// Wakes the task that publishes.
    pub changed: Notify,
    /// Wakes the requests that wait for results.
    pub published: Notify,
}

impl Common {
    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Server {
    pub fn new(client: Client) -> Self {
        Self { client, shared: Shared::default() }
    }

    pub fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        self.shared.changed.notify_one();
        change(&mut self.shared.lock())
    }

    /// A fault in the answer costs only this request.
    fn answer<T>(&self, answer: impl FnOnce(&mut State) -> T) -> Result<T> {
        guarded(|| answer(&mut self.shared.lock()))
            .map_err(|fault| Error { message: fault.into(), ..Error::internal_error() })
    }

    /// Answers from a document's current text, and from its imports as they are now.
    pub fn view<T>(&self, uri: &Url, answer: impl FnOnce(&View) -> Option<T>) -> Result<Option<T>> {
        self.answer(|state| {
            if state.outdate_stale(Some(uri)) {
                self.shared.changed.notify_one();
            }
            state.analyze(uri);
            answer(&View::new(state, uri)?)
        })
    }

    /// Waits until a document has its hints, or will get none.
    pub async fn first_results(&self, uri: &Url) {
        while self.view(uri, |view| Some(view.revision.awaits_hints())) == Ok(Some(true)) {
            self.shared.published.notified().await;
        }
    }

    fn at<T>(
        &self,
        place: &TextDocumentPositionParams,
        answer: impl FnOnce(&View, Position) -> Option<T>,
    ) -> Result<Option<T>> {
        self.view(&place.text_document.uri, |view| answer(view, place.position))
    }

    fn configure(&self, settings: &Value) {
        self.update(|state| {
            let settings = state.settings.updated(settings);
            if std::mem::replace(&mut state.settings, settings) != settings {
                state.documents.values_mut().for_each(Document::solve_again);
            }
        });
    }

    /// Asks for the settings, where the client keeps them to itself.
    fn fetch_settings(&self) {
        let server = self.clone();
        if self.shared.lock().abilities.has_configuration {
            tokio::spawn(async move {
                let item = ConfigurationItem { scope_uri: None, section: Some("cgm".into()) };
                server
                    .client
                    .configuration(vec![item])
                    .await
                    .iter()
                    .flatten()
                    .for_each(|settings| server.configure(settings));
            });
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = Abilities::from(&params.capabilities);
        let folders = params
            .workspace_folders
            .map(|folders| folders.into_iter().map(|folder| folder.uri).collect());
        let folders: Vec<Url> = folders.unwrap_or_else(|| params.root_uri.into_iter().collect());
        self.update(|state| {
            (state.abilities, state.folders) =
                (abilities, folders.iter().filter_map(file_path).collect())
        });
        self.configure(&params.initialization_options.unwrap_or_default());
        tokio::spawn(self.clone().publish());
        tokio::spawn(self.clone().watch_disk());
        let server_info = Some(ServerInfo {
            name: "cgm-lsp".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        });
        Ok(InitializeResult { capabilities: capabilities::offered(abilities), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.shared.lock().abilities.watches_files {
            let (client, register_options) =
                (self.client.clone(), Some(json!({ "watchers": [{ "globPattern": "**/*.cgm" }] })));
            let watch = Registration {
                id: "models".into(),
                method: "workspace/didChangeWatchedFiles".into(),
                register_options,
            };
            tokio::spawn(async move { client.register_capability(vec![watch]).await });
        }
        self.fetch_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        self.update(|state| state.documents.clear());
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.update(|state| state.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.update(|state| {
            state.change(
                &params.text_document.uri,
                params.text_document.version,
                params.content_changes,
            )
        });
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {}

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.update(|state| state.close(params.text_document.uri));
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.update(|state| state.outdate_stale(None));
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        self.answer(|state| state.redirect_imports(&params.files))
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if params.settings.is_null() {
            self.fetch_settings()
        } else {
            self.configure(&params.settings)
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let [added, removed] = [params.event.added, params.event.removed].map(|folders| {
            Vec::from_iter(folders.iter().filter_map(|folder| file_path(&folder.uri)))
        });
        self.update(|state| {
            state.folders.retain(|folder| !removed.contains(folder));
            state.folders.extend(added);
        });
    }

    /// If the node's price is not known, it is worked out for the next hover.
    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let place = &params.text_document_position_params;
        let unexplained = self.at(place, |view, position| {
            let is_under_way =
                |node| view.revision.explaining.as_ref().is_some_and(|job| job.0 == node);
            view.analysis
                .node_at(view.positions.offset(position))
                .filter(|&node| view.revision.results.lacks_reason(node) && !is_under_way(node))
        });
        unexplained?.into_iter().for_each(|node| {
            self.shared.lock().start(&self.shared, &place.text_document.uri, Task::Explain(node))
        });
        self.at(place, |view, position| view.hover(position))
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let trigger = params.context.and_then(|context| context.trigger_character);
        self.at(&params.text_document_position, |view, position| {
            view.completions(position, trigger.as_deref())
        })
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(&params.text_document_position_params, |view, position| view.signature(position))
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(&params.text_document_position_params, |view, position| view.definition(position))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.at(&params.text_document_position, |view, position| {
            view.references(position, params.context.include_declaration)
        })
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(&params.text_document_position_params, |view, position| view.highlights(position))
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.at(&params, |view, position| view.renamable(position))
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let renamed = self.at(&params.text_document_position, |view, position| {
            view.rename(position, &params.new_name)
        })?;
        renamed.transpose().map_err(|reason| Error {
            code: REQUEST_FAILED,
            message: reason.into(),
            data: None,
        })
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.view(&params.text_document.uri, |view| Some(view.outline()))
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.answer(|state| Some(state.symbols(&params.query)))
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.view(&params.text_document.uri, |view| Some(view.tokens(None).into()))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.view(&params.text_document.uri, |view| Some(view.tokens(Some(params.range)).into()))
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.view(&params.text_document.uri, |view| Some(view.folds()))
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.view(&params.text_document.uri, |view| view.formatting())
    }

    /// A client that will not ask again gets its answer once there are results.
    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let uri = &params.text_document.uri;
        if self.shared.lock().abilities.keeps_old_hints {
            self.first_results(uri).await;
        }
        self.view(uri, |view| Some(view.hints(params.range)))
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.view(&params.text_document.uri, |view| Some(view.lenses()))
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.view(&params.text_document.uri, |view| {
            Some(view.actions(params.range, params.context.only.as_deref()))
        })
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(&params).map(|()| None)
    }
}
