//! Reads the earlier realization, for `--since`, from a saved JSON document.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::document::FORMAT;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Earlier, Model, Role};
use crate::syntax::read_json;
use crate::words::abridged;

#[derive(Deserialize)]
struct Saved {
    format: u32,
    realizations: Vec<Earlier>,
}

/// The one realization in a saved document.
pub fn read(name: &str, text: &str) -> Result<Earlier, Diagnostic> {
    let error = |problem: &str| {
        Diagnostic::new(
            Code::BadSince,
            format!("cannot use `{name}` as the earlier realization{problem}"),
        )
        .help("it must be the output of `cgm solve --json`, with exactly one realization")
    };
    match read_json::<Saved>(text, error(""))? {
        Saved { format, .. } if format > FORMAT => {
            Err(error(&format!(": it has format {format}, from a later release")))
        }
        mut saved if saved.realizations.len() == 1 => Ok(saved.realizations.remove(0)),
        saved => Err(error(&format!(": it holds {} realizations", saved.realizations.len()))),
    }
}

/// The warnings for what the earlier realization and the model do not have in common.
pub fn warnings(model: &Model, earlier: &Earlier) -> Vec<Diagnostic> {
    [names_gone(model, earlier), stages_gone(model, earlier)].into_iter().flatten().collect()
}

fn names_gone(model: &Model, earlier: &Earlier) -> Option<Diagnostic> {
    let gone = earlier.satisfied.iter().filter(|name| model.find_node(name).is_none());
    let gone = abridged(gone.map(|name| format!("`{name}`")), 10);
    let message = format!("the earlier realization has names that are gone: {gone}");
    (!gone.is_empty()).then(|| Diagnostic::new(Code::NameGone, message))
}

fn stages_gone(model: &Model, earlier: &Earlier) -> Option<Diagnostic> {
    let stages = model.own_stages.as_ref()?;
    let gone = BTreeSet::from_iter(earlier.stage.values().filter(|it| stages.named(it).is_none()));
    let is_task =
        |name: &String| model.find_node(name).is_some_and(|it| model.nodes[it].role == Role::Task);
    let message = if !gone.is_empty() {
        let gone = abridged(gone.iter().map(|name| format!("`{name}`")), 10);
        format!("the earlier realization has stages that are gone: {gone}")
    } else if earlier.stage.is_empty() && earlier.satisfied.iter().any(is_task) {
        "the earlier realization has no stages".into()
    } else {
        return None;
    };
    let note = format!("such tasks count as done in `{}`", stages.names[stages.last()].name);
    Some(Diagnostic::new(Code::NameGone, message).note(note))
}
