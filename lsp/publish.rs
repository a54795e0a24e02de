//! The one task that checks what has changed, tells the client, and starts the solving. So
//! notifications go out in order, and nothing that can wait comes before the diagnostics.

use std::time::{Duration, Instant};

use cgm::fault::guarded;
use cgm::ide::job::Task;
use tokio::task::yield_now;
use tokio::time::timeout;
use tower_lsp::lsp_types::{MessageType, Url};

use crate::notifications::{
    ChoicesNotification, ComparisonNotification, DiagramNotification, Notifications,
    StatusNotification,
};
use crate::revision::Revision;
use crate::server::Server;
use crate::view::View;

/// Changes that follow within this time are checked together, up to so many.
const PAUSE: Duration = Duration::from_millis(1);
const MOST_PAUSES: usize = 50;
/// An edit that comes this long after the last check is part of no burst, and is checked at once.
const QUIET: Duration = Duration::from_millis(10);

impl Server {
    /// Brings the client up to date after each change, for as long as the server runs.
    pub async fn publish(self) {
        let mut last_check = Instant::now();
        loop {
            self.next_changes(last_check).await;
            let needs_check = self.state().needs_check();
            let closed = std::mem::take(&mut self.state().closed);
            for uri in closed {
                self.client.publish_diagnostics(uri, Vec::new(), None).await;
            }
            let open: Vec<Url> = self.state().documents.keys().cloned().collect();
            for uri in open {
                self.publish_document(&uri).await;
            }
            self.publish_tables().await;
            self.published.notify_waiters();
            if needs_check {
                last_check = Instant::now();
            }
        }
    }

    /// Waits for a change, and for those that follow it at once. This is debouncing with a leading
    /// edge: a lone keystroke does not wait, and the rest of a burst costs one more check.
    async fn next_changes(&self, last_check: Instant) {
        self.changed.notified().await;
        let was_quiet = last_check.elapsed() > QUIET;
        for _ in 0..MOST_PAUSES {
            if was_quiet && self.state().needs_check() {
                // The outdated jobs kill their processes first, which frees the other cores.
                return yield_now().await;
            }
            if timeout(PAUSE, self.changed.notified()).await.is_err() {
                return;
            }
        }
    }

    async fn publish_document(&self, uri: &Url) {
        match guarded(|| self.take_notifications(uri)) {
            Ok(Some(notifications)) => self.send(uri, notifications).await,
            Ok(None) => return,
            Err(fault) => self.client.show_message(MessageType::ERROR, fault).await,
        }
        // The messages are only queued so far, and the task that writes them needs this thread.
        yield_now().await;
        if let Err(fault) = guarded(|| self.start_survey(uri)) {
            self.client.show_message(MessageType::ERROR, fault).await;
        }
    }

    async fn publish_tables(&self) {
        // A document that has changed meanwhile brings another round, and keeps its marks until then.
        if self.state().needs_check() {
            return;
        }
        match guarded(|| self.state().take_table_changes()) {
            Ok(changes) => {
                for (uri, marks) in changes {
                    self.client.publish_diagnostics(uri, marks, None).await;
                }
            }
            Err(fault) => self.client.show_message(MessageType::ERROR, fault).await,
        }
    }

    /// Checks a document if need be, and gives what the client does not know of it.
    fn take_notifications(&self, uri: &Url) -> Option<Notifications> {
        let mut state = self.state();
        state.analyze(uri);
        let document = state.documents.get_mut(uri)?;
        let mut unpublished = std::mem::take(&mut document.revision.as_mut()?.unpublished);
        unpublished.choices = document.choices != document.published_choices;
        document.published_choices.clone_from(&document.choices);
        if unpublished.is_empty() {
            return None;
        }
        Some(Notifications::new(&View::new(&state, uri)?, &unpublished))
    }

    async fn send(&self, uri: &Url, notifications: Notifications) {
        let Notifications {
            version,
            choices,
            diagnostics,
            refreshes_hints,
            refreshes_lenses,
            status,
            diagram,
            comparison,
        } = notifications;
        if let Some(diagnostics) = diagnostics {
            self.client.publish_diagnostics(uri.clone(), diagnostics, version).await;
        }
        if let Some(choices) = choices {
            self.client.send_notification::<ChoicesNotification>(choices).await;
        }
        // The client's answer to a refresh is not waited for.
        if refreshes_hints {
            let client = self.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
        if refreshes_lenses {
            let client = self.client.clone();
            tokio::spawn(async move { client.code_lens_refresh().await });
        }
        if let Some(diagram) = diagram {
            self.client.send_notification::<DiagramNotification>(diagram).await;
        }
        if let Some(comparison) = comparison {
            self.client.send_notification::<ComparisonNotification>(comparison).await;
        }
        // Last, so that a client that hears `done` has all the rest.
        if let Some(status) = status {
            self.client.send_notification::<StatusNotification>(status).await;
        }
    }

    /// Does nothing if the document needs none.
    fn start_survey(&self, uri: &Url) {
        let watched = match self.state().documents.get(uri) {
            Some(document) if document.revision.as_ref().is_some_and(Revision::needs_survey) => {
                document.watched.clone()
            }
            _ => return,
        };
        self.start_job(uri, Task::Survey(watched));
    }
}
