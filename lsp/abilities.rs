//! What the client can do.

use cgm::ide::markup::Markup;
use serde_json::{Value, json};

/// The optional parts of the protocol that the client has said it takes.
#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub utf8: bool,
    pub snippets: bool,
    pub hover_markup: Markup,
    pub label_offsets: bool,
    pub prepares_rename: bool,
    pub nested_symbols: bool,
    pub action_literals: bool,
    pub applies_edits: bool,
    pub versioned_edits: bool,
    pub watches_files: bool,
    pub refreshes_hints: bool,
    /// It shows hints, and cannot be told to ask for them again.
    pub keeps_old_hints: bool,
    pub shows_lenses: bool,
    pub refreshes_lenses: bool,
    pub has_configuration: bool,
}

impl From<&Value> for Abilities {
    /// Reads the client's capabilities.
    fn from(all: &Value) -> Self {
        let knows = |path: &str| all.pointer(path).is_some_and(Value::is_object);
        let has = |path: &str| all.pointer(path) == Some(&json!(true));
        let refreshes_hints = has("/workspace/inlayHint/refreshSupport");
        // The formats are in order of preference.
        let prefers_plain_text = all["textDocument"]["hover"]["contentFormat"][0] == "plaintext";
        Self {
            utf8: all["general"]["positionEncodings"]
                .as_array()
                .is_some_and(|offered| offered.contains(&json!("utf-8"))),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            hover_markup: if prefers_plain_text { Markup::Plain } else { Markup::Markdown },
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            action_literals: knows("/textDocument/codeAction/codeActionLiteralSupport"),
            applies_edits: has("/workspace/applyEdit"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_hints,
            keeps_old_hints: knows("/textDocument/inlayHint") && !refreshes_hints,
            shows_lenses: knows("/textDocument/codeLens"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            has_configuration: has("/workspace/configuration"),
        }
    }
}
