//! What the server offers.

use cgm::ide::complete::TABLE_ENDINGS;
use cgm::source::WORKBOOK_ENDINGS;
use serde_json::json;
use tower_lsp::lsp_types::ServerCapabilities;

use crate::abilities::Abilities;
use crate::categories::TOKEN_TYPES;
use crate::commands::COMMANDS;

/// A glob for the files that are likely to be tables. Any other is watched by polling alone.
pub fn table_glob() -> String {
    format!("**/*.{{{}}}", [&TABLE_ENDINGS[..], &WORKBOOK_ENDINGS].concat().join(","))
}

/// The capabilities for one client, in the forms that it takes.
pub fn offered(abilities: Abilities) -> ServerCapabilities {
    let offered = json!({
        "positionEncoding": if abilities.utf8 { "utf-8" } else { "utf-16" },
        "textDocumentSync": { "openClose": true, "change": 2 },
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": [".", "`", "\"", "/", "[", "@", "#"] },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "codeActionProvider": if abilities.action_literals { json!({ "codeActionKinds": ["quickfix", "refactor"] }) } else { json!(true) },
        "codeLensProvider": {},
        "documentFormattingProvider": true,
        "renameProvider": if abilities.prepares_rename { json!({ "prepareProvider": true }) } else { json!(true) },
        "foldingRangeProvider": true,
        "executeCommandProvider": { "commands": COMMANDS },
        "semanticTokensProvider": {
            "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": ["declaration"] },
            "full": true,
            "range": true,
        },
        "inlayHintProvider": true,
        "workspace": {
            "workspaceFolders": { "supported": true, "changeNotifications": true },
            "fileOperations": { "willRename": { "filters": [
                { "scheme": "file", "pattern": { "glob": "**/*.cgm", "matches": "file", "options": { "ignoreCase": true } } },
                { "scheme": "file", "pattern": { "glob": table_glob(), "matches": "file", "options": { "ignoreCase": true } } },
                { "scheme": "file", "pattern": { "glob": "**", "matches": "folder" } },
            ] } },
        },
    });
    serde_json::from_value(offered).expect("these are the protocol's fields")
}
