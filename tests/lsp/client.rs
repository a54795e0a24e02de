//! An editor, as far as the tests need one, that drives the real server over its standard streams.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::support::Folder;

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// The error code of a request that was understood, and turned down.
pub const REFUSED: i64 = -32803;

/// A running server, and what an editor would know of it. Dropping it kills the server.
pub struct Client {
    pub folder: Folder,
    pub server: Child,
    messages: Receiver<Value>,
    /// All that the server has sent of its own accord.
    pub heard: Vec<Value>,
    /// The text and version of each open document.
    pub documents: HashMap<String, (String, i64)>,
    /// The document that requests are about.
    pub uri: String,
    pub offered: Value,
    next_id: i64,
}

impl Client {
    /// A server with `m.cgm` open.
    pub fn with(text: &str) -> Self {
        let mut client = Self::start(Folder::with(&[]), json!({}), json!({}));
        client.open("m.cgm", text);
        client
    }

    /// A server for a client that takes what most editors do.
    pub fn start(folder: Folder, general: Value, settings: Value) -> Self {
        let capabilities = json!({
            "general": general,
            "workspace": { "applyEdit": true, "inlayHint": { "refreshSupport": true }, "didChangeWatchedFiles": { "dynamicRegistration": true } },
            "textDocument": {
                "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
                "completion": { "completionItem": { "snippetSupport": true } },
                "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            },
        });
        Self::able(folder, capabilities, settings)
    }

    /// A server for a client with just these capabilities.
    pub fn able(folder: Folder, capabilities: Value, settings: Value) -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_cgm-lsp"))
            .arg("--stdio")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            while let Some(message) = read_message(&mut output) {
                _ = sender.send(message);
            }
        });
        let mut client = Self {
            folder,
            server,
            messages,
            heard: vec![],
            documents: HashMap::new(),
            uri: String::new(),
            offered: Value::Null,
            next_id: 0,
        };
        let params = json!({ "capabilities": capabilities, "rootUri": client.uri_of(""), "initializationOptions": settings });
        client.offered = client.request("initialize", params)["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    /// The URI of a file in the folder. A URI stays as it is.
    pub fn uri_of(&self, name: &str) -> String {
        if name.starts_with("untitled:") || name.starts_with("file:") {
            name.into()
        } else {
            Url::from_file_path(self.folder.path(name)).unwrap().into()
        }
    }

    /// Sends a message, and does not wait for any answer.
    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.send_bytes(message.to_string().as_bytes());
    }

    /// Sends any bytes under a right header.
    pub fn send_bytes(&mut self, body: &[u8]) {
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        self.server.stdin.as_ref().unwrap().write_all(&[header.as_bytes(), body].concat()).unwrap();
    }

    /// Sends a message that gets no answer.
    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE).expect("the server answers");
        if message["method"] == "workspace/applyEdit" {
            self.apply(&message["params"]["edit"]);
            self.send(json!({ "id": message["id"], "result": { "applied": true } }));
        } else if message["method"].is_string() && !message["id"].is_null() {
            self.send(json!({ "id": message["id"], "result": null }));
        }
        if message["method"].is_string() {
            self.heard.push(message.clone());
        }
        message
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.next_id += 1;
        let id = self.next_id;
        self.send(json!({ "id": id, "method": method, "params": params }));
        std::iter::repeat_with(|| self.receive())
            .find(|message| message["id"] == id && message["method"].is_null())
            .unwrap()
    }

    /// The result of a request about the current document.
    pub fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri });
        let mut response = self.request(&format!("textDocument/{method}"), params);
        assert!(
            response["error"].is_null() || response["error"]["code"] == REFUSED,
            "{method}: {response}\n{}",
            self.text()
        );
        response["result"].take()
    }

    /// The result of a request at the `$0` in a piece of the text.
    pub fn ask_at(&mut self, method: &str, place: &str) -> Value {
        self.ask(method, json!({ "position": self.at(place), "context": { "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false } }))
    }

    /// Runs a command on the current document.
    pub fn execute(&mut self, command: &str, arguments: &[Value]) {
        let arguments = [&[json!(self.uri)], arguments].concat();
        self.run(&json!({ "command": command, "arguments": arguments }));
    }

    /// Runs a command that the server offered, and forgets the statuses from before it.
    pub fn run(&mut self, command: &Value) {
        assert!(self.request("workspace/executeCommand", command.clone())["error"].is_null());
        self.heard.retain(|message| message["method"] != "cgm/status");
    }

    /// The current document as the client has it.
    pub fn text(&self) -> &str {
        &self.documents[&self.uri].0
    }

    /// An offset as a line and a column in UTF-16 units.
    pub fn position(&self, offset: usize) -> Value {
        let before = &self.text()[..offset];
        json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().encode_utf16().count() })
    }

    /// The position of `$0` in a piece of the text.
    pub fn at(&self, place: &str) -> Value {
        self.position(
            self.text().find(&place.replace("$0", "")).expect(place) + place.find("$0").unwrap(),
        )
    }

    /// The text in a range.
    pub fn under(&self, range: &Value) -> &str {
        &self.text()[offset(self.text(), &range["start"])..offset(self.text(), &range["end"])]
    }

    /// Opens a text, which becomes the current document.
    pub fn open(&mut self, name: &str, text: &str) {
        self.uri = self.uri_of(name);
        self.documents.insert(self.uri.clone(), (text.into(), 1));
        self.notify("textDocument/didOpen", json!({ "textDocument": { "uri": self.uri, "languageId": "cgm", "version": 1, "text": text } }));
    }

    /// Changes a range of bytes, and tells the server.
    pub fn edit(&mut self, range: std::ops::Range<usize>, new: &str) {
        let change = json!({ "range": { "start": self.position(range.start), "end": self.position(range.end) }, "text": new });
        let (text, version) = self.documents.get_mut(&self.uri).unwrap();
        text.replace_range(range, new);
        *version += 1;
        let params = json!({ "textDocument": { "uri": self.uri, "version": version }, "contentChanges": [change] });
        self.notify("textDocument/didChange", params);
    }

    /// Edits the first place that has the old text.
    pub fn replace(&mut self, old: &str, new: &str) {
        let start = self.text().find(old).expect(old);
        self.edit(start..start + old.len(), new);
    }

    /// Makes a workspace edit's changes to the current document.
    pub fn apply(&mut self, edit: &Value) {
        let versioned = list(&edit["documentChanges"])
            .into_iter()
            .find(|change| change["textDocument"]["uri"] == self.uri);
        let edits =
            versioned.as_ref().map_or(&edit["changes"][&self.uri], |change| &change["edits"]);
        for edit in list(edits).iter().rev() {
            let [start, end] = ["start", "end"].map(|end| offset(self.text(), &edit["range"][end]));
            self.edit(start..end, edit["newText"].as_str().unwrap());
        }
    }

    /// Makes a workspace edit's changes to the files on disk.
    pub fn apply_on_disk(&self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            let path = Url::parse(uri).unwrap().to_file_path().unwrap();
            let mut text = std::fs::read_to_string(&path).unwrap();
            for edit in list(edits).iter().rev() {
                let [start, end] = ["start", "end"].map(|end| offset(&text, &edit["range"][end]));
                text.replace_range(start..end, edit["newText"].as_str().unwrap());
            }
            std::fs::write(path, text).unwrap();
        }
    }

    /// Opens a file as it is on disk.
    pub fn open_saved(&mut self, name: &str) {
        self.open(name, &self.folder.read(name));
    }

    /// The latest notification of a kind about the current document.
    pub fn latest(&self, method: &str) -> Value {
        let found = self
            .heard
            .iter()
            .rfind(|message| message["method"] == method && message["params"]["uri"] == *self.uri);
        found.map_or(Value::Null, |message| message["params"].clone())
    }

    /// Reads messages until a condition is met.
    pub fn until(&mut self, is_met: impl Fn(&Self) -> bool) {
        while !is_met(self) {
            self.receive();
        }
    }

    /// Reads messages until the status has this summary.
    pub fn until_summary(&mut self, summary: &str) {
        self.until(|client| client.latest("cgm/status")["summary"] == summary);
    }

    /// Waits until all the work on the current text is over, and gives its status.
    pub fn settled(&mut self) -> Value {
        self.until(|client| {
            let status = client.latest("cgm/status");
            status["version"] == client.documents[&client.uri].1
                && status["state"] != "solving"
                && status["state"] != "solved"
        });
        self.latest("cgm/status")
    }

    /// Those of the current text, once all the work on it is over.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        self.settled();
        let published = self.latest("textDocument/publishDiagnostics");
        assert_eq!(published["version"], self.documents[&self.uri].1);
        list(&published["diagnostics"])
    }

    /// Each error and warning as its code and the text under it.
    pub fn problems(&mut self) -> Vec<String> {
        let problems = self.diagnostics().into_iter().filter(|found| found["severity"] != 4);
        problems
            .map(|found| {
                format!("{} {}", found["code"].as_str().unwrap(), self.under(&found["range"]))
            })
            .collect()
    }

    /// The text with the hints that there are now, in «».
    pub fn hinted(&mut self) -> String {
        let hints = self.ask("inlayHint", json!({ "range": { "start": self.position(0), "end": { "line": 1 << 30, "character": 0 } } }));
        let mut text = self.text().to_owned();
        for hint in list(&hints).iter().rev() {
            let label = format!("«{}»", hint["label"].as_str().unwrap());
            text.insert_str(offset(self.text(), &hint["position"]), &label);
        }
        text
    }

    /// The text shown at the `$0` in a piece of the text.
    pub fn hover(&mut self, place: &str) -> String {
        self.ask_at("hover", place)["contents"]["value"].as_str().unwrap().into()
    }

    /// Whether the user has been shown a message with this in it.
    pub fn was_told(&self, words: &str) -> bool {
        let mut messages =
            self.heard.iter().filter(|message| message["method"] == "window/showMessage");
        messages.any(|message| message["params"]["message"].as_str().unwrap().contains(words))
    }

    /// The code actions at the `$0` in a piece of the text.
    pub fn actions(&mut self, place: &str) -> Vec<Value> {
        let at = self.at(place);
        list(&self.ask(
            "codeAction",
            json!({ "range": { "start": at, "end": at }, "context": { "diagnostics": [] } }),
        ))
    }

    /// Takes the code action whose title starts so.
    pub fn act(&mut self, place: &str, title: &str) {
        let actions = self.actions(place);
        let action = actions
            .iter()
            .find(|action| action["title"].as_str().unwrap().starts_with(title))
            .unwrap_or_else(|| panic!("no {title} in {actions:#?}"));
        if action["command"].is_object() {
            self.run(&action["command"])
        } else {
            self.apply(&action["edit"])
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

/// `None` once the server has ended.
fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    if output.read_line(&mut header).unwrap() == 0 {
        return None;
    }
    output.read_line(&mut header).ok()?;
    let length = header.trim().rsplit(' ').next().unwrap().parse().unwrap();
    let mut body = vec![0; length];
    output.read_exact(&mut body).unwrap();
    Some(serde_json::from_slice(&body).unwrap())
}

/// The items of an array; none for `null`.
pub fn list(value: &Value) -> Vec<Value> {
    value.as_array().cloned().unwrap_or_default()
}

/// One field of each item.
pub fn each(items: &Value, pointer: &str) -> Vec<String> {
    list(items)
        .iter()
        .map(|item| item.pointer(pointer).unwrap().as_str().unwrap().to_owned())
        .collect()
}

fn offset(text: &str, position: &Value) -> usize {
    let start: usize = text
        .split_inclusive('\n')
        .take(position["line"].as_u64().unwrap() as usize)
        .map(str::len)
        .sum();
    let units: Vec<u16> = text[start..]
        .encode_utf16()
        .take(position["character"].as_u64().unwrap() as usize)
        .collect();
    start + String::from_utf16(&units).unwrap().len()
}
