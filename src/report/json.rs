//! The result document as JSON text, whole or with its realizations as they are found.

use serde::Serialize;

use super::document::{Outcome, Realization};
use super::style::is_unsafe;

/// Writes one document in pieces, so that a long list takes no memory.
#[derive(Default)]
pub struct Writer {
    has_started: bool,
}

impl Writer {
    /// The text for one more realization.
    pub fn realization(&mut self, realization: &Realization) -> String {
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

/// JSON text with escapes for the characters that would act on a terminal.
fn harmless(json: String) -> String {
    let acts = |c: char| c != '\n' && is_unsafe(c);
    if !json.contains(acts) {
        return json;
    }
    json.chars()
        .map(|c| if acts(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() })
        .collect()
}
