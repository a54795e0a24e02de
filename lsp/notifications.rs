//! What the server tells the client of its own accord.

use cgm::ide::results::Drawing;
use cgm::syntax::tree::Mark;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use tower_lsp::lsp_types::Diagnostic;
use tower_lsp::lsp_types::notification::Notification;

use crate::revision::{Progress, Unpublished};
use crate::view::View;

/// How the solving of a document stands, for a status bar.
pub enum StatusNotification {}

impl Notification for StatusNotification {
    type Params = Value;
    const METHOD: &'static str = "cgm/status";
}

/// The watched diagram, and where each of its nodes is declared.
pub enum DiagramNotification {}

impl Notification for DiagramNotification {
    type Params = Value;
    const METHOD: &'static str = "cgm/diagram";
}

/// The watched comparison of scenarios.
pub enum ComparisonNotification {}

impl Notification for ComparisonNotification {
    type Params = Value;
    const METHOD: &'static str = "cgm/comparison";
}

/// The user's choices for a document have changed. A client may keep them for the next server.
pub enum ChoicesNotification {}

impl Notification for ChoicesNotification {
    type Params = Value;
    const METHOD: &'static str = "cgm/choices";
}

/// The shown scenario and the trial marks, as a client keeps them.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Choices {
    pub scenario: Option<String>,
    pub trial_marks: Vec<(String, Mark)>,
}

/// The messages that bring the client up to date with one version of a document.
pub struct Notifications {
    pub version: Option<i32>,
    pub choices: Option<Value>,
    pub diagnostics: Option<Vec<Diagnostic>>,
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    pub status: Option<Value>,
    pub diagram: Option<Value>,
    pub comparison: Option<Value>,
}

impl Notifications {
    /// Only those about what has changed, and only those that the client takes.
    pub fn new(view: &View, unpublished: &Unpublished) -> Self {
        let abilities = view.state.abilities;
        Self {
            version: view.document.client_version(),
            choices: unpublished.choices.then(|| choices(view)),
            diagnostics: unpublished.diagnostics.then(|| view.diagnostics()),
            refreshes_hints: unpublished.hints && abilities.refreshes_hints,
            refreshes_lenses: unpublished.status && abilities.refreshes_lenses,
            status: unpublished.status.then(|| status(view)),
            diagram: unpublished.diagram.as_ref().map(|drawing| diagram(view, drawing)),
            comparison: unpublished.comparison.as_ref().map(|html| comparison(view, html)),
        }
    }
}

fn choices(view: &View) -> Value {
    let chosen = view.document.choices.clone();
    json!({ "uri": view.uri, "choices": Choices { scenario: chosen.scenario, trial_marks: chosen.marks } })
}

fn status(view: &View) -> Value {
    let revision = view.revision;
    let request = view.analysis.applicable(&view.document.choices);
    let shown = revision.results.shown.as_ref();
    let state = match (&revision.progress, shown) {
        (Progress::Invalid, _) => "invalid",
        (Progress::Failed(_), _) => "failed",
        (Progress::Solving, None) => "solving",
        (Progress::Solving, Some(shown)) if shown.is_so_far => "solving",
        (Progress::Solving, Some(_)) => "solved",
        (Progress::Done, _) => "done",
    };
    let summary = match shown {
        Some(shown) if state != "failed" => &shown.summary,
        _ => revision.pending(),
    };
    let scenarios = view.analysis.model().scenarios.iter().skip(1);
    json!({
        "uri": view.uri,
        "version": view.document.version,
        "state": state,
        "status": shown.map(|shown| shown.status),
        "summary": summary,
        "scenario": request.scenario,
        "scenarios": Vec::from_iter(scenarios.map(|scenario| &scenario.name)),
        "trialMarks": request.marks,
    })
}

fn diagram(view: &View, drawing: &Drawing) -> Value {
    let mut locations = Map::new();
    for &node in &drawing.nodes {
        let location = view.location(view.analysis.model().nodes[node].span);
        locations.insert(node.index().to_string(), json!(location));
    }
    let stages = view.analysis.model().own_stages.iter().flat_map(|stages| &stages.names);
    json!({
        "uri": view.uri,
        "version": view.document.version,
        "svg": drawing.svg,
        "decision": drawing.decision,
        "locations": locations,
        "choices": drawing.choices,
        "stages": Vec::from_iter(stages.map(|stage| &stage.name)),
    })
}

fn comparison(view: &View, html: &str) -> Value {
    json!({ "uri": view.uri, "version": view.document.version, "html": html })
}
