//! The requests about one document's text and results.

use cgm::ide::folding::folds;
use cgm::ide::markup::Markup;
use cgm::ide::signature::signature;
use cgm::source::{FileId, Span};
use cgm::syntax::format;
use tower_lsp::lsp_types::*;

use crate::categories::look;
use crate::commands::command;
use crate::view::View;

impl View<'_> {
    /// What is known of the word at a position, in the markup that the client prefers.
    pub fn hover(&self, position: Position) -> Option<Hover> {
        let markup = self.state.abilities.hover_markup;
        let offset = self.positions.offset(position);
        let results = &self.revision.results;
        let (span, value) = self.analysis.hover(results, &self.document.choices, offset, markup)?;
        let kind = match markup {
            Markup::Markdown => MarkupKind::Markdown,
            Markup::Plain => MarkupKind::PlainText,
        };
        Some(Hover {
            contents: HoverContents::Markup(MarkupContent { kind, value }),
            range: Some(self.positions.range(span)),
        })
    }

    /// What fits at a position. `trigger` is the character that made the client ask.
    pub fn completions(
        &self,
        position: Position,
        trigger: Option<&str>,
    ) -> Option<CompletionResponse> {
        let offset = self.positions.offset(position);
        let found = match trigger {
            // Elsewhere these divide, or start a comment or a title.
            Some("/" | "\"") => self.analysis.complete_string(offset)?,
            _ => self.analysis.complete(offset)?,
        };
        let range = self.positions.range(found.word);
        let quote =
            if self.analysis.sources().text(found.word).starts_with('`') { "`" } else { "" };
        let items = found.items.into_iter().map(|item| {
            let snippet = item.snippet.filter(|_| self.state.abilities.snippets);
            CompletionItem {
                kind: Some(look(item.category).completion),
                detail: item.detail,
                filter_text: Some(format!("{quote}{}", item.label.trim_start_matches('`'))),
                insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
                text_edit: Some(TextEdit::new(range, snippet.unwrap_or(item.label.clone())).into()),
                label: item.label,
                ..CompletionItem::default()
            }
        });
        Some(CompletionList { is_incomplete: found.is_cut, items: items.collect() }.into())
    }

    /// The call around a position, with the parameter that is being typed.
    pub fn signature(&self, position: Position) -> Option<SignatureHelp> {
        let found = signature(self.analysis.text(), self.positions.offset(position))?;
        let parameters = found.parameters.iter().map(|range| {
            let label = if self.state.abilities.label_offsets {
                ParameterLabel::LabelOffsets([range.start as u32, range.end as u32])
            } else {
                ParameterLabel::Simple(found.label[range.clone()].into())
            };
            ParameterInformation { label, documentation: None }
        });
        let signature = SignatureInformation {
            parameters: Some(parameters.collect()),
            documentation: Some(Documentation::String(Markup::Plain.own(found.meaning))),
            label: found.label,
            active_parameter: None,
        };
        Some(SignatureHelp {
            signatures: vec![signature],
            active_signature: Some(0),
            active_parameter: Some(found.active as u32),
        })
    }

    /// The inline results in a range; none until the solver has answered.
    pub fn hints(&self, range: Range) -> Vec<InlayHint> {
        let hints = self.revision.results.shown.iter().flat_map(|shown| {
            self.analysis.hints(shown, &self.document.choices, self.positions.span(range))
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

    /// The status lines, each with the command that a click runs.
    pub fn lenses(&self) -> Vec<CodeLens> {
        let lenses = self.analysis.lenses(
            &self.revision.results,
            &self.document.choices,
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

    /// The colours of a range or of the whole text, each placed relative to the one before it.
    pub fn tokens(&self, range: Option<Range>) -> SemanticTokens {
        let mut words = self.analysis.highlights();
        if let Some(range) = range {
            let within = self.positions.span(range);
            words.retain(|word| word.span.touches(within));
        }
        let mut data = Vec::new();
        let mut last = Position::default();
        for word in words {
            let Range { start, end } = self.positions.range(word.span);
            let origin = if start.line == last.line { last.character } else { 0 };
            data.push(SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character - origin,
                length: end.character - start.character,
                token_type: look(word.category).token_type,
                token_modifiers_bitset: word.is_declaration.into(),
            });
            last = start;
        }
        SemanticTokens { result_id: None, data }
    }

    /// The runs of lines that the client may hide.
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
        if old == new {
            return Some(Vec::new());
        }
        let start = common_length(lines(old), lines(&new));
        let end = common_length(lines(&old[start..]).rev(), lines(&new[start..]).rev());
        let range = self.positions.range(Span::new(FileId::ROOT, start..old.len() - end));
        Some(vec![TextEdit::new(range, new[start..new.len() - end].into())])
    }
}

fn lines(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split_inclusive('\n')
}

/// The bytes in the lines that both begin with.
fn common_length<'a>(
    old: impl Iterator<Item = &'a str>,
    new: impl Iterator<Item = &'a str>,
) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
}
