//! The requests about one document's text and results.

use cgm::ide::folding::folds;
use cgm::ide::signature::signature;
use cgm::report::markup::Markup;
use cgm::source::{FileId, Span};
use cgm::syntax::format;
use cgm::words::capitalized;
use tower_lsp::lsp_types::*;

use crate::commands::command;
use crate::convert::{View, look};

impl View<'_> {
    pub fn hover(&self, position: Position) -> Option<Hover> {
        let markup = self.state.abilities.hover_markup;
        let offset = self.positions.offset(position);
        let (span, value) = self.analysis.hover(&self.revision.results, offset, markup)?;
        let kind = match markup {
            Markup::Markdown => MarkupKind::Markdown,
            Markup::Plain => MarkupKind::PlainText,
        };
        Some(Hover {
            contents: HoverContents::Markup(MarkupContent { kind, value }),
            range: Some(self.positions.range(span)),
        })
    }

    pub fn completions(
        &self,
        position: Position,
        trigger: Option<&str>,
    ) -> Option<CompletionResponse> {
        let offset = self.positions.offset(position);
        let found = match trigger {
            // Elsewhere these divide, or start a comment or a title.
            Some("/" | "\"") => self.analysis.complete_path(offset as usize)?,
            _ => self.analysis.complete(offset)?,
        };
        let (range, is_quoted) = (
            self.positions.range(found.word),
            self.analysis.sources().text(found.word).starts_with('`'),
        );
        let items = found.items.into_iter().map(|item| {
            let snippet = item.snippet.filter(|_| self.state.abilities.snippets);
            CompletionItem {
                kind: Some(look(item.category).2),
                detail: item.detail,
                filter_text: Some(format!(
                    "{}{}",
                    if is_quoted { "`" } else { "" },
                    item.label.trim_start_matches('`')
                )),
                insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
                text_edit: Some(TextEdit::new(range, snippet.unwrap_or(item.label.clone())).into()),
                label: item.label,
                ..CompletionItem::default()
            }
        });
        Some(CompletionList { is_incomplete: found.is_cut, items: items.collect() }.into())
    }

    pub fn signature(&self, position: Position) -> Option<SignatureHelp> {
        let (function, active) = signature(self.analysis.text(), self.positions.offset(position))?;
        let mut start = function.name.len() as u32 + 1;
        let parameters = function.parameters.iter().map(|name| {
            let offsets = [start, start + name.len() as u32];
            start = offsets[1] + 2;
            let label = if self.state.abilities.label_offsets {
                ParameterLabel::LabelOffsets(offsets)
            } else {
                ParameterLabel::Simple((*name).into())
            };
            ParameterInformation { label, documentation: None }
        });
        let documentation = Some(Documentation::String(Markup::Plain.own(function.meaning)));
        let signature = SignatureInformation {
            label: function.signature(),
            documentation,
            parameters: Some(parameters.collect()),
            active_parameter: None,
        };
        Some(SignatureHelp {
            signatures: vec![signature],
            active_signature: Some(0),
            active_parameter: Some(active as u32),
        })
    }

    pub fn hints(&self, range: Range) -> Vec<InlayHint> {
        let hints = self.revision.results.shown.iter().flat_map(|shown| {
            self.analysis.hints(shown, &self.document.wish, self.positions.span(range))
        });
        let hints = hints.map(|hint| InlayHint {
            position: self.positions.position(hint.offset),
            label: hint.label.into(),
            padding_left: Some(true),
            padding_right: None,
            kind: None,
            text_edits: None,
            tooltip: None,
            data: None,
        });
        hints.collect()
    }

    pub fn lenses(&self) -> Vec<CodeLens> {
        let lenses = self.analysis.lenses(
            &self.revision.results,
            &self.document.wish,
            self.revision.pending(),
        );
        lenses
            .into_iter()
            .map(|(span, action)| CodeLens {
                range: self.positions.range(span),
                command: Some(command(self.uri, action)),
                data: None,
            })
            .collect()
    }

    pub fn actions(&self, range: Range, only: Option<&[CodeActionKind]>) -> CodeActionResponse {
        let (span, findings) =
            (self.positions.span(range), self.analysis.findings(&self.revision.results));
        let mut actions: Vec<CodeAction> = Vec::new();
        for found in findings
            .iter()
            .filter(|found| found.labels.iter().any(|label| label.span.touches(span)))
        {
            for (index, fix) in found.fixes.iter().enumerate() {
                let edit = Some(self.edit(&fix.edits));
                if actions.iter().all(|action| action.edit != edit) {
                    let (title, diagnostics) =
                        (capitalized(&fix.title), Some(vec![self.diagnostic(found)]));
                    actions.push(CodeAction {
                        title,
                        kind: Some(CodeActionKind::QUICKFIX),
                        diagnostics,
                        edit,
                        is_preferred: Some(index == 0),
                        ..CodeAction::default()
                    });
                }
            }
        }
        // Without lenses, this is the one way to choose a scenario, so it is offered everywhere.
        let near = match self.state.abilities.shows_lenses {
            true => span,
            false => Span::new(FileId::ROOT, 0..self.analysis.text().len()),
        };
        let trials = self.analysis.what_if(&self.document.wish, span.start);
        let scenarios = self.analysis.scenario_choices(&self.document.wish, near);
        actions.extend(trials.into_iter().chain(scenarios).map(|action| CodeAction {
            title: action.title.clone(),
            kind: Some(CodeActionKind::REFACTOR),
            command: Some(command(self.uri, action)),
            ..CodeAction::default()
        }));
        actions.retain(|action| {
            only.is_none_or(|kinds| kinds.iter().any(|kind| Some(kind) == action.kind.as_ref()))
        });
        match self.state.abilities.action_literals {
            true => actions.into_iter().map(Into::into).collect(),
            false => {
                actions.into_iter().filter_map(|action| Some(action.command?.into())).collect()
            }
        }
    }

    pub fn tokens(&self, range: Option<Range>) -> SemanticTokens {
        let (within, mut last) =
            (range.map(|range| self.positions.span(range)), Position::default());
        let highlights = self
            .analysis
            .highlights()
            .into_iter()
            .filter(|word| within.is_none_or(|within| word.span.touches(within)));
        let data = highlights.map(|word| {
            let Range { start, end } = self.positions.range(word.span);
            let before = std::mem::replace(&mut last, start);
            SemanticToken {
                delta_line: start.line - before.line,
                delta_start: start.character
                    - if start.line == before.line { before.character } else { 0 },
                length: end.character - start.character,
                token_type: look(word.category).0,
                token_modifiers_bitset: word.is_declaration.into(),
            }
        });
        SemanticTokens { result_id: None, data: data.collect() }
    }

    pub fn folds(&self) -> Vec<FoldingRange> {
        let folds = folds(self.analysis.sources().root()).into_iter();
        folds
            .map(|fold| FoldingRange {
                start_line: fold.first as u32,
                end_line: fold.last as u32,
                kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
                ..FoldingRange::default()
            })
            .collect()
    }

    /// One edit, from the first line that changes to the last. `None` if there is a syntax error.
    pub fn formatting(&self) -> Option<Vec<TextEdit>> {
        let old = self.analysis.text();
        let new = format(FileId::ROOT, old).ok()?;
        let same = |(old, new): (&str, &str)| (old == new).then_some(old.len());
        let start: usize =
            old.split_inclusive('\n').zip(new.split_inclusive('\n')).map_while(same).sum();
        let end: usize = old[start..]
            .split_inclusive('\n')
            .rev()
            .zip(new[start..].split_inclusive('\n').rev())
            .map_while(same)
            .sum();
        let edit = TextEdit::new(
            self.positions.range(Span::new(FileId::ROOT, start..old.len() - end)),
            new[start..new.len() - end].into(),
        );
        Some(Vec::from_iter((old != new).then_some(edit)))
    }
}
