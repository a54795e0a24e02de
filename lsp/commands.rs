//! The commands that change what is shown of a document. Its URI is each one's first argument.

use cgm::diagnostic::Edit;
use cgm::ide::actions::{Action, Effect};
use cgm::source::{FileId, Span};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Command, ExecuteCommandParams, MessageType, Url};

use crate::server::Server;
use crate::view::View;

const SHOW_SCENARIO: &str = "cgm.showScenario";
const TRY_MARK: &str = "cgm.tryMark";
const CLEAR_TRIAL_MARKS: &str = "cgm.clearTrialMarks";
const SAVE_TRIAL_MARKS: &str = "cgm.saveTrialMarks";
const WATCH_DIAGRAM: &str = "cgm.watchDiagram";
const WATCH_COMPARISON: &str = "cgm.watchComparison";
/// Every command that the server executes.
pub const COMMANDS: [&str; 6] =
    [SHOW_SCENARIO, TRY_MARK, CLEAR_TRIAL_MARKS, SAVE_TRIAL_MARKS, WATCH_DIAGRAM, WATCH_COMPARISON];

/// An action as the command that the client sends back to take it.
pub fn command(uri: &Url, action: Action) -> Command {
    let (name, arguments) = match action.effect {
        Effect::ShowScenario(name) => (SHOW_SCENARIO, vec![json!(name)]),
        Effect::TryMark(name, mark) => (TRY_MARK, vec![json!(name), json!(mark)]),
        Effect::ClearTrialMarks => (CLEAR_TRIAL_MARKS, Vec::new()),
        Effect::SaveTrialMarks => (SAVE_TRIAL_MARKS, Vec::new()),
    };
    Command::new(action.title, name.into(), Some([vec![json!(uri)], arguments].concat()))
}

/// An argument that is left out is `null`.
fn argument<T: DeserializeOwned>(params: &ExecuteCommandParams, index: usize) -> Result<T> {
    T::deserialize(params.arguments.get(index).unwrap_or(&Value::Null)).map_err(|error| {
        Error::invalid_params(format!("argument {} of {}: {error}", index + 1, params.command))
    })
}

impl Server {
    /// Changes the user's choices for a document, and has it solved again.
    pub fn execute(&self, params: &ExecuteCommandParams) -> Result<()> {
        let uri: Url = argument(params, 0)?;
        if params.command == SAVE_TRIAL_MARKS {
            return self.save_trial_marks(uri);
        }
        self.update(|state| {
            let document = state
                .documents
                .get_mut(&uri)
                .ok_or_else(|| Error::invalid_params(format!("{uri} is not open")))?;
            match &*params.command {
                SHOW_SCENARIO => document.choices.scenario = argument(params, 1)?,
                TRY_MARK => {
                    let name: String = argument(params, 1)?;
                    let mark = argument(params, 2)?;
                    document.choices.marks.retain(|(other, _)| *other != name);
                    document.choices.marks.push((name, mark));
                }
                CLEAR_TRIAL_MARKS => document.choices.marks.clear(),
                WATCH_DIAGRAM => document.watched.picture = argument(params, 1)?,
                WATCH_COMPARISON => document.watched.comparison = argument(params, 1)?,
                other => return Err(Error::invalid_params(format!("there is no command {other}"))),
            }
            document.solve_again();
            Ok(())
        })?;
        self.renew_hints(uri)
    }

    /// Helix asks for hints again only after an edit, so it gets one that changes nothing: a
    /// character in its own place. The edit names its version, and so can do no harm.
    fn renew_hints(&self, uri: Url) -> Result<()> {
        let abilities = self.state().abilities;
        if !(abilities.keeps_old_hints && abilities.applies_edits && abilities.versioned_edits) {
            return Ok(());
        }
        let unchanged = |view: &View| {
            let start = view.analysis.text().find(|c: char| c.is_ascii_graphic())?;
            let span = Span::new(FileId::ROOT, start..start + 1);
            Some(view.edit(&[Edit { span, text: view.analysis.sources().text(span).into() }]))
        };
        let Some(edit) = self.view(&uri, unchanged)? else { return Ok(()) };
        let server = self.clone();
        tokio::spawn(async move {
            _ = server.client.apply_edit(edit).await;
            server.announce_outcome(&uri).await;
        });
        Ok(())
    }

    /// Even after an edit, Helix draws hints only at the next key.
    async fn announce_outcome(&self, uri: &Url) {
        self.first_results(uri).await;
        let summary = |view: &View| Some(view.revision.results.shown.as_ref()?.summary.clone());
        if let Ok(Some(summary)) = self.view(uri, summary) {
            let message = format!("{summary}. Press a key for the new hints.");
            self.client.show_message(MessageType::INFO, message).await;
        }
    }

    /// The marks stay unless the client makes the edit.
    fn save_trial_marks(&self, uri: Url) -> Result<()> {
        if !self.state().abilities.applies_edits {
            return Err(Error::invalid_params("This editor takes no edits from a server."));
        }
        let scenario = |view: &View| {
            let (name, edit) = view.analysis.trial_scenario(&view.document.choices)?;
            Some((name, view.edit(&[edit])))
        };
        let (name, edit) = self
            .view(&uri, scenario)?
            .ok_or_else(|| Error::invalid_params("There are no trial marks."))?;
        let server = self.clone();
        // Waiting for the client inside a handler can deadlock.
        tokio::spawn(async move {
            if server.client.apply_edit(edit).await.is_ok_and(|answer| answer.applied) {
                server.update(|state| {
                    if let Some(document) = state.documents.get_mut(&uri) {
                        document.choices.scenario = Some(name);
                        document.choices.marks.clear();
                        document.solve_again();
                    }
                });
            }
        });
        Ok(())
    }
}
