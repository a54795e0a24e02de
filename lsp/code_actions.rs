//! Code actions: the fixes of diagnostics, and the what-ifs.

use cgm::diagnostic::{self, Code, Edit};
use cgm::source::{FileId, Span};
use cgm::words::capitalized;
use tower_lsp::lsp_types::*;

use crate::commands::command;
use crate::view::View;

impl View<'_> {
    /// The code actions of the wanted kinds. A client that takes only commands gets no fixes.
    pub fn actions(&self, range: Range, only: Option<&[CodeActionKind]>) -> CodeActionResponse {
        let span = self.positions.span(range);
        let mut actions = self.quick_fixes(span);
        actions.extend(self.what_ifs(span));
        if let Some(kinds) = only {
            actions.retain(|action| action.kind.as_ref().is_some_and(|kind| kinds.contains(kind)));
        }
        if self.state.abilities.action_literals {
            actions.into_iter().map(Into::into).collect()
        } else {
            actions.into_iter().filter_map(|action| Some(action.command?.into())).collect()
        }
    }

    /// The fixes of the diagnostics that touch a span, each edit once.
    fn quick_fixes(&self, span: Span) -> Vec<CodeAction> {
        let mut findings = self.analysis.findings(&self.revision.results);
        findings.retain(|found| found.labels.iter().any(|label| label.span.touches(span)));
        let mut actions = self.trial_repairs(span, &findings);
        let may_prefer_edits = actions.is_empty();
        let sources = self.analysis.sources();
        let is_safe = |edit: &Edit| self.places.ensure_editable(&sources[edit.span.file]).is_ok();
        for found in &findings {
            for (index, fix) in found.fixes.iter().enumerate() {
                let edit = Some(self.edit(&fix.edits));
                if actions.iter().all(|action| action.edit != edit) && fix.edits.iter().all(is_safe)
                {
                    actions.push(CodeAction {
                        title: capitalized(&fix.title),
                        kind: Some(CodeActionKind::QUICKFIX),
                        diagnostics: Some(vec![self.diagnostic(found)]),
                        edit,
                        is_preferred: Some(index == 0 && may_prefer_edits),
                        ..CodeAction::default()
                    });
                }
            }
        }
        actions
    }

    /// Where a trial mark causes a conflict, clearing it comes before any edit to the file.
    fn trial_repairs(&self, span: Span, findings: &[diagnostic::Diagnostic]) -> Vec<CodeAction> {
        let conflict = findings.iter().find(|found| found.code == Code::Unrealizable);
        let repairs =
            self.analysis.trial_repairs(&self.revision.results, &self.document.choices, span);
        let actions = repairs.into_iter().enumerate().map(|(index, action)| CodeAction {
            title: action.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: conflict.map(|found| vec![self.diagnostic(found)]),
            command: Some(command(self.uri, action)),
            is_preferred: Some(index == 0),
            ..CodeAction::default()
        });
        actions.collect()
    }

    /// The trial marks, and the scenarios, that can be chosen at a span.
    fn what_ifs(&self, span: Span) -> impl Iterator<Item = CodeAction> {
        // Without lenses, this is the one way to choose a scenario, so it is offered everywhere.
        let everywhere = Span::new(FileId::ROOT, 0..self.analysis.text().len());
        let near = if self.state.abilities.shows_lenses { span } else { everywhere };
        let trials = self.analysis.what_if(&self.document.choices, span.start);
        let scenarios = self.analysis.scenario_choices(&self.document.choices, near);
        trials.into_iter().chain(scenarios).map(|action| CodeAction {
            title: action.title.clone(),
            kind: Some(CodeActionKind::REFACTOR),
            command: Some(command(self.uri, action)),
            ..CodeAction::default()
        })
    }
}
