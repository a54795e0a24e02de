//! The one task that checks what has changed, starts its solving, and tells the client. So news goes out in order.

use std::time::Duration;

use cgm::ide::job::Task;
use cgm::model::NodeId;
use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Diagnostic, MessageType, Url};

use crate::convert::View;
use crate::documents::{Progress, State};
use crate::faults::guarded;
use crate::server::Server;

/// Changes that follow within this time are checked together, up to so many.
const PAUSE: Duration = Duration::from_millis(1);
const MOST_PAUSES: usize = 50;

enum Status {}
enum Diagram {}

impl Notification for Status {
    type Params = Value;
    const METHOD: &'static str = "cgm/status";
}

impl Notification for Diagram {
    type Params = Value;
    const METHOD: &'static str = "cgm/diagram";
}

#[derive(Default)]
struct Letter {
    diagnostics: Option<(Vec<Diagnostic>, Option<i32>)>,
    hints: bool,
    status: Option<Value>,
    diagram: Option<Value>,
}

impl Server {
    pub async fn publish(self) {
        loop {
            self.shared.changed.notified().await;
            for _ in 0..MOST_PAUSES {
                if tokio::time::timeout(PAUSE, self.shared.changed.notified()).await.is_err() {
                    break;
                }
            }
            let closed = std::mem::take(&mut self.shared.lock().closed);
            for uri in closed {
                self.client.publish_diagnostics(uri, Vec::new(), None).await;
            }
            let open: Vec<Url> = self.shared.lock().documents.keys().cloned().collect();
            for uri in open {
                match guarded(|| self.letter(&mut self.shared.lock(), &uri)) {
                    Ok(Some(letter)) => self.send(uri, letter).await,
                    Ok(None) => {}
                    Err(fault) => self.client.show_message(MessageType::ERROR, fault).await,
                }
            }
            self.shared.published.notify_waiters();
        }
    }

    fn letter(&self, state: &mut State, uri: &Url) -> Option<Letter> {
        state.analyze(uri);
        let document = state.documents.get_mut(uri)?;
        let revision = document.revision.as_mut()?;
        let news = std::mem::take(&mut revision.news);
        if revision.progress == Progress::Solving && revision.surveying.is_none() {
            let task = Task::Survey(document.picture.clone());
            state.start(&self.shared, uri, task);
        }
        if !(news.diagnostics || news.hints || news.status || news.diagram.is_some()) {
            return None;
        }
        let view = View::new(state, uri)?;
        let diagnostics = || {
            view.analysis
                .findings(&view.revision.results)
                .iter()
                .map(|found| view.diagnostic(found))
                .collect()
        };
        Some(Letter {
            diagnostics: news.diagnostics.then(|| (diagnostics(), Some(view.document.version))),
            hints: news.hints,
            status: news.status.then(|| status(&view)),
            diagram: news.diagram.map(|(svg, nodes)| diagram(&view, &svg, &nodes)),
        })
    }

    async fn send(&self, uri: Url, letter: Letter) {
        let abilities = self.shared.lock().abilities;
        if let Some((diagnostics, version)) = letter.diagnostics {
            self.client.publish_diagnostics(uri, diagnostics, version).await;
        }
        // The client's answer to a refresh is not waited for.
        if letter.hints && abilities.refreshes_hints {
            let client = self.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
        if letter.status.is_some() && abilities.refreshes_lenses {
            let client = self.client.clone();
            tokio::spawn(async move { client.code_lens_refresh().await });
        }
        if let Some(status) = letter.status {
            self.client.send_notification::<Status>(status).await;
        }
        if let Some(diagram) = letter.diagram {
            self.client.send_notification::<Diagram>(diagram).await;
        }
    }
}

fn status(view: &View) -> Value {
    let (revision, request) = (view.revision, view.analysis.applicable(&view.document.wish));
    let shown = revision.results.shown.as_ref();
    let state = match (&revision.progress, shown) {
        (Progress::Invalid, _) => "invalid",
        (Progress::Failed(_), _) => "failed",
        (Progress::Solving, None) => "solving",
        (Progress::Solving, Some(_)) => "solved",
        (Progress::Done, _) => "done",
    };
    json!({
        "uri": view.uri,
        "version": view.document.version,
        "state": state,
        "status": shown.map(|shown| shown.status),
        "summary": shown.filter(|_| state != "failed").map_or(revision.pending(), |shown| &shown.summary),
        "scenario": request.scenario,
        "scenarios": Vec::from_iter(view.analysis.model().scenarios.iter().skip(1).map(|scenario| &scenario.name)),
        "trialMarks": request.marks,
    })
}

fn diagram(view: &View, svg: &str, nodes: &[NodeId]) -> Value {
    let places = nodes.iter().map(|&node| {
        (node.index().to_string(), json!(view.location(view.analysis.model().nodes[node].span)))
    });
    json!({ "uri": view.uri, "version": view.document.version, "svg": svg, "locations": places.collect::<serde_json::Map<_, _>>() })
}
