//! The commands that change what is shown of a document. Its URI is each one's first argument.

use std::mem::replace;

use cgm::diagnostic::Edit;
use cgm::ide::actions::{Action, Effect};
use cgm::ide::results::Update;
use cgm::model::Request;
use cgm::source::{FileId, Span};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Command, ExecuteCommandParams, MessageType, Url};

use crate::document::Document;
use crate::notifications::Choices;
use crate::revision::Revision;
use crate::server::Server;
use crate::view::View;

const SHOW_SCENARIO: &str = "cgm.showScenario";
const TRY_MARK: &str = "cgm.tryMark";
const TRY_STAGE: &str = "cgm.tryStage";
const CLEAR_TRIAL_MARKS: &str = "cgm.clearTrialMarks";
const SAVE_TRIAL_MARKS: &str = "cgm.saveTrialMarks";
const WATCH_DIAGRAM: &str = "cgm.watchDiagram";
const WATCH_COMPARISON: &str = "cgm.watchComparison";
const SET_CHOICES: &str = "cgm.setChoices";
const SHOW_PLAN: &str = "cgm.showPlan";
/// Every command that the server executes.
pub const COMMANDS: [&str; 9] = [
    SHOW_SCENARIO,
    TRY_MARK,
    TRY_STAGE,
    CLEAR_TRIAL_MARKS,
    SAVE_TRIAL_MARKS,
    WATCH_DIAGRAM,
    WATCH_COMPARISON,
    SET_CHOICES,
    SHOW_PLAN,
];

/// An action as the command that the client sends back to take it.
pub fn command(uri: &Url, action: Action) -> Command {
    let (name, arguments) = match action.effect {
        Effect::ShowScenario(name) => (SHOW_SCENARIO, vec![json!(name)]),
        Effect::TryMark(name, mark) => (TRY_MARK, vec![json!(name), json!(mark)]),
        Effect::TryStage(task, stage) => (TRY_STAGE, vec![json!(task), json!(stage)]),
        Effect::ClearTrialMark(name) => (CLEAR_TRIAL_MARKS, vec![json!(name)]),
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

/// Makes the change that a command names. The document must then be solved again.
fn change(document: &mut Document, params: &ExecuteCommandParams) -> Result<()> {
    match &*params.command {
        SHOW_SCENARIO => document.choices.scenario = argument(params, 1)?,
        TRY_MARK => {
            let name: String = argument(params, 1)?;
            let mark = argument(params, 2)?;
            let dated = format!("{name}@");
            document
                .choices
                .marks
                .retain(|(other, _)| *other != name && !other.starts_with(&dated));
            document.choices.marks.push((name, mark));
        }
        CLEAR_TRIAL_MARKS => {
            let only: Option<String> = argument(params, 1)?;
            document
                .choices
                .marks
                .retain(|(name, _)| only.as_ref().is_some_and(|only| only != name));
        }
        SET_CHOICES => {
            let Choices { scenario, trial_marks } = argument(params, 1)?;
            document.choices = Request { scenario, marks: trial_marks, since: None };
            document.published_choices = document.choices.clone();
        }
        WATCH_DIAGRAM => document.watched.picture = argument(params, 1)?,
        WATCH_COMPARISON => document.watched.comparison = argument(params, 1)?,
        other => return Err(Error::invalid_params(format!("there is no command {other}"))),
    }
    Ok(())
}

impl Server {
    /// Runs a command on a document, which need not be open.
    pub fn execute(&self, params: &ExecuteCommandParams) -> Result<()> {
        let uri: Url = argument(params, 0)?;
        match &*params.command {
            SAVE_TRIAL_MARKS => return self.save_trial_marks(uri),
            SHOW_PLAN => return self.show_plan(&uri, argument(params, 1)?),
            TRY_STAGE => {
                return self.try_stage(
                    uri,
                    &argument::<String>(params, 1)?,
                    &argument::<String>(params, 2)?,
                );
            }
            _ => {}
        }
        self.change_choices(uri, |document| change(document, params))
    }

    fn try_stage(&self, uri: Url, task: &str, stage: &str) -> Result<()> {
        let marks =
            |view: &View| view.analysis.marks_for_stage(&view.document.choices, task, stage);
        let unknown =
            || Error::invalid_params(format!("there is no task {task} with a stage {stage}"));
        let marks = self.view(&uri, marks)?.ok_or_else(unknown)?;
        self.change_choices(uri, |document| {
            document.choices.marks = marks;
            Ok(())
        })
    }

    fn change_choices(
        &self,
        uri: Url,
        change: impl FnOnce(&mut Document) -> Result<()>,
    ) -> Result<()> {
        let is_open = self.update(|state| {
            let document = state.unshelve(&uri);
            let changed = change(document);
            document.follow_renames();
            document.solve_again();
            let is_open = document.is_open();
            if !is_open {
                state.keep_or_shelve(&uri);
            }
            changed.map(|()| is_open)
        })?;
        if is_open { self.renew_hints(uri) } else { Ok(()) }
    }

    /// A number from an outdated diagram may name no plan. The next diagram brings a new choice.
    fn show_plan(&self, uri: &Url, number: usize) -> Result<()> {
        let shown = self.view(uri, |view| {
            let Revision { results, since, .. } = view.revision;
            view.analysis.with_plan(results, &view.document.choices, since.as_ref(), number)
        })?;
        self.update(|state| {
            if let Some((revision, shown)) = state.revision_mut(uri).zip(shown) {
                revision.apply(Update::Shown(shown));
            }
        });
        Ok(())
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
            let editable = view.places.ensure_editable(view.analysis.sources().root());
            Some(editable.map(|()| (name, view.edit(&[edit]))))
        };
        let (name, edit) = match self.view(&uri, scenario)? {
            Some(Ok(saving)) => saving,
            Some(Err(reason)) => {
                self.tell(MessageType::WARNING, reason);
                return Ok(());
            }
            None => {
                let message = "There are no trial marks to save. To try one, use a code action on an element, or right-click it in the diagram.";
                self.tell(MessageType::INFO, message.into());
                return Ok(());
            }
        };
        // A double click runs this twice before the client has made the first edit.
        let was_saving = self
            .state()
            .documents
            .get_mut(&uri)
            .map(|document| replace(&mut document.is_saving_marks, true));
        if was_saving == Some(true) {
            return Ok(());
        }
        let server = self.clone();
        // Waiting for the client inside a handler can deadlock.
        tokio::spawn(async move {
            let is_saved = server.client.apply_edit(edit).await.is_ok_and(|answer| answer.applied);
            server.update(|state| {
                let Some(document) = state.documents.get_mut(&uri) else { return };
                document.is_saving_marks = false;
                if is_saved {
                    document.choices = Request { scenario: Some(name), ..Request::default() };
                    document.follow_renames();
                    document.solve_again();
                }
            });
        });
        Ok(())
    }
}
