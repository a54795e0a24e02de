//! Where a cursor stands, from the tokens before it. A half-typed statement has no tree to ask.

use std::ops::Range;

use crate::source::{FileId, Span};
use crate::syntax::Lexer;
use crate::syntax::token::{Kind, Token};

/// The innermost braces around a cursor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Block {
    Top,
    Scenario,
    /// With the name of what it refines.
    Refines(Span),
    Body,
}

/// What comes before a cursor, as far as it tells what may come next.
pub struct Context {
    pub block: Block,
    /// The tokens of the current statement, without the word at the cursor.
    pub tokens: Vec<Token>,
    /// What is typed so far of the word at the cursor.
    pub word: Range<usize>,
}

/// A call whose closing bracket is still to come.
pub struct OpenCall {
    /// The function's name.
    pub function: Span,
    /// How many arguments are before the cursor.
    pub argument: usize,
}

impl Context {
    /// `None` in a comment, a string or a number.
    pub fn at(text: &str, offset: usize) -> Option<Self> {
        let mut lexer = Lexer::new(FileId::ROOT, &text[..offset]);
        let mut blocks = Vec::new();
        let mut tokens = Vec::<Token>::new();
        let mut word = offset..offset;
        for token in lexer.by_ref() {
            let is_last = token.span.range().end == offset;
            match token.kind {
                _ if is_last && is_word(token, text) => word = token.span.range(),
                Kind::Invalid if is_last => return None,
                Kind::OpenBrace => blocks.push(opened(&tokens)),
                Kind::CloseBrace => _ = blocks.pop(),
                // The statement before it lacks its end.
                kind if kind.starts_statement()
                    && !matches!(kind, Kind::Minimize | Kind::Maximize)
                    && tokens.last().is_some_and(|last| last.kind != Kind::Mandatory) =>
                {
                    tokens = vec![token];
                }
                _ => tokens.push(token),
            }
            if token.kind.is_boundary() {
                tokens.clear();
            }
        }
        let is_open = |comment: &str| comment.starts_with("//") || !comment[2..].ends_with("*/");
        let in_comment = lexer
            .comments
            .last()
            .is_some_and(|last| last.range().end == offset && is_open(&text[last.range()]));
        (!in_comment).then(|| Self { block: blocks.pop().unwrap_or(Block::Top), tokens, word })
    }

    /// The innermost call that is still open.
    pub fn call(&self) -> Option<OpenCall> {
        // One for each open bracket; `None` for one that only groups.
        let mut open: Vec<Option<OpenCall>> = Vec::new();
        for (index, token) in self.tokens.iter().enumerate() {
            match token.kind {
                Kind::OpenParen => open.push(self.call_opened_at(index)),
                Kind::CloseParen => _ = open.pop(),
                Kind::Comma => {
                    if let Some(Some(call)) = open.last_mut() {
                        call.argument += 1;
                    }
                }
                _ => {}
            }
        }
        open.into_iter().flatten().next_back()
    }

    fn call_opened_at(&self, bracket: usize) -> Option<OpenCall> {
        let before = self.tokens[..bracket].last()?;
        let is_name = matches!(before.kind, Kind::Name | Kind::Requires | Kind::Causes);
        // In a body, a first `requires` starts a prerequisite.
        let starts_property = self.block == Block::Body && bracket == 1;
        (is_name && !starts_property).then_some(OpenCall { function: before.span, argument: 0 })
    }
}

/// A name whose closing backtick is missing is one too.
fn is_word(token: Token, text: &str) -> bool {
    token.kind == Kind::Name || token.kind.is_keyword() || text[token.span.range()].starts_with('`')
}

fn opened(header: &[Token]) -> Block {
    match header {
        [Token { kind: Kind::Scenario, .. }, ..] => Block::Scenario,
        [Token { kind: Kind::Refines, span }, .., last] => {
            Block::Refines(span.after().to(last.span))
        }
        _ => Block::Body,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn call_at_end(text: &str) -> Option<(&str, usize)> {
        let call = Context::at(text, text.len())?.call()?;
        Some((&text[call.function.range()], call.argument))
    }

    #[test]
    fn the_open_call_is_the_innermost_that_is_not_closed() {
        assert_eq!(call_at_end("let x = min(a, max(b, c), (d + "), Some(("min", 2)));
        assert_eq!(call_at_end("let x = min(a, max("), Some(("max", 0)));
        assert_eq!(call_at_end("task T { requires ("), None);
    }
}
