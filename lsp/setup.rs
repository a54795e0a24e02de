//! Sets the server up for a client: its abilities, folders and settings, and the background tasks.

use std::path::PathBuf;

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use crate::abilities::Abilities;
use crate::capabilities;
use crate::document::file_path;
use crate::server::Server;

impl Server {
    /// Takes in what the client says of itself, and starts to publish and to watch the disk.
    pub fn set_up(&self, params: InitializeParams) -> InitializeResult {
        let abilities = Abilities::from(&params.capabilities.experimental.unwrap_or_default());
        let folders = match &params.workspace_folders {
            Some(folders) => paths(folders),
            None => params.root_uri.iter().filter_map(file_path).collect(),
        };
        self.update(|state| {
            state.abilities = abilities;
            state.folders = folders;
        });
        self.configure(&params.initialization_options.unwrap_or_default());
        tokio::spawn(self.clone().publish());
        tokio::spawn(self.clone().watch_disk());
        let info =
            ServerInfo { name: "cgm-lsp".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        InitializeResult { capabilities: capabilities::offered(abilities), server_info: Some(info) }
    }

    /// Asks to hear of models and tables that change on disk, where the client can tell.
    pub fn register_watcher(&self) {
        if !self.state().abilities.watches_files {
            return;
        }
        let watchers =
            json!([{ "globPattern": "**/*.cgm" }, { "globPattern": capabilities::table_glob() }]);
        let watcher = Registration {
            id: "models".into(),
            method: "workspace/didChangeWatchedFiles".into(),
            register_options: Some(json!({ "watchers": watchers })),
        };
        let client = self.client.clone();
        tokio::spawn(async move { client.register_capability(vec![watcher]).await });
    }

    /// Takes settings as the client sends them. Those that it leaves out stay as they are.
    pub fn configure(&self, settings: &Value) {
        self.update(|state| state.configure(state.settings.updated(settings)));
    }

    /// Asks for the settings, where the client keeps them to itself.
    pub fn fetch_settings(&self) {
        if !self.state().abilities.has_configuration {
            return;
        }
        let server = self.clone();
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some("cgm".into()) };
            for settings in server.client.configuration(vec![item]).await.unwrap_or_default() {
                server.configure(&settings);
            }
        });
    }

    /// Follows the workspace's folders, which searches and renames look through.
    pub fn change_folders(&self, change: &WorkspaceFoldersChangeEvent) {
        let removed = paths(&change.removed);
        self.update(|state| {
            state.folders.retain(|folder| !removed.contains(folder));
            state.folders.extend(paths(&change.added));
        });
    }
}

/// The parameters of `initialize`, with the client's capabilities as plain JSON under `experimental`.
/// The protocol lets a client have kinds of its own, such as for folding, and the typed ones refuse those.
pub fn tolerant(mut params: Value) -> Value {
    if let Some(fields) = params.as_object_mut() {
        let capabilities = fields.remove("capabilities");
        fields.insert("capabilities".into(), json!({ "experimental": capabilities }));
        fields.remove("trace");
    }
    params
}

fn paths(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().filter_map(|folder| file_path(&folder.uri)).collect()
}
