//! The category of each word, so that an editor without a grammar has colours too.

use rustc_hash::FxHashSet;

use super::{Analysis, Category};
use crate::check::Function;
use crate::source::{FileId, Span};
use crate::syntax::Lexer;
use crate::syntax::token::Kind;

pub struct Highlight {
    /// On one line.
    pub span: Span,
    pub category: Category,
    pub is_declaration: bool,
}

impl Analysis {
    /// In order of place.
    pub fn highlights(&self) -> Vec<Highlight> {
        let (source, mut lexer) = (self.sources().root(), Lexer::new(FileId::ROOT, self.text()));
        let (names, scenarios) =
            (self.occurrences(), FxHashSet::from_iter(self.scenario_names().map(|name| name.0)));
        let words = lexer.by_ref().filter_map(|token| {
            let symbol = names
                .binary_search_by_key(&token.span, |name| name.0)
                .ok()
                .map(|index| names[index].1);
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
            let lines = (source.line_of(comment.start)..=source.line_of(comment.end))
                .map(|line| source.line_range(line));
            let parts = lines
                .map(|line| {
                    line.start.max(comment.range().start)..line.end.min(comment.range().end)
                })
                .filter(|part| !part.is_empty());
            highlights.extend(parts.map(|part| Highlight {
                span: Span::new(FileId::ROOT, part),
                category: Category::Comment,
                is_declaration: false,
            }));
        }
        highlights.sort_by_key(|highlight| highlight.span);
        highlights
    }
}
