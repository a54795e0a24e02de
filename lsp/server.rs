//! The state that the handlers and the background tasks share, and the ways to read and change it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cgm::fault::guarded;
use tokio::sync::Notify;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{MessageType, Position, TextDocumentPositionParams, Url};

use crate::state::State;
use crate::view::View;

/// A handle on the one server. Each task holds a clone.
#[derive(Clone)]
pub struct Server {
    pub client: Client,
    state: Arc<Mutex<State>>,
    /// Wakes the task that publishes.
    pub changed: Arc<Notify>,
    /// Wakes the requests that wait for results.
    pub published: Arc<Notify>,
}

impl Server {
    /// The server runs no task until the client initializes it.
    pub fn new(client: Client) -> Self {
        Self { client, state: Arc::default(), changed: Arc::default(), published: Arc::default() }
    }

    /// Locks the state, even after a panic. The guard must not be held across an `await`.
    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the state, and has the outcome published.
    pub fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        self.changed.notify_one();
        change(&mut self.state())
    }

    /// Shows the user a message. It does not wait, so that handlers stay in order.
    pub fn tell(&self, kind: MessageType, message: String) {
        let client = self.client.clone();
        tokio::spawn(async move { client.show_message(kind, message).await });
    }

    /// A fault in the answer costs only this request.
    pub fn answer<T>(&self, answer: impl FnOnce(&mut State) -> T) -> Result<T> {
        guarded(|| answer(&mut self.state()))
            .map_err(|fault| Error { message: fault.into(), ..Error::internal_error() })
    }

    /// Answers from a document's current text, and from its imports as they are now.
    pub fn view<T>(&self, uri: &Url, answer: impl FnOnce(&View) -> Option<T>) -> Result<Option<T>> {
        self.answer(|state| {
            if state.outdate_stale(Some(uri)) {
                self.changed.notify_one();
            }
            state.analyze(uri);
            answer(&View::new(state, uri)?)
        })
    }

    /// Answers a request about one position in a document.
    pub fn at<T>(
        &self,
        place: &TextDocumentPositionParams,
        answer: impl FnOnce(&View, Position) -> Option<T>,
    ) -> Result<Option<T>> {
        self.view(&place.text_document.uri, |view| answer(view, place.position))
    }

    /// Waits until a document has its hints, or will get none.
    pub async fn first_results(&self, uri: &Url) {
        while self.view(uri, |view| Some(view.revision.awaits_hints())) == Ok(Some(true)) {
            self.published.notified().await;
        }
    }
}
