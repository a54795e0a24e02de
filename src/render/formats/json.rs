//! The result document as JSON text, whole or with its realizations as they are found.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Serialize;

use crate::answer::Plan;
use crate::answer::document::{Move, Outcome, Value, is_true};
use crate::model::tracks::Tracks;
use crate::model::{NodeId, Setting, SymbolId, TermId};
use crate::syntax::characters::{is_printable_ascii, is_unsafe};

/// A setting's names, looked up once for a long list of realizations.
pub struct Names<'a> {
    nodes: Vec<(NodeId, Cow<'a, str>)>,
    values: Vec<(SymbolId, TermId)>,
    /// `None` without stages.
    tracks: Option<Tracks<'a>>,
}

/// A [`document::Realization`](crate::answer::document::Realization) that borrows its names.
#[derive(Serialize)]
pub struct Named<'a> {
    satisfied: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stage: Option<BTreeMap<String, String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    moved: Option<Vec<Move>>,
    values: BTreeMap<String, Value>,
    objectives: Vec<String>,
    #[serde(skip_serializing_if = "is_true")]
    proved: bool,
}

impl<'a> Names<'a> {
    /// The names of the elements, the labelled refinements and the values.
    pub fn new(setting: &Setting<'a>) -> Self {
        let model = setting.model;
        let named = model.named_nodes();
        Self {
            nodes: named.map(|node| (node, model.name(node))).collect(),
            values: setting.values().collect(),
            tracks: model.has_stages().then(|| Tracks::new(model)),
        }
    }

    /// A realization, ready to be written.
    pub fn of(&self, plan: Plan, proved: bool) -> Named<'_> {
        let satisfied = self.nodes.iter().filter(|(node, _)| plan.satisfies(*node));
        Named {
            satisfied: satisfied.map(|(_, name)| &**name).collect(),
            stage: self.tracks.as_ref().and_then(|tracks| plan.stages(tracks)),
            moved: self.tracks.as_ref().and_then(|tracks| plan.moves_by_name(tracks)),
            values: plan.values(self.values.iter().copied()),
            objectives: plan.objectives(),
            proved,
        }
    }
}

/// Writes one document in pieces, so that a long list takes no memory.
#[derive(Default)]
pub struct Writer {
    has_started: bool,
}

impl Writer {
    /// The text for one more realization.
    pub fn realization(&mut self, realization: &Named) -> String {
        let before = if self.has_started { "," } else { "{\n  \"realizations\": [" };
        self.has_started = true;
        harmless(format!("{before}\n    {}", on_one_line(realization)))
    }

    /// The rest of the text. Realizations that were written stand in for the document's own.
    pub fn finish(&self, document: &Outcome) -> String {
        if !self.has_started {
            let text = serde_json::to_string_pretty(document).expect("the document is plain data");
            return harmless(text + "\n");
        }
        let mut text = "\n  ]".to_owned();
        let fields = serde_json::json!(document);
        for (name, value) in fields.as_object().into_iter().flatten() {
            if name != "realizations" {
                text += &format!(",\n  {}: {}", on_one_line(name), on_one_line(value));
            }
        }
        harmless(text + "\n}\n")
    }
}

fn on_one_line(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the document is plain data")
}

/// JSON text with escapes for the characters that would act on a terminal. On Windows it is all
/// ASCII, since PowerShell reads what is piped or redirected in a code page of its own.
fn harmless(json: String) -> String {
    let needs_escape = |c: char| c != '\n' && is_unsafe(c) || cfg!(windows) && !c.is_ascii();

    if json.split('\n').all(is_printable_ascii) || !json.contains(needs_escape) {
        return json;
    }
    let mut escaped = String::new();
    for c in json.chars() {
        if needs_escape(c) {
            escaped.extend(c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")));
        } else {
            escaped.push(c);
        }
    }
    escaped
}
