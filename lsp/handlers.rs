//! The protocol's handlers. They run in order, so each sees every edit that came before it.
//! Only the one for hints may wait.

use cgm::ide::job::Task;
use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::navigation::Redirection;
use crate::server::Server;

const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

fn refusal(reason: String) -> Error {
    Error { code: REQUEST_FAILED, message: reason.into(), data: None }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        Ok(self.set_up(params))
    }

    async fn initialized(&self, _: InitializedParams) {
        self.register_watcher();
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
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.update(|state| state.change(&uri, version, &params.content_changes));
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {}

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.update(|state| state.close(&params.text_document.uri));
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.update(|state| state.outdate_stale(None));
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        let Redirection { edit, refusals } =
            self.answer(|state| state.redirect_imports(&params.files))?;
        // The files are renamed whatever the answer, so a refusal can only be told.
        for refusal in refusals {
            self.tell(MessageType::WARNING, format!("{refusal} Then mend its paths by hand."));
        }
        Ok(edit)
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if params.settings.is_null() {
            self.fetch_settings()
        } else {
            self.configure(&params.settings)
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.change_folders(&params.event);
    }

    /// If the node's price is not known, it is worked out for the next hover.
    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let place = &params.text_document_position_params;
        let unexplained = self.at(place, |view, position| {
            let node = view.analysis.node_at(view.positions.offset(position))?;
            view.revision.needs_explanation(node).then_some(node)
        })?;
        if let Some(node) = unexplained {
            self.start_job(&place.text_document.uri, Task::Explain(node));
        }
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
        self.at(&params, |view, position| view.renamable(position))?.transpose().map_err(refusal)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let renamed = self.at(&params.text_document_position, |view, position| {
            view.rename(position, &params.new_name)
        })?;
        renamed.transpose().map_err(refusal)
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
        if self.state().abilities.keeps_old_hints {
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
