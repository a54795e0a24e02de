//! What can be folded: the inside of brackets, and runs of comments.

use crate::source::{FileId, Source};
use crate::syntax::Lexer;
use crate::syntax::token::Kind;

/// The lines after the first, up to the last, can be hidden.
#[derive(Debug, PartialEq, PartialOrd, Ord, Eq)]
pub struct Fold {
    pub first: usize,
    pub last: usize,
    pub is_comment: bool,
}

/// In order of place. They come from the tokens, so a syntax error does not lose them.
pub fn folds(source: &Source) -> Vec<Fold> {
    let mut lexer = Lexer::new(FileId::ROOT, &source.text);
    let mut open = Vec::new();
    let mut folds = Vec::<Fold>::new();
    for token in lexer.by_ref() {
        match token.kind {
            Kind::OpenBrace | Kind::OpenParen | Kind::OpenBracket => {
                open.push(source.line_of(token.span.start))
            }
            Kind::CloseBrace | Kind::CloseParen | Kind::CloseBracket => {
                let last = source.line_of(token.span.start).saturating_sub(1);
                folds.extend(open.pop().map(|first| Fold { first, last, is_comment: false }));
            }
            _ => {}
        }
    }
    for comment in lexer.comments {
        let first = source.line_of(comment.start);
        let last = source.line_of(comment.end);
        let starts_line = source.text[source.line_range(first).start..comment.range().start]
            .chars()
            .all(char::is_whitespace);
        match folds.last_mut() {
            _ if !starts_line => {}
            Some(run) if run.is_comment && run.last + 1 == first => run.last = last,
            _ => folds.push(Fold { first, last, is_comment: true }),
        }
    }
    folds.retain(|fold| fold.last > fold.first);
    folds.sort();
    folds
}
