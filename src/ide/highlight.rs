//! The category of each word, so that an editor without a grammar has colours too.

use rustc_hash::FxHashSet;

use super::{Analysis, Category};
use crate::check::Function;
use crate::source::{FileId, Source, Span};
use crate::syntax::Lexer;
use crate::syntax::token::Kind;

/// A word, or one line of a comment, with what it is.
pub struct Highlight {
    /// On one line.
    pub span: Span,
    pub category: Category,
    pub is_declaration: bool,
}

impl Analysis {
    /// In order of place.
    pub fn highlights(&self) -> Vec<Highlight> {
        let mut lexer = Lexer::new(FileId::ROOT, self.text());
        let names = self.occurrences();
        let scenarios = FxHashSet::from_iter(self.scenario_names().map(|(span, _)| span));
        let words = lexer.by_ref().filter_map(|token| {
            let found = names.binary_search_by_key(&token.span, |&(span, _)| span);
            let symbol = found.ok().map(|index| names[index]).map(|(_, symbol)| symbol);
            let category = match (token.kind, symbol) {
                (_, Some(symbol)) => self.category(symbol),
                (Kind::Name, _) if scenarios.contains(&token.span) => Category::Scenario,
                (Kind::Name, _) => {
                    Function::named(self.sources().text(token.span)).map(|_| Category::Function)?
                }
                (Kind::Number, _) => Category::Number,
                (Kind::String, _) => Category::String,
                (kind, _) => kind.is_keyword().then_some(Category::Keyword)?,
            };
            let is_declaration =
                symbol.is_some_and(|symbol| self.model().symbols[symbol].span == Some(token.span));
            Some(Highlight { span: token.span, category, is_declaration })
        });
        let mut highlights: Vec<Highlight> = words.collect();
        for comment in lexer.comments {
            highlights.extend(comment_lines(self.sources().root(), comment));
        }
        highlights.sort_by_key(|highlight| highlight.span);
        highlights
    }
}

/// A comment line by line, since not every editor takes a token of several.
fn comment_lines(source: &Source, comment: Span) -> impl Iterator<Item = Highlight> {
    (source.line_of(comment.start)..=source.line_of(comment.end)).filter_map(move |line| {
        let line = source.line_range(line);
        let part = line.start.max(comment.range().start)..line.end.min(comment.range().end);
        (!part.is_empty()).then(|| Highlight {
            span: Span::new(FileId::ROOT, part),
            category: Category::Comment,
            is_declaration: false,
        })
    })
}
