//! The category of each word, so that an editor without a grammar has colours too.

use rustc_hash::FxHashMap;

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
        let others = self.other_categories();
        let words = lexer.by_ref().filter_map(|token| {
            let token = self.tree(FileId::ROOT).in_context(token);
            let written = self.sources().text(token.span);
            let found = names.binary_search_by_key(&token.span, |&(span, _)| span);
            let symbol = found.ok().map(|index| names[index]).map(|(_, symbol)| symbol);
            let category = match (token.kind, symbol) {
                (_, Some(symbol)) => self.category(symbol),
                (Kind::Name, _) if others.contains_key(&token.span) => others[&token.span],
                (Kind::Name, _) => Function::named(written).map(|_| Category::Function)?,
                (Kind::Number, _) => Category::Number,
                (Kind::String, _) => Category::String,
                (kind, _) if Kind::contextual(written) == Some(kind) => Category::Keyword,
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

    /// The categories of the names that stand for no symbol.
    fn other_categories(&self) -> FxHashMap<Span, Category> {
        let scenarios = self.scenario_names().map(|(span, _)| (span, Category::Scenario));
        let mut categories = FxHashMap::from_iter(scenarios);
        categories.extend(self.stage_names().map(|(span, _)| (span, Category::Value)));
        for written in self.written_loops() {
            categories.insert(written.head.variable, Category::Row);
            for used in self.variable_uses(written) {
                categories.extend(used.variable.map(|span| (span, Category::Row)));
                categories.extend(used.column.map(|span| (span, Category::Column)));
            }
        }
        categories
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
